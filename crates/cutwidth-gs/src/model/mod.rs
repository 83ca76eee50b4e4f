//! The problem in the form that the searches work on. A cell is a `u32` here.

mod fixed;
mod graph;
mod min_cuts;
mod pins;
mod prefix;
mod profile;
mod reduction;
mod region;

pub use fixed::Fixed;
pub use graph::{Graph, GraphBuilder, Net};
pub use min_cuts::{Mark, MinCuts};
pub use pins::Reach;
pub use prefix::Prefix;
pub use profile::{Score, places};
pub use reduction::Reduction;
