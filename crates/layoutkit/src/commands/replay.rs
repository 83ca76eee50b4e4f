//! The part of `layoutkit check` that runs a crate's `verify`: its budget, its bar and its answer.

use std::fmt::{self, Display};

use layout_core::{Monitor, Options, Stop, Verification};
use layout_formats::Run;

use super::claims::CheckFlags;
use crate::failure::Failure;
use crate::flags::SearchFlags;
use crate::progress;
use crate::session::Session;
use crate::summary::Summary;

/// The default budget is this many times the work of the run, within limits of about half a minute
/// and a quarter of an hour. The help text and docs/command.md state all three.
const WORK_FACTOR: u64 = 32;
const LEAST_WORK: u64 = 30_000_000_000;
const MOST_WORK: u64 = 1_000_000_000_000;

/// A result in which nothing false was found.
#[derive(Debug)]
pub struct Checked {
    pub summary: Summary,
    pub bound: Confirmation,
}

/// How far a bound that was not refuted is confirmed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Confirmation {
    Confirmed,
    Unfinished(Stop),
}

impl Confirmation {
    /// The answer of `verify`, unless that is a refutation, which goes through `explain`.
    pub fn of<E>(
        verification: Verification<E>,
        explain: impl FnOnce(E) -> Failure,
    ) -> Result<Self, Failure> {
        match verification {
            Verification::Confirmed => Ok(Self::Confirmed),
            Verification::Refuted(reason) => Err(explain(reason)),
            Verification::Unfinished(stop) => Ok(Self::Unfinished(stop)),
        }
    }
}

impl Display for Confirmation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Confirmed => f.write_str("confirmed"),
            Self::Unfinished(Stop::Finished) => {
                f.write_str("not confirmed (it cannot be replayed)")
            }
            Self::Unfinished(stop) => write!(f, "not confirmed ({stop})"),
        }
    }
}

/// The options for `verify_with` on the result of `run`.
pub fn options<S, V: Copy>(
    flags: &CheckFlags,
    run: Option<&Run>,
    session: &Session,
) -> Result<Options<S, V>, Failure> {
    let solving = run.map_or(0, |run| run.work);
    let default = solving.saturating_mul(WORK_FACTOR).clamp(LEAST_WORK, MOST_WORK);
    let work = flags.work.or(flags.time_limit.is_none().then_some(default));
    let (time_limit, memory) = (flags.time_limit, flags.memory);
    session
        .options_in(&SearchFlags { work, time_limit, memory, ..SearchFlags::default() }, |_| None)
}

/// The monitor for `verify_with`.
pub fn bar<S, V>(flags: &CheckFlags) -> impl Monitor<S, V> + use<S, V> {
    progress::labelled_bar(flags.time_limit, |_| "replaying the bound".into())
}
