use layout_core::{
    Orientation, PackingCertificate, PackingError, PackingMeasures, PackingObjective, PlacedBlock,
    Placement, Point,
};
use serde::{Deserialize, Serialize};

use super::{PackConstraints, Record};
use crate::blocks::block_name;
use crate::error::quoted;
use crate::{Cause, Decimal, ReadError, ScaledDesign};

/// A packing with its measures and bound, as stored. All lengths are in the file's units.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct PackRecord {
    /// False for a nearest miss, which leaves the die.
    pub fits: bool,
    /// The lower left corner of the box.
    pub origin: [Decimal; 2],
    /// The width of the least box from the origin that holds the blocks.
    pub width: Decimal,
    /// The height of that box.
    pub height: Decimal,
    /// The area of that box; in a die of fixed width, the whole width counts.
    pub area: Decimal,
    /// The sum of the blocks' areas.
    pub block_area: Decimal,
    /// The weighted half-perimeter wire length, where there are nets.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub hpwl: Option<Decimal>,
    /// What was minimised.
    pub objective: PackingObjective,
    /// The objective of this packing.
    pub value: Decimal,
    /// No packing has a smaller objective.
    pub lower_bound: Decimal,
    /// The argument behind the bound.
    pub certificate: PackingCertificate,
    /// The constraints that the packing and the bound hold under, beside those of the design.
    pub constraints: PackConstraints,
    /// The blocks, in input order.
    pub blocks: Vec<PackedBlock>,
}

/// Where one block lies, as stored.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct PackedBlock {
    /// Its name, or its number from 1.
    pub name: String,
    /// How it is turned.
    pub orientation: Orientation,
    /// Its corners, anticlockwise from the lowest of the leftmost.
    pub outline: Vec<[Decimal; 2]>,
}

impl Record for PackRecord {
    const KIND: &'static str = "pack";
}

impl PackRecord {
    /// The record of a placement with its `measures`, and of a `bound` on `objective`. It starts as
    /// one that fits and has no constraints: set those fields to what the problem had.
    ///
    /// # Errors
    /// The placement is not one of this design.
    pub fn new(
        scaled: &ScaledDesign,
        placement: &Placement,
        measures: &PackingMeasures,
        objective: PackingObjective,
        (lower_bound, certificate): (u128, PackingCertificate),
    ) -> Result<Self, PackingError> {
        let (design, units) = (&scaled.design, scaled.units);
        let point = |at: &Point| [units.length(at.x), units.length(at.y)];
        let blocks = design.outlines(placement)?.into_iter().enumerate().map(|(index, outline)| {
            PackedBlock {
                name: block_name(index, &design.blocks()[index]).into(),
                orientation: placement.blocks()[index].orientation,
                outline: outline.corners().iter().map(point).collect(),
            }
        });
        let hpwl = units.value(PackingObjective::WireLength, measures.twice_wire_length);
        Ok(Self {
            fits: true,
            origin: point(&measures.origin),
            width: units.length(measures.width),
            height: units.length(measures.height),
            area: units.value(PackingObjective::Area, measures.area),
            block_area: units.value(PackingObjective::Area, measures.block_area),
            hpwl: (!design.nets().is_empty()).then_some(hpwl),
            objective,
            value: units.value(objective, measures.value),
            lower_bound: units.value(objective, lower_bound),
            certificate,
            constraints: PackConstraints::default(),
            blocks: blocks.collect(),
        })
    }

    /// Every coordinate of the outlines, for [`BlockDraft::scale`](crate::BlockDraft::scale).
    pub fn lengths(&self) -> impl Iterator<Item = Decimal> {
        self.blocks.iter().flat_map(|block| block.outline.as_flattened()).copied()
    }

    /// The placement, to check or to start from.
    ///
    /// # Errors
    /// The blocks are not the design's, in its order, or an outline is not its block's.
    pub fn placement(&self, scaled: &ScaledDesign) -> Result<Placement, ReadError> {
        let blocks = scaled.design.blocks();
        if blocks.len() != self.blocks.len() {
            return Err(PackingError::BlockCount {
                placed: self.blocks.len(),
                expected: blocks.len(),
            }
            .into());
        }
        let place = |(index, (block, packed)): (usize, (&layout_core::Block, &PackedBlock))| {
            let name = block_name(index, block);
            if name != packed.name {
                let (what, found) = (format!("the block {}", quoted(&name)), quoted(&packed.name));
                return Err(Cause::Expected { what, found }.into());
            }
            let wrong =
                || Cause::Invalid(format!("the outline of {} is not the block's", quoted(&name)));
            packed.placed(block, scaled).ok_or_else(|| wrong().into())
        };
        blocks.iter().zip(&self.blocks).enumerate().map(place).collect()
    }
}

impl PackedBlock {
    fn placed(&self, block: &layout_core::Block, scaled: &ScaledDesign) -> Option<PlacedBlock> {
        let length = |length| scaled.units.scale().to_database(length);
        let corners: Option<Vec<_>> =
            self.outline.iter().map(|&[x, y]| length(x).zip(length(y))).collect();
        let outline = layout_core::Polygon::new(corners?).ok()?;
        let bounds = outline.bounding_box();
        let mut placed =
            PlacedBlock::at((bounds.x0(), bounds.y0())).with_orientation(self.orientation);
        if let layout_core::Shape::Soft(_) = block.shape() {
            let width =
                if self.orientation.swaps_axes() { bounds.height() } else { bounds.width() };
            placed.soft_width = Some(width as i64);
        }
        (block.outline(&placed).ok()? == outline).then_some(placed)
    }
}
