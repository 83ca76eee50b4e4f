//! Finds the nets on an edge without a list for each edge.

use layout_core::collections::Pool;

use crate::model::Numbering;
use crate::tuning::repair::TILE_SIDE;

/// For each square of cells, the nets with wire that starts in it.
pub struct Tiles {
    cells: u32,
    columns: u32,
    across: u32,
    first_via: u32,
    nets: Pool,
    scratch: Vec<u32>,
}

impl Tiles {
    pub fn new(numbering: &Numbering) -> Self {
        let &Numbering { cells, columns, rows, first_via, .. } = numbering;
        let (across, mut nets) = (columns.div_ceil(TILE_SIDE), Pool::default());
        (0..across * rows.div_ceil(TILE_SIDE)).for_each(|_| nets.add(&[]));
        Self { cells, columns, across, first_via, nets, scratch: Vec::new() }
    }

    /// The tile of an edge that is no via.
    #[inline]
    pub fn of(&self, edge: u32) -> u32 {
        let cell = edge % self.cells;
        cell / self.columns / TILE_SIDE * self.across + cell % self.columns / TILE_SIDE
    }

    pub fn nets(&self, tile: u32) -> &[u32] {
        &self.nets[tile as usize]
    }

    /// Notes that a net has left its `old` tree for the `new`.
    pub fn update(&mut self, net: u32, old: &[u32], new: &[u32]) {
        // Each tile is listed with a last bit that says which tree is in it.
        let mut marks = std::mem::take(&mut self.scratch);
        for (bit, tree) in [old, new].into_iter().enumerate() {
            for &edge in tree.iter().filter(|&&edge| edge < self.first_via) {
                let mark = 2 * self.of(edge) + bit as u32;
                marks.extend((marks.last() != Some(&mark)).then_some(mark));
            }
        }
        marks.sort_unstable();
        marks.dedup();
        for tile in marks.chunk_by(|a, b| a / 2 == b / 2) {
            match *tile {
                [mark] if mark % 2 == 0 => self.nets.remove(mark as usize / 2, net),
                [mark] => self.nets.extend(mark as usize / 2, &[net]),
                _ => {}
            }
        }
        marks.clear();
        self.scratch = marks;
    }
}
