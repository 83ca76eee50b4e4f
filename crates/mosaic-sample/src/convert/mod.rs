//! A mosaic floorplan in its other representations.

mod baxter;
mod code;
mod corner_block_list;
mod rectangles;

pub use baxter::SequencePair;
pub use corner_block_list::CornerBlockList;
