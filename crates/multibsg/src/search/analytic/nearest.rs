//! Puts each item at the nearest free place, the largest first. It needs white space.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::model::{AxisRect, Model, Pair, Pose, Rules};
use crate::search::analytic::graph::{centre, centred};
use crate::search::analytic::meter::Meter;
use crate::search::buckets::Buckets;
use crate::tuning::analytic::nearest::{CLASS_RATIO, MOST_TRIES, SPARE_ITEMS, VISITS_TO_A_BOX};

/// The bounding boxes of the obstacles, and of the items placed so far.
struct Occupied<'a> {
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
    tries: u64,
}

/// Poses without overlap in the die, on the grid and in their regions. `None` if some item finds no
/// place, or the mean item tries more than `tries`.
pub async fn legalise(
    model: &Model,
    rules: &Rules,
    wanted: &[Pose],
    tries: u64,
    meter: &mut Meter<'_>,
) -> Option<Vec<Pose>> {
    let (boxes, blocked, queue) = Default::default();
    let buckets = Buckets::new(wanted.len() + model.obstacles.len(), model.extent(wanted));
    let mut occupied =
        Occupied { model, rules, boxes, buckets, blocked, searches: 0, queue, tries: 0 };
    for obstacle in model.solid_obstacles() {
        occupied.add(obstacle);
        meter.spend(20 * occupied.buckets.met_by(&obstacle)).await;
    }
    let (mut poses, mut order) = (wanted.to_vec(), model.largest_first.clone());
    // An item in a region has the least choice. Among items of about one size, a sweep from the
    // left leaves fewer holes than a scattered order.
    let has_region =
        |item: usize| rules.windows[item].area() < AxisRect::sized(model.limit).area() / 2;
    let largest = order.first().map_or(1.0, |&item| model.items[item].area);
    let class = |item: usize| ((largest / model.items[item].area) as u64).max(1).ilog(CLASS_RATIO);
    order.sort_by_cached_key(|&item| (!has_region(item), class(item), wanted[item].at[0]));
    meter.spend(100 * order.len() as u64).await;
    let most_tries = tries * (order.len() as u64 + SPARE_ITEMS);
    for item in order {
        let (own, before) = (wanted[item], occupied.tries);
        let turned = model.items[item]
            .shapes
            .clone()
            .map(|variant| centred(model.pose(variant), centre(&own)));
        let mut shapes = std::iter::once(own).chain(turned.filter(|other| other.size != own.size));
        let found = shapes.find_map(|pose| occupied.nearest_free(pose));
        let try_work = 60 + 8 * occupied.buckets.met_by(&own.bounds());
        meter.spend(150 + (occupied.tries - before) * try_work).await;
        poses[item] = found.filter(|_| occupied.tries <= most_tries)?;
        occupied.add(poses[item].bounds());
    }
    Some(poses)
}

impl Occupied<'_> {
    fn add(&mut self, bounds: AxisRect) {
        self.buckets.insert(self.boxes.len(), &bounds);
        self.boxes.push(bounds);
        self.blocked.push((0, 0));
    }

    /// The box that `pose` overlaps most.
    fn blocker(&self, pose: &Pose) -> Option<usize> {
        let mut most = (0.0, None);
        self.buckets.for_each_near(&pose.bounds(), |id| {
            let area = pose.bounds().shared_area(&self.boxes[id]);
            most = if area > most.0 { (area, Some(id)) } else { most };
        });
        most.1
    }

    /// Best-first search. A place that is taken leads to the four beside the box that takes it.
    fn nearest_free(&mut self, wanted: Pose) -> Option<Pose> {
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
            let Some(id) = self.blocker(&pose) else { return Some(pose) };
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
