//! From an engine's spots to a placement and its exact value, and back.

use layout_core::{BlockDesign, BlockId, BlockPin, Die, PlacedBlock, Placement, Point};

use super::{Model, Pair, Piece, Spot};

/// Rounds of widening and heightening before a very narrow aspect range is given up.
const PADDING_ROUNDS: usize = 256;

/// What an arrangement without overlap comes to.
#[derive(Clone, Debug)]
pub enum Scored {
    Legal {
        value: u128,
        area: u128,
        placement: Placement,
    },
    /// It leaves the die by `outside` of area.
    Miss {
        outside: u128,
        placement: Placement,
    },
}

impl Model {
    /// The far corner of the least box that holds `spots` and the fixed blocks.
    pub fn reach(&self, spots: &[Spot]) -> Pair {
        far_corner(spots, self.fixed_reach)
    }

    /// In database units, without the margin.
    fn true_size(&self, reach: Pair) -> Pair {
        reach.map(|side| (side - self.spacing) * self.unit)
    }

    /// The least box in the aspect range that holds `reach`, in database units. If the range is
    /// too narrow to find one, a box that none is smaller than.
    fn padded(&self, reach: Pair) -> Pair {
        let reach = [0, 1].map(|axis| reach[axis].max(self.fixed_reach[axis]));
        let [mut width, mut height] = self.true_size(reach);
        let Some(range) = self.constraints.aspect else { return [width, height] };
        // Just below the quotient, and far beyond any die at most.
        let near = |quotient: f64| (quotient.min(1e13) as i64) - 1;
        for _ in 0..PADDING_ROUNDS {
            if range.is_too_narrow(width, height) {
                width = near(range.min() * height as f64).max(width + 1);
            } else if range.is_too_wide(width, height) {
                height = near(width as f64 / range.max()).max(height + 1);
            } else {
                break;
            }
        }
        [width, height]
    }

    /// No legal packing that reaches this far has less area. `None` if there is none at all.
    pub fn area_at(&self, reach: Pair) -> Option<u128> {
        let [width, height] = self.padded(reach);
        let limit = self.true_limit;
        let counted = if let Die::Width(strip) = self.constraints.die { strip } else { width };
        (width <= limit[0] && height <= limit[1]).then(|| counted as u128 * height as u128)
    }

    /// Scores one spot for each item, none of which overlaps another or an obstacle. `None` if
    /// the result cannot be brought into the aspect range, or has coordinates out of range.
    pub fn score(&self, spots: &[Spot]) -> Option<Scored> {
        let reach = self.reach(spots);
        if reach[0] > self.limit[0] || reach[1] > self.limit[1] {
            let die = Piece::sized(self.limit);
            let outside = |piece: Piece| (piece.area() as f64 - piece.shared_area(&die)).max(0.0);
            let pieces = spots.iter().flat_map(|spot| self.variants[spot.variant].pieces_at(spot));
            let outside = pieces.map(outside).sum::<f64>() as u128;
            let [width, height] = self.true_size(reach);
            let in_range = Point::new(self.origin.x + width, self.origin.y + height).is_in_range();
            return in_range.then(|| Scored::Miss { outside, placement: self.placement(spots) });
        }
        let area = self.area_at(reach)?;
        let size = self.padded(reach);
        if self.constraints.aspect.is_some_and(|range| !range.contains(size[0], size[1])) {
            return None;
        }
        let placement = if size == self.true_size(reach) {
            self.placement(spots)
        } else {
            self.stretched(spots, size)?
        };
        let wire = if self.is_wired() { twice_wire_length(&self.design, &placement) } else { 0 };
        Some(Scored::Legal { value: self.objective.value(area, wire), area, placement })
    }

    /// Moves blocks outwards until their box has `size`: all of them, or else a single one.
    fn stretched(&self, spots: &[Spot], size: Pair) -> Option<Placement> {
        let whole = self.true_size(self.reach(spots));
        let shift_for = |moved: &[Spot]| {
            let reach = self.true_size(far_corner(moved, [0, 0]));
            [0, 1].map(|axis| if size[axis] > whole[axis] { size[axis] - reach[axis] } else { 0 })
        };
        // The shift is in database units. All else is on whole units, so rounding outwards is exact.
        let swept = |piece: Piece, shift: Pair| Piece {
            low: piece.moved(shift.map(|shift| shift / self.unit)).low,
            high: piece.moved(shift.map(|shift| (shift + self.unit - 1) / self.unit)).high,
        };
        let is_clear = |moved: &[Spot], shift: Pair, still: &[Piece]| {
            let mut pieces = moved.iter().flat_map(|s| self.variants[s.variant].pieces_at(s));
            pieces.all(|piece| !still.iter().any(|other| other.meets(&swept(piece, shift))))
        };
        let can_move_alone = |&item: &usize| {
            let others = spots.iter().enumerate().filter(|&(other, _)| other != item);
            let mut still = self.obstacles.clone();
            still.extend(others.flat_map(|(_, s)| self.variants[s.variant].pieces_at(s)));
            is_clear(&spots[item..=item], shift_for(&spots[item..=item]), &still)
        };
        let moved = if !spots.is_empty() && is_clear(spots, shift_for(spots), &self.obstacles) {
            0..spots.len()
        } else {
            let item = self.largest_first.iter().rev().take(16).copied().find(can_move_alone)?;
            item..item + 1
        };
        let [dx, dy] = shift_for(&spots[moved.clone()]);
        let mut blocks = self.placement(spots).blocks().to_vec();
        for item in &self.items[moved] {
            let at = &mut blocks[item.block].position;
            *at = Point::new(at.x + dx, at.y + dy);
        }
        Some(Placement::new(blocks))
    }

    fn placement(&self, spots: &[Spot]) -> Placement {
        let mut blocks = vec![PlacedBlock::default(); self.design.blocks().len()];
        for (id, placed) in &self.constraints.fixed {
            blocks[id.index()] = *placed;
        }
        for (item, spot) in self.items.iter().zip(spots) {
            let (variant, [x, y]) =
                (&self.variants[spot.variant], spot.at.map(|at| at * self.unit));
            let placed = &mut blocks[item.block];
            placed.position = Point::new(self.origin.x + x, self.origin.y + y);
            placed.orientation = variant.orientation;
            placed.soft_width = variant.soft.as_ref().map(|soft| soft.width(spot.size));
        }
        Placement::new(blocks)
    }

    /// The spots nearest to a legal `placement`.
    pub fn spots(&self, placement: &Placement) -> Vec<Spot> {
        let spot = |(index, item): (usize, &super::Item)| {
            let (block, placed) =
                (&self.design.blocks()[item.block], placement.blocks()[item.block]);
            let find = |test: &dyn Fn(&super::Variant) -> bool| {
                item.variants.clone().find(|&variant| test(&self.variants[variant]))
            };
            let variant = find(&|v| v.orientation == placed.orientation).or_else(|| {
                let spacing = self.constraints.spacing;
                let given =
                    super::Variant::new(index, block, placed.orientation, self.unit, spacing);
                find(&|v| given.repeats(v))
            });
            let mut spot = self.spot(variant.unwrap_or(item.variants.start));
            let at = placed.position;
            spot.at = [at.x - self.origin.x, at.y - self.origin.y].map(|at| at / self.unit);
            if let (Some(soft), Ok((width, height))) =
                (&self.variants[spot.variant].soft, block.size(placed.soft_width))
            {
                let axis = usize::from(placed.orientation.swaps_axes());
                let own = self.variants[spot.variant].orientation.swaps_axes();
                let side = if own == placed.orientation.swaps_axes() {
                    (axis, width)
                } else {
                    (1 - axis, height)
                };
                spot.size = soft.filling(side.0, side.1 + self.spacing);
            }
            spot
        };
        self.items.iter().enumerate().map(spot).collect()
    }
}

fn far_corner(spots: &[Spot], least: Pair) -> Pair {
    let far =
        |axis: usize| spots.iter().fold(least[axis], |far, s| far.max(s.at[axis] + s.size[axis]));
    [far(0), far(1)]
}

/// Twice the position of `pin`, if it is a pad or `placed` knows where its block is.
pub fn twice_pin_position<'a>(
    design: &BlockDesign,
    pin: BlockPin,
    placed: impl Fn(BlockId) -> Option<&'a PlacedBlock>,
) -> Option<Pair> {
    let (block, placed, offset) = match pin {
        BlockPin::Block(id, offset) => (design.block(id)?, placed(id)?, offset),
        BlockPin::Pad(pad) => {
            return design.pad(pad).map(|pad| [2 * pad.position().x, 2 * pad.position().y]);
        }
    };
    let (width, height) = block.size(placed.soft_width).ok()?;
    let off = offset.twice_from_centre(width, height, placed.orientation);
    let (across, up) =
        if placed.orientation.swaps_axes() { (height, width) } else { (width, height) };
    Some([2 * placed.position.x + across + off.x, 2 * placed.position.y + up + off.y])
}

fn twice_wire_length(design: &BlockDesign, placement: &Placement) -> u128 {
    let position = |&pin: &BlockPin| twice_pin_position(design, pin, |id| placement.get(id));
    let length = |net: &layout_core::BlockNet| {
        u128::from(net.weight()) * super::half_perimeter(net.pins().iter().filter_map(position))
    };
    design.nets().iter().map(length).sum()
}
