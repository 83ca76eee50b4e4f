//! Skyline best fit, for area.
//!
//! The search fixes a box with less area than the best packing, and tries to fill it. Best fit
//! takes the lowest gap of the skyline, and puts into it the item that matches its width and its
//! neighbours' heights best. An order of preference breaks ties. Annealing works on the list of
//! steps taken: a move keeps a prefix, swaps two ranks of the order or forces a step, and packs the
//! rest again. Once no item is left over, the box is lowered.
//!
//! A [`Trial`] is one box width with its own order and rules. A round chooses among trials by
//! successive halving: each gets a budget, the half that came nearest to filling its present box
//! goes on with twice as much, and so on. Filling a box renews a trial's budget. Rounds grow, and
//! new trials inherit from recent winners.

mod best_fit;
mod boxes;
pub mod contour;
mod order;
mod packer;
pub mod profile;
mod trial;

use layout_core::Die;
use layout_core::search::{Lane, Rounds};
use packer::Packer;
use profile::{Profile, Slabs};
use trial::{FirstOrders, Trial};

use super::board::{Board, Report};
use super::stats::Engine;
use crate::model::{Model, Pair, Pose, Rigid, Scored};
use crate::tuning::skyline as tuning;

struct Search<'a> {
    model: &'a Model,
    rigid: Option<&'a Rigid<'a>>,
    reads_board: bool,
    score_work: u64,
    packer: Packer<'a>,
    orders: FirstOrders,
    /// The latest trials that filled their box or won their round, each of another width.
    elite: Vec<Trial>,
    /// The least area so far, or `u128::MAX` while nothing fits.
    best_area: u128,
    /// The share of the best packing's dead space that the next box does without. It falls to 0 as
    /// trials fail.
    shrink: f64,
}

/// A problem with rules is packed through its rigid model.
pub async fn run(real: &Model, mut lane: Lane<Board>) {
    let rigid = Rigid::new(real, &mut lane.stream());
    let model = rigid.as_ref().map_or(real, |rigid| &rigid.model);
    // Padding counts in this search's areas and not in the board's, so the two do not compare.
    let reads_board = real.rules.as_ref().is_none_or(|rules| !rules.pads_blocks());
    let slabs = Slabs::new(model, &mut lane).await;
    let (profiles, orders) = profiles(model, &slabs, &mut lane).await;
    let packer = Packer::new(model, &profiles, lane.stream());
    let (elite, shrink) = (Vec::new(), tuning::FIRST_SHRINK);
    let mut search = Search {
        model,
        rigid: rigid.as_ref(),
        reads_board,
        score_work: real.score_work(),
        packer,
        orders,
        elite,
        best_area: u128::MAX,
        shrink,
    };
    let packing_work = tuning::ITEM_WORK * model.items.len() as u64;
    for budget in Rounds::new(tuning::FIRST_PACKINGS * packing_work, tuning::ROUND_GROWTH) {
        let budget = budget.min(packing_work.saturating_mul(tuning::MOST_PACKINGS));
        let count = (budget / packing_work).isqrt() as usize * tuning::TRIALS_PERCENT / 100;
        let trials = search.new_trials(count.clamp(1, tuning::MOST_TRIALS), &mut lane).await;
        search.successive_halving(trials, budget, &mut lane).await;
    }
}

/// A profile for each outline of each item, with those of one item together.
async fn profiles<'a>(
    model: &'a Model,
    slabs: &'a Slabs,
    lane: &mut Lane<Board>,
) -> (Vec<Profile<'a>>, FirstOrders) {
    let (mut profiles, mut profiles_of) = (Vec::new(), vec![0..0; model.items.len()]);
    for &item in &model.largest_first {
        let first = profiles.len() as u32;
        for variant in model.items[item].shapes.clone() {
            profiles.push(Profile::new(model, slabs, variant));
            lane.spend(100 + model.variants[variant].pieces.len() as u64).await;
        }
        profiles_of[item] = first..profiles.len() as u32;
    }
    let mut bulkiest_first = Vec::new();
    for &item in &model.bulkiest_first {
        let first = bulkiest_first.len();
        bulkiest_first.extend(profiles_of[item].clone());
        bulkiest_first[first..].sort_by_key(|&at| profiles[at as usize].overhangs != [false; 2]);
        lane.spend(100).await;
    }
    let largest_first = (0..profiles.len() as u32).collect();
    (profiles, FirstOrders { largest_first, bulkiest_first })
}

impl Search<'_> {
    /// Up to `count` new trials, and the latest winner.
    async fn new_trials(&mut self, count: usize, lane: &mut Lane<Board>) -> Vec<Trial> {
        self.read_best_area(lane);
        let mut trials = Vec::new();
        for _ in 0..tuning::DRAWS_FOR_A_TRIAL * count {
            if trials.len() < count {
                trials.extend(self.new_trial());
                lane.spend(600 + 4 * self.orders.largest_first.len() as u64).await;
            }
        }
        trials.extend(self.elite.last().filter(|_| count > 1).cloned());
        trials
    }

    /// `None` if the width that it draws leaves no box below the best area.
    fn new_trial(&mut self) -> Option<Trial> {
        let (model, stream) = (self.model, &mut self.packer.stream);
        let parent = self.elite.get(stream.below(self.elite.len()));
        let width = match parent.filter(|_| stream.chance(tuning::INHERIT_WIDTH)) {
            Some(parent) if stream.chance(tuning::SAME_WIDTH) => parent.size[0],
            Some(parent) => {
                let change = parent.size[0] / tuning::WIDTH_CHANGE_DIVISOR + 1;
                parent.size[0] - change + stream.below_u64(2 * change as u64 + 1) as i64
            }
            None => boxes::random_width(model, self.best_area, stream),
        };
        let mut trial = match parent.filter(|_| stream.chance(tuning::INHERIT_ORDER)) {
            Some(parent) => Trial { steps: Vec::new(), by_rank: parent.by_rank.clone(), ..*parent },
            None => Trial::random(model, &self.orders, stream),
        };
        trial.size = self.next_box(width)?;
        Some(trial)
    }

    async fn successive_halving(
        &mut self,
        mut trials: Vec<Trial>,
        budget: u64,
        lane: &mut Lane<Board>,
    ) {
        let stages = u64::from(trials.len().next_power_of_two().ilog2() + 1);
        while !trials.is_empty() {
            let share = budget / stages / trials.len() as u64;
            for trial in &mut trials {
                self.fill_and_lower(trial, share, lane).await;
            }
            trials.retain(|trial| !trial.is_abandoned());
            trials.sort_by(|a, b| a.least_unplaced_area.total_cmp(&b.least_unplaced_area));
            if let [winner] = &trials[..] {
                // While nothing fits, the winner may be the nearest miss.
                if lane.board().best().is_none() {
                    let scored = self.score(&self.packer.poses(winner)).await;
                    lane.post(Report::Found(Engine::Skyline, scored));
                    lane.spend(self.score_work).await;
                }
                return self.add_to_elite(winner);
            }
            trials.truncate(trials.len().div_ceil(2));
        }
        // No trial had a box left, so aim closer to the best area.
        self.shrink /= 2.0;
    }

    /// Anneals `trial`. Each time that it fills its box, it gets a lower one and `budget` again.
    async fn fill_and_lower(&mut self, trial: &mut Trial, budget: u64, lane: &mut Lane<Board>) {
        loop {
            self.read_best_area(lane);
            let Some(size) = self.next_box(trial.size[0]) else { return trial.abandon() };
            if size != trial.size || trial.unplaced_area == 0.0 || trial.steps.is_empty() {
                trial.restart(size);
            }
            self.packer.anneal(trial, budget, lane).await;
            if trial.unplaced_area > 0.0 {
                let goes_on = self.shrink > tuning::LEAST_SHRINK;
                self.shrink = if goes_on { tuning::SHRINK_DECAY * self.shrink } else { 0.0 };
                return;
            }
            let poses = self.packer.poses(trial);
            let scored = self.score(&poses).await;
            lane.spend(self.score_work).await;
            let Some(Scored::Legal { area, .. }) = scored else { return trial.abandon() };
            lane.post(Report::Found(Engine::Skyline, scored));
            let padded =
                self.model.area_at(self.model.extent(&poses)).filter(|_| !self.reads_board);
            self.best_area = self.best_area.min(padded.unwrap_or(area));
            self.add_to_elite(trial);
        }
    }

    async fn score(&self, poses: &[Pose]) -> Option<Scored> {
        match self.rigid {
            Some(rigid) => rigid.score(poses).await,
            None => self.model.score_paced(poses).await,
        }
    }

    fn read_best_area(&mut self, lane: &Lane<Board>) {
        let on_board = lane.board().best_area().filter(|_| self.reads_board);
        self.best_area = self.best_area.min(on_board.unwrap_or(u128::MAX));
    }

    /// The box of `width` to try next. Until something fits a fixed die, it is the whole die.
    fn next_box(&self, width: i64) -> Option<Pair> {
        let (model, best) = (self.model, self.best_area);
        if best == u128::MAX && matches!(model.constraints.die, Die::Outline(_)) {
            return Some(model.limit);
        }
        let dead = if best == u128::MAX { 0 } else { best.saturating_sub(model.block_area) };
        let shrunk = boxes::below(model, width, best - (self.shrink * dead as f64) as u128);
        shrunk.or_else(|| boxes::below(model, width, best))
    }

    fn add_to_elite(&mut self, winner: &Trial) {
        self.elite.retain(|other| other.size[0] != winner.size[0]);
        self.elite.drain(..self.elite.len().saturating_sub(tuning::ELITE - 1));
        self.elite.push(winner.clone());
    }
}
