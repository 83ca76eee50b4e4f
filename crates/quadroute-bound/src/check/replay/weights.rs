//! The weight lemma: under a certificate's weights, what the nets' trees cost at least, less what the
//! edges' tracks are worth. The cut lemma bounds each tree.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use layout_core::replay::{Halt, Meter};
use layout_core::{Direction, GridCell, NetId, RoutingDesign, Stop};

use super::net::root;
use crate::{Certificate, Error};

/// A net with more cells of pins is left out.
const MOST_CELLS: usize = 128;
/// The nodes that a set may take in, in its first turn.
const FIRST_QUOTA: usize = 4;
/// The bytes and the work of setting up, for each cell, and the work of following an arc.
const CELL_BYTES: u64 = 240;
const CELL_WORK: u64 = 150;
const ARC_WORK: u64 = 15;

/// The grid as seen from above. Cells that edges without a cost join are one node.
pub struct Weights<'a> {
    design: &'a RoutingDesign,
    /// What an edge costs beside its weight.
    length: u64,
    /// Each edge's weight times its capacity, in all.
    pub worth: i128,
    node_of: Vec<usize>,
    /// For each node, the arcs into it: where each comes from, its weight, and how much of its cost
    /// the present net's sets have used.
    arcs_into: Vec<Vec<(usize, u32, u64)>>,
    distance: Vec<u64>,
}

impl<'a> Weights<'a> {
    /// With a `length`, the weights are those for detours.
    pub fn new(
        design: &'a RoutingDesign,
        certificate: &Certificate,
        length: u64,
        meter: &mut Meter<'_>,
    ) -> Result<Self, Halt<Error>> {
        let (grid, listed) = (design.grid(), &certificate.weights);
        let highest = if length == 0 { Certificate::UNIT_WEIGHT } else { Certificate::MAX_WEIGHT };
        let mut worth = 0;
        for (index, &(edge, weight)) in listed.iter().enumerate() {
            let is_in_order = index == 0 || listed[index - 1].0 < edge;
            match grid.capacity(edge).filter(|_| is_in_order && weight <= highest) {
                Some(tracks) => worth += i128::from(weight) * i128::from(tracks),
                None => return Err(Halt::Refuted(Error::EdgeWeight { edge, weight })),
            }
            meter.spend(ARC_WORK)?;
        }
        let (columns, cells) =
            (grid.columns() as usize, grid.columns() as usize * grid.rows() as usize);
        meter.require_memory(CELL_BYTES * cells as u64)?;
        let edges = grid.edges().map(|edge| {
            let first = edge.from.y as usize * columns + edge.from.x as usize;
            let weight =
                listed.binary_search_by_key(&edge, |entry| entry.0).map_or(0, |at| listed[at].1);
            (first, first + if edge.direction == Direction::Vertical { columns } else { 1 }, weight)
        });
        let (mut node_of, mut arcs_into) = (Vec::from_iter(0..cells), vec![Vec::new(); cells]);
        for (a, b, weight) in edges.clone() {
            if length == 0 && weight == 0 {
                let (a, b) = (root(&mut node_of, a), root(&mut node_of, b));
                node_of[b] = a;
            }
            meter.spend(CELL_WORK / 2)?;
        }
        (0..cells).for_each(|cell| node_of[cell] = root(&mut node_of, cell));
        for (a, b, weight) in edges.map(|(a, b, weight)| (node_of[a], node_of[b], weight)) {
            if a != b {
                arcs_into[a].push((b, weight, 0));
                arcs_into[b].push((a, weight, 0));
            }
            meter.spend(CELL_WORK / 2)?;
        }
        Ok(Self { design, length, worth, node_of, arcs_into, distance: vec![u64::MAX; cells] })
    }

    /// The nodes of each terminal, in the order of their first pins. Pins that share a node are one.
    fn terminals(&self, net: NetId) -> Vec<Vec<usize>> {
        let node = |cell: GridCell| {
            self.node_of[(cell.y * self.design.grid().columns() + cell.x) as usize]
        };
        let mut terminals: Vec<Vec<usize>> = Vec::new();
        for pin in self.design.pins(net) {
            let (mut own, mut place) =
                (Vec::from_iter(pin.map(|at| node(at.cell))), terminals.len());
            for other in (0..terminals.len()).rev() {
                if terminals[other].iter().any(|node| own.contains(node)) {
                    own.extend(terminals.remove(other));
                    place = other;
                }
            }
            terminals.insert(place, own);
        }
        terminals
    }

    /// What the net's cheapest tree costs at least, where an edge costs its length and its weight for
    /// each track.
    pub fn least_tree(&mut self, net: NetId, meter: &mut Meter<'_>) -> Result<u64, Stop> {
        if self.design.pins(net).flatten().nth(MOST_CELLS).is_some() {
            return Ok(0);
        }
        let (terminals, tracks) = (self.terminals(net), u64::from(self.design.tracks(net)));
        let owners = terminals
            .iter()
            .enumerate()
            .flat_map(|(index, nodes)| nodes.iter().map(move |&node| (node, index)));
        let owner: BTreeMap<usize, usize> = owners.collect();
        meter.spend(CELL_WORK * (1 + owner.len() as u64))?;
        // Between two terminals one turn finds the distance. It may then head for the root, since the
        // rest of a path is at least as long as the way to the root's box.
        let (columns, is_path) = (self.design.grid().columns() as usize, terminals.len() == 2);
        let pull = if is_path { self.length } else { 0 };
        let ahead = |node: usize| {
            let gap = |along: &dyn Fn(usize) -> usize| {
                let places = terminals[0].iter().map(|&node| along(node));
                let nearest =
                    along(node).clamp(places.clone().min().unwrap_or(0), places.max().unwrap_or(0));
                along(node).abs_diff(nearest) as u64
            };
            if pull == 0 {
                0
            } else {
                pull * (gap(&|node| node % columns) + gap(&|node| node / columns))
            }
        };
        let (mut open, mut quota) =
            (vec![true; terminals.len()], if is_path { usize::MAX } else { FIRST_QUOTA });
        let (mut cost, mut changed, mut queue) = (0, Vec::new(), BinaryHeap::new());
        while open.iter().skip(1).any(|&is_open| is_open) {
            for turn in 1..terminals.len() {
                // The sets are the nodes within each distance of the terminal, up to `radius`.
                let (mut radius, mut set) = (0, Vec::new());
                queue.clear();
                queue.extend(open[turn].then_some((Reverse(0), 0, terminals[turn][0])));
                while let Some((_, distance, node)) = queue.pop() {
                    if self.distance[node] != u64::MAX {
                        continue;
                    } else if set.len() > quota && distance > radius {
                        break;
                    }
                    (radius, self.distance[node]) = (distance, distance);
                    set.push(node);
                    let joined = match owner.get(&node) {
                        Some(&other) if other != turn && open[other] => {
                            open[turn] = false;
                            break;
                        }
                        Some(&other) => &terminals[other][..],
                        None => &[],
                    };
                    let arcs = self.arcs_into[node].iter();
                    let slacks = arcs.map(|&(from, weight, used)| {
                        (from, self.length + tracks * u64::from(weight) - used)
                    });
                    for (from, slack) in slacks.chain(joined.iter().map(|&node| (node, 0))) {
                        if self.distance[from] == u64::MAX {
                            queue.push((
                                Reverse(distance + slack + ahead(from)),
                                distance + slack,
                                from,
                            ));
                        }
                        meter.spend(ARC_WORK)?;
                    }
                }
                for &node in set.iter().filter(|_| !is_path) {
                    for (from, _, used) in &mut self.arcs_into[node] {
                        *used +=
                            self.distance[*from].min(radius).saturating_sub(self.distance[node]);
                    }
                }
                set.iter().for_each(|&node| self.distance[node] = u64::MAX);
                changed.extend(set);
                cost += radius;
            }
            quota = quota.saturating_mul(2);
        }
        for node in changed {
            self.arcs_into[node].iter_mut().for_each(|arc| arc.2 = 0);
        }
        Ok(cost)
    }
}
