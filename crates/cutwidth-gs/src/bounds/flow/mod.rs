//! A bound from a multicommodity flow.
//!
//! Give each node a supply a and a demand w, with totals A and W, and route a(u) w(v) from every u
//! to every v. In any row take the node m at which the demand passed reaches W / 2, and the two gaps
//! beside it, mixed so that W / 2 lies on each side on average. Every other source then sends
//! a(u) W / 2 across, and m at least a(m) (W - w(m)) / 2. Each unit crosses on a net that is cut, so
//! the width is at least (A W - max a(m) w(m)) / 2 over the highest flow on a unit of weight.
//!
//! The edges are nodes that stand at the ends of the row. One can be m only if it has over half the
//! demand, and flow from one to the other crosses every gap.

mod network;
mod plan;
mod routing;

use layout_core::Stream;
use layout_core::search::{Lane, exp};

use self::network::Network;
use self::plan::{Plan, normalise};
use self::routing::Routing;
use super::dense;
use crate::search::{Board, Engine, Report};
use crate::{Certificate, Problem};

const MOST_PINS: usize = 200_000;
const FIRST_TREES: u64 = 256;
/// How far the logarithms of a fresh plan may travel.
const REACH: f64 = 40.0;

struct Candidate {
    network: Network,
    plan: Plan,
    routing: Routing,
}

/// Tries plans from fresh starts and refines the best, in rounds of growing length.
pub async fn run(problem: &Problem, mut lane: Lane<Board>) {
    let (graph, mut stream) = (&problem.whole, lane.stream());
    let mut best: Option<Candidate> = None;
    let mut trees = FIRST_TREES;
    for round in 0_u32.. {
        let (mut network, mut plan, reach) = match &best {
            Some(best) if round % 3 == 2 => (best.network.clone(), best.plan.clone(), REACH / 2.0),
            _ => {
                let order = lane.board().best_order();
                let seed = graph.cell_near_peak(&order, &mut stream).await;
                lane.spend(1000 + 15 * graph.size()).await;
                let region = graph.region(seed, MOST_PINS);
                if round == 0 || region.len() < graph.cell_count() {
                    dense::peel(problem.netlist(), &region, graph.through, &mut lane).await;
                }
                let mut network = Network::on(problem.netlist(), &region);
                lane.spend(10 * network.tree_work()).await;
                if network.capacity.is_empty() {
                    continue;
                }
                let least_degree = 16.0 * lane.board().width() as f64 / trees as f64;
                let plan = first_plan(&mut network, least_degree, round, &mut stream);
                (network, plan, REACH)
            }
        };
        plan.improve(&mut network, (trees, reach), &mut lane).await;
        let mut routing = Routing::new(&network, &plan);
        routing.extend(&mut network, trees / 2, &mut lane).await;
        let early = routing.value(&network);
        let record = best.as_ref().map_or(0.0, |best| best.routing.value(&best.network));
        if early > 0.93 * record {
            routing.extend(&mut network, trees * 3 / 2, &mut lane).await;
        }
        if routing.value(&network) > record {
            let bound = routing.bound(&network) + graph.through;
            lane.post(Report::Bound(Engine::Flow, bound, Certificate::Flow(routing.certificate())));
            best = Some(Candidate { network, plan, routing });
        }
        trees = (trees * 3 / 2).min(1 << 24);
    }
}

/// Shares that follow the degrees, over all nodes or, in some rounds, those near the first.
///
/// One tree from a node with few nets would load them more than all other trees together, so such
/// nodes take no part.
fn first_plan(network: &mut Network, least_degree: f64, round: u32, stream: &mut Stream) -> Plan {
    network.grow_tree(0);
    let nodes = 0..network.node_count();
    let fade = if round % 3 == 1 { 8.0 * stream.unit() } else { 0.0 };
    let reached = nodes.clone().filter(|&node| network.is_reached(node));
    let mut degrees: Vec<f64> = reached.map(|node| network.degree(node)).collect();
    degrees.sort_unstable_by(f64::total_cmp);
    let least_degree = least_degree.min(degrees[degrees.len() / 2]);
    let takes_part = |node| network.is_reached(node) && network.degree(node) >= least_degree;
    let share = |node: usize| match takes_part(node) {
        true => network.degree(node) * exp(-fade * node as f64 / nodes.len() as f64),
        false => 0.0,
    };
    let mut demand: Vec<f64> = nodes.clone().map(share).collect();
    // Supply starts apart from demand, since the best plans often differ in the two.
    let mut supply: Vec<f64> =
        nodes.clone().map(|n| demand[n] * network.degree(n).sqrt()).collect();
    normalise(&mut demand);
    normalise(&mut supply);
    let spans = network.edges().iter().all(|&edge| network.is_reached(edge));
    Plan { supply, demand, across: if spans { 0.5 } else { 0.0 } }
}
