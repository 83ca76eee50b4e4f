use layout_core::search::unmonitored;
use layout_core::{Monitor, TrackLayout};

use crate::gurari_sudborough::{self, Method};
use crate::{Error, Options, Outcome, Problem};

/// Finds the narrowest row that the budget allows, with a lower bound.
///
/// # Errors
/// The options' start is no order of the problem's cells, or moves a fixed one.
pub fn solve(problem: &Problem, options: &Options) -> Result<Outcome, Error> {
    solve_with(problem, options, unmonitored)
}

/// As [`solve`], with a monitor that sees the run's progress and can stop it.
///
/// # Errors
/// As [`solve`].
pub fn solve_with(
    problem: &Problem,
    options: &Options,
    monitor: impl Monitor<TrackLayout>,
) -> Result<Outcome, Error> {
    gurari_sudborough::solve_with(problem, &Method::HeuristicCheck.into(), options, monitor)
}
