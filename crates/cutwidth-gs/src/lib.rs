//! Order cells in a row for the fewest tracks, with a proved lower bound.
//!
//! The width of a row is the most nets that cross one gap between its cells, and the least width
//! over all orders is the netlist's cutwidth. One call finds a narrow order, gives each net its
//! track, and says how far from the least it may be.
//!
//! <div>
#![doc = include_str!("../docs/row.svg")]
//! </div>
//!
//! ```
//! use cutwidth_gs::{NetId, Netlist, Options, Problem, Side, Status, check, solve, verify};
//!
//! // Five cells. Net 1 is a bus of two wires, and net 0 comes in from the left.
//! let nets = [vec![0, 3], vec![3, 1], vec![1, 4, 2], vec![0, 2], vec![4, 3]];
//! let netlist =
//!     Netlist::new(5, nets)?.with_weights([1, 2, 1, 1, 1])?.with_terminals([(0, Side::Left)])?;
//! let problem = Problem::new(&netlist)?;
//! let outcome = solve(&problem, &Options::default())?;
//! assert_eq!((outcome.status(), outcome.value()), (Status::Optimal, Some(3)));
//!
//! let layout = outcome.best().expect("every netlist has an order");
//! println!("order {:?}, the bus on {:?}", layout.order(), layout.tracks(NetId::new(1)));
//! assert_eq!(check(&problem, layout)?.width, 3);
//! let (bound, certificate) = (outcome.lower_bound(), outcome.certificate());
//! assert!(verify(&problem, bound, certificate, &Options::default()).is_confirmed());
//! # Ok::<(), cutwidth_gs::Error>(())
//! ```
//!
//! # What to choose
//!
//! | You want | Use |
//! |---|---|
//! | The best order and bound, at any size | [`solve`] |
//! | An order in about a millisecond | [`solve`] with [`Effort::Quick`] |
//! | To know whether it fits in 12 tracks | [`solve`] with [`Options::with_target`] |
//! | To confirm the bound, without trusting the search | [`verify`] |
//! | To watch or stop the run | [`solve_with`], or a [`StopHandle`] |
//! | Cells at given positions | [`Problem::with_fixed`] |
//! | Groups that stay adjacent, and precedence | [`Problem::with_rules`] |
//! | Cell widths, coordinates and spans | [`Problem::with_widths`], [`Problem::coordinates`], and the example `bit_slice` |
//! | To start near an old or partial order | [`Problem::layout_near`] |
//! | Physical tracks, with mirroring and commutative pins | [`Netlist::with_pins`] |
//! | To measure or improve an order of your own | [`Problem::layout`], [`Options::with_start`] |
//! | The paper's algorithms | [`gurari_sudborough`] |
//! | The statistics of its Tables 1 and 4 | [`gurari_sudborough::Iteration`] |
//! | The cut of each gap after each move of your own search | [`profile::CutProfile`] |
//! | A smaller netlist of the same cutwidth, and the way back | [`reduction::Reduction`] |
//! | A lower bound at once | [`gurari_sudborough::degree_bound`] |
//! | The active, dangling and successor sets of a row that grows | [`gurari_sudborough::PartialLayout`] |
//!
//! The feature `parallel` runs on your rayon pool, and `serde` serialises the model.
//!
//! # Guarantees
//! - The best layout always passes [`check`], which shares no code with the search.
//! - The bound is never above the optimum. [`verify`] confirms it from its [`Certificate`], with
//!   none of the engines' code, and replays a bound that rests on search. [`check_bound`] is the
//!   quick form, without the replay.
//! - The same problem, options and crate version give the same outcome on any platform and any
//!   number of threads. A time limit only cuts that run short. For many threads, set the
//!   [lanes](layout_core::Options::with_lanes).
//! - A start is never made worse. Of two layouts of one width, the one with less wire wins.
//!
//! # Limits
//! - Proofs are usual up to about 50 cells. Beyond that they need a small width or a regular shape.
//! - Beyond 2,000 cells only the flow sees the whole netlist, up to 262,144 cells, and it needs a
//!   long run. The eigenvalue sees 800 cells, and no net of more than eight.
//! - Only the exact search sees pins and fixed cells. Where it cannot finish, the bound is that of
//!   the netlist without them.
//! - At cell level, nets may meet at a cell and share a track there.
//! - [`Status::Optimal`] speaks of the width. Wire length has no bound.
//! - A [`Netlist`] has at most 2²⁴ cells, and its weights add up to less than 2³⁰.
//! - [Stopping](layout_core::Options#stopping) has a limit.
//!
//! # The paper
//! Gautrin and Sié, "A new cell placement algorithm for optimal linear layout".
//! [`gurari_sudborough`] has all its algorithms, and lists where we depart from it: its degree-2
//! reduction is wrong on nets with many pins, and its heuristic stalls on disconnected input.

mod bounds;
mod check;
mod coordinates;
mod error;
pub mod gurari_sudborough;
mod memory;
mod model;
mod problem;
pub mod profile;
pub mod reduction;
mod search;
mod solve;
#[cfg(test)]
mod test_support;
mod tuning;

pub use check::{Measures, check, check_bound, verify, verify_with};
pub use coordinates::Coordinates;
pub use error::Error;
pub use layout_core;
pub use layout_core::{
    CellId, CellPins, Effort, Evidence, Interval, MAX_CELLS, MAX_NETS, MAX_PINS, MAX_TOTAL_WEIGHT,
    MemoryError, Monitor, NetId, Netlist, NetlistError, PinOrder, RowError, RowRules, Side, Status,
    Stop, StopHandle, TrackLayout, Verification, WidthCertificate as Certificate, WidthFlow,
    WidthMatrix,
};
pub use problem::Problem;
pub use search::{Engine, Stats};
pub use solve::{solve, solve_with};

/// The seed, budget, target width and start of a run.
///
/// Start from `Options::default()`. The methods are those of [`layout_core::Options`].
pub type Options = layout_core::Options<TrackLayout>;

/// The best layout, its width, and a lower bound with its certificate.
///
/// The methods are those of [`layout_core::Outcome`].
pub type Outcome<T = Stats> = layout_core::Outcome<TrackLayout, Certificate, T>;

/// What a monitor sees between two epochs.
pub type Progress<'a> = layout_core::Progress<'a, TrackLayout>;
