//! The data model, solver contract and search kit that the layoutkit crates share.

mod contract;
mod floorplan;
mod gates;
mod geometry;
mod id;
mod netlist;
mod packing;
mod routing;
mod row;
pub mod search;

pub use contract::{
    Effort, Evidence, Interval, Monitor, Options, Outcome, Progress, Status, Stop, StopHandle,
    Stream,
};
pub use floorplan::{Floorplan, FloorplanError};
pub use gates::*;
pub use geometry::{
    MAX_COORDINATE, MAX_CORNERS, Orientation, Orientations, Point, Polygon, PolygonError, Rect,
};
pub use netlist::{
    CellId, CellPins, MAX_CELLS, MAX_NETS, MAX_PINS, MAX_TOTAL_WEIGHT, NetId, Netlist,
    NetlistError, Side,
};
pub use packing::{
    AspectRange, Block, BlockDesign, BlockId, BlockNet, BlockPin, Die, MAX_BLOCK_NET_WEIGHT,
    MAX_BLOCKS, PackingCertificate, PackingConstraints, PackingError, PackingMeasures,
    PackingObjective, Pad, PadId, PinOffset, PlacedBlock, Placement, Shape, SoftShape,
};
pub use routing::*;
pub use row::{PinOrder, RowError, Span, TrackLayout, WidthCertificate, WidthFlow};
