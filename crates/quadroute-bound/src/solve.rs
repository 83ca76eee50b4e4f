use layout_core::search::{Driver, unmonitored};
use layout_core::{Headroom, Monitor, Routes};

use crate::search::{Board, Stats, programs, spawn_team, start};
use crate::{Error, Objective, Options, Outcome, Problem, memory, tuning};

/// Bounds the objective from below by cuts, and from above by routing every net.
///
/// The verdict comes as soon as it is known, and the rest of the budget lowers the overflow or
/// lowers the score, and raises their bounds by weighted cuts. The bounds that [`bound`] finds get
/// at least a sixth of the work from the start. Memory is linear in the grid and the wire. There are no routes only if the
/// budget ends before every net has its first.
///
/// ```
/// use quadroute_bound::{Grid, Options, Problem, RoutingDesign, Verdict, solve};
///
/// // Two nets between the same cells, and one track on each edge: one must go round.
/// let grid = Grid::new(3, 2)?.with_capacities(1, 1)?;
/// let problem = Problem::new(&RoutingDesign::new(grid, [[(0, 0), (2, 0)]; 2])?)?;
/// let outcome = solve(&problem, &Options::default().with_target(0))?;
/// assert_eq!(problem.verdict(&outcome), Some(Verdict::Routable));
/// assert_eq!(outcome.secondary().and_then(|length| length.value), Some(6));
/// # Ok::<(), quadroute_bound::Error>(())
/// ```
///
/// # Errors
/// The grid has more than [`MAX_GRID_CELLS`](crate::MAX_GRID_CELLS) or
/// [`MAX_LAYER_CELLS`](crate::MAX_LAYER_CELLS), or the options hold a start that
/// [`check`](crate::check) rejects.
/// [`Error::Memory`] if the options set a memory cap that cannot be kept.
pub fn solve(problem: &Problem, options: &Options) -> Result<Outcome, Error> {
    solve_with(problem, options, unmonitored)
}

/// As [`solve`], with a monitor that sees each improvement and can stop the run.
///
/// ```
/// use std::ops::ControlFlow;
/// use quadroute_bound::{Grid, Options, Problem, Progress, RoutingDesign, solve_with};
///
/// let problem = Problem::new(&RoutingDesign::new(Grid::new(9, 9)?, [[(2, 4), (6, 4)]; 8])?)?;
/// let outcome = solve_with(&problem, &Options::default(), |progress: &Progress<'_>| {
///     let near = progress.value.is_some_and(|density| density <= progress.lower_bound + 1);
///     if near { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
/// })?;
/// assert!(outcome.value().is_some_and(|density| density <= 3));
/// # Ok::<(), quadroute_bound::Error>(())
/// ```
///
/// # Errors
/// As [`solve`].
pub fn solve_with(
    problem: &Problem,
    options: &Options,
    monitor: impl Monitor<Routes>,
) -> Result<Outcome, Error> {
    Ok(search(problem, options, false, monitor)?.map_stats(|(stats, _)| stats))
}

/// As [`solve`], and then finds how much of its tracks the design can spare, in whole percents:
/// "routes with 40% held back, and provably not with 45%". The outcome's
/// [`stats`](layout_core::Outcome::stats) are that [`Headroom`], and the rest of it is for the
/// design as it stands.
///
/// It takes up to eight scans of the windows, and a run of the router for each derating that it
/// tries. Where the two sides meet, the rest of the budget lowers the score. A
/// [target](Options::with_target) stops the run as in `solve`, which may be before either is found.
///
/// ```
/// use quadroute_bound::{Derating, Grid, Options, Problem, RoutingDesign, headroom};
///
/// let grid = Grid::new(4, 1)?.with_capacities(10, 10)?;
/// let problem = Problem::new(&RoutingDesign::new(grid, [[(0, 0), (3, 0)]; 6])?)?;
/// let outcome = headroom(&problem, &Options::default())?;
/// let (routable, unroutable) = (&outcome.stats().routable, &outcome.stats().unroutable);
/// assert_eq!(routable.as_ref().map(|found| found.0), Some(Derating::percent(40)));
/// assert_eq!(unroutable.as_ref().map(|found| found.0), Some(Derating::percent(41)));
/// # Ok::<(), quadroute_bound::Error>(())
/// ```
///
/// # Errors
/// The objective is not overflow, or as [`solve`].
pub fn headroom(problem: &Problem, options: &Options) -> Result<Outcome<Headroom>, Error> {
    headroom_with(problem, options, unmonitored)
}

/// As [`headroom`], with a monitor as in [`solve_with`].
///
/// # Errors
/// As [`headroom`].
pub fn headroom_with(
    problem: &Problem,
    options: &Options,
    monitor: impl Monitor<Routes>,
) -> Result<Outcome<Headroom>, Error> {
    if problem.objective() != Objective::Overflow {
        return Err(Error::HeadroomWithoutOverflow);
    }
    Ok(search(problem, options, true, monitor)?.map_stats(|(_, headroom)| headroom))
}

fn search(
    problem: &Problem,
    options: &Options,
    seeks_headroom: bool,
    monitor: impl Monitor<Routes>,
) -> Result<Outcome<(Stats, Headroom)>, Error> {
    let lanes = options.lanes();
    let need = |nodes| memory::of_solve(problem, nodes, seeks_headroom, lanes);
    let mut driver = driver(problem, options, lanes, need)?;
    spawn_team(&mut driver, lanes, |worker| {
        programs::route(problem, options.start(), seeks_headroom, worker)
    });
    spawn_team(&mut driver, lanes, |worker| programs::bound(problem, worker));
    Ok(driver.run(monitor))
}

/// The proved bounds alone: the cuts, the worst windows and the Steiner bound on length.
///
/// The outcome has no routes, unless the options hold a start. Weighted cuts take many passes of a
/// router, so only [`solve`] finds them.
///
/// It ends by itself, in time about linear in the pins and the cells.
///
/// ```
/// use quadroute_bound::{Grid, Options, Problem, RoutingDesign, Verdict, bound};
///
/// // Three nets leave a corner that has two tracks.
/// let grid = Grid::new(9, 9)?.with_capacities(1, 1)?;
/// let problem = Problem::new(&RoutingDesign::new(grid, [[(0, 0), (4, 4)]; 3])?)?;
/// let outcome = bound(&problem, &Options::default())?;
/// assert_eq!(problem.verdict(&outcome), Some(Verdict::Unroutable));
/// assert_eq!(outcome.certificate().worst[0].window.corners(), [0, 0, 0, 0]);
/// # Ok::<(), quadroute_bound::Error>(())
/// ```
///
/// # Errors
/// As [`solve`].
pub fn bound(problem: &Problem, options: &Options) -> Result<Outcome, Error> {
    bound_with(problem, options, unmonitored)
}

/// As [`bound`], with a monitor as in [`solve_with`].
///
/// ```
/// use std::ops::ControlFlow;
/// use quadroute_bound::{Grid, Options, Problem, Progress, RoutingDesign, bound_with};
///
/// let problem = Problem::new(&RoutingDesign::new(Grid::new(9, 9)?, [[(2, 4), (6, 4)]; 8])?)?;
/// let outcome = bound_with(&problem, &Options::default(), |progress: &Progress<'_>| {
///     println!("a density of at least {}", progress.lower_bound);
///     ControlFlow::Continue(())
/// })?;
/// assert_eq!(outcome.lower_bound(), 2);
/// # Ok::<(), quadroute_bound::Error>(())
/// ```
///
/// # Errors
/// As [`solve`].
pub fn bound_with(
    problem: &Problem,
    options: &Options,
    monitor: impl Monitor<Routes>,
) -> Result<Outcome, Error> {
    let has_start = options.start().is_some();
    let need = |nodes| memory::of_bound(problem, nodes, has_start, options.lanes());
    let mut driver = driver(problem, options, 0, need)?;
    spawn_team(&mut driver, options.lanes(), |worker| programs::bound(problem, worker));
    Ok(driver.run(monitor).map_stats(|(stats, _)| stats))
}

/// `need` gives the run's bytes from the cells on all layers.
fn driver<'a>(
    problem: &Problem,
    options: &Options,
    routers: usize,
    need: impl FnOnce(usize) -> u64,
) -> Result<Driver<'a, Board>, Error> {
    let nodes = problem.dense_nodes()?;
    options.require_memory(|| need(nodes))?;
    // A pass over the grid takes time too, however few nets there are.
    let items = problem.design().net_count() + nodes / tuning::CELLS_FOR_A_NET;
    Ok(Driver::new(Board::new(start::standing(problem, options.start())?, routers), options, items))
}
