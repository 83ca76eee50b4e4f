//! Pictures of results, as SVG text.

mod canvas;
mod congestion;
mod floorplan;
mod gate_matrix;
mod packing;
mod packing_rules;
mod row;

pub use congestion::{draw_congestion, draw_hot_spots};
pub use floorplan::draw_floorplan;
pub use gate_matrix::draw_gate_matrix;
pub use packing::{draw_packing, draw_packing_with_broken};
pub use row::draw_row;
