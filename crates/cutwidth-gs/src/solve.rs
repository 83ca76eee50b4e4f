use layout_core::search::{Driver, unmonitored};
use layout_core::{Monitor, TrackLayout};

use crate::bounds::{flow, landmarks};
use crate::search::anneal::{self, polish, tidy};
use crate::search::exact::{self, End};
use crate::search::{Board, Engine};
use crate::{Error, Options, Outcome, Problem, start};

/// Finds the narrowest row that the budget allows, with a lower bound. Among rows of one width it
/// prefers less wire.
///
/// Annealing lowers the width, a flow and a search over landmark cells raise the bound, and an
/// exact search tries to close the gap. The run ends when the two meet or the budget is spent.
/// Memory is linear in the netlist, plus tables under the options' cap.
///
/// ```
/// use cutwidth_gs::{Netlist, Options, Problem, Status, solve};
///
/// let ring = Netlist::new(6, (0..6).map(|cell| [cell, (cell + 1) % 6]))?;
/// let outcome = solve(&Problem::new(&ring)?, &Options::default())?;
/// assert_eq!((outcome.status(), outcome.value()), (Status::Optimal, Some(2)));
/// # Ok::<(), cutwidth_gs::Error>(())
/// ```
///
/// # Errors
/// The options' start is no order of the problem's cells, or moves a fixed one.
pub fn solve(problem: &Problem, options: &Options) -> Result<Outcome, Error> {
    solve_with(problem, options, unmonitored)
}

/// As [`solve`], with a monitor that sees each improvement and can stop the run.
///
/// ```
/// use std::ops::ControlFlow;
/// use cutwidth_gs::{Netlist, Options, Problem, Progress, solve_with};
///
/// let nets = (0..200).flat_map(|cell| [[cell, (cell + 1) % 200], [cell, cell * 7 % 200]]);
/// let problem = Problem::new(&Netlist::new(200, nets)?)?;
/// let outcome = solve_with(&problem, &Options::default(), |progress: &Progress<'_>| {
///     let near = progress.value.is_some_and(|width| width <= 2 * progress.lower_bound);
///     if near { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
/// })?;
/// assert!(outcome.value() <= Some(2 * outcome.lower_bound()));
/// # Ok::<(), cutwidth_gs::Error>(())
/// ```
///
/// # Errors
/// As [`solve`].
pub fn solve_with(
    problem: &Problem,
    options: &Options,
    monitor: impl Monitor<TrackLayout>,
) -> Result<Outcome, Error> {
    let cells = problem.whole.cell_count();
    let mut lanes = Vec::new();
    if cells > 0 {
        lanes.extend([Engine::Annealing, Engine::Annealing, Engine::Polishing, Engine::Flow]);
        lanes.extend([Engine::Landmarks; 2]);
        lanes.extend([Engine::Exact; 2].iter().filter(|_| exact::applies(problem)));
    }
    let board = Board::new(problem, start::standing(problem, options)?, lanes.clone());
    let mut driver = Driver::new(board, options, cells);
    // Four lanes have tables, and a table briefly holds a little more while it grows.
    let table = options.memory_cap() / 5;
    for (index, engine) in lanes.into_iter().enumerate() {
        let end = if index % 2 == 0 { End::Front } else { End::Back };
        match engine {
            Engine::Annealing => driver.spawn(|lane| anneal::run(problem, lane)),
            Engine::Polishing if problem.is_constrained() => {
                driver.spawn(|lane| polish::run(problem, lane));
            }
            Engine::Polishing => driver.spawn(|lane| tidy::run(problem, lane)),
            Engine::Flow => driver.spawn(|lane| flow::run(problem, lane)),
            Engine::Landmarks => driver.spawn(|lane| landmarks::run(problem, table, lane)),
            Engine::Exact => driver.spawn(|lane| exact::run(problem, end, table, lane)),
        }
    }
    Ok(driver.run(monitor))
}
