//! The checkers. They see the problem as it was stated, and nothing of the model, the engines or the
//! bounds. Those ask [`placement`] whether a packing is legal and what it costs, and use nothing else
//! here. docs/multibsg.md proves the numbered lemmas.

mod bound;
pub mod contradiction;
mod crossing;
pub mod placement;
mod replay;
mod room;
mod rules;
mod sizes;
mod solution;
mod union;
mod verify;

pub use bound::check_bound;
pub use solution::{broken_rules, check, measure};
pub use verify::{verify, verify_with};
