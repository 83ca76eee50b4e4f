//! From the nets to poses that overlap only a little.

use super::embedding::{embed, window};
use super::global::{Placer, Settings};
use super::graph::{Graph, centred};
use super::orient::orient;
use crate::model::{Model, Pair, Pose, Position, pair};
use crate::search::meter::Meter;
use crate::search::overlap::start::first_shapes;
use crate::search::refiner::Refiner;
use crate::tuning::analytic::embedding::WHITE_SPACE;
use crate::tuning::analytic::global::ORIENT_AT;
use crate::tuning::analytic::{MOST_PLACEMENTS, SWEEPS_FOR_A_PLACEMENT};

/// The global placement with the shortest wires, of as many as suit an anneal of `sweeps`.
pub async fn best_placement(
    refiner: &mut Refiner<'_>,
    graph: &Graph<'_>,
    size: Pair,
    settings: Settings,
    sweeps: u64,
) -> Vec<Pose> {
    let mut best: Option<(f64, Vec<Pose>)> = None;
    for _ in 0..(sweeps / SWEEPS_FOR_A_PLACEMENT).clamp(1, MOST_PLACEMENTS) {
        let poses = place(refiner, graph, size, (settings, sweeps)).await;
        let length = refiner.evaluator.wires.length();
        if best.as_ref().is_none_or(|(least, _)| length < *least) {
            best = Some((length, poses));
        }
    }
    best.unwrap_or_default().1
}

/// Each item as it is `hinted`, or else in its first shape that fits a box of `size`.
pub fn hinted_shapes(model: &Model, size: Pair, hinted: &[Option<Pose>]) -> Vec<Pose> {
    first_shapes(model, size).into_iter().zip(hinted).map(|(own, it)| it.unwrap_or(own)).collect()
}

/// Leaves the wires at the result.
async fn place(
    refiner: &mut Refiner<'_>,
    graph: &Graph<'_>,
    size: Pair,
    effort: (Settings, u64),
) -> Vec<Pose> {
    let model = refiner.model;
    let mut corners = window(model, WHITE_SPACE);
    for (axis, side) in size.into_iter().enumerate() {
        if corners[1][axis] > side as f64 {
            (corners[0][axis], corners[1][axis]) = (0.0, side as f64);
        }
    }
    let meter = &mut Meter(Some(&mut refiner.lane));
    let hinted = model.distinct_hinted_poses();
    let mut centres = embed(model, graph, (corners, &hinted), &mut refiner.stream, meter).await;
    let mut poses = hinted_shapes(model, size, &hinted);
    if model.nets.has_offsets() && model.hint.is_empty() {
        centres = best_symmetry(refiner, &mut poses, &centres, corners).await;
    }
    put(refiner, &mut poses, centres.into_iter()).await;
    if hinted.iter().all(Option::is_some) {
        return poses;
    }
    let Refiner { rules, stream, lane, .. } = refiner;
    let mut placer = Placer::new(model, rules, size, &poses, effort, stream, lane).await;
    (0..poses.len()).filter(|&item| hinted[item].is_some()).for_each(|item| placer.hold(item));
    // Pins count from their item's centre until its neighbours are known, and so its orientation.
    let turn = (placer.steps as f64 * ORIENT_AT) as u64;
    placer.descend(graph, 0..turn, lane).await;
    put(refiner, &mut poses, placer.centres()).await;
    let oriented = Graph::oriented(model, &refiner.evaluator.wires, &poses).await;
    placer.descend(&oriented, turn..placer.steps, &mut refiner.lane).await;
    put(refiner, &mut poses, placer.centres()).await;
    poses
}

/// The embedding sees no pin offsets, so it cannot tell an array of macros from its transpose. This
/// is the best of its eight images within its window.
async fn best_symmetry(
    refiner: &mut Refiner<'_>,
    poses: &mut [Pose],
    centres: &[Position],
    [low, high]: [Position; 2],
) -> Vec<Position> {
    let image = |symmetry: usize| {
        centres.iter().map(move |at| {
            pair(|axis| {
                let from = axis ^ (symmetry >> 2);
                let share = (at[from] - low[from]) / (high[from] - low[from]);
                let share = if symmetry >> axis & 1 == 0 { share } else { 1.0 - share };
                low[axis] + share * (high[axis] - low[axis])
            })
        })
    };
    let mut best = (f64::INFINITY, 0);
    for symmetry in 0..8 {
        put(refiner, poses, image(symmetry)).await;
        let length = refiner.evaluator.wires.length();
        best = if length < best.0 { (length, symmetry) } else { best };
    }
    image(best.1).collect()
}

/// Moves the items to `centres`, and orients them there.
async fn put(
    refiner: &mut Refiner<'_>,
    poses: &mut [Pose],
    centres: impl Iterator<Item = Position>,
) {
    poses.iter_mut().zip(centres).for_each(|(pose, at)| *pose = centred(*pose, at));
    let meter = &mut Meter(Some(&mut refiner.lane));
    orient(refiner.model, &mut refiner.evaluator.wires, poses, meter).await;
}
