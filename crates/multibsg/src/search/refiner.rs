//! What the annealing engines share: one lane's state, and the steps that improve its poses.

use layout_core::Stream;
use layout_core::search::Lane;

use super::board::{Board, Report};
use super::legalise::{self, SoftShapes};
use super::meter::Meter;
use super::overlap::{self, schedule::Plan};
use super::pockets;
use super::scale::Scale;
use super::stats::Engine;
use crate::model::{Evaluator, Model, Pair, Pose, Rules};
use crate::tuning::legaliser::{FEWEST_ITERATIONS, MOST_ITERATIONS};

pub struct Refiner<'a> {
    /// The engine that its packings are credited to.
    pub engine: Engine,
    pub model: &'a Model,
    pub rules: &'a Rules,
    pub evaluator: Evaluator<'a>,
    pub scale: Scale,
    pub stream: Stream,
    pub lane: Lane<Board>,
    /// That of scoring a packing, without its nets.
    score_work: u64,
    /// Whether the pockets of some packing could be closed.
    has_closed_pockets: bool,
}

impl<'a> Refiner<'a> {
    pub async fn new(
        model: &'a Model,
        rules: &'a Rules,
        engine: Engine,
        mut lane: Lane<Board>,
    ) -> Self {
        let (mut evaluator, mut stream) = (Evaluator::new(model), lane.stream());
        let scale = Scale::new(model, &mut evaluator, &mut stream, &mut lane).await;
        if let Some(terms) = &mut evaluator.terms {
            terms.anchor_price = scale.anchor_force;
        }
        Self {
            engine,
            model,
            rules,
            evaluator,
            scale,
            stream,
            lane,
            score_work: model.score_work(),
            has_closed_pockets: false,
        }
    }

    /// The board's best packing.
    pub fn best(&self) -> Option<Vec<Pose>> {
        self.lane.board().best().map(|best| self.model.poses(best))
    }

    /// Anneals in a box of `size`. Returns the poses, and whether any of them overlap.
    pub async fn anneal(&mut self, size: Pair, poses: Vec<Pose>, plan: Plan) -> (Vec<Pose>, bool) {
        let Self { model, evaluator, stream, lane, .. } = self;
        let (poses, has_overlap) =
            overlap::anneal(model, evaluator, (size, poses), plan, stream, lane).await;
        // The legaliser sees nothing of the caller's cost, so it may do worse than these. But only
        // it puts the macros of a chip in order.
        if !has_overlap && (self.model.macros.is_empty() || self.lane.board().best().is_none()) {
            self.post(&poses).await;
        }
        (poses, has_overlap)
    }

    /// Poses in the same order without overlap, if there are any in the die and their regions. The
    /// effort suits an anneal of `sweeps`.
    pub async fn legalise(
        &mut self,
        poses: Vec<Pose>,
        sweeps: u64,
        soft_shapes: SoftShapes,
    ) -> Option<Vec<Pose>> {
        self.evaluator.reset(&poses);
        let Self { model, rules, evaluator, scale, lane, .. } = self;
        let iterations = sweeps.clamp(FEWEST_ITERATIONS, MOST_ITERATIONS);
        let (poses, is_confined) =
            legalise::run(model, rules, evaluator, scale, poses, (iterations, soft_shapes), lane)
                .await?;
        if overlap::exists(model, &poses, lane).await {
            return None;
        }
        self.post(&poses).await;
        is_confined.then_some(poses)
    }

    /// Reports poses without overlap. On a chip it first closes their pockets, where it can.
    pub async fn post(&mut self, poses: &[Pose]) {
        let meter = &mut Meter(Some(&mut self.lane));
        let closed = pockets::closed(self.model, self.rules, poses, meter).await;
        // Pockets save a little wire, so a packing that keeps them would often win.
        if closed.is_none() && self.has_closed_pockets {
            return;
        }
        self.has_closed_pockets = closed.is_some();
        let scored = self.model.score_paced(closed.as_deref().unwrap_or(poses)).await;
        self.lane.post(Report::Found(self.engine, scored));
        let own = self.evaluator.terms.as_ref().map_or(0, |terms| terms.own_work());
        // Under rules the checker does the scoring, which is slower.
        let for_wires =
            self.evaluator.terms.as_ref().map_or(3, |_| 10) * self.evaluator.wires.work();
        self.lane.spend(self.score_work + own * poses.len() as u64 + for_wires).await;
    }
}
