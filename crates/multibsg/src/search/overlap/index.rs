//! Finds the boxes near a box with four bit masks.

use layout_core::search::bits;

use crate::model::{Pair, Piece};

const STRIPS: usize = 128;

/// For each strip of each axis: the boxes that start in it or before, and that end in it or after.
pub struct Index {
    words: usize,
    shifts: [u32; 2],
    started: [Vec<u64>; 2],
    unended: [Vec<u64>; 2],
}

impl Index {
    /// An empty index for `count` boxes in a region of `size`.
    pub fn new(count: usize, size: Pair) -> Self {
        let words = bits::words_for(count);
        let shifts =
            size.map(|side| (side as u64 / STRIPS as u64).checked_ilog2().map_or(0, |b| b + 1));
        let empty = || [(); 2].map(|()| vec![0; STRIPS * words]);
        Self { words, shifts, started: empty(), unended: empty() }
    }

    #[inline]
    fn strips(&self, piece: &Piece, axis: usize) -> (usize, usize) {
        let strip = |at: i64| (at >> self.shifts[axis]).clamp(0, STRIPS as i64 - 1) as usize;
        (strip(piece.low[axis]), strip(piece.high[axis] - 1))
    }

    pub fn insert(&mut self, id: usize, piece: &Piece) {
        for axis in 0..2 {
            let (first, last) = self.strips(piece, axis);
            flip(&mut self.started[axis], self.words, id, first, STRIPS);
            flip(&mut self.unended[axis], self.words, id, 0, last + 1);
        }
    }

    #[inline]
    pub fn relocate(&mut self, id: usize, from: &Piece, to: &Piece) {
        for axis in 0..2 {
            let (old, new) = (self.strips(from, axis), self.strips(to, axis));
            flip(&mut self.started[axis], self.words, id, old.0, new.0);
            flip(&mut self.unended[axis], self.words, id, old.1 + 1, new.1 + 1);
        }
    }

    /// The set of every box that meets `piece`, and of some that are near it.
    #[inline]
    fn set_near(&self, piece: &Piece) -> impl Iterator<Item = u64> + use<'_> {
        let row = |strip: usize| strip * self.words..(strip + 1) * self.words;
        let along = |axis: usize| {
            let (first, last) = self.strips(piece, axis);
            self.started[axis][row(last)].iter().zip(&self.unended[axis][row(first)])
        };
        along(0).zip(along(1)).map(|((a, b), (c, d))| a & b & c & d)
    }

    #[inline]
    pub fn near(&self, piece: &Piece) -> impl Iterator<Item = usize> + use<'_> {
        bits::members(self.set_near(piece))
    }

    /// As [`near`](Self::near) without two of the boxes, and with few branches to mispredict.
    #[inline]
    pub fn for_each_near(&self, piece: &Piece, skipped: [usize; 2], mut visit: impl FnMut(usize)) {
        let (mut found, mut count) = ([0; 16], 0);
        for (word, mut set) in self.set_near(piece).enumerate() {
            skipped.iter().for_each(|id| set &= !(u64::from(id / 64 == word) << (id % 64)));
            // Most words hold at most two.
            for _ in 0..2 {
                found[count % 16] = 64 * word + set.trailing_zeros() as usize;
                count += usize::from(set != 0);
                set &= set.wrapping_sub(1);
            }
            while set != 0 {
                visit(64 * word + set.trailing_zeros() as usize);
                set &= set - 1;
            }
            if count > 12 {
                found[..std::mem::take(&mut count)].iter().for_each(|&id| visit(id));
            }
        }
        found[..count].iter().for_each(|&id| visit(id));
    }

    pub fn words(&self) -> usize {
        self.words
    }
}

/// Flips the bit of `id` in the strips between `a` and `b`, the higher one left out.
#[inline]
fn flip(masks: &mut [u64], words: usize, id: usize, a: usize, b: usize) {
    for strip in a.min(b)..a.max(b) {
        masks[strip * words + id / 64] ^= 1 << (id % 64);
    }
}
