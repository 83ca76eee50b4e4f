//! Lower bounds that take some search.

mod gate_sets;
mod minor;

pub use gate_sets::{MAX_GATES, least_wire};
pub use minor::Contraction;
