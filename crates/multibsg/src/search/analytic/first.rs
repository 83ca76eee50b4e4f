//! The packing that a run for wire length has before any work is spent.

use layout_core::Stream;
use layout_core::collections::paced;

use super::embedding::{embed, window};
use super::graph::{Graph, centred};
use super::meter::Meter;
use super::orient::orient;
use super::{guided, nearest};
use crate::model::{Model, Pair, Pose, Position, Rules, Scored, Wires, pair};
use crate::search::overlap::start::first_shapes;
use crate::tuning::analytic::embedding::{SKYLINE_WHITE_SPACE, WHITE_SPACE};
use crate::tuning::analytic::guided::FEWEST_REPACKS;
use crate::tuning::analytic::nearest::FIRST_TRIES_FOR_AN_ITEM;

/// An embedding of the nets, legalised. It may leave the die or break relations.
pub fn first_packing(model: &Model) -> Option<Scored> {
    paced::complete(async {
        let (rules, mut wires) = (Rules::of(model), Wires::new(model));
        let (stream, meter) = (&mut Stream::new(0, 0), &mut Meter(None));
        let graph = Graph::centred(model);
        let [low, high] = window(model, WHITE_SPACE);
        let centres = embed(model, &graph, [low, high], stream, meter).await;
        let shapes = first_shapes(model, model.limit);
        let at = |centres: &[Position]| {
            Vec::from_iter(shapes.iter().zip(centres).map(|(&pose, &at)| centred(pose, at)))
        };
        let mut poses =
            match nearest::legalise(model, &rules, &at(&centres), FIRST_TRIES_FOR_AN_ITEM, meter)
                .await
            {
                Some(poses) => poses,
                None => {
                    // The skyline packs from the origin up, and leaves little white space.
                    let [start, end] = window(model, SKYLINE_WHITE_SPACE);
                    let scaled = |at: &Position| {
                        pair(|axis| {
                            (at[axis] - low[axis]) / (high[axis] - low[axis])
                                * (end[axis] - start[axis])
                        })
                    };
                    let size: Pair = [
                        ((end[0] - start[0]) as i64).max(model.least_box[0]).min(model.limit[0]),
                        model.limit[1],
                    ];
                    let wanted: Vec<Pose> = at(&Vec::from_iter(centres.iter().map(scaled)));
                    guided::legalise(model, size, &wanted, FEWEST_REPACKS, stream, meter).await?.0
                }
            };
        orient(model, &mut wires, &mut poses, meter).await;
        model.score(&poses)
    })
}
