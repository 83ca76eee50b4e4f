//! From a draft to a design in database units.

use layout_core::{
    Block, BlockDesign, BlockNet, BlockPin, Die, MAX_BLOCK_NET_WEIGHT, MAX_COORDINATE,
    PackingConstraints, PackingError, Pad, PadId, PinOffset, PlacedBlock, Point, Polygon, Rect,
    Shape, SoftShape,
};

use super::draft::{BlockDraft, Corner, DraftBlock, DraftShape, Offset, Owner};
use super::units::{PackingUnits, rounded, shifted};
use crate::error::quoted;
use crate::{Cause, Decimal, Parsed, ReadError, Warning};

/// A soft block's side has at least this many database units, so that rounding does not show.
const SOFT_STEPS: f64 = 1e4;
/// Pads and pins are rounded to this many places, if no block needs more.
const PIN_PLACES: u32 = 6;

/// A design in database units, with what its files ask of a packing.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ScaledDesign {
    /// The blocks, pads and nets.
    pub design: BlockDesign,
    /// The die and the fixed blocks.
    pub constraints: PackingConstraints,
    /// The way back to the files' units.
    pub units: PackingUnits,
}

impl ScaledDesign {
    /// A design that was built in code, to save, draw or write. Its database units are the files'.
    pub fn new(design: &BlockDesign, constraints: &PackingConstraints) -> Self {
        let units = PackingUnits::default();
        Self { design: design.clone(), constraints: constraints.clone(), units }
    }
}

/// A block's name, or else the one that the Bookshelf writers give it.
#[cfg(any(feature = "json", feature = "svg"))]
pub(crate) fn block_name(index: usize, block: &Block) -> std::borrow::Cow<'_, str> {
    block.name().map_or_else(|| format!("b{index}").into(), Into::into)
}

impl BlockDraft {
    /// The design, in units fine enough for its decimals, pin offsets and soft blocks, and for
    /// `lengths`: those of any constraints that you will add.
    ///
    /// # Errors
    /// An outline is no simple rectilinear polygon, or the numbers span more than 2^40 units. A
    /// line is one of the main file.
    pub fn scale(
        &self,
        lengths: impl IntoIterator<Item = Decimal>,
    ) -> Result<Parsed<ScaledDesign>, ReadError> {
        let mut warnings = Vec::new();
        let places = self.length_places(lengths.into_iter().collect(), &mut warnings)?;
        let units = PackingUnits {
            length_places: places,
            weight_places: self.weight_places(&mut warnings)?,
        };
        let blocks = self.blocks.iter().map(|draft| {
            block(draft, self.name_of(draft), places)
                .map_err(|cause| ReadError::at(draft.line, cause))
        });
        let design = BlockDesign::new(blocks.collect::<Result<Vec<_>, _>>()?)?;
        let mut constraints = PackingConstraints::default();
        if let Some(corners) = &self.die {
            constraints.die =
                Die::Outline(Polygon::new(corners.iter().map(|&c| point(c, places)))?);
        }
        for corners in &self.keep_outs {
            let [a, b] = corners.map(|corner| point(corner, places));
            constraints.keep_outs.push(Rect::new(a.x, a.y, b.x, b.y));
        }
        for (index, fixed) in
            self.blocks.iter().enumerate().filter_map(|(i, b)| Some((i, b.fixed.as_ref()?)))
        {
            let mut placed = PlacedBlock::at(point(fixed.position, places));
            placed.orientation = fixed.orientation;
            placed.soft_width = fixed.soft_width.map(|width| rounded(width, places));
            constraints = constraints.with_fixed(index, placed);
        }
        let design = self.wire(design, units, &mut warnings)?;
        Ok(Parsed::new(ScaledDesign { design, constraints, units }, warnings))
    }

    fn length_places(
        &self,
        mut exact: Vec<Decimal>,
        warnings: &mut Vec<Warning>,
    ) -> Result<u32, Cause> {
        let (mut wanted, mut longest) = (0, 1_f64);
        for block in &self.blocks {
            exact.extend(
                block.fixed.iter().flat_map(|f| f.position.into_iter().chain(f.soft_width)),
            );
            exact.extend(block.shape.corners().as_flattened());
            if let DraftShape::Soft(area, _) = block.shape {
                let side = area.to_f64().sqrt();
                let coarse = |&places: &u32| side * (10_u64.pow(places) as f64) < SOFT_STEPS;
                wanted =
                    wanted.max((0..PackingUnits::MOST_PLACES).take_while(coarse).count() as u32);
                longest = longest.max(side);
            }
        }
        exact.extend(self.die.iter().flatten().flatten());
        exact.extend(self.keep_outs.as_flattened().as_flattened());
        let needed = exact.iter().map(|length| length.places()).max().unwrap_or(0);
        let mut pins: Vec<Decimal> =
            self.pads.iter().filter_map(|pad| pad.position).flatten().collect();
        for (_, offset) in self.nets.iter().flat_map(|net| &net.pins) {
            match offset {
                Offset::Centre => {}
                Offset::At(position) => pins.extend(position),
                // The centre of an odd side lies on a half.
                Offset::Length(offset) => {
                    wanted = wanted.max(needed + 1);
                    pins.extend(offset);
                }
                Offset::Percent([x, y]) => {
                    wanted = wanted.max(needed + 2 + x.places().max(y.places()).min(2))
                }
            }
        }
        let for_pins = pins.iter().map(|length| length.places()).max().unwrap_or(0);
        longest =
            exact.iter().chain(&pins).fold(longest, |most, length| most.max(length.to_f64().abs()));
        let most = |room: f64| {
            let fits = |&places: &u32| longest * 10_u64.pow(places) as f64 <= room;
            (1..=PackingUnits::MOST_PLACES).take_while(fits).count() as u32
        };
        if needed > most(MAX_COORDINATE as f64) {
            return Err(Cause::Invalid(format!(
                "lengths of up to {longest} with {needed} places after the point need more than \
                 2^40 database units; round them"
            )));
        }
        // Finer units than the blocks need must leave room to lay them side by side.
        let room = MAX_COORDINATE as f64 / (self.blocks.len() + 16) as f64;
        let places = needed.max(wanted.max(for_pins.min(PIN_PLACES)).min(most(room)));
        if for_pins > places {
            warnings
                .push(Warning::new(None, format!("pads and pins are rounded to {places} places")));
        }
        Ok(places)
    }

    fn weight_places(&self, warnings: &mut Vec<Warning>) -> Result<u32, Cause> {
        let needed = self.nets.iter().map(|net| net.weight.places()).max().unwrap_or(0);
        let fit = |&places: &u32| {
            self.nets.iter().all(|n| rounded(n.weight, places) as u64 <= MAX_BLOCK_NET_WEIGHT)
        };
        let places = (0..=needed.min(PackingUnits::MOST_PLACES)).rev().find(fit);
        let places =
            places.ok_or(Cause::Limit { what: "a net's weight", limit: MAX_BLOCK_NET_WEIGHT })?;
        if places < needed {
            warnings
                .push(Warning::new(None, format!("net weights are rounded to {places} places")));
        }
        Ok(places)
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
