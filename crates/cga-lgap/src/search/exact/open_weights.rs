//! The weight that each net would open, for each state on the path of the search.
//!
//! The weights are bit-sliced: plane b is the set of nets whose weight has bit b. So opening a net
//! updates all its neighbours at once, and the nets that fit are found without a look at each.

use crate::search::net_orders::{MoveGenerator, Set};

#[derive(Debug)]
pub struct OpenWeights<const W: usize> {
    /// The planes of a state.
    bits: usize,
    /// Those of the state in which nothing is opened, and then those of each state on the path.
    planes: Vec<Set<W>>,
}

impl<const W: usize> OpenWeights<W> {
    pub fn new(generator: &MoveGenerator<W>) -> Self {
        let weights: Vec<u32> =
            generator.neighbourhoods.iter().map(|&nets| generator.weight_of(nets)).collect();
        let bits = weights.iter().max().map_or(0, |most| u32::BITS - most.leading_zeros());
        let plane = |bit| (0..weights.len()).filter(|&net| weights[net] >> bit & 1 == 1).collect();
        Self { bits: bits as usize, planes: (0..bits).map(plane).collect() }
    }

    /// Enters the state at `depth` of the path, in which `opened` joins the opened nets of the one
    /// before. Returns the work.
    #[inline(always)]
    pub fn enter(&mut self, depth: usize, opened: Set<W>, generator: &MoveGenerator<W>) -> u64 {
        let start = (depth + 1) * self.bits;
        self.planes.truncate(start);
        self.planes.extend_from_within(start - self.bits..);
        let (planes, mut steps) = (&mut self.planes[start..], 0);
        opened.for_each(
            #[inline(always)]
            |net| {
                let mut weight = generator.weights[net];
                while weight != 0 {
                    let mut borrow = generator.neighbourhoods[net];
                    for plane in &mut planes[weight.trailing_zeros() as usize..] {
                        (*plane, borrow) = (*plane ^ borrow, borrow - *plane);
                    }
                    (weight, steps) = (weight & (weight - 1), steps + 1);
                }
            },
        );
        (steps * self.bits * W / 2) as u64
    }

    /// The nets that would open no more than `most` from the state that was entered last.
    #[inline(always)]
    pub fn at_most(&self, most: u32) -> Set<W> {
        if u64::from(most) >> self.bits != 0 {
            return Set::FULL;
        }
        // From the lowest bit up, these are the nets whose bits so far exceed those of `most`.
        let mut above = Set::EMPTY;
        for (bit, &plane) in self.planes[self.planes.len() - self.bits..].iter().enumerate() {
            let is_clear = Set([u64::from(most >> bit & 1).wrapping_sub(1); W]);
            above = (above & plane) | ((above | plane) & is_clear);
        }
        Set::FULL - above
    }
}
