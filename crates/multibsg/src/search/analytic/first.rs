//! The packing that a run for wire length has before any work is spent.

use layout_core::Stream;
use layout_core::collections::paced;

use super::embedding::{embed, window};
use super::graph::{Graph, centre, centred};
use super::orient::orient;
use super::start::hinted_shapes;
use super::{guided, nearest};
use crate::model::{Model, Pose, Rules, Scored, Wires, bounds, pair};
use crate::search::meter::Meter;
use crate::tuning::analytic::embedding::{SKYLINE_WHITE_SPACE, WHITE_SPACE};
use crate::tuning::analytic::guided::{FIRST_REPACKS_FOR_AN_ITEM, MOST_FIRST_REPACKS};
use crate::tuning::analytic::nearest::{FIRST_TRIES_FOR_AN_ITEM, TRIES_FOR_AN_ITEM};

/// An embedding of the nets, legalised. It may leave the die or break relations.
pub fn first_packing(model: &Model) -> Option<Scored> {
    paced::complete(async {
        let (rules, mut wires) = (Rules::of(model), Wires::new(model));
        let (stream, meter) = (&mut Stream::new(0, 0), &mut Meter(None));
        let (graph, hinted) = (Graph::centred(model).await, model.distinct_hinted_poses());
        let corners = window(model, WHITE_SPACE);
        let centres = embed(model, &graph, (corners, &hinted), stream, meter).await;
        let shapes = hinted_shapes(model, model.limit, &hinted).into_iter();
        let wanted = Vec::from_iter(shapes.zip(centres).map(|(pose, at)| centred(pose, at)));
        // A skyline would not keep to a hint.
        let tries = if model.hint.is_empty() { FIRST_TRIES_FOR_AN_ITEM } else { TRIES_FOR_AN_ITEM };
        let mut poses = match nearest::legalise(model, &rules, &wanted, tries, meter).await {
            Some(poses) => poses,
            None => on_a_skyline(model, wanted, stream).await?,
        };
        orient(model, &mut wires, &mut poses, meter).await;
        model.score(&poses)
    })
}

/// The skyline packs from the origin up and leaves little white space, so `wanted` is first fitted
/// into such a box.
async fn on_a_skyline(
    model: &Model,
    mut wanted: Vec<Pose>,
    stream: &mut Stream,
) -> Option<Vec<Pose>> {
    let ([low, high], side) = (bounds(wanted.iter().map(centre)), model.typical_side());
    let [start, end] = window(model, SKYLINE_WHITE_SPACE);
    for pose in &mut wanted {
        let share = |axis: usize| {
            (centre(pose)[axis] - low[axis] + side / 2.0) / (high[axis] - low[axis] + side)
        };
        *pose = centred(*pose, pair(|axis| share(axis) * (end[axis] - start[axis])));
    }
    let width = ((end[0] - start[0]) as i64).max(model.least_box[0]).min(model.limit[0]);
    let (size, meter) = ([width, model.limit[1]], &mut Meter(None));
    let repacks = (FIRST_REPACKS_FOR_AN_ITEM * wanted.len() as u64).min(MOST_FIRST_REPACKS);
    Some(guided::legalise(model, size, &wanted, repacks, stream, meter).await?.0)
}
