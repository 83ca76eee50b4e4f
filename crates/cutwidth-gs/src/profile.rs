//! The cut profile of an order, kept up to date as cells move, for a search of your own.

use layout_core::collections::paced;
use layout_core::{CellId, Netlist, TrackLayout};

use crate::Error;
use crate::model::Graph;

/// An order of a netlist's cells, and the weight of the nets that cross each of its gaps.
///
/// It counts weights and terminals as [`check`](crate::check) does, at cell level. With
/// [pins](Netlist::with_pins) a row may need more tracks: [`Problem::layout`](crate::Problem::layout)
/// counts those, and also holds an order to fixed cells and rules.
///
/// ```
/// use cutwidth_gs::profile::CutProfile;
/// use cutwidth_gs::{CellId, Netlist};
///
/// let path = Netlist::new(4, [[0, 1], [1, 2], [2, 3]])?;
/// let mut profile = CutProfile::new(&path, [0, 2, 1, 3])?;
/// assert_eq!((profile.cuts(), profile.width()), (&[0, 1, 3, 1, 0][..], 3));
///
/// let from = profile.move_cell(CellId::new(1), 1)?;
/// assert_eq!((profile.cuts(), profile.wire_length()), (&[0, 1, 1, 1, 0][..], 3));
/// profile.move_cell(CellId::new(1), from)?; // That undoes it.
/// assert_eq!(profile.width(), 3);
/// # Ok::<(), cutwidth_gs::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct CutProfile {
    graph: Graph,
    order: Vec<CellId>,
    positions: Vec<usize>,
    /// A binary tree with its root at 1. Its second half holds the cuts, and each node above them
    /// the greater of its children.
    peaks: Vec<u64>,
    wire_length: u64,
    /// All 0 between moves. During one, how the moving cell's effect changes from gap to gap.
    steps: Vec<i64>,
}

impl CutProfile {
    /// The profile of the cells in this order, in O(p log p) time for p pins.
    ///
    /// # Errors
    /// [`Error::Layout`]: the order is not each cell once.
    pub fn new(
        netlist: &Netlist,
        order: impl IntoIterator<Item = impl Into<CellId>>,
    ) -> Result<Self, Error> {
        let layout = TrackLayout::unrouted(order.into_iter().take(netlist.cell_count() + 1));
        let (positions, order) = (layout.positions(netlist)?, layout.order().to_vec());
        let (graph, gaps) = (Graph::of_cells(netlist), order.len() + 1);
        let numbers = Vec::from_iter(order.iter().map(|cell| cell.index() as u32));
        let leaves = gaps.next_power_of_two();
        let mut peaks = vec![0; 2 * leaves];
        for (leaf, cut) in peaks[leaves..].iter_mut().zip(paced::complete(graph.cuts(&numbers))) {
            *leaf = cut as u64 + graph.through;
        }
        let (wire_length, steps) = (peaks.iter().sum(), vec![0; gaps]);
        let mut profile = Self { graph, order, positions, peaks, wire_length, steps };
        profile.update_peaks(0, gaps - 1);
        Ok(profile)
    }

    /// The cells from left to right.
    pub fn order(&self) -> &[CellId] {
        &self.order
    }

    /// A cell's position, counted from 0, if there is such a cell.
    pub fn position(&self, cell: CellId) -> Option<usize> {
        self.positions.get(cell.index()).copied()
    }

    /// The cut of each gap. Gap i has i cells on its left, so the two outer gaps are included.
    pub fn cuts(&self) -> &[u64] {
        &self.peaks[self.peaks.len() / 2..][..=self.order.len()]
    }

    /// The greatest cut, in constant time.
    pub fn width(&self) -> u64 {
        self.peaks[1]
    }

    /// The sum of the cuts, in constant time.
    pub fn wire_length(&self) -> u64 {
        self.wire_length
    }

    /// Moves a cell to a position, and shifts the cells in between by one. Returns the position
    /// that it had, and moving it there again is the undo. Two moves exchange two cells.
    ///
    /// It allocates nothing, and takes O(d + q + log n) time, for a distance of d and q pins on the
    /// cell's nets.
    ///
    /// # Errors
    /// There is no such cell or position. The profile is then as it was.
    pub fn move_cell(&mut self, cell: CellId, to: usize) -> Result<usize, Error> {
        let from = self.position(cell).ok_or(Error::UnknownCell(cell))?;
        if to >= self.order.len() {
            return Err(Error::UnknownPosition(to));
        }
        if from == to {
            return Ok(from);
        }
        // The gaps after `low` up to `high` change. Each takes over the cut of a neighbour, but has
        // the cell on its other side.
        let (low, high) = (from.min(to), from.max(to));
        self.note_steps(cell, low + usize::from(from < to), high - usize::from(to < from));
        let leaves = self.peaks.len() / 2;
        let (cuts, mut effect) = (&mut self.peaks[leaves..], 0);
        self.wire_length -= cuts[low + 1..=high].iter().sum::<u64>();
        if from < to {
            self.order[low..=high].rotate_left(1);
            cuts.copy_within(low + 2..=high + 1, low + 1);
        } else {
            self.order[low..=high].rotate_right(1);
            cuts.copy_within(low..high, low + 1);
        }
        for (cut, step) in cuts[low + 1..=high].iter_mut().zip(&mut self.steps) {
            effect += std::mem::take(step);
            *cut = cut.wrapping_add_signed(if from < to { -effect } else { effect });
            self.wire_length += *cut;
        }
        (low..=high).for_each(|at| self.positions[self.order[at].index()] = at);
        self.update_peaks(low + 1, high);
        Ok(from)
    }

    /// Take the row without `cell`. A net of that cell crosses a gap with the cell on its left if it
    /// has another end on the right, and the other way round. For the gaps from `first` to `last`,
    /// the running sum of `steps` becomes the cut with the cell on the left, less that with it on
    /// the right.
    fn note_steps(&mut self, cell: CellId, first: usize, last: usize) {
        let Self { graph, positions, steps, .. } = self;
        let (own, cell) = (positions[cell.index()], cell.index() as u32);
        for &net in graph.nets_of(cell) {
            let others = graph.cells_of(net).iter().filter(|&&other| other != cell);
            let places = others.map(|&other| positions[other as usize]);
            let gaps_after = places.map(|at| at + usize::from(at < own));
            let net = graph.net(net);
            let edges = [net.left.then_some(0), net.right.then_some(usize::MAX)];
            let ends = gaps_after.chain(edges.into_iter().flatten());
            let (start, end) = ends.fold((usize::MAX, 0), |(a, b), gap| (a.min(gap), b.max(gap)));
            steps[0] += i64::from(net.weight);
            for gap in [start, end].into_iter().filter(|&gap| gap <= last) {
                steps[gap.saturating_sub(first)] -= i64::from(net.weight);
            }
        }
    }

    fn update_peaks(&mut self, first_gap: usize, last_gap: usize) {
        let [mut first, mut last] = [first_gap, last_gap].map(|gap| self.peaks.len() / 2 + gap);
        while first > 1 {
            (first, last) = (first / 2, last / 2);
            for node in first..=last {
                self.peaks[node] = self.peaks[2 * node].max(self.peaks[2 * node + 1]);
            }
        }
    }
}
