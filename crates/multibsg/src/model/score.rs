//! From an engine's poses to a placement and its exact value, and back.

use std::collections::BTreeSet;

use layout_core::collections::paced;
use layout_core::{Die, Orientation, PlacedBlock, Placement, Point};

use super::{AxisRect, Item, Model, Pair, Pose, Variant};
use crate::check::placement::{check, measure};
use crate::{Error, tuning};

/// A box is widened and heightened in turn until it is in the aspect range. A range so narrow that
/// this many steps do not reach it is given up.
const PADDING_ROUNDS: usize = 256;

/// The work of scoring: in all, for each item, and for each piece of one that is no rectangle.
const SCORE_WORK: [u64; 3] = [500, 60, 10];
/// The same under rules, where the checker judges.
const JUDGE_WORK: [u64; 3] = [500, 1000, 250];

/// The result of scoring poses that do not overlap.
#[derive(Clone, Debug)]
pub enum Scored {
    Legal {
        value: u128,
        area: u128,
        placement: Placement,
    },
    /// It leaves the die or breaks required rules. The less `violation`, the nearer the miss.
    Miss {
        violation: u128,
        placement: Placement,
    },
}

impl Model {
    /// The far corner of the least box that holds `poses` and the fixed blocks.
    pub fn extent(&self, poses: &[Pose]) -> Pair {
        far_corner(poses, self.fixed_extent)
    }

    /// In database units, without the margin.
    fn database_size(&self, extent: Pair) -> Pair {
        extent.map(|side| (side - self.spacing) * self.unit)
    }

    /// The least box in the aspect range that holds `extent`, in database units. If the range is
    /// too narrow to find one, a box that none is smaller than.
    fn padded(&self, extent: Pair) -> Pair {
        let extent = [0, 1].map(|axis| extent[axis].max(self.fixed_extent[axis]));
        let [mut width, mut height] = self.database_size(extent);
        let Some(range) = self.constraints.aspect else { return [width, height] };
        // One below the quotient, which may have been rounded up. The cap is beyond any die.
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

    /// The least area of a legal box with at least this extent. `None` if the die allows none.
    pub fn area_at(&self, extent: Pair) -> Option<u128> {
        let [width, height] = self.padded(extent);
        let limit = self.database_limit;
        let counted = if let Die::Width(strip) = self.constraints.die { strip } else { width };
        (width <= limit[0] && height <= limit[1]).then(|| counted as u128 * height as u128)
    }

    /// Scores one pose for each item, none of which overlaps another or an obstacle. `None` if
    /// the result cannot be brought into the aspect range, or has coordinates out of range.
    pub fn score(&self, poses: &[Pose]) -> Option<Scored> {
        paced::complete(self.score_paced(poses))
    }

    /// The same, with pauses.
    pub async fn score_paced(&self, poses: &[Pose]) -> Option<Scored> {
        if self.rules.is_some() {
            return self.judge(self.placement(poses), self.area_outside(poses)).await;
        }
        let extent = self.extent(poses);
        if extent[0] > self.limit[0] || extent[1] > self.limit[1] {
            let outside = self.area_outside(poses);
            let [width, height] = self.database_size(extent);
            let in_range = Point::new(self.origin.x + width, self.origin.y + height).is_in_range();
            return in_range
                .then(|| Scored::Miss { violation: outside, placement: self.placement(poses) });
        }
        let area = self.area_at(extent)?;
        let size = self.padded(extent);
        if self.constraints.aspect.is_some_and(|range| !range.contains(size[0], size[1])) {
            return None;
        }
        let placement = if size == self.database_size(extent) {
            self.placement(poses)
        } else {
            self.stretched(poses, size)?
        };
        let wire = self.twice_wire_length(&placement).await;
        Some(Scored::Legal { value: self.objective.value(area, wire), area, placement })
    }

    /// About the work of one [`score`](Self::score), without the nets. It takes linear time to find.
    pub fn score_work(&self) -> u64 {
        let [once, item, piece] = if self.rules.is_some() { JUDGE_WORK } else { SCORE_WORK };
        let pieces = |own: &Item| self.variants[own.shapes.start].pieces.len() as u64;
        once + self.items.iter().map(|own| item + piece * pieces(own)).sum::<u64>()
    }

    /// Scores a placement by the checker. `outside` is its area outside the die. `None` if blocks
    /// overlap, or lie as they may not.
    pub async fn judge(&self, placement: Placement, outside: u128) -> Option<Scored> {
        match check(self, &placement).await {
            Ok(measures) => {
                Some(Scored::Legal { value: measures.value, area: measures.area, placement })
            }
            Err(Error::Broken(..) | Error::OutsideDie(_) | Error::Aspect { .. }) => {
                // Each broken rule weighs as much as one more mean item outside the die.
                let broken = measure(self, &placement).await.ok()?.broken as f64;
                let violation =
                    outside + (broken * self.area / self.items.len().max(1) as f64) as u128;
                Some(Scored::Miss { violation, placement })
            }
            Err(_) => None,
        }
    }

    fn area_outside(&self, poses: &[Pose]) -> u128 {
        let die = AxisRect::sized(self.limit);
        let outside = |piece: AxisRect| (piece.area() as f64 - piece.shared_area(&die)).max(0.0);
        let pieces = poses.iter().flat_map(|pose| self.variants[pose.variant].pieces_at(pose));
        pieces.map(outside).sum::<f64>() as u128
    }

    /// The box is the least one round the blocks, so a packing outside the aspect range must be
    /// stretched to `size`. This moves all the items outwards if they can go, or else a small one.
    fn stretched(&self, poses: &[Pose], size: Pair) -> Option<Placement> {
        let whole = self.database_size(self.extent(poses));
        let shift_for = |moved: &[Pose]| {
            let extent = self.database_size(far_corner(moved, [0, 0]));
            [0, 1].map(|axis| if size[axis] > whole[axis] { size[axis] - extent[axis] } else { 0 })
        };
        // The shift is in database units. All else is on whole units, so rounding outwards is exact.
        let swept = |piece: AxisRect, shift: Pair| AxisRect {
            low: piece.moved(shift.map(|shift| shift / self.unit)).low,
            high: piece.moved(shift.map(|shift| (shift + self.unit - 1) / self.unit)).high,
        };
        let is_clear = |pose: &Pose, shift: Pair, still: &[AxisRect]| {
            let (bounds, variant) = (swept(pose.bounds(), shift), &self.variants[pose.variant]);
            let mut near = still.iter().filter(|other| other.overlaps(&bounds));
            !near.any(|other| variant.pieces_at(pose).any(|p| other.overlaps(&swept(p, shift))))
        };
        let can_move_alone = |&item: &usize| {
            let (pose, shift) = (&poses[item], shift_for(&poses[item..=item]));
            let bounds = swept(pose.bounds(), shift);
            let near =
                poses.iter().filter(|&other| other != pose && other.bounds().overlaps(&bounds));
            let mut still = self.obstacles.clone();
            still.extend(near.flat_map(|other| self.variants[other.variant].pieces_at(other)));
            is_clear(pose, shift, &still)
        };
        let shift = shift_for(poses);
        let can_all_move = poses.iter().all(|pose| is_clear(pose, shift, &self.obstacles));
        let moved = if !poses.is_empty() && can_all_move {
            0..poses.len()
        } else {
            let item = self
                .largest_first
                .iter()
                .rev()
                .take(tuning::STRETCH_CANDIDATES)
                .copied()
                .find(can_move_alone)?;
            item..item + 1
        };
        let [dx, dy] = shift_for(&poses[moved.clone()]);
        let mut blocks = self.placement(poses).blocks().to_vec();
        for item in &self.items[moved] {
            let at = &mut blocks[item.block].position;
            *at = Point::new(at.x + dx, at.y + dy);
        }
        Some(Placement::new(blocks))
    }

    pub fn placement(&self, poses: &[Pose]) -> Placement {
        let mut blocks = vec![PlacedBlock::default(); self.design.blocks().len()];
        for (id, placed) in &self.constraints.fixed {
            blocks[id.index()] = *placed;
        }
        for (item, pose) in self.items.iter().zip(poses) {
            blocks[item.block] = self.placed(pose);
        }
        Placement::new(blocks)
    }

    pub fn placed(&self, pose: &Pose) -> PlacedBlock {
        let (variant, [x, y]) =
            (&self.variants[pose.variant], self.body(pose).low.map(|at| at * self.unit));
        let placed = PlacedBlock::at((self.origin.x + x, self.origin.y + y))
            .with_orientation(variant.orientation);
        variant.soft.as_ref().map_or(placed, |soft| soft.shaped(placed, pose.size))
    }

    /// The poses nearest to a legal `placement`.
    pub fn poses(&self, placement: &Placement) -> Vec<Pose> {
        let pose =
            |(index, item): (usize, &Item)| self.pose_of(index, &placement.blocks()[item.block]);
        self.items.iter().enumerate().map(pose).collect()
    }

    /// Each item's pose in the hint, if it has one there.
    pub fn hinted_poses(&self) -> Vec<Option<Pose>> {
        let pose = |(index, item): (usize, &Item)| {
            Some(self.pose_of(index, self.hint.get(&item.block.into())?))
        };
        self.items.iter().enumerate().map(pose).collect()
    }

    /// The same, but for items on the spot of an earlier one. Those are not placed yet, and say
    /// nothing of where they belong.
    pub fn distinct_hinted_poses(&self) -> Vec<Option<Pose>> {
        let (hinted, mut spots) = (self.hinted_poses().into_iter(), BTreeSet::new());
        hinted.map(|own| own.filter(|pose| spots.insert(pose.at))).collect()
    }

    /// The pose nearest to `placed`, which need not be legal.
    pub fn pose_of(&self, item: usize, placed: &PlacedBlock) -> Pose {
        let mut pose = self.pose(self.variant_of(item, placed.orientation));
        let (at, variant) = (placed.position, &self.variants[pose.variant]);
        pose.at = [at.x - self.origin.x, at.y - self.origin.y].map(|at| at / self.unit);
        pose.at = [0, 1].map(|axis| pose.at[axis] - variant.margins[0][axis]);
        let size = self.design.blocks()[self.items[item].block].placed_size(placed);
        if let (Some(soft), Ok((width, height))) = (&variant.soft, size) {
            let axis = usize::from(placed.orientation.swaps_axes());
            let same_turn = variant.orientation.swaps_axes() == placed.orientation.swaps_axes();
            let (axis, side) = if same_turn { (axis, width) } else { (1 - axis, height) };
            pose.size =
                soft.filling(axis, side + variant.margins[0][axis] + variant.margins[1][axis]);
        }
        pose
    }

    /// The item's variant in `orientation`, or else one with the same outline.
    fn variant_of(&self, item: usize, orientation: Orientation) -> usize {
        let Item { block, variants, .. } = &self.items[item];
        let exact = variants.clone().find(|&v| self.variants[v].orientation == orientation);
        let alike = || {
            let given = Variant::new(
                item,
                &self.design.blocks()[*block],
                orientation,
                self.unit,
                self.padding(*block),
            );
            variants.clone().find(|&variant| given.repeats(&self.variants[variant]))
        };
        exact.or_else(alike).unwrap_or(variants.start)
    }
}

fn far_corner(poses: &[Pose], least: Pair) -> Pair {
    let far =
        |axis: usize| poses.iter().fold(least[axis], |far, s| far.max(s.at[axis] + s.size[axis]));
    [far(0), far(1)]
}
