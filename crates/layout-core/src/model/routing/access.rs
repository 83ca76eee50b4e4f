//! From a pin's shapes to the cells from which a route can reach it.

use super::plane::{Plane, along_and_across, edge_at};
use super::walls::Walls;
use super::{Direction, Grid, LayerCell, MetalPin, Tiling};
use crate::Rect;

/// The obstructed tracks of a design.
pub(super) struct Access<'a> {
    pub tiling: &'a Tiling,
    /// The capacities, summed over the layers.
    pub grid: &'a Grid,
    pub planes: &'a [Plane],
    pub walls: &'a Walls,
}

/// A way to a shape from the next cell, along a track that is obstructed behind the shape.
struct Lead {
    access: LayerCell,
    shape: LayerCell,
    /// Whether a wall parts the shape from the middle of its own cell.
    is_walled_off: bool,
}

impl Access<'_> {
    /// How many cells a pin's shapes overlap, each counted for every shape.
    pub fn cell_count(&self, pin: &MetalPin) -> u64 {
        let count = |(_, rect): &(u32, Rect)| {
            let [columns, rows] = self.tiling.cells_under(rect);
            columns.len() as u64 * rows.len() as u64
        };
        pin.shapes.iter().map(count).fold(0, u64::saturating_add)
    }

    /// The cells from which `pin` is reached. Those that hold no shape of it are also added to
    /// `leads`, each with the cell that does.
    pub fn cells(&self, pin: &MetalPin, leads: &mut Vec<[LayerCell; 2]>) -> Vec<LayerCell> {
        let (mut cells, mut walled_off) = (Vec::new(), Vec::new());
        for &(layer, rect) in &pin.shapes {
            walled_off.clear();
            for direction in Direction::ALL {
                self.for_each_lead(pin, (layer, rect), direction, |lead| {
                    cells.push(lead.access);
                    leads.push([lead.access, lead.shape]);
                    walled_off.extend(lead.is_walled_off.then_some(lead.shape));
                });
            }
            walled_off.sort_unstable();
            let [columns, rows] = self.tiling.cells_under(&rect);
            let own = columns.flat_map(|x| rows.clone().map(move |y| LayerCell::new(x, y, layer)));
            for shape in own.filter(|cell| walled_off.binary_search(cell).is_err()) {
                let exits = self.walls.exits(self.tiling, shape.cell, &rect);
                cells.extend(exits.is_empty().then_some(shape));
                for access in exits.into_iter().map(|cell| LayerCell { cell, layer }) {
                    cells.push(access);
                    leads.push([access, shape]);
                }
            }
        }
        cells
    }

    /// Looks along `direction` from both ends of a shape, in each line of cells that it lies in.
    fn for_each_lead(
        &self,
        pin: &MetalPin,
        (layer, rect): (u32, Rect),
        direction: Direction,
        mut visit: impl FnMut(Lead),
    ) {
        let (along, across) = self.tiling.along_and_across(direction);
        let [[from, to], [low, high]] = along_and_across(&rect, direction);
        let planes = || self.planes.iter().filter(|plane| plane.direction == direction);
        for line in across.cells_under(low, high).filter(|_| along.cells > 1) {
            let within = |at: i64| at.clamp(across.border(line), across.border(line + 1) - 1);
            let level = within(low).midpoint(within(high));
            for is_upper_end in [false, true] {
                let inside = if is_upper_end { from.max(to - 1) } else { from };
                let (own, stretch) = (along.nearest(inside), along.stretch_at(inside));
                let ([start, end], middle) = (along.stretch(stretch), along.middle(own));
                let (next, ahead, behind, to_middle) = match is_upper_end {
                    false => (stretch, [start, from], [from, end], [to, middle]),
                    true => (stretch + 1, [to, end], [start, to], [middle, from]),
                };
                let leads_in = |plane: &&Plane| {
                    plane.blocks(stretch, level, behind) && !plane.blocks(stretch, level, ahead)
                };
                if next == own || !planes().any(|plane| leads_in(&plane)) {
                    continue;
                }
                let is_closed = self.grid.capacity(edge_at(direction, stretch, line)) == Some(0);
                let is_on_the_track = planes().filter(leads_in).any(|plane| plane.layer == layer);
                if is_closed || (is_on_the_track && !pin.is_reached_by_via) {
                    let [access, shape] = [next, own]
                        .map(|at| LayerCell { cell: edge_at(direction, at, line).from, layer });
                    let is_walled_off =
                        planes().all(|plane| plane.blocks(stretch, level, to_middle));
                    visit(Lead { access, shape, is_walled_off });
                }
            }
        }
    }
}
