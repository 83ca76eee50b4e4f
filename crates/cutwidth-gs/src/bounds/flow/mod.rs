//! A bound from a multicommodity flow.
//!
//! Give each node a supply a and a demand w, with totals A and W, and route a(u) w(v) from every u
//! to every v. In any row take the node m at which the demand passed reaches W / 2, and the two
//! gaps beside it, mixed so that W / 2 lies on each side on average. Every other source then sends
//! a(u) W / 2 across, and m at least a(m) (W - w(m)) / 2. Each unit crosses on a net that is cut,
//! so the width is at least (A W - max a(m) w(m)) / 2 over the highest flow on a unit of weight.
//!
//! The edges are nodes that stand at the ends of the row. One can be m only if it has over half the
//! demand, and flow from one to the other crosses every gap.
//!
//! Any traffic and any routing give a valid bound, so the search only has to make it high. Each
//! round optimises the supplies and demands in floating point ([`traffic`]), and then routes them
//! in whole numbers ([`routing`]). Both send flow along trees of shortest paths, under lengths that
//! grow exponentially with congestion, as in Garg and Könemann's method for concurrent flow.
//!
//! This lane tries many small regions. On a large netlist, [`wide`] grows one to the whole.

mod network;
mod routing;
mod traffic;
pub mod wide;

use layout_core::Stream;
use layout_core::search::{Lane, exp};

use self::network::Network;
use self::routing::Routing;
use self::traffic::{Traffic, normalise};
use super::dense;
use crate::Certificate;
use crate::model::Instance;
use crate::search::{Board, Engine, Report};
use crate::tuning::flow as tuning;

/// The work of choosing a region: in all, and for each cell and pin of the netlist.
const REGION_WORK: u64 = 1000;
const REGION_PIN_WORK: u64 = 15;
/// The work of building a network, in trees.
const NETWORK_WORK: u64 = 10;
/// Debug builds route the certificates of the rounds up to this many trees a second time.
const MAX_RECOUNTED_TREES: u64 = 1024;

/// What a round starts from. The three take turns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Start {
    /// Traffic over a whole new region.
    Global,
    /// Traffic that is concentrated near a new region's first cell.
    Local,
    /// The best traffic so far.
    Best,
}

/// The best round so far.
struct Best {
    network: Network,
    traffic: Traffic,
    /// Its bound before rounding.
    value: f64,
}

/// Tries traffic from fresh starts and refines the best, in rounds of growing length.
pub async fn run(instance: &Instance, mut lane: Lane<Board>) {
    let (mut stream, mut best, mut trees) = (lane.stream(), None::<Best>, tuning::FIRST_TREES);
    for (round, start) in [Start::Global, Start::Local, Start::Best].into_iter().cycle().enumerate()
    {
        let (mut network, mut traffic, total_step) = match &best {
            Some(best) if start == Start::Best => {
                (best.network.clone(), best.traffic.clone(), tuning::REFINING_TOTAL_STEP)
            }
            _ => {
                let mut network = new_network(instance, round == 0, &mut stream, &mut lane).await;
                if network.capacity.is_empty() {
                    continue;
                }
                let min_degree =
                    tuning::MIN_DEGREE_FACTOR * lane.board().width() as f64 / trees as f64;
                let decay =
                    if start == Start::Local { tuning::MAX_DECAY * stream.unit() } else { 0.0 };
                let traffic = first_traffic(&mut network, min_degree, decay).await;
                (network, traffic, tuning::FRESH_TOTAL_STEP)
            }
        };
        traffic.optimise(&mut network, trees, total_step, &mut lane).await;
        let best_value = best.as_ref().map_or(0.0, |best| best.value);
        let routing = route(&mut network, &traffic, trees, best_value, &mut lane).await;
        let value = routing.value(&network);
        if value > best_value {
            debug_assert!(trees > MAX_RECOUNTED_TREES || routing.matches_recount(&network).await);
            let bound = routing.bound(&network) + instance.whole.through;
            lane.post(Report::Bound(Engine::Flow, bound, Certificate::Flow(routing.certificate())));
            best = Some(Best { network, traffic, value });
        }
        trees = (trees + trees * tuning::ROUND_GROWTH_PERCENT / 100).min(tuning::MAX_TREES);
    }
}

/// The network on a region near a widest gap of the best layout. The region is also searched for a
/// dense part, unless it is the whole netlist and that has been done.
async fn new_network(
    instance: &Instance,
    is_first: bool,
    stream: &mut Stream,
    lane: &mut Lane<Board>,
) -> Network {
    let (graph, order) = (&instance.whole, lane.board().best_order());
    let seed = graph.random_cell_near_peak(&order, stream).await;
    lane.spend(REGION_WORK + REGION_PIN_WORK * graph.size()).await;
    let region = graph.region(seed, tuning::MAX_PINS);
    if is_first || region.len() < graph.cell_count() {
        dense::peel(&instance.netlist, &region, graph.through, lane).await;
    }
    let network = Network::on(&instance.netlist, &region).await;
    lane.spend(NETWORK_WORK * network.tree_work()).await;
    network
}

/// Routes the traffic with a few trees, and with more if that comes near `best_value`.
async fn route(
    network: &mut Network,
    traffic: &Traffic,
    trees: u64,
    best_value: f64,
    lane: &mut Lane<Board>,
) -> Routing {
    let mut routing = Routing::new(network, traffic);
    routing.extend(network, trees * tuning::TRIAL_PERCENT / 100, lane).await;
    if routing.value(network) > tuning::PROMISING_RATIO * best_value {
        routing.extend(network, trees * tuning::FULL_PERCENT / 100, lane).await;
    }
    routing
}

/// Shares that follow the degrees, and fall by e to the `decay` from the first node to the last.
///
/// One tree from a node with few nets would load them more than all other trees together, so nodes
/// below `min_degree` take no part. At least half the nodes do.
async fn first_traffic(network: &mut Network, min_degree: f64, decay: f64) -> Traffic {
    network.grow_tree(0).await;
    let nodes = 0..network.node_count();
    let reached = nodes.clone().filter(|&node| network.is_reached(node));
    let mut degrees: Vec<f64> = reached.map(|node| network.degree(node)).collect();
    degrees.sort_unstable_by(f64::total_cmp);
    let min_degree = min_degree.min(degrees[degrees.len() / 2]);
    let takes_part = |node| network.is_reached(node) && network.degree(node) >= min_degree;
    let share = |node: usize| match takes_part(node) {
        true => network.degree(node) * exp(-decay * node as f64 / nodes.len() as f64),
        false => 0.0,
    };
    let mut demand: Vec<f64> = nodes.clone().map(share).collect();
    // Supply starts apart from demand, since the best traffic often differs in the two.
    let mut supply: Vec<f64> =
        nodes.clone().map(|n| demand[n] * network.degree(n).sqrt()).collect();
    normalise(&mut demand);
    normalise(&mut supply);
    let joins_edges = network.edges().iter().all(|&edge| network.is_reached(edge));
    Traffic { supply, demand, across: if joins_edges { tuning::FIRST_ACROSS } else { 0.0 } }
}
