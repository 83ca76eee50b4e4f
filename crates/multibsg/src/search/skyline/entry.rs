use crate::model::{Model, Pair, Piece, Soft, slabs};

/// One outline of an item, as the skyline sees it. Its foot is the leftmost of its lowest edges.
pub struct Entry<'a> {
    pub item: usize,
    pub variant: usize,
    /// For a soft block, the least on each axis.
    pub size: Pair,
    pub foot_x: i64,
    pub foot_width: i64,
    /// The lengths of the edges that rise from the foot's left and right ends.
    pub edges: Pair,
    /// Whether it reaches out over the left and right neighbours.
    pub wings: [bool; 2],
    /// From left to right, the lowest part of each slab. Empty for a rectangle.
    pub columns: Box<[Piece]>,
    /// The other parts, such as the top arm of a C.
    pub lids: Box<[Piece]>,
    pub soft: Option<&'a Soft>,
}

impl<'a> Entry<'a> {
    pub fn new(model: &'a Model, index: usize) -> Self {
        let variant = &model.variants[index];
        let size = variant.least();
        let (mut columns, mut lids) = (Vec::new(), Vec::new());
        for slab in slabs(&variant.pieces).chunk_by(|a, b| a.low[0] == b.low[0]) {
            columns.push(slab[0]);
            lids.extend(&slab[1..]);
        }
        let mut entry = Self {
            item: variant.item,
            variant: index,
            size,
            foot_x: 0,
            foot_width: size[0],
            edges: [size[1]; 2],
            wings: [false; 2],
            columns: columns.into(),
            lids: lids.into(),
            soft: variant.soft.as_deref(),
        };
        let columns = &entry.columns;
        if let Some(first) = columns.iter().position(|column| column.low[1] == 0) {
            let last = first + columns[first + 1..].iter().take_while(|c| c.low[1] == 0).count();
            let beside = [first.checked_sub(1).map(|i| &columns[i]), columns.get(last + 1)];
            let edge =
                |side: usize, own: usize| beside[side].map_or(columns[own].high[1], |c| c.low[1]);
            entry.foot_x = columns[first].low[0];
            entry.foot_width = columns[last].high[0] - entry.foot_x;
            entry.edges = [edge(0, first), edge(1, last)];
            entry.wings = beside.map(|column| column.is_some());
        }
        entry
    }
}
