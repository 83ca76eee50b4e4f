//! A box that is tiled up to a skyline, and the tests that show when it cannot be finished.

use super::stock::{Shape, Stock};
use crate::model::Pair;

/// Subset sums take at most this many tiles of a kind one by one. With more, they take any number.
const MOST_COPIES: u16 = 8;

/// The short lengths that some of the remaining tiles add up to, or a few more.
#[derive(Clone, Copy)]
pub struct SubsetSums(u128);

impl SubsetSums {
    fn new(stock: &Stock, remaining: &[u16], axis: usize) -> Self {
        let shifted = |sums: u128, length: i64| sums.unbounded_shl(length.min(128) as u32);
        let mut sums = 1;
        for (kind, &count) in stock.kinds.iter().zip(remaining) {
            for _ in 0..if count > MOST_COPIES { u128::BITS } else { count.into() } {
                let before = sums;
                sums |= shifted(sums, kind.sizes[0][axis]) | shifted(sums, kind.sizes[1][axis]);
                if sums == before {
                    break;
                }
            }
            if sums == u128::MAX {
                break;
            }
        }
        Self(sums)
    }

    #[inline]
    pub fn may_reach(self, length: i64) -> bool {
        length >= 128 || self.0 >> length & 1 == 1
    }
}

/// A segment of the skyline that is lower than both its neighbours. In any tiling that follows, a
/// tile lies in each of its corners.
#[derive(Clone, Copy)]
pub struct Valley {
    index: usize,
    corner: Pair,
    pub width: i64,
    pub headroom: i64,
    /// How far the neighbours rise: the one at the end that is filled next, and the other.
    pub rises: Pair,
    fills_right_end: bool,
}

impl Valley {
    /// Where the next tile lies, if it is so wide.
    #[inline]
    pub fn position(&self, width: i64) -> Pair {
        let [x, y] = self.corner;
        [if self.fills_right_end { x + self.width - width } else { x }, y]
    }
}

#[derive(Default)]
pub struct PartialTiling {
    /// The left end of each segment. The first and the last stand for the sides of the box.
    corners: Vec<Pair>,
    /// How many tiles of each kind are still to place.
    pub remaining: Vec<u16>,
}

impl PartialTiling {
    pub fn empty(stock: &Stock) -> Self {
        Self {
            corners: vec![[-1, stock.size[1]], [0, 0], stock.size],
            remaining: stock.kinds.iter().map(|kind| kind.count).collect(),
        }
    }

    /// `clone_from` without allocation.
    pub fn copy(&mut self, other: &Self) {
        self.corners.clone_from(&other.corners);
        self.remaining.clone_from(&other.remaining);
    }

    fn top(&self) -> i64 {
        self.corners[0][1]
    }

    /// The headroom and the width of each segment below the top.
    pub fn open_segments(&self) -> impl Iterator<Item = Pair> {
        let segment = |ends: &[Pair]| [self.top() - ends[0][1], ends[1][0] - ends[0][0]];
        self.corners.windows(2).map(segment).filter(|&[headroom, _]| headroom > 0)
    }

    fn valleys(&self, by_taller_side: bool) -> impl Iterator<Item = Valley> {
        self.corners.windows(3).enumerate().filter_map(move |(before, around)| {
            let corner @ [x, y] = around[1];
            let (left, right) = (around[0][1] - y, around[2][1] - y);
            let fills_right_end = if by_taller_side { right > left } else { right < left };
            (left > 0 && right > 0).then(|| Valley {
                index: before + 1,
                corner,
                width: around[2][0] - x,
                headroom: self.top() - y,
                rises: if fills_right_end { [right, left] } else { [left, right] },
                fills_right_end,
            })
        })
    }

    /// The valley with the fewest ways to go on. It is filled from its taller side, or its lower one.
    pub fn narrowest_valley(&self, by_taller_side: bool) -> Option<Valley> {
        self.valleys(by_taller_side).min_by_key(|valley| valley.width)
    }

    /// The sums of the remaining widths, and of the heights. `None` if those tiles cannot fill the
    /// rest of the box. `segments` is any buffer.
    pub fn sums_if_open(&self, stock: &Stock, segments: &mut Vec<Pair>) -> Option<[SubsetSums; 2]> {
        let [widths, heights] = [0, 1].map(|axis| SubsetSums::new(stock, &self.remaining, axis));
        if !self.valleys(true).all(|valley| widths.may_reach(valley.width)) {
            return None;
        }
        segments.clear();
        segments.extend(self.open_segments());
        segments.sort_unstable();
        // The room above segments with little headroom can be filled only by tiles that are as low.
        let (mut kinds, mut spare_area) = (stock.kinds.iter().zip(&self.remaining).peekable(), 0);
        for &[headroom, width] in &*segments {
            while let Some((kind, &count)) = kinds.next_if(|(k, _)| k.least_height() <= headroom) {
                spare_area += kind.area() * i64::from(count);
            }
            spare_area -= headroom * width;
            if spare_area < 0 || !heights.may_reach(headroom) {
                return None;
            }
        }
        Some([widths, heights])
    }

    /// Puts a tile of `shape` at the valley's next end.
    pub fn place(&mut self, valley: &Valley, shape: Shape) {
        let ([width, height], corners) = (shape.size, &mut self.corners);
        let ([x, y], mut index) = (valley.position(width), valley.index);
        self.remaining[shape.kind] -= 1;
        if width < valley.width {
            corners.insert(index + 1, [if valley.fills_right_end { x } else { x + width }, y]);
            index += usize::from(valley.fills_right_end);
        }
        corners[index][1] = y + height;
        if index + 2 < corners.len() && corners[index + 1][1] == y + height {
            corners.remove(index + 1);
        }
        if index > 1 && corners[index - 1][1] == y + height {
            corners.remove(index);
        }
    }
}
