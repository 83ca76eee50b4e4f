//! Bound routing density and wire length from both sides.

mod check;
mod congestion;
mod error;
mod problem;
pub mod quadtree;
mod router;
mod search;
mod solve;
mod steiner;
mod windows;

pub use check::{check, check_bound};
pub use congestion::{CongestionMap, Move};
pub use error::Error;
pub use layout_core::{
    BlockDesign, Cut, Direction, EdgeMap, Effort, Evidence, Grid, GridCell, GridEdge, Interval,
    MAX_CAPACITY, MAX_GRID_CELLS, MAX_GRID_SIDE, Monitor, NetId, Placement, Point, Progress, Rect,
    Routes, RoutingBuilder, RoutingCertificate as Certificate, RoutingDesign, RoutingError,
    RoutingMeasures as Measures, RoutingObjective as Objective, Segment, Status, Stop, StopHandle,
    Tiling, Tracks, Verdict, Window,
};
pub use problem::{MAX_NET_CELLS, Problem};
pub use quadtree::estimate;
pub use search::Stats;
pub use solve::{bound, bound_with, solve, solve_with};

/// The seed, budget, target and start of a run. With the overflow objective, a target of 0 stops
/// the run at its verdict.
pub type Options = layout_core::Options<Routes>;

/// The best routes, their overflow or density, and a lower bound with its certificate. The
/// secondary objective is the wire length.
pub type Outcome = layout_core::Outcome<Routes, Certificate, Stats>;
