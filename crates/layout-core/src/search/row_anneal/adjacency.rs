use super::Hypergraph;
use crate::collections::{Lists, paced};

/// A graph as the move reads it. The two cells past the last stand for the edges.
#[derive(Clone, Debug)]
pub struct Adjacency {
    /// For each cell, the other end and the weight of each net with two ends.
    pub pairs: Lists<(u32, i32)>,
    /// For each cell, its larger nets.
    pub nets_of: Lists<u32>,
    /// The ends and the weight of each larger net.
    pub ends_of: Lists<u32>,
    pub weights: Vec<i32>,
}

impl Adjacency {
    pub async fn new(graph: &Hypergraph) -> Self {
        let cells = graph.cell_count();
        let (mut pairs, mut ends_of, mut weights) = (Vec::new(), Lists::default(), Vec::new());
        paced::each(graph.nets.iter().zip(graph.cells_of.iter()), |(net, members)| {
            let edges = [(net.left, cells as u32), (net.right, cells as u32 + 1)];
            let edges = edges.into_iter().filter_map(|(reached, edge)| reached.then_some(edge));
            let mut ends = members.iter().copied().chain(edges);
            match (ends.clone().count(), net.weight) {
                (0 | 1, _) | (_, 0) => {}
                (2, weight) => {
                    let [a, b] = [(); 2].map(|()| ends.next().unwrap_or(0));
                    pairs.extend([(a as usize, (b, weight)), (b as usize, (a, weight))]);
                }
                (_, weight) => {
                    ends_of.push(ends);
                    weights.push(weight);
                }
            }
        })
        .await;
        let pins = ends_of.pairs().map(|(net, &cell)| (cell as usize, net as u32));
        let nets_of = Lists::grouped_paced(cells, pins).await;
        let pairs = Lists::grouped_paced(cells, pairs.iter().copied()).await;
        Self { pairs, nets_of, ends_of, weights }
    }
}
