//! The potentials of a resistor network, by sparse Cholesky factorisation in minimum-degree order.
//!
//! Eliminating a node joins its neighbours to each other and to the ground. That takes no
//! subtraction, so the factors stay accurate however much the conductances differ.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

const NONE: u32 = u32::MAX;

/// A network whose first and last node are grounded. Its vectors are reused for the next one.
#[derive(Clone, Debug, Default)]
pub(super) struct Laplacian {
    /// The cliques of the elimination graph, one after another: first the edges, and then each
    /// eliminated node's neighbours, which are its column of the factor.
    members: Vec<u32>,
    cliques: Vec<Clique>,
    /// Linked lists of the cliques of each node: a clique, and the next link.
    links: Vec<(u32, u32)>,
    nodes: Vec<Node>,
    queue: BinaryHeap<Reverse<(u32, u32)>>,
    /// The inner nodes, as they are eliminated.
    order: Vec<u32>,
    /// For each of the `members` in a column, the conductance to it.
    conductances: Vec<f64>,
}

#[derive(Clone, Debug)]
struct Clique {
    members: Range<usize>,
    /// Whether a later clique holds all that is left of it.
    is_absorbed: bool,
}

#[derive(Clone, Debug, Default)]
struct Node {
    first_link: u32,
    /// A lower bound, until it comes to the front of the queue and is counted.
    degree: u32,
    is_met: bool,
    /// Its place in the order, or `NONE`, and its column.
    place: u32,
    column: Range<usize>,
    to_ground: f64,
    pivot: f64,
}

impl Laplacian {
    /// Chooses the order for a network of `count` nodes, and finds the pattern of its factor.
    pub fn analyse(&mut self, count: usize, edges: impl Iterator<Item = [usize; 2]>) {
        self.members.clear();
        self.cliques.clear();
        self.links.clear();
        self.order.clear();
        self.nodes.clear();
        self.nodes.resize(count, Node { first_link: NONE, place: NONE, ..Node::default() });
        for edge in edges.filter(|edge| edge.iter().all(|node| (1..count - 1).contains(node))) {
            self.members.extend(edge.map(|node| node as u32));
            self.add_clique(self.members.len() - 2);
        }
        self.queue.extend((1..count as u32 - 1).map(|node| Reverse((0, node))));
        while let Some(Reverse((bound, node))) = self.queue.pop() {
            let own = &self.nodes[node as usize];
            if own.place != NONE || own.degree != bound {
                continue;
            }
            let start = self.members.len();
            self.push_neighbours(node);
            let degree = (self.members.len() - start) as u32;
            if degree > bound {
                self.members.truncate(start);
                self.requeue(node, degree);
            } else {
                self.eliminate(node, start);
            }
        }
        for node in &self.nodes {
            let column = &mut self.members[node.column.clone()];
            column.sort_unstable_by_key(|&other| self.nodes[other as usize].place);
        }
    }

    fn requeue(&mut self, node: u32, degree: u32) {
        if std::mem::replace(&mut self.nodes[node as usize].degree, degree) != degree {
            self.queue.push(Reverse((degree, node)));
        }
    }

    /// Makes a clique of the members from `start` on.
    fn add_clique(&mut self, start: usize) {
        for &member in &self.members[start..] {
            let first = &mut self.nodes[member as usize].first_link;
            self.links.push((self.cliques.len() as u32, *first));
            *first = self.links.len() as u32 - 1;
        }
        self.cliques.push(Clique { members: start..self.members.len(), is_absorbed: false });
    }

    /// Appends the neighbours of `node` to the members, and drops its absorbed cliques.
    fn push_neighbours(&mut self, node: u32) {
        let start = self.members.len();
        let (mut link, mut kept) = (self.nodes[node as usize].first_link, NONE);
        while let Some(&(clique, next)) = self.links.get(link as usize) {
            let clique = &self.cliques[clique as usize];
            if !clique.is_absorbed {
                (self.links[link as usize].1, kept) = (kept, link);
                for index in clique.members.clone() {
                    let other = self.members[index];
                    if other != node
                        && !std::mem::replace(&mut self.nodes[other as usize].is_met, true)
                    {
                        self.members.push(other);
                    }
                }
            }
            link = next;
        }
        self.nodes[node as usize].first_link = kept;
        self.members[start..].iter().for_each(|&other| self.nodes[other as usize].is_met = false);
    }

    /// The neighbours of `node` are the members from `start` on.
    fn eliminate(&mut self, node: u32, start: usize) {
        let (own, column) = (&mut self.nodes[node as usize], start..self.members.len());
        (own.place, own.column) = (self.order.len() as u32, column.clone());
        self.order.push(node);
        let mut link = own.first_link;
        while let Some(&(clique, next)) = self.links.get(link as usize) {
            (self.cliques[clique as usize].is_absorbed, link) = (true, next);
        }
        self.add_clique(start);
        for index in column.clone() {
            let other = self.members[index];
            self.requeue(other, self.nodes[other as usize].degree.max(column.len() as u32) - 1);
        }
    }

    /// Turns the currents that enter the nodes into their potentials. `edges` are those that were
    /// analysed, each with its conductance.
    pub fn solve(&mut self, edges: impl Iterator<Item = ([usize; 2], f64)>, values: &mut [f64]) {
        self.factorise(edges);
        let column = |node: &Node| {
            let others = self.members[node.column.clone()].iter().map(|&other| other as usize);
            others.zip(&self.conductances[node.column.clone()])
        };
        let order = self.order.iter().map(|&index| (index as usize, &self.nodes[index as usize]));
        for (index, node) in order.clone() {
            values[index] /= node.pivot;
            column(node)
                .for_each(|(other, conductance)| values[other] += conductance * values[index]);
        }
        for (index, node) in order.rev() {
            let inflow: f64 =
                column(node).map(|(other, conductance)| conductance * values[other]).sum();
            values[index] += inflow / node.pivot;
        }
        (values[0], values[self.nodes.len() - 1]) = (0.0, 0.0);
    }

    fn factorise(&mut self, edges: impl Iterator<Item = ([usize; 2], f64)>) {
        let Self { members, nodes, order, conductances, .. } = self;
        conductances.clear();
        conductances.resize(members.len(), 0.0);
        nodes.iter_mut().for_each(|node| node.to_ground = 0.0);
        for ([a, b], conductance) in edges {
            let (first, last) = if nodes[a].place < nodes[b].place { (a, b) } else { (b, a) };
            if nodes[last].place == NONE {
                nodes[first].to_ground += conductance;
            } else {
                let column = nodes[first].column.clone();
                let is_before = |&other: &u32| nodes[other as usize].place < nodes[last].place;
                conductances[column.start + members[column].partition_point(is_before)] +=
                    conductance;
            }
        }
        for &node in &*order {
            let Node { column, to_ground, .. } = nodes[node as usize].clone();
            let pivot = to_ground + conductances[column.clone()].iter().sum::<f64>();
            nodes[node as usize].pivot = pivot;
            for index in column.clone() {
                let (other, share) =
                    (&mut nodes[members[index] as usize], conductances[index] / pivot);
                other.to_ground += share * to_ground;
                // The rest of this column is part of the other's, in the same order.
                let mut target = other.column.start;
                for later in index + 1..column.end {
                    while members[target] != members[later] {
                        target += 1;
                    }
                    conductances[target] += share * conductances[later];
                }
            }
        }
    }
}
