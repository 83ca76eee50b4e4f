//! Pictures of results, as SVG text.

mod canvas;
mod floorplan;
mod packing;
mod row;

pub use floorplan::draw_floorplan;
pub use packing::draw_packing;
pub use row::draw_row;
