//! The flow over a large netlist: on ever wider regions, and in the end on the whole.
//!
//! A region cannot prove more than its own width. Nor can a few sources, since each tree sends a
//! good part of its flow through one net. But the sources that are needed grow with the width, and
//! not with the cells, so a few hundred sampled ones do for a mesh of 100,000. Each round routes
//! until it has enough of them for the bound that it has reached, and the next takes more cells.

use layout_core::CellId;
use layout_core::search::{Lane, Rounds};

use super::network::Network;
use super::routing::Routing;
use super::traffic::Traffic;
use super::{NETWORK_WORK, REGION_PIN_WORK, first_traffic};
use crate::Certificate;
use crate::model::Instance;
use crate::search::{Board, Engine, Report};
use crate::tuning::wide_flow as tuning;

/// The most bytes of a network with its traffic and routing, for each cell and for each pin.
const CELL_BYTES: usize = 200;
const PIN_BYTES: usize = 80;

/// The cells take half of `memory_cap` at most, and the pins the rest.
pub async fn run(instance: &Instance, memory_cap: usize, mut lane: Lane<Board>) {
    let (graph, mut stream) = (&instance.whole, lane.stream());
    let max_cells = (memory_cap / 2 / CELL_BYTES).clamp(1, tuning::MAX_CELLS);
    let max_pins = (memory_cap / 2 / PIN_BYTES).min(tuning::MAX_PINS);
    let (mut last, mut trees) = (None::<(Network, Traffic)>, tuning::FIRST_TREES);
    for cells in Rounds::new(tuning::FIRST_CELLS, tuning::REGION_GROWTH_PERCENT) {
        let order = lane.board().best_order();
        let seed = graph.random_cell_near_peak(&order, &mut stream).await;
        let region =
            graph.nearest_cells(seed, cells.min(max_cells as u64) as usize, max_pins).await;
        lane.spend(2 * REGION_PIN_WORK * graph.size()).await;
        // Once the region has stopped growing, the rounds refine its traffic with more trees.
        let seed = CellId::new(seed as usize);
        let same =
            last.filter(|(it, _)| it.cells.len() >= region.len() && it.cells.contains(&seed));
        let min_trees = if same.is_some() { 2 * trees } else { tuning::FIRST_TREES };
        let (mut network, mut traffic) = match same {
            Some(same) => same,
            None => {
                let mut network = Network::on(&instance.netlist, &region).await;
                lane.spend(NETWORK_WORK * network.tree_work()).await;
                if network.capacity.is_empty() {
                    last = None;
                    lane.post(Report::Estimate(graph.through));
                    continue;
                }
                let traffic = first_traffic(&mut network, f64::INFINITY, 0.0).await;
                (network, traffic)
            }
        };
        let ascent = trees.max(min_trees) * tuning::ASCENT_PERCENT / 100;
        traffic.optimise(&mut network, ascent, tuning::TOTAL_STEP, &mut lane).await;
        trees = route(&mut network, &traffic, min_trees, graph.through, &mut lane).await;
        last = Some((network, traffic));
    }
}

/// Routes at least `min_trees` trees, and as many as the bound needs, which it posts on the way.
/// Returns the number of trees.
async fn route(
    network: &mut Network,
    traffic: &Traffic,
    min_trees: u64,
    through: u64,
    lane: &mut Lane<Board>,
) -> u64 {
    let mean_weight = network.capacity.iter().sum::<f64>() / network.capacity.len() as f64;
    let (mut routing, mut trees) = (Routing::new(network, traffic), 0);
    loop {
        trees += (trees * tuning::POSTING_PERCENT / 100).max(tuning::MIN_POSTING_TREES);
        routing.extend(network, trees, lane).await;
        let bound = routing.bound(network) + through;
        let is_best = bound > lane.board().lower_bound();
        lane.post(match is_best {
            true => Report::Bound(Engine::Flow, bound, Certificate::Flow(routing.certificate())),
            false => Report::Estimate(bound),
        });
        lane.spend(2 * network.phase_work()).await;
        let needed = tuning::TREES_PER_TRACK * routing.value(network) / mean_weight;
        if routing.is_full() || trees >= min_trees.max(needed as u64) {
            return trees;
        }
    }
}
