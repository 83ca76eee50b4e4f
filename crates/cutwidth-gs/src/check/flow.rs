//! Replays a [`WidthFlow`] by the rules in its documentation.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use layout_core::replay::{Halt, Meter};
use layout_core::{NetId, Netlist, Side, WidthFlow};

use super::bound::require_distinct;
use crate::Error;

/// The work of a step, for each node and each pin, and of starting a phase, for each net.
const NODE_WORK: u64 = 100;
const PIN_WORK: u64 = 10;
const NET_WORK: u64 = 15;

fn malformed(fault: &'static str) -> Halt<Error> {
    Halt::Refuted(Error::Certificate(fault))
}

/// A net of the flow network.
struct FlowNet {
    nodes: Vec<usize>,
    weight: u32,
    flow: u128,
    length: f32,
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
    let mut nets = flow_nets(netlist, flow);
    let demand: Vec<u128> = flow.demand.iter().map(|&demand| demand.into()).collect();
    let sent = route(flow, &demand, &mut nets, meter)?;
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
    meter: &mut Meter<'_>,
) -> Result<Vec<u128>, Halt<Error>> {
    let (left, right, nodes) = (flow.cells.len(), flow.cells.len() + 1, flow.cells.len() + 2);
    let mut nets_of = vec![Vec::new(); nodes];
    for (index, net) in nets.iter().enumerate() {
        net.nodes.iter().for_each(|&node| nets_of[node].push(index));
    }
    let mut across = vec![0; nodes];
    across[right] = demand.iter().sum::<u128>().div_ceil(2);

    let pins = nets_of.iter().map(Vec::len).sum::<usize>() as u64;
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
            for (node, from, net) in shortest_path_tree(nets, &nets_of, root).into_iter().rev() {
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

/// The nets on the flow's cells, with no flow yet.
fn flow_nets(netlist: &Netlist, flow: &WidthFlow) -> Vec<FlowNet> {
    let mut nodes_of = BTreeMap::<NetId, Vec<usize>>::new();
    for (node, &cell) in flow.cells.iter().enumerate() {
        netlist.nets_of(cell).iter().for_each(|&net| nodes_of.entry(net).or_default().push(node));
    }
    let flow_net = |(net, mut nodes): (NetId, Vec<usize>)| {
        match [Side::Left, Side::Right].map(|side| netlist.reaches(net, side)) {
            [true, true] => return None,
            [true, false] => nodes.push(flow.cells.len()),
            [false, true] => nodes.push(flow.cells.len() + 1),
            [false, false] => {}
        }
        let weight = netlist.weight(net);
        (weight > 0).then_some(FlowNet { nodes, weight, flow: 0, length: 0.0 })
    };
    nodes_of.into_iter().filter_map(flow_net).collect()
}

/// Each node that `root` reaches, nearest first, with the node and net that it is reached by.
fn shortest_path_tree(
    nets: &[FlowNet],
    nets_of: &[Vec<usize>],
    root: usize,
) -> Vec<(usize, usize, usize)> {
    let mut reached = vec![(f32::INFINITY, root, 0); nets_of.len()];
    let (mut entered, mut tree) = (vec![false; nets.len()], Vec::new());
    // The bits of a float that is not negative rise with it.
    let mut queue = BinaryHeap::from([Reverse((0, root))]);
    reached[root].0 = 0.0;
    while let Some(Reverse((bits, node))) = queue.pop() {
        let (distance, from, by) = reached[node];
        if bits != distance.to_bits() {
            continue;
        }
        tree.extend((node != root).then_some((node, from, by)));
        for &index in &nets_of[node] {
            if std::mem::replace(&mut entered[index], true) {
                continue;
            }
            let further = distance + nets[index].length;
            for &other in &nets[index].nodes {
                if further < reached[other].0 {
                    reached[other] = (further, node, index);
                    queue.push(Reverse((further.to_bits(), other)));
                }
            }
        }
    }
    tree
}
