//! Who should send to whom. The bound is bilinear in supply and demand, so both climb its gradient
//! while the lengths follow a flow that slowly forgets.

use layout_core::search::Lane;

use super::network::{Flow, Network};
use crate::search::Board;

/// Trees in a phase.
pub const PHASE: u64 = 16;

/// Shares of supply and of demand, which each add up to 1, and the flow from edge to edge.
#[derive(Clone, Debug)]
pub struct Plan {
    pub supply: Vec<f64>,
    pub demand: Vec<f64>,
    pub across: f64,
}

/// Draws from a distribution more evenly than chance would.
#[derive(Clone, Copy, Debug, Default)]
pub struct GoldenWheel(pub f64);

impl GoldenWheel {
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

pub fn normalise(shares: &mut [f64]) {
    let scale = 1.0 / shares.iter().sum::<f64>();
    // A share that has dwindled must be able to come back.
    let least = 1e-3 / shares.len() as f64;
    shares.iter_mut().filter(|s| **s > 0.0).for_each(|s| *s = (*s * scale).max(least));
}

impl Plan {
    /// Improves the plan over `trees` trees. `reach` is how far its logarithms may travel.
    pub async fn improve(
        &mut self,
        network: &mut Network,
        (trees, reach): (u64, f64),
        lane: &mut Lane<Board>,
    ) {
        let [left, right] = network.edges();
        let mut to_right = vec![0.0; network.node_count()];
        to_right[right] = 0.5;
        let (mut flow, mut wheels) = (Flow::new(network), [GoldenWheel(0.0), GoldenWheel(0.3)]);
        let phases = trees.div_ceil(PHASE);
        let (mut sum, mut amount) = (self.clone(), 1e6);
        let mut slope = vec![0.0; network.node_count()];
        let memory = trees as f64 / 8.0;
        for phase in 0..phases {
            flow.begin_phase(network, 32.0);
            let late = phase as f64 / phases as f64;
            let rate = (reach / phases as f64 * (1.8 - 1.6 * late)).min(0.3);
            let mut price = 0.0;
            for (side, wheel) in wheels.iter_mut().enumerate() {
                // A tree from either end of the pairs carries the same flow on average.
                let (roots, leaves) = match side {
                    0 => (&self.supply, &mut self.demand),
                    _ => (&self.demand, &mut self.supply),
                };
                slope.fill(0.0);
                let mut cost = 0.0;
                for _ in 0..PHASE / 2 {
                    network.grow_tree(wheel.draw(roots));
                    cost += network.send(leaves, amount, &mut flow);
                    slope.iter_mut().zip(&network.distance).for_each(|(s, &d)| *s += f64::from(d));
                    lane.spend(network.tree_work()).await;
                }
                if cost > 0.0 && phase > 0 {
                    climb(leaves, roots, &slope, cost, rate);
                }
                price += 2.0 * cost / PHASE as f64;
            }
            if self.across > 0.0 {
                for _ in 0..2 {
                    network.grow_tree(left);
                    let share = amount * self.across * PHASE as f64 / 2.0;
                    let cost = 2.0 * network.send(&to_right, share, &mut flow);
                    let rise = if price > 0.0 { (1.0 - cost / price).max(-3.0) } else { 0.0 };
                    self.across = (self.across * (1.0 + rate * rise / 2.0)).clamp(1e-3, 30.0);
                    lane.spend(network.tree_work()).await;
                }
            }
            lane.spend(12 * flow.load.len() as u64).await;
            amount *= 1.0 + PHASE as f64 / memory.max(PHASE as f64);
            sum.blend(self, (8.0 / phases as f64).min(1.0));
        }
        *self = sum;
    }

    fn blend(&mut self, other: &Self, part: f64) {
        let ours = self.supply.iter_mut().chain(&mut self.demand).chain([&mut self.across]);
        let theirs = other.supply.iter().chain(&other.demand).chain([&other.across]);
        ours.zip(theirs).for_each(|(ours, theirs)| *ours += part * (theirs - *ours));
    }
}

/// Favours the nodes that are nearer than average to the other side's shares. A node that is heavy
/// on both sides is held back, since the bound loses what it would send to itself.
fn climb(shares: &mut [f64], other: &[f64], distances: &[f64], mean: f64, rate: f64) {
    let cube = |x: f64| x * x * x;
    let fourth: f64 = shares.iter().zip(other).map(|(a, b)| a * b * cube(a * b)).sum();
    let loss = fourth.sqrt().sqrt().clamp(1e-30, 0.99);
    for ((share, other), distance) in shares.iter_mut().zip(other).zip(distances) {
        let gain = (1.0 - cube(*share * other / loss) * other) / (1.0 - loss);
        *share *= 1.0 + rate * (gain - distance / mean).clamp(-3.0, 3.0);
    }
    normalise(shares);
}
