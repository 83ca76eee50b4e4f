//! The data model, solver contract and search kit that the layoutkit crates share.

mod geometry;

pub use geometry::{MAX_COORDINATE, Point, Rect};
