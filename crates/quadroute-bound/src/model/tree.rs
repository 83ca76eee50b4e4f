//! One net's tree, in a form that can be cut and rejoined.

use layout_core::{Direction, LayerCell};

use super::numbering::Numbering;
use super::region::Region;
use super::terminals::Access;

// The marks on a node while a tree is loaded. The lowest six bits are its edges: forwards and
// backwards along each axis.
const EDGES: u8 = 63;
const PIN: u8 = 64;
const SEEN: u8 = 128;
/// In place of an edge, for a node that its terminal joins to its parent.
const WITHIN_TERMINAL: u32 = u32::MAX;

#[derive(Clone, Copy, Debug)]
pub struct Node {
    pub at: LayerCell,
    pub parent: u32,
    /// The edge to the parent.
    pub edge: u32,
    /// The nodes from this one to just before `end` are its subtree.
    pub end: u32,
    /// How many it has, up to 255.
    pub children: u8,
    pub is_pin: bool,
}

impl Node {
    /// Pins and Steiner points are key nodes, and the paths between them key paths.
    #[inline]
    pub fn is_key(&self) -> bool {
        self.is_pin || self.children > 1
    }

    /// Whether an edge leads to the parent. Otherwise both are nodes of one terminal.
    #[inline]
    pub fn has_edge(&self) -> bool {
        self.edge != WITHIN_TERMINAL
    }
}

/// Every node of every terminal is in the tree. A terminal hangs from the first of them that a wire
/// reaches.
pub struct Tree {
    numbering: Numbering,
    /// In preorder from the first pin, so each key path is a range.
    pub nodes: Vec<Node>,
    /// Zero, except while loading.
    marks: Vec<u8>,
    /// Each node's place in `nodes`. Stale entries are never cleared, and count only if that place
    /// holds the node. While loading, a pin has its place in the terminals here.
    places: Vec<u32>,
    stack: Vec<Node>,
}

impl Tree {
    pub fn new(numbering: &Numbering) -> Self {
        let count = (numbering.cells * numbering.layers) as usize;
        let (marks, places) = (vec![0; count], vec![0; count]);
        Self { numbering: numbering.clone(), nodes: Vec::new(), marks, places, stack: Vec::new() }
    }

    /// Becomes a tree within `edges`, and leaves only its own edges there. Repeats, cycles and dead
    /// ends are dropped. There must be a pin.
    pub fn load(&mut self, edges: &mut Vec<u32>, pins: &[Access]) {
        loop {
            self.walk(edges, pins);
            let has_dead_end = self.close_subtrees();
            let kept = self.nodes[1..].iter().filter(|node| node.end > 0 && node.has_edge());
            edges.clear();
            edges.extend(kept.map(|node| node.edge));
            if !has_dead_end {
                break;
            }
        }
    }

    /// Whether the edges that were loaded join all of `pins`.
    pub fn joins(&self, pins: &[Access]) -> bool {
        self.nodes.iter().filter(|node| node.is_pin).count() == pins.len()
    }

    /// Lists the nodes that `edges` reach from the first pin, depth first.
    fn walk(&mut self, edges: &[u32], pins: &[Access]) {
        let Self { numbering, nodes, marks, places, stack } = self;
        for (from, to, axis) in edges.iter().map(|&edge| numbering.ends(edge)) {
            marks[from as usize] |= 1 << (2 * axis);
            marks[to as usize] |= 2 << (2 * axis);
        }
        let number = |at| numbering.node(at) as usize;
        for (place, pin) in (0..).zip(pins) {
            (marks[number(pin.at)], places[number(pin.at)]) = (marks[number(pin.at)] | PIN, place);
        }
        let others = |first: u32| {
            let after = |&at: &u32| Some(pins[at as usize].next);
            let ring = std::iter::successors(after(&first), after);
            ring.take_while(move |&at| at != first).map(|at| pins[at as usize].at)
        };
        let new = |at, parent, edge, is_pin| Node { at, parent, edge, end: 0, children: 0, is_pin };
        others(0).chain([pins[0].at]).for_each(|at| marks[number(at)] |= SEEN);
        nodes.clear();
        stack.push(new(pins[0].at, 0, 0, true));
        while let Some(node) = stack.pop() {
            let (here, parent) = (number(node.at), nodes.len() as u32);
            let place = std::mem::replace(&mut places[here], parent);
            if node.is_pin && node.has_edge() {
                stack.extend(others(place).map(|at| new(at, parent, WITHIN_TERMINAL, true)));
            }
            nodes.push(node);
            let mut ways = marks[here] & EDGES;
            while ways != 0 {
                let way = ways.trailing_zeros() as usize;
                ways &= ways - 1;
                let at = neighbour(node.at, way);
                let mark = marks[number(at)];
                if mark & SEEN == 0 {
                    marks[number(at)] |= SEEN;
                    if mark & PIN != 0 {
                        others(places[number(at)]).for_each(|at| marks[number(at)] |= SEEN);
                    }
                    let edge = match Direction::ALL.get(way / 2) {
                        Some(&direction) => {
                            let first = numbering.plane(at.layer, direction).unwrap_or(0);
                            first + numbering.cell(at.cell).min(numbering.cell(node.at.cell))
                        }
                        None => numbering.first_via + here.min(number(at)) as u32,
                    };
                    stack.push(new(at, parent, edge, mark & PIN != 0));
                }
            }
        }
        for (from, to, _) in edges.iter().map(|&edge| numbering.ends(edge)) {
            (marks[from as usize], marks[to as usize]) = (0, 0);
        }
        pins.iter().for_each(|pin| marks[number(pin.at)] = 0);
    }

    /// Sets each node's `children` and `end`, from the leaves up. Returns whether there are dead
    /// ends, which lead to no pin. Their nodes keep an `end` of 0.
    fn close_subtrees(&mut self) -> bool {
        let nodes = &mut self.nodes;
        let mut has_dead_end = false;
        for index in (1..nodes.len()).rev() {
            let node = &mut nodes[index];
            if node.children == 0 && !node.is_pin {
                has_dead_end = true;
                continue;
            }
            node.end = node.end.max(index as u32 + 1);
            let (end, parent) = (node.end, node.parent as usize);
            nodes[parent].children = nodes[parent].children.saturating_add(1);
            nodes[parent].end = nodes[parent].end.max(end);
        }
        has_dead_end
    }

    /// The place in `nodes` of the node there, if the tree has it.
    #[inline]
    pub fn node_at(&self, at: LayerCell) -> Option<usize> {
        self.node_of(self.numbering.node(at))
    }

    #[inline]
    pub fn node_of(&self, number: u32) -> Option<usize> {
        let place = self.places[number as usize] as usize;
        self.nodes.get(place).filter(|node| self.numbering.node(node.at) == number).map(|_| place)
    }

    /// The first node of the key path that ends at `key`. Its parent is the path's other end.
    pub fn path_start(&self, key: usize) -> usize {
        let is_start = |&at: &usize| self.nodes[self.nodes[at].parent as usize].is_key();
        (1..=key).rfind(is_start).unwrap_or(1)
    }

    /// The key node that ends the path through `node`.
    pub fn path_end(&self, node: usize) -> usize {
        (node..self.nodes.len()).find(|&at| self.nodes[at].is_key()).unwrap_or(node)
    }

    /// Calls `visit` with the place and position of each node in the region.
    pub fn within(&self, region: Region, mut visit: impl FnMut(usize, LayerCell)) {
        if self.nodes.len() <= 2 * region.volume() {
            let inside = self.nodes.iter().enumerate().filter(|(_, node)| region.contains(node.at));
            inside.for_each(|(index, node)| visit(index, node.at));
        } else {
            region
                .nodes()
                .for_each(|at| self.node_at(at).into_iter().for_each(|node| visit(node, at)));
        }
    }
}

/// The next node to the right, to the left, up, down, above or below, for `way` from 0 to 5.
#[inline]
fn neighbour(LayerCell { cell, layer }: LayerCell, way: usize) -> LayerCell {
    const STEPS: [i32; 10] = [0, 0, 0, 0, 1, -1, 0, 0, 0, 0];
    LayerCell::new(
        cell.x.wrapping_add_signed(STEPS[way + 4]),
        cell.y.wrapping_add_signed(STEPS[way + 2]),
        layer.wrapping_add_signed(STEPS[way]),
    )
}
