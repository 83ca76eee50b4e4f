//! What can be done with a floorplan's rectangles.

mod fit;
mod jigsaw;
mod outline;
mod segments;

pub use fit::{Fit, Sizes};
pub use jigsaw::{Jigsaw, MAX_BLOCK_FACES, Puzzle};
pub(crate) use segments::Segments;
pub use segments::{Contact, contacts};
