//! Draws moves, and accepts or rejects each by the Metropolis rule.

use layout_core::Stream;
use layout_core::search::ln;

use super::arrangement::Arrangement;
use super::moves::Moves;
use crate::model::{Evaluator, Model, Pose};
use crate::tuning::overlap::{
    ACCEPTANCE_RATE, CONTACT_RANGE, JUMP_SHARE, MOST_SHIFT_RANGE, MOVES_IN_A_BURST, SHIFTS,
    SHIFTS_TO_CONTACT, SWAP_OVERLAP_GAIN, SWAPS, TURNS,
};
use crate::tuning::{MOST_ITEMS_IN_CACHE, rules};

/// Thresholds are drawn from a table of this many quantiles, which saves a logarithm a move.
const QUANTILES: usize = 256;

pub struct Annealer<'a, 'b> {
    pub model: &'a Model,
    pub arrangement: Arrangement<'a>,
    pub evaluator: &'b mut Evaluator<'a>,
    pub stream: &'b mut Stream,
    /// The typical side.
    pub side: f64,
    pub temperature: f64,
    /// The cost of a unit of weighted overlap, in wire.
    pub overlap_price: f64,
    /// How far a shift may go.
    range: f64,
    /// The items that overlapped when last looked at, and the share of the bursts that they get.
    pub overlapping: Vec<usize>,
    pub overlapping_share: f64,
    /// How far a large design has come through all its items, and through those that overlap.
    cursors: [usize; 2],
    /// How many shifts were rejected in this stage, and how many accepted.
    shifts: [u32; 2],
    /// Whether this burst keeps items on the sides of the boundary that they should touch.
    to_boundary: bool,
    exponential_quantiles: [f64; QUANTILES],
}

/// The item being moved, with its weighted overlap and its share of the cost where it is.
struct Selected {
    item: usize,
    pose: Pose,
    weighted_overlap: f64,
    cost: f64,
}

impl<'a, 'b> Annealer<'a, 'b> {
    pub fn new(
        model: &'a Model,
        arrangement: Arrangement<'a>,
        evaluator: &'b mut Evaluator<'a>,
        stream: &'b mut Stream,
    ) -> Self {
        let side = model.typical_side();
        let (temperature, overlap_price, overlapping, overlapping_share, shifts) =
            Default::default();
        Self {
            model,
            arrangement,
            evaluator,
            to_boundary: false,
            cursors: [0; 2],
            stream,
            side,
            temperature,
            overlap_price,
            range: side,
            overlapping,
            overlapping_share,
            shifts,
            exponential_quantiles: std::array::from_fn(
                |i| -ln((i as f64 + 0.5) / QUANTILES as f64),
            ),
        }
    }

    /// Picks an item, and tries a few moves of it.
    pub fn burst(&mut self) {
        let overlaps = !self.overlapping.is_empty() && self.stream.chance(self.overlapping_share);
        let item = match overlaps {
            true => {
                let index = self.next_index(1, self.overlapping.len());
                self.overlapping[index]
            }
            false => self.next_index(0, self.arrangement.poses.len()),
        };
        let mut selected = self.select(item);
        let has_rules = self.model.rules.is_some();
        self.to_boundary = has_rules && self.stream.chance(rules::TO_BOUNDARY);
        for _ in 0..MOVES_IN_A_BURST {
            if overlaps && self.stream.chance(JUMP_SHARE) {
                let pose = self.moves().jumped(item, selected.pose);
                self.try_move(&mut selected, pose);
            } else if has_rules && let Some(pose) = self.shape_move(&selected) {
                self.try_move(&mut selected, pose);
            } else {
                self.try_local_move(&mut selected);
            }
        }
    }

    /// One below `count`: a random one or, in a large design, the next of this cursor.
    #[inline]
    fn next_index(&mut self, cursor: usize, count: usize) -> usize {
        if self.arrangement.poses.len() <= MOST_ITEMS_IN_CACHE {
            return self.stream.below(count);
        }
        self.cursors[cursor] = (self.cursors[cursor] + 1) % count;
        self.cursors[cursor]
    }

    /// Tries `item` at the place nearest to `pose` that the box and the rules allow.
    pub fn try_pose(&mut self, item: usize, pose: Pose) -> bool {
        let (mut selected, pose) = (self.select(item), self.moves().inside(pose));
        self.try_move(&mut selected, pose)
    }

    #[inline(always)]
    fn try_local_move(&mut self, selected: &mut Selected) {
        let (item, pose, range) = (selected.item, selected.pose, self.range);
        let kind = self.stream.below(SHIFTS + SHIFTS_TO_CONTACT + TURNS + SWAPS);
        // By the remainder: both axes, y alone, or x alone.
        let axes = [kind % 3 != 1, kind % 3 != 2];
        let mut moves = self.moves();
        if kind < SHIFTS {
            let moved = moves.shifted(pose, range, axes);
            let accepted = self.try_move(selected, moved);
            self.shifts[usize::from(accepted)] += 1;
        } else if kind < SHIFTS + SHIFTS_TO_CONTACT {
            let moved = moves.shifted(pose, CONTACT_RANGE * range, axes);
            let moved = moves.backed_out(item, moved);
            self.try_move(selected, moved);
        } else if kind < SHIFTS + SHIFTS_TO_CONTACT + TURNS {
            let turned = moves.turned(item, pose);
            self.try_move(selected, turned);
        } else {
            self.try_swap(selected);
        }
    }

    /// Under rules the packing is dense, and soft blocks get further moves that change their shape.
    fn shape_move(&mut self, selected: &Selected) -> Option<Pose> {
        let soft = self.model.variants[selected.pose.variant].soft.as_ref()?;
        let range = self.range;
        self.stream
            .chance(rules::STRETCH_SHARE)
            .then(|| self.moves().stretched(soft, selected.pose, range))
    }

    /// The range limiter: shifts get longer if too many were accepted, and shorter if too few.
    pub fn adjust_range(&mut self) {
        let [rejected, accepted] = std::mem::take(&mut self.shifts).map(f64::from);
        let rate = (accepted + ACCEPTANCE_RATE) / (rejected + accepted + 1.0);
        let range = self.range * (1.0 + rate - ACCEPTANCE_RATE);
        // A shift of less than a step would be rounded away.
        let grid = self.model.rules.as_ref().and_then(|rules| rules.grid);
        let least = grid.map_or(0.5, |grid| grid.step[0].max(grid.step[1]) as f64);
        self.range = range.clamp(0.5, MOST_SHIFT_RANGE * self.side).max(least);
    }

    #[inline(always)]
    fn moves(&mut self) -> Moves<'_> {
        Moves {
            model: self.model,
            arrangement: &self.arrangement,
            stream: self.stream,
            side: self.side,
            to_boundary: self.to_boundary,
        }
    }

    #[inline]
    fn fits(&self, pose: &Pose) -> bool {
        pose.size[0] <= self.arrangement.size[0] && pose.size[1] <= self.arrangement.size[1]
    }

    fn select(&mut self, item: usize) -> Selected {
        let pose = self.arrangement.poses[item];
        let weighted_overlap = self.arrangement.weighted_overlap(item, &pose, item);
        Selected { item, pose, weighted_overlap, cost: self.evaluator.cost_at(item) }
    }

    /// The most that a move may add to the cost and be accepted. An exponential threshold is the
    /// Metropolis rule. Drawn first, it rejects most moves on their cost alone, before any overlap
    /// is summed.
    #[inline]
    fn threshold(&mut self) -> f64 {
        self.temperature * self.exponential_quantiles[self.stream.below(QUANTILES)]
    }

    fn try_move(&mut self, selected: &mut Selected, pose: Pose) -> bool {
        let item = selected.item;
        if pose == selected.pose || !self.fits(&pose) {
            return false;
        }
        self.evaluator.put(item, &pose);
        let cost = self.evaluator.cost_at(item);
        let most_overlap = selected.weighted_overlap
            + (self.threshold() + selected.cost - cost) / self.overlap_price;
        if most_overlap >= 0.0 {
            let weighted_overlap = self.arrangement.weighted_overlap(item, &pose, item);
            if weighted_overlap <= most_overlap {
                self.arrangement.put(item, pose);
                *selected = Selected { item, pose, weighted_overlap, cost };
                return true;
            }
        }
        self.evaluator.undo(item, &selected.pose);
        false
    }

    fn try_swap(&mut self, selected: &mut Selected) {
        let Some(b) = self.moves().partner(selected.item, selected.pose) else { return };
        let (a, old_a, old_b) = (selected.item, selected.pose, self.arrangement.poses[b]);
        let (new_a, new_b) = (
            self.moves().swapped_to(a, &old_a, &old_b),
            self.moves().swapped_to(b, &old_b, &old_a),
        );
        if !self.fits(&new_a) || !self.fits(&new_b) {
            return;
        }
        self.evaluator.put(a, &new_a);
        let rise = self.evaluator.cost_at(a) - selected.cost + self.evaluator.shift(b, &new_b);
        // How much weighted overlap the swap may add. Later terms are skipped once it is used up.
        let spare = (self.threshold() - rise) / self.overlap_price;
        let arrangement = &self.arrangement;
        let is_accepted = || {
            let mut left =
                spare + selected.weighted_overlap + arrangement.weighted_overlap(b, &old_b, a);
            left -= arrangement.weighted_overlap(a, &new_a, b);
            left >= 0.0
                && left
                    >= arrangement.weighted_overlap(b, &new_b, a)
                        + arrangement.mutual_overlap((a, &new_a), (b, &new_b))
        };
        if spare + SWAP_OVERLAP_GAIN * selected.weighted_overlap >= 0.0 && is_accepted() {
            self.arrangement.put(a, new_a);
            self.arrangement.put(b, new_b);
            *selected = self.select(a);
        } else {
            self.evaluator.undo(b, &old_b);
            self.evaluator.undo(a, &old_a);
        }
    }
}
