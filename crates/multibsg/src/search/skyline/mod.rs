//! Skyline best fit, in boxes just smaller than the best packing.
//!
//! A round starts many boxes, and again and again gives the better half twice the work. Rounds
//! grow, and start from the widths and orders that have done well.

mod boxes;
mod entry;
mod fill;
mod line;
mod order;
mod trial;

use entry::{Entry, Parts};
use layout_core::search::{Lane, Rounds};
use trial::{Packer, Trial};

use super::{Board, Engine, Report};
use crate::model::{Model, Pair, Scored};

/// How many of the latest winners new trials may take after.
const WINNERS: usize = 6;
/// Rounds stop growing at the work of this many whole layouts.
const MOST_LAYOUTS: u64 = 1_000_000;

struct Search<'a> {
    model: &'a Model,
    packer: Packer<'a>,
    /// The entries by falling area.
    largest_first: Vec<u32>,
    /// The entries by falling perimeter, and each item's without wings first.
    bulkiest_first: Vec<u32>,
    winners: Vec<Trial>,
    /// The least area so far.
    best: u128,
    /// How much of the dead space the next box does without. It falls to 0 as trials fail.
    stride: f64,
}

pub async fn run(model: &Model, mut lane: Lane<Board>) {
    let parts = Parts::new(model).await;
    let (mut entries, mut entries_of) = (Vec::new(), vec![0..0; model.items.len()]);
    for &item in &model.largest_first {
        let first = entries.len() as u32;
        for variant in model.items[item].shapes.clone() {
            entries.push(Entry::new(model, &parts, variant));
            lane.spend(100 + 10 * model.variants[variant].pieces.len().pow(2) as u64).await;
        }
        entries_of[item] = first..entries.len() as u32;
    }
    let mut bulkiest_first = Vec::new();
    for &item in &model.bulkiest_first {
        let first = bulkiest_first.len();
        bulkiest_first.extend(entries_of[item].clone());
        bulkiest_first[first..].sort_by_key(|&entry| entries[entry as usize].wings != [false; 2]);
        lane.spend(100).await;
    }
    let largest_first = (0..entries.len() as u32).collect();
    let packer = Packer::new(model, &entries, lane.stream());
    let mut search = Search {
        model,
        packer,
        largest_first,
        bulkiest_first,
        winners: Vec::new(),
        best: u128::MAX,
        stride: 0.5,
    };
    let layout = 80 * model.items.len() as u64;
    for budget in Rounds::new(4 * layout, 20) {
        let budget = budget.min(layout.saturating_mul(MOST_LAYOUTS));
        let count = (budget / layout).isqrt() as usize * 3 / 20;
        search.round(count.clamp(1, 256), budget, &mut lane).await;
    }
}

impl Search<'_> {
    async fn round(&mut self, count: usize, budget: u64, lane: &mut Lane<Board>) {
        self.best = self.best.min(lane.board().best_area().unwrap_or(u128::MAX));
        let mut trials = Vec::new();
        for _ in 0..8 * count {
            if trials.len() < count {
                trials.extend(self.new_trial());
                lane.spend(600 + 4 * self.largest_first.len() as u64).await;
            }
        }
        trials.extend(self.winners.last().filter(|_| count > 1).cloned());
        let stages = u64::from(trials.len().next_power_of_two().ilog2() + 1);
        while !trials.is_empty() {
            let share = budget / stages / trials.len() as u64;
            for trial in &mut trials {
                self.pursue(trial, share, lane).await;
            }
            trials.retain(|trial| trial.left_out < f64::INFINITY);
            trials.sort_by(|a, b| a.least_left_out.total_cmp(&b.least_left_out));
            if let [winner] = &trials[..] {
                if lane.board().best().is_none() {
                    lane.post(Report::Found(
                        Engine::Skyline,
                        self.model.score(&self.packer.spots(winner)),
                    ));
                }
                return self.remember(winner);
            }
            trials.truncate(trials.len().div_ceil(2));
        }
        self.stride /= 2.0;
    }

    /// Works on `trial`, in a lower box after each success. One with no box left is marked by
    /// leaving out an infinite area.
    async fn pursue(&mut self, trial: &mut Trial, budget: u64, lane: &mut Lane<Board>) {
        loop {
            self.best = self.best.min(lane.board().best_area().unwrap_or(u128::MAX));
            let Some(size) = self.box_of(trial.size[0]) else {
                trial.left_out = f64::INFINITY;
                return;
            };
            if size != trial.size || trial.left_out == 0.0 || trial.steps.is_empty() {
                trial.size = size;
                trial.steps.clear();
                (trial.left_out, trial.least_left_out) = (f64::MAX, f64::MAX);
            }
            self.packer.anneal(trial, budget, lane).await;
            if trial.left_out > 0.0 {
                self.stride = if self.stride > 0.02 { 0.7 * self.stride } else { 0.0 };
                return;
            }
            let scored = self.model.score(&self.packer.spots(trial));
            lane.spend(500 + 60 * self.model.items.len() as u64).await;
            let Some(Scored::Legal { area, .. }) = scored else {
                trial.left_out = f64::INFINITY;
                return;
            };
            lane.post(Report::Found(Engine::Skyline, scored));
            self.best = self.best.min(area);
            self.remember(trial);
        }
    }

    fn box_of(&self, width: i64) -> Option<Pair> {
        let model = self.model;
        if self.best == u128::MAX && matches!(model.constraints.die, layout_core::Die::Outline(_)) {
            return Some(model.limit);
        }
        let dead =
            if self.best == u128::MAX { 0 } else { self.best.saturating_sub(model.block_area) };
        let bold = boxes::below(model, width, self.best - (self.stride * dead as f64) as u128);
        bold.or_else(|| boxes::below(model, width, self.best))
    }

    fn remember(&mut self, winner: &Trial) {
        self.winners.retain(|other| other.size[0] != winner.size[0]);
        self.winners.drain(..self.winners.len().saturating_sub(WINNERS - 1));
        self.winners.push(winner.clone());
    }

    fn new_trial(&mut self) -> Option<Trial> {
        let (model, stream) = (self.model, &mut self.packer.stream);
        let parent = self.winners.get(stream.below(self.winners.len()));
        let width = match parent.filter(|_| stream.chance(0.3)) {
            Some(parent) if stream.chance(0.4) => parent.size[0],
            Some(parent) => {
                let reach = parent.size[0] / 32 + 1;
                parent.size[0] - reach + stream.below_u64(2 * reach as u64 + 1) as i64
            }
            None => boxes::any_width(model, self.best, stream),
        };
        let mut trial = match parent.filter(|_| stream.chance(0.5)) {
            Some(parent) => Trial { steps: Vec::new(), by_rank: parent.by_rank.clone(), ..*parent },
            None => self.fresh_trial(),
        };
        trial.size = self.box_of(width)?;
        Some(trial)
    }

    /// A trial with its own rules. Many items allow few trials and little annealing, so they more
    /// often get the rules that place awkward entries at the first go.
    fn fresh_trial(&mut self) -> Trial {
        let (model, stream) = (self.model, &mut self.packer.stream);
        let items = model.items.len() as f64;
        // Where sizes are fine-grained and few match exactly, a near match is the next best thing.
        let most_blur = ((model.typical_side() / 32.0) as u64).checked_ilog2().unwrap_or(0);
        let hurries = stream.chance(items / (items + 400.0));
        let urgent =
            (0.4 * stream.unit() * stream.unit() * self.largest_first.len() as f64) as usize;
        let hollow = stream.chance(items / (items + 50.0));
        // Room that stays open may yet be filled, even in a box with no area to spare.
        let boundless = hollow && stream.chance(0.2);
        Trial {
            by_rank: if hurries { &self.bulkiest_first } else { &self.largest_first }.clone(),
            blur: [0, most_blur - (stream.below(3) as u32).min(most_blur)][stream.below(2)],
            cavity_share: if boundless { f64::INFINITY } else { stream.unit() * stream.unit() },
            urgent: if hurries { urgent } else { 0 },
            hollow,
            ..Trial::default()
        }
    }
}
