//! `layoutkit check`.

use std::fmt::Display;
use std::path::PathBuf;

use clap::Args;
use layout_core::Status;
use layout_formats::{
    CutwidthRecord, GatesRecord, PackRecord, Record, RouteRecord, Run, result_kind,
};

use super::cutwidth;
use crate::failure::Failure;
use crate::flags::InputFlags;
use crate::session::Session;
use crate::terminal;

#[derive(Debug, Args)]
#[command(after_help = "Example:\n  layoutkit cutwidth c432.bench --output c432.json\n  \
                        layoutkit check c432.bench c432.json")]
pub struct Flags {
    #[command(flatten)]
    pub input: InputFlags,
    /// The result, saved as JSON
    result: PathBuf,
    #[command(flatten)]
    pub companions: super::companions::CompanionFlags,
}

pub fn run(flags: &Flags, session: &mut Session) -> Result<(), Failure> {
    let (input, result) = (session.open(&flags.input.file)?, session.open(&flags.result)?);
    let summary = match result.or_refuse(result_kind(&result.text))?.as_str() {
        CutwidthRecord::KIND => cutwidth::check(flags, &input, &result.saved()?)?,
        PackRecord::KIND => super::pack::check(flags, &input, &result.saved()?, session)?,
        GatesRecord::KIND => super::gates::check(flags, &input, &result)?,
        RouteRecord::KIND => super::route::check(flags, &input, &result, session)?,
        kind => return Err(result.refuse(format_args!("results of kind {kind:?} have no check"))),
    };
    terminal::print(&summary.line("check", "passed").to_string()).map(drop)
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

/// Demands that a result with a solution is called optimal exactly when it meets all its bounds.
pub fn status(run: Option<&Run>, meets_bounds: bool) -> Result<(), Failure> {
    let recounted = if meets_bounds { Status::Optimal } else { Status::Feasible };
    run.map_or(Ok(()), |run| same("status", run.status, recounted))
}
