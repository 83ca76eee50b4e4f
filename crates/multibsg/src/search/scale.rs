//! How strong each part of the objective is, so that one schedule serves them all.

use layout_core::Stream;
use layout_core::search::Lane;

use crate::Objective;
use crate::model::{Evaluator, Model, objective_unit};
use crate::search::board::Board;
use crate::search::overlap::start::scattered;
use crate::tuning::rules::{ANCHOR_FORCE, AREA_FORCE};

/// All are in the evaluator's units. A *force* is a cost for each unit that one item moves.
pub struct Scale {
    /// The force on the mean item, from all parts of the objective.
    pub force: f64,
    /// That from the caller's cost alone.
    pub own_force: f64,
    /// That towards the hint.
    pub anchor_force: f64,
    /// The cost of a unit of the box's area.
    pub area_price: f64,
}

impl Scale {
    pub async fn new(
        model: &Model,
        evaluator: &mut Evaluator<'_>,
        stream: &mut Stream,
        lane: &mut Lane<Board>,
    ) -> Self {
        let (nets, side) = (model.nets.mean_weight(), model.typical_side());
        let area_price =
            model.objective.weights().0 as f64 * model.unit as f64 / objective_unit(model);
        let own_force = if model.cost.is_some() {
            own_force(model, evaluator, stream, lane).await
        } else {
            0.0
        };
        let is_displacement = model.objective == Objective::Displacement;
        let force =
            (nets + own_force + f64::from(is_displacement)).max(AREA_FORCE * area_price * side);
        let force = if force > 0.0 { force } else { 1.0 };
        let anchor_force = if is_displacement { 1.0 } else { ANCHOR_FORCE * force };
        Self { force, own_force, anchor_force, area_price }
    }
}

/// The mean change in the caller's cost when a random item moves, over the distance.
async fn own_force(
    model: &Model,
    evaluator: &mut Evaluator<'_>,
    stream: &mut Stream,
    lane: &mut Lane<Board>,
) -> f64 {
    const SAMPLES: usize = 256;
    let (side, step) = (model.area.sqrt() as i64 + 1, model.typical_side() as i64 + 1);
    let mut poses = scattered(model, [side; 2], stream);
    evaluator.reset(&poses);
    let Some(terms) = &mut evaluator.terms else { return 0.0 };
    let mut sum = 0.0;
    for _ in 0..SAMPLES {
        let (item, axis, before) = (stream.below(poses.len()), stream.below(2), terms.own_cost());
        let at = &mut poses[item].at[axis];
        *at += if 2 * *at < side { step } else { -step.min(*at) };
        terms.put(item, &poses[item]);
        sum += (terms.own_cost() - before).abs();
        lane.spend(50 + terms.own_work()).await;
    }
    sum / SAMPLES as f64 / step as f64
}
