//! Items in a box, where they may overlap, and the weighted area by which they do.

use std::cell::Cell;

use super::index::Index;
use crate::model::{AxisRect, Model, Pair, Pose};
use crate::tuning::MOST_ITEMS_IN_CACHE;
use crate::tuning::overlap::{LEAST_EXCESS_WEIGHT, MOST_EXCESS_WEIGHT, MOST_WEIGHTS};

/// [`Arrangement::work`] allows for this many neighbours, and each further one takes this work.
const USUAL_NEIGHBOURS: u64 = 24;
const NEIGHBOUR_WORK: u64 = 3;
/// The work of looking at one piece of a polygon.
const PIECE_WORK: u64 = 3;

/// In a large design each id has so many weights, which keeps those of neighbours in the cache.
const SHORT_ROW: usize = 16;

/// Ids count the items and then the obstacles.
pub struct Arrangement<'a> {
    model: &'a Model,
    pub size: Pair,
    pub poses: Vec<Pose>,
    bounds: Vec<AxisRect>,
    /// The same in floating point, where both axes are worked on at once.
    corners: Vec<[[f64; 2]; 2]>,
    all_rectangles: bool,
    /// What crowds and polygons have cost beyond [`work`](Self::work), since that was last taken.
    extra_work: Cell<u64>,
    /// Whether the id fills its bounds.
    is_rectangle: Vec<bool>,
    index: Index,
    /// A pair's overlap counts as its area times its weight. These are the weights less 1.
    excess_weights: Vec<f32>,
    /// How far apart the weights of two successive ids start. Pairs may share a weight.
    row: usize,
    /// The pairs whose weight is above 1.
    weighted: Vec<u32>,
    scratch: Vec<usize>,
}

impl<'a> Arrangement<'a> {
    /// Each id must then be [inserted](Self::insert), which is apart so that the caller can pause.
    pub fn new(model: &'a Model, size: Pair, poses: Vec<Pose>) -> Self {
        let bounds: Vec<AxisRect> =
            poses.iter().map(Pose::bounds).chain(model.solid_obstacles()).collect();
        let fills_bounds =
            |id: usize| poses.get(id).is_none_or(|s| model.variants[s.variant].pieces.is_empty());
        let (row, weights) = match bounds.len() {
            ids @ ..=MOST_ITEMS_IN_CACHE => (ids, (ids * ids).min(MOST_WEIGHTS)),
            ids => (SHORT_ROW, ids * SHORT_ROW),
        };
        let excess_weights = vec![0.0; weights.next_power_of_two()];
        let all_rectangles = (0..bounds.len()).all(fills_bounds);
        let corners = bounds.iter().map(corners).collect();
        let (is_rectangle, index) =
            ((0..bounds.len()).map(fills_bounds).collect(), Index::new(bounds.len(), size));
        Self {
            model,
            size,
            poses,
            bounds,
            corners,
            all_rectangles,
            extra_work: Cell::new(0),
            is_rectangle,
            index,
            excess_weights,
            row,
            weighted: Vec::new(),
            scratch: Vec::new(),
        }
    }

    pub fn ids(&self) -> usize {
        self.bounds.len()
    }

    pub fn insert(&mut self, id: usize) {
        self.index.insert(id, &self.bounds[id]);
    }

    /// About the work of one [`weighted_overlap`](Self::weighted_overlap) among a few rectangles.
    pub fn work(&self) -> u64 {
        30 + self.index.work()
    }

    /// The further work since the last call.
    pub fn take_extra_work(&mut self) -> u64 {
        self.extra_work.take()
    }

    #[inline]
    fn count(&self, work: u64) {
        self.extra_work.set(self.extra_work.get() + work);
    }

    /// Visits the ids near `bounds`.
    #[inline(always)]
    fn for_each_id_near(&self, bounds: &AxisRect, mut visit: impl FnMut(usize)) {
        let mut neighbours = 0;
        self.index.for_each_near(
            bounds,
            #[inline(always)]
            |id| {
                neighbours += 1;
                visit(id);
            },
        );
        if neighbours > USUAL_NEIGHBOURS {
            self.count(NEIGHBOUR_WORK * (neighbours - USUAL_NEIGHBOURS));
        }
    }

    #[inline]
    fn pair(&self, a: usize, b: usize) -> usize {
        (a.min(b) * self.row + a.max(b)) & (self.excess_weights.len() - 1)
    }

    /// The area that `item` at `pose` shares with `other`.
    #[inline]
    fn overlap(&self, item: usize, pose: &Pose, other: usize) -> f64 {
        let area = pose.bounds().shared_area(&self.bounds[other]);
        if (self.is_rectangle[item] & self.is_rectangle[other]) || area == 0.0 {
            return area;
        }
        match self.poses.get(other) {
            Some(other) => self.shared_area(pose, other),
            None => self.pieces(pose).map(|piece| piece.shared_area(&self.bounds[other])).sum(),
        }
    }

    fn pieces(&self, pose: &Pose) -> impl Iterator<Item = AxisRect> + Clone {
        self.model.variants[pose.variant].pieces_at(pose).inspect(|_| self.count(PIECE_WORK))
    }

    fn shared_area(&self, a: &Pose, b: &Pose) -> f64 {
        // A polygon's pieces come from left to right, so those of `b` that have ended stay behind.
        let (mut rest, mut sum) = (self.pieces(b).peekable(), 0.0);
        for own in self.pieces(a).filter(|own| own.overlaps(&b.bounds())) {
            while rest.next_if(|other| other.high[0] <= own.low[0]).is_some() {}
            let begun = rest.clone().take_while(|other| other.low[0] < own.high[0]);
            sum += begun.map(|other| own.shared_area(&other)).sum::<f64>();
        }
        sum
    }

    #[inline]
    fn weight(&self, a: usize, b: usize) -> f64 {
        1.0 + f64::from(self.excess_weights[self.pair(a, b)])
    }

    /// The weighted overlap of `item`, were it at `pose`, with all but `ignored`, which may be the
    /// item itself.
    #[inline]
    pub fn weighted_overlap(&self, item: usize, pose: &Pose, ignored: usize) -> f64 {
        if self.all_rectangles {
            return self.overlap_of_rectangles(item, pose, ignored);
        }
        let mut sum = 0.0;
        self.for_each_id_near(&pose.bounds(), |other| {
            if other != item && other != ignored {
                sum += self.weight(item, other) * self.overlap(item, pose, other);
            }
        });
        sum
    }

    /// The same where all are rectangles, without a branch for each neighbour.
    #[inline(always)]
    fn overlap_of_rectangles(&self, item: usize, pose: &Pose, ignored: usize) -> f64 {
        let mut sum = 0.0;
        let [low, high] = corners(&pose.bounds());
        self.for_each_id_near(&pose.bounds(), |other| {
            let [from, to] = self.corners[other];
            let shared = |axis: usize| {
                let end = if to[axis] < high[axis] { to[axis] } else { high[axis] };
                let start = if from[axis] > low[axis] { from[axis] } else { low[axis] };
                if end - start > 0.0 { end - start } else { 0.0 }
            };
            let counts = f64::from(u8::from((other != item) & (other != ignored)));
            sum += counts * self.weight(item, other) * (shared(0) * shared(1));
        });
        sum
    }

    /// The weighted overlap of two items, were they at these poses.
    #[inline]
    pub fn mutual_overlap(&self, a: (usize, &Pose), b: (usize, &Pose)) -> f64 {
        if a.1.bounds().overlaps(&b.1.bounds()) {
            self.weight(a.0, b.0) * self.shared_area(a.1, b.1)
        } else {
            0.0
        }
    }

    #[inline]
    pub fn put(&mut self, item: usize, pose: Pose) {
        let bounds = pose.bounds();
        self.index.relocate(item, &self.bounds[item], &bounds);
        (self.poses[item], self.bounds[item]) = (pose, bounds);
        self.corners[item] = corners(&bounds);
    }

    /// Whether the bounds and the index are those that the poses give.
    pub fn is_consistent(&self) -> bool {
        let mut fresh = Self::new(self.model, self.size, self.poses.clone());
        (0..fresh.ids()).for_each(|id| fresh.insert(id));
        fresh.bounds == self.bounds && fresh.corners == self.corners && fresh.index == self.index
    }

    /// Visits the ids near `piece`, with their bounds.
    #[inline(always)]
    pub fn for_each_near(&self, piece: &AxisRect, mut visit: impl FnMut(usize, &AxisRect)) {
        self.for_each_id_near(piece, |id| visit(id, &self.bounds[id]));
    }

    /// Says whether `item` overlaps anything, and raises the weight of each such pair by the share
    /// `rise`.
    pub fn raise_weights(&mut self, item: usize, rise: f32) -> bool {
        let mut others = std::mem::take(&mut self.scratch);
        others.clear();
        self.for_each_id_near(&self.bounds[item], |other| {
            if other != item && self.overlap(item, &self.poses[item], other) > 0.0 {
                others.push(other);
            }
        });
        for &other in &others {
            let pair = self.pair(item, other);
            if other > item && rise > 0.0 {
                self.weighted.extend((self.excess_weights[pair] == 0.0).then_some(pair as u32));
                self.excess_weights[pair] =
                    (self.excess_weights[pair] * (1.0 + rise) + rise).min(MOST_EXCESS_WEIGHT);
            }
        }
        self.scratch = others;
        !self.scratch.is_empty()
    }

    /// Leaves each weight `share` of its excess over 1, and returns how many still have some.
    pub fn decay_weights(&mut self, share: f32) -> usize {
        self.weighted.retain(|&pair| {
            let weight = &mut self.excess_weights[pair as usize];
            *weight = if *weight < LEAST_EXCESS_WEIGHT { 0.0 } else { *weight * share };
            *weight > 0.0
        });
        self.weighted.len()
    }
}

#[inline]
fn corners(AxisRect { low, high }: &AxisRect) -> [[f64; 2]; 2] {
    [[low[0] as f64, low[1] as f64], [high[0] as f64, high[1] as f64]]
}
