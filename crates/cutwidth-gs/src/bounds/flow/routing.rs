//! Routes the traffic in whole numbers, and keeps the steps as the certificate.

use layout_core::WidthFlow;
use layout_core::collections::paced;
use layout_core::search::Lane;

use super::network::{Flow, Network};
use super::traffic::{GoldenRatioSampler, Traffic, normalise};
use crate::search::Board;
use crate::tuning::flow::TREES_PER_PHASE;
use crate::tuning::routing::{
    MAX_STEP, MIN_GRADIENT, SHARPNESS_FACTOR, STEP_FACTOR, TREES_PER_UNIT,
};

/// With these limits every load is below 2^53, and so exact in an `f64`. The amounts of t trees add
/// up to about t² / 128, and a network has at most 2^18 cells.
const MAX_DEMAND: f64 = 1024.0;
const MAX_TREES: u64 = 1 << 17;
const MAX_WIDE_TREES: u64 = 1 << 15;
const MIN_WIDE_NODES: usize = 1 << 15;

#[derive(Clone, Debug)]
pub struct Routing {
    certificate: WidthFlow,
    flow: Flow,
    demand: Vec<f64>,
    /// The demand of the flow from edge to edge, which is all at the right edge.
    to_right: Vec<f64>,
    /// Each source's share, and what it has sent. The last source is the flow from edge to edge.
    supply: Vec<f64>,
    sent: Vec<u64>,
    sampler: GoldenRatioSampler,
    trees: u64,
}

impl Routing {
    pub fn new(network: &Network, traffic: &Traffic) -> Self {
        let top = traffic.demand.iter().fold(0.0, |top: f64, &share| top.max(share));
        let demand: Vec<f64> =
            traffic.demand.iter().map(|s| (s / top * MAX_DEMAND).round()).collect();
        let mut to_right = vec![0.0; demand.len()];
        to_right[network.edges()[1]] = (demand.iter().sum::<f64>() / 2.0).ceil();
        let mut supply: Vec<f64> = traffic.supply.iter().copied().chain([traffic.across]).collect();
        normalise(&mut supply);
        let certificate = WidthFlow {
            cells: network.cells.clone(),
            demand: demand.iter().map(|&demand| demand as u32).collect(),
            phases: Vec::new(),
        };
        let (flow, sent, sampler) =
            (Flow::new(network), vec![0; supply.len()], GoldenRatioSampler(0.0));
        Self { certificate, flow, demand, to_right, supply, sent, sampler, trees: 0 }
    }

    pub fn is_full(&self) -> bool {
        self.trees >= if self.demand.len() < MIN_WIDE_NODES { MAX_TREES } else { MAX_WIDE_TREES }
    }

    /// Routes until there are `trees` trees. Later ones carry more, so that the first fade.
    pub async fn extend(&mut self, network: &mut Network, trees: u64, lane: &mut Lane<Board>) {
        while self.trees < trees && !self.is_full() {
            self.flow.begin_phase(network, SHARPNESS_FACTOR);
            let amount = 1 + self.trees / TREES_PER_UNIT;
            let mut costs = [(0, 0.0); TREES_PER_PHASE as usize];
            for (source, cost) in &mut costs {
                *source = self.sampler.draw(&self.supply);
                *cost = self.send(network, *source, amount).await;
                lane.spend(network.tree_work()).await;
            }
            debug_assert!(network.lengths_match_recount(&self.flow));
            let steps = costs.iter().map(|&(source, _)| (source as u32, amount as u32));
            self.certificate.phases.push((self.flow.sharpness, steps.collect()));
            self.trees += TREES_PER_PHASE;
            self.favour_cheap_sources(&costs);
            lane.spend(network.phase_work()).await;
        }
    }

    /// Sends `amount` from `source` along shortest paths, and returns its cost for each unit.
    async fn send(&mut self, network: &mut Network, source: usize, amount: u64) -> f64 {
        let across = source == network.node_count();
        network.grow_tree(if across { network.edges()[0] } else { source }).await;
        self.sent[source] += amount;
        let demand = if across { &self.to_right } else { &self.demand };
        network.send(demand, amount as f64, &mut self.flow)
    }

    /// Whether routing the certificate's steps afresh gives the same loads. For debug assertions.
    pub async fn matches_recount(&self, network: &Network) -> bool {
        let mut network = network.clone();
        let mut fresh =
            Self { flow: Flow::new(&network), sent: vec![0; self.sent.len()], ..self.clone() };
        for (sharpness, steps) in &self.certificate.phases {
            fresh.flow.replay_phase(&mut network, *sharpness);
            for &(source, amount) in steps {
                fresh.send(&mut network, source as usize, amount.into()).await;
                paced::pause().await;
            }
        }
        fresh.flow.load == self.flow.load && fresh.sent == self.sent
    }

    /// Shifts supply to the sources whose trees cost less than the mean. A source with a large
    /// share is drawn often, so each draw moves it less.
    fn favour_cheap_sources(&mut self, costs: &[(usize, f64)]) {
        let mean = costs.iter().map(|(_, cost)| cost).sum::<f64>() / costs.len() as f64;
        for &(source, cost) in costs.iter().filter(|_| mean > 0.0) {
            let step = (STEP_FACTOR / (self.supply[source] * self.trees as f64)).min(MAX_STEP);
            self.supply[source] *= 1.0 + step * (1.0 - cost / mean).max(MIN_GRADIENT);
        }
        normalise(&mut self.supply);
    }

    /// Twice the flow that crosses the middle of any row. See the [module](super).
    fn twice_crossing(&self, network: &Network) -> u128 {
        let total: u128 = self.certificate.demand.iter().map(|&demand| u128::from(demand)).sum();
        let nodes = self.sent.iter().zip(&self.certificate.demand).enumerate();
        let kept = nodes.map(|(node, (&sent, &demand))| {
            let can_be_middle = node < network.cells.len() || 2 * u128::from(demand) > total;
            u128::from(sent) * u128::from(demand) * u128::from(can_be_middle)
        });
        u128::from(self.sent.iter().sum::<u64>()) * total - kept.max().unwrap_or(0)
    }

    /// The bound before it is rounded up.
    pub fn value(&self, network: &Network) -> f64 {
        self.twice_crossing(network) as f64
            / 2.0
            / network.peak_congestion(&self.flow.load).max(1e-30)
    }

    /// The bound, in exact arithmetic, without the nets from edge to edge.
    pub fn bound(&self, network: &Network) -> u64 {
        let twice_crossing = self.twice_crossing(network);
        let loaded = self.flow.load.iter().zip(&network.capacity).filter(|(load, _)| **load > 0.0);
        let bounds =
            loaded.map(|(&load, &c)| (twice_crossing * c as u128).div_ceil(2 * load as u128));
        bounds.min().unwrap_or(0) as u64
    }

    pub fn certificate(&self) -> WidthFlow {
        self.certificate.clone()
    }
}
