//! Order the gates of a gate matrix for the fewest tracks, then the least wire.
//!
//! Each gate is a column, and each net a wire from the first of its gates to the last. Nets that do
//! not overlap share a track, so the order of the gates decides the height of the layout.
//!
//! <div>
#![doc = include_str!("../docs/gate-matrix.svg")]
//! </div>
//!
//! ```
//! use cga_lgap::{Netlist, Options, Problem, Status, check, solve};
//!
//! // Five gates, and the gates of each net.
//! let netlist = Netlist::new(5, [[0, 3], [3, 1], [1, 4], [4, 2]])?;
//! let problem = Problem::new(&netlist)?;
//! let outcome = solve(&problem, &Options::default())?;
//! assert_eq!(outcome.status(), Status::Optimal);
//!
//! let layout = outcome.best().ok_or("no layout")?;
//! let measures = check(&problem, layout)?;
//! assert_eq!((measures.tracks, measures.wire_length), (2, 8));
//! println!("{:?}, net 0 on track {:?}", layout.order(), layout.track(0.into()));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # What to choose
//!
//! | You want | Use |
//! |---|---|
//! | The fewest tracks, then the least wire | [`solve`] |
//! | The tracks alone, which ends at their proof | [`Objective::Tracks`] |
//! | The least wire under a track limit | [`Objective::WireWithin`] |
//! | Gates at the boundary, or nets that reach an edge | [`Problem::with_boundary`], [`Netlist::with_terminals`] |
//! | Groups that stay adjacent, and precedence | [`Problem::with_rules`] |
//! | To start near an old or partial order | [`Problem::layout_near`] |
//! | Each gate's column, and each net's span | [`TrackLayout::positions`], [`Problem::spans`] |
//! | The fewest open stacks | [`open_stacks`] |
//! | The pathwidth of a graph, with a path decomposition | [`pathwidth::solve`] |
//! | To confirm the bounds, without trusting the search | [`verify`] |
//! | To watch or stop the run | [`solve_with`], or a [`StopHandle`] |
//! | The paper's genetic algorithm, to compare with | [`oliveira_lorena`], with [`oliveira_lorena::Parameters::as_printed()`] for none of our additions |
//! | The result of each of its trials | [`oliveira_lorena::trial`] |
//! | Its operators, for a genetic algorithm of your own | [`oliveira_lorena::Schema`], [`oliveira_lorena::selection_key`], [`oliveira_lorena::Mutation`] |
//!
//! The feature `parallel` runs on your rayon pool, and `serde` serialises the model.
//!
//! # Guarantees
//!
//! - The best layout passes [`check`], which shares no code with the search, and is never worse
//!   than the caller's start. [`Status::Optimal`] means that every objective has met its bound.
//! - The [`Certificate`] names the argument behind each bound. [`verify`] confirms both bounds,
//!   with none of the engines' code, and replays those that rest on search. [`check_bound`] is the
//!   quick form, without the replay.
//! - The same problem, seed, [lanes](layout_core::Options::with_lanes) and work give the same outcome
//!   on any number of threads (feature `parallel`). A full memory cap may cost time and proofs, but gives no wrong answer.
//!
//! # Limits
//!
//! - The problem is NP-hard. Proofs of the tracks get rare above about 100 random nets, and proofs
//!   of the wire above about 20 gates.
//! - The exact search takes components of up to 1,024 nets. Larger ones get annealing and the
//!   bounds of their minors, trees and meshes. A problem has at most [`MAX_SIZE`] gates, nets and pins.
//! - [Stopping](layout_core::Options#stopping) has a limit.
//!
//! # The paper
//!
//! A. C. M. de Oliveira and L. A. N. Lorena, "A constructive evolutionary approach to linear gate
//! assignment problems". [`oliveira_lorena`] has its algorithm and lists our departures. [`solve`]
//! does not use it: it anneals orders of gates and of nets, searches exactly after Chu and Stuckey
//! (CP 2009) with their "definite move" corrected, and takes bounds from minors.

mod bounds;
mod check;
mod error;
mod memory;
mod model;
pub mod oliveira_lorena;
pub mod pathwidth;
mod problem;
mod search;
mod solve;
mod tuning;

pub use check::{Measures, check, check_bound, verify, verify_with};
pub use error::{Error, MAX_SIZE};
pub use layout_core;
pub use layout_core::{
    CellId, CellPins, Effort, Evidence, GateCertificate as Certificate, GateObjective as Objective,
    Interval, MAX_CELLS, MAX_NETS, MAX_PINS, MAX_TOTAL_WEIGHT, MemoryError, Monitor, NetId,
    Netlist, NetlistError, PinOrder, RowError, RowRules, Side, Status, Stop, StopHandle, Stream,
    TrackArgument, TrackLayout, Verification, WireArgument, WireGroup,
};
pub use problem::Problem;
pub use search::Stats;
pub use solve::{open_stacks, solve, solve_with};

/// The seed, budget, target and start of a run.
///
/// Start from `Options::default()`. The methods are those of [`layout_core::Options`].
pub type Options = layout_core::Options<TrackLayout>;

/// The best layout, and lower bounds with their certificate.
///
/// Its value and lower bound are in tracks, and its secondary objective is the wire. Under
/// [`Objective::WireWithin`] the wire is the only objective. The certificate always has both
/// bounds.
///
/// The methods are those of [`layout_core::Outcome`].
pub type Outcome<T = Stats> = layout_core::Outcome<TrackLayout, Certificate, T>;

/// What a monitor sees between two epochs.
pub type Progress<'a> = layout_core::Progress<'a, TrackLayout>;
