use std::ops::ControlFlow;

use layout_core::replay::{Halt, metered};
use layout_core::{Evidence, Monitor, Stop, TrackLayout, Verification};

use super::check_bound;
use crate::{Certificate, Error, Options, Problem, Progress};

/// Confirms or refutes that `certificate` proves that no layout is narrower than `bound`, unless
/// the [budget](Verification#budget) of `options` ends first.
///
/// ```
/// use cutwidth_gs::{Certificate, Netlist, Options, Problem, Verification, verify};
///
/// let star = Problem::new(&Netlist::new(4, [[0, 1], [0, 2], [0, 3]])?)?;
/// let verified = |bound| verify(&star, bound, &Certificate::Degree, &Options::default());
/// assert_eq!(verified(2), Verification::Confirmed);
/// assert!(matches!(verified(3), Verification::Refuted(_)));
/// # Ok::<(), cutwidth_gs::Error>(())
/// ```
pub fn verify(
    problem: &Problem,
    bound: u64,
    certificate: &Certificate,
    options: &Options,
) -> Verification<Error> {
    verify_with(problem, bound, certificate, options, |_: &Progress<'_>| ControlFlow::Continue(()))
}

/// As [`verify`], with a monitor that sees the work done and can stop the check.
pub fn verify_with(
    problem: &Problem,
    bound: u64,
    certificate: &Certificate,
    options: &Options,
    monitor: impl Monitor<TrackLayout>,
) -> Verification<Error> {
    metered(options, problem.netlist().cell_count(), bound, monitor, |_| {
        match check_bound(problem, bound, certificate).map_err(Halt::Refuted)? {
            Evidence::Verified => Ok(()),
            _ => Err(Stop::Finished.into()),
        }
    })
}
