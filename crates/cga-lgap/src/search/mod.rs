//! The lanes of `solve`.

mod anneal;
mod row;
mod shared;
mod tracks;
mod wire;

pub use anneal::{anneal_gates, anneal_nets, anneal_wire};
pub use shared::{Engine, Shared, Stats};
pub use tracks::{beam, exact, minors};
pub use wire::gate_sets;
