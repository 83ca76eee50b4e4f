//! Simulated annealing in one box, on the area that is left unplaced.
//!
//! A move keeps a prefix of the steps, makes one change, and packs the rest again by best fit.

use std::task::Poll;

use layout_core::Stream;
use layout_core::collections::bits;
use layout_core::search::{Lane, exp, ln};

use super::best_fit::{PartialPacking, Step};
use super::order::Order;
use super::profile::Profile;
use super::trial::Trial;
use crate::model::{AxisRect, Model, Pose};
use crate::search::board::Board;
use crate::search::shelves::shelve;
use crate::tuning::skyline::{
    EARLY_STEPS, EARLY_SWAP, EMPTY_PREFIX, FORCED_SHARE, FORCED_TRIES, MOVES_FOR_A_PREFIX,
    SHORTEST_SUFFIX, TEMPERATURE,
};

/// Work is counted to the lane in batches of this size.
const WORK_BATCH: u64 = 8000;

/// The working state for annealing any trial.
pub struct Packer<'a> {
    model: &'a Model,
    pub stream: Stream,
    obstacles: Vec<AxisRect>,
    order: Order<'a>,
    /// The narrowest base of any profile.
    narrowest: i64,
    /// The steps that a move keeps, applied.
    prefix: PartialPacking,
    /// A copy of that, which the move completes.
    packing: PartialPacking,
    /// The steps that it takes to do so.
    suffix: Vec<Step>,
}

impl<'a> Packer<'a> {
    pub fn new(model: &'a Model, profiles: &'a [Profile<'a>], stream: Stream) -> Self {
        Self {
            model,
            stream,
            obstacles: model.solid_obstacles().collect(),
            order: Order::new(profiles, model.typical_side()),
            narrowest: profiles.iter().map(|profile| profile.base_width).min().unwrap_or(0),
            prefix: PartialPacking::default(),
            packing: PartialPacking::default(),
            suffix: Vec::new(),
        }
    }

    /// Searches on in `trial` for about `budget` of work, or until all is placed.
    pub async fn anneal(&mut self, trial: &mut Trial, budget: u64, lane: &mut Lane<Board>) {
        self.order.clear(trial.tolerance_bits, trial.priority_ranks);
        for profiles in trial.by_rank.chunks(64) {
            profiles.iter().for_each(|&profile| self.order.push(profile));
            lane.spend(300 + 25 * profiles.len() as u64).await;
        }
        let slack = trial.size[0] as f64 * trial.size[1] as f64 - self.model.area;
        let mut spent = 0;
        while trial.unplaced_area > 0.0 && (spent < budget || trial.steps.is_empty()) {
            let kept = self.prefix_length(trial.steps.len());
            spent += self.replay_prefix(trial, kept, slack, lane).await;
            for _ in 0..MOVES_FOR_A_PREFIX {
                spent += self.try_move(trial, kept, slack, lane).await;
                if trial.unplaced_area == 0.0 || spent >= budget {
                    break;
                }
            }
            if trial.steps.is_empty() {
                break;
            }
        }
        debug_assert!(self.order.is_consistent());
        trial.by_rank.clone_from(&self.order.by_rank);
    }

    /// Packs the steps after the first `kept` again, with one change, and accepts the result by the
    /// Metropolis rule. `slack` is the box's area beyond the items'. Returns the work.
    async fn try_move(
        &mut self,
        trial: &mut Trial,
        kept: usize,
        slack: f64,
        lane: &mut Lane<Board>,
    ) -> u64 {
        let temperature = TEMPERATURE * self.model.area / self.model.items.len() as f64;
        // Waste beyond the slack ends up unplaced, so a threshold drawn first ends a bad move early.
        let threshold = trial.unplaced_area - temperature * ln(self.stream.unit());
        self.packing.copy(&self.prefix);
        self.suffix.clear();
        let swapped = self.change(&trial.steps[kept..]);
        let mut spent = 0;
        while !self.fill_for_a_batch(slack + threshold) {
            spent += self.count_work(lane).await;
        }
        self.packing.work += 120;
        spent += self.count_work(lane).await;
        let is_complete = self.packing.unplaced_items == 0;
        let unplaced_area = if is_complete { 0.0 } else { self.packing.unplaced_area.max(1.0) };
        if unplaced_area <= threshold {
            trial.steps.truncate(kept);
            trial.steps.extend(&self.suffix);
            trial.unplaced_area = unplaced_area;
            trial.least_unplaced_area = trial.least_unplaced_area.min(unplaced_area);
            debug_assert_eq!(
                trial.steps.iter().filter(|step| step.profile.is_some()).count(),
                self.model.items.len() - self.packing.unplaced_items,
            );
        } else if let Some((a, b)) = swapped {
            self.order.swap(a, b);
        }
        spent
    }

    async fn count_work(&mut self, lane: &mut Lane<Board>) -> u64 {
        let work = self.packing.take_work() + self.prefix.take_work();
        lane.spend(work).await;
        work
    }

    /// How many steps to keep. The rest has a log-uniform length: short suffixes are cheap to pack
    /// again, and hold most of the waste.
    fn prefix_length(&mut self, steps: usize) -> usize {
        if steps == 0 || self.stream.chance(EMPTY_PREFIX) {
            return 0;
        }
        let shortest = SHORTEST_SUFFIX.min(steps as f64 / 2.0);
        let suffix = shortest * exp(self.stream.unit() * ln(steps as f64 / shortest));
        steps - (suffix.ceil() as usize).clamp(1, steps)
    }

    /// Makes `prefix` the first `kept` steps of the trial.
    async fn replay_prefix(
        &mut self,
        trial: &Trial,
        kept: usize,
        slack: f64,
        lane: &mut Lane<Board>,
    ) -> u64 {
        let (prefix, profiles) = (&mut self.prefix, self.order.profiles.len());
        prefix.contour.reset(trial.size, &self.obstacles);
        prefix.contour.keeps_cavities_open = trial.keeps_cavities_open;
        prefix.unplaced.clear();
        prefix.unplaced.extend(
            (0..profiles).step_by(64).map(|rank| !0 >> (rank + 64).saturating_sub(profiles)),
        );
        (prefix.unplaced_items, prefix.unplaced_area) = (self.model.items.len(), self.model.area);
        prefix.cavity_limit = trial.cavity_share * slack.min(self.model.area).max(1.0);
        prefix.first_word = 0;
        let mut spent = 0;
        for steps in trial.steps[..kept].chunks(64) {
            let mut steps = steps.iter();
            while !self.replay_for_a_batch(&mut steps) {
                spent += self.count_work(lane).await;
            }
            spent += self.count_work(lane).await;
        }
        // Each move would otherwise climb the same overhead pieces, and a forced one without a pause.
        while !self.prefix.contour.is_open() && self.prefix.contour.poll_gap().is_pending() {
            spent += self.count_work(lane).await;
        }
        spent
    }

    /// Applies `steps` to the prefix for a batch of work. Says whether it has come to their end.
    fn replay_for_a_batch(&mut self, steps: &mut std::slice::Iter<'_, Step>) -> bool {
        while steps.len() > 0 {
            if self.prefix.pending_work() > WORK_BATCH {
                return false;
            }
            let Poll::Ready(gap) = self.prefix.contour.poll_gap() else { continue };
            let Some((gap, step)) = gap.zip(steps.next()) else { break };
            self.prefix.apply(self.model, &self.order, &gap, step);
        }
        true
    }

    /// Either forces the first step of the suffix, or swaps the rank of a profile that the old suffix
    /// used with that of another, and returns those ranks so that the swap can be undone.
    fn change(&mut self, old_suffix: &[Step]) -> Option<(usize, usize)> {
        if old_suffix.is_empty() {
            return None;
        }
        if self.stream.chance(FORCED_SHARE) && self.force() {
            return None;
        }
        let among = if self.stream.chance(EARLY_SWAP) {
            old_suffix.len().min(EARLY_STEPS)
        } else {
            old_suffix.len()
        };
        let used = old_suffix[self.stream.below(among)].profile;
        let a = match used {
            Some(profile) => self.order.rank_of[profile as usize] as usize,
            None => self.random_unplaced()?,
        };
        let b = self.random_unplaced().filter(|&b| b != a)?;
        self.order.swap(a, b);
        Some((a, b))
    }

    /// Puts a random unplaced profile at a random end of the gap, however well it fits. That reaches
    /// packings which best fit makes under no order. False if none of those tried can lie there.
    fn force(&mut self) -> bool {
        let Some(gap) = self.packing.contour.gap() else { return false };
        for _ in 0..FORCED_TRIES {
            let Some(rank) = self.random_unplaced() else { return false };
            let index = self.order.by_rank[rank];
            let profile = &self.order.profiles[index as usize];
            let size = profile.soft.map_or(profile.size, |soft| {
                let spread = (soft.most[0].min(gap.width) - soft.least[0]).max(0) as u64;
                soft.filling(0, soft.least[0] + self.stream.below_u64(spread + 1) as i64)
            });
            if let Some(step) = self.packing.put(profile, index, &gap, self.stream.below(2), size) {
                self.packing.apply(self.model, &self.order, &gap, &step);
                self.suffix.push(step);
                return true;
            }
        }
        false
    }

    /// A random rank of those that the prefix leaves unplaced.
    fn random_unplaced(&mut self) -> Option<usize> {
        let unplaced = &self.prefix.unplaced;
        let mut skip = self.stream.below(bits::count(unplaced));
        self.packing.work += 20 + 2 * unplaced.len() as u64;
        for (word, &ranks) in unplaced.iter().enumerate() {
            match skip.checked_sub(ranks.count_ones() as usize) {
                Some(rest) => skip = rest,
                None => return bits::members([ranks]).nth(skip).map(|bit| 64 * word + bit),
            }
        }
        None
    }

    /// Fills gaps for a batch of work. Says whether it has ended: all is placed, the box is full, or
    /// more than `waste` is wasted.
    fn fill_for_a_batch(&mut self, waste: f64) -> bool {
        let packing = &mut self.packing;
        while packing.unplaced_items > 0 && packing.contour.waste <= waste {
            if packing.pending_work() > WORK_BATCH {
                return false;
            }
            let Poll::Ready(gap) = packing.contour.poll_gap() else { continue };
            let Some(gap) = gap else { break };
            let step = packing.choose(&self.order, &gap, self.narrowest);
            packing.apply(self.model, &self.order, &gap, &step);
            self.suffix.push(step);
        }
        true
    }

    /// The trial's packing. Whatever it leaves out goes on shelves above the box.
    pub fn poses(&self, trial: &Trial) -> Vec<Pose> {
        let model = self.model;
        let mut poses = vec![Pose::default(); model.items.len()];
        for step in &trial.steps {
            let Some(profile) = step.profile.map(|profile| &self.order.profiles[profile as usize])
            else {
                continue;
            };
            let size = profile.soft.map_or(step.size, |soft| soft.filling(0, step.size[0]));
            poses[profile.item] = Pose { variant: profile.variant, at: step.at, size };
        }
        let is_unplaced = |&variant: &usize| poses[model.variants[variant].item].size[0] == 0;
        let unplaced: Vec<usize> =
            model.tallest_first.iter().copied().filter(is_unplaced).collect();
        let floor =
            self.obstacles.iter().fold(trial.size[1], |floor, piece| floor.max(piece.high[1]));
        shelve(model, unplaced.into_iter(), trial.size[0], floor, &mut poses);
        poses
    }
}
