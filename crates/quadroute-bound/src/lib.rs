//! Say whether a placement routes, and prove it.
//!
//! Nets must be joined along the edges of a grid, each of which has room for so many wires. This
//! crate bounds the least overflow, peak density and wire length from both sides: from below by
//! cuts that too many nets must cross, and from above by routing every net. It works in two
//! dimensions, or on layers with vias.
//!
//! <div>
#![doc = include_str!("../docs/congestion.svg")]
//! </div>
//!
//! ```
//! use quadroute_bound::{Direction, Options, Problem, Rect, RoutingBuilder, Tracks, Verdict};
//!
//! // A die in cells of 100 x 100, with 4 tracks each way through a cell, and a macro.
//! let mut builder = RoutingBuilder::new(Rect::new(0, 0, 1000, 800), 100, 100)?;
//! for direction in Direction::ALL {
//!     builder.add_tracks(Tracks::per_cell(direction, 4), []);
//! }
//! builder.add_blockage(Rect::new(400, 0, 600, 500));
//! for bit in 0..10 {
//!     builder.add_net([(50, 40 * bit), (950, 40 * bit), (850, 750)])?;
//! }
//! let problem = Problem::new(&builder.build()?)?;
//!
//! // A target of 0 stops the run at its verdict.
//! let outcome = quadroute_bound::solve(&problem, &Options::default().with_target(0))?;
//! assert_eq!(problem.verdict(&outcome), Some(Verdict::Routable));
//! let routes = outcome.best().expect("a routable design has its witness");
//! assert_eq!(quadroute_bound::check(&problem, routes)?.overflow, Some(0));
//! # Ok::<(), quadroute_bound::Error>(())
//! ```
//!
//! # What to choose
//!
//! | You want | Use | Cost for a million nets |
//! |---|---|---|
//! | A verdict, routes, and an interval round the optimum | [`solve`] | Tens of seconds |
//! | The verdict again, after some nets have moved | [`Session`], or once [`Problem::with_hint`] | Milliseconds for a hundred nets, in a session |
//! | Where to spread cells | [`hot_spots`] | About a second |
//! | A quick proof that it cannot route | [`bound`] | Seconds |
//! | How much of its tracks a design can spare | [`headroom`] | Several runs of `solve` |
//! | The score of another router's routes | [`check`], [`check_layers`] | About a second |
//! | A cost for each move of a placer, with undo | [`CongestionMap`] | A fraction of a second, once |
//! | A net's Steiner length or tree, in database units | [`steiner::length`], [`steiner::tree`] | A fraction of a second |
//! | The paper's estimates, on a grid of any size | [`estimate`] | A fraction of a second |
//! | Its ω, α and β for each level | [`Estimate::levels`], then [`quadtree::Level`] | That of `estimate` |
//! | An upper bound on density without a search | [`quadtree::density_bound`] | Linear in the wire |
//!
//! A design comes from cells ([`RoutingDesign::new`]), from a die and pin coordinates
//! ([`RoutingBuilder`]) or from placed blocks ([`RoutingBuilder::add_placement`]). For real metal,
//! with layers, obstructions and pins that have shapes, use a [`LayeredBuilder`]. On any design, a net
//! can take [several tracks](RoutingDesign::with_tracks) and have a
//! [priority](RoutingDesign::with_priorities), and a share of the tracks can be
//! [held back](RoutingDesign::derated).
//!
//! The feature `serde` serialises the model.
//!
//! # Guarantees
//! - Routable comes with routes, and unroutable with a cut. [`check`] recounts the routes, and
//!   [`verify`] every bound, with none of the search's code.
//! - The same problem, options and crate version give the same outcome on any number of threads. The
//!   feature `parallel` uses the caller's rayon pool, up to one thread for each of the
//!   [lanes](layout_core::Options::with_lanes).
//! - Routes given as a start never come back worse.
//!
//! # Limits
//! - A verdict is about the grid. Vias take no track, and what happens within a cell is not seen, so
//!   a detailed router may fail on a design that is routable here.
//! - An interval need not close, so the verdict may stay undecided. Weighted cuts, which also count
//!   detours, are sought on up to 2¹⁸ cells and 2²⁰ pins.
//! - The scan counts about 1,000 windows for each pin, and at most those of a grid of 200 x 200
//!   cells. Where that is not all, it works at several scales, and may miss the best.
//! - Bounds, routes and maps take up to [`MAX_GRID_CELLS`], and memory in proportion to the grid and
//!   the wire: for routes, about 64 bytes a cell, and 80 for each cell and layer where there are
//!   layers, on two lanes. Estimates take sides up to [`MAX_GRID_SIDE`].
//! - [Stopping](layout_core::Options#stopping) has a limit.
//!
//! # The paper
//! He, Cheng, Yang, Song, Gu and Sun, "On theoretical upper bounds for routing estimation".
//! [`quadtree`] has its theorems, and lists our corrections. Its formulas rest on assumptions and can
//! be false, so we call them estimates, and keep the word bound for what is proved.

mod bounds;
mod check;
mod congestion;
mod error;
mod hot_spots;
mod memory;
mod model;
mod problem;
pub mod quadtree;
mod search;
mod session;
mod solve;
pub mod steiner;
mod tuning;

pub use check::{check, check_bound, check_layers, verify, verify_with};
pub use congestion::{CongestionMap, Move};
pub use error::Error;
pub use hot_spots::hot_spots;
pub use layout_core;
pub use layout_core::{
    Block, BlockDesign, BlockId, BlockNet, BlockPin, Cut, Derating, Direction, EdgeMap, Effort,
    Evidence, Grid, GridCell, GridEdge, Headroom, HotSpot, Interval, LayerCell, LayerSegment,
    LayerUse, LayeredBuilder, LayeredRoutes, MAX_CAPACITY, MAX_COORDINATE, MAX_GRID_CELLS,
    MAX_GRID_SIDE, MAX_LAYERS, MAX_NET_WEIGHT, MemoryError, MetalLayer, MetalPin, Monitor, NetId,
    Orientation, PackingError, PlacedBlock, Placement, Point, Rect, Routes, RoutingBuilder,
    RoutingCertificate as Certificate, RoutingDesign, RoutingError, RoutingLayer,
    RoutingMeasures as Measures, RoutingObjective as Objective, RoutingPin, Segment, Status, Stop,
    StopHandle, Tiling, Tracks, Verdict, Verification, Window,
};
pub use problem::{MAX_LAYER_CELLS, MAX_NET_CELLS, Problem};
#[doc(inline)]
pub use quadtree::{Estimate, estimate};
pub use search::Stats;
pub use session::{Assessment, Session};
pub use solve::{bound, bound_with, headroom, headroom_with, solve, solve_with};

/// The seed, budget, target and start of a run. With the overflow objective, a target of 0 stops
/// the run at its verdict.
///
/// Start from `Options::default()`. The methods are those of [`layout_core::Options`].
pub type Options = layout_core::Options<Routes>;

/// The best routes, their overflow or density, and a lower bound with its certificate. The
/// secondary objective is the [score](Measures::score), which without layers and priorities is the
/// wire length.
///
/// The methods are those of [`layout_core::Outcome`].
pub type Outcome<T = Stats> = layout_core::Outcome<Routes, Certificate, T>;

/// What a monitor sees between two epochs.
pub type Progress<'a> = layout_core::Progress<'a, Routes>;
