//! Pictures of results, as SVG text.

mod canvas;
mod congestion;
mod floorplan;
mod gate_matrix;
mod packing;
mod row;

pub use congestion::*;
pub use floorplan::draw_floorplan;
pub use gate_matrix::*;
pub use packing::draw_packing;
pub use row::draw_row;
