//! From a draft to a design in database units.

use layout_core::{
    Block, BlockDesign, BlockNet, BlockPin, Die, PackingConstraints, PackingError,
    PackingObjective, Pad, PadId, PinOffset, PlacedBlock, Point, Polygon, Rect, Shape, SoftShape,
};

use super::chip::Cells;
use super::draft::{BlockDraft, Corner, DraftBlock, DraftShape, Offset, Owner};
use super::units::{PackingUnits, rounded, shifted};
use crate::error::quoted;
use crate::{Cause, Decimal, Parsed, ReadError, Warning};

/// A design in database units, with what its files ask of a packing.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ScaledDesign {
    /// The blocks, pads and nets.
    pub design: BlockDesign,
    /// The die, the fixed blocks, and any rules of the files.
    pub constraints: PackingConstraints,
    /// The way back to the files' units.
    pub units: PackingUnits,
    /// Whether a chip's rows, halos and regions were read.
    pub(crate) is_chip: bool,
    pub(crate) cells: Cells,
}

impl ScaledDesign {
    /// A design that was built in code, to save, draw or write. Its database units are the files'.
    pub fn new(design: &BlockDesign, constraints: &PackingConstraints) -> Self {
        let (units, is_chip, cells) = Default::default();
        Self { design: design.clone(), constraints: constraints.clone(), units, is_chip, cells }
    }

    /// A run's value or bound in the file's units. Unlike [`PackingUnits::value`], it allows for the
    /// millionths that a [`penalty`](PackingConstraints::penalty) brings.
    pub fn value(&self, objective: PackingObjective, value: u128) -> Decimal {
        let value = self.units.value(objective, value);
        Decimal::new(value.digits(), value.places() + self.penalty_places()).unwrap_or(value)
    }

    /// The greatest value of a run that is at most `value` in the file's units, if any.
    pub fn value_from_file(&self, objective: PackingObjective, value: Decimal) -> Option<u128> {
        let moved = value.places().min(self.penalty_places());
        let digits = value.digits().checked_mul(10_i128.pow(self.penalty_places() - moved))?;
        self.units.value_from_file(objective, Decimal::new(digits, value.places() - moved)?)
    }

    fn penalty_places(&self) -> u32 {
        if self.constraints.penalty.is_some() { 6 } else { 0 }
    }
}

/// A block's name, or else the one that the Bookshelf writers give it.
pub(crate) fn block_name(index: usize, block: &Block) -> std::borrow::Cow<'_, str> {
    block.name().map_or_else(|| format!("b{index}").into(), Into::into)
}

impl BlockDraft {
    /// The design, in units fine enough for its decimals, pin offsets and soft blocks, and for
    /// `lengths`: those of any constraints that you will add, or of a result to start from.
    ///
    /// # Errors
    /// An outline is no simple rectilinear polygon, or the numbers span more than 2^40 units. A
    /// line is one of the main file.
    pub fn scale(
        &self,
        lengths: impl IntoIterator<Item = Decimal>,
    ) -> Result<Parsed<ScaledDesign>, ReadError> {
        let mut warnings = Vec::new();
        let length_places = self.length_places(lengths.into_iter(), &mut warnings)?;
        let weight_places = self.weight_places(&mut warnings)?;
        let units = PackingUnits { length_places, weight_places };
        let blocks = self.blocks.iter().map(|draft| {
            block(draft, self.name_of(draft), length_places)
                .map_err(|cause| ReadError::at(draft.line, cause))
        });
        let design = BlockDesign::new(blocks.collect::<Result<Vec<_>, _>>()?)?;
        let constraints = self.constraints(&design, length_places)?;
        let design = self.wire(design, units, &mut warnings).map_err(|error| self.named(error))?;
        let cells = self.chip.as_ref().map_or_else(Cells::default, |chip| Cells {
            count: chip.cell_count,
            stand_ins: chip.stand_ins,
            clusters: Vec::new(),
        });
        let is_chip = self.chip.is_some();
        Ok(Parsed::new(ScaledDesign { design, constraints, units, is_chip, cells }, warnings))
    }

    /// The die, the keep-outs, the fixed blocks and the rules.
    fn constraints(
        &self,
        design: &BlockDesign,
        places: u32,
    ) -> Result<PackingConstraints, ReadError> {
        let mut constraints = PackingConstraints::default();
        if let Some(corners) = &self.die {
            let outline = Polygon::new(corners.iter().map(|&corner| point(corner, places)));
            constraints.die =
                Die::Outline(outline.map_err(|cause| Cause::Invalid(format!("the die: {cause}")))?);
        }
        for corners in &self.keep_outs {
            let [a, b] = corners.map(|corner| point(corner, places));
            constraints.keep_outs.push(Rect::new(a.x, a.y, b.x, b.y));
        }
        for (index, (draft, block)) in self.blocks.iter().zip(design.blocks()).enumerate() {
            let Some(fixed) = &draft.fixed else { continue };
            let mut placed = PlacedBlock::at(point(fixed.position, places));
            placed.orientation = fixed.orientation;
            placed.soft_width =
                fixed.soft_width().map(|width| soft_width(block, rounded(width, places)));
            constraints = constraints.with_fixed(index, placed);
        }
        constraints.rules.extend(self.chip.iter().flat_map(|chip| chip.rules(places)));
        Ok(constraints)
    }

    /// The error with its item's name in place of its number.
    fn named(&self, error: PackingError) -> Cause {
        let placed_pads = || self.pads.iter().filter(|pad| pad.position.is_some());
        let item = match error {
            PackingError::PinOutOfRange(id) => self
                .blocks
                .get(id.index())
                .map(|block| (id.to_string(), "block", self.name_of(block))),
            PackingError::PadOutOfRange(id) => {
                placed_pads().nth(id.index()).map(|pad| (id.to_string(), "terminal", &*pad.name))
            }
            _ => None,
        };
        let Some((number, kind, name)) = item else { return error.into() };
        Cause::Invalid(error.to_string().replace(&number, &format!("the {kind} {}", quoted(name))))
    }

    /// Adds the pads that have a position, and the nets.
    fn wire(
        &self,
        design: BlockDesign,
        units: PackingUnits,
        warnings: &mut Vec<Warning>,
    ) -> Result<BlockDesign, PackingError> {
        let (mut pads, mut ids, mut lost) = (Vec::new(), Vec::new(), Vec::new());
        for pad in &self.pads {
            ids.push(pad.position.map(|_| PadId::new(pads.len())));
            pads.extend(
                pad.position
                    .map(|at| Pad::new(point(at, units.length_places)).with_name(&pad.name)),
            );
        }
        let origins: Vec<Point> =
            self.blocks.iter().map(|block| origin(block, units.length_places)).collect();
        let mut nets = Vec::with_capacity(self.nets.len());
        for draft in &self.nets {
            let pin = |&(owner, offset): &(Owner, Offset)| match owner {
                Owner::Pad(pad) => {
                    lost.extend(ids[pad].is_none().then_some(pad));
                    ids[pad].map(BlockPin::Pad)
                }
                Owner::Block(index) => {
                    let offset = pin_offset(
                        &design.blocks()[index],
                        origins[index],
                        offset,
                        units.length_places,
                    );
                    Some(BlockPin::Block(index.into(), offset))
                }
            };
            let weight = rounded(draft.weight, units.weight_places) as u64;
            let net = BlockNet::new(draft.pins.iter().filter_map(pin)).with_weight(weight);
            nets.push(draft.name.iter().fold(net, BlockNet::with_name));
        }
        if let Some(&pad) = lost.first() {
            let (name, count) = (quoted(&self.pads[pad].name), lost.len());
            let message = format!(
                "pads without a position, such as {name}, are left out of their nets ({count} pins)"
            );
            warnings.push(Warning::new(None, message));
        }
        design.with_nets(pads, nets)
    }
}

/// Parquet writes six digits, so a shape at the end of its range may lie just beyond it.
fn soft_width(block: &Block, width: i64) -> i64 {
    let Shape::Soft(soft) = block.shape() else { return width };
    let nearest = width.clamp(*soft.widths().start(), *soft.widths().end());
    if nearest.abs_diff(width) <= 1 + nearest as u64 / 100_000 { nearest } else { width }
}

fn point([x, y]: Corner, places: u32) -> Point {
    Point::new(rounded(x, places), rounded(y, places))
}

fn block(draft: &DraftBlock, name: &str, places: u32) -> Result<Block, PackingError> {
    let shape = match draft.shape {
        DraftShape::Hard(_) | DraftShape::Rectangle(_) => {
            Shape::Hard(Polygon::new(draft.shape.corners().iter().map(|&c| point(c, places)))?)
        }
        DraftShape::Soft(area, aspect) => {
            let area =
                shifted(area.digits().max(0) as u128, area.places(), 2 * places, u128::div_ceil);
            Shape::Soft(SoftShape::new(area.unwrap_or(u128::MAX), aspect)?)
        }
    };
    Ok(Block::new(shape).with_name(name).with_orientations(draft.orientations))
}

/// The lower left corner of a block's bounding box, as its file draws it.
fn origin(block: &DraftBlock, places: u32) -> Point {
    let corners = block.shape.corners();
    let least = |axis: usize| corners.iter().map(|corner| rounded(corner[axis], places)).min();
    Point::new(least(0).unwrap_or(0), least(1).unwrap_or(0))
}

fn pin_offset(block: &Block, origin: Point, offset: Offset, places: u32) -> PinOffset {
    match offset {
        Offset::Centre => PinOffset::Centre,
        Offset::At(position) => {
            let Point { x, y } = point(position, places);
            PinOffset::FromCorner(Point::new(
                x.saturating_sub(origin.x),
                y.saturating_sub(origin.y),
            ))
        }
        Offset::Percent(percent) => PinOffset::Millionths(point(percent, 4)),
        Offset::Length(offset) => {
            let (Point { x, y }, (width, height)) =
                (point(offset, places), block.size(None).unwrap_or((1, 1)));
            // On a soft block it is taken at the squarest shape, and follows the others.
            let share = |length: i64, side: i64| (length as f64 / side as f64 * 1e6).round() as i64;
            match block.shape() {
                Shape::Soft(_) => {
                    PinOffset::Millionths(Point::new(share(x, width), share(y, height)))
                }
                Shape::Hard(_) => PinOffset::FromCorner(Point::new(
                    x.saturating_add(width / 2),
                    y.saturating_add(height / 2),
                )),
            }
        }
    }
}
