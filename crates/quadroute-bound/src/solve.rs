use layout_core::search::{Driver, unmonitored};
use layout_core::{Headroom, Monitor, Routes};

use crate::bounds::{length, windows};
use crate::search::role::ROLES;
use crate::search::stages::Stages;
use crate::search::{Board, Report, Stats, Worker, headroom, start};
use crate::{Error, Objective, Options, Outcome, Problem, memory, tuning};

/// Bounds the objective from below by cuts, and from above by routing every net.
///
/// The verdict comes as soon as it is known, and the rest of the budget lowers the overflow or
/// lowers the score. Memory is linear in the grid and the wire. There are no routes only if the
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
    let mut driver =
        driver(problem, options, |nodes| memory::of_solve(problem, nodes, seeks_headroom))?;
    for role in ROLES {
        driver.spawn(async move |lane| {
            let mut worker = Worker::new(lane, role);
            worker.lane.post(Report::SeeksHeadroom(seeks_headroom));
            let given = options.start().or(problem.hint());
            let mut routing = Stages::new(problem, given, true, &mut worker).await;
            // With layers the scan is the longer of the two, so the first round goes before it.
            let has_layers = !problem.design().layers().is_empty();
            if has_layers {
                routing.hurry(&mut worker).await;
            }
            let findings = windows::run(problem, true, &mut worker).await;
            let lower_bound = findings.bound;
            if !has_layers {
                routing.round(lower_bound, &mut worker).await;
            }
            routing.set_length_bounds(&length::run(problem, &mut worker).await);
            if seeks_headroom {
                headroom::run(problem, findings, &mut routing, &mut worker).await;
                worker.lane.post(Report::SeeksHeadroom(false));
            }
            loop {
                routing.round(lower_bound, &mut worker).await;
            }
        });
    }
    Ok(driver.run(monitor))
}

/// The proved bounds alone: the cuts, the worst windows and the Steiner bound on length.
///
/// The outcome has no routes, unless the options hold a start.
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
    let mut driver = driver(problem, options, |nodes| memory::of_bound(problem, nodes, has_start))?;
    for role in ROLES {
        driver.spawn(async move |lane| {
            let mut worker = Worker::new(lane, role);
            windows::run(problem, true, &mut worker).await;
            length::run(problem, &mut worker).await;
        });
    }
    Ok(driver.run(monitor).map_stats(|(stats, _)| stats))
}

/// `need` gives the run's bytes from the cells on all layers.
fn driver<'a>(
    problem: &Problem,
    options: &Options,
    need: impl FnOnce(usize) -> u64,
) -> Result<Driver<'a, Board>, Error> {
    let nodes = problem.dense_nodes()?;
    options.require_memory(|| need(nodes))?;
    // A pass over the grid takes time too, however few nets there are.
    let items = problem.design().net_count() + nodes / tuning::CELLS_FOR_A_NET;
    Ok(Driver::new(Board::new(start::standing(problem, options.start())?), options, items))
}
