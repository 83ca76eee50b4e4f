//! LEF libraries and DEF designs: the parts that placing and global routing need.

mod blocks;
mod cells;
mod chip;
mod def;
mod def_floorplan;
mod def_names;
mod def_sections;
mod definitions;
mod drafting;
mod fences;
mod figure;
mod groups;
mod lef;
mod lef_geometry;
mod lef_layer;
mod lef_macro;
mod lef_words;
mod macros;
mod regions;
mod routing;
mod rows;
mod shapes;
mod spelling;
mod statements;

pub use def::{Def, read_def};
pub use lef::Lef;
