use clap::{Args, ValueEnum};

use crate::commands::netlist::{HintFlag, IgnoreFlag, TerminalsFlag};
use crate::flags::{InputFlags, OutputFlags, SearchFlags};

#[derive(Debug, Args)]
#[command(after_help = "Examples:
  layoutkit gates matrix.csv --svg matrix.svg
  layoutkit gates orders.dzn --objective tracks --time-limit 60 --output order.txt
  layoutkit gates graph.gr --transpose --objective tracks

Constraints: {\"left\": [\"gate\"], \"right\": [\"gate\"], \"max_tracks\": 31}
With max_tracks, the objective is the wire within that many tracks.
Also {\"adjacent\": [[\"a\", \"b\"]], \"before\": [[\"a\", \"c\"]]}")]
pub struct Flags {
    #[command(flatten)]
    pub input: InputFlags,
    /// What to minimise
    #[arg(long, default_value = "tracks-then-wire")]
    pub objective: ObjectiveFlag,
    /// Read a matrix's rows as gates and its columns as nets; or a graph's edges as gates and its
    /// vertices as nets, for its pathwidth
    #[arg(long)]
    pub transpose: bool,
    /// What becomes of a circuit's inputs and outputs
    #[arg(long, default_value = "sides")]
    pub terminals: TerminalsFlag,
    #[command(flatten)]
    pub ignored: IgnoreFlag,
    #[command(flatten)]
    pub hint: HintFlag,
    /// How to search
    #[arg(long, default_value = "auto")]
    pub algorithm: Algorithm,
    #[command(flatten)]
    pub search: SearchFlags,
    #[command(flatten)]
    pub output: OutputFlags,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum ObjectiveFlag {
    /// The tracks, and then the wire at that count
    TracksThenWire,
    /// The tracks alone
    Tracks,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum Algorithm {
    /// The best method: local search, exact search and lower bounds together
    Auto,
    /// The paper's constructive genetic algorithm
    Cga,
}
