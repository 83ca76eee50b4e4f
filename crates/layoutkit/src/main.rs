//! The `layoutkit` command: files, flags and printing round the layoutkit crates.
//!
//! Run `layoutkit demo` for a picture of each job, and `layoutkit --help` for the commands. This
//! crate has no API. From Rust, depend on the library for the job, and on `layout-formats` for files.
//!
//! | Command | Job | Library |
//! |---|---|---|
//! | `cutwidth` | Order cells in a row | [`cutwidth_gs`] |
//! | `gates` | Order the gates of a gate matrix | [`cga_lgap`] |
//! | `pack` | Pack rectilinear blocks | [`multibsg`] |
//! | `route` | Say whether a placement routes | [`quadroute_bound`] |
//! | `mosaic` | Count, list and sample floorplans | [`mosaic_sample`] |

mod commands;
mod destination;
mod failure;
mod flags;
mod input;
mod output;
mod progress;
mod session;
mod signals;
mod summary;
mod terminal;

use std::process::ExitCode;

use clap::Parser;

use crate::commands::Command;
use crate::session::Session;

/// Order cells and gates, pack blocks, bound routing and sample floorplans.
///
/// Every answer comes with a bound that says how far from optimal it may be, and `check` confirms
/// both.
#[derive(Debug, Parser)]
#[command(
    version,
    after_help = "Exit status: 0 for a result, 1 when a check fails or nothing fits, 2 for bad \
                  usage or input, 3 when check --strict cannot confirm a bound, 130 after \
                  Ctrl-C or SIGTERM.\n\nStart with: layoutkit demo"
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

fn main() -> ExitCode {
    let mut session = Session::start();
    let result = Cli::parse().command.run(&mut session);
    if let Err(failure) = &result {
        terminal::report(failure);
    }
    match result {
        Err(failure) if failure.exit_code() == 2 => ExitCode::from(2),
        _ if session.was_interrupted() => ExitCode::from(signals::INTERRUPTED),
        Err(failure) => ExitCode::from(failure.exit_code()),
        Ok(()) => ExitCode::SUCCESS,
    }
}
