//! One module a subcommand.

mod check;
mod claims;
mod companions;
mod completions;
mod constraints;
mod cutwidth;
mod demo;
mod gates;
mod mosaic;
mod netlist;
mod pack;
mod replay;
mod route;

use clap::Subcommand;

use crate::failure::Failure;
use crate::session::Session;

#[derive(Debug, Subcommand)]
pub enum Command {
    /// Run everything on small built-in designs, and draw the results
    Demo(demo::Flags),
    /// Order cells in a row, for the fewest tracks
    Cutwidth(cutwidth::Flags),
    /// Order the gates of a gate matrix, for the fewest tracks and then the least wire
    Gates(gates::Flags),
    /// Pack rectilinear blocks, for the least area or wire
    Pack(Box<pack::Flags>),
    /// Say whether a placement routes, with a witness or an overfull cut
    Route(Box<route::Flags>),
    /// Count, list and uniformly sample floorplans
    Mosaic(mosaic::Flags),
    /// Recount a saved result from the input, and replay the proof of its bound
    Check(claims::CheckFlags),
    /// Print a script that completes commands and flags in your shell
    Completions(completions::Flags),
}

impl Command {
    pub fn run(&self, session: &mut Session) -> Result<(), Failure> {
        match self {
            Self::Demo(flags) => demo::run(flags, session),
            Self::Cutwidth(flags) => cutwidth::run(flags, session),
            Self::Gates(flags) => gates::run(flags, session),
            Self::Pack(flags) => pack::run(flags, session),
            Self::Route(flags) => route::run(flags, session),
            Self::Mosaic(flags) => mosaic::run(flags, session),
            Self::Check(flags) => check::run(flags, session),
            Self::Completions(flags) => completions::run(flags),
        }
    }
}
