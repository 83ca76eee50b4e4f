//! The check of a certificate.

use std::ops::ControlFlow;

use layout_core::replay::{Halt, Meter, metered};
use layout_core::{Evidence, Monitor, Routes, Verification};

use super::{cuts, replay};
use crate::{Certificate, Error, Options, Problem, Progress};

/// Verifies that the certificate proves `lower_bound` on the objective, and its own bounds on the
/// wire length and the score.
///
/// It is [`verify`] without a budget. Each cut is recounted in time linear in the pins, and the
/// bounds on length take about as long as [`bound`](crate::bound) took to find them.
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
/// A cut is miscounted, added cuts share an edge, a bound is higher than what is proved, or the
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
    cuts::confirm(problem, bound, certificate, meter)?;
    replay::confirm(problem.design(), certificate, meter)
}
