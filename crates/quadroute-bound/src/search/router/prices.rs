//! The prices of the edges, for a weighted cut.
//!
//! The history costs are Lagrange multipliers. Under a gentle slope the nets keep trading places, and
//! the mean of each cost over many passes nears the edge's price in the linear program.

use super::pass::Plan;
use super::penalty::Penalty;
use super::{Router, Source};
use crate::Problem;
use crate::model::Numbering;
use crate::search::worker::Worker;
use crate::tuning::weighted::Pricing;

impl Router {
    /// A router for prices alone. It sees the design from above, and without its priorities.
    pub async fn for_prices(problem: &Problem, worker: &mut Worker) -> Self {
        Self::new((problem, Numbering::flat(problem.design())), Source::Relaxed, false, worker)
            .await
    }

    /// Runs `passes` at one slope. Returns each edge's mean history cost over all but the first
    /// quarter of them, as [`Numbering::flat`] numbers the edges.
    pub async fn mean_prices(
        &mut self,
        pricing: &Pricing,
        slope: f32,
        passes: usize,
        worker: &mut Worker,
    ) -> Vec<f32> {
        let penalty = Penalty { slope, cap: pricing.cap, uses_history: true };
        let plan =
            Plan { max_margin: Some(pricing.margin), shorten_share: 0.0, only_overfull: false };
        let (mut means, skipped) = (vec![0.0; self.edges.histories().len()], passes / 4);
        for pass in 0..passes {
            self.move_histories(penalty, pricing.step * slope, i32::MIN, worker).await;
            self.pass(plan, worker).await;
            if pass >= skipped {
                let weight = 1.0 / (passes - skipped) as f32;
                means
                    .iter_mut()
                    .zip(self.edges.histories())
                    .for_each(|(mean, cost)| *mean += weight * cost);
                worker.spend(means.len() / 4).await;
            }
        }
        means
    }
}
