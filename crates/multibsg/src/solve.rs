use layout_core::search::{Driver, unmonitored};
use layout_core::{Monitor, Placement};

use crate::multi_bsg::Annealer;
use crate::search::role::{Applicable, Role, roles};
use crate::search::{Board, Engine, Report, analytic, exact, rules, skyline, start, tiling};
use crate::{Error, Options, Outcome, Problem};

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
/// [`Error::Memory`] if the options set a memory cap that cannot be kept.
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
    options.require_memory(|| options.for_lanes(crate::memory::of_solve(model)))?;
    let annealer = Annealer::if_competitive(model);
    let applicable = Applicable {
        skyline: problem.initial.suits_skyline,
        multi_bsg: annealer.is_some(),
        exact: exact::applies(model),
        enumeration: exact::enumeration::applies(model),
    };
    let roles = roles(model, &applicable, options.extra_lanes());
    let mut board = Board::new(model, start::standing(problem, options)?, roles.clone());
    board.take(Report::Found(Engine::Rules, problem.initial.hint.clone()));
    board.take(Report::Found(Engine::Shelves, problem.initial.shelves.clone()));
    board.take(Report::Found(Engine::Analytic, problem.initial.wired.clone()));
    let frontier = board.frontier.clone();
    let mut driver = Driver::new(board, options, model.items.len());
    for role in roles {
        match role {
            Role::Skyline => driver.spawn(|lane| skyline::run(model, lane)),
            Role::MultiBsg { first_tenths } => {
                let Some(annealer) = &annealer else { continue };
                driver.spawn(|lane| annealer.run(first_tenths, lane));
            }
            Role::Exact { rank } => driver.spawn(|lane| exact::run(model, (&frontier, rank), lane)),
            Role::Rules { first_sweeps } => {
                driver.spawn(|lane| rules::run(model, first_sweeps, lane))
            }
            Role::Tiling { size, .. } => driver.spawn(|lane| tiling::run(model, size, lane)),
            Role::Analytic { engine, first_sweeps } => {
                driver.spawn(|lane| analytic::run(model, engine, first_sweeps, lane));
            }
            Role::Enumeration => driver.spawn(|lane| exact::enumeration::run(model, lane)),
        }
    }
    Ok(driver.run(monitor))
}
