//! The spatial index of an arrangement.
//!
//! For a few boxes it is made of bit masks. Each axis is cut into strips. Two boxes can overlap only if, on both axes, each starts no later
//! than the other ends. So the neighbours of a box are the intersection of four stored sets.

use layout_core::collections::bits;

use crate::model::{AxisRect, Pair};
use crate::search::buckets::Buckets;
use crate::tuning::overlap::MOST_FOR_STRIPS;

const STRIPS: usize = 128;

/// A query of the strips takes time linear in the boxes, but is much the quickest for a few.
#[derive(PartialEq)]
pub enum Index {
    Strips(StripIndex),
    Buckets(Buckets),
}

impl Index {
    /// An empty index for `count` boxes in a region of `size`.
    pub fn new(count: usize, size: Pair) -> Self {
        if count <= MOST_FOR_STRIPS {
            Self::Strips(StripIndex::new(count, size))
        } else {
            Self::Buckets(Buckets::new(count, size))
        }
    }

    pub fn insert(&mut self, id: usize, piece: &AxisRect) {
        match self {
            Self::Strips(strips) => strips.insert(id, piece),
            Self::Buckets(buckets) => buckets.insert(id, piece),
        }
    }

    #[inline]
    pub fn relocate(&mut self, id: usize, from: &AxisRect, to: &AxisRect) {
        match self {
            Self::Strips(strips) => strips.relocate(id, from, to),
            Self::Buckets(buckets) => buckets.relocate(id, from, to),
        }
    }

    /// Visits every box that overlaps `piece`, and some that are near it.
    #[inline(always)]
    pub fn for_each_near(&self, piece: &AxisRect, visit: impl FnMut(usize)) {
        match self {
            Self::Strips(strips) => strips.for_each_near(piece, visit),
            Self::Buckets(buckets) => buckets.for_each_near(piece, visit),
        }
    }

    /// About the work of a query, beyond that of its visits.
    pub fn work(&self) -> u64 {
        match self {
            Self::Strips(strips) => strips.words as u64 * 3 / 2,
            Self::Buckets(_) => 60,
        }
    }
}

/// For each strip of each axis: the boxes that start in it or before, and that end in it or after.
#[derive(PartialEq)]
pub struct StripIndex {
    words: usize,
    shifts: [u32; 2],
    started: [Vec<u64>; 2],
    not_ended: [Vec<u64>; 2],
}

impl StripIndex {
    /// An empty index for `count` boxes in a region of `size`.
    pub fn new(count: usize, size: Pair) -> Self {
        let words = bits::words_for(count);
        let shifts =
            size.map(|side| (side as u64 / STRIPS as u64).checked_ilog2().map_or(0, |b| b + 1));
        let empty = || [(); 2].map(|()| vec![0; STRIPS * words]);
        Self { words, shifts, started: empty(), not_ended: empty() }
    }

    #[inline]
    fn strips(&self, piece: &AxisRect, axis: usize) -> (usize, usize) {
        let strip = |at: i64| (at >> self.shifts[axis]).clamp(0, STRIPS as i64 - 1) as usize;
        (strip(piece.low[axis]), strip(piece.high[axis] - 1))
    }

    pub fn insert(&mut self, id: usize, piece: &AxisRect) {
        for axis in 0..2 {
            let (first, last) = self.strips(piece, axis);
            flip(&mut self.started[axis], self.words, id, first, STRIPS);
            flip(&mut self.not_ended[axis], self.words, id, 0, last + 1);
        }
    }

    #[inline]
    pub fn relocate(&mut self, id: usize, from: &AxisRect, to: &AxisRect) {
        for axis in 0..2 {
            let (old, new) = (self.strips(from, axis), self.strips(to, axis));
            flip(&mut self.started[axis], self.words, id, old.0, new.0);
            flip(&mut self.not_ended[axis], self.words, id, old.1 + 1, new.1 + 1);
        }
    }

    /// Visits every box that overlaps `piece`, and some that are near it, with few branches to
    /// mispredict.
    #[inline(always)]
    pub fn for_each_near(&self, piece: &AxisRect, mut visit: impl FnMut(usize)) {
        let ((left, right), (bottom, top)) = (self.strips(piece, 0), self.strips(piece, 1));
        let rows = [
            &self.started[0][right * self.words..][..self.words],
            &self.not_ended[0][left * self.words..][..self.words],
            &self.started[1][top * self.words..][..self.words],
            &self.not_ended[1][bottom * self.words..][..self.words],
        ];
        for first in (0..self.words).step_by(8) {
            let (mut sets, mut occupied) = ([0; 8], 0_u32);
            for word in first..self.words.min(first + 8) {
                let set = rows[0][word] & rows[1][word] & rows[2][word] & rows[3][word];
                sets[word % 8] = set;
                occupied |= u32::from(set != 0) << (word % 8);
            }
            while occupied != 0 {
                let word = occupied.trailing_zeros() as usize % 8;
                let set = sets[word];
                let id = 64 * (first + word) + set.trailing_zeros() as usize;
                sets[word] = set & (set - 1);
                occupied ^= u32::from(sets[word] == 0) << word;
                visit(id);
            }
        }
    }
}

/// Flips the bit of `id` in the strips between `a` and `b`, the higher one left out.
#[inline]
fn flip(masks: &mut [u64], words: usize, id: usize, a: usize, b: usize) {
    for strip in a.min(b)..a.max(b) {
        masks[strip * words + id / 64] ^= 1 << (id % 64);
    }
}
