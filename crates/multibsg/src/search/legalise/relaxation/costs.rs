//! The relaxation's cost terms.

use layout_core::search::Lane;

use super::{ANY, Relaxation};
use crate::model::{AxisRect, Evaluator, Pose};
use crate::search::board::Board;
use crate::search::legalise::program::{Difference, Program};

impl Relaxation<'_> {
    /// Adds the nets, and the pulls towards the hint and, for the caller's cost, the present poses.
    pub async fn add_costs(
        &mut self,
        evaluator: &Evaluator<'_>,
        annealed: &[Pose],
        lane: &mut Lane<Board>,
    ) {
        let (model, origin) = (self.model, self.origin_node());
        let mut points = Vec::new();
        for (pins, &weight) in model.nets.members.iter().zip(&model.nets.weights) {
            for axis in 0..2 {
                let point = |&pin: &u32| {
                    let item = model.nets.pins[pin as usize].item();
                    let body = item.map_or(AxisRect::default(), |item| model.body(&annealed[item]));
                    let centre = (body.low[axis] + body.high[axis]) as f64 / 2.0;
                    let at = evaluator.wires.positions()[pin as usize][axis];
                    (2 * item.unwrap_or(origin) + axis, at - centre)
                };
                points.clear();
                points.extend(pins.iter().map(point));
                self.add_span(weight, &points);
            }
            lane.spend(60 * pins.len() as u64).await;
        }
        for (item, pose) in annealed.iter().enumerate() {
            let pulls = [
                (self.rules.anchors[item], self.scale.anchor_force),
                (Some(model.body(pose).low), self.scale.own_force),
            ];
            for (at, weight) in pulls
                .into_iter()
                .filter_map(|(at, weight)| Some((at?, weight)))
                .filter(|&(_, weight)| weight > 0.0)
            {
                for (axis, at) in at.into_iter().enumerate() {
                    let low = -self.sizes[item].0[axis] as f64 / 2.0;
                    self.add_span(
                        weight,
                        &[(2 * item + axis, low), (2 * origin + axis, at as f64)],
                    );
                }
            }
        }
    }

    /// Adds the cost of the span of some points, each a variable and an offset from it.
    fn add_span(&mut self, weight: f64, points: &[(usize, f64)]) {
        let program = &mut self.program;
        let at = |program: &Program, (variable, offset): (usize, f64)| {
            program.variables[variable].value + offset
        };
        let add = |program: &mut Program, plus: (usize, f64), minus: (usize, f64), least: f64| {
            let force = if at(program, plus) >= at(program, minus) { weight } else { least };
            let constant = plus.1 - minus.1;
            program.differences.push(Difference {
                plus: plus.0,
                minus: minus.0,
                constant,
                range: [least, weight],
                force,
            });
        };
        if let [a, b] = *points {
            return add(program, a, b, -weight);
        }
        let values = || points.iter().map(|&point| at(program, point));
        let ends = [values().fold(f64::MAX, f64::min), values().fold(f64::MIN, f64::max)];
        let [low, high] = ends.map(|end| program.add_variable(end, ANY));
        (program.variables[low].cost, program.variables[high].cost) = (-weight, weight);
        for &point in points {
            add(program, (low, 0.0), point, 0.0);
            add(program, point, (high, 0.0), 0.0);
        }
    }
}
