use clap::{Args, ValueEnum};
use layout_formats::{Decimal, GridSettings};

use crate::commands::companions::CompanionFlags;
use crate::flags::{InputFlags, OutputFlags, SearchFlags, size};

#[derive(Debug, Args)]
#[command(after_help = "Examples:
  layoutkit route ibm01.txt --svg congestion.svg --output routes.txt --output edges.csv
  layoutkit route adaptec1.gr --target 0     stop at the verdict
  layoutkit route ibm01.txt --algorithm bounds --objective density
  layoutkit route placed.def --lef tech.lef --lef cells.lef
  layoutkit route chip.aux --pl placed.pl --capacity 20x18")]
pub struct Flags {
    #[command(flatten)]
    pub input: InputFlags,
    /// What to minimise [default: overflow, or density if there are no capacities]
    #[arg(long)]
    pub objective: Option<Objective>,
    /// The propagation ratio of the estimates, from 0 to 1 [default: measured from the terminals]
    #[arg(long, value_name = "S")]
    pub sigma: Option<f64>,
    /// How much to find out
    #[arg(long, default_value = "auto")]
    pub algorithm: Algorithm,
    /// The size of a cell of the grid over a placement, in the file's units
    #[arg(long, value_name = "WxH", value_parser = size)]
    cell_size: Option<[Decimal; 2]>,
    /// The horizontal and vertical tracks through such a cell [default: from a DEF's tracks]
    #[arg(long, value_name = "HxV", value_parser = capacity)]
    capacity: Option<[u32; 2]>,
    #[command(flatten)]
    pub companions: CompanionFlags,
    #[command(flatten)]
    pub search: SearchFlags,
    #[command(flatten)]
    pub output: OutputFlags,
}

impl Flags {
    /// The grid to lay over a placement, if a flag speaks of it.
    pub fn grid(&self) -> Option<GridSettings> {
        let mut settings = GridSettings::default();
        (settings.cell_size, settings.capacity) = (self.cell_size, self.capacity);
        (settings != GridSettings::default()).then_some(settings)
    }
}

fn capacity(text: &str) -> Result<[u32; 2], &'static str> {
    let (across, up) = text.split_once(['x', 'X', '×']).unwrap_or((text, text));
    let both = across.trim().parse().ok().zip(up.trim().parse().ok());
    both.map(Into::into).ok_or("expected whole numbers of tracks, such as 20x18")
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum Objective {
    /// The nets beyond each edge's capacity, summed
    Overflow,
    /// The most nets on one edge, whatever the capacities
    Density,
}

impl From<Objective> for quadroute_bound::Objective {
    fn from(objective: Objective) -> Self {
        match objective {
            Objective::Overflow => Self::Overflow,
            Objective::Density => Self::Density,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Algorithm {
    /// Proved bounds from below, and routes from above
    Auto,
    /// The proved bounds alone
    Bounds,
    /// The paper's estimates
    Quadtree,
}
