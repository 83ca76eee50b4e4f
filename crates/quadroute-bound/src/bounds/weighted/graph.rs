//! The grid under its weights. Cells that an edge joins at no cost are one node, so that a search
//! does not flood the parts of the die without weights.

use layout_core::collections::{DisjointSets, Lists};
use layout_core::{Direction, Grid, GridCell};

use super::Weighted;
use crate::search::Worker;

/// The steps for each edge, in each of the two passes.
const EDGE_STEPS: usize = 8;

/// An edge as seen from one of its ends.
#[derive(Clone, Copy, Default)]
pub struct Incoming {
    pub from: u32,
    pub weight: u32,
    /// Its number among all arcs.
    pub arc: u32,
}

pub struct Graph {
    columns: u32,
    /// What every edge costs beside its weight.
    pub length_cost: u64,
    /// For each cell, the cell that stands for its node.
    nodes: Vec<u32>,
    pub incoming: Lists<Incoming>,
}

impl Graph {
    pub async fn new(
        grid: &Grid,
        edges: &[Weighted],
        length_cost: u64,
        worker: &mut Worker,
    ) -> Self {
        let (columns, cells) = (grid.columns(), (grid.columns() * grid.rows()) as usize);
        let ends = |&(edge, ..): &Weighted| {
            let from = edge.from.y * columns + edge.from.x;
            [from, from + if edge.direction == Direction::Horizontal { 1 } else { columns }]
                .map(|cell| cell as usize)
        };
        let mut sets = DisjointSets::default();
        sets.add(cells);
        for [from, to] in edges.iter().filter(|edge| length_cost == 0 && edge.1 == 0).map(ends) {
            sets.join(from, to);
            worker.spend(EDGE_STEPS).await;
        }
        let nodes: Vec<u32> = (0..cells).map(|cell| sets.find(cell) as u32).collect();
        let mut arcs = Vec::new();
        for edge in edges {
            let [a, b] = ends(edge).map(|cell| nodes[cell]);
            for (from, to) in [(a, b), (b, a)].into_iter().filter(|_| a != b) {
                arcs.push((to as usize, Incoming { from, weight: edge.1, arc: arcs.len() as u32 }));
            }
            worker.spend(EDGE_STEPS).await;
        }
        Self { columns, length_cost, nodes, incoming: Lists::grouped(cells, arcs.iter().copied()) }
    }

    pub fn node(&self, cell: GridCell) -> u32 {
        self.nodes[(cell.y * self.columns + cell.x) as usize]
    }

    /// The column and the row of the cell that stands for a node.
    #[inline]
    pub fn place(&self, node: u32) -> [u32; 2] {
        [node % self.columns, node / self.columns]
    }
}
