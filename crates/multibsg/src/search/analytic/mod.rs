//! Analytic placement, for wire length at any size and budget.
//!
//! An [`embedding`] of the nets starts a [`global`] placement, in which items still overlap a
//! little. There are two ways on from there.
//!
//! - *Legalise first.* Items go to the [`nearest`] free places or, in a full die, onto a [`guided`]
//!   skyline. A cold anneal then shortens the wires. This gives a packing at once, and suits blocks
//!   of very different sizes. Its packings are those of [`Engine::Analytic`].
//! - *Anneal first.* A warm anneal drives the overlap out. That takes longer, and packs blocks of
//!   like sizes more tightly. Its packings are those of [`Engine::Overlap`].
//!
//! Both end with the [legaliser](super::legalise), which finds the best positions for the order of
//! the blocks. The annealer and the legaliser honour every rule, and the steps before them as many as
//! they can. Hinted items stay while the others are placed. Rounds grow, and each also refines the board's best packing.

mod embedding;
mod first;
mod global;
mod graph;
mod guided;
mod nearest;
mod orient;
mod separate;
mod start;

use super::meter::Meter;
pub use first::first_packing;
pub use global::Settings;
use graph::Graph;
use layout_core::search::{Lane, Rounds};

use super::board::Board;
use super::legalise::SoftShapes;
use super::overlap::schedule::{Plan, Schedule};
use super::overlap::start::{box_size, refinement_box};
use super::refiner::Refiner;
use super::stats::Engine;
use crate::model::{Model, Pair, Pose, Rules};
use crate::tuning::analytic::nearest::TRIES_FOR_AN_ITEM;
use crate::tuning::analytic::{
    COLD, COLD_SWEEPS, FEWEST_SWEEPS, FOR_ANNEALING, FOR_LEGALISING, REFINE_DIVISOR, ROUND_GROWTH,
    WARM,
};

struct Search<'a> {
    refiner: Refiner<'a>,
    graph: Graph<'a>,
}

/// The first round has `first_sweeps` moves for each item. A lane of either engine anneals first for
/// as long as that holds the best packing.
pub async fn run(model: &Model, engine: Engine, first_sweeps: u64, lane: Lane<Board>) {
    let rules = Rules::of(model);
    let refiner = Refiner::new(model, &rules, engine, lane).await;
    let mut search = Search { refiner, graph: Graph::centred(model).await };
    for (round, sweeps) in Rounds::new(first_sweeps, ROUND_GROWTH).enumerate() {
        let size = box_size(model, round, &mut search.refiner.stream);
        if engine == Engine::Overlap || search.leader() == Engine::Overlap {
            search.anneal_first(size, sweeps).await;
        } else {
            search.legalise_first(size, sweeps).await;
        }
        if let Some(poses) = search.refiner.best() {
            search.refiner.engine = search.leader();
            search.refine(size, poses, sweeps / REFINE_DIVISOR).await;
        }
    }
}

impl Search<'_> {
    /// Which of the two ways the best packing counts for.
    fn leader(&self) -> Engine {
        let found_by = self.refiner.lane.board().found_by();
        found_by.filter(|&engine| engine == Engine::Overlap).unwrap_or(Engine::Analytic)
    }

    async fn legalise_first(&mut self, size: Pair, sweeps: u64) {
        let refiner = &mut self.refiner;
        refiner.engine = Engine::Analytic;
        let wanted =
            start::best_placement(refiner, &self.graph, size, FOR_LEGALISING, sweeps).await;
        let Some(poses) = separate::best(refiner, size, &wanted, sweeps).await else { return };
        let shifted = refiner.legalise(poses.clone(), sweeps, SoftShapes::Stay).await;
        self.refine(size, shifted.unwrap_or(poses), sweeps).await;
    }

    async fn anneal_first(&mut self, size: Pair, sweeps: u64) {
        let refiner = &mut self.refiner;
        refiner.engine = Engine::Overlap;
        let poses = start::best_placement(refiner, &self.graph, size, FOR_ANNEALING, sweeps).await;
        self.anneal(size, poses, self.plan(WARM, sweeps)).await;
    }

    /// A cold anneal of poses without overlap.
    async fn refine(&mut self, size: Pair, poses: Vec<Pose>, sweeps: u64) {
        if sweeps >= FEWEST_SWEEPS {
            let price_factors = [(COLD_SWEEPS / sweeps as f64).max(1.0); 2];
            let size = refinement_box(self.refiner.model, &poses, size);
            self.anneal(size, poses, Plan { price_factors, ..self.plan(COLD, sweeps) }).await;
        }
    }

    fn plan(&self, schedule: Schedule, sweeps: u64) -> Plan {
        Plan {
            schedule,
            sweeps,
            from: 0.0,
            force: self.refiner.scale.force,
            price_factors: [1.0; 2],
        }
    }

    /// Anneals and legalises. If the order cannot be kept, the items that overlap move away first.
    async fn anneal(&mut self, size: Pair, poses: Vec<Pose>, plan: Plan) {
        let refiner = &mut self.refiner;
        let (poses, has_overlap) = refiner.anneal(size, poses, plan).await;
        let soft_shapes = if has_overlap { SoftShapes::Change } else { SoftShapes::Stay };
        if refiner.legalise(poses.clone(), plan.sweeps, soft_shapes).await.is_some() || !has_overlap
        {
            return;
        }
        let (model, rules, meter) =
            (refiner.model, refiner.rules, &mut Meter(Some(&mut refiner.lane)));
        if let Some(poses) = nearest::legalise(model, rules, &poses, TRIES_FOR_AN_ITEM, meter).await
        {
            refiner.post(&poses).await;
            refiner.legalise(poses, plan.sweeps, SoftShapes::Stay).await;
        }
    }
}
