//! The least cut that has some landmarks on its left and the others on its right, as a maximum
//! flow. Landmarks move from right to left one at a time, and can be moved back.

use layout_core::collections::Lists;
use layout_core::replay::Meter;
use layout_core::{CellId, Netlist, Side, Stop};

use crate::check::bound::is_through;

/// The work of a step of the breadth-first search: for the node, and for each of its arcs.
const NODE_WORK: u64 = 10;
const ARC_WORK: u64 = 4;
/// The work of sending flow along an arc and taking it back.
const SEND_WORK: u64 = 15;

/// Arcs come in pairs: the reverse of arc a is a ^ 1.
#[derive(Clone, Copy, Debug)]
struct Arc {
    to: u32,
    capacity: i32,
    flow: i32,
}

/// A state to come back to.
#[derive(Clone, Copy, Debug)]
pub struct Checkpoint {
    sent: usize,
    claimed: usize,
    cut: i64,
}

/// A network whose cuts cost what the netlist's do, with a maximum flow from left to right. Its
/// nodes are the cells, the two edges, and two for each net of more than two ends.
pub struct Network {
    arcs: Vec<Arc>,
    arcs_from: Lists<u32>,
    /// The nodes that the left reaches by arcs that are not full. No such arc leads out of them.
    on_the_left: Vec<bool>,
    /// The right edge and the landmarks. Flow ends at those that are not on the left.
    is_terminal: Vec<bool>,
    cut: i64,
    /// What a checkpoint undoes: the flow sent on each arc, and the nodes claimed for the left.
    sent: Vec<(u32, i32)>,
    claimed: Vec<u32>,
    /// The nodes that the last search reached, and for every node the arc that it came by.
    reached: Vec<u32>,
    reached_by: Vec<Option<u32>>,
}

impl Network {
    /// The network with all landmarks on the right.
    pub fn new(
        netlist: &Netlist,
        landmarks: &[CellId],
        meter: &mut Meter<'_>,
    ) -> Result<Self, Stop> {
        let (left, right) = (netlist.cell_count() as u32, netlist.cell_count() as u32 + 1);
        let (mut nodes, mut arcs, mut cut) = (right + 1, Vec::new(), 0);
        let mut link = |from, to, forward, backward| {
            arcs.push(Arc { to, capacity: forward, flow: 0 });
            arcs.push(Arc { to: from, capacity: backward, flow: 0 });
        };
        for net in netlist.nets() {
            let mut ends: Vec<u32> =
                netlist.cells_of(net).iter().map(|c| c.index() as u32).collect();
            ends.extend(netlist.reaches(net, Side::Left).then_some(left));
            ends.extend(netlist.reaches(net, Side::Right).then_some(right));
            meter.spend(4 * SEND_WORK * ends.len() as u64)?;
            let weight = netlist.weight(net) as i32;
            match ends[..] {
                _ if is_through(netlist, net) => cut += i64::from(weight),
                [] | [_] => {}
                [a, b] => link(a, b, weight, weight),
                // Every path from one end to another passes the arc between the net's two nodes.
                _ => {
                    link(nodes, nodes + 1, weight, 0);
                    ends.iter().for_each(|&end| link(end, nodes, weight, 0));
                    ends.iter().for_each(|&end| link(nodes + 1, end, weight, 0));
                    nodes += 2;
                }
            }
        }
        let nodes = nodes as usize;
        let tails = (0..arcs.len()).map(|arc| (arcs[arc ^ 1].to as usize, arc as u32));
        let mut network = Self {
            arcs_from: Lists::grouped(nodes, tails),
            arcs,
            on_the_left: vec![false; nodes],
            is_terminal: vec![false; nodes],
            cut,
            sent: Vec::new(),
            claimed: Vec::new(),
            reached: Vec::new(),
            reached_by: vec![None; nodes],
        };
        let terminals = landmarks.iter().map(|cell| cell.index()).chain([right as usize]);
        terminals.for_each(|node| network.is_terminal[node] = true);
        network.move_left(left as usize, i64::MAX, meter)?;
        Ok(network)
    }

    pub fn cut(&self) -> i64 {
        self.cut
    }

    /// Whether `cell` is on the left of the minimum cut that has the fewest cells there.
    pub fn is_on_the_left(&self, cell: CellId) -> bool {
        self.on_the_left[cell.index()]
    }

    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint { sent: self.sent.len(), claimed: self.claimed.len(), cut: self.cut }
    }

    pub fn roll_back(&mut self, checkpoint: Checkpoint) {
        for (arc, amount) in self.sent.drain(checkpoint.sent..) {
            self.arcs[arc as usize].flow -= amount;
            self.arcs[arc as usize ^ 1].flow += amount;
        }
        self.claimed
            .drain(checkpoint.claimed..)
            .for_each(|node| self.on_the_left[node as usize] = false);
        self.cut = checkpoint.cut;
    }

    /// Moves a landmark to the left. Only paths from it can be new, since the old left has none.
    /// It gives up once the cut is above `limit`, and the caller must then roll back.
    pub fn move_left(
        &mut self,
        node: usize,
        limit: i64,
        meter: &mut Meter<'_>,
    ) -> Result<(), Stop> {
        let outflow =
            self.arcs_from[node].iter().map(|&arc| i64::from(self.arcs[arc as usize].flow));
        self.cut += outflow.sum::<i64>();
        self.on_the_left[node] = true;
        self.claimed.push(node as u32);
        while self.cut <= limit {
            let Some(last) = self.find_path(node as u32, meter)? else {
                self.reached.iter().for_each(|&node| self.on_the_left[node as usize] = true);
                self.claimed.extend(&self.reached);
                break;
            };
            self.send(last, meter)?;
        }
        Ok(())
    }

    /// The last arc of a shortest path from `start` to the right, by arcs that are not full.
    fn find_path(&mut self, start: u32, meter: &mut Meter<'_>) -> Result<Option<u32>, Stop> {
        self.reached.drain(..).for_each(|node| self.reached_by[node as usize] = None);
        self.reached.push(start);
        let mut next = 0;
        while let Some(&node) = self.reached.get(next) {
            next += 1;
            let arcs = &self.arcs_from[node as usize];
            meter.spend(NODE_WORK + ARC_WORK * arcs.len() as u64)?;
            for &arc in arcs {
                let Arc { to, capacity, flow } = self.arcs[arc as usize];
                if flow < capacity
                    && self.reached_by[to as usize].is_none()
                    && !self.on_the_left[to as usize]
                {
                    if self.is_terminal[to as usize] {
                        return Ok(Some(arc));
                    }
                    self.reached_by[to as usize] = Some(arc);
                    self.reached.push(to);
                }
            }
        }
        Ok(None)
    }

    /// Sends as much as fits along the path that ends in the arc `last`.
    fn send(&mut self, last: u32, meter: &mut Meter<'_>) -> Result<(), Stop> {
        let previous = |&arc: &u32| self.reached_by[self.arcs[arc as usize ^ 1].to as usize];
        let first = self.sent.len();
        self.sent.extend(std::iter::successors(Some(last), previous).map(|arc| (arc, 0)));
        let path = &mut self.sent[first..];
        let arcs = path.iter().map(|&(arc, _)| self.arcs[arc as usize]);
        let amount = arcs.map(|arc| arc.capacity - arc.flow).min().unwrap_or(0);
        for (arc, sent) in path.iter_mut() {
            self.arcs[*arc as usize].flow += amount;
            self.arcs[*arc as usize ^ 1].flow -= amount;
            *sent = amount;
        }
        self.cut += i64::from(amount);
        meter.spend(SEND_WORK * path.len() as u64)?;
        meter.require_memory(2 * size_of_val(&self.sent[..]) as u64)
    }
}
