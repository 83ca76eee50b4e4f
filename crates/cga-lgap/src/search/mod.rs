//! The engines that look for layouts, and the board that they share with the bounds.

pub mod anneal;
pub mod beam;
mod board;
pub mod exact;
mod incumbent;
pub mod net_orders;
mod role;
mod ruled;
pub mod start;
pub mod subproblem;

pub use board::{Board, Lane, Report, Stats, offer};
pub use incumbent::{Incumbent, TrackBound};
pub use role::{Role, roles};
