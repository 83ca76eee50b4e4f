use layout_core::Floorplan;
use num_bigint::BigUint;
use rand::Rng;
use rand::distr::Distribution;

use super::ceiling::Ceiling;
use super::staircase::draw;
use super::table::{Layer, Move, Stair, most_corners};
use crate::Error;
use crate::error::require_faces;
use crate::random::big_below;

/// The most faces that a [`DrawingSampler`] takes.
pub const MAX_DRAWING_FACES: usize = 2000;

/// The table entries, of 16 bytes, that a sampler aims to keep.
const KEPT_ENTRIES: usize = 2 << 20;

/// Draws exactly uniformly from the rectangular drawings with a given number of faces.
///
/// Two drawings are the same only if the same faces touch, so sliding one junction past another
/// makes a new one. A sample has its south-west corner at the origin, and the least integer
/// coordinates that keep its junctions apart. [`Fit::drawing`](crate::Fit::drawing) resizes it.
///
/// ```
/// use mosaic_sample::{Distribution, DrawingSampler, Stream};
///
/// let plan = DrawingSampler::new(30)?.sample(&mut Stream::new(7, 0));
/// assert_eq!(plan.faces().len(), 30);
/// # Ok::<(), mosaic_sample::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct DrawingSampler(Checkpoints<32>);

impl DrawingSampler {
    /// The sampler for this many faces. Takes O(f³) time once, and keeps about 32 MB at most; a
    /// sample then takes a small part of that time.
    ///
    /// # Errors
    /// `faces` is 0 or above [`MAX_DRAWING_FACES`].
    pub fn new(faces: usize) -> Result<Self, Error> {
        require_faces(faces, MAX_DRAWING_FACES, "sampling drawings")?;
        let entries: usize = (1..=faces).map(|left| most_corners(faces, left).pow(2) / 2 + 2).sum();
        Ok(Self(Checkpoints::new(faces, entries.div_ceil(KEPT_ENTRIES))))
    }
}

impl Distribution<Floorplan> for DrawingSampler {
    fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> Floorplan {
        loop {
            if let Some(moves) = self.0.descend(rng) {
                return draw(&moves);
            }
        }
    }
}

/// Upper bounds on the completions, for every `stride`-th number of moves left.
#[derive(Clone, Debug)]
struct Checkpoints<const BITS: u32> {
    faces: usize,
    stride: usize,
    layers: Vec<Layer<Ceiling<BITS>>>,
    total: BigUint,
}

impl<const BITS: u32> Checkpoints<BITS> {
    fn new(faces: usize, stride: usize) -> Self {
        let (mut layer, mut layers) = (Layer::<Ceiling<BITS>>::last(), Vec::new());
        for moves_left in 0..faces {
            let earlier = layer.earlier(faces, 0..=faces);
            let done = std::mem::replace(&mut layer, earlier);
            if moves_left % stride == 0 {
                layers.push(done);
            }
        }
        let total = layer.completions(Stair::EMPTY).map(|bound| bound.value()).unwrap_or_default();
        Self { faces, stride, layers, total }
    }

    /// Takes each move with its bound over the bound before it. The product along any whole drawing
    /// is 1 / `total`. What rounding added belongs to no move, and gives `None`.
    fn descend<R: Rng + ?Sized>(&self, rng: &mut R) -> Option<Vec<Move>> {
        let (mut stair, mut moves) = (Stair::EMPTY, Vec::with_capacity(self.faces));
        let mut drawn = big_below(&self.total, rng);
        for (index, checkpoint) in self.layers.iter().enumerate().rev() {
            // Only the rows that can be reached from here are worked out again.
            let steps = self.stride.min(self.faces - index * self.stride);
            let mut between: Vec<Layer<_>> = Vec::with_capacity(steps - 1);
            for reach in (1..steps).rev() {
                let rows = stair.corners.saturating_sub(reach)..=stair.corners + reach;
                between.push(between.last().unwrap_or(checkpoint).earlier(self.faces, rows));
            }
            for layer in between.iter().rev().chain([checkpoint]) {
                // What is left of `drawn` is uniform below the bound of the move that it picks.
                let next = stair.moves().find(|&next| {
                    let Some(bound) = layer.completions(stair.after(next)) else { return false };
                    let bound = bound.value();
                    let taken = drawn < bound;
                    if !taken {
                        drawn -= bound;
                    }
                    taken
                })?;
                stair = stair.after(next);
                moves.push(next);
            }
        }
        Some(moves)
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashMap;

    use layout_core::Stream;

    use super::*;

    #[test]
    fn coarse_bounds_only_cost_restarts() {
        let table = Checkpoints::<3>::new(5, 2);
        assert!(table.total > 140_u32.into(), "the bounds must be rounded for this test to bite");
        let (mut rng, mut seen) = (Stream::new(4, 0), HashMap::new());
        for moves in std::iter::repeat_with(|| table.descend(&mut rng)).flatten().take(116 * 200) {
            *seen.entry(draw(&moves)).or_insert(0.0) += 1.0;
        }
        let chi_square: f64 = seen.values().map(|n| (n - 200.0) * (n - 200.0) / 200.0).sum();
        assert!(seen.len() == 116 && chi_square < 115.0 + 4.0 * 15.2, "{chi_square}");
    }

    #[test]
    fn the_stride_does_not_change_a_sample() {
        let sample = |stride| {
            draw(&Checkpoints::<32>::new(60, stride).descend(&mut Stream::new(5, 0)).unwrap())
        };
        assert!([2, 7, 59, 60, 61].into_iter().all(|stride| sample(stride) == sample(1)));
    }

    #[test]
    fn rounding_adds_next_to_nothing() {
        let (bound, exact) =
            (Checkpoints::<32>::new(80, 9).total, crate::count_drawings(80).unwrap());
        assert!(exact < bound && bound < &exact + (&exact >> 20));
    }
}
