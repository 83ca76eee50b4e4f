//! The problem in the form that the searches work on. A cell is a `u32` here.

mod fixed;
mod graph;
mod min_cuts;
mod pins;
mod prefix;
mod reduction;
mod region;

pub use fixed::Fixed;
pub use graph::{Graph, GraphBuilder, Net, Score};
pub use min_cuts::{Mark, MinCuts};
pub use pins::Reach;
pub use prefix::Prefix;
pub use reduction::Reduction;
