//! What each command's part of `layoutkit check` needs: the flags, and tests of a result's claims.

use std::fmt::Display;
use std::path::PathBuf;
use std::time::Duration;

use clap::Args;
use layout_core::{Status, Stop};
use layout_formats::{Record, Run, Saved};

use super::companions::CompanionFlags;
use crate::failure::Failure;
use crate::flags::{InputFlags, seconds, whole_number};
use crate::input::Input;

#[derive(Debug, Args)]
#[command(after_help = "Examples:
  layoutkit cutwidth c432.bench --output c432.json
  layoutkit check c432.bench c432.json
  layoutkit check c432.bench c432.json --strict --constraints rules.json")]
pub struct CheckFlags {
    #[command(flatten)]
    pub input: InputFlags,
    /// The result, saved as JSON
    pub result: PathBuf,
    /// Hold the result to these constraints, as well as to its own
    #[arg(long, value_name = "FILE.json")]
    pub constraints: Option<PathBuf>,
    /// Exit with 3 if the budget ends before the bound is confirmed
    #[arg(long)]
    pub strict: bool,
    /// Stop replaying the bound after this long, reading included; lifts the default work budget
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub time_limit: Option<Duration>,
    /// Stop replaying the bound after this much work [default: 32 times the result's, from 3e10
    /// to 1e12]
    #[arg(long, value_name = "N", value_parser = whole_number)]
    pub work: Option<u64>,
    /// Cap the replay's memory [default: 1024]
    #[arg(long, value_name = "MIB")]
    pub memory: Option<usize>,
    #[command(flatten)]
    pub companions: CompanionFlags,
}

/// The failure of a check.
pub fn wrong(cause: impl Display) -> Failure {
    Failure::no(format_args!("check failed: {cause}"))
}

/// Demands that the result's figure is the recounted one.
pub fn same<T: PartialEq + Display>(what: &str, claimed: T, recounted: T) -> Result<(), Failure> {
    if claimed == recounted {
        return Ok(());
    }
    Err(wrong(format_args!("the {what} is given as {claimed}, and recounts to {recounted}")))
}

/// The saved result, unless its status contradicts the reason that it gives for stopping.
pub fn saved<R: Record>(result: &Input) -> Result<Saved<R>, Failure> {
    let saved: Saved<R> = result.saved()?;
    let Some(Run { status, stop, .. }) = saved.run else { return Ok(saved) };
    let is_proved = matches!(status, Status::Optimal | Status::Infeasible);
    let is_possible = match stop {
        Stop::Proved => is_proved,
        Stop::Finished => !is_proved,
        Stop::TargetReached => matches!(status, Status::Optimal | Status::Feasible),
        // A run may go on after its proof, to improve a tie-break.
        Stop::TargetRefuted | Stop::WorkLimit | Stop::TimeLimit | Stop::Interrupted => true,
        _ => false,
    };
    match is_possible {
        true => Ok(saved),
        false => Err(wrong(format_args!("no run ends as \"{stop}\" with the status {status}"))),
    }
}

/// Demands that a result with a solution is called optimal exactly when it meets all its bounds.
pub fn status(run: Option<&Run>, meets_bounds: bool) -> Result<(), Failure> {
    let recounted = if meets_bounds { Status::Optimal } else { Status::Feasible };
    run.map_or(Ok(()), |run| same("status", run.status, recounted))
}
