//! Maze routing: shortest paths within a small region, by Bellman-Ford sweeps up and down its rows
//! until nothing changes.
//!
//! Sweeps take some nanoseconds a cell, where a priority queue takes tens. They need no estimate of
//! the distance left, which under congestion or towards a whole subtree would be a poor one.

use layout_core::GridCell;

use super::edges::{Edges, TIE};
use crate::model::Region;

/// The steps of relaxing along a row: for the row, and for each cell.
const ROW_STEPS: usize = 8;
const ROW_CELL_STEPS: usize = 2;
/// The steps of relaxing from one row to the next, and the cells that each further step takes.
const BETWEEN_ROWS_STEPS: usize = 10;
const CELLS_BETWEEN_IN_A_STEP: usize = 3;

/// A sweep pauses after about this many cells.
const SLICE: usize = 1 << 18;
// The edges that a row has yet to relax: to the row above, to the row below, and along itself.
const RELAX_UP: u8 = 1;
const RELAX_DOWN: u8 = 2;
const RELAX_ROW: u8 = 4;

/// The cost from a set of sources to each cell of a region.
#[derive(Default)]
pub struct Maze {
    region: Region,
    pub distances: Vec<f32>,
    /// For each row, the edges that it has yet to relax.
    pending: Vec<u8>,
    /// How far the sweeps have come: up the rows, then down, and so on.
    step: usize,
}

#[inline(always)]
fn least(a: f32, b: f32) -> f32 {
    if a < b { a } else { b }
}

impl Maze {
    /// Starts without sources. Distances of `limit` or more are not told apart.
    pub fn reset(&mut self, region: Region, limit: f32) {
        self.distances.clear();
        self.distances.resize(region.area(), limit);
        self.pending.clear();
        self.pending.resize(region.height, 0);
        (self.region, self.step) = (region, 0);
    }

    #[inline]
    pub fn add_source(&mut self, at: GridCell) {
        self.distances[self.region.index(at)] = 0.0;
        self.pending[(at.y - self.region.low.y) as usize] = RELAX_ROW;
    }

    /// Sweeps for a while. Returns the work, and whether the distances are final.
    pub fn advance(&mut self, edges: &Edges) -> (usize, bool) {
        let Region { low, width, height } = self.region;
        let first_edge =
            |y: usize| edges.numbering.cell(GridCell::new(low.x, low.y + y as u32)) as usize;
        let (across, up) = edges.costs.split_at(edges.numbering.cells as usize);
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
            if self.pending[y] & RELAX_ROW != 0 {
                relax_row(
                    &mut self.distances[y * width..][..width],
                    &across[first_edge(y)..][..width],
                );
                self.pending[y] = RELAX_UP | RELAX_DOWN;
                work += ROW_STEPS + ROW_CELL_STEPS * width;
            }
            let (flag, next) =
                if rising { (RELAX_UP, y + 1) } else { (RELAX_DOWN, y.wrapping_sub(1)) };
            if self.pending[y] & flag != 0 {
                self.pending[y] &= !flag;
                if next < height {
                    let lower = y.min(next);
                    let (below, above) =
                        self.distances[lower * width..][..2 * width].split_at_mut(width);
                    let (from, to) = if rising { (below, above) } else { (above, below) };
                    if relax_between(from, to, &up[first_edge(lower)..][..width]) {
                        self.pending[next] |= RELAX_ROW;
                    }
                    work += BETWEEN_ROWS_STEPS + width / CELLS_BETWEEN_IN_A_STEP;
                }
            }
        }
        (work, false)
    }

    /// Adds the edges of a cheapest path from `at` to a source, with few bends. `way` is the
    /// direction tried first: right, up, left or down, from 0 to 3. False if rounding has hidden the path.
    pub fn trace(
        &self,
        mut at: GridCell,
        mut way: usize,
        edges: &Edges,
        path: &mut Vec<u32>,
    ) -> bool {
        let (region, numbering) = (self.region, edges.numbering);
        loop {
            let here = self.distances[region.index(at)];
            if here == 0.0 {
                return true;
            }
            let step = |way: usize| {
                let (dx, dy) = ([1, 0, u32::MAX, 0][way], [0, 1, 0, u32::MAX][way]);
                let next = GridCell::new(at.x.wrapping_add(dx), at.y.wrapping_add(dy));
                let there = region.contains(next).then(|| self.distances[region.index(next)])?;
                let edge = numbering.cell(at.min(next)) + (way as u32 & 1) * numbering.cells;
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
fn relax_row(row: &mut [f32], costs: &[f32]) {
    let mut carried = f32::INFINITY;
    for (distance, cost) in row.iter_mut().zip(costs) {
        *distance = least(carried, *distance);
        carried = *distance + cost;
    }
    carried = f32::INFINITY;
    for (distance, cost) in row.iter_mut().zip(costs).rev() {
        carried = least(carried + cost, *distance);
        *distance = carried;
    }
}

/// Relaxes the edges between two rows, and says whether that changed anything.
#[inline]
fn relax_between(from: &[f32], to: &mut [f32], costs: &[f32]) -> bool {
    let mut changed = false;
    for ((from, to), cost) in from.iter().zip(to).zip(costs) {
        changed |= from + cost < *to;
        *to = least(from + cost, *to);
    }
    changed
}
