//! The data model, solver contract and search kit that the layoutkit crates share.
//!
//! Each of those crates re-exports the types that it uses, so most programs need not name this one.
//! Depend on it to write code that serves several solvers.
//!
//! ```
//! use std::time::Duration;
//! use layout_core::{Options, Outcome, StopHandle};
//!
//! /// The same limits for every solver.
//! fn limits<S, V: Copy>(stop: &StopHandle) -> Options<S, V> {
//!     Options::default().with_time_limit(Duration::from_secs(5)).with_stop_handle(stop.clone())
//! }
//!
//! /// How far from optimal any solver's answer may be.
//! fn gap<S, C, T>(outcome: &Outcome<S, C, T>) -> Option<u64> {
//!     Some(outcome.value()? - outcome.lower_bound())
//! }
//! # assert_eq!(limits::<(), u64>(&StopHandle::new()).seed(), 0);
//! ```
//!
//! | Part | Start with |
//! |---|---|
//! | How every solver is run | [`Options`], [`Effort`], [`Monitor`], [`StopHandle`] |
//! | What it returns | [`Outcome`], [`Status`], [`Stop`] |
//! | What a check of its bound returns | [`Verification`], [`Evidence`] |
//! | Rows and gate matrices | [`Netlist`], [`RowRules`], [`TrackLayout`] |
//! | Packing | [`Polygon`], [`BlockDesign`], [`PackingConstraints`], [`PackingRule`], [`Placement`], [`Clustering`] |
//! | Routing | [`RoutingDesign`], [`LayeredBuilder`], [`Routes`], [`HotSpot`] |
//! | Floorplans | [`Floorplan`], [`SequencePair`] |
//! | Seeded random numbers | [`Stream`] |
//!
//! # Guarantees
//! - The model is plain data, which its constructors validate. Ids are insertion indices.
//! - Nothing here does I/O or takes entropy from the system, and the clock is read only if you set
//!   a time limit.
//! - A [`Stream`] gives the same numbers for the same seed on every platform.
//!
//! # Limits
//! - Coordinates are `i64` database units within [`MAX_COORDINATE`], with y up.
//! - Sizes end at [`MAX_CELLS`], [`MAX_NETS`], [`MAX_PINS`], [`MAX_BLOCKS`], [`MAX_CORNERS`] and
//!   [`MAX_GRID_CELLS`]. Past one of them a constructor returns an error that names it.
//!
//! # Features
//! - `parallel` runs searches on the caller's rayon pool, with the same results.
//! - `serde` serialises the model, and validates what it reads. Only layout-formats' JSON results
//!   are promised to open in later releases.

// Each part uses only those before it: collections, model, contract, and then search or replay.
#[doc(hidden)]
pub mod collections;
mod contract;
mod model;
#[doc(hidden)]
pub mod replay;
#[doc(hidden)]
pub mod search;

pub use contract::{
    DEFAULT_LANES, Effort, Evidence, Interval, MAX_LANES, MemoryError, Monitor, Options, Outcome,
    Progress, Status, Stop, StopHandle, Stream, Verification,
};
pub use model::floorplan::{Floorplan, FloorplanError};
pub use model::gates::{GateCertificate, GateObjective, TrackArgument, WireArgument, WireGroup};
pub use model::geometry::{
    MAX_COORDINATE, MAX_CORNERS, Orientation, Orientations, Point, Polygon, PolygonError, Rect,
};
pub use model::netlist::{
    CellId, CellPins, MAX_CELLS, MAX_NETS, MAX_PINS, MAX_TOTAL_WEIGHT, NetId, Netlist,
    NetlistError, Side,
};
pub use model::packing::{
    AlignedEdge, AspectRange, Block, BlockDesign, BlockId, BlockNet, BlockPin, BoxSide, BrokenRule,
    Cluster, Clustering, Die, MAX_BLOCK_NET_WEIGHT, MAX_BLOCKS, MAX_RULE_BLOCKS,
    PackingCertificate, PackingConstraints, PackingError, PackingMeasures, PackingObjective,
    PackingRule, Pad, PadId, PinOffset, PlacedBlock, Placement, SequencePair, Shape, SoftShape,
    SymmetryAxis,
};
#[doc(hidden)]
pub use model::routing::PinLead;
pub use model::routing::{
    Cut, Derating, Direction, EdgeMap, Grid, GridCell, GridEdge, Headroom, HotSpot, LayerCell,
    LayerSegment, LayerUse, LayeredBuilder, LayeredRoutes, MAX_CAPACITY, MAX_GRID_CELLS,
    MAX_GRID_SIDE, MAX_LAYERS, MAX_NET_WEIGHT, MetalLayer, MetalPin, Routes, RoutingBuilder,
    RoutingCertificate, RoutingDesign, RoutingError, RoutingLayer, RoutingMeasures,
    RoutingObjective, RoutingPin, Segment, Tiling, Tracks, Verdict, Window,
};
#[doc(hidden)]
pub use model::row::Span;
pub use model::row::{
    PinOrder, RowError, RowRules, TrackLayout, WidthCertificate, WidthFlow, WidthMatrix,
};
