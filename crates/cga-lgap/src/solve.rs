use layout_core::search::row_rules::{self, Candidate, order_of};
use layout_core::search::{Driver, unmonitored};
use layout_core::{CellId, DEFAULT_LANES, Monitor, Netlist, TrackLayout};

use crate::bounds::{minors, wire};
use crate::search::{Board, Role, anneal, beam, exact, roles, start};
use crate::tuning::memory;
use crate::{Error, Objective, Options, Outcome, Problem};

/// Finds the best layout that the budget allows, with lower bounds, and stops once they are met.
///
/// The time is that of the budget, after O(p log p) for p pins. A target is a number of tracks or,
/// under [`Objective::WireWithin`], a wire length.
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
/// The options' start is no order of the problem's gates, moves a fixed one, or breaks a rule.
/// [`Error::Memory`] if the options set a memory cap that cannot be kept.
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
    let (instance, roles) = (&problem.instance, roles(options.extra_lanes()));
    options.require_memory(|| {
        options.for_lanes(crate::memory::of_solve(instance))
            + problem.ruled.as_ref().map_or(0, |it| it.0.working_bytes())
    })?;
    let incumbent = start::incumbent(instance, problem.first.clone(), options)?;
    let mut legal = None;
    if let Some((_, first)) = &problem.ruled {
        let start = options.start().map(|start| problem.layout(start.order().iter().copied()));
        let start =
            start.transpose()?.map(|start| Candidate::new(problem.row(), &order_of(&start)));
        legal = Some(row_rules::Incumbent::new(first.clone(), start, instance.track_limit()));
    }
    let ruled_roles = problem.ruled.as_ref().map_or_else(Vec::new, |it| row_rules::roles(&it.0));
    let board =
        Board::new(incumbent, roles.clone()).with_rules(legal, problem.objective(), &ruled_roles);
    let mut driver = Driver::new(board, options, instance.netlist.cell_count());
    let total = memory::TOTAL + if problem.ruled.is_some() { memory::RULES } else { 0 };
    let bytes = |share| options.memory_cap() / total * share;
    for role in roles {
        match role {
            Role::Exact(rank) => {
                let rank = (rank, DEFAULT_LANES + options.extra_lanes());
                driver.spawn(|lane| exact::run(instance, rank, bytes(memory::EXACT), lane))
            }
            Role::Minors => driver.spawn(|lane| minors::run(instance, bytes(memory::MINORS), lane)),
            Role::Beam => driver.spawn(|lane| beam::run(instance, bytes(memory::BEAM), lane)),
            Role::TrackAnnealing(items) => {
                driver.spawn(|lane| anneal::tracks::run(instance, items, lane))
            }
            Role::WireAnnealing => driver.spawn(|lane| anneal::wire::run(instance, lane)),
            Role::WireBound => {
                driver.spawn(|lane| wire::run(instance, bytes(memory::WIRE_BOUND), lane))
            }
        }
    }
    if let Some((legality, _)) = &problem.ruled {
        for role in ruled_roles {
            row_rules::spawn(&mut driver, role, (problem.row(), legality), bytes(memory::RULES));
        }
    }
    Ok(driver.run(monitor))
}

/// Sequences `products` products so that the fewest of the customers' `orders` are open at once.
///
/// Each order lists its products, and its stack is open from the first of them to the last. The
/// outcome's value is the number of stacks. Its layout has the sequence as its order, and each
/// order's stack as that net's track. This is [`solve`] under [`Objective::Tracks`].
///
/// ```
/// let outcome = cga_lgap::open_stacks(4, [[0, 2], [2, 1], [1, 3]], &Default::default())?;
/// assert_eq!((outcome.value(), outcome.lower_bound()), (Some(2), 2));
/// # Ok::<(), cga_lgap::Error>(())
/// ```
///
/// # Errors
/// An order names a product that does not exist, the input is too large, or as [`solve`].
pub fn open_stacks(
    products: usize,
    orders: impl IntoIterator<Item = impl IntoIterator<Item = impl Into<CellId>>>,
    options: &Options,
) -> Result<Outcome, Error> {
    let problem = Problem::new(&Netlist::new(products, orders)?)?;
    solve(&problem.with_objective(Objective::Tracks)?, options)
}
