//! Sections 2.1 and 3.2: the grid of rooms, each block's elements, and their layers.

use layout_core::{BlockId, PackingError, Point, Rect, Shape};

use super::cover::element_rectangles;
use super::layers::LayerAssignment;
use super::parameters::Parameters;
use super::sweep::Length;
use crate::Error;
use crate::model::{AxisRect, Item, Model, Pose, Variant};
use crate::tuning::multi_bsg::{ROOMS_FOR_A_POLYGON, ROOMS_FOR_A_RECTANGLE};

/// The most rooms on all layers together, so that one compaction takes some milliseconds.
pub const MOST_ROOMS: usize = 1 << 21;

/// What stays fixed during a search: the grid's size, the elements and their layers.
#[derive(Clone, Debug)]
pub struct Structure<'a> {
    pub model: &'a Model,
    /// The paper's p and q.
    pub rooms: [usize; 2],
    pub layers: LayerAssignment,
    /// Each block's item.
    pub item_of: Vec<Option<usize>>,
    /// For each variant, its elements. An element keeps its index when the block turns.
    pub elements: Vec<Vec<AxisRect>>,
    /// For each variant and corner of its bounding box, the [`notch_bias`].
    pub notch_biases: Vec<[Vec<i64>; 4]>,
}

impl<'a> Structure<'a> {
    pub fn new(model: &'a Model, parameters: &Parameters) -> Result<Self, Error> {
        let rooms = parameters.grid.map_or_else(|| [default_side(model); 2], Into::into);
        if rooms[0].saturating_mul(rooms[1]) < model.items.len().max(1) {
            return Err(Error::Parameter("at least as many rooms as blocks"));
        }
        let (mut elements, mut convexities) = (Vec::new(), Vec::new());
        for item in &model.items {
            let cover = match model.design.blocks()[item.block].shape() {
                Shape::Hard(outline) if !outline.is_rectangle() => {
                    Some((outline.bounding_box(), element_rectangles(outline)?))
                }
                _ => None,
            };
            convexities.push(cover.as_ref().map_or(1, |(_, rects)| rects.len()));
            for variant in &model.variants[item.variants.clone()] {
                let turned = cover.iter().flat_map(|(bounds, rects)| {
                    rects.iter().map(move |rect| turned(model, variant, bounds, rect))
                });
                elements.push(turned.collect());
            }
        }
        let layers = LayerAssignment::build(&convexities, parameters.as_printed)?;
        if rooms[0].saturating_mul(rooms[1]).saturating_mul(layers.multiplicity()) > MOST_ROOMS {
            return Err(Error::Parameter("at most 2^21 rooms on all layers together"));
        }
        let biases = |(variant, elements): (&Variant, &Vec<AxisRect>)| {
            [0, 1, 2, 3].map(|corner| notch_bias(variant, elements, &layers, corner))
        };
        let notch_biases = model.variants.iter().zip(&elements).map(biases).collect();
        let item_of = model.items_by_block();
        let structure = Self { model, rooms, layers, item_of, elements, notch_biases };
        if structure.longest_extent() > f64::EXACT {
            return Err(Error::Unsupported("blocks whose sides sum to more than 2^53"));
        }
        Ok(structure)
    }

    pub fn room_count(&self) -> usize {
        self.rooms[0] * self.rooms[1]
    }

    /// The number of the room at this address, if the grid has it.
    pub fn room(&self, (i, j): (usize, usize)) -> Result<usize, Error> {
        let [p, q] = self.rooms;
        (i < p && j < q).then(|| j * p + i).ok_or(Error::Parameter("a room within its grid"))
    }

    /// The inverse of [`room`](Self::room).
    pub fn address(&self, room: usize) -> (usize, usize) {
        (room % self.rooms[0], room / self.rooms[0])
    }

    /// Each item's block.
    pub fn item_blocks(&self) -> impl Iterator<Item = usize> {
        self.model.items.iter().map(|item| item.block)
    }

    /// The element of `item` that lies on `layer`, if any, from the corner of its `pose`.
    #[inline]
    pub fn element(&self, item: usize, pose: &Pose, layer: usize) -> Option<AxisRect> {
        let index = self.layers.element(item, layer)?;
        Some(self.elements[pose.variant].get(index).copied().unwrap_or(AxisRect::sized(pose.size)))
    }

    pub fn item(&self, block: BlockId) -> Result<usize, Error> {
        let item = self.item_of.get(block.index()).copied().flatten();
        item.ok_or(PackingError::UnknownBlock(block).into())
    }

    /// No packing is wider or taller than this.
    pub fn longest_extent(&self) -> i64 {
        let longest = |item: &Item| {
            let variant = &self.model.variants[item.shapes.start];
            let [width, height] = variant.soft.as_ref().map_or(variant.size, |soft| soft.most);
            width.max(height)
        };
        self.model.items.iter().map(longest).sum()
    }
}

/// The rooms along a side of the default grid.
fn default_side(model: &Model) -> usize {
    let has_notches = model.variants.iter().any(|variant| !variant.pieces.is_empty());
    let for_an_item = if has_notches { ROOMS_FOR_A_POLYGON } else { ROOMS_FOR_A_RECTANGLE };
    ((model.items.len() as f64 * for_an_item).sqrt().ceil() as usize).max(2)
}

/// An element of a block whose bounding box is `bounds`, as it lies in `variant`.
fn turned(model: &Model, variant: &Variant, bounds: &Rect, element: &Rect) -> AxisRect {
    let [a, b] = [(element.x0(), element.y0()), (element.x1(), element.y1())].map(|(x, y)| {
        let corner = Point::new(x - bounds.x0(), y - bounds.y0());
        variant.orientation.apply(corner, bounds.width() as i64, bounds.height() as i64)
    });
    let rect = AxisRect::of(Rect::new(a.x, a.y, b.x, b.y), Point::default());
    rect.in_units(model.unit).grown(model.spacing)
}

/// For each layer, how much further the element on it keeps from `corner` in x than in y. Where
/// that is positive, a neighbour should lie beside the block to enter the notch, and else above or
/// below it. Empty if the corner has no notch. Bit 0 of `corner` is the right, and bit 1 the top.
fn notch_bias(
    variant: &Variant,
    elements: &[AxisRect],
    layers: &LayerAssignment,
    corner: usize,
) -> Vec<i64> {
    let gaps = |rect: &AxisRect| {
        let far = |axis: usize| variant.size[axis] - rect.high[axis];
        [0, 1].map(|axis| if corner >> axis & 1 == 1 { far(axis) } else { rect.low[axis] })
    };
    if elements.is_empty() || elements.iter().any(|rect| gaps(rect) == [0, 0]) {
        return Vec::new();
    }
    let indices =
        (0..layers.multiplicity()).filter_map(|layer| layers.element(variant.item, layer));
    indices.map(|index| gaps(&elements[index])).map(|[x, y]| x - y).collect()
}
