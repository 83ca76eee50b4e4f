use std::path::PathBuf;

use clap::{Args, ValueEnum};
use layout_formats::{Decimal, GridSettings, LayerRange, LayerSettings};
use quadroute_bound::Derating;

use super::load::Reading;
use crate::commands::companions::CompanionFlags;
use crate::flags::{InputFlags, OutputFlags, SearchFlags, size};
use crate::output::ending_of;

#[derive(Debug, Args)]
#[command(after_help = "Examples:
  layoutkit route ibm01.txt --svg congestion.svg --output routes.txt --output edges.csv
  layoutkit route adaptec1.gr --target 0     stop at the verdict
  layoutkit route moved.gr --hint before.json --hot-spots 4x4     ask again
  layoutkit route ibm01.txt --algorithm bounds --objective density
  layoutkit route placed.def --lef tech.lef --lef cells.lef
  layoutkit route placed.def --lef tech.lef --layers metal2:metal6 --derate 0.3 -o chip.guide
  layoutkit route chip.gr --layers all --start theirs.txt --work 0     score another router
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
    /// Route on these layers, with vias; auto leaves out the lowest, which holds the cells' pins
    #[arg(long, value_name = "auto|all|FIRST:LAST")]
    layers: Option<LayerRange>,
    /// Hold back this share of the tracks, on all layers or on some: 0.3, or metal2=0.9,metal3=0.7
    #[arg(long, value_name = "[LAYER=]SHARE", value_delimiter = ',', value_parser = derating)]
    derate: Vec<(Option<String>, Derating)>,
    /// Also find the highest derating that routes, and the lowest that provably does not
    #[arg(long, conflicts_with = "target")]
    pub headroom: bool,
    /// Draw this layer alone, and save its edges alone as .csv
    #[arg(long, value_name = "LAYER")]
    pub show_layer: Option<String>,
    /// Rank the tightest places of this size, in cells of the grid, each with its nets
    #[arg(long, value_name = "WxH", value_parser = cells)]
    pub hot_spots: Option<[u32; 2]>,
    /// Routes from before the design changed; a net keeps its own unless it has moved or must give way
    #[arg(long, value_name = "FILE")]
    pub hint: Option<PathBuf>,
    #[command(flatten)]
    pub companions: CompanionFlags,
    #[command(flatten)]
    pub search: SearchFlags,
    #[command(flatten)]
    pub output: OutputFlags,
}

impl Flags {
    /// How the flags want the design to be read.
    pub fn reading(&self) -> Reading {
        let (mut grid, mut layers) = (GridSettings::default(), LayerSettings::default());
        (grid.cell_size, grid.capacity) = (self.cell_size, self.capacity);
        let wants_guides = self.output.output.iter().any(|name| ending_of(name).0 == "guide");
        layers.range = self.layers.clone().or(wants_guides.then_some(LayerRange::Auto));
        for (layer, derating) in self.derate.iter().cloned() {
            layers = match layer {
                Some(layer) => layers.with_layer_derating(layer, derating),
                None => layers.with_derating(derating),
            };
        }
        Reading {
            grid: (grid != GridSettings::default()).then_some(grid),
            layers: (layers != LayerSettings::default()).then_some(layers),
            is_coarse: false,
        }
    }
}

fn derating(text: &str) -> Result<(Option<String>, Derating), &'static str> {
    let (layer, share) =
        text.rsplit_once('=').map_or((None, text), |(layer, share)| (Some(layer), share));
    let share = share.trim().parse::<Decimal>().ok().filter(|share| share.places() <= 9);
    let derating = share.and_then(|share| Derating::new(share.to_f64()).ok());
    let derating = derating
        .ok_or("expected a share from 0 to 1 with up to nine places, such as 0.3 or metal2=0.9")?;
    Ok((layer.map(|layer| layer.trim().into()), derating))
}

fn pair(text: &str) -> Option<[u32; 2]> {
    let (across, up) = text.split_once(['x', 'X', '×']).unwrap_or((text, text));
    Some([across.trim().parse().ok()?, up.trim().parse().ok()?])
}

fn capacity(text: &str) -> Result<[u32; 2], &'static str> {
    pair(text).ok_or("expected whole numbers of tracks, such as 20x18")
}

fn cells(text: &str) -> Result<[u32; 2], &'static str> {
    pair(text).filter(|size| !size.contains(&0)).ok_or("expected a size in cells, such as 4x4")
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
