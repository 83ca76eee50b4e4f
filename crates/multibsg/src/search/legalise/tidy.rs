//! Demands that keep the macros of a chip in order.
//!
//! Wire alone leaves macros a little out of line, with slivers between them that no cell can use.
//! So neighbours that nearly touch are asked to touch, and edges that are nearly level to be level.

use super::links::{Demand, Edge, Kind, Link, Need};
use crate::model::{AxisRect, Model, Pose, Rules};
use crate::search::buckets::Buckets;
use crate::tuning::analytic::macros::{OUT_OF_LINE, SLIVER};

/// The demands between each macro and the macros beside it.
pub fn demands(model: &Model, rules: &Rules, poses: &[Pose]) -> Vec<Demand> {
    if model.macros.is_empty() {
        return Vec::new();
    }
    let mut buckets = Buckets::new(poses.len(), model.extent(poses));
    poses.iter().enumerate().for_each(|(item, pose)| buckets.insert(item, &pose.bounds()));
    let mut demands = Vec::new();
    let mut level = |axis: usize, edges: [Edge; 2]| {
        demands.push(Demand {
            links: vec![Link { kind: Kind::Level, axis, edges }],
            need: Need::Tidy,
        });
    };
    for (&first, axis) in model.macros.iter().flat_map(|item| [(item, 0), (item, 1)]) {
        let (own, across) = (poses[first].bounds(), 1 - axis);
        let shortest = own.size()[0].min(own.size()[1]) as f64;
        let mut beside = own;
        (beside.low[axis], beside.high[axis]) =
            (own.high[axis], own.high[axis] + 1 + (SLIVER * shortest) as i64);
        let mut near = Vec::new();
        buckets.for_each_near(&beside, |item| {
            near.extend(poses[item].bounds().overlaps(&beside).then_some(item))
        });
        for &second in near.iter().filter(|item| model.macros.binary_search(item).is_ok()) {
            let other = poses[second].bounds();
            let mut gap = AxisRect { low: own.low, high: other.low };
            (gap.low[axis], gap.low[across]) =
                (own.high[axis], own.low[across].max(other.low[across]));
            gap.high[across] = own.high[across].min(other.high[across]);
            if 2 * gap.size()[across] < own.size()[across].min(other.size()[across]) {
                continue;
            }
            let low_edge = |node: usize| Edge { node, halves: 0, twice_offset: 0 };
            let bodies = [first, second].map(|item| model.body(&poses[item]));
            // Cells in the gap have a use for it.
            if !near.iter().any(|&item| poses[item].bounds().shared_area(&gap) > 0.0) {
                let closed = bodies[1].low[axis] - bodies[0].low[axis] - gap.size()[axis];
                let step = rules.grid.map_or(1, |grid| grid.step[axis]);
                level(
                    axis,
                    [low_edge(first).moved((closed + step - 1) / step * step), low_edge(second)],
                );
            }
            let offset = (bodies[0].low[across] - bodies[1].low[across]).abs();
            if offset as f64 <= OUT_OF_LINE * own.size()[across] as f64 {
                level(across, [low_edge(first), low_edge(second)]);
            }
        }
    }
    demands
}
