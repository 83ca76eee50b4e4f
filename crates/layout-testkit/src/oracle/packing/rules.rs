//! What makes a packing legal, and what it costs.

use std::collections::BTreeMap;

use layout_core::{
    BlockDesign, BlockId, BlockPin, Die, MAX_COORDINATE, PackingConstraints, PackingError,
    PackingObjective, PackingRule, PinOffset, PlacedBlock, Point, Rect,
};

use super::floorplan_rules::{self, can_be_priced};
use crate::Error;
use crate::oracle::Steps;
use crate::room::{are_apart, die_rectangles, is_inside, shared_area};

/// With a penalty, a value counts in this many parts of its usual unit.
const MILLION: u128 = 1_000_000;

/// A block in one place.
pub struct Spot {
    pub block: BlockId,
    pub placed: PlacedBlock,
    pub pieces: Vec<Rect>,
    /// The pieces with the halo.
    pub grown: Vec<Rect>,
    pub corners: Vec<Point>,
    pub bounds: Rect,
    /// For a block of a symmetric pair, its pins in half units.
    pub pins: Vec<Point>,
    /// Those pins in each orientation that it may take and that has the same outline.
    pub other_pins: Vec<Vec<Point>>,
    /// For each net that counts, the box round this block's pins on it, in half units.
    pub pin_boxes: Vec<Option<Rect>>,
}

pub struct Rules<'a> {
    pub design: &'a BlockDesign,
    pub constraints: &'a PackingConstraints,
    pub origin: Point,
    /// For each net that counts, the box round its pads, in half units. No net counts for area.
    pub pad_boxes: Vec<Option<Rect>>,
    /// Where each block's displacement counts from. Empty for any other objective.
    pub hint: BTreeMap<BlockId, Point>,
    pub objective: PackingObjective,
    pub die: Vec<Rect>,
    /// The pins of each block of a symmetric pair.
    pair_pins: BTreeMap<BlockId, Vec<PinOffset>>,
    /// The rules and the blocks that they name.
    rules_size: usize,
    /// The nets that count and their pins.
    wiring_size: usize,
}

impl<'a> Rules<'a> {
    pub fn new(
        design: &'a BlockDesign,
        constraints: &'a PackingConstraints,
        objective: PackingObjective,
    ) -> Result<Self, Error> {
        validate(design, constraints)?;
        let nets = match objective {
            PackingObjective::Area | PackingObjective::Displacement => &[],
            PackingObjective::WireLength | PackingObjective::Mixed { .. } => design.nets(),
            _ => return Err(Error::Unsupported("this objective")),
        };
        let pad = |pin: &BlockPin| match *pin {
            BlockPin::Pad(pad) => design.pad(pad).map(|pad| twice(pad.position())),
            BlockPin::Block(..) => None,
        };
        let pad_boxes = nets.iter().map(|net| hull(net.pins().iter().filter_map(pad))).collect();
        let wiring_size = nets.iter().map(|net| 1 + net.pins().len()).sum();
        let (origin, die) = (constraints.origin(), die_rectangles(constraints)?);
        let rules_size = constraints.rules.iter().map(|rule| 1 + rule.blocks().len()).sum();
        let (hint, pair_pins) = (BTreeMap::new(), pair_pins(design, constraints));
        Ok(Self {
            design,
            constraints,
            origin,
            pad_boxes,
            hint,
            objective,
            die,
            pair_pins,
            rules_size,
            wiring_size,
        })
    }

    /// The rules for the least displacement from `hint`.
    pub fn from_hint(
        design: &'a BlockDesign,
        constraints: &'a PackingConstraints,
        hint: &[(BlockId, PlacedBlock)],
    ) -> Result<Self, Error> {
        let mut rules = Self::new(design, constraints, PackingObjective::Displacement)?;
        for &(id, PlacedBlock { position, .. }) in hint {
            design.block(id).ok_or(PackingError::UnknownBlock(id))?;
            if !position.is_in_range() {
                return Err(Error::OutOfRange("the hint"));
            }
            rules.hint.insert(id, position);
        }
        Ok(rules)
    }

    /// The grid's steps, if there is one.
    pub fn grid(&self) -> Option<Point> {
        self.constraints.rules.iter().find_map(|rule| match rule {
            PackingRule::Grid { step, .. } => Some(*step),
            _ => None,
        })
    }

    /// The block where `placed` puts it, legal or not. None if it has no outline there.
    pub fn locate(
        &self,
        id: BlockId,
        placed: PlacedBlock,
        steps: &mut Steps,
    ) -> Result<Option<Spot>, Error> {
        let block = &self.design.blocks()[id.index()];
        let (Ok(outline), Ok(size)) = (block.outline(&placed), block.placed_size(&placed)) else {
            return Ok(None);
        };
        // The factor is high so that the limit on steps also bounds the memory of all spots.
        let corners = outline.corners().len();
        steps.take([128, corners + self.wiring_size])?;
        steps.take([corners, corners + self.die.len() + self.constraints.keep_outs.len()])?;
        let mut pin_boxes = Vec::new();
        for net in &self.design.nets()[..self.pad_boxes.len()] {
            let pins = net.pins().iter().filter_map(|pin| match *pin {
                BlockPin::Block(owner, offset) if owner == id => Some(offset),
                _ => None,
            });
            let pins = pins.map(|offset| twice_pin_position(offset, size, placed));
            pin_boxes.push(hull(pins.collect::<Result<Vec<_>, _>>()?));
        }
        let offsets = self.pair_pins.get(&id);
        steps
            .take([128, self.rules_size + offsets.map_or(0, |pins| 8 * (corners + pins.len()))])?;
        let pins_at = |placed| -> Result<Vec<_>, _> {
            let offsets = offsets.into_iter().flatten();
            offsets.map(|&offset| twice_pin_position(offset, size, placed)).collect()
        };
        let mut other_pins = Vec::new();
        if offsets.is_some() && !self.constraints.fixed.contains_key(&id) {
            for turned in block.orientations().iter().map(|turn| placed.with_orientation(turn)) {
                if block.outline(&turned).as_ref() == Ok(&outline) {
                    other_pins.push(pins_at(turned)?);
                }
            }
        }
        let (pieces, bounds) = (outline.rectangles(), outline.bounding_box());
        let (grown, corners) = (self.grown(id, placed, &pieces), outline.corners().to_vec());
        let pins = pins_at(placed)?;
        Ok(Some(Spot {
            block: id,
            placed,
            pieces,
            grown,
            corners,
            bounds,
            pins,
            other_pins,
            pin_boxes,
        }))
    }

    /// The block where `placed` puts it, if that is legal with no other block about.
    pub fn spot(
        &self,
        id: BlockId,
        placed: PlacedBlock,
        steps: &mut Steps,
    ) -> Result<Option<Spot>, Error> {
        let block = &self.design.blocks()[id.index()];
        let is_allowed = |spot: &Spot| match self.constraints.fixed.get(&id) {
            Some(fixed) => {
                (fixed.position, fixed.orientation) == (placed.position, placed.orientation)
                    && block.placed_size(fixed) == block.placed_size(&placed)
            }
            None => {
                block.orientations().contains(placed.orientation)
                    && shared_area(&spot.pieces, &self.constraints.keep_outs) == 0
                    && (self.grid().is_some()
                        || block.placed_size(&placed) == block.size(placed.soft_width))
            }
        };
        let spot = self.locate(id, placed, steps)?;
        let is_legal = |spot: &Spot| {
            is_allowed(spot)
                && (self.is_fixed(spot) || is_inside(&spot.pieces, &self.die))
                && self.value(&[spot]).is_some()
        };
        Ok(spot.filter(is_legal))
    }

    pub fn is_fixed(&self, spot: &Spot) -> bool {
        self.constraints.fixed.contains_key(&spot.block)
    }

    /// Whether `spot` keeps the spacing from all the `others`. Two fixed blocks need not.
    pub fn is_clear(
        &self,
        spot: &Spot,
        others: &[&Spot],
        steps: &mut Steps,
    ) -> Result<bool, Error> {
        steps.take([spot.pieces.len(), others.iter().map(|other| other.pieces.len()).sum()])?;
        let spacing = self.constraints.spacing;
        Ok(others.iter().all(|other| {
            (self.is_fixed(spot) && self.is_fixed(other))
                || are_apart(&spot.pieces, &other.pieces, spacing)
        }))
    }

    /// The width and height of the least box from the origin that holds the blocks, and a
    /// fixed one as far as it lies in the die's bounding box.
    pub fn box_size(&self, spots: &[&Spot]) -> (i64, i64) {
        let die = self.die.iter().copied().reduce(Rect::hull).unwrap_or_default();
        let (mut right, mut top) = (self.origin.x, self.origin.y);
        for spot in spots {
            if !self.is_fixed(spot) {
                (right, top) = (right.max(spot.bounds.x1()), top.max(spot.bounds.y1()));
                continue;
            }
            for piece in spot.pieces.iter().filter(|&&piece| shared_area(&[piece], &[die]) > 0) {
                (right, top) =
                    (right.max(piece.x1().min(die.x1())), top.max(piece.y1().min(die.y1())));
            }
        }
        (right - self.origin.x, top - self.origin.y)
    }

    pub fn has_aspect(&self, spots: &[&Spot]) -> bool {
        let (width, height) = self.box_size(spots);
        self.constraints.aspect.is_none_or(|range| range.contains(width, height))
    }

    /// The value of these blocks, which more blocks can only raise. None if they break a required
    /// rule.
    pub fn value(&self, spots: &[&Spot]) -> Option<u128> {
        let mut factor = self.unit();
        for rule in &self.constraints.rules {
            match (self.counts(rule, spots), self.constraints.penalty) {
                (0, _) => {}
                (counts, Some(penalty)) if can_be_priced(rule) => {
                    factor += counts as u128 * u128::from(penalty);
                }
                _ => return None,
            }
        }
        Some(self.objective_value(spots).saturating_mul(factor))
    }

    /// What a unit of the objective adds to the value, if no rule is broken.
    pub fn unit(&self) -> u128 {
        if self.constraints.penalty.is_some() { MILLION } else { 1 }
    }

    /// The objective of these blocks and the pads, without the other blocks.
    fn objective_value(&self, spots: &[&Spot]) -> u128 {
        if self.objective == PackingObjective::Displacement {
            let moved = |spot: &&Spot| {
                let (from, to) = (self.hint.get(&spot.block)?, spot.placed.position);
                Some(u128::from(from.x.abs_diff(to.x) + from.y.abs_diff(to.y)))
            };
            return spots.iter().filter_map(moved).sum();
        }
        let (width, height) = self.box_size(spots);
        let width = if let Die::Width(strip) = self.constraints.die { strip } else { width };
        let mut twice_wire: u128 = 0;
        for (index, (net, &pads)) in self.design.nets().iter().zip(&self.pad_boxes).enumerate() {
            let boxes = spots.iter().filter_map(|spot| spot.pin_boxes[index]).chain(pads);
            let length = boxes.reduce(Rect::hull).map_or(0, |all| all.width() + all.height());
            twice_wire = twice_wire.saturating_add(u128::from(length) * u128::from(net.weight()));
        }
        self.objective.value(width as u128 * height as u128, twice_wire)
    }

    /// The steps of one call of [`value`](Self::value).
    pub fn value_steps(&self, spots: usize) -> usize {
        (1 + spots).saturating_mul(1 + self.pad_boxes.len() + 4 * self.rules_size)
    }
}

fn pair_pins(
    design: &BlockDesign,
    constraints: &PackingConstraints,
) -> BTreeMap<BlockId, Vec<PinOffset>> {
    let mut pins = BTreeMap::new();
    for rule in &constraints.rules {
        if let PackingRule::Symmetry { pairs, .. } = rule {
            pins.extend(pairs.as_flattened().iter().map(|&id| (id, Vec::new())));
        }
    }
    for pin in design.nets().iter().flat_map(|net| net.pins()) {
        if let BlockPin::Block(id, offset) = *pin {
            pins.entry(id).and_modify(|offsets| offsets.push(offset));
        }
    }
    pins
}

fn validate(design: &BlockDesign, constraints: &PackingConstraints) -> Result<(), Error> {
    // A field that layout-core gains is missing from this copy, and so cannot be overlooked.
    let mut known = PackingConstraints::default();
    (known.die, known.aspect) = (constraints.die.clone(), constraints.aspect);
    (known.fixed, known.keep_outs) = (constraints.fixed.clone(), constraints.keep_outs.clone());
    known.spacing = constraints.spacing;
    (known.rules, known.penalty) = (constraints.rules.clone(), constraints.penalty);
    if known != *constraints {
        return Err(Error::Unsupported("this kind of constraint"));
    }
    if !(0..=MAX_COORDINATE).contains(&constraints.spacing) {
        return Err(Error::OutOfRange("the spacing"));
    }
    if matches!(constraints.die, Die::Width(width) if !(1..=MAX_COORDINATE).contains(&width)) {
        return Err(Error::OutOfRange("the strip's width"));
    }
    let mut sides = constraints.keep_outs.iter().flat_map(Rect::corners);
    if sides.any(|side| !(-MAX_COORDINATE..=MAX_COORDINATE).contains(&side)) {
        return Err(Error::OutOfRange("a keep-out"));
    }
    for (&id, placed) in &constraints.fixed {
        design.block(id).ok_or(PackingError::UnknownBlock(id))?.outline(placed)?;
    }
    floorplan_rules::validate(design, &constraints.rules)
}

fn twice(point: Point) -> Point {
    Point::new(2 * point.x, 2 * point.y)
}

fn hull(points: impl IntoIterator<Item = Point>) -> Option<Rect> {
    points.into_iter().map(|Point { x, y }| Rect::new(x, y, x, y)).reduce(Rect::hull)
}

/// Where a pin lies, in half units, on a block that is `width` by `height` before its turn.
fn twice_pin_position(
    offset: PinOffset,
    (width, height): (i64, i64),
    placed: PlacedBlock,
) -> Result<Point, Error> {
    let from_centre = |millionths: i64, side: i64| {
        let exact = 2 * i128::from(millionths.abs()) * i128::from(side);
        millionths.signum() * ((exact + 500_000) / 1_000_000) as i64
    };
    let from_corner = match offset {
        PinOffset::Centre => Point::new(width, height),
        PinOffset::FromCorner(point) => twice(point),
        PinOffset::Millionths(Point { x, y }) => {
            Point::new(width + from_centre(x, width), height + from_centre(y, height))
        }
        _ => return Err(Error::Unsupported("this kind of pin offset")),
    };
    let turned = placed.orientation.apply(from_corner, 2 * width, 2 * height);
    Ok(Point::new(2 * placed.position.x + turned.x, 2 * placed.position.y + turned.y))
}
