//! Recounts from the netlist alone. Nothing here is used by a search, and nothing of theirs here.

mod bound;
mod flow;
mod layout;

pub use bound::check_bound;
pub use layout::{Measures, check};
