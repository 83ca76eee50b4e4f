//! Annealing for less wire. The cost is the sum of the loads, plus a penalty for each unit of load
//! above the best layout's tracks, or above what the caller's limit or the fixed part allows anyway.
//!
//! A lane works in ever longer rounds, each from the best order. Hot rounds leave that order's
//! basin, and cool ones refine it.

use layout_core::Stream;
use layout_core::search::row_anneal::{HeatBath, NOISE_SEEDS, Row as _};
use layout_core::search::{Cooling, Rounds};

use super::row::{Incidence, Row};
use crate::model::Instance;
use crate::search::{Lane, Report, offer};
use crate::tuning::anneal::{self as tuning, MAX_SCAN, Schedule};

/// The moves between two looks at the schedule and the board.
const BATCH: u64 = 64;
/// The batches between two reports of the count of moves.
const BATCHES_PER_REPORT: u64 = 64;
/// The work of building a row, beside its passes over the matrix.
const SET_UP_WORK: u64 = 1000;

pub async fn run(instance: &Instance, lane: Lane<'_>) {
    let (matrix, mut stream) = (&instance.matrix, lane.stream());
    let mean_weight = matrix.pin_wire() as f64 / matrix.gates_of.items().len().max(1) as f64;
    let heat_bath = HeatBath::new(&mut stream);
    let mut annealer = Annealer { instance, mean_weight, heat_bath, stream, lane };
    let rounds = Rounds::new(tuning::FIRST_SWEEPS, tuning::ROUND_GROWTH_PERCENT);
    for (sweeps, schedule) in rounds.zip(tuning::WIRE_SCHEDULES.iter().cycle()) {
        let (order, pins) = (annealer.lane.board().best.order.clone(), Incidence::pins(matrix));
        let mut row = Row::new(&matrix.nets, pins, pins, &order).await;
        annealer.lane.spend(SET_UP_WORK + 3 * matrix.pass_work()).await;
        annealer.cool(&mut row, sweeps, schedule).await;
        debug_assert!(row.matches_recount().await);
    }
}

struct Annealer<'a, 'b> {
    instance: &'a Instance,
    /// The mean weight on a pin, which is the unit of temperature.
    mean_weight: f64,
    heat_bath: HeatBath,
    stream: Stream,
    lane: Lane<'b>,
}

impl Annealer<'_, '_> {
    /// One round. It offers the best orders that it meets.
    async fn cool(&mut self, row: &mut Row<'_>, sweeps: u64, schedule: &Schedule) {
        let Self { instance, mean_weight, heat_bath, stream, lane } = self;
        let temperature = Cooling::new(schedule.temperature.0, schedule.temperature.1);
        let penalty = Cooling::new(schedule.penalty.0, schedule.penalty.1);
        let count = row.order().len();
        let batches = sweeps.saturating_mul(count as u64).div_ceil(BATCH);
        // An offer takes a pass over the matrix, so there is at most one a sweep.
        let batches_per_offer = (count as u64 / BATCH).max(BATCHES_PER_REPORT);
        let (mut least_wire, mut found) = (i64::MAX, None);
        for batch in 0..batches {
            let limit = lane.board().best.tracks().min(1 << 30) as i32;
            if limit < row.limit() {
                least_wire = i64::MAX;
                row.set_limit(limit);
            }
            let progress = batch as f64 / batches as f64;
            heat_bath.temperature = *mean_weight * temperature.at(progress);
            let per_excess = penalty.at(progress);
            let cost = |load: i32| f64::from(load) + per_excess * f64::from((load - limit).max(0));
            for _ in 0..BATCH {
                let (gate, noise_seed) = (stream.below(count) as u32, stream.below(NOISE_SEEDS));
                let mut work = row.move_by_cost(gate, cost, heat_bath, MAX_SCAN, noise_seed);
                if row.overfull == 0 && row.wire < least_wire {
                    (found, least_wire) = (Some(row.order().to_vec()), row.wire);
                    work += count as u64 / 2;
                }
                lane.spend(work).await;
            }
            let is_due = |period| batch % period == BATCHES_PER_REPORT - 1 || batch + 1 == batches;
            if is_due(BATCHES_PER_REPORT) {
                lane.post(Report::Moves(BATCH * (batch % BATCHES_PER_REPORT + 1)));
            }
            if let Some(order) = found.take_if(|_| is_due(batches_per_offer)) {
                offer(lane, instance, &order).await;
            }
        }
    }
}
