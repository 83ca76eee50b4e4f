//! The check of a certificate.

use std::ops::ControlFlow;

use layout_core::replay::{Halt, Meter, metered};
use layout_core::{Evidence, Monitor, Routes, Verification};

use super::{cuts, replay};
use crate::{Certificate, Error, Objective, Options, Problem, Progress};

/// Verifies that the certificate proves `lower_bound` on the objective, and its own bounds on the
/// wire length and the score.
///
/// It is [`verify`] without a budget. Each cut is recounted in time linear in the pins, and the
/// bounds on length take about as long as [`bound`](crate::bound) took to find them. A weighted cut takes
/// about as long as routing each net once.
///
/// ```
/// use quadroute_bound::{Grid, Options, Problem, RoutingDesign, bound, check_bound};
///
/// let grid = Grid::new(4, 1)?.with_capacities(1, 1)?;
/// let problem = Problem::new(&RoutingDesign::new(grid, [[(0, 0), (3, 0)]; 2])?)?;
/// let outcome = bound(&problem, &Options::default())?;
/// assert!(check_bound(&problem, 3, outcome.certificate()).is_ok());
/// assert!(check_bound(&problem, 4, outcome.certificate()).is_err());
/// # Ok::<(), quadroute_bound::Error>(())
/// ```
///
/// # Errors
/// A cut is miscounted, added cuts share an edge, a weight is malformed, a bound is higher than what is proved, or the
/// grid has more than [`MAX_GRID_CELLS`](crate::MAX_GRID_CELLS).
pub fn check_bound(
    problem: &Problem,
    lower_bound: u64,
    certificate: &Certificate,
) -> Result<Evidence, Error> {
    match confirm(problem, lower_bound, certificate, &mut Meter::unlimited()) {
        Ok(()) => Ok(Evidence::Verified),
        Err(Halt::Refuted(error)) => Err(error),
        Err(Halt::Stopped(_)) => unreachable!("an unlimited meter never stops"),
    }
}

/// Confirms or refutes that `certificate` proves `bound` on the objective, and its own bounds on the
/// wire length and the score, unless the [budget](Verification#budget) of `options` ends first.
///
/// ```
/// use quadroute_bound::{Grid, Options, Problem, RoutingDesign, bound, verify};
///
/// let cross = [[(0, 4), (4, 0), (8, 4), (4, 8), (1, 1)]];
/// let problem = Problem::new(&RoutingDesign::new(Grid::new(9, 9)?, cross)?)?;
/// let mut certificate = bound(&problem, &Options::default())?.certificate().clone();
/// assert!(verify(&problem, 1, &certificate, &Options::default()).is_confirmed());
/// certificate.wire_bound += 1;
/// assert!(!verify(&problem, 1, &certificate, &Options::default()).is_confirmed());
/// # Ok::<(), quadroute_bound::Error>(())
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
    monitor: impl Monitor<Routes>,
) -> Verification<Error> {
    let items = problem.design().pin_count();
    metered(options, items, bound, monitor, |meter| confirm(problem, bound, certificate, meter))
}

fn confirm(
    problem: &Problem,
    bound: u64,
    certificate: &Certificate,
    meter: &mut Meter<'_>,
) -> Result<(), Halt<Error>> {
    problem.dense_nodes().map_err(Halt::Refuted)?;
    let (design, is_overflow) = (problem.design(), problem.objective() == Objective::Overflow);
    let mut proved = cuts::confirm(problem, certificate, meter)?;
    if is_overflow && certificate.detours == 0 && !certificate.weights.is_empty() {
        proved = proved.max(replay::weighted_overflow(design, certificate, meter)?);
    }
    if proved < bound {
        let measure = if is_overflow { "overflow" } else { "density" };
        return Err(Halt::Refuted(Error::Unproved { measure, claimed: bound, proved }));
    }
    replay::confirm(design, certificate, meter)?;
    match certificate.detours {
        0 => Ok(()),
        _ if is_overflow => replay::confirm_detours(design, certificate, meter),
        // The density objective ignores the capacities that detours rest on.
        claimed => Err(Halt::Refuted(Error::Unproved { measure: "detours", claimed, proved: 0 })),
    }
}
