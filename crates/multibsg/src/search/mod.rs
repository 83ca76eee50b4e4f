//! The engines, and the board on which they meet.

pub mod analytic;
mod board;
mod buckets;
pub mod exact;
pub mod initial;
mod legalise;
mod meter;
mod occupied;
pub mod overlap;
mod pockets;
mod refiner;
pub mod role;
pub mod rules;
mod scale;
mod shelves;
pub mod skyline;
pub mod start;
mod stats;
pub mod tiling;

pub use board::{Board, Report};
pub use stats::{Engine, Stats};
