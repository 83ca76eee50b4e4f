//! The checkers. The searches ask them to judge and measure candidates, but they use nothing of the
//! searches, apart from `bound`.

mod bound;
pub mod contradiction;
mod crossing;
pub mod placement;
pub mod room;
pub mod rules;
mod solution;

pub use bound::check_bound;
pub use solution::{broken_rules, check, measure};
