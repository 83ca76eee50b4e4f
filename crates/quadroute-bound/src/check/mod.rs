//! The checkers. They share no code with the search or its bounds.

mod bound;
mod cuts;
mod replay;
mod solution;

pub use bound::{check_bound, verify, verify_with};
pub use solution::{check, check_layers};
