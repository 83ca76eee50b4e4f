//! The minimum spanning tree of many points, in O(p log p).
//!
//! A point needs only its nearest neighbour in each octant, and a sweep finds those.

use layout_core::Point;
use layout_core::collections::DisjointSets;

use super::manhattan;

const LEVELS: usize = 4;
/// As many as a [`RankSet`] holds.
pub const MOST_POINTS: usize = 1 << (6 * LEVELS);

/// Memory that is kept from one tree to the next.
#[derive(Clone, Debug, Default)]
pub struct Kruskal {
    /// The turned points in the sweep's order: x + y, x and the index.
    order: Vec<(i64, i64, usize)>,
    /// For each distinct y in rising order: it, and the x and index of the last point there.
    rows: Vec<(i64, i64, usize)>,
    /// The rows whose last point has no neighbour in the octant yet.
    waiting: RankSet,
    candidates: Vec<(u64, u32, u32)>,
    joined: DisjointSets,
}

impl Kruskal {
    /// Calls `join` with the indices of each edge's ends. The items' points must be distinct.
    pub fn span<T>(
        &mut self,
        items: &[T],
        point: impl Fn(&T) -> Point,
        mut join: impl FnMut(usize, usize),
    ) {
        self.candidates.clear();
        for octant in 0..4 {
            let turn = |Point { x, y }| [(x, y), (y, x), (-y, x), (x, -y)][octant].into();
            self.sweep(items.iter().map(&point).map(turn));
        }
        let Self { candidates, joined, .. } = self;
        candidates.sort_unstable();
        joined.clear();
        joined.add(items.len());
        for &(_, a, b) in candidates.iter() {
            if joined.join(a as usize, b as usize) {
                join(a as usize, b as usize);
            }
        }
    }

    /// Adds each point's nearest neighbour in the octant from its right to its upper right.
    fn sweep(&mut self, points: impl Iterator<Item = Point> + Clone) {
        let Self { order, rows, waiting, candidates, .. } = self;
        order.clear();
        order.extend(points.clone().enumerate().map(|(index, Point { x, y })| (x + y, x, index)));
        order.sort_unstable();
        rows.clear();
        rows.extend(points.map(|point| (point.y, 0, 0)));
        rows.sort_unstable_by_key(|row| row.0);
        rows.dedup();
        waiting.reset(rows.len());
        for &(sum, x, index) in order.iter() {
            let y = sum - x;
            let row = rows.partition_point(|row| row.0 < y);
            while let Some(below) = waiting.last_up_to(row) {
                let (low_y, low_x, other) = rows[below];
                if y - low_y > x - low_x {
                    break;
                }
                let length = manhattan(Point::new(x, y), Point::new(low_x, low_y));
                candidates.push((length, index as u32, other as u32));
                waiting.remove(below);
            }
            rows[row] = (y, x, index);
            waiting.insert(row);
        }
    }
}

/// A set of small numbers. Each level has a bit for each word of the level below that is not 0.
#[derive(Clone, Debug, Default)]
struct RankSet([Vec<u64>; LEVELS]);

impl RankSet {
    fn reset(&mut self, mut count: usize) {
        for level in &mut self.0 {
            count = count.div_ceil(64);
            level.clear();
            level.resize(count, 0);
        }
    }

    fn insert(&mut self, mut rank: usize) {
        for level in &mut self.0 {
            level[rank / 64] |= 1 << (rank % 64);
            rank /= 64;
        }
    }

    fn remove(&mut self, mut rank: usize) {
        for level in &mut self.0 {
            level[rank / 64] &= !(1 << (rank % 64));
            rank /= 64;
            if level[rank] != 0 {
                break;
            }
        }
    }

    /// The greatest member that is at most `rank`.
    fn last_up_to(&self, mut rank: usize) -> Option<usize> {
        for (height, level) in self.0.iter().enumerate() {
            if let Some(bit) = (level[rank / 64] << (63 - rank % 64)).checked_ilog2() {
                let descend =
                    |word: usize, level: &Vec<u64>| 64 * word + level[word].ilog2() as usize;
                return Some(
                    self.0[..height].iter().rev().fold(rank - (63 - bit as usize), descend),
                );
            }
            rank = (rank / 64).checked_sub(1)?;
        }
        None
    }
}
