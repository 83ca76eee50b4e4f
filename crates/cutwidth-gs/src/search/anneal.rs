//! The multilevel annealer of the search kit, on the width.
//!
//! Fixed cells move like the others, under a rising penalty, and are put in place at the end. Pins
//! come in after the cells' own cooling, in a shorter one on the true cost. Without either, the exact
//! search reorders windows round the widest gaps of a result that is no wider than the best.

use layout_core::search::Lane;
use layout_core::search::row_anneal::{self, Annealer, Objective, RankedOrder, Schedule, rank};

use super::exact::lower_peaks;
use super::polish::constrained;
use super::{Board, Engine, offer};
use crate::model::{Graph, Instance};
use crate::tuning::anneal::{SWEEPS_PER_PIN_SWEEP, WINDOW_WORK_PER_SWEEP};

/// The work of ranking an order, for each cell and pin.
const RANK_WORK: u64 = 30;

struct Width<'a> {
    instance: &'a Instance,
    graph: &'a Graph,
    /// Each fixed cell's place from 1, and 0 for a free cell. Empty if all are free.
    fixed_places: Vec<u32>,
}

pub async fn run(instance: &Instance, lane: Lane<Board>) {
    let graph = if instance.is_constrained() { &instance.whole } else { &instance.reduction.graph };
    let mut fixed_places = vec![0; if instance.fixed.is_empty() { 0 } else { graph.cell_count() }];
    instance.fixed.iter().for_each(|&(cell, at)| fixed_places[cell.index()] = at as u32 + 1);
    row_anneal::run(graph, Width { instance, graph, fixed_places }, lane).await;
}

impl Objective<Board> for Width<'_> {
    async fn refine(
        &self,
        annealer: &mut Annealer<Board>,
        mut order: Vec<u32>,
        is_projected: bool,
        schedule: Schedule,
    ) -> RankedOrder {
        let &Self { instance, graph, .. } = self;
        if let Some(fixed) = graph.fixed.as_ref().filter(|_| is_projected) {
            fixed.orient(&mut order);
        }
        let mut found = annealer.cool_cuts(graph, &order, &self.fixed_places, schedule).await;
        let Annealer { stream, lane, .. } = annealer;
        if let Some(fixed) = &graph.fixed {
            found.order = fixed.enforce(&found.order);
            found.rank = rank(&graph.cuts(&found.order).await);
        } else if found.rank.peak as u64 + graph.through <= lane.board().width() {
            let work = WINDOW_WORK_PER_SWEEP * schedule.sweeps * graph.size();
            lower_peaks(graph, &mut found.order, work, stream, lane).await;
            found.rank = rank(&graph.cuts(&found.order).await);
            lane.spend(RANK_WORK * graph.size()).await;
        }
        if graph.pins.is_some() {
            let sweeps = schedule.sweeps.div_ceil(SWEEPS_PER_PIN_SWEEP);
            found = constrained::cool(instance, found.order, sweeps, stream, lane).await;
        }
        let order = match instance.is_constrained() {
            true => found.order.clone(),
            false => instance.reduction.expand(&found.order).await,
        };
        offer(instance, Engine::Annealing, &order, lane).await;
        found
    }
}
