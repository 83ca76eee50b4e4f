//! Pictures of results, as SVG text.

mod canvas;
mod floorplan;
mod row;

pub use floorplan::draw_floorplan;
pub use row::draw_row;
