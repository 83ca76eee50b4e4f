//! Replays a [`WidthFlow`] by the rules in its documentation.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap};

use layout_core::{NetId, Netlist, Side, WidthFlow};

use crate::Error;

struct Channel {
    nodes: Vec<usize>,
    weight: u32,
    flow: u128,
    length: f32,
}

impl Channel {
    fn congestion(&self) -> f64 {
        self.flow as f64 / f64::from(self.weight)
    }

    fn measure(&mut self, highest: f64, sharpness: u16) {
        let mut price = 1.0 + (self.congestion() / highest - 1.0) * f64::from(sharpness) / 1024.0;
        price = price.clamp(0.75, 2.0);
        for _ in 0..6 {
            price *= price;
        }
        self.length = (price / f64::from(self.weight)) as f32;
    }
}

/// The width that the flow proves, apart from the nets that run from edge to edge.
pub fn proved_width(netlist: &Netlist, flow: &WidthFlow) -> Result<u64, Error> {
    let (left, right, nodes) = (flow.cells.len(), flow.cells.len() + 1, flow.cells.len() + 2);
    if flow.demand.len() != nodes {
        return Err(Error::Certificate("has not one demand a node"));
    }
    let mut channels = channels(netlist, flow)?;
    let mut channels_of = vec![Vec::new(); nodes];
    for (index, channel) in channels.iter().enumerate() {
        channel.nodes.iter().for_each(|&node| channels_of[node].push(index));
    }
    let demand: Vec<u128> = flow.demand.iter().map(|&demand| demand.into()).collect();
    let total: u128 = demand.iter().sum();
    let mut across = vec![0; nodes];
    across[right] = total.div_ceil(2);

    let mut sent = vec![0_u128; nodes + 1];
    for (sharpness, steps) in &flow.phases {
        let highest = channels.iter().map(Channel::congestion).fold(1.0, f64::max);
        channels.iter_mut().for_each(|channel| channel.measure(highest, *sharpness));
        for &(source, amount) in steps {
            let source = source as usize;
            *sent.get_mut(source).ok_or(Error::Certificate("has a source that is no node"))? +=
                u128::from(amount);
            let (root, mut wanted) =
                if source == nodes { (left, across.clone()) } else { (source, demand.clone()) };
            for (node, from, channel) in tree(&channels, &channels_of, root).into_iter().rev() {
                let passing = std::mem::take(&mut wanted[node]);
                wanted[from] += passing;
                channels[channel].flow += passing * u128::from(amount);
                channels[channel].measure(highest, *sharpness);
            }
            wanted[root] = 0;
            if wanted.iter().any(|&unmet| unmet > 0) {
                return Err(Error::Certificate("sends flow where no net leads"));
            }
        }
    }

    // The node at which half the demand is passed may keep what it sends to itself.
    let may_be_middle = |&node: &usize| node < left || 2 * demand[node] > total;
    let kept = (0..nodes).filter(may_be_middle).map(|node| sent[node] * demand[node]).max();
    let twice_across = sent.iter().sum::<u128>() * total - kept.unwrap_or(0);
    let mut least = None;
    for channel in channels.iter().filter(|channel| channel.flow > 0) {
        let scaled = twice_across.checked_mul(channel.weight.into());
        let width = scaled.ok_or(Error::Certificate("is too large"))?.div_ceil(2 * channel.flow);
        least = Some(least.map_or(width, |least: u128| least.min(width)));
    }
    Ok(least.and_then(|width| width.try_into().ok()).unwrap_or(0))
}

fn channels(netlist: &Netlist, flow: &WidthFlow) -> Result<Vec<Channel>, Error> {
    let (mut nodes_of, mut seen) = (BTreeMap::<NetId, Vec<usize>>::new(), BTreeSet::new());
    for (node, &cell) in flow.cells.iter().enumerate() {
        if cell.index() >= netlist.cell_count() || !seen.insert(cell) {
            return Err(Error::Certificate("has a cell twice, or one that does not exist"));
        }
        netlist.nets_of(cell).iter().for_each(|&net| nodes_of.entry(net).or_default().push(node));
    }
    let channel = |(net, mut nodes): (NetId, Vec<usize>)| {
        match [Side::Left, Side::Right].map(|side| netlist.reaches(net, side)) {
            [true, true] => return None,
            [true, false] => nodes.push(flow.cells.len()),
            [false, true] => nodes.push(flow.cells.len() + 1),
            [false, false] => {}
        }
        let weight = netlist.weight(net);
        (weight > 0).then_some(Channel { nodes, weight, flow: 0, length: 0.0 })
    };
    Ok(nodes_of.into_iter().filter_map(channel).collect())
}

/// Each node that `root` reaches, nearest first, with the node and channel that it is reached by.
fn tree(
    channels: &[Channel],
    channels_of: &[Vec<usize>],
    root: usize,
) -> Vec<(usize, usize, usize)> {
    let mut reached = vec![(f32::INFINITY, root, 0); channels_of.len()];
    let (mut entered, mut tree) = (vec![false; channels.len()], Vec::new());
    // The bits of a float that is not negative rise with it.
    let mut queue = BinaryHeap::from([Reverse((0, root))]);
    reached[root].0 = 0.0;
    while let Some(Reverse((bits, node))) = queue.pop() {
        let (distance, from, by) = reached[node];
        if bits != distance.to_bits() {
            continue;
        }
        tree.extend((node != root).then_some((node, from, by)));
        for &index in &channels_of[node] {
            if std::mem::replace(&mut entered[index], true) {
                continue;
            }
            let further = distance + channels[index].length;
            for &other in &channels[index].nodes {
                if further < reached[other].0 {
                    reached[other] = (further, node, index);
                    queue.push(Reverse((further.to_bits(), other)));
                }
            }
        }
    }
    tree
}
