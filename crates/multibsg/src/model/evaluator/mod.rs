//! The cost that the annealers minimise, kept up to date as items move.
//!
//! It counts in units of weighted wire, in floating point, and only guides a search. Each packing
//! that a search reports is measured exactly by the checker.

mod own;
mod terms;
mod wires;

use layout_core::Die;
pub use terms::Terms;
pub use wires::{Position, Wires, bounds, pair};

use super::{Model, Pair, Pose};
use crate::Objective;
use crate::tuning::multi_bsg::OUTSIDE_PENALTY;

/// What one unit of the evaluator's cost adds to the objective, where the model's unit is 1.
pub fn objective_unit(model: &Model) -> f64 {
    let (for_area, for_wire) = model.objective.weights();
    match model.objective {
        _ if model.counts_wire() => 2.0 * for_wire as f64,
        Objective::Displacement => 1.0,
        _ => (for_area as f64 * model.typical_side()).max(1.0),
    }
}

pub struct Evaluator<'a> {
    model: &'a Model,
    pub wires: Wires<'a>,
    /// What rules, a hint and the caller's cost add. `None` for a plain problem.
    pub terms: Option<Box<Terms<'a>>>,
}

impl<'a> Evaluator<'a> {
    pub fn new(model: &'a Model) -> Self {
        let terms = model.rules.as_ref().map(|rules| Box::new(Terms::new(model, rules)));
        Self { model, wires: Wires::new(model), terms }
    }

    /// Puts every item at once.
    pub fn reset(&mut self, poses: &[Pose]) {
        self.wires.put_all(poses);
        if let Some(terms) = &mut self.terms {
            terms.reset(poses);
        }
    }

    /// Moves `item` to `pose`.
    #[inline]
    pub fn put(&mut self, item: usize, pose: &Pose) {
        self.wires.put(item, pose);
        if let Some(terms) = &mut self.terms {
            terms.put(item, pose);
        }
    }

    /// Takes back the latest move that still stands, which took `item` from `pose`. It can go two
    /// moves back.
    #[inline]
    pub fn undo(&mut self, item: usize, pose: &Pose) {
        self.wires.put(item, pose);
        if let Some(terms) = &mut self.terms {
            terms.undo(item, pose);
        }
    }

    /// The part of the cost that changes when `item` moves.
    #[inline]
    pub fn cost_at(&mut self, item: usize) -> f64 {
        let length = self.wires.length_at(item);
        self.terms.as_mut().map_or(length, |terms| length + terms.cost_at(item))
    }

    /// Moves `item` to `pose`, and returns the rise in cost.
    #[inline]
    pub fn shift(&mut self, item: usize, pose: &Pose) -> f64 {
        let before = self.cost_at(item);
        self.put(item, pose);
        self.cost_at(item) - before
    }

    /// The objective of a plain problem's packing with this extent, with a penalty for leaving the
    /// die, and whether it does. Where wire counts, the items must have been put.
    pub fn objective(&self, extent: Pair) -> (f64, bool) {
        let model = self.model;
        let (for_area, for_wire) =
            if model.counts_wire() { model.objective.weights() } else { (1, 0) };
        let [mut width, mut height] = extent.map(|side| (side - model.spacing) as f64);
        if let Some(range) = model.constraints.aspect {
            (width, height) = (width.max(range.min() * height), height.max(width / range.max()));
        }
        if let Die::Width(_) = model.constraints.die {
            width = width.max(model.limit[0] as f64);
        }
        let mut cost = for_area as f64 * model.unit as f64 * width * height;
        if for_wire > 0 {
            cost += 2.0 * for_wire as f64 * (self.wires.length() + 1.0);
        }
        let over = |axis: usize| {
            (extent[axis] - model.limit[axis]).max(0) as f64 / model.limit[axis].max(1) as f64
        };
        let outside = over(0) + over(1);
        (cost * (1.0 + OUTSIDE_PENALTY * outside), outside > 0.0)
    }

    /// The work of the mean [`shift`](Self::shift).
    pub fn shift_work(&self) -> u64 {
        self.wires
            .shift_work()
            .saturating_add(self.terms.as_ref().map_or(0, |terms| terms.shift_work()))
    }

    /// Whether all that it keeps is what `poses` give.
    pub fn agrees_with(&self, poses: &[Pose]) -> bool {
        self.wires.agree_with(poses)
            && self.terms.as_ref().is_none_or(|terms| terms.agree_with(poses))
    }
}
