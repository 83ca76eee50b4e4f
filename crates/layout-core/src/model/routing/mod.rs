//! Global routing: grids, layers, nets on them, routes, and the cuts that bound them.

mod access;
mod builder;
mod cut;
mod derating;
mod design;
mod edge_map;
mod error;
mod grid;
mod layer;
mod layered_builder;
mod layered_routes;
mod metal;
mod nets;
mod pin;
mod placed;
mod plane;
mod routes;
mod tiling;
mod tracks;
mod walls;

pub use builder::RoutingBuilder;
pub use cut::{Cut, Headroom, HotSpot, RoutingCertificate, RoutingObjective, Verdict, Window};
pub use derating::Derating;
pub use design::{MAX_NET_WEIGHT, RoutingDesign};
pub use edge_map::EdgeMap;
pub use error::RoutingError;
pub use grid::{Direction, Grid, GridCell, GridEdge, MAX_CAPACITY, MAX_GRID_CELLS, MAX_GRID_SIDE};
pub use layer::{LayerCell, MAX_LAYERS, RoutingLayer};
pub use layered_builder::LayeredBuilder;
pub use layered_routes::{LayerSegment, LayeredRoutes};
pub use metal::{MetalLayer, MetalPin};
pub use nets::PinLead;
pub use pin::RoutingPin;
pub use routes::{LayerUse, Routes, RoutingMeasures, Segment};
pub use tiling::Tiling;
pub use tracks::Tracks;
