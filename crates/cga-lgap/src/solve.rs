use layout_core::search::{Driver, unmonitored};
use layout_core::{Monitor, TrackLayout};

use crate::incumbent::Incumbent;
use crate::search::{self, Engine, Shared};
use crate::{Error, Options, Outcome, Problem};

/// Finds the best layout that the budget allows, with lower bounds, and stops once they are met.
///
/// The time is that of the budget, after O(p log p) for p pins. A target is a number of tracks or,
/// under [`Objective::WireWithin`](crate::Objective::WireWithin), a wire length.
///
/// ```
/// use cga_lgap::{Netlist, Objective, Options, Problem, Status, solve};
///
/// let triangle = Problem::new(&Netlist::new(3, [[0, 1], [1, 2], [2, 0]])?)?;
/// assert_eq!(solve(&triangle, &Options::default())?.value(), Some(3));
/// let in_two = triangle.with_objective(Objective::WireWithin(2))?;
/// assert_eq!(solve(&in_two, &Options::default())?.status(), Status::Infeasible);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// The options' start is no order of the problem's gates, or moves a fixed one.
pub fn solve(problem: &Problem, options: &Options) -> Result<Outcome, Error> {
    solve_with(problem, options, unmonitored)
}

/// As [`solve`], with a monitor that sees the run's progress and can stop it.
///
/// ```
/// use std::ops::ControlFlow;
/// use cga_lgap::{Netlist, Options, Problem, Progress, solve_with};
///
/// let ring = Problem::new(&Netlist::new(9, (0..9).map(|gate| [gate, (gate + 1) % 9]))?)?;
/// let outcome = solve_with(&ring, &Options::default(), |progress: &Progress<'_>| {
///     println!("{:?} tracks, and at least {}", progress.value, progress.lower_bound);
///     ControlFlow::Continue(())
/// })?;
/// assert_eq!(outcome.value(), Some(3));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// As [`solve`].
pub fn solve_with(
    problem: &Problem,
    options: &Options,
    monitor: impl Monitor<TrackLayout>,
) -> Result<Outcome, Error> {
    let shared = Shared::new(Incumbent::new(problem, options, problem.first.clone())?);
    let mut driver = Driver::new(shared, options, problem.netlist().cell_count());
    let memory = options.memory_cap() / 8;
    for engine in Engine::ALL {
        driver.spawn(async move |lane| match engine {
            Engine::Exact => search::exact(problem, 3 * memory, lane).await,
            Engine::Minors => search::minors(problem, 3 * memory, lane).await,
            Engine::Beam => search::beam(problem, memory, lane).await,
            Engine::NetOrders => search::anneal_nets(problem, lane).await,
            Engine::GateOrders => search::anneal_gates(problem, lane).await,
            Engine::Wire | Engine::MoreWire => search::anneal_wire(problem, lane).await,
            Engine::GateSets => search::gate_sets(problem, memory, lane).await,
        });
    }
    Ok(driver.run(monitor))
}
