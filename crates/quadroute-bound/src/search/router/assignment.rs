//! Layer assignment: the cheapest layers for a tree's wires, by dynamic programming from its leaves.
//!
//! The nodes that vias join are one *stack*. A stack spans the layers of its pins and of the wires
//! that meet there, and pays for each via between the lowest and the highest.

use layout_core::{Direction, GridCell};

use super::edges::{Edges, VIA_COST};
use super::penalty::Demand;
use crate::model::Node;

/// The steps of a stack, of each of its layers, and of each range of layers that a child may join.
const STACK_STEPS: usize = 10;
const LAYER_STEPS: usize = 3;
const RANGE_STEPS: usize = 1;

const NONE: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Stack {
    cell: GridCell,
    /// The lowest and the highest layer of its pins, if it has any.
    pins: Option<[u8; 2]>,
    /// The direction and the first cell of the wire that leads to it. Without one, it holds a pin.
    wire: Option<(Direction, u32)>,
    first_child: u32,
    next_sibling: u32,
    /// The layer that is chosen for the wire.
    layer: u8,
}

/// The tables for one tree.
#[derive(Default)]
pub struct Assignment {
    stacks: Vec<Stack>,
    stack_of_node: Vec<u32>,
    /// For each stack and each layer of its wire: the least cost from that wire on, and the range of
    /// layers that the stack then spans.
    costs: Vec<f32>,
    spans: Vec<[u8; 2]>,
    sums: Vec<f32>,
}

impl Assignment {
    /// Fills `route` with the tree's wires on their cheapest layers, and the vias that they need.
    /// The tree may come from another numbering of the same nodes. Returns the steps.
    pub fn run(
        &mut self,
        tree: &[Node],
        edges: &Edges,
        demand: Demand,
        route: &mut Vec<u32>,
    ) -> usize {
        let (numbering, layers) = (&edges.numbering, edges.numbering.layers as usize);
        self.find_stacks(tree, edges);
        self.costs.clear();
        self.costs.resize(self.stacks.len() * layers, f32::INFINITY);
        self.spans.resize(self.costs.len(), [0; 2]);
        let mut steps = self.stacks.len() * (STACK_STEPS + LAYER_STEPS * layers);
        for index in (0..self.stacks.len()).rev() {
            let stack = self.stacks[index];
            let child = self.stacks.get(stack.first_child as usize);
            if stack.pins.is_none() && child.is_some_and(|only| only.next_sibling == NONE) {
                self.pass_through(index, layers);
            } else {
                steps += RANGE_STEPS * self.join_children(index, layers);
            }
            let Some((direction, cell)) = stack.wire else { continue };
            for (layer, cost) in (0..).zip(&mut self.costs[index * layers..][..layers]) {
                let plane = numbering.plane(layer, direction);
                *cost += plane.map_or(f32::INFINITY, |first| edges.price(first + cell, demand));
            }
        }
        route.clear();
        for index in 0..self.stacks.len() {
            let Stack { cell, pins, wire, first_child, layer, .. } = self.stacks[index];
            let layer = pins.filter(|_| wire.is_none()).map_or(layer, |[lowest, _]| lowest);
            let on_layer = |(way, cell)| Some(numbering.plane(layer.into(), way)? + cell);
            route.extend(wire.and_then(on_layer));
            let [low, high] = self.spans[index * layers + usize::from(layer)];
            route.extend(numbering.vias(cell, low.into(), high.into()));
            let mut child = first_child as usize;
            while let Some(stack) = self.stacks.get_mut(child) {
                let cost = |layer: &u8| self.costs[child * layers + usize::from(*layer)];
                stack.layer =
                    (low..=high).min_by(|a, b| cost(a).total_cmp(&cost(b))).unwrap_or(low);
                child = stack.next_sibling as usize;
            }
        }
        steps
    }

    fn find_stacks(&mut self, tree: &[Node], edges: &Edges) {
        let Self { stacks, stack_of_node, .. } = self;
        stacks.clear();
        stack_of_node.clear();
        for (index, node) in tree.iter().enumerate() {
            let (cell, before) = (node.at.cell, tree[node.parent as usize].at.cell);
            let parent =
                (index > 0 && node.has_edge()).then(|| stack_of_node[node.parent as usize]);
            let own = parent.filter(|_| cell == before).unwrap_or_else(|| {
                let way =
                    if cell.y == before.y { Direction::Horizontal } else { Direction::Vertical };
                let (own, first_child, layer) = (stacks.len() as u32, NONE, 0);
                let wire = parent.map(|_| (way, edges.numbering.cell(cell.min(before))));
                let adopt = |at: u32| std::mem::replace(&mut stacks[at as usize].first_child, own);
                let next_sibling = parent.map_or(NONE, adopt);
                stacks.push(Stack { cell, pins: None, wire, first_child, next_sibling, layer });
                own
            });
            if node.is_pin {
                let (pins, layer) = (&mut stacks[own as usize].pins, node.at.layer as u8);
                *pins =
                    Some(pins.map_or([layer; 2], |[low, high]| [low.min(layer), high.max(layer)]));
            }
            stack_of_node.push(own);
        }
    }

    /// A stack without pins and with one child leads from any layer straight to the child's.
    fn pass_through(&mut self, index: usize, layers: usize) {
        let child = self.stacks[index].first_child as usize;
        self.costs.copy_within(child * layers..(child + 1) * layers, index * layers);
        let costs = &mut self.costs[index * layers..][..layers];
        let spans = &mut self.spans[index * layers..][..layers];
        (0..).zip(&mut *spans).for_each(|(layer, span)| *span = [layer; 2]);
        for layer in 1..layers {
            if costs[layer - 1] + VIA_COST <= costs[layer] {
                (costs[layer], spans[layer][0]) =
                    (costs[layer - 1] + VIA_COST, spans[layer - 1][0]);
            }
        }
        for layer in (0..layers - 1).rev() {
            if costs[layer + 1] + VIA_COST < costs[layer] {
                costs[layer] = costs[layer + 1] + VIA_COST;
                spans[layer] = [layer as u8, spans[layer + 1][1]];
            }
        }
    }

    /// Tries every range of layers that holds the stack's pins. Returns how many it has looked at.
    fn join_children(&mut self, index: usize, layers: usize) -> usize {
        let Self { stacks, costs, spans, sums, .. } = self;
        let [lowest, highest] =
            stacks[index].pins.map_or([layers - 1, 0], |of| of.map(usize::from));
        let mut ranges = 0;
        for low in 0..=lowest {
            sums.clear();
            sums.extend((0..layers - low).map(|vias| vias as f32 * VIA_COST));
            let mut child = stacks[index].first_child as usize;
            while let Some(stack) = stacks.get(child) {
                let mut cheapest = f32::INFINITY;
                for (sum, &cost) in sums.iter_mut().zip(&costs[child * layers + low..]) {
                    cheapest = cheapest.min(cost);
                    *sum += cheapest;
                }
                (child, ranges) = (stack.next_sibling as usize, ranges + sums.len());
            }
            let mut best = (f32::INFINITY, 0);
            for layer in (low..layers).rev() {
                if layer >= highest && sums[layer - low] <= best.0 {
                    best = (sums[layer - low], layer);
                }
                let at = index * layers + layer;
                if best.0 < costs[at] {
                    (costs[at], spans[at]) = (best.0, [low as u8, best.1 as u8]);
                }
            }
            ranges += sums.len();
        }
        ranges
    }
}
