//! The nets of a design, as both builders collect them.

use super::{Grid, GridCell, LayerCell, RoutingError};
use crate::collections::Lists;
use crate::{MAX_NETS, MAX_PINS, NetId};

pub(super) const TOO_MANY_PINS: RoutingError =
    RoutingError::TooMany { what: "pins", limit: MAX_PINS };

/// A pin that is reached from a cell in which none of its shapes lies.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PinLead {
    /// The pin's net.
    pub net: NetId,
    /// Where a route ends.
    pub access: LayerCell,
    /// The neighbouring cell, which holds the shape.
    pub shape: LayerCell,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Nets {
    /// For each net, one cell of each pin.
    pub cells: Lists<GridCell>,
    /// The cells of each pin, net after net. Empty if `cells` says it all.
    pub pins: Lists<LayerCell>,
    /// Where each net's pins end in `pins`. Empty if `cells` says it all.
    pub ends: Vec<u32>,
    /// In the order of the nets.
    pub leads: Vec<PinLead>,
}

impl Nets {
    /// The id of the next net, if there is room for one.
    pub fn next_id(&self) -> Result<NetId, RoutingError> {
        match self.cells.len() {
            MAX_NETS => Err(RoutingError::TooMany { what: "nets", limit: MAX_NETS }),
            count => Ok(NetId::new(count)),
        }
    }

    /// The numbers of a net's pins in `pins`.
    pub fn pins_of(&self, net: usize) -> std::ops::Range<usize> {
        let start = net.checked_sub(1).and_then(|before| self.ends.get(before));
        start.map_or(0, |&start| start as usize)..self.ends.get(net).map_or(0, |&end| end as usize)
    }

    /// Adds a net whose pins are sets of cells. Pins without a cell, and repeats, are left out.
    pub fn push_pins(
        &mut self,
        pins: &mut Vec<Vec<LayerCell>>,
        (grid, layers): (&Grid, usize),
    ) -> Result<NetId, RoutingError> {
        let net = self.next_id()?;
        for &LayerCell { cell, layer } in pins.iter().flatten() {
            if !grid.contains(cell) {
                return Err(RoutingError::OutsideGrid { net, cell });
            } else if layer as usize >= layers {
                return Err(RoutingError::Layer(layer));
            }
        }
        if self.pins.items().len() + pins.iter().map(Vec::len).sum::<usize>() > MAX_PINS {
            return Err(TOO_MANY_PINS);
        }
        self.push_distinct(pins);
        self.cells.push(innermost_cells(pins));
        Ok(net)
    }

    fn push_distinct(&mut self, pins: &mut Vec<Vec<LayerCell>>) {
        pins.retain_mut(|pin| {
            pin.sort_unstable();
            pin.dedup();
            !pin.is_empty()
        });
        pins.sort_unstable();
        pins.dedup();
        pins.iter().for_each(|pin| self.pins.push(pin.iter().copied()));
        self.ends.push(self.pins.len() as u32);
    }

    /// The same nets with every pin on layer 0.
    pub fn flattened(&self) -> Self {
        let mut flat = Self { cells: self.cells.clone(), ..Self::default() };
        let is_wide = |pin: &[LayerCell]| pin.iter().any(|at| at.cell != pin[0].cell);
        if self.pins.iter().any(is_wide) {
            let lowered = |pin| self.pins[pin].iter().map(|&at| LayerCell { layer: 0, ..at });
            for net in 0..self.cells.len() {
                flat.push_distinct(&mut self.pins_of(net).map(|p| lowered(p).collect()).collect());
            }
        }
        flat
    }
}

/// For each pin, its cell nearest to the middle of the net. Sorted, and each once.
fn innermost_cells(pins: &[Vec<LayerCell>]) -> Vec<GridCell> {
    let mut cells: Vec<GridCell> = pins.iter().map(|pin| pin[pin.len() / 2].cell).collect();
    if pins.iter().any(|pin| pin.len() > 1) {
        let mean = |of: fn(&GridCell) -> u32| {
            cells.iter().map(|cell| u64::from(of(cell))).sum::<u64>() as f64 / cells.len() as f64
        };
        let (x, y) = (mean(|cell| cell.x), mean(|cell| cell.y));
        let gap = |at: GridCell| (f64::from(at.x) - x).abs() + (f64::from(at.y) - y).abs();
        for (cell, pin) in cells.iter_mut().zip(pins) {
            let nearest = pin.iter().map(|at| at.cell).min_by(|&a, &b| gap(a).total_cmp(&gap(b)));
            *cell = nearest.unwrap_or(*cell);
        }
    }
    cells.sort_unstable();
    cells.dedup();
    cells
}
