//! The two moves of figure 5, scored from the columns that they change.

use layout_core::collections::paced;

use super::operators::{Fitness, OPEN};
use super::profile::Profile;
use crate::model::{Matrix, Score};

/// The work for each column, and for each of its pins: in listing moves, and in scoring a reversal.
const LIST_WORK: (u64, u64) = (12, 8);
const SCORE_WORK: (u64, u64) = (8, 6);

/// Applies the move with its reference points at two positions, `first` before `last`. Neighbours
/// rotate the order, so that it starts at `last`. Any others reverse what lies from one to the
/// other.
pub(super) fn apply(genes: &mut [u32], first: usize, last: usize) {
    match last - first {
        1 => genes.rotate_left(last),
        _ => genes[first..=last].reverse(),
    }
}

/// An order, ready to score its neighbours. Its vectors are reused for the next order.
#[derive(Clone, Debug)]
pub(super) struct Neighbourhood<'a> {
    matrix: &'a Matrix,
    pub order: Vec<u32>,
    pub score: Score,
    pub work: u64,
    profile: Profile,
    /// The peak load before each column, and from each column on.
    peak_before: Vec<u32>,
    peak_from: Vec<u32>,
    /// For each net, the `stamp` of the last scan that met it.
    last_met: Vec<u64>,
    stamp: u64,
    load_changes: Vec<i64>,
    /// In listing moves, the position of the pin that would become each net's end.
    new_ends: Vec<usize>,
    /// The moves that were last listed: a lower bound on the cost of each, and its second point.
    pub candidates: Vec<(u128, usize)>,
    /// That of the last rotation to be scored.
    rotated: Profile,
}

impl<'a> Neighbourhood<'a> {
    /// It has no order until one is [loaded](Self::load).
    pub fn new(matrix: &'a Matrix) -> Self {
        let (nets, room) = (matrix.nets.len(), matrix.gate_count() + 1);
        Self {
            matrix,
            order: Vec::with_capacity(room),
            score: Score::default(),
            work: 0,
            profile: Profile::new(matrix),
            peak_before: Vec::with_capacity(room),
            peak_from: Vec::with_capacity(room),
            last_met: vec![0; nets],
            stamp: 0,
            load_changes: Vec::with_capacity(room),
            new_ends: vec![0; nets],
            candidates: Vec::with_capacity(room),
            rotated: Profile::new(matrix),
        }
    }

    /// Takes the gates of a schema for its order.
    pub async fn load(&mut self, genes: &[u32]) {
        self.order.clear();
        self.order.extend(genes.iter().filter(|&&gene| gene != OPEN));
        self.rescore().await;
    }

    /// Makes a move.
    pub async fn take(&mut self, first: usize, last: usize) {
        apply(&mut self.order, first, last);
        self.rescore().await;
    }

    async fn rescore(&mut self) {
        let Self { matrix, order, profile, peak_before, peak_from, .. } = self;
        (self.score, self.work) = (profile.measure(matrix, order).await, 3 * matrix.pass_work());
        for peaks in [&mut *peak_before, &mut *peak_from] {
            peaks.clear();
            peaks.resize(order.len() + 1, 0);
        }
        for (ahead, back) in (0..order.len()).zip((0..order.len()).rev()) {
            peak_before[ahead + 1] = profile.loads[ahead].max(peak_before[ahead]);
            peak_from[back] = profile.loads[back].max(peak_from[back + 1]);
        }
    }

    /// Lists the moves from `first` to a point before `end` that may cost less than this order, by
    /// their rising lower bounds.
    ///
    /// One scan gives every reversal's exact wire, and the new load of one column that was fullest,
    /// which bounds the tracks. Only a net that leaves the segment on one side changes its length,
    /// and linearly in `first + last`. So the scan keeps the `slope` and `offset` of the change in
    /// wire, and the `rise` in that load. A rotation has no bound, and is always listed.
    pub fn list_moves(&mut self, first: usize, end: usize, fitness: &Fitness<'_>) {
        let fullest = self.peak_before[1..].partition_point(|&peak| peak < self.peak_from[0]);
        let (cost, mut found) = (fitness.of(self.score), std::mem::take(&mut self.candidates));
        found.clear();
        let (mut slope, mut offset, mut rise) = (0, 0, 0);
        let mut add = |weight: i64, (low, high): (usize, usize)| {
            slope += weight;
            offset -= weight * (low + high) as i64;
            rise += weight * (i64::from(low <= fullest) - i64::from(high >= fullest));
            (slope, offset, rise)
        };
        self.stamp += 1;
        for last in first..end {
            let nets = &self.matrix.nets_of[self.order[last] as usize];
            for net in nets.iter().map(|&net| net as usize) {
                let (own, (start, end)) = (self.matrix.nets[net], self.profile.extents[net]);
                let (weight, start) = (i64::from(own.weight), start as usize);
                let ends = end as usize == last + 1 && !own.right;
                let is_new = std::mem::replace(&mut self.last_met[net], self.stamp) != self.stamp;
                if start < first || own.left {
                    self.new_ends[net] = if is_new { last } else { self.new_ends[net] };
                    add(weight * i64::from(ends), (self.new_ends[net], last));
                } else {
                    let before = std::mem::replace(&mut self.new_ends[net], last);
                    add(weight * i64::from(!is_new), (start, before));
                    add(-weight * i64::from(!ends), (start, last));
                }
            }
            let (slope, offset, rise) = add(0, (0, 0));
            let outside = self.peak_before[first].max(self.peak_from[last + 1]);
            let lower_bound = Score {
                tracks: match (first..=last).contains(&fullest) {
                    true => self.score.tracks.saturating_add_signed(rise).max(outside.into()),
                    false => self.score.tracks,
                },
                wire: self.score.wire.wrapping_add_signed(offset + slope * (first + last) as i64),
            };
            let lower_bound = if last == first + 1 { 0 } else { fitness.of(lower_bound) };
            found.extend((last > first && lower_bound < cost).then_some((lower_bound, last)));
            self.work += LIST_WORK.0 + LIST_WORK.1 * nets.len() as u64;
        }
        found.sort_unstable();
        self.candidates = found;
    }

    /// The exact score after a move.
    pub fn score_move(&mut self, first: usize, last: usize) -> Score {
        if last - first == 1 {
            self.work += self.matrix.pass_work();
            self.order.rotate_left(last);
            let score = paced::complete(self.rotated.measure(self.matrix, &self.order));
            self.order.rotate_right(last);
            return score;
        }
        self.score_reversal(first, last)
    }

    /// The loads are mirrored, apart from the nets that leave the segment on one side only.
    fn score_reversal(&mut self, first: usize, last: usize) -> Score {
        let length = last - first + 1;
        self.load_changes.clear();
        self.load_changes.resize(length + 1, 0);
        self.stamp += 1;
        let leaves = |net: usize| {
            let ((start, end), own) = (self.profile.extents[net], self.matrix.nets[net]);
            ((start as usize) < first || own.left, end as usize > last + 1 || own.right)
        };
        // In the old positions, the reversal makes such a net leave by the other side.
        for (ahead, back) in (0..length).zip((0..length).rev()) {
            for (at, side) in [(ahead, (true, false)), (back, (false, true))] {
                let nets = &self.matrix.nets_of[self.order[first + at] as usize];
                self.work += SCORE_WORK.0 + SCORE_WORK.1 * nets.len() as u64;
                for net in nets.iter().map(|&net| net as usize).filter(|&net| leaves(net) == side) {
                    if std::mem::replace(&mut self.last_met[net], self.stamp) == self.stamp {
                        continue;
                    }
                    let (weight, (start, end)) =
                        (i64::from(self.matrix.nets[net].weight), self.profile.extents[net]);
                    let (weight, changes_at) = match side {
                        (true, _) => (weight, [at, end as usize - first]),
                        _ => (-weight, [at + 1, start as usize - first]),
                    };
                    self.load_changes[0] -= weight;
                    changes_at.iter().for_each(|&from| self.load_changes[from] += weight);
                }
            }
        }
        let (mut tracks, mut wire) =
            (self.peak_before[first].max(self.peak_from[last + 1]), self.score.wire);
        let mut change = 0;
        for (step, &load) in self.load_changes.iter().zip(&self.profile.loads[first..=last]) {
            change += step;
            tracks = tracks.max((i64::from(load) + change) as u32);
            wire = wire.wrapping_add_signed(change);
        }
        Score { tracks: tracks.into(), wire }
    }
}
