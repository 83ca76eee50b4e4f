//! The terms of the cost beside wire: relations, the distance from a hint, and the caller's cost.

use super::objective_unit;
use super::own::OwnCost;
use crate::Objective;
use crate::constraint::Relation;
use crate::model::{Bodies, Model, Pair, Pose, Rules};
use crate::tuning::rules::RESHAPE_PRICE;

pub struct Terms<'a> {
    model: &'a Model,
    rules: &'a Rules,
    bodies: Bodies,
    /// The high sides of the boundary.
    pub boundary: Pair,
    /// For each relation, the cost of a unit of its violation.
    pub prices: Vec<f64>,
    /// The cost of a unit of distance from the hint.
    pub anchor_price: f64,
    objective_unit: f64,
    /// Under displacement, each item's hinted pose, and its present one. Turning a block moves no
    /// corner, so without a price on that the search would turn blocks for nothing.
    hinted: Vec<Option<(Pose, Pose)>>,
    side: f64,
    own: Option<OwnCost<'a>>,
    scratch: Vec<(i64, usize, usize)>,
}

impl<'a> Terms<'a> {
    pub fn new(model: &'a Model, rules: &'a Rules) -> Self {
        let is_displacement = model.objective == Objective::Displacement;
        let hinted = if is_displacement { model.hinted_poses() } else { Vec::new() };
        Self {
            hinted: hinted.into_iter().map(|pose| pose.zip(pose)).collect(),
            side: model.typical_side(),
            model,
            rules,
            bodies: Bodies::new(model),
            boundary: [0; 2],
            prices: vec![0.0; rules.relations.len()],
            anchor_price: 0.0,
            objective_unit: objective_unit(model),
            own: model.cost.as_ref().map(|cost| OwnCost::new(cost.0.as_ref())),
            scratch: Vec::new(),
        }
    }

    pub fn reset(&mut self, poses: &[Pose]) {
        poses.iter().enumerate().for_each(|(item, pose)| self.put_body(item, pose));
        if let Some(own) = &mut self.own {
            own.reset(self.model.placement(poses));
        }
    }

    #[inline]
    fn put_body(&mut self, item: usize, pose: &Pose) {
        self.bodies.put(self.model, pose);
        if let Some(Some((_, present))) = self.hinted.get_mut(item) {
            *present = *pose;
        }
    }

    #[inline]
    pub fn put(&mut self, item: usize, pose: &Pose) {
        self.put_body(item, pose);
        if let Some(own) = &mut self.own {
            own.put(self.model.items[item].block, self.model.placed(pose));
        }
    }

    #[inline]
    pub fn undo(&mut self, item: usize, pose: &Pose) {
        self.put_body(item, pose);
        if let Some(own) = &mut self.own {
            own.undo(self.model.items[item].block, self.model.placed(pose));
        }
    }

    #[inline]
    pub fn cost_at(&mut self, item: usize) -> f64 {
        let mut cost = self.own_cost();
        if let Some([x, y]) = self.rules.anchors[item] {
            let at = self.bodies.bounds[self.model.items[item].block].low;
            cost += self.anchor_price * ((at[0] - x).abs() + (at[1] - y).abs()) as f64;
        }
        if let Some(Some((hinted, present))) = self.hinted.get(item) {
            let stretch =
                hinted.size[0].abs_diff(present.size[0]) + hinted.size[1].abs_diff(present.size[1]);
            cost += RESHAPE_PRICE
                * if hinted.variant == present.variant { stretch as f64 } else { self.side };
        }
        for &relation in &self.rules.relations_of[item] {
            cost += self.prices[relation] * self.violation(relation);
        }
        cost
    }

    #[inline]
    pub fn own_cost(&self) -> f64 {
        self.own.as_ref().map_or(0.0, |own| own.total / self.objective_unit)
    }

    #[inline]
    pub fn violation(&mut self, relation: usize) -> f64 {
        self.bodies.violation(&self.rules.relations[relation], self.boundary, &mut self.scratch)
    }

    /// The work of one [`violation`](Self::violation).
    pub fn violation_work(&self, relation: usize) -> u64 {
        let relation = &self.rules.relations[relation];
        let members = relation.blocks().iter();
        let pieces =
            members.clone().map(|&block| self.bodies.rough_pieces(block).len() as u64).sum::<u64>();
        match relation {
            Relation::Abut(_) => 10 + 3 * pieces * pieces / 2,
            Relation::Boundary { .. }
            | Relation::SameShape(_)
            | Relation::Symmetry { .. }
            | Relation::Align { .. } => 5 + 4 * members.len() as u64,
        }
    }

    /// What these terms add to the work of the mean move.
    pub fn shift_work(&self) -> u64 {
        let of_relation = |(index, relation): (usize, &Relation)| {
            relation.blocks().len() as u64 * self.violation_work(index)
        };
        let relations: u64 = self.rules.relations.iter().enumerate().map(of_relation).sum();
        30 + 2 * relations / self.model.items.len().max(1) as u64 + self.own_work()
    }

    pub fn own_work(&self) -> u64 {
        self.own.as_ref().map_or(0, OwnCost::work)
    }

    pub fn agree_with(&self, poses: &[Pose]) -> bool {
        self.bodies == Bodies::of(self.model, poses)
            && self.own.as_ref().is_none_or(|own| own.placement == self.model.placement(poses))
    }
}
