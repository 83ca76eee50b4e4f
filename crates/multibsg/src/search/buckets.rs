//! A spatial index for many boxes: a grid of buckets, each listing the boxes that meet it.

use crate::model::{AxisRect, Pair, pair};

/// An entry is an id, above one bit for each axis that says whether the box starts in this bucket.
const FLAG_BITS: u32 = 2;

pub struct Buckets {
    counts: [usize; 2],
    /// Buckets for each unit of length.
    scales: [f64; 2],
    entries: Vec<Vec<u32>>,
}

/// The first and the last bucket on each axis.
type Span = [[usize; 2]; 2];

impl Buckets {
    /// About `count` empty buckets over a region of `size`. The outer ones reach on without end.
    pub fn new(count: usize, size: Pair) -> Self {
        let size = size.map(|side| side.max(1) as f64);
        let along = |axis: usize| (count as f64 * size[axis] / size[1 - axis]).sqrt() as usize;
        let counts = pair(|axis| along(axis).min(count).max(1));
        let scales = pair(|axis| counts[axis] as f64 / size[axis]);
        Self { counts, scales, entries: vec![Vec::new(); counts[0] * counts[1]] }
    }

    #[inline(always)]
    fn span(&self, rect: &AxisRect) -> Span {
        pair(|axis| {
            let bucket = |at: i64| {
                ((at as f64 * self.scales[axis]) as i64).clamp(0, self.counts[axis] as i64 - 1)
                    as usize
            };
            [bucket(rect.low[axis]), bucket(rect.high[axis] - 1)]
        })
    }

    /// How many buckets `rect` meets.
    pub fn met_by(&self, rect: &AxisRect) -> u64 {
        self.span(rect)
            .iter()
            .map(|&[first, last]| (last + 1).saturating_sub(first) as u64)
            .product()
    }

    pub fn insert(&mut self, id: usize, rect: &AxisRect) {
        let [across, up] = self.span(rect);
        for y in up[0]..=up[1] {
            for x in across[0]..=across[1] {
                let flags = u32::from(x == across[0]) | u32::from(y == up[0]) << 1;
                self.entries[y * self.counts[0] + x].push((id as u32) << FLAG_BITS | flags);
            }
        }
    }

    #[inline]
    pub fn relocate(&mut self, id: usize, from: &AxisRect, to: &AxisRect) {
        let [across, up] = self.span(from);
        if [across, up] == self.span(to) {
            return;
        }
        for y in up[0]..=up[1] {
            for entries in &mut self.entries[y * self.counts[0]..][across[0]..=across[1]] {
                entries.retain(|entry| (entry >> FLAG_BITS) as usize != id);
            }
        }
        self.insert(id, to);
    }

    /// Visits every box that overlaps `rect`, and some that are near it, once each.
    #[inline(always)]
    pub fn for_each_near(&self, rect: &AxisRect, mut visit: impl FnMut(usize)) {
        let [across, up] = self.span(rect);
        for y in up[0]..up[1] + 1 {
            for x in across[0]..across[1] + 1 {
                // A box is reported in the first bucket that it shares with `rect`.
                let first = u32::from(x == across[0]) | u32::from(y == up[0]) << 1;
                for &entry in &self.entries[y * self.counts[0] + x] {
                    if (entry | first) & 3 == 3 {
                        visit((entry >> FLAG_BITS) as usize);
                    }
                }
            }
        }
    }
}

/// Two indexes are equal if each bucket has the same boxes, in any order.
impl PartialEq for Buckets {
    fn eq(&self, other: &Self) -> bool {
        let sorted = |entries: &Vec<u32>| std::collections::BTreeSet::from_iter(entries.clone());
        self.entries.iter().map(sorted).eq(other.entries.iter().map(sorted))
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn rect() -> impl Strategy<Value = AxisRect> {
        ([-20..120_i64, -20..120], [1..60_i64, 1..60])
            .prop_map(|(at, size)| AxisRect::sized(size).moved(at))
    }

    proptest! {
        #[test]
        fn each_overlapping_box_is_visited_once(
            moves in prop::collection::vec((rect(), rect()), 0..20),
            query in rect(),
            count in 0..200_usize,
        ) {
            let mut buckets = Buckets::new(count, [100, 60]);
            moves.iter().enumerate().for_each(|(id, (from, _))| buckets.insert(id, from));
            moves.iter().enumerate().for_each(|(id, (from, to))| buckets.relocate(id, from, to));
            let mut visits = vec![0; moves.len()];
            buckets.for_each_near(&query, |id| visits[id] += 1);
            for ((_, own), visits) in moves.iter().zip(visits) {
                prop_assert!(visits == 1 || (visits == 0 && !own.overlaps(&query)));
            }
        }
    }
}
