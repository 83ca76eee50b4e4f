//! The versioned JSON results, and the constraints that go with them.

mod cutwidth;
mod envelope;
mod mosaic;
mod names;

pub use cutwidth::{CutwidthConstraints, CutwidthRecord};
pub use envelope::{FORMAT_VERSION, Record, Run, Saved, read_json, result_kind};
pub use mosaic::{FloorplanCountRecord, FloorplanRecord};
