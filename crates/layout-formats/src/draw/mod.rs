//! Pictures of results, as SVG text.

mod canvas;
mod congestion;
mod floorplan;
mod gate_matrix;
mod packing;
mod row;

pub use congestion::draw_congestion;
pub use floorplan::draw_floorplan;
pub use gate_matrix::draw_gate_matrix;
pub use packing::draw_packing;
pub use row::draw_row;
