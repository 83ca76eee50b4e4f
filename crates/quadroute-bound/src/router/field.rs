//! Shortest paths within a small frame, by sweeping its rows until nothing changes.
//!
//! Sweeps take some nanoseconds a cell, where a priority queue takes tens. They need no estimate of
//! the distance left, which under congestion or towards a whole subtree would be a poor one.

use layout_core::GridCell;

use super::edges::{Edges, Shape};

/// Costs that differ by less count as equal.
pub const TIE: f32 = 1.0 / 256.0;
/// A sweep pauses after about this many cells.
const SLICE: usize = 1 << 18;
const RISE: u8 = 1;
const FALL: u8 = 2;
const SPREAD: u8 = 4;

/// A rectangle of cells.
#[derive(Clone, Copy, Debug, Default)]
pub struct Frame {
    low: GridCell,
    width: usize,
    height: usize,
}

impl Frame {
    /// The box round some cells, with a margin as far as the grid has room.
    pub fn round(cells: impl Iterator<Item = GridCell>, margin: u32, shape: Shape) -> Self {
        let [x0, y0, x1, y1] = cells.fold([u32::MAX, u32::MAX, 0, 0], |[x0, y0, x1, y1], at| {
            [x0.min(at.x), y0.min(at.y), x1.max(at.x), y1.max(at.y)]
        });
        let low = GridCell::new(x0.saturating_sub(margin), y0.saturating_sub(margin));
        let width = (x1 + margin + 1).min(shape.columns) - low.x;
        let height = (y1 + margin + 1).min(shape.rows) - low.y;
        Self { low, width: width as usize, height: height as usize }
    }

    pub fn area(self) -> usize {
        self.width * self.height
    }

    #[inline]
    pub fn contains(self, at: GridCell) -> bool {
        ((at.x.wrapping_sub(self.low.x) as usize) < self.width)
            & ((at.y.wrapping_sub(self.low.y) as usize) < self.height)
    }

    #[inline]
    pub fn index(self, at: GridCell) -> usize {
        (at.y - self.low.y) as usize * self.width + (at.x - self.low.x) as usize
    }

    pub fn cell(self, index: usize) -> GridCell {
        let (x, y) = (index % self.width, index / self.width);
        GridCell::new(self.low.x + x as u32, self.low.y + y as u32)
    }

    pub fn cells(self) -> impl Iterator<Item = GridCell> {
        let row = move |y| (0..self.width as u32).map(move |x| (self.low.x + x, self.low.y + y));
        (0..self.height as u32).flat_map(row).map(GridCell::from)
    }
}

/// The cost from a set of sources to each cell of a frame.
#[derive(Default)]
pub struct Field {
    frame: Frame,
    pub distances: Vec<f32>,
    /// What each row has yet to pass on.
    pending: Vec<u8>,
    /// How far the sweeps have come: up the rows, then down, and so on.
    step: usize,
}

#[inline(always)]
fn least(a: f32, b: f32) -> f32 {
    if a < b { a } else { b }
}

impl Field {
    /// Starts without sources. Distances of `limit` or more are not told apart.
    pub fn reset(&mut self, frame: Frame, limit: f32) {
        self.distances.clear();
        self.distances.resize(frame.area(), limit);
        self.pending.clear();
        self.pending.resize(frame.height, 0);
        (self.frame, self.step) = (frame, 0);
    }

    #[inline]
    pub fn add_source(&mut self, at: GridCell) {
        self.distances[self.frame.index(at)] = 0.0;
        self.pending[(at.y - self.frame.low.y) as usize] = SPREAD;
    }

    /// Sweeps for a while. Returns the work, and whether the distances are final.
    pub fn advance(&mut self, edges: &Edges) -> (usize, bool) {
        let Frame { low, width, height } = self.frame;
        let first_edge =
            |y: usize| edges.shape.cell(GridCell::new(low.x, low.y + y as u32)) as usize;
        let (across, up) = edges.costs.split_at(edges.shape.cells as usize);
        let mut work = 0;
        while work < SLICE {
            if self.step == 0 || self.step == height || self.step == 2 * height {
                if self.pending.iter().all(|&pending| pending == 0) {
                    return (work, true);
                }
                self.step %= 2 * height;
                work += height;
            }
            let rising = self.step < height;
            let y = if rising { self.step } else { 2 * height - 1 - self.step };
            self.step += 1;
            if self.pending[y] & SPREAD != 0 {
                spread(
                    &mut self.distances[y * width..][..width],
                    &across[first_edge(y)..][..width],
                );
                self.pending[y] = RISE | FALL;
                work += 8 + 2 * width;
            }
            let (flag, next) = if rising { (RISE, y + 1) } else { (FALL, y.wrapping_sub(1)) };
            if self.pending[y] & flag != 0 {
                self.pending[y] &= !flag;
                if next < height {
                    let lower = y.min(next);
                    let (below, above) =
                        self.distances[lower * width..][..2 * width].split_at_mut(width);
                    let (from, to) = if rising { (below, above) } else { (above, below) };
                    if cross(from, to, &up[first_edge(lower)..][..width]) {
                        self.pending[next] |= SPREAD;
                    }
                    work += 10 + width / 3;
                }
            }
        }
        (work, false)
    }

    /// Adds the edges of a cheapest path from `at` to a source, with few bends. `way`, from 0 to 3,
    /// breaks the first tie. False if rounding has hidden the path.
    pub fn trace(
        &self,
        mut at: GridCell,
        mut way: usize,
        edges: &Edges,
        path: &mut Vec<u32>,
    ) -> bool {
        let (frame, shape) = (self.frame, edges.shape);
        loop {
            let here = self.distances[frame.index(at)];
            if here == 0.0 {
                return true;
            }
            let step = |way: usize| {
                let (dx, dy) = ([1, 0, u32::MAX, 0][way], [0, 1, 0, u32::MAX][way]);
                let next = GridCell::new(at.x.wrapping_add(dx), at.y.wrapping_add(dy));
                let there = frame.contains(next).then(|| self.distances[frame.index(next)])?;
                let edge = shape.cell(at.min(next)) + (way as u32 & 1) * shape.cells;
                let is_tight = there + edges.costs[edge as usize] <= here + TIE / 16.0;
                (there < here && is_tight).then_some((way, next, edge))
            };
            let Some(found) = (way..way + 4).find_map(|way| step(way % 4)) else { return false };
            (way, at) = (found.0, found.1);
            path.push(found.2);
        }
    }
}

/// Relaxes a row's edges to the right, and then to the left.
#[inline]
fn spread(row: &mut [f32], costs: &[f32]) {
    let mut reach = f32::INFINITY;
    for (distance, cost) in row.iter_mut().zip(costs) {
        *distance = least(reach, *distance);
        reach = *distance + cost;
    }
    reach = f32::INFINITY;
    for (distance, cost) in row.iter_mut().zip(costs).rev() {
        reach = least(reach + cost, *distance);
        *distance = reach;
    }
}

/// Relaxes the edges between two rows, and says whether that changed anything.
#[inline]
fn cross(from: &[f32], to: &mut [f32], costs: &[f32]) -> bool {
    let mut changed = false;
    for ((from, to), cost) in from.iter().zip(to).zip(costs) {
        changed |= from + cost < *to;
        *to = least(from + cost, *to);
    }
    changed
}
