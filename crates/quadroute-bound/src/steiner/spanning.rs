//! Rectilinear minimum spanning trees.

use layout_core::GridCell;

use super::kruskal::Kruskal;
use super::{distance, point_of};
use crate::tuning::steiner::MOST_PINS_FOR_PRIM;

/// Up to this many pins, Prim's method gets a shorter array, which is quicker to clear.
const FEW: usize = 16;

/// Calls `join` for each edge of a minimum spanning tree of distinct pins. O(p log p).
#[inline]
pub fn spanning_tree(pins: &[GridCell], mut join: impl FnMut(GridCell, GridCell)) {
    let length = |a, b| u64::from(distance(a, b));
    match *pins {
        [] | [_] => {}
        [a, b] => join(a, b),
        [a, b, c] => {
            // The pin opposite the longest side joins the other two.
            let side = |a, b| length(a, b) << 2;
            let sides = [side(b, c), side(a, c) | 1, side(a, b) | 2];
            let hub = (sides[0].max(sides[1]).max(sides[2]) & 3) as usize;
            join(pins[hub], pins[usize::from(hub == 0)]);
            join(pins[hub], pins[2 - usize::from(hub == 2)]);
        }
        _ if pins.len() <= FEW => prim::<FEW, _>(pins, length, |a, b| join(pins[a], pins[b])),
        _ if pins.len() <= MOST_PINS_FOR_PRIM => {
            prim::<MOST_PINS_FOR_PRIM, _>(pins, length, |a, b| join(pins[a], pins[b]))
        }
        _ => Kruskal::default().span(pins, |&pin| point_of(pin), |a, b| join(pins[a], pins[b])),
    }
}

/// Calls `join` with the indices of each edge's ends, for one to `MOST` pins. O(p²).
#[inline]
pub fn prim<const MOST: usize, T: Copy>(
    pins: &[T],
    distance: impl Fn(T, T) -> u64,
    mut join: impl FnMut(usize, usize),
) {
    // For each pin outside the tree: its distance, the tree's nearest pin, and itself, in one word.
    // That leaves 43 bits for a distance.
    const { assert!(MOST <= 1 << INDEX_BITS) };
    const INDEX_BITS: u32 = 7;
    const INDEX: u64 = (1 << INDEX_BITS) - 1;
    let mut outside = [0_u64; MOST];
    let mut left = pins.len() - 1;
    (0..left).for_each(|pin| outside[pin] = u64::MAX << INDEX_BITS | pin as u64);
    let mut newest = left;
    while left > 0 {
        let mut nearest = u64::MAX;
        for (slot, link) in outside[..left].iter_mut().enumerate() {
            let pin = *link & INDEX;
            let length = distance(pins[pin as usize], pins[newest]);
            *link = (*link).min((length << INDEX_BITS | newest as u64) << INDEX_BITS | pin);
            nearest = nearest.min(*link << INDEX_BITS | slot as u64);
        }
        let [slot, pin, parent] =
            [0, 1, 2].map(|at| (nearest >> (at * INDEX_BITS) & INDEX) as usize);
        join(parent, pin);
        left -= 1;
        (outside[slot], newest) = (outside[left], pin);
    }
}
