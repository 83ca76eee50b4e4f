//! Pack rectilinear blocks, for area or wire length.
//!
//! Blocks of any rectilinear shape must lie in a die without overlap. This crate places and turns
//! them so that the box round them, the half-perimeter length of their nets, or a mix of the two is
//! least, and gives a lower bound.
//!
//! <div>
#![doc = include_str!("../docs/packing.svg")]
//! </div>
//!
//! ```
//! use multibsg::{Block, BlockDesign, BlockNet, Die, Effort, Objective, Options};
//! use multibsg::{PackingConstraints, PlacedBlock, Problem};
//!
//! let cpu = Block::polygon([(0, 0), (60, 0), (60, 20), (30, 20), (30, 50), (0, 50)])?;
//! let (ram, pll) = (Block::rectangle(28, 40)?, Block::rectangle(10, 10)?);
//! let logic = Block::soft(900, 0.5, 2.0)?;
//! let nets = [BlockNet::new([0, 1]).with_weight(32), BlockNet::new([0, 2, 3])];
//! let design = BlockDesign::new([cpu, ram, pll, logic])?.with_nets([], nets)?;
//! let constraints = PackingConstraints::default()
//!     .with_die(Die::rectangle(90, 70)?)
//!     .with_fixed(2, PlacedBlock::at((80, 0)))
//!     .with_spacing(2);
//! let problem = Problem::new(&design)?
//!     .with_constraints(constraints)?
//!     .with_objective(Objective::WireLength)?;
//!
//! let outcome = multibsg::solve(&problem, &Options::default().with_effort(Effort::Quick))?;
//! let placement = outcome.best().expect("the die has room");
//! let measures = multibsg::check(&problem, placement)?;
//! assert!(measures.width <= 90 && outcome.lower_bound() <= measures.value);
//! assert_eq!(design.outlines(placement)?[0].corners().len(), 6);
//! # Ok::<(), multibsg::Error>(())
//! ```
//!
//! Without a die, give the box an aspect range. The least area alone is often that of a sliver.
//!
//! ```
//! use multibsg::{AspectRange, Block, BlockDesign, Effort, Options, PackingConstraints, Problem};
//!
//! let blocks = (1..=20).map(|side| Block::rectangle(side, 7));
//! let problem = Problem::new(&BlockDesign::new(blocks.collect::<Result<Vec<_>, _>>()?)?)?
//!     .with_constraints(PackingConstraints::default().with_aspect(AspectRange::at_most(2.0)?))?;
//! let outcome = multibsg::solve(&problem, &Options::default().with_effort(Effort::Quick))?;
//! let found = multibsg::check(&problem, outcome.best().expect("a free die has room"))?;
//! assert!(found.width <= 2 * found.height && found.height <= 2 * found.width);
//! # Ok::<(), multibsg::Error>(())
//! ```
//!
//! # What to choose
//!
//! | You want | Use |
//! |---|---|
//! | The best packing, under any constraints | [`solve`], which shares its budget among the [engines](Engine) |
//! | To know whether the blocks fit a die | [`solve`] with a target of `u128::MAX`, which stops at the first fit |
//! | A packing inside another tool's loop | [`solve`] with [`Effort::Quick`] |
//! | Short wires in a small box | [`Problem::mixed_objective`] |
//! | A grid, halos, regions, boundary sides, abutment, equal shapes, symmetry or alignment | [`PackingRule`], and [`PackingConstraints::with_penalty`] to make the last five preferences |
//! | To place the macros of a chip among its standard cells | [`cluster`], and then [`solve`] |
//! | Timing, heat or another cost of your own | [`Cost`] |
//! | To go on after the design has changed | [`Problem::with_hint`], with [`Objective::Displacement`] to move least |
//! | To judge a placement of your own | [`check`], or [`measure`] and [`broken_rules`] if it may be illegal |
//! | To confirm a bound, or that nothing fits | [`verify`], or [`check_bound`] if no search may be replayed |
//! | The paper's annealer and its statistics | [`multi_bsg::solve`], with [`multi_bsg::Parameters::as_printed()`] for none of our additions |
//! | To turn a [`SequencePair`] or a sample of mosaic-sample into a placement | [`compact::Compactor`] |
//! | Area and wire length after each move of your own search, with undo | [`incremental::Evaluator`] |
//! | To build, change and compact a multi-BSG, or read its constraint graphs | [`multi_bsg::MultiBsg`] |
//!
//! The example `own_annealer` is a whole floorplanner, made of the compactor and the evaluator.
//!
//! Values are in database units. That of [`Objective::WireLength`] is twice the length, since a
//! block's centre may lie on a half.
//!
//! The feature `serde` serialises the model.
//!
//! # Guarantees
//! - The best placement passes [`check`], which verifies every constraint in integers and uses no
//!   code of the search. An engine that cannot honour a constraint stays out of the run.
//! - [`verify`] confirms every bound, with code of its own.
//! - An exact fit is a fit. Without one, [`Status::Infeasible`] is proved and [`Status::Unknown`] is
//!   not; either way the outcome holds the nearest miss.
//! - The same problem, options and crate version give the same outcome on any number of threads. The
//!   feature `parallel` uses the caller's rayon pool. For more than two threads, set the
//!   [lanes](layout_core::Options::with_lanes).
//! - A placement given as a start never comes back worse.
//!
//! # Limits
//! - Blocks are simple polygons, without holes. A soft block is a rectangle.
//! - The least area is proved only if there is no dead space, or by a search over at most 12 hard
//!   blocks, which may take minutes from 9 on. [`verify`] replays that search.
//! - Under rules, a proof needs a bound that ignores them to be met, or so few positions that all can
//!   be tried. Many required rules in a nearly full die may end without a fit.
//! - The bound on wire length is far below the optimum.
//! - Short wires need white space. In a nearly full die the packing is legal, but its wires
//!   may be much longer than they need be.
//! - Memory is linear in the input. A memory cap is held against an estimate for some seconds of
//!   search, and a far longer run for area keeps more trials than that.
//! - [Stopping](layout_core::Options#stopping) has a limit.
//!
//! # The paper
//! Sakanushi, Nakatake and Kajitani, "The Multi-BSG: Stochastic Approach to an Optimum Packing of
//! Convex-Rectilinear Blocks". [`multi_bsg`] has its algorithm, and lists our departures from it.
//! [`solve`] runs it on small designs, beside engines that fill notches and pack tighter.

mod bounds;
mod check;
pub mod cluster;
pub mod compact;
mod constraint;
mod cost;
mod error;
pub mod incremental;
mod memory;
mod model;
pub mod multi_bsg;
mod problem;
mod search;
mod solve;
mod statement;
mod tuning;

pub use check::{broken_rules, check, check_bound, measure, verify, verify_with};
pub use cost::Cost;
pub use error::Error;
pub use layout_core;
pub use layout_core::{
    AlignedEdge, AspectRange, Block, BlockDesign, BlockId, BlockNet, BlockPin, BoxSide, BrokenRule,
    Cluster, Clustering, Die, Effort, Evidence, Interval, MAX_BLOCK_NET_WEIGHT, MAX_BLOCKS,
    MAX_COORDINATE, MAX_CORNERS, MAX_RULE_BLOCKS, MemoryError, Monitor, Orientation, Orientations,
    PackingCertificate as Certificate, PackingConstraints, PackingError,
    PackingMeasures as Measures, PackingObjective as Objective, PackingRule, Pad, PadId, PinOffset,
    PlacedBlock, Placement, Point, Polygon, PolygonError, Rect, SequencePair, Shape, SoftShape,
    Status, Stop, StopHandle, Stream, SymmetryAxis, Verification,
};
pub use problem::Problem;
pub use search::{Engine, Stats};
pub use solve::{solve, solve_with};

/// How to run a solver. A target is a value of the [`Objective`].
///
/// Start from `Options::default()`. The methods are those of [`layout_core::Options`].
pub type Options = layout_core::Options<Placement, u128>;

/// A placement, a bound on the [`Objective`] with its certificate, and statistics.
///
/// The methods are those of [`layout_core::Outcome`].
pub type Outcome<T = Stats> = layout_core::Outcome<Placement, Certificate, T, u128>;

/// What a monitor sees between two epochs.
pub type Progress<'a> = layout_core::Progress<'a, Placement, u128>;
