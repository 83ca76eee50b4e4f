//! The poses that moves propose. Nothing here changes the arrangement.

use layout_core::Stream;

use super::arrangement::Arrangement;
use crate::model::{AxisRect, Model, Pair, Pose, Soft};
use crate::tuning::overlap::{JUMP_RANGES, MOST_CONTACTS, SWAP_CROSSWISE, SWAP_RANGE, SWAP_WINDOW};
use crate::tuning::rules::TAKE_PARTNERS_SHAPE;

pub struct Moves<'a> {
    pub model: &'a Model,
    pub arrangement: &'a Arrangement<'a>,
    pub stream: &'a mut Stream,
    /// The typical side.
    pub side: f64,
    /// Whether items are kept on the sides of the boundary that they should touch.
    pub to_boundary: bool,
}

/// `pose` pushed into a box of `size`, and where its rules allow.
#[inline(always)]
pub fn inside(model: &Model, pose: Pose, size: Pair, to_boundary: bool) -> Pose {
    if let Some(rules) = &model.rules {
        return rules.confined(model, pose, size, to_boundary);
    }
    let at = |axis: usize| pose.at[axis].min(size[axis] - pose.size[axis]).max(0);
    Pose { at: [at(0), at(1)], ..pose }
}

impl Moves<'_> {
    /// `item` turned, moved far, and backed out of its new neighbours.
    pub fn jumped(&mut self, item: usize, pose: Pose) -> Pose {
        let across = self.arrangement.size[0].max(self.arrangement.size[1]) as f64;
        let range = across.min(self.side * JUMP_RANGES[self.stream.below(JUMP_RANGES.len())]);
        let turned = self.turned(item, pose);
        let moved = self.shifted(turned, range, [true; 2]);
        self.backed_out(item, moved)
    }

    /// A random offset of up to about `range` either way, and never 0.
    #[inline]
    fn offset(&mut self, range: f64) -> i64 {
        let offset = (2.0 * self.stream.unit() - 1.0) * range;
        (offset + 1_f64.copysign(offset)) as i64
    }

    /// `pose` moved at random along `axes`.
    #[inline]
    pub fn shifted(&mut self, mut pose: Pose, range: f64, axes: [bool; 2]) -> Pose {
        pose.at[0] += self.offset(range) * i64::from(axes[0]);
        pose.at[1] += self.offset(range) * i64::from(axes[1]);
        self.inside(pose)
    }

    /// `pose` pushed out of a few nearby boxes in turn, each by the shortest way. It then tends to
    /// abut a neighbour, but may still overlap.
    pub fn backed_out(&self, item: usize, mut pose: Pose) -> Pose {
        let mut contacts = 0;
        self.arrangement.for_each_near(&pose.bounds(), |id, other| {
            if id == item || contacts == MOST_CONTACTS {
                return;
            }
            contacts += 1;
            let AxisRect { low, high } = pose.bounds();
            let way_out = |axis: usize| {
                let (forth, back) = (other.high[axis] - low[axis], high[axis] - other.low[axis]);
                if forth < back { forth.max(0) } else { -back.max(0) }
            };
            let ways = [way_out(0), way_out(1)];
            let axis = usize::from(ways[1].abs() <= ways[0].abs());
            pose.at[axis] += ways[axis];
        });
        self.inside(pose)
    }

    /// In another orientation or soft shape, in the place of `old`.
    pub fn turned(&mut self, item: usize, old: Pose) -> Pose {
        let pose = self.model.reshaped(item, &old, self.stream);
        self.in_place_of(pose, &old)
    }

    /// A soft item with one side up to `range` longer or shorter.
    pub fn stretched(&mut self, soft: &Soft, old: Pose, range: f64) -> Pose {
        let axis = self.stream.below(2);
        let size = soft.filling(axis, old.size[axis] + self.offset(range));
        self.in_place_of(Pose { size, ..old }, &old)
    }

    /// Flush with one side of `old` or centred on it, on each axis.
    #[inline]
    fn in_place_of(&mut self, mut pose: Pose, old: &Pose) -> Pose {
        let choice = self.stream.below(9) as i64;
        let at = |axis: usize, halves: i64| {
            old.at[axis] + (old.size[axis] - pose.size[axis]) * halves / 2
        };
        pose.at = [at(0, choice % 3), at(1, choice / 3)];
        self.inside(pose)
    }

    /// `pose` pushed back into the box.
    #[inline]
    pub fn inside(&self, pose: Pose) -> Pose {
        inside(self.model, pose, self.arrangement.size, self.to_boundary)
    }

    /// A partner to swap with: of the items in a random window near `pose`, the nearest in area.
    pub fn partner(&mut self, item: usize, pose: Pose) -> Option<usize> {
        let (Pose { at, size, .. }, window) = (pose, (SWAP_WINDOW * self.side) as i64 + 1);
        let mut near = |axis: usize| {
            at[axis] + (size[axis] - window) / 2 + self.offset(SWAP_RANGE * self.side)
        };
        let place: Pair = [near(0), near(1)];
        let (items, mut best) = (&self.model.items, (f64::MAX, None));
        self.arrangement.for_each_near(&AxisRect::sized([window; 2]).moved(place), |id, _| {
            let Some(other) = items.get(id).filter(|_| id != item) else { return };
            let difference = (other.area - items[item].area).abs();
            best = if difference < best.0 { (difference, Some(id)) } else { best };
        });
        best.1
    }

    /// `own` in the place of `other`. If their long axes differ, it usually takes another variant.
    #[inline]
    pub fn swapped_to(&mut self, item: usize, own: &Pose, other: &Pose) -> Pose {
        if let (Some(_), Some(soft)) = (&self.model.rules, &self.model.variants[own.variant].soft)
            && self.stream.chance(TAKE_PARTNERS_SHAPE)
        {
            // It spans the other's place along one axis, or takes its proportions.
            let scale = (own.bounds().area() as f64 / other.bounds().area() as f64).sqrt();
            let (axis, scale) = [(0, 1.0), (1, 1.0), (0, scale)][self.stream.below(3)];
            let size = soft.filling(axis, (other.size[axis] as f64 * scale) as i64);
            return self.in_place_of(Pose { size, ..*own }, other);
        }
        let crosswise = (own.size[0] > own.size[1]) != (other.size[0] > other.size[1]);
        let turns = crosswise != self.stream.chance(SWAP_CROSSWISE);
        let pose = if turns { self.model.reshaped(item, own, self.stream) } else { *own };
        self.in_place_of(pose, other)
    }
}
