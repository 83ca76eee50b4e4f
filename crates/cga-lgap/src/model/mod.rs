//! The forms of a problem that the searches work on.

mod frame;
mod greedy;
mod matrix;
mod net_graph;
mod parts;

pub use frame::{Frame, spans};
pub use greedy::greedy_order;
pub use matrix::{Matrix, Net, Score};
pub use net_graph::NetGraph;
pub use parts::{Parts, Piece};
