use layout_core::{GridCell, LayerCell};

use super::numbering::Numbering;

/// A box of cells, on a range of layers.
#[derive(Clone, Copy, Debug, Default)]
pub struct Region {
    pub low: LayerCell,
    pub width: usize,
    pub height: usize,
    pub depth: usize,
}

impl Region {
    /// The box round some nodes, with a margin in cells and one in layers, as far as there is room.
    /// The latter ends at the outermost planes.
    pub fn round(
        nodes: impl Iterator<Item = LayerCell>,
        [margin, layer_margin]: [u32; 2],
        numbering: &Numbering,
    ) -> Self {
        let (mut low, mut high) = ([u32::MAX; 3], [0; 3]);
        for LayerCell { cell, layer } in nodes {
            low = [low[0].min(cell.x), low[1].min(cell.y), low[2].min(layer)];
            high = [high[0].max(cell.x), high[1].max(cell.y), high[2].max(layer)];
        }
        let near = low[2].saturating_sub(layer_margin)..=high[2] + layer_margin;
        for &(layer, _) in numbering.planes.iter().filter(|(layer, _)| near.contains(layer)) {
            (low[2], high[2]) = (low[2].min(layer), high[2].max(layer));
        }
        let (x, y) = (low[0].saturating_sub(margin), low[1].saturating_sub(margin));
        Self {
            low: LayerCell::new(x, y, low[2]),
            width: ((high[0] + margin + 1).min(numbering.columns) - x) as usize,
            height: ((high[1] + margin + 1).min(numbering.rows) - y) as usize,
            depth: (high[2] + 1 - low[2]) as usize,
        }
    }

    /// How many nodes it has.
    pub fn volume(self) -> usize {
        self.width * self.height * self.depth
    }

    #[inline]
    pub fn contains(self, at: LayerCell) -> bool {
        ((at.cell.x.wrapping_sub(self.low.cell.x) as usize) < self.width)
            & ((at.cell.y.wrapping_sub(self.low.cell.y) as usize) < self.height)
            & ((at.layer.wrapping_sub(self.low.layer) as usize) < self.depth)
    }

    /// A node's number within the region: along a row, then up its layers, then row by row.
    #[inline]
    pub fn index(self, at: LayerCell) -> usize {
        let (x, y) = (at.cell.x - self.low.cell.x, at.cell.y - self.low.cell.y);
        (y as usize * self.depth + (at.layer - self.low.layer) as usize) * self.width + x as usize
    }

    pub fn node(self, index: usize) -> LayerCell {
        let (x, row) = (index % self.width, index / self.width);
        let (layer, y) = (row % self.depth, row / self.depth);
        let GridCell { x: left, y: bottom } = self.low.cell;
        LayerCell::new(left + x as u32, bottom + y as u32, self.low.layer + layer as u32)
    }

    pub fn nodes(self) -> impl Iterator<Item = LayerCell> {
        let LayerCell { cell: GridCell { x, y }, layer } = self.low;
        let row =
            move |y, layer| (x..x + self.width as u32).map(move |x| LayerCell::new(x, y, layer));
        let rows = move |y| (layer..layer + self.depth as u32).flat_map(move |layer| row(y, layer));
        (y..y + self.height as u32).flat_map(rows)
    }
}
