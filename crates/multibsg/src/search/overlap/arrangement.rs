//! Items in a box, where they may overlap, and the weighted area by which they do.

use super::index::Index;
use crate::model::{AxisRect, Model, Pair, Pose};
use crate::tuning::overlap::{LEAST_EXCESS_WEIGHT, MOST_EXCESS_WEIGHT, MOST_WEIGHTS};

/// The work that each piece of an item beyond the first adds to its overlap, and each pair of them.
const PIECE_WORK: f64 = 300.0;
const PAIR_WORK: f64 = 4.0;

/// Ids count the items and then the obstacles.
pub struct Arrangement<'a> {
    model: &'a Model,
    pub size: Pair,
    pub poses: Vec<Pose>,
    bounds: Vec<AxisRect>,
    /// The same in floating point, where both axes are worked on at once.
    corners: Vec<[[f64; 2]; 2]>,
    all_rectangles: bool,
    /// What the pieces of the mean item add to [`work`](Self::work).
    piece_work: u64,
    /// Whether the id fills its bounds.
    is_rectangle: Vec<bool>,
    index: Index,
    /// A pair's overlap counts as its area times its weight. These are the weights less 1.
    excess_weights: Vec<f32>,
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
        let excess_weights =
            vec![0.0; bounds.len().saturating_pow(2).min(MOST_WEIGHTS).next_power_of_two()];
        let all_rectangles = (0..bounds.len()).all(fills_bounds);
        let further = poses.iter().map(|pose| model.variants[pose.variant].pieces.len().max(1) - 1);
        let further = further.sum::<usize>() as f64 / poses.len().max(1) as f64;
        let piece_work = (further * (PIECE_WORK + PAIR_WORK * further)) as u64;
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
            piece_work,
            is_rectangle,
            index,
            excess_weights,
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

    /// About the work of one [`weighted_overlap`](Self::weighted_overlap).
    pub fn work(&self) -> u64 {
        30 + self.piece_work + self.index.work()
    }

    #[inline]
    fn pair(&self, a: usize, b: usize) -> usize {
        (a.min(b) * self.bounds.len() + a.max(b)) & (self.excess_weights.len() - 1)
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

    fn pieces(&self, pose: &Pose) -> impl Iterator<Item = AxisRect> {
        self.model.variants[pose.variant].pieces_at(pose)
    }

    fn shared_area(&self, a: &Pose, b: &Pose) -> f64 {
        // A polygon's pieces come from left to right.
        let begun = |a: AxisRect| self.pieces(b).take_while(move |b| b.low[0] < a.high[0]);
        let near = self.pieces(a).filter(|a| a.overlaps(&b.bounds()));
        near.map(|a| begun(a).map(|b| a.shared_area(&b)).sum::<f64>()).sum()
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
        self.index.for_each_near(&pose.bounds(), |other| {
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
        self.index.for_each_near(&pose.bounds(), |other| {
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
        self.index.for_each_near(piece, |id| visit(id, &self.bounds[id]));
    }

    /// Says whether `item` overlaps anything, and raises the weight of each such pair by the share
    /// `rise`.
    pub fn raise_weights(&mut self, item: usize, rise: f32) -> bool {
        let mut others = std::mem::take(&mut self.scratch);
        others.clear();
        self.index.for_each_near(&self.bounds[item], |other| {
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
