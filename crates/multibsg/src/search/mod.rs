//! The engines, and the board on which they meet.

mod board;
pub mod overlap;
mod shelves;
pub mod skyline;

pub use board::{Board, Engine, First, Report, Stats};
pub use shelves::shelve;
