//! The flow over a large netlist. The values were chosen on a shuffled grid of 200 by 500 cells and
//! on ibm01. A *tree* is the shortest paths from one source.

/// The cells of the first region, and the percentage by which each is larger than the last.
pub const FIRST_CELLS: u64 = 6000;
pub const REGION_GROWTH_PERCENT: u64 = 200;
/// The most cells and pins. At this size one pass over the network takes a few milliseconds. The
/// routing's loads stay exact only up to this many cells.
pub const MAX_CELLS: usize = 1 << 18;
pub const MAX_PINS: usize = 1 << 20;

/// The fewest trees of a routing, and those that it takes for each net of mean weight in its bound.
pub const FIRST_TREES: u64 = 256;
pub const TREES_PER_TRACK: f64 = 7.0;
/// The trees that optimise a round's traffic, as a percentage of those that the last round routed.
pub const ASCENT_PERCENT: u64 = 40;
/// The sum of their gradient step sizes.
pub const TOTAL_STEP: f64 = 8.0;
/// The bound is posted whenever the trees have grown by this percentage, and by at least this many.
pub const POSTING_PERCENT: u64 = 10;
pub const MIN_POSTING_TREES: u64 = 64;
