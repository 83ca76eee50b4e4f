use std::ops::Range;

use layout_core::collections::Lists;
use layout_core::{GridCell, NetId, RoutingDesign, Window};

use super::terminals::{Terminals, each_terminal};

/// The nets as the scan of windows counts them: sets of cells, each with a weight that counts
/// wherever a border parts the set.
///
/// A net weighs as much as it has tracks. A terminal of several cells carries its net across any
/// border that parts it, so it is a set of its own, with the opposite weight. That takes off too
/// much where a border parts two terminals of a net, so the scan's count is never too high, and
/// [`undercount`](Self::undercount) gives the rest.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct ScanNets {
    /// Empty if these are the design's nets, each of weight 1. Cells are in order.
    cells: Lists<GridCell>,
    weights: Vec<i16>,
    /// The terminals' sets, for each net that has several.
    wide_terminals: Vec<Range<usize>>,
}

impl ScanNets {
    pub fn new(design: &RoutingDesign) -> Self {
        let (mut nets, mut terminals) = (Self::default(), Terminals::default());
        let ids = (0..design.net_count()).map(NetId::new);
        let has_points = |net| {
            design.pins(net).all(|pin| pin.clone().zip(pin.skip(1)).all(|(a, b)| a.cell == b.cell))
        };
        if ids.clone().all(|net| design.tracks(net) == 1 && has_points(net)) {
            return nets;
        }
        let mut cells = Vec::new();
        for net in ids {
            let (accesses, tracks) = (terminals.flat(design, net), design.tracks(net) as i16);
            if each_terminal(accesses).nth(1).is_none() {
                continue;
            }
            cells.extend(accesses.iter().map(|access| access.at.cell));
            cells.sort_unstable();
            nets.push(cells.drain(..), tracks);
            let first = nets.weights.len();
            for terminal in each_terminal(accesses).filter(|terminal| terminal.len() > 1) {
                nets.push(terminal.iter().map(|access| access.at.cell), -tracks);
            }
            let sets = first..nets.weights.len();
            nets.wide_terminals.extend((sets.len() > 1).then_some(sets));
        }
        // An empty set tells this from the design's own nets.
        nets.push([], 0);
        nets
    }

    fn push(&mut self, cells: impl IntoIterator<Item = GridCell>, weight: i16) {
        self.cells.push(cells);
        self.weights.push(weight);
    }

    /// How many sets there are.
    pub fn count(&self, design: &RoutingDesign) -> u32 {
        (if self.weights.is_empty() { design.net_count() } else { self.weights.len() }) as u32
    }

    /// A set's cells and weight.
    #[inline]
    pub fn get<'a>(&'a self, design: &'a RoutingDesign, set: u32) -> (&'a [GridCell], i16) {
        match self.weights.get(set as usize) {
            Some(&weight) => (&self.cells[set as usize], weight),
            None => (design.net(NetId::new(set as usize)), 1),
        }
    }

    /// By how much the sum of the weights falls short of the tracks that must cross a window's
    /// border, and the cells that were looked at to find that.
    pub fn undercount(&self, window: Window) -> (u64, usize) {
        let (mut short, mut seen) = (0, 0);
        for sets in &self.wide_terminals {
            let is_parted = |set: &usize| {
                let cells = &self.cells[*set];
                seen += cells.len();
                cells.iter().any(|&cell| window.contains(cell) != window.contains(cells[0]))
            };
            let extra = sets.clone().filter(is_parted).skip(1).count() as u64;
            short += extra * u64::from(self.weights[sets.start].unsigned_abs());
        }
        (short, seen)
    }
}
