//! The traffic matrix: who sends how much to whom.
//!
//! The bound is bilinear in supply and demand, so both follow its gradient by multiplicative
//! updates. The gradient comes from the lengths of a running flow, in which old trees fade.

use layout_core::search::Lane;

use super::network::{Flow, Network};
use crate::search::Board;
use crate::tuning::flow::TREES_PER_PHASE;
use crate::tuning::traffic as tuning;

/// The trees of a phase: half are rooted at sources, and half at sinks.
const PHASE: f64 = TREES_PER_PHASE as f64;

/// Node u sends `supply[u] * demand[v]` to node v. The supplies and the demands each add up to 1.
#[derive(Clone, Debug)]
pub struct Traffic {
    pub supply: Vec<f64>,
    pub demand: Vec<f64>,
    /// The flow from the left edge to the right.
    pub across: f64,
}

/// Draws from a distribution by the golden-ratio sequence, which is more even than chance.
#[derive(Clone, Copy, Debug, Default)]
pub struct GoldenRatioSampler(pub f64);

impl GoldenRatioSampler {
    pub fn draw(&mut self, shares: &[f64]) -> usize {
        self.0 = (self.0 + 0.618_033_988_749_895).fract();
        let (mut left, mut last) = (self.0 * shares.iter().sum::<f64>(), 0);
        for (index, &share) in shares.iter().enumerate().filter(|(_, share)| **share > 0.0) {
            (left, last) = (left - share, index);
            if left < 0.0 {
                break;
            }
        }
        last
    }
}

/// Scales the shares to add up to about 1. None that is above 0 falls below a floor.
pub fn normalise(shares: &mut [f64]) {
    let scale = 1.0 / shares.iter().sum::<f64>();
    let least = tuning::MIN_SHARE / shares.len() as f64;
    shares.iter_mut().filter(|s| **s > 0.0).for_each(|s| *s = (*s * scale).max(least));
}

impl Traffic {
    /// Gradient ascent over `trees` trees, with step sizes that add up to about `total_step`. The
    /// result is a moving average of the iterates.
    pub async fn optimise(
        &mut self,
        network: &mut Network,
        trees: u64,
        total_step: f64,
        lane: &mut Lane<Board>,
    ) {
        let mut ascent = Ascent::new(network, lane);
        let [mut sources, mut sinks] = tuning::SAMPLER_STARTS.map(GoldenRatioSampler);
        let phases = trees.div_ceil(TREES_PER_PHASE);
        let fading_trees = (trees as f64 / tuning::FADINGS).max(PHASE);
        let mut average = self.clone();
        for phase in 0..phases {
            let progress = phase as f64 / phases as f64;
            let step =
                total_step / phases as f64 * (tuning::FIRST_STEP - tuning::STEP_FALL * progress);
            let step = step.min(tuning::MAX_STEP);
            // The first phase's lengths say nothing yet.
            let share_step = (phase > 0).then_some(step);
            ascent.flow.begin_phase(ascent.network, tuning::SHARPNESS_FACTOR);
            // A tree from either end of the pairs carries the same flow on average.
            let mean_cost = ascent
                .update_shares(&self.supply, &mut self.demand, &mut sources, share_step)
                .await
                + ascent
                    .update_shares(&self.demand, &mut self.supply, &mut sinks, share_step)
                    .await;
            if self.across > 0.0 {
                ascent.update_across(&mut self.across, mean_cost, step).await;
            }
            debug_assert!(ascent.network.lengths_match_recount(&ascent.flow));
            ascent.lane.spend(ascent.network.phase_work()).await;
            // Raising the amount of later trees is cheaper than scaling all loads down.
            ascent.amount *= 1.0 + PHASE / fading_trees;
            average.blend(self, (tuning::FADINGS / phases as f64).min(1.0));
        }
        *self = average;
    }

    /// Moves this `part` of the way to `other`.
    fn blend(&mut self, other: &Self, part: f64) {
        let ours = self.supply.iter_mut().chain(&mut self.demand).chain([&mut self.across]);
        let theirs = other.supply.iter().chain(&other.demand).chain([&other.across]);
        ours.zip(theirs).for_each(|(ours, theirs)| *ours += part * (theirs - *ours));
    }
}

/// The running flow that gives the gradients.
struct Ascent<'a> {
    network: &'a mut Network,
    lane: &'a mut Lane<Board>,
    flow: Flow,
    /// What the next tree carries.
    amount: f64,
    /// The demand of the flow from edge to edge, which is all at the right edge.
    to_right: Vec<f64>,
    /// Each node's distances from the latest roots, summed.
    distances: Vec<f64>,
}

impl<'a> Ascent<'a> {
    fn new(network: &'a mut Network, lane: &'a mut Lane<Board>) -> Self {
        let (flow, distances) = (Flow::new(network), vec![0.0; network.node_count()]);
        let mut to_right = distances.clone();
        to_right[network.edges()[1]] = 0.5;
        Self { network, lane, flow, amount: tuning::FIRST_AMOUNT, to_right, distances }
    }

    /// Routes half a phase of trees from nodes drawn by `roots`, and takes a step on `leaves`.
    /// Returns the mean cost of a tree.
    async fn update_shares(
        &mut self,
        roots: &[f64],
        leaves: &mut [f64],
        sampler: &mut GoldenRatioSampler,
        step: Option<f64>,
    ) -> f64 {
        let Self { network, lane, flow, amount, distances, .. } = self;
        distances.fill(0.0);
        let mut cost = 0.0;
        for _ in 0..TREES_PER_PHASE / 2 {
            network.grow_tree(sampler.draw(roots)).await;
            cost += network.send(leaves, *amount, flow);
            distances.iter_mut().zip(&network.distance).for_each(|(sum, &d)| *sum += f64::from(d));
            lane.spend(network.tree_work()).await;
        }
        if let Some(step) = step.filter(|_| cost > 0.0) {
            gradient_step(leaves, roots, distances, cost, step);
        }
        2.0 * cost / PHASE
    }

    /// Routes the flow from edge to edge in two trees. It grows if it costs less than `other_cost`,
    /// that of the other traffic, and else shrinks.
    async fn update_across(&mut self, across: &mut f64, other_cost: f64, step: f64) {
        let Self { network, lane, flow, amount, to_right, .. } = self;
        for _ in 0..2 {
            network.grow_tree(network.edges()[0]).await;
            let cost = 2.0 * network.send(to_right, *amount * *across * PHASE / 2.0, flow);
            let gradient = if other_cost > 0.0 { 1.0 - cost / other_cost } else { 0.0 };
            let factor = 1.0 + step * gradient.max(-tuning::MAX_GRADIENT) / 2.0;
            *across = (*across * factor).clamp(tuning::ACROSS.0, tuning::ACROSS.1);
            lane.spend(network.tree_work()).await;
        }
    }
}

/// Favours the nodes that are nearer than the `mean` to the other side's shares. A node that is
/// heavy on both sides is held back, since the bound loses the most that any node sends to itself.
/// The 4-norm stands in for that maximum, to make it smooth.
fn gradient_step(shares: &mut [f64], other: &[f64], distances: &[f64], mean: f64, step: f64) {
    let cube = |x: f64| x * x * x;
    let fourth: f64 = shares.iter().zip(other).map(|(a, b)| a * b * cube(a * b)).sum();
    // The limits keep both divisions below finite.
    let loss = fourth.sqrt().sqrt().clamp(1e-30, 0.99);
    for ((share, other), distance) in shares.iter_mut().zip(other).zip(distances) {
        let gain = (1.0 - cube(*share * other / loss) * other) / (1.0 - loss);
        let gradient = (gain - distance / mean).clamp(-tuning::MAX_GRADIENT, tuning::MAX_GRADIENT);
        *share *= 1.0 + step * gradient;
    }
    normalise(shares);
}
