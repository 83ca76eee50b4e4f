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
mod kang;
mod run;

pub(crate) use kang::kang_order;
use layout_core::search::unmonitored;
use layout_core::{Monitor, TrackLayout};

use crate::{Certificate, Error, Options, Problem};

/// Which of the paper's algorithms to run.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// "G. & S.": the decision search, from the degree bound upwards until a layout fits.
    #[default]
    Exact,
    /// One decision search: is the width at most this? The outcome has such a layout, or a bound
    /// above it.
    Decide(u64),
    /// As `Exact`, but only a successor, which shares a net with a placed cell, may come next. It
    /// proves nothing, and need not find the optimum.
    Heuristic,
    /// The heuristic, then the decision search at ever smaller widths, on the heuristic's classes.
    HeuristicCheck,
    /// Kang's greedy order: always the successor that raises the cut least.
    Kang,
}

/// The method, and whether it works on the reduced netlist.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Parameters {
    /// Which of the paper's algorithms to run.
    pub method: Method,
    /// Whether cells of degree 2 are removed first.
    pub reduce: bool,
}

impl Default for Parameters {
    fn default() -> Self {
        Method::default().into()
    }
}

impl From<Method> for Parameters {
    fn from(method: Method) -> Self {
        Self { method, reduce: true }
    }
}

impl Parameters {
    /// Says whether cells of degree 2 are removed first, as they are by default. They never are
    /// with fixed cells or in the pin-level model.
    #[must_use]
    pub fn with_reduction(self, reduce: bool) -> Self {
        Self { reduce, ..self }
    }
}

/// The counters of the paper's tables.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stats {
    /// The cells that the reduction removed.
    pub removed_cells: usize,
    /// The weight of the nets from edge to edge, which were set aside.
    pub through_weight: u64,
    /// Each finished decision search. Their number is the paper's "Loop".
    pub iterations: Vec<Iteration>,
}

/// One decision search.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Iteration {
    /// The width that it asked about.
    pub width: u64,
    /// Whether any cell could extend a layout, or only a successor.
    pub exact: bool,
    /// The extensions whose cut it computed.
    pub computed_layouts: u64,
    /// The classes in the table at its end, those of earlier iterations included.
    pub memorized_classes: u64,
}

/// The result of one of the paper's algorithms.
pub type Outcome = layout_core::Outcome<TrackLayout, Certificate, Stats>;

/// Runs one of the paper's algorithms, on one thread. The [module](self) has an example.
///
/// # Errors
/// The options' start is no order of the problem's cells, or moves a fixed one.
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
