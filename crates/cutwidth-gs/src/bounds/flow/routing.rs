//! Routes a plan in whole numbers, and keeps the steps as the certificate.

use layout_core::WidthFlow;
use layout_core::search::Lane;

use super::network::{Flow, Network};
use super::plan::{GoldenWheel, PHASE, Plan, normalise};
use crate::search::Board;

/// With these limits every load is below 2^53, and so exact in an `f64`.
const TOP_DEMAND: f64 = 1024.0;
const MOST_TREES: u64 = 1 << 17;

#[derive(Clone, Debug)]
pub struct Routing {
    certificate: WidthFlow,
    flow: Flow,
    demand: Vec<f64>,
    to_right: Vec<f64>,
    /// For each source, the one between the edges last: its share, and what it has sent.
    supply: Vec<f64>,
    sent: Vec<u64>,
    wheel: GoldenWheel,
    pub trees: u64,
}

impl Routing {
    pub fn new(network: &Network, plan: &Plan) -> Self {
        let top = plan.demand.iter().fold(0.0, |top: f64, &share| top.max(share));
        let demand: Vec<f64> = plan.demand.iter().map(|s| (s / top * TOP_DEMAND).round()).collect();
        let mut to_right = vec![0.0; demand.len()];
        to_right[network.edges()[1]] = (demand.iter().sum::<f64>() / 2.0).ceil();
        let mut supply: Vec<f64> = plan.supply.iter().copied().chain([plan.across]).collect();
        normalise(&mut supply);
        let certificate = WidthFlow {
            cells: network.cells.clone(),
            demand: demand.iter().map(|&demand| demand as u32).collect(),
            phases: Vec::new(),
        };
        let (flow, sent, wheel) = (Flow::new(network), vec![0; supply.len()], GoldenWheel(0.0));
        Self { certificate, flow, demand, to_right, supply, sent, wheel, trees: 0 }
    }

    /// Routes until there are `trees` trees. Later ones carry more, so that the first fade.
    pub async fn extend(&mut self, network: &mut Network, trees: u64, lane: &mut Lane<Board>) {
        let nodes = network.node_count();
        while self.trees < trees.min(MOST_TREES) {
            self.flow.begin_phase(network, 48.0);
            let amount = 1 + self.trees / 64;
            let mut costs = [(0, 0.0); PHASE as usize];
            for (source, cost) in &mut costs {
                *source = self.wheel.draw(&self.supply);
                let across = *source == nodes;
                network.grow_tree(if across { network.edges()[0] } else { *source });
                let demand = if across { &self.to_right } else { &self.demand };
                *cost = network.send(demand, amount as f64, &mut self.flow);
                self.sent[*source] += amount;
                lane.spend(network.tree_work()).await;
            }
            let steps = costs.iter().map(|&(source, _)| (source as u32, amount as u32));
            self.certificate.phases.push((self.flow.sharpness, steps.collect()));
            self.trees += PHASE;
            self.favour_cheap_sources(&costs);
            lane.spend(12 * self.flow.load.len() as u64).await;
        }
    }

    /// A source with a large share is drawn often, so each draw moves it less.
    fn favour_cheap_sources(&mut self, costs: &[(usize, f64)]) {
        let mean = costs.iter().map(|(_, cost)| cost).sum::<f64>() / costs.len() as f64;
        for &(source, cost) in costs.iter().filter(|_| mean > 0.0) {
            let rate = (4.0 / (self.supply[source] * self.trees as f64)).min(0.3);
            self.supply[source] *= 1.0 + rate * (1.0 - cost / mean).max(-2.0);
        }
        normalise(&mut self.supply);
    }

    /// Twice the flow that crosses the middle of any row. See the [module](super).
    fn crossing(&self, network: &Network) -> u128 {
        let total: u128 = self.certificate.demand.iter().map(|&demand| u128::from(demand)).sum();
        let nodes = self.sent.iter().zip(&self.certificate.demand).enumerate();
        let losses = nodes.map(|(node, (&sent, &demand))| {
            let can_be_middle = node < network.cells.len() || 2 * u128::from(demand) > total;
            u128::from(sent) * u128::from(demand) * u128::from(can_be_middle)
        });
        u128::from(self.sent.iter().sum::<u64>()) * total - losses.max().unwrap_or(0)
    }

    /// The bound before it is rounded up.
    pub fn value(&self, network: &Network) -> f64 {
        self.crossing(network) as f64 / 2.0 / network.peak(&self.flow.load).max(1e-30)
    }

    pub fn bound(&self, network: &Network) -> u64 {
        let crossing = self.crossing(network);
        let loaded = self.flow.load.iter().zip(&network.capacity).filter(|(load, _)| **load > 0.0);
        let bounds = loaded.map(|(&load, &c)| (crossing * c as u128).div_ceil(2 * load as u128));
        bounds.min().unwrap_or(0) as u64
    }

    pub fn certificate(&self) -> WidthFlow {
        self.certificate.clone()
    }
}
