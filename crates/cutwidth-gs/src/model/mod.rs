//! The problem in the form that the searches work on. A cell is a `u32` here.
//!
//! A row has a *gap* between any two neighbouring cells, and one at each end. The *cut* of a gap is
//! the weight of the nets that cross it, and the *cut profile* lists the cuts from left to right.
//! The left and right *edges* are the row's two borders, to which nets with a terminal run. The
//! *ends* of a net are its cells and the edges that it reaches.

mod fixed;
mod graph;
mod instance;
mod kang;
mod min_cuts;
mod pins;
mod prefix;
mod profile;
mod reduction;
mod region;
pub mod ruled;

pub use graph::Graph;
pub use instance::Instance;
pub use kang::kang_order;
pub use layout_core::search::row_anneal::{HypergraphBuilder, Net, places};
pub use min_cuts::{Checkpoint, MinCuts};
pub use prefix::Prefix;
pub use profile::Score;
pub use reduction::Reduction;
