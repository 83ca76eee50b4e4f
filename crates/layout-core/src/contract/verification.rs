use std::fmt;

use super::Stop;

/// What a crate's `verify` found out about a bound and its certificate. `E` is the crate's error.
///
/// # Budget
/// `verify` takes the same [`Options`](crate::Options) as `solve`, and reads their work, effort,
/// time limit, stop handle and memory cap. An effort allows it eight times the work that it allows
/// a search, because a checker knows fewer short cuts. A recount that takes about linear time is
/// free: it is made under any budget.
///
/// The memory cap, 1 GiB by default, holds for each of two parts. A full table of the states seen
/// makes the check slower. Working state above both the cap and 16 MiB ends it with
/// [`Stop::MemoryLimit`].
///
/// `verify_with` also takes a [`Monitor`](crate::Monitor), and calls it every few milliseconds.
/// Its [`Progress`](crate::Progress) has the work and the claimed bound, and no solution.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use = "the bound may be refuted, or not confirmed"]
pub enum Verification<E> {
    /// The certificate proves the bound.
    Confirmed,
    /// The certificate does not prove the bound, for this reason.
    Refuted(E),
    /// This limit was met first, so the bound is neither confirmed nor refuted.
    Unfinished(Stop),
}

impl<E> Verification<E> {
    /// Whether the certificate was found to prove the bound.
    pub fn is_confirmed(&self) -> bool {
        matches!(self, Self::Confirmed)
    }
}

impl<E: fmt::Display> fmt::Display for Verification<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Confirmed => f.pad("confirmed"),
            Self::Refuted(reason) => f.pad(&format!("refuted: {reason}")),
            Self::Unfinished(stop) => f.pad(&format!("not confirmed: {stop}")),
        }
    }
}
