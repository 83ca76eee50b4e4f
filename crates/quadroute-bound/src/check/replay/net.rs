//! What one net needs at least, where its pins are sets of cells on layers.

use layout_core::replay::Meter;
use layout_core::{Direction, NetId, RoutingDesign, Stop};

use super::points::{Point, SPANNED_POINTS, least_tree, spanning_length};

/// Pins that share a cell, on whatever layers, seen as one.
#[derive(Default)]
struct Terminal {
    cells: Vec<Point>,
    /// The highest layer of any of them.
    top: u32,
}

pub struct Net {
    terminals: Vec<Terminal>,
}

impl Net {
    pub fn new(design: &RoutingDesign, net: NetId) -> Self {
        let numbered = design.pins(net).enumerate();
        let cells = numbered
            .flat_map(|(pin, cells)| cells.map(move |at| ([at.cell.x, at.cell.y], at.layer, pin)));
        let mut cells: Vec<(Point, u32, usize)> = cells.collect();
        cells.sort_unstable();
        let mut joined_to: Vec<usize> = (0..design.pins(net).count()).collect();
        let mut terminals: Vec<Terminal> = joined_to.iter().map(|_| Terminal::default()).collect();
        for pair in cells.windows(2).filter(|pair| pair[0].0 == pair[1].0) {
            let (a, b) = (root(&mut joined_to, pair[0].2), root(&mut joined_to, pair[1].2));
            joined_to[a] = b;
        }
        for (cell, layer, pin) in cells {
            let terminal = &mut terminals[root(&mut joined_to, pin)];
            terminal.cells.extend((terminal.cells.last() != Some(&cell)).then_some(cell));
            terminal.top = terminal.top.max(layer);
        }
        terminals.retain(|terminal| !terminal.cells.is_empty());
        Self { terminals }
    }

    /// The line lemma: for each axis, the grid lines that have terminals on both sides and part none.
    pub fn open_lines(&self) -> [u64; 2] {
        [0, 1].map(|axis| {
            let span = |terminal: &Terminal| {
                let places = terminal.cells.iter().map(|cell| cell[axis]);
                (places.clone().min().unwrap_or(0), places.max().unwrap_or(0))
            };
            let mut spans: Vec<(u32, u32)> = self.terminals.iter().map(span).collect();
            spans.sort_unstable();
            let (mut reached, mut lines) = (u32::MAX, 0);
            for (index, (low, high)) in spans.into_iter().enumerate() {
                lines += u64::from(low.saturating_sub(reached));
                reached = if index == 0 { high } else { reached.max(high) };
            }
            lines
        })
    }

    /// The via lemma, for a route that keeps to layers with tracks.
    pub fn least_vias(&self, design: &RoutingDesign) -> u64 {
        let lowest = Direction::ALL.map(|way| design.layers().iter().position(|of| of.runs(way)));
        let Some(&floor) = lowest.iter().flatten().min().filter(|_| self.terminals.len() > 1)
        else {
            return 0;
        };
        let tops = self.terminals.iter().map(|terminal| terminal.top as usize);
        let climbing: usize = tops.clone().map(|top| floor.saturating_sub(top)).sum();
        let needed = lowest.iter().zip(self.open_lines()).filter(|(_, lines)| *lines > 0);
        let highest = needed.filter_map(|(layer, _)| *layer).max().unwrap_or(0);
        (climbing + 2 * highest.saturating_sub(tops.fold(floor, usize::max))) as u64
    }

    /// The terminal lemma: a bound on the tree that joins all cells, less a tree for each terminal.
    pub fn least_tree(&self, meter: &mut Meter<'_>) -> Result<u64, Stop> {
        if self.terminals.iter().any(|terminal| terminal.cells.len() > SPANNED_POINTS) {
            return Ok(0);
        }
        let mut cells: Vec<Point> =
            self.terminals.iter().flat_map(|of| &of.cells).copied().collect();
        cells.sort_unstable();
        let mut length = least_tree(&cells, meter)?;
        for terminal in &self.terminals {
            length = length.saturating_sub(spanning_length(&terminal.cells, meter)?);
        }
        Ok(length)
    }
}

pub fn root(joined_to: &mut [usize], mut pin: usize) -> usize {
    while joined_to[pin] != pin {
        joined_to[pin] = joined_to[joined_to[pin]];
        pin = joined_to[pin];
    }
    pin
}
