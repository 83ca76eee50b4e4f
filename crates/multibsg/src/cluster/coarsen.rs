//! First-choice coarsening: level by level, each node joins the neighbour that it is most strongly
//! tied to, while their area stays under a cap.

use layout_core::collections::Lists;
use layout_core::{BlockDesign, BlockPin, Stream};

use crate::tuning::clusters::{
    AREA_CAP, LAST_AREA_CAP, LEAST_SHRINK, MOST_RATED_PINS, MOST_SHRINK, SMALL_AREA,
};

/// A hypergraph of cells, or of clusters of them.
pub struct Level {
    nodes: Vec<Node>,
    /// The nodes of each net that has at least two.
    nets: Lists<usize>,
    weights: Vec<f64>,
}

#[derive(Clone, Copy)]
struct Node {
    area: f64,
    /// Only nodes of one group may merge.
    group: usize,
    /// What it is tied to apart from other nodes, so that those without a neighbour find their like.
    anchor: Anchor,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Anchor {
    /// A neighbour that has no room for it.
    Node(usize),
    Macro(usize),
    Pad(usize),
    HugeNet(usize),
    None,
}

/// The cluster of each node, for about `count` clusters.
pub fn down_to(mut level: Level, count: usize) -> Vec<usize> {
    let mean = level.nodes.iter().map(|node| node.area).sum::<f64>() / count as f64;
    let (mut cluster_of, mut stream) = (Vec::from_iter(0..level.nodes.len()), Stream::new(0, 0));
    while level.nodes.len() > count {
        let before = level.nodes.len();
        let fewest = count.max((before as f64 * (1.0 - MOST_SHRINK)) as usize);
        let mut merger = Merger::new(&level, AREA_CAP * mean, fewest);
        let left_over = merger.join_neighbours(f64::INFINITY, &mut stream);
        merger.pair(left_over);
        level = merger.contract(&mut cluster_of);
        if level.nodes.len() as f64 >= before as f64 * (1.0 - LEAST_SHRINK) {
            break;
        }
    }
    // What is still small may fill a neighbour beyond the cap, or else is gathered with its like.
    let mut merger = Merger::new(&level, LAST_AREA_CAP * mean, 0);
    let left_over = merger.join_neighbours(SMALL_AREA * mean, &mut stream);
    merger.gather(left_over, mean);
    merger.contract(&mut cluster_of);
    cluster_of
}

impl Level {
    /// One node for each of `cells`. `group_of` has every block's group.
    pub fn of_cells(design: &BlockDesign, cells: &[usize], group_of: &[usize]) -> Self {
        let mut level = Self { nodes: Vec::new(), nets: Lists::default(), weights: Vec::new() };
        let mut node_of = vec![None; design.blocks().len()];
        for &cell in cells {
            node_of[cell] = Some(level.nodes.len());
            let area = design.blocks()[cell].area() as f64;
            level.nodes.push(Node { area, group: group_of[cell], anchor: Anchor::None });
        }
        let mut nodes = Vec::new();
        for (index, net) in design.nets().iter().enumerate().filter(|(_, net)| net.weight() > 0) {
            let is_huge = net.pins().len() > MOST_RATED_PINS;
            let mut anchor = if is_huge { Anchor::HugeNet(index) } else { Anchor::None };
            for pin in net.pins() {
                match *pin {
                    BlockPin::Block(id, _) => match node_of[id.index()] {
                        Some(node) => nodes.push(node),
                        None if is_huge => {}
                        None => anchor = anchor.min(Anchor::Macro(id.index())),
                    },
                    BlockPin::Pad(_) if is_huge => {}
                    BlockPin::Pad(pad) => anchor = anchor.min(Anchor::Pad(pad.index())),
                }
            }
            for &node in &nodes {
                level.nodes[node].anchor = level.nodes[node].anchor.min(anchor);
            }
            level.add_net(&mut nodes, net.weight() as f64);
        }
        level
    }

    /// Leaves `nodes` empty.
    fn add_net(&mut self, nodes: &mut Vec<usize>, weight: f64) {
        nodes.sort_unstable();
        nodes.dedup();
        if nodes.len() > 1 {
            self.nets.push(nodes.iter().copied());
            self.weights.push(weight);
        }
        nodes.clear();
    }
}

/// The clusters of one level, as they form. Each is known by one of its nodes, its leader.
struct Merger<'a> {
    level: &'a Level,
    leader_of: Vec<usize>,
    /// For a leader, its cluster as a node of the next level.
    clusters: Vec<Node>,
    is_alone: Vec<bool>,
    cap: f64,
    /// How many more nodes may join a cluster.
    joins_left: usize,
}

impl<'a> Merger<'a> {
    fn new(level: &'a Level, cap: f64, fewest: usize) -> Self {
        let count = level.nodes.len();
        let (leader_of, is_alone) = (Vec::from_iter(0..count), vec![true; count]);
        let (clusters, joins_left) = (level.nodes.clone(), count - fewest);
        Self { level, leader_of, clusters, is_alone, cap, joins_left }
    }

    fn has_room(&self, leader: usize, node: usize) -> bool {
        let (cluster, node) = (&self.clusters[leader], &self.clusters[node]);
        self.joins_left > 0 && cluster.group == node.group && cluster.area + node.area <= self.cap
    }

    fn join(&mut self, leader: usize, node: usize) {
        let Node { area, anchor, .. } = self.clusters[node];
        self.clusters[leader].area += area;
        self.clusters[leader].anchor = self.clusters[leader].anchor.min(anchor);
        (self.leader_of[node], self.is_alone[node], self.is_alone[leader]) = (leader, false, false);
        self.joins_left -= 1;
    }

    /// Lets each node under `most_area` that is still alone join its best neighbour. Returns those
    /// that found none, each with what it is tied to, and with equal ties side by side.
    fn join_neighbours(&mut self, most_area: f64, stream: &mut Stream) -> Vec<(Anchor, usize)> {
        let Level { nodes, nets, weights } = self.level;
        let rated = nets.pairs().filter(|&(net, _)| nets[net].len() <= MOST_RATED_PINS);
        let nets_of = Lists::grouped(nodes.len(), rated.map(|(net, &node)| (node, net)));
        // Small nodes choose first, so that none is left behind among full clusters.
        let mut order = Vec::from_iter(0..nodes.len());
        stream.shuffle(&mut order);
        order.sort_by(|&a, &b| nodes[a].area.total_cmp(&nodes[b].area));
        let (mut ties, mut neighbours, mut left_over) = (vec![0.0; nodes.len()], vec![], vec![]);
        for node in order.into_iter().take_while(|&node| nodes[node].area < most_area) {
            if !self.is_alone[node] || self.joins_left == 0 {
                continue;
            }
            for &net in &nets_of[node] {
                let tie = weights[net] / (nets[net].len() - 1) as f64;
                for &other in nets[net].iter().filter(|&&other| other != node) {
                    let leader = self.leader_of[other];
                    neighbours.extend((ties[leader] == 0.0).then_some(leader));
                    ties[leader] += tie;
                }
            }
            let rating =
                |leader: usize| ties[leader] / (self.clusters[leader].area + nodes[node].area);
            let by_rating = |a: &usize, b: &usize| rating(*a).total_cmp(&rating(*b));
            let open = neighbours.iter().copied().filter(|&leader| self.has_room(leader, node));
            if let Some(leader) = open.max_by(by_rating) {
                self.join(leader, node);
            } else {
                let favourite = neighbours.iter().copied().max_by(by_rating);
                left_over.push((favourite.map_or(nodes[node].anchor, Anchor::Node), node));
            }
            neighbours.drain(..).for_each(|leader| ties[leader] = 0.0);
        }
        left_over.retain(|&(_, node)| self.is_alone[node]);
        left_over.sort_unstable_by_key(|&(anchor, node)| (nodes[node].group, anchor, node));
        left_over
    }

    /// Joins nodes that are tied to the same thing, two by two.
    fn pair(&mut self, left_over: Vec<(Anchor, usize)>) {
        for pair in left_over.windows(2) {
            let [(anchor, first), (other, second)] = [pair[0], pair[1]];
            if anchor == other && self.is_alone[first] && self.has_room(first, second) {
                self.join(first, second);
            }
        }
    }

    /// Joins nodes in their order, into clusters of up to `area`.
    fn gather(&mut self, left_over: Vec<(Anchor, usize)>, area: f64) {
        self.cap = area;
        let mut open = None;
        for (_, node) in left_over {
            match open.filter(|&leader| self.has_room(leader, node)) {
                Some(leader) => self.join(leader, node),
                None => open = Some(node),
            }
        }
    }

    /// The next level. `cluster_of` holds nodes of this level, and then those of the next.
    fn contract(self, cluster_of: &mut [usize]) -> Level {
        let mut next = Level { nodes: Vec::new(), nets: Lists::default(), weights: Vec::new() };
        let mut numbers = vec![0; self.clusters.len()];
        for leader in (0..numbers.len()).filter(|&node| self.leader_of[node] == node) {
            numbers[leader] = next.nodes.len();
            next.nodes.push(self.clusters[leader]);
        }
        let (coarse, mut nodes) = (|node: usize| numbers[self.leader_of[node]], Vec::new());
        for (net, &weight) in self.level.nets.iter().zip(&self.level.weights) {
            nodes.extend(net.iter().map(|&node| coarse(node)));
            next.add_net(&mut nodes, weight);
        }
        cluster_of.iter_mut().for_each(|node| *node = coarse(*node));
        next
    }
}
