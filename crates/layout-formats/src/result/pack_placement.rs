//! From a stored packing back to a placement, or to a hint.

use layout_core::{
    Block, Orientation, PackingError, PackingRule, PlacedBlock, Placement, Polygon, Shape,
};

use super::PackRecord;
use crate::blocks::block_name;
use crate::blocks::hint::Hinted;
use crate::blocks::units::rounded;
use crate::error::quoted;
use crate::{Cause, Decimal, PackHint, ReadError, ScaledDesign};

/// A stored block or cluster.
#[derive(Clone, Copy)]
struct Stored<'a> {
    name: &'a str,
    orientation: Orientation,
    outline: &'a [[Decimal; 2]],
}

impl PackRecord {
    /// Its blocks, and then its clusters.
    fn stored(&self) -> impl Iterator<Item = Stored<'_>> {
        let blocks = self.blocks.iter().map(|it| (&it.name, it.orientation, &it.outline));
        let clusters = self.clusters.iter().map(|it| (&it.name, Orientation::N, &it.outline));
        let all = blocks.chain(clusters);
        all.map(|(name, orientation, outline)| Stored { name, orientation, outline })
    }

    /// The hint that its run had, to recount its displacement.
    pub fn own_hint(&self) -> PackHint {
        let hinted = |position| Hinted { position, orientation: Orientation::N, size: None };
        let blocks = self.hint.iter().map(|(name, &position)| (name.clone(), hinted(position)));
        PackHint { blocks: blocks.collect(), ..PackHint::default() }
    }

    /// Its placement as a hint, for a design that has changed since.
    pub fn to_hint(&self) -> PackHint {
        let (mut hint, mut stored) = (PackHint::default(), self.stored());
        for block in stored.by_ref().take(self.blocks.len()) {
            hint.blocks.extend(block.hinted().map(|hinted| (block.name.into(), hinted)));
        }
        for (place, cluster) in stored.zip(&self.clusters) {
            let Some(hinted) = place.hinted() else { continue };
            hint.cells.extend(cluster.cells.iter().map(|cell| (cell.clone(), hinted)));
        }
        hint
    }

    /// Every coordinate of the outlines, and the resolution, for
    /// [`BlockDraft::scale`](crate::BlockDraft::scale).
    pub fn lengths(&self) -> impl Iterator<Item = Decimal> {
        self.stored().flat_map(|block| block.outline.as_flattened()).copied().chain(self.resolution)
    }

    /// The placement, to check or to start from. Its clusters are left out if the design has none.
    ///
    /// # Errors
    /// The blocks are not the design's, in its order, or an outline is not its block's.
    pub fn placement(&self, scaled: &ScaledDesign) -> Result<Placement, ReadError> {
        self.place_each(scaled, |packed, block| packed.placed(block, scaled))
    }

    /// The placement, to start from in a design that may have finer units than the result. A soft
    /// block's area is then rounded up less, so it takes the shape that lies within its old outline.
    ///
    /// # Errors
    /// As [`placement`](Self::placement).
    pub fn start(&self, scaled: &ScaledDesign) -> Result<Placement, ReadError> {
        self.place_each(scaled, |packed, block| {
            packed.placed(block, scaled).or_else(|| packed.soft_within(block, scaled))
        })
    }

    fn place_each(
        &self,
        scaled: &ScaledDesign,
        placed: impl Fn(&Stored<'_>, &Block) -> Option<PlacedBlock>,
    ) -> Result<Placement, ReadError> {
        let blocks = scaled.design.blocks();
        let clusters = if scaled.cells.clusters.is_empty() { 0 } else { self.clusters.len() };
        let (count, expected) = (self.blocks.len() + clusters, blocks.len());
        if count != expected {
            return Err(PackingError::BlockCount { placed: count, expected }.into());
        }
        let place = |(index, (block, packed)): (usize, (&Block, Stored<'_>))| {
            let name = block_name(index, block);
            if name != packed.name {
                let (what, found) = (format!("the block {}", quoted(&name)), quoted(packed.name));
                return Err(Cause::Expected { what, found }.into());
            }
            let wrong =
                || Cause::Invalid(format!("the outline of {} is not the block's", quoted(&name)));
            placed(&packed, block).ok_or_else(|| wrong().into())
        };
        blocks.iter().zip(self.stored()).enumerate().map(place).collect()
    }
}

impl Stored<'_> {
    fn hinted(&self) -> Option<Hinted> {
        let ends = |axis: usize| {
            let along = || self.outline.iter().map(move |corner| corner[axis]);
            let by_size = |a: &Decimal, b: &Decimal| a.to_f64().total_cmp(&b.to_f64());
            let (low, high) = (along().min_by(by_size)?, along().max_by(by_size)?);
            let places = low.places().max(high.places());
            let length = i128::from(rounded(high, places)) - i128::from(rounded(low, places));
            Some((low, Decimal::new(length, places)?))
        };
        let ((x, width), (y, height)) = (ends(0)?, ends(1)?);
        Some(Hinted {
            position: [x, y],
            orientation: self.orientation,
            size: Some([width, height]),
        })
    }

    fn outline(&self, scaled: &ScaledDesign) -> Option<Polygon> {
        let length = |length| scaled.units.scale().to_database(length);
        let corners: Option<Vec<_>> =
            self.outline.iter().map(|&[x, y]| length(x).zip(length(y))).collect();
        Polygon::new(corners?).ok()
    }

    /// Its corner and orientation, and its width and height before the turn.
    fn pose(&self, outline: &Polygon) -> (PlacedBlock, [i64; 2]) {
        let bounds = outline.bounding_box();
        let mut size = [bounds.width() as i64, bounds.height() as i64];
        size.rotate_left(usize::from(self.orientation.swaps_axes()));
        (PlacedBlock::at((bounds.x0(), bounds.y0())).with_orientation(self.orientation), size)
    }

    fn placed(&self, block: &Block, scaled: &ScaledDesign) -> Option<PlacedBlock> {
        let outline = self.outline(scaled)?;
        let (placed, [width, height]) = self.pose(&outline);
        let ways = match block.shape() {
            Shape::Hard(_) => [placed; 2],
            // On a grid, its height may be rounded up.
            Shape::Soft(_) => [placed.with_soft_width(width), placed.with_soft_size(width, height)],
        };
        let has_grid =
            scaled.constraints.rules.iter().any(|rule| matches!(rule, PackingRule::Grid { .. }));
        ways.into_iter()
            .take(1 + usize::from(has_grid))
            .find(|placed| block.outline(placed).as_ref() == Ok(&outline))
    }

    fn soft_within(&self, block: &Block, scaled: &ScaledDesign) -> Option<PlacedBlock> {
        let Shape::Soft(soft) = block.shape() else { return None };
        let (placed, [width, height]) =
            self.pose(&self.outline(scaled).filter(Polygon::is_rectangle)?);
        let width = width.min(*soft.widths().end());
        (soft.height_at(width)? <= height).then_some(placed.with_soft_width(width))
    }
}
