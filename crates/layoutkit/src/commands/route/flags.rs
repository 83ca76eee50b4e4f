use clap::{Args, ValueEnum};

use crate::flags::{InputFlags, OutputFlags, SearchFlags};

#[derive(Debug, Args)]
#[command(after_help = "Examples:
  layoutkit route ibm01.txt --svg congestion.svg --output routes.txt --output edges.csv
  layoutkit route adaptec1.gr --target 0     stop at the verdict
  layoutkit route ibm01.txt --algorithm bounds --objective density")]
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
    #[command(flatten)]
    pub search: SearchFlags,
    #[command(flatten)]
    pub output: OutputFlags,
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
