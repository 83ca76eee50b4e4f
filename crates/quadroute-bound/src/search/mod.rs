//! Two teams of lanes take turns: one routes, and one bounds. The lanes of a team run the same
//! program, each on its share of the nets or windows, and exchange what they find.

mod board;
pub mod headroom;
pub mod programs;
pub mod router;
pub mod stages;
pub mod start;
mod team;
mod turns;
mod worker;

pub use board::{Board, Report, Stats};
pub use team::spawn_team;
pub use turns::Stage;
pub use worker::Worker;
