//! The profiles in their order of preference, with bit masks that find the ones that fit a gap.

use super::profile::Profile;

/// Lengths are sorted into this many classes, for the test "no longer than".
const SIZE_CLASSES: usize = 64;
/// Lengths are hashed to this many keys, for the test "as long as".
const KEYS: usize = 256;

/// Masks over 64 consecutive ranks. Lengths are hashed, so the size and the legality of whatever
/// they pass are tested again.
#[derive(Clone, PartialEq)]
pub struct Masks {
    /// By size class: those whose base is no wider, and those that are no taller.
    pub within: [[u64; SIZE_CLASSES]; 2],
    /// By key: those with such a base, left edge and right edge.
    pub base: [u64; KEYS],
    pub edges: [[u64; KEYS]; 2],
    /// Those with an overhang on the left, and on the right.
    pub overhangs: [u64; 2],
    pub soft: u64,
}

const EMPTY: Masks = Masks {
    within: [[0; SIZE_CLASSES]; 2],
    base: [0; KEYS],
    edges: [[0; KEYS]; 2],
    overhangs: [0; 2],
    soft: 0,
};

/// A permutation of the profiles. A profile's place in it is its rank.
pub struct Order<'a> {
    pub profiles: &'a [Profile<'a>],
    pub by_rank: Vec<u32>,
    pub rank_of: Vec<u32>,
    pub masks: Vec<Masks>,
    /// Lengths count as equal when they differ only in this many low bits.
    pub tolerance_bits: u32,
    /// This many of the first ranks go before any better fit, unless they are soft.
    pub priority_ranks: usize,
    class_shift: u32,
}

impl<'a> Order<'a> {
    pub fn new(profiles: &'a [Profile<'a>], typical_side: f64) -> Self {
        let class_shift =
            ((3.0 * typical_side) as usize / SIZE_CLASSES).checked_ilog2().map_or(0, |b| b + 1);
        let (by_rank, masks) = Default::default();
        Self {
            profiles,
            by_rank,
            rank_of: vec![0; profiles.len()],
            masks,
            tolerance_bits: 0,
            priority_ranks: 0,
            class_shift,
        }
    }

    pub fn clear(&mut self, tolerance_bits: u32, priority_ranks: usize) {
        self.by_rank.clear();
        self.masks.clear();
        (self.tolerance_bits, self.priority_ranks) = (tolerance_bits, priority_ranks);
    }

    /// Gives `profile` the next rank.
    pub fn push(&mut self, profile: u32) {
        let rank = self.by_rank.len();
        if rank.is_multiple_of(64) {
            self.masks.push(EMPTY);
        }
        self.by_rank.push(profile);
        self.rank_of[profile as usize] = rank as u32;
        self.toggle_within(rank, self.classes(profile), [SIZE_CLASSES; 2]);
        self.toggle_keys(rank);
    }

    pub fn swap(&mut self, a: usize, b: usize) {
        let (first, second) = (self.classes(self.by_rank[a]), self.classes(self.by_rank[b]));
        self.toggle_keys(a);
        self.toggle_keys(b);
        self.by_rank.swap(a, b);
        for rank in [a, b] {
            self.rank_of[self.by_rank[rank] as usize] = rank as u32;
            self.toggle_within(rank, first, second);
            self.toggle_keys(rank);
        }
    }

    /// Whether the ranks and the masks are those that `by_rank` gives.
    pub fn is_consistent(&self) -> bool {
        let mut fresh =
            Self { by_rank: Vec::new(), rank_of: self.rank_of.clone(), masks: Vec::new(), ..*self };
        self.by_rank.iter().for_each(|&profile| fresh.push(profile));
        fresh.rank_of == self.rank_of && fresh.masks == self.masks
    }

    /// The size classes of a profile's base and of its height.
    fn classes(&self, profile: u32) -> [usize; 2] {
        let profile = &self.profiles[profile as usize];
        [self.class(profile.base_width), self.class(profile.size[1])]
    }

    /// Flips the rank's bit in the masks between two size classes, on each axis.
    fn toggle_within(&mut self, rank: usize, from: [usize; 2], to: [usize; 2]) {
        for (axis, within) in self.masks[rank / 64].within.iter_mut().enumerate() {
            let between = from[axis].min(to[axis])..from[axis].max(to[axis]);
            within[between].iter_mut().for_each(|mask| *mask ^= 1 << (rank % 64));
        }
    }

    /// Flips the rank's bit in each other mask that its profile belongs to.
    fn toggle_keys(&mut self, rank: usize) {
        let profile = &self.profiles[self.by_rank[rank] as usize];
        let base = self.key(profile.base_width);
        let edges = [self.key(profile.edges[0]), self.key(profile.edges[1])];
        let (masks, bit) = (&mut self.masks[rank / 64], 1 << (rank % 64));
        if profile.soft.is_some() {
            masks.soft ^= bit;
            return;
        }
        masks.base[base] ^= bit;
        for (side, edge) in edges.into_iter().enumerate() {
            masks.edges[side][edge] ^= bit;
            masks.overhangs[side] ^= if profile.overhangs[side] { bit } else { 0 };
        }
    }

    #[inline]
    pub fn class(&self, length: i64) -> usize {
        (length >> self.class_shift).clamp(0, SIZE_CLASSES as i64 - 1) as usize
    }

    #[inline]
    pub fn key(&self, length: i64) -> usize {
        (length >> self.tolerance_bits) as usize % KEYS
    }

    #[inline]
    pub fn same(&self, a: i64, b: i64) -> bool {
        a >> self.tolerance_bits == b >> self.tolerance_bits
    }
}
