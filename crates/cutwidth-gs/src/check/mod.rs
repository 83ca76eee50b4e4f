//! The checkers. They recount layouts and bounds from the problem's public data, and share no code
//! with the model, the searches or the bounds.

mod bound;
mod eigenvalue;
mod flow;
mod replay;
mod solution;
mod verify;

pub use bound::check_bound;
pub use solution::{Measures, check};
pub use verify::{verify, verify_with};
