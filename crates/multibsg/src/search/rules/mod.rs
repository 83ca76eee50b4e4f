//! Annealing under rules, a hint or a cost of the caller's. It honours every constraint.
//!
//! The annealer is that of [`overlap`](super::overlap), with two additions. Its moves keep each
//! item on the grid and in its region. And its cost has a price on the distance by which each
//! relation is missed, which rises like that of overlap. Random moves rarely make edges meet
//! exactly, so an anneal only finds which block lies beside which. The [legaliser](super::legalise) then
//! finds exact positions and shapes for that order, and the checker judges them.
//!
//! Rounds grow. Each anneals from a random start, and then reheats the best packing a few times.
//! With a hint it anneals the hint instead, at a low temperature and with a pull towards it.

mod boxes;

use layout_core::search::{Cooling, Lane, Rounds};

use super::board::Board;
use super::legalise::SoftShapes;
use super::overlap::schedule::Plan;
use super::overlap::start::scattered;
use super::refiner::Refiner;
use super::stats::Engine;
use crate::Objective;
use crate::model::{Model, Pair, Pose, Rules};
use crate::tuning::rules::{
    DISPLACEMENT_STRENGTHS, HINT_FROM, HINT_ROUNDS, MOST_PRICE_FACTOR, PRICE_FALL, PRICE_RISE,
    REHEAT_FROM, REHEAT_LENGTH, REHEATS, RELATION_REHEAT_FROM, RELATION_STRENGTHS, REPAIR_FROM,
    REPAIR_LENGTH, REPAIR_PRICE_RISE, REPAIRS, ROUND_GROWTH, SCHEDULE, STRENGTHS,
};

struct Search<'a> {
    model: &'a Model,
    rules: &'a Rules,
    refiner: Refiner<'a>,
    /// The far corner of the fixed pins.
    pads: [f64; 2],
    /// By how much the price of overlap is raised at the end of an anneal.
    price_factor: f64,
}

/// The first round has `first_sweeps` moves for each item.
pub async fn run(model: &Model, first_sweeps: u64, lane: Lane<Board>) {
    let Some(rules) = model.rules.as_deref() else { return };
    let refiner = Refiner::new(model, rules, Engine::Rules, lane).await;
    let mut search = Search { model, rules, refiner, pads: model.pad_extent(), price_factor: 1.0 };
    for (round, sweeps) in Rounds::new(first_sweeps, ROUND_GROWTH).enumerate() {
        let has_hint = !model.hint.is_empty();
        if has_hint {
            search.follow_hint(round, sweeps).await;
        }
        if !has_hint || (round >= HINT_ROUNDS && search.refiner.lane.board().best().is_none()) {
            search.start_afresh(sweeps).await;
        }
        for _ in 0..REHEATS {
            search.reheat((sweeps as f64 * REHEAT_LENGTH) as u64).await;
        }
    }
}

impl Search<'_> {
    async fn start_afresh(&mut self, sweeps: u64) {
        let best = self.refiner.best().map(|poses| self.model.extent(&poses));
        let size = boxes::random(self.model, self.rules, self.pads, best, &mut self.refiner.stream);
        let poses = scattered(self.model, size, &mut self.refiner.stream);
        self.anneal(size, poses, sweeps, 0.0).await;
    }

    async fn reheat(&mut self, sweeps: u64) {
        let Some(mut poses) = self.refiner.best() else { return };
        let extent = self.model.extent(&poses);
        let size = boxes::for_reheating(
            self.model,
            self.rules,
            self.pads,
            extent,
            &mut self.refiner.stream,
        );
        // In a smaller box, every item gives way a little.
        for pose in &mut poses {
            let centre = |axis: usize| pose.at[axis] + pose.size[axis] / 2;
            let shrunk = |axis: usize| {
                (centre(axis) as f64 * (size[axis] as f64 / extent[axis] as f64).min(1.0)) as i64
            };
            pose.at = [0, 1].map(|axis| shrunk(axis) - pose.size[axis] / 2);
        }
        let [earliest, latest] =
            if self.rules.relations.is_empty() { REHEAT_FROM } else { RELATION_REHEAT_FROM };
        let earliest = if self.model.hint.is_empty() { earliest } else { earliest.max(HINT_FROM) };
        let from = earliest + (latest - earliest) * self.refiner.stream.unit();
        self.anneal(size, poses, sweeps, from).await;
    }

    /// Anneals the hint. The first round also legalises it as it is.
    async fn follow_hint(&mut self, round: usize, sweeps: u64) {
        let hinted = self.model.distinct_hinted_poses();
        let given: Vec<Pose> = hinted.iter().flatten().copied().collect();
        let mut extent = self.model.extent(&given);
        if !self.model.counts_area() && round > 0 {
            // The new blocks get a band of their own, so that they need not push the others.
            let new = hinted.iter().zip(&self.model.items).filter(|(pose, _)| pose.is_none());
            let (area, axis) = (new.map(|(_, item)| item.area).sum::<f64>(), round % 2);
            let band = (2.0 * area / extent[1 - axis].max(1) as f64).min(2.0 * area.sqrt());
            extent[axis] += band as i64;
        }
        let size = boxes::for_reheating(
            self.model,
            self.rules,
            self.pads,
            extent,
            &mut self.refiner.stream,
        );
        let random = scattered(self.model, size, &mut self.refiner.stream);
        let poses: Vec<Pose> = hinted
            .into_iter()
            .zip(random)
            .map(|(hinted, random)| hinted.unwrap_or(random))
            .collect();
        if round == 0 {
            let confined =
                |&pose: &Pose| self.rules.confined(self.model, pose, self.model.limit, false);
            self.refiner
                .legalise(Vec::from_iter(poses.iter().map(confined)), sweeps, SoftShapes::Change)
                .await;
        }
        self.anneal(size, poses, sweeps, HINT_FROM).await;
    }

    /// Anneals and legalises. If too much overlap is left for that, it anneals a little more at a
    /// higher price of overlap, and later anneals end at a higher price too.
    async fn anneal(&mut self, size: Pair, mut poses: Vec<Pose>, sweeps: u64, from: f64) {
        let [least, most] = match (self.model.objective, self.rules.relations.is_empty()) {
            (Objective::Displacement, _) => DISPLACEMENT_STRENGTHS,
            (_, true) => STRENGTHS,
            (_, false) => RELATION_STRENGTHS,
        };
        let strength = Cooling::new(least, most).at(self.refiner.stream.unit());
        let (force, price_factors) =
            (strength * self.refiner.scale.force, [1.0, self.price_factor]);
        let mut plan = Plan { schedule: SCHEDULE, sweeps, from, force, price_factors };
        for attempt in 0..=REPAIRS {
            poses = self.refiner.anneal(size, poses, plan).await.0;
            let is_legalised =
                self.refiner.legalise(poses.clone(), sweeps, SoftShapes::Change).await.is_some();
            if attempt == 0 {
                let change = if is_legalised { PRICE_FALL } else { PRICE_RISE };
                self.price_factor = (self.price_factor * change).clamp(1.0, MOST_PRICE_FACTOR);
            }
            if is_legalised {
                return;
            }
            let factor = plan.price_factors[1];
            plan = Plan {
                sweeps: (sweeps as f64 * REPAIR_LENGTH) as u64,
                from: REPAIR_FROM,
                price_factors: [factor, REPAIR_PRICE_RISE * factor],
                ..plan
            };
        }
    }
}
