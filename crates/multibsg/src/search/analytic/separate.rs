//! From a global placement straight to poses without overlap.

use super::orient::orient;
use super::{guided, nearest};
use crate::model::{Pair, Pose};
use crate::search::meter::Meter;
use crate::search::refiner::Refiner;
use crate::tuning::analytic::guided::FEWEST_REPACKS;
use crate::tuning::analytic::nearest::TRIES_FOR_AN_ITEM;
use crate::tuning::analytic::{
    LEAST_FILL_FOR_SKYLINE, MOST_FILL_FOR_NEAREST, MOST_SKYLINES, SHAKE, SWEEPS_FOR_A_SKYLINE,
};

struct Candidate {
    is_outside: bool,
    length: f64,
    poses: Vec<Pose>,
}

/// Posts the best poses that it finds near those wanted, and returns them if they lie in the die.
/// The effort suits an anneal of `sweeps`.
pub async fn best(
    refiner: &mut Refiner<'_>,
    size: Pair,
    wanted: &[Pose],
    sweeps: u64,
) -> Option<Vec<Pose>> {
    let (model, rules, mut best) = (refiner.model, refiner.rules, None);
    let fill = model.area / (size[0] as f64 * size[1] as f64);
    if fill <= MOST_FILL_FOR_NEAREST {
        let meter = &mut Meter(Some(&mut refiner.lane));
        if let Some(poses) = nearest::legalise(model, rules, wanted, TRIES_FOR_AN_ITEM, meter).await
        {
            keep_better(refiner, &mut best, (poses, true)).await;
        }
    }
    // A skyline packs from the bottom up, which in a roomy box is far from what is wanted.
    if best.is_none() || fill >= LEAST_FILL_FOR_SKYLINE {
        let skylines = (sweeps / SWEEPS_FOR_A_SKYLINE).clamp(1, MOST_SKYLINES);
        let repacks = (sweeps / skylines).saturating_mul(wanted.len() as u64).max(FEWEST_REPACKS);
        for attempt in 0..skylines {
            let Refiner { stream, lane, .. } = refiner;
            let reach = if attempt == 0 { 0.0 } else { SHAKE * model.typical_side() };
            let mut shaken = wanted.to_vec();
            for at in shaken.iter_mut().flat_map(|pose| &mut pose.at) {
                *at += (reach * (stream.unit() - 0.5)) as i64;
            }
            let meter = &mut Meter(Some(lane));
            if let Some(found) =
                guided::legalise(model, size, &shaken, repacks, stream, meter).await
            {
                keep_better(refiner, &mut best, found).await;
            }
        }
    }
    let Candidate { is_outside, poses, .. } = best?;
    refiner.post(&poses).await;
    (!is_outside).then_some(poses)
}

async fn keep_better(
    refiner: &mut Refiner<'_>,
    best: &mut Option<Candidate>,
    (mut poses, fits): (Vec<Pose>, bool),
) {
    let wires = &mut refiner.evaluator.wires;
    orient(refiner.model, wires, &mut poses, &mut Meter(Some(&mut refiner.lane))).await;
    let (is_outside, length) = (!fits, wires.length());
    if best.as_ref().is_none_or(|best| (is_outside, length) < (best.is_outside, best.length)) {
        *best = Some(Candidate { is_outside, length, poses });
    }
}
