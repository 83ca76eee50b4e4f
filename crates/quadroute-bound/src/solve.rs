use layout_core::search::{Driver, unmonitored};
use layout_core::{Monitor, Routes};

use crate::router::Router;
use crate::search::{Board, LANES, Partner};
use crate::{Error, Options, Outcome, Problem, steiner, windows};

/// Bounds the objective from below by cuts, and from above by routing every net.
///
/// The verdict comes as soon as it is known, and the rest of the budget lowers the overflow or
/// shortens the wire. Memory is linear in the grid and the wire. There are no routes only if the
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
/// The grid has more than [`MAX_GRID_CELLS`](crate::MAX_GRID_CELLS), or the options hold a start
/// that [`check`](crate::check) rejects.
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
    let mut driver = driver(problem, options)?;
    for _ in 0..LANES {
        driver.spawn(async |lane| {
            let mut partner = Partner::new(lane);
            let mut router = Router::new(problem, options.start(), &mut partner).await;
            let least = windows::run(problem, &mut partner).await;
            router.round(least, &mut partner).await;
            router.set_shortest(steiner::run(problem, &mut partner).await);
            loop {
                router.round(least, &mut partner).await;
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
    let mut driver = driver(problem, options)?;
    for _ in 0..LANES {
        driver.spawn(async |lane| {
            let mut partner = Partner::new(lane);
            windows::run(problem, &mut partner).await;
            steiner::run(problem, &mut partner).await;
        });
    }
    Ok(driver.run(monitor))
}

fn driver<'a>(problem: &Problem, options: &Options) -> Result<Driver<'a, Board>, Error> {
    // A pass over the grid takes time too, however few nets there are.
    let items = problem.design().net_count() + problem.design().grid().dense_cells()? / 16;
    Ok(Driver::new(Board::new(problem, options.start())?, options, items))
}
