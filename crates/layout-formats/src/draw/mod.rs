//! Pictures of results, as SVG text.

mod canvas;
mod row;

pub use row::draw_row;
