//! The rectangles to place, with equal ones counted together.

use std::collections::BTreeMap;

use crate::model::{Model, Pair, Pose};

/// The work of taking stock of one item.
pub const ITEM_WORK: u64 = 300;

/// Tiles that can stand in for each other.
pub struct Kind {
    /// As drawn and turned, or the same twice if they cannot turn.
    pub sizes: [Pair; 2],
    pub count: u16,
    /// Fewer than `count` only for unit squares, the rest of which are the box's spare cells.
    items: Vec<usize>,
}

impl Kind {
    pub fn area(&self) -> i64 {
        self.sizes[0][0] * self.sizes[0][1]
    }

    pub fn least_height(&self) -> i64 {
        self.sizes[0][1].min(self.sizes[1][1])
    }
}

/// One way for a kind to lie.
#[derive(Clone, Copy)]
pub struct Shape {
    pub kind: usize,
    pub size: Pair,
}

/// If the problem is transposed, so is every size here.
pub struct Stock {
    pub size: Pair,
    /// By rising least height.
    pub kinds: Vec<Kind>,
    /// By rising width.
    pub shapes: Vec<Shape>,
    /// The items and the spare cells.
    pub tiles: usize,
    transposed: bool,
}

impl Stock {
    /// `size` is the model's [`target`](super::target).
    pub fn new(model: &Model, size: Pair, transposed: bool) -> Self {
        let mut by_sizes: BTreeMap<[Pair; 2], Vec<usize>> = BTreeMap::new();
        for (index, item) in model.items.iter().enumerate() {
            let mut sizes = [item.shapes.start, item.shapes.end - 1]
                .map(|variant| swapped(model.variants[variant].size, transposed));
            sizes.sort_unstable();
            by_sizes.entry(sizes).or_default().push(index);
        }
        let (spare, unit) = ((size[0] * size[1] - model.area as i64) as usize, [[1, 1]; 2]);
        by_sizes.entry(unit).or_default();
        let kind = |(sizes, items): (_, Vec<usize>)| {
            let count = items.len() + if sizes == unit { spare } else { 0 };
            Kind { sizes, count: count as u16, items }
        };
        let mut kinds: Vec<Kind> = by_sizes.into_iter().map(kind).collect();
        kinds.sort_by_key(Kind::least_height);
        let mut shapes = Vec::new();
        for (kind, Kind { sizes, .. }) in kinds.iter().enumerate() {
            let distinct = if sizes[0] == sizes[1] { &sizes[..1] } else { sizes };
            shapes.extend(distinct.iter().map(|&size| Shape { kind, size }));
        }
        shapes.sort_by_key(|shape| shape.size[0]);
        let tiles = model.items.len() + spare;
        Self { size: swapped(size, transposed), kinds, shapes, tiles, transposed }
    }

    /// The items' poses in a tiling, given as each tile's shape and lower left corner.
    pub fn poses(&self, model: &Model, tiles: &[(Shape, Pair)]) -> Vec<Pose> {
        let mut unplaced: Vec<_> = self.kinds.iter().map(|kind| kind.items.iter()).collect();
        let mut poses = vec![Pose::default(); model.items.len()];
        for &(shape, at) in tiles {
            let Some(&item) = unplaced[shape.kind].next() else { continue };
            let [at, size] = [at, shape.size].map(|pair| swapped(pair, self.transposed));
            let shapes = &model.items[item].shapes;
            let is_first = model.variants[shapes.start].size == size;
            let variant = if is_first { shapes.start } else { shapes.end - 1 };
            poses[item] = Pose { variant, at, size };
        }
        poses
    }
}

fn swapped([x, y]: Pair, transposed: bool) -> Pair {
    if transposed { [y, x] } else { [x, y] }
}
