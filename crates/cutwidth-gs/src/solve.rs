use layout_core::search::row_rules::{self, Candidate, order_of};
use layout_core::search::{Driver, unmonitored};
use layout_core::{DEFAULT_LANES, Monitor, TrackLayout};

use crate::bounds::{eigenvalue, flow, landmarks};
use crate::search::{Board, Role, anneal, exact, polish, roles, start};
use crate::{Error, Options, Outcome, Problem, memory};

/// Finds the narrowest row that the budget allows, with a lower bound. Among rows of one width it
/// prefers less wire.
///
/// Annealing lowers the width. A flow, an eigenvalue and a search over landmark cells raise the
/// bound, and an exact search tries to close the gap. The run ends when the two meet or the budget
/// is spent. Memory is linear in the netlist, plus tables under the options' cap.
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
/// The options' start is no order of the problem's cells, moves a fixed one, or breaks a rule.
/// [`Error::Memory`] if the options set a memory cap that cannot be kept.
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
    let instance = &problem.instance;
    options.require_memory(|| {
        options.for_lanes(memory::of_solve(instance))
            + problem.ruled.as_ref().map_or(0, |it| it.0.working_bytes())
    })?;
    let roles = roles(instance, options.extra_lanes());
    let standing = start::standing(instance, &problem.first, options)?;
    let mut incumbent = None;
    if let Some((_, first)) = &problem.ruled {
        let start = options.start().map(|start| problem.layout(start.order().iter().copied()));
        let start =
            start.transpose()?.map(|start| Candidate::new(problem.row(), &order_of(&start)));
        incumbent = Some(row_rules::Incumbent::new(first.clone(), start, None));
    }
    let ruled_roles = problem.ruled.as_ref().map_or_else(Vec::new, |it| row_rules::roles(&it.0));
    let board = Board::new(instance, standing, roles.clone()).with_rules(incumbent, &ruled_roles);
    let mut driver = Driver::new(board, options, instance.whole.cell_count());
    // The rules have one more table, and one of all holds a little more while it grows.
    let tables = roles.iter().filter(|role| role.has_table()).count();
    let table_bytes = options.memory_cap() / (tables + usize::from(problem.ruled.is_some()) + 1);
    for role in roles {
        match role {
            Role::Annealing => driver.spawn(|lane| anneal::run(instance, lane)),
            Role::WirePolishing => driver.spawn(|lane| polish::wire::run(instance, lane)),
            Role::ConstrainedPolishing => {
                driver.spawn(|lane| polish::constrained::run(instance, lane))
            }
            Role::Flow => driver.spawn(|lane| flow::run(instance, lane)),
            Role::WideFlow => driver.spawn(|lane| flow::wide::run(instance, table_bytes, lane)),
            Role::Landmarks { first_round } => {
                driver.spawn(|lane| landmarks::run(instance, first_round, table_bytes, lane))
            }
            Role::Eigenvalue => driver.spawn(|lane| eigenvalue::run(instance, table_bytes, lane)),
            Role::Exact { rank } => {
                let (lanes, memory_cap) =
                    (DEFAULT_LANES + options.extra_lanes(), DEFAULT_LANES * table_bytes);
                driver.spawn(|lane| {
                    exact::run(instance, exact::Partnership { rank, lanes, memory_cap }, lane)
                })
            }
        }
    }
    if let Some((legality, _)) = &problem.ruled {
        for role in ruled_roles {
            row_rules::spawn(&mut driver, role, (problem.row(), legality), table_bytes);
        }
    }
    Ok(driver.run(monitor))
}
