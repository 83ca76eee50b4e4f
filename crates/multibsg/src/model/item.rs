use std::ops::Range;

use layout_core::{Block, Orientation, Point, Shape};

use super::rect::{AxisRect, Pair};
use super::soft::Soft;

/// What is added to a block, in database units.
#[derive(Clone, Copy, Default)]
pub struct Padding {
    pub spacing: i64,
    /// Left, bottom, right and top, before any turn.
    pub halo: [i64; 4],
    /// The steps to which a soft block's sides are rounded up.
    pub grid: Option<Pair>,
}

/// What a halo adds at the lower left and at the upper right of a block in `orientation`.
pub fn turned_margins([left, bottom, right, top]: [i64; 4], orientation: Orientation) -> [Pair; 2] {
    let turned = |x: i64, y: i64| orientation.apply(Point::new(x, y), 0, 0);
    let (a, b) = (turned(-left, -bottom), turned(right, top));
    [[-a.x.min(b.x), -a.y.min(b.y)], [a.x.max(b.x), a.y.max(b.y)]]
}

/// A block that the search may move.
#[derive(Clone, Debug)]
pub struct Item {
    /// Its index in the design.
    pub block: usize,
    /// Its variants that differ in outline.
    pub shapes: Range<usize>,
    /// Those, and then the ones that differ only in where the pins are.
    pub variants: Range<usize>,
    /// With its margins.
    pub area: f64,
}

/// A block in one orientation, with its halo added all round, and the spacing to its right and top.
#[derive(Clone, Debug)]
pub struct Variant {
    pub item: usize,
    pub orientation: Orientation,
    /// Of the bounding box; for a soft block, at its squarest.
    pub size: Pair,
    /// What is added at its lower left, and at its upper right.
    pub margins: [Pair; 2],
    /// Rectangles that cover it, which overlap if there is spacing. Empty for a rectangle.
    pub pieces: Box<[AxisRect]>,
    pub soft: Option<Box<Soft>>,
}

/// Where and how an item lies: its variant, the lower left corner of its box, and that box's size.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Pose {
    pub variant: usize,
    pub at: Pair,
    pub size: Pair,
}

impl Pose {
    #[inline]
    pub fn bounds(&self) -> AxisRect {
        AxisRect::sized(self.size).moved(self.at)
    }
}

impl Variant {
    /// `block` in `orientation`. `unit` divides every length.
    pub fn new(
        item: usize,
        block: &Block,
        orientation: Orientation,
        unit: i64,
        padding: Padding,
    ) -> Self {
        let [before, after] = turned_margins(padding.halo, orientation);
        let margins = [before, after.map(|side| side + padding.spacing)];
        let added = [0, 1].map(|axis| margins[0][axis] + margins[1][axis]);
        let margins = margins.map(|margin| margin.map(|side| side / unit));
        let mut variant =
            Self { item, orientation, size: [0; 2], margins, pieces: [].into(), soft: None };
        match block.shape() {
            Shape::Soft(shape) => {
                let soft = Soft::new(*shape, orientation, added, padding.grid);
                variant.size = soft.squarest();
                variant.soft = Some(Box::new(soft));
            }
            Shape::Hard(polygon) => {
                let bounds = polygon.bounding_box();
                let mut size = [bounds.width() as i64, bounds.height() as i64];
                size.rotate_left(usize::from(orientation.swaps_axes()));
                variant.size = [0, 1].map(|axis| (size[axis] + added[axis]) / unit);
                if !polygon.is_rectangle() {
                    let origin = Point::default();
                    let turned = polygon.placed(orientation, origin);
                    let rects = turned.expect("the problem has checked the size").rectangles();
                    let piece =
                        |rect| AxisRect::of(rect, origin).padded([[0; 2], added]).in_units(unit);
                    variant.pieces = rects.into_iter().map(piece).collect();
                }
            }
        }
        variant
    }

    /// The block itself, without its margins, within a rectangle that it covers.
    #[inline]
    pub fn body(&self, padded: AxisRect) -> AxisRect {
        padded.padded(self.margins.map(|margin| [-margin[0], -margin[1]]))
    }

    /// The shortest that it can be on each axis.
    pub fn least(&self) -> Pair {
        self.soft.as_ref().map_or(self.size, |soft| soft.least)
    }

    /// Whether it offers no outline that `other` lacks.
    pub fn repeats(&self, other: &Self) -> bool {
        self.margins == other.margins
            && match (&self.soft, &other.soft) {
                (Some(a), Some(b)) => a.least[0] >= b.least[0] && a.most[0] <= b.most[0],
                _ => self.size == other.size && self.pieces == other.pieces,
            }
    }

    /// The rectangles that it covers at `pose`.
    #[inline]
    pub fn pieces_at(&self, pose: &Pose) -> impl Iterator<Item = AxisRect> + Clone {
        let at = pose.at;
        let whole = self.pieces.is_empty().then(|| pose.bounds());
        whole.into_iter().chain(self.pieces.iter().map(move |piece| piece.moved(at)))
    }
}
