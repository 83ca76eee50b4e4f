//! What can be done with a floorplan's rectangles.

mod areas;
mod fit;
mod jigsaw;
mod laplacian;
mod outline;
mod segments;

pub use areas::{AreaFit, MAX_AREA_FIT_FACES};
pub use fit::{Fit, Sizes};
pub use jigsaw::{Jigsaw, MAX_BLOCK_FACES, Puzzle};
pub(crate) use segments::Segments;
pub use segments::{Contact, contacts};
