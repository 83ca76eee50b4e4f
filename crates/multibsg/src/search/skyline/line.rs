//! The upper edge of what has been packed so far.

use super::entry::Entry;
use crate::model::{Pair, Piece};

/// The lowest level stretch of the skyline.
#[derive(Clone, Copy, Debug)]
pub struct Gap {
    index: usize,
    pub x: i64,
    pub y: i64,
    pub width: i64,
    /// The height that is left above it.
    pub room: i64,
    /// How far its left and right neighbours rise above it.
    pub walls: Pair,
}

#[derive(Clone, Debug, Default)]
pub struct Line {
    /// Where each level stretch starts, between two walls as tall as the box.
    corners: Vec<Pair>,
    /// Obstacles and lids that the skyline has not passed yet.
    floating: Vec<Piece>,
    size: Pair,
    /// The area below the skyline that was left empty.
    pub waste: f64,
    /// Whether the room beneath a wing stays open to smaller entries.
    pub hollow: bool,
}

impl Line {
    pub fn reset(&mut self, size: Pair, obstacles: &[Piece]) {
        self.corners.clear();
        self.corners.extend([[-1, size[1]], [0, 0], size]);
        self.floating.clear();
        self.floating.extend(obstacles.iter().filter(|piece| piece.meets(&Piece::sized(size))));
        (self.size, self.waste) = (size, 0.0);
    }

    /// `clone_from` without allocation.
    pub fn copy(&mut self, other: &Self) {
        self.corners.clone_from(&other.corners);
        self.floating.clone_from(&other.floating);
        (self.size, self.waste) = (other.size, other.waste);
        self.hollow = other.hollow;
    }

    /// About the work of finding a gap and filling it.
    pub fn work(&self) -> u64 {
        (self.corners.len() + 4 * self.floating.len()) as u64
    }

    /// Whether nothing floats above the skyline.
    pub fn is_open(&self) -> bool {
        self.floating.is_empty()
    }

    /// The leftmost of the lowest gaps, unless the box is full.
    #[inline]
    pub fn gap(&mut self) -> Option<Gap> {
        loop {
            let (mut index, mut y) = (0, self.size[1]);
            for (at, corner) in self.corners.iter().enumerate() {
                (index, y) = if corner[1] < y { (at, corner[1]) } else { (index, y) };
            }
            if index == 0 {
                return None;
            }
            let [left, [x, _], right] = [0, 1, 2].map(|i| self.corners[index - 1 + i]);
            if self.floating.is_empty()
                || !self.climb_obstacle(Piece { low: [x, y], high: [right[0], y + 1] })
            {
                let spans = |piece: &&Piece| piece.low[0] <= x && right[0] <= piece.high[0];
                let roofs = self.floating.iter().filter(spans);
                let roof = roofs.fold(self.size[1], |roof, piece| roof.min(piece.low[1]));
                let (width, room) = (right[0] - x, roof - y);
                return Some(Gap { index, x, y, width, room, walls: [left[1] - y, right[1] - y] });
            }
        }
    }

    /// Lifts the skyline onto a floating piece that `floor` meets, if there is one.
    fn climb_obstacle(&mut self, floor: Piece) -> bool {
        self.floating.retain(|piece| piece.high[1] > floor.low[1]);
        let Some(&Piece { low, high }) = self.floating.iter().find(|piece| piece.meets(&floor))
        else {
            return false;
        };
        self.set(low[0].max(floor.low[0]), high[0].min(floor.high[0]), high[1].min(self.size[1]));
        true
    }

    /// Gives up the gap, as far as its lower neighbour or the next floating piece.
    #[inline]
    pub fn raise(&mut self, gap: &Gap) {
        let top = gap.y + gap.walls[0].min(gap.walls[1]);
        let shaft = Piece { low: [gap.x, gap.y], high: [gap.x + gap.width, top] };
        let above = self.floating.iter().filter(|piece| piece.meets(&shaft));
        let top = above.fold(top, |top, piece| top.min(piece.low[1]));
        self.waste += gap.width as f64 * (top - gap.y) as f64;
        self.level(gap.index, top);
    }

    /// The empty area that `entry` would leave beneath it at `at`, if it clears the skyline.
    #[inline]
    pub fn cavity(&self, entry: &Entry<'_>, gap: &Gap, x: i64) -> Option<f64> {
        if entry.wings == [false; 2] {
            return Some(0.0);
        }
        if x < 0 || x + entry.size[0] > self.size[0] {
            return None;
        }
        let (mut at, mut cavity) = (gap.index, 0.0);
        while self.corners[at][0] > x {
            at -= 1;
        }
        for column in entry.columns {
            let (mut from, to) = (x + column.low[0], x + column.high[0]);
            while from < to {
                let (end, clearance) =
                    (self.corners[at + 1][0], gap.y + column.low[1] - self.corners[at][1]);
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

    /// Whether `entry` would keep clear of the floating pieces.
    #[inline]
    pub fn is_clear(&self, entry: &Entry<'_>, at: Pair, size: Pair) -> bool {
        let bounds = Piece::sized(size).moved(at);
        let hit = |other: &Piece| {
            let mut parts = entry.columns.iter().chain(entry.lids);
            bounds.meets(other)
                && (entry.columns.is_empty() || parts.any(|p| p.moved(at).meets(other)))
        };
        !self.floating.iter().any(hit)
    }

    /// Puts `entry` on the floor of the gap. A rectangle must touch one of its ends.
    #[inline]
    pub fn place(&mut self, entry: &Entry<'_>, gap: &Gap, x: i64, size: Pair) {
        let top = gap.y + size[1];
        if !entry.columns.is_empty() {
            let cavity = self.cavity(entry, gap, x).unwrap_or(0.0);
            let stays_open = self.hollow && cavity > 0.0;
            self.waste += if stays_open { 0.0 } else { cavity };
            for column in entry.columns.iter().map(|column| column.moved([x, gap.y])) {
                if stays_open && column.low[1] > gap.y {
                    self.floating.push(column);
                } else {
                    self.set(column.low[0], column.high[0], column.high[1]);
                }
            }
            self.floating.extend(entry.lids.iter().map(|lid| lid.moved([x, gap.y])));
        } else if size[0] == gap.width {
            self.level(gap.index, top);
        } else if x == gap.x {
            self.corners[gap.index][0] += size[0];
            if size[1] != gap.walls[0] || gap.index == 1 {
                self.corners.insert(gap.index, [x, top]);
            }
        } else if size[1] == gap.walls[1] && gap.index + 2 < self.corners.len() {
            self.corners[gap.index + 1][0] = x;
        } else {
            self.corners.insert(gap.index + 1, [x, top]);
        }
    }

    /// Moves a whole stretch to `y`, and joins it to level neighbours.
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

    /// Moves the skyline between two abscissae to `y`.
    fn set(&mut self, from: i64, to: i64, y: i64) {
        let first = self.split(from, 0);
        let last = self.split(to, first);
        if last > first + 1 {
            self.corners.drain(first + 1..last);
        }
        self.level(first, y);
    }

    /// Makes a stretch start at `x`, at or after `index`, and returns it.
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
