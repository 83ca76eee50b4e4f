//! Packs rectilinear blocks.

mod bounds;
mod check;
mod error;
mod model;
pub mod multi_bsg;
mod problem;
mod search;
mod solve;

pub use bounds::check_bound;
pub use check::{check, measure};
pub use error::Error;
pub use layout_core::{
    AspectRange, Block, BlockDesign, BlockId, BlockNet, BlockPin, Die, Effort, Evidence, Interval,
    Monitor, Orientation, Orientations, PackingCertificate as Certificate, PackingConstraints,
    PackingError, PackingMeasures as Measures, PackingObjective as Objective, Pad, PadId,
    PinOffset, PlacedBlock, Placement, Point, Polygon, PolygonError, Rect, Shape, SoftShape,
    Status, Stop, StopHandle,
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
