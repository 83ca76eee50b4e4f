//! The paper's counts and its three classification-tree samplers.
//!
//! K. Yamanaka and S. Nakano, "Uniformly random generation of floorplans". [`Sampler`](crate::Sampler)
//! draws from the same distributions in linear time; this module shares no formula with it, and is
//! its oracle.
//!
//! # Departures from the paper
//! - Lemma 3.1 needs binom(-1, -1) = 1, with every other binomial out of range 0. Otherwise it
//!   gives 0 for a single face, which every path through the tree reaches.
//! - In Section 5 a given number of faces is exact. It falls by one where the lower bound of
//!   Section 4 would stop at 1, and the child is empty when it reaches 0.
//! - The sums of Equations (1) to (3) are tabulated once, in O(f⁴) operations, so a sample takes
//!   O(f²) in place of O(f⁵).

mod lemma;
mod tree;

pub use lemma::{count_by_segments, count_by_sides};
pub use tree::{MAX_TREE_FACES, TreeSampler};
