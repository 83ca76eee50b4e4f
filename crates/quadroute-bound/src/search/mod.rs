//! Two lanes run the same program, each on every other net, and swap what they find.

mod board;
mod partner;

pub use board::{Board, Report, Stats};
pub use partner::{LANES, Partner};
