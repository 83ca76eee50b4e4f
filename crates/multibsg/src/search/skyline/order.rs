//! The entries in their order of preference, with bit masks that find the ones that suit a gap.

use super::entry::Entry;

const SIZE_CLASSES: usize = 64;
const KEYS: usize = 256;

/// Masks over 64 consecutive ranks. They only filter: whatever they pass is then tested in full.
#[derive(Clone)]
pub struct Masks {
    /// By size class: those whose foot is no wider, and those that are no taller.
    pub within: [[u64; SIZE_CLASSES]; 2],
    /// By key: those with such a foot, left edge and right edge.
    pub foot: [u64; KEYS],
    pub edges: [[u64; KEYS]; 2],
    pub wings: [u64; 2],
    pub soft: u64,
}

const EMPTY: Masks = Masks {
    within: [[0; SIZE_CLASSES]; 2],
    foot: [0; KEYS],
    edges: [[0; KEYS]; 2],
    wings: [0; 2],
    soft: 0,
};

pub struct Order<'a> {
    pub entries: &'a [Entry<'a>],
    pub by_rank: Vec<u32>,
    pub rank_of: Vec<u32>,
    pub masks: Vec<Masks>,
    /// Lengths count as equal when they differ only in this many low bits.
    pub blur: u32,
    /// How many of the first ranks come before any better fit.
    pub urgent: usize,
    class_shift: u32,
}

impl<'a> Order<'a> {
    pub fn new(entries: &'a [Entry<'a>], typical_side: f64) -> Self {
        let class_shift =
            ((3.0 * typical_side) as usize / SIZE_CLASSES).checked_ilog2().map_or(0, |b| b + 1);
        let (by_rank, masks) = Default::default();
        Self {
            entries,
            by_rank,
            rank_of: vec![0; entries.len()],
            masks,
            blur: 0,
            urgent: 0,
            class_shift,
        }
    }

    pub fn clear(&mut self, blur: u32, urgent: usize) {
        self.by_rank.clear();
        self.masks.clear();
        (self.blur, self.urgent) = (blur, urgent);
    }

    /// Gives `entry` the next rank.
    pub fn push(&mut self, entry: u32) {
        let rank = self.by_rank.len();
        if rank.is_multiple_of(64) {
            self.masks.push(EMPTY);
        }
        self.by_rank.push(entry);
        self.rank_of[entry as usize] = rank as u32;
        self.toggle(rank);
    }

    pub fn swap(&mut self, a: usize, b: usize) {
        self.toggle(a);
        self.toggle(b);
        self.by_rank.swap(a, b);
        for rank in [a, b] {
            self.rank_of[self.by_rank[rank] as usize] = rank as u32;
            self.toggle(rank);
        }
    }

    fn toggle(&mut self, rank: usize) {
        let entry = &self.entries[self.by_rank[rank] as usize];
        let classes = [self.class(entry.foot_width), self.class(entry.size[1])];
        let (foot, edges) = (self.key(entry.foot_width), entry.edges.map(|edge| self.key(edge)));
        let (masks, bit) = (&mut self.masks[rank / 64], 1 << (rank % 64));
        for (within, class) in masks.within.iter_mut().zip(classes) {
            within[class..].iter_mut().for_each(|mask| *mask ^= bit);
        }
        if entry.soft.is_some() {
            masks.soft ^= bit;
            return;
        }
        masks.foot[foot] ^= bit;
        for (side, edge) in edges.into_iter().enumerate() {
            masks.edges[side][edge] ^= bit;
            masks.wings[side] ^= if entry.wings[side] { bit } else { 0 };
        }
    }

    #[inline]
    pub fn class(&self, length: i64) -> usize {
        (length >> self.class_shift).clamp(0, SIZE_CLASSES as i64 - 1) as usize
    }

    #[inline]
    pub fn key(&self, length: i64) -> usize {
        (length >> self.blur) as usize % KEYS
    }

    #[inline]
    pub fn same(&self, a: i64, b: i64) -> bool {
        a >> self.blur == b >> self.blur
    }
}
