//! The data model, solver contract and search kit that the layoutkit crates share.

mod contract;
mod floorplan;
mod geometry;
mod id;
mod packing;
pub mod search;

pub use contract::{
    Effort, Evidence, Interval, Monitor, Options, Outcome, Progress, Status, Stop, StopHandle,
    Stream,
};
pub use floorplan::{Floorplan, FloorplanError};
pub use geometry::{
    MAX_COORDINATE, MAX_CORNERS, Orientation, Orientations, Point, Polygon, PolygonError, Rect,
};
pub use packing::{
    AspectRange, Block, BlockDesign, BlockId, BlockNet, BlockPin, Die, MAX_BLOCK_NET_WEIGHT,
    MAX_BLOCKS, PackingConstraints, PackingError, Pad, PadId, PinOffset, PlacedBlock, Placement,
    Shape, SoftShape,
};
