//! The places that are taken, and the search for the nearest one that is free.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::buckets::Buckets;
use super::meter::Meter;
use crate::model::{AxisRect, Model, Pair, Pose, Rules};
use crate::tuning::analytic::nearest::{MOST_TRIES, VISITS_TO_A_BOX};

/// The bounding boxes of the obstacles, and of the items placed so far.
pub struct Occupied<'a> {
    model: &'a Model,
    rules: &'a Rules,
    boxes: Vec<AxisRect>,
    buckets: Buckets,
    /// For each box: the latest search that it has blocked, and how often.
    blocked: Vec<(u64, u32)>,
    searches: u64,
    /// Places to try, nearest first.
    queue: BinaryHeap<Reverse<(i64, Pair)>>,
    /// How many places have been tried in all.
    pub tries: u64,
}

impl<'a> Occupied<'a> {
    /// The obstacles alone, in an index that suits items at about `poses`.
    pub async fn new(
        model: &'a Model,
        rules: &'a Rules,
        poses: &[Pose],
        meter: &mut Meter<'_>,
    ) -> Self {
        let (boxes, blocked, queue) = Default::default();
        let buckets = Buckets::new(poses.len() + model.obstacles.len(), model.extent(poses));
        let mut occupied =
            Self { model, rules, boxes, buckets, blocked, searches: 0, queue, tries: 0 };
        for obstacle in model.solid_obstacles() {
            occupied.add(obstacle);
            meter.spend(20 * occupied.buckets.met_by(&obstacle)).await;
        }
        occupied
    }

    /// Returns the box's number.
    pub fn add(&mut self, bounds: AxisRect) -> usize {
        self.buckets.insert(self.boxes.len(), &bounds);
        self.boxes.push(bounds);
        self.blocked.push((0, 0));
        self.boxes.len() - 1
    }

    pub fn relocate(&mut self, id: usize, to: AxisRect) {
        self.buckets.relocate(id, &self.boxes[id], &to);
        self.boxes[id] = to;
    }

    /// Visits the boxes that overlap `bounds`, with their numbers.
    #[inline]
    pub fn for_each_within(&self, bounds: &AxisRect, mut visit: impl FnMut(usize, &AxisRect)) {
        self.buckets.for_each_near(bounds, |id| {
            if self.boxes[id].overlaps(bounds) {
                visit(id, &self.boxes[id]);
            }
        });
    }

    /// The work of trying one place for a box of this size.
    pub fn try_work(&self, bounds: &AxisRect) -> u64 {
        60 + 8 * self.buckets.met_by(bounds)
    }

    /// The box that `pose` overlaps most.
    pub fn blocker(&self, pose: &Pose) -> Option<usize> {
        let mut most = (0.0, None);
        self.buckets.for_each_near(&pose.bounds(), |id| {
            let area = pose.bounds().shared_area(&self.boxes[id]);
            most = if area > most.0 { (area, Some(id)) } else { most };
        });
        most.1
    }

    /// The nearest free place that `suits`, by best-first search. A place that is taken leads to the
    /// four beside the box that takes it.
    pub fn nearest_free(&mut self, wanted: Pose, suits: impl Fn(&Pose) -> bool) -> Option<Pose> {
        let (model, rules, size) = (self.model, self.rules, self.model.limit);
        let confined = |at: Pair| rules.confined(model, Pose { at, ..wanted }, size, false);
        let first = confined(wanted.at);
        if !rules.holds(model, &first, size) {
            return None;
        }
        let step = rules.grid.map_or([1; 2], |grid| grid.step);
        self.searches += 1;
        self.queue.clear();
        self.queue.push(Reverse((0, first.at)));
        for _ in 0..MOST_TRIES {
            let Reverse((_, at)) = self.queue.pop()?;
            let pose = Pose { at, ..wanted };
            self.tries += 1;
            let Some(id) = self.blocker(&pose) else {
                if suits(&pose) {
                    return Some(pose);
                }
                continue;
            };
            let (search, count) = self.blocked[id];
            self.blocked[id] = (self.searches, if search == self.searches { count + 1 } else { 1 });
            if self.blocked[id].1 > VISITS_TO_A_BOX {
                continue;
            }
            let AxisRect { low, high } = self.boxes[id];
            for axis in 0..2 {
                // Whole steps keep a place on the grid.
                let steps = |length: i64| (length + step[axis] - 1) / step[axis] * step[axis];
                for shift in
                    [steps(high[axis] - at[axis]), -steps(at[axis] + wanted.size[axis] - low[axis])]
                {
                    let mut next = at;
                    next[axis] += shift;
                    if confined(next).at == next {
                        let distance =
                            (next[0] - first.at[0]).abs() + (next[1] - first.at[1]).abs();
                        self.queue.push(Reverse((distance, next)));
                    }
                }
            }
        }
        None
    }
}
