//! The algorithms of Gautrin and Sié, "A new cell placement algorithm for optimal linear layout".
//!
//! They rest on the decision search of Gurari and Sudborough: partial layouts that have placed the
//! same cells are one class, and only one layout of each class is extended. That takes O(n^k) time
//! for n cells and a width of k. The searches suit up to about a hundred cells, and
//! [`solve`](crate::solve) goes much further.
//!
//! ```
//! use cutwidth_gs::gurari_sudborough::{Method, solve};
//! use cutwidth_gs::{Netlist, Options, Problem};
//!
//! let star = Problem::new(&Netlist::new(5, [[0, 1], [0, 2], [0, 3], [0, 4]])?)?;
//! let outcome = solve(&star, &Method::HeuristicCheck.into(), &Options::default())?;
//! assert_eq!(outcome.value(), Some(2));
//! // The heuristic fails at 2 and fits at 3; then the exact search fits at 2.
//! let widths: Vec<u64> = outcome.stats().iterations.iter().map(|pass| pass.width).collect();
//! assert_eq!(widths, [2, 3, 2]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! For a search of your own, the parts are [`PartialLayout`], [`degree_bound`] and
//! [`Reduction`](crate::reduction::Reduction).
//!
//! # Departures from the paper
//!
//! - A cell of degree 2 is removed only if both its nets are plain edges of one weight, and
//!   parallel edges are kept. On nets with more pins the removal changes the width.
//! - Nets from the left edge to the right are set aside, and then added back to the width.
//! - Where a partial layout has no successor, the heuristic may take any cell. The paper leaves the
//!   empty layout undefined, and stalls on a disconnected netlist.
//! - Classes are keyed on the placed set, in a hash table. The active and dangling sets determine
//!   it only in a connected netlist.
//! - Classes are kept when the width rises, and their pruned extensions are tried again. The width
//!   rises to the least one that was pruned, which matters with weights.
//! - Cuts and the half-degree bound count nets, not the edges of a net's star.
//! - The paper's processor types are [`Side`](crate::Side)s: type 1 has terminals on the left and
//!   right, type 2 only vertical ones, and type 3 all three.
//! - Every method starts with Kang's order in hand, so that a run cut short has a layout.

mod classes;
mod parameters;
mod partial_layout;
mod run;
mod stats;

use layout_core::search::unmonitored;
use layout_core::{Monitor, Netlist, TrackLayout};

pub use self::parameters::{Method, Parameters};
pub use self::partial_layout::PartialLayout;
pub use self::stats::{Iteration, Stats};
use crate::model::Graph;
use crate::{Certificate, Error, Options, Problem, bounds};

/// The result of one of the paper's algorithms.
pub type Outcome = layout_core::Outcome<TrackLayout, Certificate, Stats>;

/// Runs one of the paper's algorithms, on one thread. The [module](self) has an example.
///
/// # Errors
/// The options' start is no order of the problem's cells, or moves a fixed one.
/// [`Error::Unsupported`] for a problem with rules or widths.
/// [`Error::Memory`] if the options set a memory cap that cannot be kept.
pub fn solve(
    problem: &Problem,
    parameters: &Parameters,
    options: &Options,
) -> Result<Outcome, Error> {
    solve_with(problem, parameters, options, unmonitored)
}

/// As [`solve`], with a monitor that sees the run's progress and can stop it.
///
/// # Errors
/// As [`solve`].
pub fn solve_with(
    problem: &Problem,
    parameters: &Parameters,
    options: &Options,
    monitor: impl Monitor<TrackLayout>,
) -> Result<Outcome, Error> {
    Ok(run::driver(problem, parameters, options)?.run(monitor))
}

/// The width at which the paper's searches start. No order is narrower.
///
/// It is the greatest of the weight that reaches the left edge, that which reaches the right, and
/// half of any cell's, rounded up. Nets from edge to edge are left out of those, and then added. It
/// also holds with pins, fixed cells and rules, and takes O(p log p) time for p pins.
///
/// ```
/// use cutwidth_gs::{Netlist, gurari_sudborough};
///
/// let star = Netlist::new(6, (1..6).map(|leaf| [0, leaf]))?;
/// assert_eq!(gurari_sudborough::degree_bound(&star), 3);
/// # Ok::<(), cutwidth_gs::Error>(())
/// ```
pub fn degree_bound(netlist: &Netlist) -> u64 {
    bounds::degree_bound(&Graph::of_cells(netlist))
}
