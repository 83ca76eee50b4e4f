//! A lower bound on a net's cheapest tree under the weights: Wong's dual ascent, with many sets raised
//! at one go by Dijkstra's method. For two terminals it is their distance.
//!
//! The first terminal is the root. Each other is *open* until a path without slack leads to it from
//! the root or from another open one. In its turn, an open terminal's set grows until that happens,
//! or until it holds more than a quota of nodes. No step depends on how ties are broken, so the
//! checker reaches the same number.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use layout_core::collections::DisjointSets;
use layout_core::{NetId, RoutingDesign};

use super::graph::Graph;
use crate::search::Worker;
use crate::tuning::weighted::{FIRST_QUOTA, MOST_NET_CELLS};

/// The steps for each cell of a pin, for a node that is reached, and for each of its arcs.
const PIN_STEPS: usize = 15;
const NODE_STEPS: usize = 14;
const ARC_STEPS: usize = 3;
const NONE: u32 = u32::MAX;

pub struct Ascent<'a> {
    graph: &'a Graph,
    /// The net's nodes, each after its terminal. A terminal has the number of its first pin.
    members: Vec<(u32, u32)>,
    pins: DisjointSets,
    is_open: Vec<bool>,
    tracks: u64,
    /// For each node: its terminal, and its distance in this turn.
    terminals: Vec<u32>,
    distances: Vec<u64>,
    reached: Vec<u32>,
    /// For each arc, how much of its cost is used up.
    used: Vec<u64>,
    used_arcs: Vec<u32>,
    /// The least estimate first, and of equal ones the farthest from the start.
    queue: BinaryHeap<(Reverse<u64>, u64, u32)>,
}

impl<'a> Ascent<'a> {
    pub fn new(graph: &'a Graph) -> Self {
        let (members, pins, is_open, reached, used_arcs, queue) = Default::default();
        let nodes = graph.incoming.len();
        let (terminals, distances) = (vec![NONE; nodes], vec![u64::MAX; nodes]);
        let used = vec![0; graph.incoming.items().len()];
        Self {
            graph,
            members,
            pins,
            is_open,
            tracks: 0,
            terminals,
            distances,
            reached,
            used,
            used_arcs,
            queue,
        }
    }

    pub async fn bound(&mut self, design: &RoutingDesign, net: NetId, worker: &mut Worker) -> u64 {
        let cells = design.pins(net).flatten().take(MOST_NET_CELLS + 1).count();
        worker.spend(PIN_STEPS * cells).await;
        if cells > MOST_NET_CELLS {
            return 0;
        }
        let mut open = self.load(design, net);
        let (is_path, mut quota, mut cost) = (open == 2, FIRST_QUOTA, 0);
        while open > 1 {
            for terminal in 1..self.is_open.len() {
                if self.is_open[terminal] {
                    let radius =
                        self.grow(terminal as u32, (!is_path).then_some(quota), worker).await;
                    open -= usize::from(!self.is_open[terminal]);
                    self.end_turn(if open > 1 { radius } else { 0 }, worker).await;
                    cost += radius;
                }
            }
            quota *= 2;
        }
        self.members.iter().for_each(|&(_, node)| self.terminals[node as usize] = NONE);
        self.used_arcs.drain(..).for_each(|arc| self.used[arc as usize] = 0);
        cost
    }

    /// Takes the net's pins, with those that share a node as one terminal. Returns the terminals.
    fn load(&mut self, design: &RoutingDesign, net: NetId) -> usize {
        let Self { graph, members, pins, is_open, terminals, .. } = self;
        self.tracks = design.tracks(net).into();
        members.clear();
        pins.clear();
        is_open.clear();
        for (pin, cells) in (0..).zip(design.pins(net)) {
            pins.add(1);
            is_open.push(false);
            for node in cells.map(|at| graph.node(at.cell)) {
                match std::mem::replace(&mut terminals[node as usize], pin) {
                    NONE => members.push((pin, node)),
                    other => {
                        pins.join(other as usize, pin as usize);
                    }
                }
            }
        }
        let mut firsts = [NONE; MOST_NET_CELLS];
        for (terminal, node) in members.iter_mut() {
            let first = &mut firsts[pins.find(*terminal as usize)];
            *first = (*first).min(*terminal);
            (*terminal, terminals[*node as usize], is_open[*first as usize]) =
                (*first, *first, true);
        }
        members.sort_unstable();
        is_open.iter().filter(|&&is_open| is_open).count()
    }

    fn nodes_of(&self, terminal: u32) -> std::ops::Range<usize> {
        let [start, end] = [terminal, terminal + 1]
            .map(|first| self.members.partition_point(|member| member.0 < first));
        start..end
    }

    /// Grows a terminal's set, and returns by how much. Without a quota it heads for the root.
    async fn grow(&mut self, terminal: u32, quota: Option<usize>, worker: &mut Worker) -> u64 {
        let graph = self.graph;
        let root = self.members[self.nodes_of(0)].iter().map(|member| graph.place(member.1));
        let spans = [0, 1].map(|axis| {
            root.clone()
                .fold([u32::MAX, 0], |[low, high], at| [low.min(at[axis]), high.max(at[axis])])
        });
        let pull = if quota.is_some() { 0 } else { graph.length_cost };
        let ahead = |node: u32| match pull {
            0 => 0,
            _ => {
                let gaps = graph
                    .place(node)
                    .into_iter()
                    .zip(spans)
                    .map(|(at, [low, high])| at.abs_diff(at.clamp(low, high)));
                pull * u64::from(gaps.sum::<u32>())
            }
        };
        let first = self.members[self.nodes_of(terminal).start].1;
        self.reach(first, 0, ahead);
        let (mut radius, mut taken) = (0, 0);
        while let Some((_, distance, node)) = self.queue.pop() {
            if distance > self.distances[node as usize] {
                continue;
            } else if quota.is_some_and(|quota| taken > quota) && distance > radius {
                break;
            }
            (radius, taken) = (distance, taken + 1);
            let owner = self.terminals[node as usize];
            if owner != NONE && owner != terminal && self.is_open[owner as usize] {
                self.is_open[terminal as usize] = false;
                break;
            } else if owner != NONE {
                self.nodes_of(owner).for_each(|at| self.reach(self.members[at].1, distance, ahead));
            }
            let arcs = &graph.incoming[node as usize];
            for arc in arcs {
                let slack = graph.length_cost + self.tracks * u64::from(arc.weight)
                    - self.used[arc.arc as usize];
                self.reach(arc.from, distance + slack, ahead);
            }
            worker.spend(NODE_STEPS + ARC_STEPS * arcs.len()).await;
        }
        radius
    }

    #[inline]
    fn reach(&mut self, node: u32, distance: u64, ahead: impl Fn(u32) -> u64) {
        let known = &mut self.distances[node as usize];
        if distance < *known {
            self.reached.extend((*known == u64::MAX).then_some(node));
            *known = distance;
            self.queue.push((Reverse(distance + ahead(node)), distance, node));
        }
    }

    /// Uses up each arc for as long as it entered the set, and forgets the distances.
    async fn end_turn(&mut self, radius: u64, worker: &mut Worker) {
        for &node in self.reached.iter().filter(|&&node| self.distances[node as usize] < radius) {
            let arcs = &self.graph.incoming[node as usize];
            for arc in arcs {
                let share = self.distances[arc.from as usize]
                    .min(radius)
                    .saturating_sub(self.distances[node as usize]);
                self.used_arcs
                    .extend((share > 0 && self.used[arc.arc as usize] == 0).then_some(arc.arc));
                self.used[arc.arc as usize] += share;
            }
            worker.spend(ARC_STEPS * arcs.len()).await;
        }
        self.reached.drain(..).for_each(|node| self.distances[node as usize] = u64::MAX);
        self.queue.clear();
    }
}
