//! The engines that look for layouts, and the board that they share with the bounds.

pub mod anneal;
mod board;
pub mod exact;
pub mod polish;
mod race;
mod role;
mod ruled;
pub mod start;

pub use board::{Board, Report, Standing, Stats, offer};
pub use role::{Engine, Role, roles};
