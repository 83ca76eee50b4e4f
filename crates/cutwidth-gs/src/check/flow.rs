//! Replays a [`WidthFlow`] by the rules in its documentation.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use layout_core::collections::Lists;
use layout_core::replay::{Halt, Meter};
use layout_core::{NetId, Netlist, Side, WidthFlow};

use super::bound::{is_through, malformed, require_distinct};
use crate::Error;

/// The work of a step, for each node and each pin, and of starting a phase, for each net.
const NODE_WORK: u64 = 100;
const PIN_WORK: u64 = 10;
const NET_WORK: u64 = 15;

/// The most bytes of the network, for each node and each pin.
const NODE_BYTES: u64 = 200;
const PIN_BYTES: u64 = 100;

/// A net of the flow network.
struct FlowNet {
    weight: u32,
    flow: u128,
    length: f32,
}

/// Which nets and nodes meet.
struct Incidence {
    nodes_of: Lists<u32>,
    /// Each node's nets, in the netlist's order.
    nets_of: Lists<u32>,
}

impl FlowNet {
    fn congestion(&self) -> f64 {
        self.flow as f64 / f64::from(self.weight)
    }

    fn update_length(&mut self, peak: f64, sharpness: u16) {
        let mut price = 1.0 + (self.congestion() / peak - 1.0) * f64::from(sharpness) / 1024.0;
        price = price.clamp(0.75, 2.0);
        for _ in 0..6 {
            price *= price;
        }
        self.length = (price / f64::from(self.weight)) as f32;
    }
}

/// The width that the flow proves, apart from the nets that run from edge to edge.
pub fn proved_width(
    netlist: &Netlist,
    flow: &WidthFlow,
    meter: &mut Meter<'_>,
) -> Result<u64, Halt<Error>> {
    if flow.demand.len() != flow.cells.len() + 2 {
        return Err(malformed("has not one demand a node"));
    }
    require_distinct(netlist, &flow.cells).map_err(Halt::Refuted)?;
    let pins: u64 = flow.cells.iter().map(|&cell| netlist.nets_of(cell).len() as u64).sum();
    meter.require_memory(NODE_BYTES * flow.cells.len() as u64 + PIN_BYTES * pins)?;
    let (mut nets, incidence) = network(netlist, flow);
    let demand: Vec<u128> = flow.demand.iter().map(|&demand| demand.into()).collect();
    let sent = route(flow, &demand, &mut nets, &incidence, meter)?;
    let twice_crossing = twice_crossing(&demand, &sent);
    let mut least = None;
    for net in nets.iter().filter(|net| net.flow > 0) {
        let scaled = twice_crossing.checked_mul(net.weight.into());
        let width = scaled.ok_or(malformed("is too large"))?.div_ceil(2 * net.flow);
        least = Some(least.map_or(width, |least: u128| least.min(width)));
    }
    Ok(least.and_then(|width| width.try_into().ok()).unwrap_or(0))
}

/// Loads the nets with every step of the flow. Returns the amount that each node has sent, and last
/// the amount sent from the left edge to the right.
fn route(
    flow: &WidthFlow,
    demand: &[u128],
    nets: &mut [FlowNet],
    incidence: &Incidence,
    meter: &mut Meter<'_>,
) -> Result<Vec<u128>, Halt<Error>> {
    let (left, right, nodes) = (flow.cells.len(), flow.cells.len() + 1, flow.cells.len() + 2);
    let mut across = vec![0; nodes];
    across[right] = demand.iter().sum::<u128>().div_ceil(2);

    let pins = incidence.nets_of.items().len() as u64;
    let mut sent = vec![0_u128; nodes + 1];
    for (sharpness, steps) in &flow.phases {
        meter.spend(NET_WORK * nets.len() as u64)?;
        let peak = nets.iter().map(FlowNet::congestion).fold(1.0, f64::max);
        nets.iter_mut().for_each(|net| net.update_length(peak, *sharpness));
        for &(source, amount) in steps {
            meter.spend(NODE_WORK * nodes as u64 + PIN_WORK * pins)?;
            let source = source as usize;
            *sent.get_mut(source).ok_or(malformed("has a source that is no node"))? +=
                u128::from(amount);
            let (root, mut wanted) =
                if source == nodes { (left, across.clone()) } else { (source, demand.to_vec()) };
            for step in shortest_path_tree(nets, incidence, root).into_iter().rev() {
                let [node, from, net] = step.map(|index| index as usize);
                let passing = std::mem::take(&mut wanted[node]);
                wanted[from] += passing;
                nets[net].flow += passing * u128::from(amount);
                nets[net].update_length(peak, *sharpness);
            }
            wanted[root] = 0;
            if wanted.iter().any(|&unmet| unmet > 0) {
                return Err(malformed("sends flow where no net leads"));
            }
        }
    }
    Ok(sent)
}

/// Twice the flow that must cross the point of any row at which half the demand is passed. The node
/// at that point need not send across what it sends to itself.
fn twice_crossing(demand: &[u128], sent: &[u128]) -> u128 {
    let (cells, total) = (demand.len() - 2, demand.iter().sum::<u128>());
    let may_be_middle = |&node: &usize| node < cells || 2 * demand[node] > total;
    let kept = (0..demand.len()).filter(may_be_middle).map(|node| sent[node] * demand[node]).max();
    sent.iter().sum::<u128>() * total - kept.unwrap_or(0)
}

/// The nets on the flow's cells, with no flow yet. They are numbered by their first nodes, which
/// keeps a search through a large network in nearby memory.
fn network(netlist: &Netlist, flow: &WidthFlow) -> (Vec<FlowNet>, Incidence) {
    let mut ends = BTreeMap::<NetId, Vec<u32>>::new();
    for (&cell, node) in flow.cells.iter().zip(0..) {
        netlist.nets_of(cell).iter().for_each(|&net| ends.entry(net).or_default().push(node));
    }
    ends.retain(|&net, _| netlist.weight(net) > 0 && !is_through(netlist, net));
    for (side, edge) in [Side::Left, Side::Right].into_iter().zip(flow.cells.len() as u32..) {
        let reaching = ends.iter_mut().filter(|(net, _)| netlist.reaches(**net, side));
        reaching.for_each(|(_, nodes)| nodes.push(edge));
    }
    let mut ids: Vec<NetId> = ends.keys().copied().collect();
    ids.sort_by_cached_key(|net| ends[net][0]);
    let mut nets_of = vec![Vec::new(); flow.cells.len() + 2];
    for (net, index) in ids.iter().zip(0_u32..) {
        ends[net].iter().for_each(|&node| nets_of[node as usize].push(index));
    }
    nets_of.iter_mut().for_each(|nets| nets.sort_unstable_by_key(|&index| ids[index as usize]));
    let nets = ids.iter().map(|&net| FlowNet { weight: netlist.weight(net), flow: 0, length: 0.0 });
    let nodes_of = ids.iter().map(|net| ends[net].iter().copied()).collect();
    (nets.collect(), Incidence { nodes_of, nets_of: nets_of.into_iter().collect() })
}

/// Each node that `root` reaches, nearest first, with the node and net that it is reached by.
fn shortest_path_tree(nets: &[FlowNet], incidence: &Incidence, root: usize) -> Vec<[u32; 3]> {
    let mut reached = vec![(f32::INFINITY, 0, 0); incidence.nets_of.len()];
    let (mut entered, mut tree) = (vec![false; nets.len()], Vec::with_capacity(reached.len()));
    // A key is the distance and then the node. The bits of a float that is not negative rise with it.
    let key = |distance: f32, node: u32| u64::from(distance.to_bits()) << 32 | u64::from(node);
    let mut queue = BinaryHeap::from([Reverse(key(0.0, root as u32))]);
    reached[root].0 = 0.0;
    while let Some(Reverse(first)) = queue.pop() {
        let node = first as u32;
        let (distance, from, by) = reached[node as usize];
        if first != key(distance, node) {
            continue;
        }
        tree.extend((node as usize != root).then_some([node, from, by]));
        for &net in &incidence.nets_of[node as usize] {
            if std::mem::replace(&mut entered[net as usize], true) {
                continue;
            }
            let further = distance + nets[net as usize].length;
            for &other in &incidence.nodes_of[net as usize] {
                if further < reached[other as usize].0 {
                    reached[other as usize] = (further, node, net);
                    queue.push(Reverse(key(further, other)));
                }
            }
        }
    }
    tree
}
