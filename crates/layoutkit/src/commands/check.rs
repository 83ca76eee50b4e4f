//! `layoutkit check`.

use layout_formats::{CutwidthRecord, GatesRecord, PackRecord, Record, RouteRecord, result_kind};

use super::claims::{self, CheckFlags};
use super::replay::{Checked, Confirmation};
use super::{cutwidth, gates, pack, route};
use crate::failure::Failure;
use crate::session::Session;
use crate::terminal;

pub fn run(flags: &CheckFlags, session: &mut Session) -> Result<(), Failure> {
    let (input, result) = (session.open(&flags.input.file)?, session.open(&flags.result)?);
    let given = flags.constraints.as_deref().map(|path| session.open(path)).transpose()?;
    let given = given.as_ref();
    let Checked { summary, bound } = match result.or_refuse(result_kind(&result.text))?.as_str() {
        CutwidthRecord::KIND => {
            cutwidth::check(flags, &input, &claims::saved(&result)?, given, session)?
        }
        PackRecord::KIND => pack::check(flags, &input, &claims::saved(&result)?, given, session)?,
        GatesRecord::KIND => gates::check(flags, &input, &result, given, session)?,
        RouteRecord::KIND if given.is_some() => {
            return Err(Failure::refused(
                "a routing has no --constraints: capacities are in the input",
            ));
        }
        RouteRecord::KIND => route::check(flags, &input, &result, session)?,
        kind => return Err(result.refuse(format_args!("results of kind {kind:?} have no check"))),
    };
    let is_confirmed = bound == Confirmation::Confirmed;
    let verdict = if is_confirmed { "passed" } else { "passed, but the bound is not confirmed" };
    terminal::print(&summary.line("check", verdict).to_string())?;
    if flags.strict && !is_confirmed {
        return Err(Failure::Unconfirmed(format!("the bound is {bound}")));
    }
    Ok(())
}
