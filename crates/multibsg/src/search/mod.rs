//! The engines, and the board on which they meet.

mod board;
pub mod exact;
pub mod initial;
pub mod overlap;
pub mod role;
pub mod rules;
mod shelves;
pub mod skyline;
pub mod start;
mod stats;
pub mod tiling;

pub use board::{Board, Report};
pub use stats::{Engine, Stats};
