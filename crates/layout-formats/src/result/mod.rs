//! The versioned JSON results, and the constraints that go with them.

mod cutwidth;
mod envelope;
mod gates;
mod mosaic;
mod names;
mod pack;
mod pack_clusters;
mod pack_constraints;
mod pack_design;
mod pack_placement;
mod pack_rules;
mod route;
mod script_json;

pub use cutwidth::{CutwidthConstraints, CutwidthRecord};
pub use envelope::{FORMAT_VERSION, Record, Run, Saved, read_json, result_kind};
pub use gates::{GatesBoundRecord, GatesConstraints, GatesRecord};
pub use mosaic::{FloorplanCountRecord, FloorplanRecord};
pub use pack::{PackRecord, PackedBlock};
pub use pack_clusters::PackedCluster;
pub use pack_constraints::PackConstraints;
pub use pack_rules::{NamedAlignment, NamedBrokenRule, NamedSymmetry};
pub use route::{HeadroomRecord, LayerRecord, QuadtreeRecord, RouteRecord, RoutingModel};
pub use script_json::read_constraints;
