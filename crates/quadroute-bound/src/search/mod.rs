//! Two lanes run the same program, each on every other net, and exchange what they find.

mod board;
pub mod headroom;
pub mod role;
pub mod router;
pub mod stages;
pub mod start;
mod worker;

pub use board::{Board, Report, Stats};
pub use worker::Worker;
