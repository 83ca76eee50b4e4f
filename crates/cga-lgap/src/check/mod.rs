//! Recounts layouts and bounds from the netlist. It shares no code with the searches.

mod bound;
mod layout;

pub use bound::check_bound;
pub use layout::{Measures, check};
