//! A connected part of the netlist as a flow network, and its trees of shortest paths.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use layout_core::collections::{Lists, paced};
use layout_core::{CellId, NetId, Netlist, Side};

use crate::tuning::flow::TREE_AVERAGING;

/// The work of a tree, for each node and for each pin, and of a phase, for each net.
const NODE_WORK: usize = 90;
const PIN_WORK: usize = 4;
const NET_WORK: u64 = 12;
/// A node costs this much more for each doubling of the network beyond `CACHED_NODES`.
const DOUBLING_WORK: usize = 8;
const CACHED_NODES: usize = 2048;
/// A tree pauses after this many nodes, which is a few milliseconds.
const NODES_PER_PAUSE: usize = 1 << 14;
/// Marks an arc whose net has more than two nodes.
const HYPEREDGE: u32 = u32::MAX;

#[derive(Clone, Copy, Debug)]
struct Arc {
    to: u32,
    net: u32,
}

/// The nodes are numbered as in [`layout_core::WidthFlow`], and paths are chosen by its rules.
#[derive(Clone, Debug)]
pub struct Network {
    pub cells: Vec<CellId>,
    pub capacity: Vec<f64>,
    arcs: Lists<Arc>,
    nodes_of: Lists<u32>,
    length: Vec<f32>,
    /// The state of Dijkstra's algorithm, and the last tree. A larger net is entered only once.
    entered: Vec<bool>,
    heap: BinaryHeap<Reverse<u64>>,
    pub distance: Vec<f32>,
    parent: Vec<Arc>,
    settled: Vec<u32>,
    subtree_demand: Vec<f64>,
}

impl Network {
    /// The network on these cells, which are connected.
    pub async fn on(netlist: &Netlist, cells: &[u32]) -> Self {
        let cells: Vec<CellId> = cells.iter().map(|&cell| CellId::new(cell as usize)).collect();
        let mut ends: Vec<(NetId, u32)> = Vec::new();
        paced::each(cells.iter().zip(0..), |(&cell, node)| {
            for &net in netlist.nets_of(cell).iter().filter(|&&net| netlist.weight(net) > 0) {
                match [Side::Left, Side::Right].map(|side| netlist.reaches(net, side)) {
                    [true, true] => {}
                    [false, false] => ends.push((net, node)),
                    [_, right] => {
                        ends.extend([(net, node), (net, cells.len() as u32 + u32::from(right))])
                    }
                }
            }
        })
        .await;
        paced::sort(&mut ends).await;
        ends.dedup();
        let joining = ends.chunk_by(|a, b| a.0 == b.0).filter(|net| net.len() > 1);
        Self::new(netlist, cells, &paced::collect(joining).await).await
    }

    /// `joining` has the ends of each net, in the netlist's order. A node's arcs keep that order,
    /// but the nets are numbered by their first nodes, so that a tree reads nearby memory.
    async fn new(netlist: &Netlist, cells: Vec<CellId>, joining: &[&[(NetId, u32)]]) -> Self {
        let (nodes, nets) = (cells.len() + 2, joining.len());
        let firsts = (0..nets).map(|index| (joining[index][0].1 as usize, index));
        let (mut number, mut capacity, mut nodes_of) =
            (vec![0; nets], Vec::new(), Lists::default());
        paced::each(Lists::grouped_paced(nodes, firsts).await.items().iter(), |&index| {
            number[index] = capacity.len() as u32;
            capacity.push(netlist.weight(joining[index][0].0).into());
            nodes_of.push(joining[index].iter().map(|end| end.1));
        })
        .await;
        let mut arcs = Vec::new();
        paced::each(0..nets, |index| {
            for &(_, node) in joining[index] {
                let to = if let [a, b] = joining[index] { a.1 ^ b.1 ^ node } else { HYPEREDGE };
                arcs.push((node as usize, Arc { to, net: number[index] }));
            }
        })
        .await;
        Self {
            arcs: Lists::grouped_paced(nodes, arcs.iter().copied()).await,
            length: vec![1.0; nets],
            entered: vec![false; nets],
            heap: BinaryHeap::new(),
            distance: vec![0.0; nodes],
            parent: vec![Arc { to: 0, net: 0 }; nodes],
            settled: Vec::new(),
            subtree_demand: vec![0.0; nodes],
            cells,
            capacity,
            nodes_of,
        }
    }

    pub fn node_count(&self) -> usize {
        self.arcs.len()
    }

    /// The nodes of the left and right edges.
    pub fn edges(&self) -> [usize; 2] {
        [self.cells.len(), self.cells.len() + 1]
    }

    /// The weight of a node's nets.
    pub fn degree(&self, node: usize) -> f64 {
        self.arcs[node].iter().map(|arc| self.capacity[arc.net as usize]).sum()
    }

    /// The work of growing one tree and loading it.
    pub fn tree_work(&self) -> u64 {
        let doublings = (self.node_count() / CACHED_NODES).max(1).ilog2() as usize;
        let node_work = NODE_WORK + DOUBLING_WORK * doublings;
        (node_work * self.node_count() + PIN_WORK * self.nodes_of.items().len()) as u64
    }

    /// The work of updating every length for a new phase.
    pub fn phase_work(&self) -> u64 {
        NET_WORK * self.capacity.len() as u64
    }

    /// The highest congestion: a net's load over its weight.
    pub fn peak_congestion(&self, load: &[f64]) -> f64 {
        load.iter().zip(&self.capacity).fold(0.0, |peak, (load, weight)| peak.max(load / weight))
    }

    /// A net's length, which grows about exponentially with its congestion. The formula and its
    /// numbers are part of the certificate's format.
    #[inline]
    fn length_under(&self, net: usize, flow: &Flow) -> f32 {
        let above = flow.load[net] / self.capacity[net] / flow.peak_congestion - 1.0;
        let base = (1.0 + above * f64::from(flow.sharpness) / 1024.0).clamp(0.75, 2.0);
        ((0..6).fold(base, |x, _| x * x) / self.capacity[net]) as f32
    }

    #[inline]
    fn update_length(&mut self, net: usize, flow: &Flow) {
        self.length[net] = self.length_under(net, flow);
    }

    /// Whether every length is the one that its load gives. For debug assertions.
    pub fn lengths_match_recount(&self, flow: &Flow) -> bool {
        self.length.iter().enumerate().all(|(net, &length)| length == self.length_under(net, flow))
    }

    /// Finds the shortest paths from `root`, by Dijkstra's algorithm.
    pub async fn grow_tree(&mut self, root: usize) {
        self.distance.fill(f32::INFINITY);
        self.entered.fill(false);
        self.settled.clear();
        self.distance[root] = 0.0;
        self.heap.push(Reverse(root as u64));
        self.settle_nodes();
        while !self.heap.is_empty() {
            paced::pause().await;
            self.settle_nodes();
        }
    }

    /// Goes on with the tree until it is whole, or a pause is due.
    fn settle_nodes(&mut self) {
        let Self { arcs, nodes_of, length, entered, heap, distance, parent, settled, .. } = self;
        let pause_at = settled.len() + NODES_PER_PAUSE;
        while settled.len() < pause_at
            && let Some(Reverse(key)) = heap.pop()
        {
            let (node, reached) = (key as u32, f32::from_bits((key >> 32) as u32));
            if reached > distance[node as usize] {
                continue;
            }
            settled.push(node);
            for &Arc { to, net } in &arcs[node as usize] {
                let further = reached + length[net as usize];
                let mut relax = |other: u32| {
                    if further < distance[other as usize] {
                        distance[other as usize] = further;
                        parent[other as usize] = Arc { to: node, net };
                        heap.push(Reverse(u64::from(further.to_bits()) << 32 | u64::from(other)));
                    }
                };
                if to != HYPEREDGE {
                    relax(to);
                } else if !std::mem::replace(&mut entered[net as usize], true) {
                    nodes_of[net as usize].iter().copied().for_each(relax);
                }
            }
        }
    }

    pub fn is_reached(&self, node: usize) -> bool {
        self.distance[node].is_finite()
    }

    /// Sends `amount` times its demand down the tree to each node, and returns the sum of demand
    /// times distance. The nets that it loads get new lengths.
    pub fn send(&mut self, demand: &[f64], amount: f64, flow: &mut Flow) -> f64 {
        self.subtree_demand.copy_from_slice(demand);
        let (mut cost, mut added) = (0.0, 0.0_f64);
        for index in (1..self.settled.len()).rev() {
            let node = self.settled[index] as usize;
            let (Arc { to, net }, subtree_demand) = (self.parent[node], self.subtree_demand[node]);
            if subtree_demand > 0.0 {
                cost += demand[node] * f64::from(self.distance[node]);
                self.subtree_demand[to as usize] += subtree_demand;
                flow.load[net as usize] += amount * subtree_demand;
                self.update_length(net as usize, flow);
                added = added.max(amount * subtree_demand / self.capacity[net as usize]);
            }
        }
        flow.congestion_per_tree += TREE_AVERAGING * (added - flow.congestion_per_tree);
        cost
    }
}

/// The flow through each net, and what turns it into a length in this phase.
#[derive(Clone, Debug)]
pub struct Flow {
    pub load: Vec<f64>,
    /// How steeply a length grows with the congestion.
    pub sharpness: u16,
    /// The highest congestion when the phase began, and at least 1.
    peak_congestion: f64,
    /// How much a recent tree adds to the congestion of the net that it loads most.
    congestion_per_tree: f64,
}

impl Flow {
    pub fn new(network: &Network) -> Self {
        Self {
            load: vec![0.0; network.capacity.len()],
            sharpness: 0,
            peak_congestion: 1.0,
            congestion_per_tree: 0.0,
        }
    }

    /// Starts a phase with a sharpness that suits the flow so far. Sharp lengths find the
    /// bottleneck exactly, but overreact to single trees. So they sharpen as one tree comes to
    /// matter less.
    pub fn begin_phase(&mut self, network: &mut Network, sharpness_factor: f64) {
        let (peak, per_tree) =
            (network.peak_congestion(&self.load).max(1.0), self.congestion_per_tree);
        let trees = if per_tree > 0.0 { peak / per_tree } else { 1.0 };
        self.set_lengths(network, peak, (sharpness_factor * (trees * trees.sqrt()).sqrt()) as u16);
    }

    /// Starts a phase with the sharpness that a certificate records.
    pub fn replay_phase(&mut self, network: &mut Network, sharpness: u16) {
        self.set_lengths(network, network.peak_congestion(&self.load).max(1.0), sharpness);
    }

    fn set_lengths(&mut self, network: &mut Network, peak_congestion: f64, sharpness: u16) {
        (self.peak_congestion, self.sharpness) = (peak_congestion, sharpness);
        (0..self.load.len()).for_each(|net| network.update_length(net, self));
    }
}
