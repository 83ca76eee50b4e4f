//! Maze routing: shortest paths within a small region, by Bellman-Ford sweeps up and down its rows
//! until nothing changes.
//!
//! Sweeps take some nanoseconds a cell, where a priority queue takes tens. They need no estimate of
//! the distance left, which under congestion or towards a whole subtree would be a poor one.

use layout_core::{Direction, GridCell, LayerCell};

use super::edges::{Edges, VIA_COST};
use super::penalty::TIE;
use crate::model::Region;

/// The steps of relaxing along a row: for the row, and for each cell.
const ROW_STEPS: usize = 8;
const ROW_CELL_STEPS: usize = 2;
/// The steps of relaxing from one row to the next, and the cells that each further step takes.
const BETWEEN_ROWS_STEPS: usize = 10;
const CELLS_BETWEEN_IN_A_STEP: usize = 3;

/// A sweep pauses after about this many cells.
const SLICE: usize = 1 << 18;

/// The layers of a row that have edges to relax, one bit for each.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Pending {
    /// Along the row, and to the layers next to it.
    within: u32,
    /// To the row above, and to the row below.
    across: [u32; 2],
}

/// The cost from a set of sources to each node of a region.
#[derive(Default)]
pub struct Maze {
    region: Region,
    pub distances: Vec<f32>,
    pending: Vec<Pending>,
    /// For each direction, the region's layers that have a plane.
    planes: [u32; 2],
    /// For each layer and direction, the edge at the region's lower left corner.
    corners: Vec<[usize; 2]>,
    /// How far the sweeps have come: up the rows, then down, and so on.
    step: usize,
}

#[inline(always)]
fn least(a: f32, b: f32) -> f32 {
    if a < b { a } else { b }
}

impl Maze {
    /// Starts without sources. Distances of `limit` or more are not told apart.
    pub fn reset(&mut self, region: Region, limit: f32, edges: &Edges) {
        self.distances.clear();
        self.distances.resize(region.volume(), limit);
        self.pending.clear();
        self.pending.resize(region.height, Pending::default());
        (self.region, self.step, self.planes) = (region, 0, [0; 2]);
        self.corners.clear();
        let corner = edges.numbering.cell(region.low.cell);
        for layer in 0..region.depth as u32 {
            self.corners.push(Direction::ALL.map(|way| {
                let first = edges.numbering.plane(region.low.layer + layer, way);
                self.planes[way as usize] |= u32::from(first.is_some()) << layer;
                (first.unwrap_or(0) + corner) as usize
            }));
        }
    }

    #[inline]
    pub fn add_source(&mut self, at: LayerCell) {
        self.distances[self.region.index(at)] = 0.0;
        let row = &mut self.pending[(at.cell.y - self.region.low.cell.y) as usize];
        row.within |= 1 << (at.layer - self.region.low.layer);
    }

    /// Sweeps for a while. Returns the work, and whether the distances are final.
    pub fn advance(&mut self, edges: &Edges) -> (usize, bool) {
        let Region { width, height, depth, .. } = self.region;
        let (columns, mut work) = (edges.numbering.columns as usize, 0);
        while work < SLICE {
            if self.step == 0 || self.step == height || self.step == 2 * height {
                if self.pending.iter().all(|&pending| pending == Pending::default()) {
                    return (work, true);
                }
                self.step %= 2 * height;
                work += height;
            }
            let rising = self.step < height;
            let y = if rising { self.step } else { 2 * height - 1 - self.step };
            self.step += 1;
            if self.pending[y].within != 0 {
                work += self.relax_within(y, edges);
            }
            let mut layers = std::mem::take(&mut self.pending[y].across[usize::from(!rising)]);
            let next = if rising { y + 1 } else { y.wrapping_sub(1) };
            while layers != 0 && next < height {
                let (layer, lower) = (layers.trailing_zeros() as usize, y.min(next));
                layers &= layers - 1;
                let rows = &mut self.distances[(lower * depth + layer) * width..];
                let (below, above) = rows.split_at_mut(depth * width);
                let (from, to) = if rising { (below, above) } else { (above, below) };
                let costs = &edges.costs[self.corners[layer][1] + lower * columns..][..width];
                let has_changed =
                    relax_between(&from[..width], &mut to[..width], costs.iter().copied());
                self.pending[next].within |= u32::from(has_changed) << layer;
                work += BETWEEN_ROWS_STEPS + width / CELLS_BETWEEN_IN_A_STEP;
            }
        }
        (work, false)
    }

    /// Relaxes a row's wires and vias until they change nothing. Returns the work.
    #[inline]
    fn relax_within(&mut self, y: usize, edges: &Edges) -> usize {
        let Region { width, depth, .. } = self.region;
        let rows = &mut self.distances[y * depth * width..][..depth * width];
        let mut changed = std::mem::take(&mut self.pending[y].within);
        // The layers that have yet to relax their wires, their vias up, and their vias down.
        let (has_above, has_below) = ((1 << (depth - 1)) - 1, !1);
        let (mut along, mut up, mut down) =
            (changed & self.planes[0], changed & has_above, changed & has_below);
        let mut work = 0;
        while along | up | down != 0 {
            if along != 0 {
                let layer = along.trailing_zeros() as usize;
                let start = self.corners[layer][0] + y * edges.numbering.columns as usize;
                relax_row(&mut rows[layer * width..][..width], &edges.costs[start..][..width]);
                along &= along - 1;
                (up, down) = (up | (1 << layer) & has_above, down | (1 << layer) & has_below);
                work += ROW_STEPS + ROW_CELL_STEPS * width;
                continue;
            }
            let rising = up != 0;
            let from = if rising { up.trailing_zeros() } else { down.ilog2() } as usize;
            let to = if rising { from + 1 } else { from - 1 };
            let (below, above) = rows[from.min(to) * width..][..2 * width].split_at_mut(width);
            let (source, sink) = if rising { (below, above) } else { (above, below) };
            let reached =
                u32::from(relax_between(source, sink, (0..width).map(|_| VIA_COST))) << to;
            let (onwards, room) =
                if rising { (&mut up, has_above) } else { (&mut down, has_below) };
            *onwards = *onwards & !(1 << from) | reached & room;
            (changed, along) = (changed | reached, reached & self.planes[0]);
            work += BETWEEN_ROWS_STEPS + width / CELLS_BETWEEN_IN_A_STEP;
        }
        self.pending[y].across = self.pending[y].across.map(|due| due | changed & self.planes[1]);
        work
    }

    /// Adds the edges of a cheapest path from `at` to a source, with few bends. `way` is the
    /// direction tried first: right, up, left or down, from 0 to 3. False if rounding has hidden the
    /// path.
    pub fn trace(
        &self,
        mut at: LayerCell,
        mut way: usize,
        edges: &Edges,
        path: &mut Vec<u32>,
    ) -> bool {
        let (region, numbering) = (self.region, &edges.numbering);
        loop {
            let here = self.distances[region.index(at)];
            if here == 0.0 {
                return true;
            }
            let leads_on = |next: LayerCell, cost: f32| {
                let there = self.distances[region.index(next)];
                there < here && there + cost <= here + TIE / 16.0
            };
            let wire = |way: usize| {
                let (dx, dy) = ([1, 0, u32::MAX, 0][way], [0, 1, 0, u32::MAX][way]);
                let cell = GridCell::new(at.cell.x.wrapping_add(dx), at.cell.y.wrapping_add(dy));
                let next = Some(LayerCell { cell, ..at }).filter(|&next| region.contains(next))?;
                let plane = numbering.plane(at.layer, Direction::ALL[way & 1])?;
                let edge = plane + numbering.cell(at.cell.min(cell));
                leads_on(next, edges.costs[edge as usize]).then_some((way, next, edge))
            };
            let via = |layer: u32| {
                let next = Some(LayerCell { layer, ..at }).filter(|&next| region.contains(next))?;
                let edge = numbering.first_via + numbering.node(at.min(next));
                leads_on(next, VIA_COST).then_some((way, next, edge))
            };
            let found = (way..way + 4).find_map(|way| wire(way % 4));
            let found =
                found.or_else(|| via(at.layer.wrapping_sub(1))).or_else(|| via(at.layer + 1));
            let Some(found) = found else { return false };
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
fn relax_between(from: &[f32], to: &mut [f32], costs: impl Iterator<Item = f32>) -> bool {
    let mut changed = false;
    for ((from, to), cost) in from.iter().zip(to).zip(costs) {
        changed |= from + cost < *to;
        *to = least(from + cost, *to);
    }
    changed
}
