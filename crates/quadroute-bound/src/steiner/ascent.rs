//! Wong's dual ascent. A tree, directed away from its root, enters every set of nodes that holds a
//! pin and not the root. So the bound may rise by the least slack (reduced cost) of the arcs that
//! enter such a set, if each of them loses that much. A pin's set is the nodes that reach it over
//! arcs without slack, and it grows until it takes in the root.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Bounded, Hanan};
use crate::tuning::steiner::{FIRST_RAISE_FACTOR, TURN_MARGIN_DIVISOR};

/// The work of looking at one node or arc.
const STEP_WORK: usize = 9;

#[derive(Default)]
pub struct Ascent {
    /// What is left of the arcs into each node, from its left, right, lower and upper neighbour.
    slack: Vec<[u32; 4]>,
    /// The last set that each node was in.
    member: Vec<u32>,
    /// The root, and the pins that it does not reach yet.
    is_open: Vec<bool>,
    /// Arcs into the set, each a node and a side.
    entering: Vec<(u32, u32)>,
    /// The nodes that are about to join the set.
    to_add: Vec<usize>,
    /// The open pins, by how many arcs entered their sets when last seen.
    queue: BinaryHeap<Reverse<(usize, usize)>>,
    steps: usize,
}

const NO_ARC: u32 = u32::MAX;

impl Ascent {
    pub fn bound(&mut self, hanan: &Hanan) -> Bounded {
        let (xs, ys, columns) = (&hanan.xs, &hanan.ys, hanan.xs.len());
        let gap = |lines: &[u32], at: usize| match at > 0 && at < lines.len() {
            true => lines[at] - lines[at - 1],
            false => NO_ARC,
        };
        self.slack.clear();
        for y in 0..ys.len() {
            let arcs = |x| [gap(xs, x), gap(xs, x + 1), gap(ys, y), gap(ys, y + 1)];
            self.slack.extend((0..columns).map(arcs));
        }
        self.member.clear();
        self.member.resize(hanan.nodes(), 0);
        self.is_open.clear();
        self.is_open.resize(hanan.nodes(), false);
        hanan.terminals.iter().for_each(|&pin| self.is_open[pin] = true);
        self.queue.extend(hanan.terminals[1..].iter().map(|&pin| Reverse((0, pin))));

        let offsets = [usize::MAX, 1, columns.wrapping_neg(), columns];
        let (mut length, mut set) = (0, 0);
        self.steps = hanan.nodes();
        while let Some(Reverse((_, pin))) = self.queue.pop() {
            set += 1;
            self.entering.clear();
            self.to_add.clear();
            self.to_add.push(pin);
            // Sets with few entering arcs use up the least slack, so they go first. A set
            // keeps its turn until it has clearly more of them than the next.
            let next_arcs = self
                .queue
                .peek()
                .map_or(usize::MAX, |Reverse((arcs, _))| arcs + arcs / TURN_MARGIN_DIVISOR);
            let mut raised = false;
            while self.grow(pin, set, offsets) {
                let factor = if raised { 1 } else { FIRST_RAISE_FACTOR };
                if self.entering.len() > next_arcs.saturating_mul(factor) {
                    self.queue.push(Reverse((self.entering.len(), pin)));
                    break;
                }
                length += u64::from(self.raise(offsets));
                raised = true;
            }
        }
        Bounded { length, work: STEP_WORK * self.steps }
    }

    /// Adds the nodes that reach `pin` over arcs without slack. If the root or another open pin is
    /// one of them, this pin is closed and the answer is false.
    fn grow(&mut self, pin: usize, set: u32, offsets: [usize; 4]) -> bool {
        while let Some(node) = self.to_add.pop() {
            if std::mem::replace(&mut self.member[node], set) == set {
                continue;
            }
            if self.is_open[node] && node != pin {
                self.is_open[pin] = false;
                return false;
            }
            self.steps += 3;
            for (side, &slack) in self.slack[node].iter().enumerate() {
                let from = node.wrapping_add(offsets[side]);
                match slack {
                    NO_ARC => {}
                    _ if self.member[from] == set => {}
                    0 => self.to_add.push(from),
                    _ => self.entering.push((node as u32, side as u32)),
                }
            }
        }
        let from = |node: u32, side: u32| (node as usize).wrapping_add(offsets[side as usize]);
        self.entering.retain(|&(node, side)| self.member[from(node, side)] != set);
        true
    }

    /// Takes the least slack from every entering arc, and returns it.
    fn raise(&mut self, offsets: [usize; 4]) -> u32 {
        let slacks =
            self.entering.iter().map(|&(node, side)| self.slack[node as usize][side as usize]);
        let least = slacks.min().unwrap_or(0);
        self.steps += self.entering.len() / 2;
        for &(node, side) in &self.entering {
            let slack = &mut self.slack[node as usize][side as usize];
            *slack -= least;
            if *slack == 0 {
                self.to_add.push((node as usize).wrapping_add(offsets[side as usize]));
            }
        }
        least
    }
}
