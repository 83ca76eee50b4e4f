//! The problem as the engines see it.
//!
//! An [`Item`] is a movable block, a [`Variant`] is an item in one orientation, and a [`Pose`] is a
//! variant with a position and a size. An engine's task is one pose for each item.
//!
//! Positions count from the origin, in a large unit that divides every length. Spacing is a
//! margin on the right and top of each block and of the die, so engines only avoid overlap. Fixed
//! blocks, keep-outs and the notches of the die are all obstacles. The *extent* of a packing is the
//! upper right corner of its box. A halo is a further margin, and a block's *body* is the block
//! without its margins.

mod bodies;
mod evaluator;
mod island;
mod item;
mod mirror;
mod nets;
mod obstacles;
mod order;
mod rect;
mod rigid;
mod rules;
mod score;
mod soft;

use std::cmp::Reverse;
use std::ops::Deref;
use std::sync::Arc;

pub use bodies::{Bodies, Contact};
pub use evaluator::{Evaluator, Position, Wires, bounds, objective_unit, pair};
pub use item::{Item, Pose, Variant};
use item::{Padding, turned_margins};
use layout_core::{
    BlockDesign, BlockId, BlockPin, Die, MAX_COORDINATE, PinOffset, Point, Polygon, Shape, Stream,
};
pub use nets::{Nets, Pin, twice_position};
pub use rect::{
    AxisRect, JoinedSlabs, Pair, complement, for_each_column, half_perimeter, slabs, span,
};
pub use rigid::Rigid;
pub use rules::Rules;
pub use score::Scored;
pub use soft::Soft;

use crate::statement::Statement;
use crate::tuning;
use crate::tuning::analytic::macros::{FEWEST_CLUSTERS, MACRO_AREA};

/// The design and its constraints, as items, obstacles and limits.
#[derive(Clone, Debug)]
pub struct Model {
    statement: Arc<Statement>,
    /// `None` for a *plain* problem, which has no rules, no hint and no cost of the caller's.
    pub rules: Option<Box<Rules>>,
    pub origin: Point,
    /// Database units in one of the model's.
    pub unit: i64,
    pub spacing: i64,
    pub items: Vec<Item>,
    pub variants: Vec<Variant>,
    pub nets: Arc<Nets>,
    /// A keep-out starts later by the spacing, since a block's margin may enter it. So a thin one
    /// may have its low side above its high side, which [`AxisRect::overlaps`] still gets right.
    pub obstacles: Vec<AxisRect>,
    /// The greatest extent that the die allows.
    pub limit: Pair,
    /// The same in database units, without the margin.
    pub database_limit: Pair,
    /// The extent of the fixed blocks alone.
    pub fixed_extent: Pair,
    /// The parts of the fixed blocks in the die's bounding box, in database units from the origin.
    pub fixed_pieces: Vec<AxisRect>,
    /// No box is smaller on either axis.
    pub least_box: Pair,
    /// The items' area, with their margins.
    pub area: f64,
    /// The area of all blocks, in database units.
    pub block_area: u128,
    pub has_soft: bool,
    /// If this is a chip, whose items are mostly small soft clusters of cells: its large hard items.
    pub macros: Vec<usize>,
    /// The items, by falling area.
    pub largest_first: Vec<usize>,
    /// The items, by falling perimeter of their bounding boxes.
    pub bulkiest_first: Vec<usize>,
    /// The lowest variant of each item, by falling height.
    pub tallest_first: Vec<usize>,
}

impl Deref for Model {
    type Target = Statement;

    fn deref(&self) -> &Statement {
        &self.statement
    }
}

impl Model {
    pub fn new(statement: Arc<Statement>) -> Self {
        Self::build(statement, false)
    }

    /// The same with a variant for each allowed orientation, even where two have one outline.
    pub fn with_every_orientation(&self) -> Self {
        Self::build(self.statement.clone(), true)
    }

    fn build(statement: Arc<Statement>, every_orientation: bool) -> Self {
        let Statement { design, constraints, objective, .. } = &*statement;
        let (origin, rules) = (constraints.origin(), Rules::new(&statement));
        let (fixed, zones) = blocked_pieces(&statement, rules.as_ref());
        let far = [MAX_COORDINATE - origin.x, MAX_COORDINATE - origin.y];
        let limit = match &constraints.die {
            Die::Outline(outline) => AxisRect::of(outline.bounding_box(), origin).high,
            &Die::Width(width) => [width, far[1]],
            _ => far,
        };
        let spacing = constraints.spacing;
        let in_die = |[body, _]: &[AxisRect; 2]| body.common_part(&AxisRect::sized(limit));
        let fixed_pieces = fixed.iter().filter_map(in_die).collect();
        // Only what a movable block can meet is kept, and only a body in the die counts in the box.
        let room = AxisRect::sized(limit).grown(spacing);
        let in_room = |piece: &AxisRect| {
            let AxisRect { low, high } = piece.grown(spacing);
            let high = [0, 1].map(|axis| high[axis].min(room.high[axis]));
            AxisRect { low: low.map(|side| side.max(0)), high }
        };
        let counted = fixed.iter().filter(|[body, _]| body.overlaps(&AxisRect::sized(limit)));
        let counted = counted.map(|[_, padded]| in_room(padded));
        let fixed = fixed.iter().filter(|[_, padded]| padded.grown(spacing).overlaps(&room));
        let fixed = fixed.map(|[_, padded]| in_room(padded));
        // A block's margin may enter a zone, so the zone starts that much later.
        let zones =
            zones.iter().map(|zone| AxisRect { low: zone.low.map(|s| s + spacing), ..*zone });
        let obstacles: Vec<AxisRect> = fixed.chain(zones).collect();
        let counts_wire = objective.weights().1 > 0 && !design.nets().is_empty();
        // A rule may ask for any position.
        let unit = if rules.is_some() { 1 } else { common_unit(design, &obstacles, spacing) };
        let unit = if counts_wire { wiring_unit(design, unit) } else { unit };
        let extent = |axis: usize| counted.clone().fold(spacing, |most, p| most.max(p.high[axis]));
        let fixed_extent = [extent(0) / unit, extent(1) / unit];
        let mut model = Self {
            origin,
            unit,
            spacing: spacing / unit,
            items: Vec::new(),
            variants: Vec::new(),
            nets: Arc::default(),
            obstacles: obstacles.iter().map(|piece| piece.in_units(unit)).collect(),
            limit: limit.map(|side| (side + spacing) / unit),
            database_limit: limit,
            fixed_extent,
            fixed_pieces,
            least_box: fixed_extent,
            area: 0.0,
            block_area: design.block_area(),
            has_soft: false,
            macros: Vec::new(),
            largest_first: Vec::new(),
            bulkiest_first: Vec::new(),
            tallest_first: Vec::new(),
            rules: rules.map(Box::new),
            statement: statement.clone(),
        };
        model.add_items(counts_wire, every_orientation);
        model.sort_items();
        model.macros = model.find_macros();
        model.nets = Arc::new(Nets::new(&model, counts_wire));
        if let Some(mut rules) = model.rules.take() {
            rules.attach(&model);
            model.rules = Some(rules);
        }
        model
    }

    /// The problem without its rules, hint and own cost, and so with more packings and no higher values.
    pub fn relaxed(&self) -> Self {
        let mut plain = Statement::new(self.design.clone());
        (plain.constraints, plain.objective) = (self.constraints.clone(), self.objective);
        plain.constraints.rules.clear();
        Self::new(Arc::new(plain))
    }

    fn padding(&self, block: usize) -> Padding {
        let mut padding = Padding { spacing: self.constraints.spacing, ..Padding::default() };
        if let Some(rules) = &self.rules {
            (padding.halo, padding.grid) = (rules.halo(block), rules.grid.map(|grid| grid.step));
        }
        padding
    }

    /// The block of an item that lies at `pose`, without its margins.
    #[inline]
    pub fn body(&self, pose: &Pose) -> AxisRect {
        self.variants[pose.variant].body(pose.bounds())
    }

    fn add_items(&mut self, counts_wire: bool, every_orientation: bool) {
        let mut keeps_repeats = vec![every_orientation; self.design.blocks().len()];
        // A symmetric pair may need any orientation, to mirror its pins.
        self.pair_pins.keys().for_each(|&block| keeps_repeats[block] = true);
        for pin in self.design.nets().iter().flat_map(|net| net.pins()) {
            if let BlockPin::Block(block, offset) = *pin {
                keeps_repeats[block.index()] |= counts_wire && offset != PinOffset::Centre;
            }
        }
        let order = match keeps_repeats.len() {
            count if counts_wire && count > tuning::MOST_ITEMS_IN_CACHE => {
                order::along_nets(&self.design)
            }
            count => (0..count).collect(),
        };
        for index in order {
            if !self.constraints.fixed.contains_key(&BlockId::new(index)) {
                self.add_item(index, keeps_repeats[index]);
            }
        }
    }

    /// Orientations with the same outline are told apart only with `keeps_repeats`.
    fn add_item(&mut self, index: usize, keeps_repeats: bool) {
        let (design, padding) = (self.design.clone(), self.padding(index));
        let block = &design.blocks()[index];
        let (first, mut repeats) = (self.variants.len(), Vec::new());
        // The hinted orientation comes first, so that it stands for all with its outline.
        let hinted = self.hint.get(&index.into()).map(|placed| placed.orientation);
        let (allowed, is_hinted) = (block.orientations(), |&own: &_| Some(own) == hinted);
        for orientation in
            allowed.iter().filter(is_hinted).chain(allowed.iter().filter(|own| !is_hinted(own)))
        {
            let variant = Variant::new(self.items.len(), block, orientation, self.unit, padding);
            if !self.variants[first..].iter().any(|other| variant.repeats(other)) {
                self.variants.push(variant);
            } else if keeps_repeats {
                repeats.push(variant);
            }
        }
        let shapes = first..self.variants.len();
        self.variants.append(&mut repeats);
        let variant = &self.variants[first];
        let area = match &variant.pieces[..] {
            [] => AxisRect::sized(variant.size).area() as f64,
            pieces => slabs(pieces).iter().map(AxisRect::area).sum::<u128>() as f64,
        };
        for axis in 0..2 {
            let least = self.variants[shapes.clone()].iter().map(|v| v.least()[axis]).min();
            self.least_box[axis] = self.least_box[axis].max(least.unwrap_or(0));
        }
        self.area += area;
        self.has_soft |= variant.soft.is_some();
        let variants = first..self.variants.len();
        self.items.push(Item { block: index, shapes, variants, area });
    }

    fn sort_items(&mut self) {
        self.largest_first = (0..self.items.len()).collect();
        self.largest_first.sort_by(|&a, &b| self.items[b].area.total_cmp(&self.items[a].area));
        self.bulkiest_first = self.largest_first.clone();
        self.bulkiest_first.sort_by_cached_key(|&item| {
            Reverse(self.variants[self.items[item].shapes.start].size.iter().sum::<i64>())
        });
        let flattest = |item: &Item| {
            let key = |&v: &usize| {
                (self.variants[v].least()[0] > self.limit[0], self.variants[v].size[1])
            };
            item.shapes.clone().min_by_key(key).unwrap_or(item.shapes.start)
        };
        self.tallest_first = self.items.iter().map(flattest).collect();
        self.tallest_first.sort_by_key(|&variant| Reverse(self.variants[variant].size[1]));
    }

    fn find_macros(&self) -> Vec<usize> {
        let is_soft = |&item: &usize| self.variants[self.items[item].shapes.start].soft.is_some();
        let largest_soft = self.largest_first.iter().copied().find(is_soft);
        let soft_items = (0..self.items.len()).filter(is_soft).count();
        let is_chip = self.counts_wire() && soft_items >= FEWEST_CLUSTERS;
        let least = largest_soft.filter(|_| is_chip).map_or(f64::MAX, |item| self.items[item].area);
        (0..self.items.len()).filter(|&item| self.items[item].area > MACRO_AREA * least).collect()
    }

    /// Each block's item, unless it is fixed.
    pub fn items_by_block(&self) -> Vec<Option<usize>> {
        let mut item_of = vec![None; self.design.blocks().len()];
        self.items.iter().enumerate().for_each(|(index, item)| item_of[item.block] = Some(index));
        item_of
    }

    /// `variant` at the origin.
    pub fn pose(&self, variant: usize) -> Pose {
        Pose { variant, at: [0, 0], size: self.variants[variant].size }
    }

    /// `item` in another variant than at `old`, if it has one. A soft block changes its width too.
    #[inline]
    pub fn reshaped(&self, item: usize, old: &Pose, stream: &mut Stream) -> Pose {
        let variants = &self.items[item].variants;
        let next =
            old.variant + 1 + if variants.len() > 2 { stream.below(variants.len() - 1) } else { 0 };
        let mut pose = self.pose(if next < variants.end { next } else { next - variants.len() });
        if let Some(soft) = &self.variants[pose.variant].soft {
            // Up to half the width either way, mostly far less, and at least one unit.
            let change = (stream.unit() - 0.5) * stream.unit() * old.size[0] as f64;
            pose.size = soft.filling(0, old.size[0] + (change + 1_f64.copysign(change)) as i64);
        }
        pose
    }

    /// Whether wire length counts in the objective.
    pub fn counts_wire(&self) -> bool {
        self.objective.weights().1 > 0 && !self.design.nets().is_empty()
    }

    /// Whether the box's area counts in the objective.
    pub fn counts_area(&self) -> bool {
        self.objective.weights().0 > 0
    }

    /// The side of a square of the mean item's area.
    pub fn typical_side(&self) -> f64 {
        (self.area / self.items.len().max(1) as f64).sqrt()
    }
}

/// The pieces of the fixed blocks, without and with their halos; and those of the keep-outs and of the die's notches.
fn blocked_pieces(
    statement: &Statement,
    rules: Option<&Rules>,
) -> (Vec<[AxisRect; 2]>, Vec<AxisRect>) {
    let (constraints, origin) = (&statement.constraints, statement.constraints.origin());
    let pieces = |outline: &Polygon| -> Vec<AxisRect> {
        outline.rectangles().into_iter().map(|rect| AxisRect::of(rect, origin)).collect()
    };
    let mut fixed = Vec::new();
    for (id, placed) in &constraints.fixed {
        let halo = rules.map_or([0; 4], |rules| rules.halo(id.index()));
        let margins = turned_margins(halo, placed.orientation);
        let outline = statement.design.blocks()[id.index()].outline(placed);
        fixed.extend(outline.iter().flat_map(pieces).map(|piece| [piece, piece.padded(margins)]));
    }
    let keep_outs = constraints.keep_outs.iter().map(|&rect| AxisRect::of(rect, origin));
    let mut zones: Vec<AxisRect> =
        keep_outs.filter(|zone| zone.area() > 0 && zone.high[0] > 0 && zone.high[1] > 0).collect();
    if let Die::Outline(outline) = &constraints.die {
        zones.extend(complement(
            &pieces(outline),
            AxisRect::of(outline.bounding_box(), origin).high,
        ));
    }
    (fixed, zones)
}

/// Short wires need finer steps than the least area does. A power of ten keeps positions round.
fn wiring_unit(design: &BlockDesign, common_unit: i64) -> i64 {
    let side = (design.block_area() / design.blocks().len().max(1) as u128).isqrt() as i64;
    let powers = (1..=12).map(|power| 10_i64.pow(power));
    let suits = |unit: &i64| common_unit % unit == 0 && unit * tuning::WIRE_STEPS_IN_A_SIDE <= side;
    powers.take_while(suits).last().unwrap_or(1)
}

/// Some packing of least area has all its corners on multiples of this.
fn common_unit(design: &BlockDesign, obstacles: &[AxisRect], spacing: i64) -> i64 {
    fn gcd(a: i64, b: i64) -> i64 {
        if b == 0 { a.abs() } else { gcd(b, a % b) }
    }
    let mut unit = obstacles.iter().flat_map(|o| [o.low, o.high]).flatten().fold(spacing, gcd);
    for block in design.blocks() {
        let Shape::Hard(polygon) = block.shape() else { return 1 };
        let first = polygon.corners()[0];
        unit =
            polygon.corners().iter().flat_map(|p| [p.x - first.x, p.y - first.y]).fold(unit, gcd);
    }
    unit.max(1)
}
