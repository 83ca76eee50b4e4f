//! One anneal: a series of stages, each at one temperature and one price of overlap.
//!
//! Both scale with the items' size and the force on them, so one schedule serves any units.

use layout_core::search::{Cooling, Lane};

use super::annealer::Annealer;
use crate::Objective;
use crate::model::Pose;
use crate::search::board::Board;
use crate::tuning::overlap::{
    FEWEST_STAGES, MOST_STAGES, MOVES_IN_A_BURST, SWEEPS_IN_A_STAGE, WEIGHT_DECAY,
};
use crate::tuning::rules::{
    MOST_RELATION_WEIGHT, RELATION_DECAY, RELATION_PRICES, RELATION_RISE, RELATION_TOLERANCE,
};

/// An anneal in three phases. Temperature and price change geometrically within each.
#[derive(Clone, Copy)]
pub struct Schedule {
    /// The shares of the anneal at which the next two are given.
    pub phase_ends: [f64; 4],
    /// In the wire that the mean item adds when it moves a typical side from all its nets.
    pub temperatures: [f64; 4],
    /// The price of overlapping by the mean item's area, in the same unit.
    pub prices: [f64; 4],
    /// From this share on, pairs that overlap gain weight and their items extra moves.
    pub weights_from: f64,
    /// In each phase, the share of its weight that a pair gains if it still overlaps after a
    /// stage, in an anneal of [`MOST_STAGES`]. With fewer it gains more, by the root of the ratio.
    pub weight_rises: [f64; 3],
    /// The share of the bursts that go to items which overlap.
    pub overlapping_share: f64,
    /// An anneal that has met no packing without overlap goes on for this share of its stages.
    pub overtime: f64,
}

#[derive(Clone, Copy)]
pub struct Plan {
    pub schedule: Schedule,
    /// The moves for each item.
    pub sweeps: u64,
    /// The share of the schedule that is skipped.
    pub from: f64,
    /// What the temperature and the prices are multiplied by: about the cost of moving the mean
    /// item by one unit.
    pub force: f64,
    /// What the price of overlap is also multiplied by, at the start and at the end.
    pub price_factors: [f64; 2],
}

/// Returns poses, and whether any of them overlap. They are the last ones or, for a plain problem,
/// those with the shortest wires of any stage that ended without overlap.
pub async fn anneal(
    mut annealer: Annealer<'_, '_>,
    plan: Plan,
    lane: &mut Lane<Board>,
) -> (Vec<Pose>, bool) {
    let (model, side, Plan { schedule, force, .. }) = (annealer.model, annealer.side, plan);
    let stages = (plan.sweeps / SWEEPS_IN_A_STAGE).clamp(FEWEST_STAGES, MOST_STAGES);
    let moves = plan.sweeps.saturating_mul(model.items.len() as u64) / stages;
    let move_work = 40 + 3 * annealer.arrangement.work() + annealer.evaluator.shift_work();
    // With fewer stages, weights must rise by more in each.
    let haste = ((MOST_STAGES / stages) as f64).sqrt();
    let mut relation_weights = vec![1.0; model.rules.as_ref().map_or(0, |own| own.relations.len())];
    let mut best: Option<(f64, Vec<Pose>)> = None;
    for stage in 0..stages + (stages as f64 * schedule.overtime) as u64 {
        if stage >= stages && best.is_some() {
            break;
        }
        let share = ((stage + 1) as f64 / stages as f64).min(1.0);
        let progress = plan.from + (1.0 - plan.from) * share;
        let (phase, done) = schedule.phase_at(progress);
        let along = |values: [f64; 4]| Cooling::new(values[phase], values[phase + 1]).at(done);
        let factor = Cooling::new(plan.price_factors[0], plan.price_factors[1]).at(share * share);
        annealer.temperature = force * side * along(schedule.temperatures);
        annealer.overlap_price = force / side * along(schedule.prices) * factor;
        let haste = if progress > schedule.weights_from { haste } else { 0.0 };
        annealer.overlapping_share = if haste > 0.0 { schedule.overlapping_share } else { 0.0 };
        let relation_price = force * along(RELATION_PRICES);
        price_relations(&mut annealer, &mut relation_weights, relation_price, haste, lane).await;
        for _ in 0..moves.div_ceil(MOVES_IN_A_BURST).max(1) {
            annealer.burst();
            lane.spend(MOVES_IN_A_BURST * move_work + annealer.arrangement.take_extra_work()).await;
        }
        annealer.adjust_range();
        let rise = (haste * schedule.weight_rises[phase]) as f32;
        find_overlaps_and_reweight(&mut annealer, rise, move_work / 3, lane).await;
        // That scan is exact, and is the only test for overlap before the poses are scored.
        if model.rules.is_none() && annealer.overlapping.is_empty() {
            let length = annealer.evaluator.wires.length();
            if best.as_ref().is_none_or(|(least, _)| length < *least) {
                best = Some((length, annealer.arrangement.poses.clone()));
            }
        }
    }
    if model.objective == Objective::Displacement {
        return_to_hint(&mut annealer, move_work, lane).await;
    }
    debug_assert!(annealer.arrangement.is_consistent());
    debug_assert!(annealer.evaluator.agrees_with(&annealer.arrangement.poses));
    let has_overlap = !annealer.overlapping.is_empty();
    best.map_or((annealer.arrangement.poses, has_overlap), |(_, poses)| (poses, false))
}

impl Schedule {
    /// The phase that is running when `progress` of an anneal is done, and how much of it is done.
    fn phase_at(&self, progress: f64) -> (usize, f64) {
        let ends = self.phase_ends;
        let phase = ends[1..3].iter().filter(|&&end| progress > end).count();
        (phase, (progress - ends[phase]) / (ends[phase + 1] - ends[phase]))
    }
}

/// Sets each relation's price. One that is still missed gains weight, and the others lose it.
async fn price_relations(
    annealer: &mut Annealer<'_, '_>,
    weights: &mut [f64],
    price: f64,
    haste: f64,
    lane: &mut Lane<Board>,
) {
    let Some(terms) = &mut annealer.evaluator.terms else { return };
    let outline = annealer.model.rules.as_ref().and_then(|rules| rules.outline);
    let own_box = annealer.arrangement.size.map(|side| side - annealer.model.spacing);
    terms.boundary = outline.unwrap_or(own_box);
    for (relation, weight) in weights.iter_mut().enumerate() {
        *weight = if terms.violation(relation) > RELATION_TOLERANCE * annealer.side {
            (*weight * (1.0 + RELATION_RISE * haste)).min(MOST_RELATION_WEIGHT)
        } else {
            1.0 + (*weight - 1.0) * RELATION_DECAY
        };
        terms.prices[relation] = price * *weight;
        lane.spend(terms.violation_work(relation)).await;
    }
}

/// Lists the items that overlap. Each such pair gains the share `rise` of its weight, and then all
/// weights decay towards 1.
async fn find_overlaps_and_reweight(
    annealer: &mut Annealer<'_, '_>,
    rise: f32,
    item_work: u64,
    lane: &mut Lane<Board>,
) {
    let Annealer { arrangement, overlapping, evaluator, .. } = annealer;
    overlapping.clear();
    for item in 0..arrangement.poses.len() {
        overlapping.extend(arrangement.raise_weights(item, rise).then_some(item));
        lane.spend(item_work + arrangement.take_extra_work()).await;
    }
    lane.spend(2 * arrangement.decay_weights(WEIGHT_DECAY) as u64 + evaluator.wires.work()).await;
}

/// Puts each item back as the hint has it, or else turns it back, wherever that costs nothing.
async fn return_to_hint(annealer: &mut Annealer<'_, '_>, move_work: u64, lane: &mut Lane<Board>) {
    annealer.temperature = 0.0;
    for (item, hinted) in annealer.model.hinted_poses().into_iter().enumerate() {
        if let Some(hinted) = hinted
            && !annealer.try_pose(item, hinted)
        {
            annealer.try_pose(item, Pose { at: annealer.arrangement.poses[item].at, ..hinted });
        }
        lane.spend(4 * move_work + annealer.arrangement.take_extra_work()).await;
    }
    find_overlaps_and_reweight(annealer, 0.0, move_work / 3, lane).await;
}
