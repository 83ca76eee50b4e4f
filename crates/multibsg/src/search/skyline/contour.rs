//! The skyline: the upper contour of what has been packed so far, as horizontal segments.

use std::task::Poll;

use super::profile::Profile;
use crate::model::{AxisRect, Pair};

/// The work of laying one column of a polygon on the skyline, without the search for its place.
const COLUMN_WORK: u64 = 16;
/// A unit of work moves this many corners aside.
const CORNERS_MOVED_IN_A_UNIT: usize = 32;

/// The lowest segment of the skyline.
#[derive(Clone, Copy, Debug)]
pub struct Gap {
    index: usize,
    pub x: i64,
    pub y: i64,
    pub width: i64,
    /// The height that is left above it.
    pub headroom: i64,
    /// How far its left and right neighbours rise above it.
    pub rises: Pair,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Contour {
    /// The left end of each segment. The first and the last stand for the sides of the box, and are
    /// as tall as it.
    corners: Vec<Pair>,
    /// Obstacles and slabs of placed items that lie above the skyline.
    overhead: Vec<AxisRect>,
    size: Pair,
    /// The area below the skyline that was left empty.
    pub waste: f64,
    /// Whether a cavity may still be filled. If not, it counts as waste at once.
    pub keeps_cavities_open: bool,
    /// What polygons and overhead pieces have cost beyond [`work`](Self::work), for the caller to take.
    pub extra_work: u64,
}

impl Contour {
    pub fn reset(&mut self, size: Pair, obstacles: &[AxisRect]) {
        self.corners.clear();
        self.corners.extend([[-1, size[1]], [0, 0], size]);
        self.overhead.clear();
        self.overhead
            .extend(obstacles.iter().filter(|piece| piece.overlaps(&AxisRect::sized(size))));
        (self.size, self.waste) = (size, 0.0);
    }

    /// `clone_from` without allocation.
    pub fn copy(&mut self, other: &Self) {
        self.corners.clone_from(&other.corners);
        self.overhead.clone_from(&other.overhead);
        (self.size, self.waste) = (other.size, other.waste);
        self.keeps_cavities_open = other.keeps_cavities_open;
    }

    /// About the work of finding a gap and packing it.
    pub fn work(&self) -> u64 {
        (self.corners.len() + 4 * self.overhead.len()) as u64
    }

    /// Whether nothing lies above the skyline.
    pub fn is_open(&self) -> bool {
        self.overhead.is_empty()
    }

    /// The leftmost of the lowest gaps, unless the box is full.
    #[inline]
    pub fn gap(&mut self) -> Option<Gap> {
        loop {
            if let Poll::Ready(gap) = self.poll_gap() {
                return gap;
            }
        }
    }

    /// The same, unless the skyline had first to climb onto an overhead piece. Thousands of those
    /// may follow each other, and the caller can pause between them.
    #[inline(always)]
    pub fn poll_gap(&mut self) -> Poll<Option<Gap>> {
        let (mut index, mut y) = (0, self.size[1]);
        for (at, corner) in self.corners.iter().enumerate() {
            (index, y) = if corner[1] < y { (at, corner[1]) } else { (index, y) };
        }
        if index == 0 {
            return Poll::Ready(None);
        }
        let (left, x, right) =
            (self.corners[index - 1], self.corners[index][0], self.corners[index + 1]);
        let mut roof = self.size[1];
        if !self.overhead.is_empty() {
            if self.climb_obstacle(AxisRect { low: [x, y], high: [right[0], y + 1] }) {
                return Poll::Pending;
            }
            let spans = |piece: &&AxisRect| piece.low[0] <= x && right[0] <= piece.high[0];
            roof = self.overhead.iter().filter(spans).fold(roof, |y, piece| y.min(piece.low[1]));
        }
        let (width, headroom, rises) = (right[0] - x, roof - y, [left[1] - y, right[1] - y]);
        Poll::Ready(Some(Gap { index, x, y, width, headroom, rises }))
    }

    /// Lifts the skyline onto an overhead piece that `floor` overlaps, if there is one.
    fn climb_obstacle(&mut self, floor: AxisRect) -> bool {
        self.overhead.retain(|piece| piece.high[1] > floor.low[1]);
        let Some(&AxisRect { low, high }) =
            self.overhead.iter().find(|piece| piece.overlaps(&floor))
        else {
            return false;
        };
        let span = [low[0].max(floor.low[0]), high[0].min(floor.high[0])];
        self.set(span, high[1].min(self.size[1]), 0);
        self.extra_work += COLUMN_WORK + (self.corners.len() + 2 * self.overhead.len()) as u64;
        true
    }

    /// Wastes the gap, up to its lower neighbour or the next overhead piece.
    #[inline]
    pub fn raise(&mut self, gap: &Gap) {
        let top = gap.y + gap.rises[0].min(gap.rises[1]);
        let shaft = AxisRect { low: [gap.x, gap.y], high: [gap.x + gap.width, top] };
        let above = self.overhead.iter().filter(|piece| piece.overlaps(&shaft));
        let top = above.fold(top, |top, piece| top.min(piece.low[1]));
        self.waste += gap.width as f64 * (top - gap.y) as f64;
        self.level(gap.index, top);
    }

    /// The empty area that `profile` would leave beneath it at `x`, if it clears the skyline.
    #[inline]
    pub fn cavity(&mut self, profile: &Profile<'_>, gap: &Gap, x: i64) -> Option<f64> {
        if profile.overhangs == [false; 2] {
            return Some(0.0);
        }
        if x < 0 || x + profile.size[0] > self.size[0] {
            return None;
        }
        let (mut at, mut cavity) = (gap.index, 0.0);
        while self.corners[at][0] > x {
            at -= 1;
        }
        self.extra_work += (gap.index - at) as u64;
        for column in profile.columns {
            let (mut from, to) = (x + column.low[0], x + column.high[0]);
            while from < to {
                let (end, clearance) =
                    (self.corners[at + 1][0], gap.y + column.low[1] - self.corners[at][1]);
                self.extra_work += 2;
                if clearance < 0 {
                    return None;
                }
                cavity += (end.min(to) - from) as f64 * clearance as f64;
                from = end;
                at += usize::from(end <= to);
            }
        }
        Some(cavity)
    }

    /// Whether `profile` would keep clear of the overhead pieces.
    #[inline]
    pub fn is_clear(&mut self, profile: &Profile<'_>, at: Pair, size: Pair) -> bool {
        let bounds = AxisRect::sized(size).moved(at);
        let mut tests = 0;
        let hit = |other: &AxisRect| {
            tests += 1;
            if !bounds.overlaps(other) || profile.columns.is_empty() {
                return bounds.overlaps(other);
            }
            let other = other.moved([-at[0], -at[1]]);
            let first = profile.columns.partition_point(|column| column.high[0] <= other.low[0]);
            let begun = |slab: &&AxisRect| slab.low[0] < other.high[0];
            let columns = profile.columns[first..].iter().take_while(begun);
            tests += profile.columns.len().ilog2() as u64;
            columns.chain(profile.upper_slabs.iter().take_while(begun)).any(|slab| {
                tests += 1;
                slab.overlaps(&other)
            })
        };
        let is_clear = !self.overhead.iter().any(hit);
        self.extra_work += tests;
        is_clear
    }

    /// Whether a rectangle would.
    pub fn is_clear_of(&self, bounds: &AxisRect) -> bool {
        !self.overhead.iter().any(|other| bounds.overlaps(other))
    }

    /// Puts `profile` on the floor of the gap. A rectangle must touch one of its ends.
    #[inline]
    pub fn place(&mut self, profile: &Profile<'_>, gap: &Gap, x: i64, size: Pair) {
        if profile.columns.is_empty() {
            self.place_rectangle(gap, x, size);
        } else {
            self.place_polygon(profile, gap, x);
        }
    }

    #[inline]
    pub fn place_rectangle(&mut self, gap: &Gap, x: i64, size: Pair) {
        let top = gap.y + size[1];
        if size[0] == gap.width {
            self.level(gap.index, top);
        } else if x == gap.x {
            self.corners[gap.index][0] += size[0];
            if size[1] != gap.rises[0] || gap.index == 1 {
                self.corners.insert(gap.index, [x, top]);
            }
        } else if size[1] == gap.rises[1] && gap.index + 2 < self.corners.len() {
            self.corners[gap.index + 1][0] = x;
        } else {
            self.corners.insert(gap.index + 1, [x, top]);
        }
    }

    #[inline(never)]
    fn place_polygon(&mut self, profile: &Profile<'_>, gap: &Gap, x: i64) {
        let cavity = self.cavity(profile, gap, x).unwrap_or(0.0);
        let stays_open = self.keeps_cavities_open && cavity > 0.0;
        self.waste += if stays_open { 0.0 } else { cavity };
        let mut index = self.corners.partition_point(|corner| corner[0] < x);
        for column in profile.columns.iter().map(|column| column.moved([x, gap.y])) {
            if stays_open && column.low[1] > gap.y {
                self.overhead.push(column);
            } else {
                index = self.set([column.low[0], column.high[0]], column.high[1], index);
            }
        }
        let column_work = COLUMN_WORK + (self.corners.len() / CORNERS_MOVED_IN_A_UNIT) as u64;
        self.extra_work +=
            column_work * profile.columns.len() as u64 + profile.upper_slabs.len() as u64;
        self.overhead.extend(profile.upper_slabs.iter().map(|slab| slab.moved([x, gap.y])));
    }

    /// Moves a whole segment to `y`, and joins it to level neighbours.
    #[inline]
    fn level(&mut self, index: usize, y: i64) {
        self.corners[index][1] = y;
        if index + 2 < self.corners.len() && self.corners[index + 1][1] == y {
            self.corners.remove(index + 1);
        }
        if index > 1 && self.corners[index - 1][1] == y {
            self.corners.remove(index);
        }
    }

    /// Moves the skyline between two abscissae to `y`. The corners before `index` lie further left,
    /// and it returns such an index for what follows.
    fn set(&mut self, [from, to]: Pair, y: i64, index: usize) -> usize {
        let first = self.split(from, index);
        let last = self.split(to, first);
        if last > first + 1 {
            self.corners.drain(first + 1..last);
        }
        self.level(first, y);
        first
    }

    /// Makes a segment start at `x`, at or after `index`, and returns it.
    #[inline]
    fn split(&mut self, x: i64, mut index: usize) -> usize {
        while self.corners[index][0] < x {
            index += 1;
        }
        if self.corners[index][0] > x {
            self.corners.insert(index, [x, self.corners[index - 1][1]]);
        }
        index
    }
}
