use layout_core::search::{Driver, unmonitored};
use layout_core::{Monitor, Placement};

use crate::bounds::exact;
use crate::multi_bsg::{Annealer, Parameters};
use crate::search::{Board, Engine, overlap, skyline};
use crate::{Error, Options, Outcome, Problem};

/// Beyond this many blocks the multi-BSG has never been seen to win.
const MOST_FOR_MULTI_BSG: usize = 40;

/// Packs the blocks with every engine that can honour the constraints, and favours the one that
/// is winning.
///
/// It stops when the budget is spent or the answer is proved. Memory is linear in the input.
///
/// ```
/// use multibsg::{Block, BlockDesign, Options, Problem, Status, solve};
///
/// let u = Block::polygon([(0, 0), (3, 0), (3, 2), (2, 2), (2, 1), (1, 1), (1, 2), (0, 2)])?;
/// let problem = Problem::new(&BlockDesign::new([u, Block::rectangle(1, 1)?])?)?;
/// let outcome = solve(&problem, &Options::default())?;
/// assert_eq!((outcome.status(), outcome.value()), (Status::Optimal, Some(6)));
/// # Ok::<(), multibsg::Error>(())
/// ```
///
/// # Errors
/// As [`check`](crate::check), if the options hold a start that is not legal. That nothing fits is
/// no error, but a [`Status`](crate::Status).
pub fn solve(problem: &Problem, options: &Options) -> Result<Outcome, Error> {
    solve_with(problem, options, unmonitored)
}

/// As [`solve`], with a monitor that sees each improvement and can stop the run.
///
/// ```
/// use std::ops::ControlFlow;
/// use multibsg::{Block, BlockDesign, Options, Problem, Progress, solve_with};
///
/// let blocks = (1..=20).map(|side| Block::rectangle(side, side + 1));
/// let problem = Problem::new(&BlockDesign::new(blocks.collect::<Result<Vec<_>, _>>()?)?)?;
/// let outcome = solve_with(&problem, &Options::default(), |progress: &Progress<'_>| {
///     let near = progress.value.is_some_and(|area| area * 100 <= progress.lower_bound * 105);
///     if near { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
/// })?;
/// assert!(outcome.value() <= Some(3234));
/// # Ok::<(), multibsg::Error>(())
/// ```
///
/// # Errors
/// As [`solve`].
pub fn solve_with(
    problem: &Problem,
    options: &Options,
    monitor: impl Monitor<Placement, u128>,
) -> Result<Outcome, Error> {
    let model = problem.model();
    let items = model.items.len();
    let simple = || model.variants.iter().all(|variant| variant.pieces.len() <= 4);
    let annealer = (items <= MOST_FOR_MULTI_BSG && simple())
        .then(|| Annealer::new(model, &Parameters::default()).ok())
        .flatten();

    let mut lanes = Vec::new();
    if items > 0 {
        lanes.extend([Engine::Skyline; 2]);
        lanes.extend([Engine::Overlap; 2].iter().filter(|_| model.is_wired()));
        lanes.extend(annealer.as_ref().map(|_| Engine::MultiBsg));
    }
    lanes.extend(exact::applies(model).then_some(Engine::Exact));

    let mut board = Board::new(problem, options, lanes.clone())?;
    board.take(problem.first.shelves());
    let mut driver = Driver::new(board, options, items);
    for engine in lanes {
        match (engine, &annealer) {
            (Engine::Skyline, _) => driver.spawn(|lane| skyline::run(model, lane)),
            (Engine::Overlap, _) => driver.spawn(|lane| overlap::run(model, lane)),
            (Engine::MultiBsg, Some(annealer)) => driver.spawn(|lane| annealer.run(lane)),
            _ => driver.spawn(|lane| exact::run(model, lane)),
        }
    }
    Ok(driver.run(monitor))
}
