//! Simulated annealing on coordinates.
//!
//! The state is a pose for each item in a fixed box, and items may overlap. The cost is the wire
//! length plus a price on the area of overlap, which rises as the temperature falls. Each pair
//! also has a weight, as in guided local search: a pair that keeps overlapping costs more and
//! more, and its items get more of the moves, until it parts.
//!
//! The engines [`analytic`](super::analytic) and [`rules`](super::rules) both use it.

mod annealer;
mod arrangement;
mod index;
mod moves;
pub mod schedule;
pub mod start;

use annealer::Annealer;
use arrangement::Arrangement;
use layout_core::Stream;
use layout_core::search::Lane;
use schedule::Plan;

use super::board::Board;
use crate::model::{Evaluator, Model, Pair, Pose};

/// Anneals poses in a box of some size. Returns the result, and whether any of it overlaps.
pub async fn anneal<'a>(
    model: &'a Model,
    evaluator: &mut Evaluator<'a>,
    (size, mut poses): (Pair, Vec<Pose>),
    plan: Plan,
    stream: &mut Stream,
    lane: &mut Lane<Board>,
) -> (Vec<Pose>, bool) {
    poses.iter_mut().for_each(|pose| *pose = moves::inside(model, *pose, size, false));
    evaluator.reset(&poses);
    let arrangement = indexed(model, size, poses, lane).await;
    schedule::anneal(Annealer::new(model, arrangement, evaluator, stream), plan, lane).await
}

/// Whether some item overlaps another, or an obstacle.
pub async fn exists(model: &Model, poses: &[Pose], lane: &mut Lane<Board>) -> bool {
    let mut arrangement = indexed(model, model.extent(poses), poses.to_vec(), lane).await;
    for item in 0..poses.len() {
        if arrangement.raise_weights(item, 0.0) {
            return true;
        }
        lane.spend(arrangement.work() + arrangement.take_extra_work()).await;
    }
    false
}

async fn indexed<'a>(
    model: &'a Model,
    size: Pair,
    poses: Vec<Pose>,
    lane: &mut Lane<Board>,
) -> Arrangement<'a> {
    let mut arrangement = Arrangement::new(model, size, poses);
    for id in 0..arrangement.ids() {
        arrangement.insert(id);
        lane.spend(200).await;
    }
    arrangement
}
