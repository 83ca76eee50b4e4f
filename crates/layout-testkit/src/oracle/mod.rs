//! Exact answers to tiny problems, by trying everything.
//!
//! Each oracle counts its steps, and gives up with [`Error::TooLarge`] after 2^30 of them: a few
//! seconds in an optimised build. Whether it does depends on the input alone.

mod cutwidth;
mod gate_matrix;
mod mosaics;
mod order;
mod packing;
mod routing;
mod steiner;

pub use cutwidth::least_cutwidth;
pub use gate_matrix::{GateOptimum, least_gate_matrix};
pub use mosaics::mosaic_floorplans;
pub use order::OrderConstraints;
pub(crate) use order::permutations;
pub use packing::{
    PackingOptimum, broken_rule_counts, displacement_value, least_displacement, least_packing,
    packing_value,
};
pub use routing::{RoutingOptimum, least_routing};
pub use steiner::least_steiner_length;

use crate::Error;

const MAX_STEPS: u64 = 1 << 30;

/// The steps that an oracle has taken.
#[derive(Default)]
struct Steps(u64);

impl Steps {
    /// Counts the product of `factors`, before that work is done.
    fn take<const N: usize>(&mut self, factors: [usize; N]) -> Result<(), Error> {
        let steps = factors.into_iter().fold(1, |all: u64, one| all.saturating_mul(one as u64));
        self.0 = self.0.saturating_add(steps);
        at_most(MAX_STEPS, "steps", self.0)
    }
}

fn at_most(limit: u64, what: &'static str, count: impl TryInto<u64>) -> Result<(), Error> {
    let is_within = count.try_into().is_ok_and(|count| count <= limit);
    if is_within { Ok(()) } else { Err(Error::TooLarge { what, limit }) }
}
