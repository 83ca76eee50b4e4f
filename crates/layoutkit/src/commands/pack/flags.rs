use std::path::PathBuf;

use clap::{Args, ValueEnum};
use layout_core::Orientations;
use layout_formats::{Decimal, PackConstraints};

use crate::commands::companions::CompanionFlags;
use crate::flags::{InputFlags, OutputFlags, SearchFlags, positive_length, size};

#[derive(Debug, Args)]
#[command(after_help = "Examples:
  layoutkit pack ami33.blocks --svg packing.svg --output placed.pl
  layoutkit pack n100.blocks --objective wirelength --outline 444x444 --time-limit 30
  layoutkit pack chip.def --lef macros.lef --objective wirelength --halo 1000 --output placed.def

Constraints: {\"fixed\": {\"block\": [x, y]}, \"keep_outs\": [[x0, y0, x1, y1]], \"spacing\": 1,
  \"die\": [[x, y], ...], \"block_orientations\": {\"block\": [\"N\", \"FN\"]}}
Rules: grid, halo, halos, regions, boundary, abut, same_shape, symmetry, align and penalty, such as
  {\"grid\": [2, 10], \"boundary\": {\"block\": [\"left\"]}, \"abut\": [[\"a\", \"b\"]], \"penalty\": 0.04}")]
pub struct Flags {
    #[command(flatten)]
    pub input: InputFlags,
    /// What to minimise
    #[arg(long, default_value = "area")]
    pub objective: Objective,
    /// How much wire length counts in the mixed objective, from 0 to 1 [default: 0.5]
    #[arg(long, value_name = "SHARE", value_parser = share)]
    pub wire_share: Option<f64>,
    /// A rectangular die
    #[arg(long, value_name = "WxH", value_parser = size)]
    outline: Option<[Decimal; 2]>,
    /// A die of this width, open at the top
    #[arg(long, value_name = "W", value_parser = positive_length, conflicts_with = "outline")]
    width: Option<Decimal>,
    /// The longer side over the shorter, or inf [default: 2, but inf with a die or under 12 blocks]
    #[arg(long, value_name = "R", value_parser = aspect)]
    pub max_aspect: Option<Aspect>,
    /// How blocks may turn [default: all]
    #[arg(long)]
    orientations: Option<Turns>,
    /// Room round each block that has no halo of its own
    #[arg(long, value_name = "N|XxY", value_parser = halo)]
    halo: Option<[Decimal; 2]>,
    /// What to do with a chip's movable cells [default: cluster where wire counts, else ignore]
    #[arg(long)]
    standard_cells: Option<StandardCells>,
    /// An earlier placement to keep to: a result, a .pl or a DEF. It may be illegal or partial
    #[arg(long, value_name = "FILE")]
    pub hint: Option<PathBuf>,
    /// How to search
    #[arg(long, default_value = "auto")]
    pub algorithm: Algorithm,
    #[command(flatten)]
    pub companions: CompanionFlags,
    #[command(flatten)]
    pub search: SearchFlags,
    #[command(flatten)]
    pub output: OutputFlags,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Objective {
    /// The area of the box round the blocks
    Area,
    /// Weighted half-perimeter wire length
    Wirelength,
    /// Both, as --wire-share says
    Mixed,
    /// How far the blocks move from --hint
    Displacement,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Turns {
    /// Rotate and mirror
    All,
    /// Rotate only
    Rotate,
    /// As drawn
    Fixed,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum StandardCells {
    /// Place them as soft blocks, which pull on the macros and keep room
    Cluster,
    /// Leave them and their pins out
    Ignore,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum Algorithm {
    /// The best method: every engine that can honour the constraints
    Auto,
    /// The paper's annealer
    MultiBsg,
}

/// A limit on the aspect ratio, or none.
#[derive(Clone, Copy, Debug)]
pub struct Aspect(Option<Decimal>);

impl Flags {
    pub fn clusters_cells(&self) -> bool {
        let counts_wire = matches!(self.objective, Objective::Wirelength | Objective::Mixed);
        self.standard_cells.map_or(counts_wire, |given| given == StandardCells::Cluster)
    }

    /// Adds what the flags ask for, in place of the same keys.
    pub fn constrain(&self, constraints: &mut PackConstraints) {
        let zero = Decimal::default();
        if self.outline.is_some() || self.width.is_some() {
            constraints.die =
                self.outline.map(|[w, h]| vec![[zero, zero], [w, zero], [w, h], [zero, h]]);
            constraints.width = self.width;
        }
        if let Some(Aspect(limit)) = self.max_aspect {
            constraints.max_aspect = limit;
        }
        constraints.halo = self.halo.or(constraints.halo);
        if let Some(turns) = self.orientations {
            constraints.orientations = match turns {
                Turns::All => None,
                Turns::Rotate => Some(Orientations::ROTATIONS),
                Turns::Fixed => Some(Orientations::AS_DRAWN),
            };
        }
    }
}

fn aspect(text: &str) -> Result<Aspect, &'static str> {
    match text.parse::<Decimal>() {
        Ok(ratio) if ratio.to_f64() >= 1.0 => Ok(Aspect(Some(ratio))),
        _ if text.parse() == Ok(f64::INFINITY) => Ok(Aspect(None)),
        _ => Err("expected a ratio of 1 or more, or inf"),
    }
}

fn halo(text: &str) -> Result<[Decimal; 2], &'static str> {
    let margin = |text: &str| {
        let margin = text.trim().parse().ok().filter(|margin: &Decimal| margin.digits() >= 0);
        margin.ok_or("expected a length of 0 or more, or two such as 400x300")
    };
    let (x, y) = text.split_once(['x', 'X', '×']).unwrap_or((text, text));
    Ok([margin(x)?, margin(y)?])
}

fn share(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|share| (0.0..=1.0).contains(share))
        .ok_or("expected a number from 0 to 1")
}
