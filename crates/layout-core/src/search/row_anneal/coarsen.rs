//! Coarser graphs, on which one move shifts a whole cluster, and the way back.

use super::algebraic_distance::{Point, distance};
use super::{Hypergraph, HypergraphBuilder, places};
use crate::Stream;
use crate::collections::{Lists, paced};
use crate::search::{Board, Lane};

use super::tuning::multilevel::{MAX_RATED_ENDS, RATING_NOISE, SELF_WEIGHT};

const UNMATCHED: u32 = u32::MAX;
/// The work of matching a cell: in all, and for each neighbour.
const CELL_WORK: u64 = 100;
const NEIGHBOUR_WORK: u64 = 25;
/// The work of contracting a net, for each pin.
const PIN_WORK: u64 = 60;

/// A graph in which pairs of a finer one's cells are merged.
pub struct Level {
    pub graph: Hypergraph,
    /// How many of the finest cells each cell holds.
    pub sizes: Vec<u32>,
    /// The cluster of each finer cell.
    cluster: Vec<u32>,
}

impl Level {
    /// Contracts a matching of `fine`, whose cells have these sizes. With `near`, which gives each
    /// cell's place and a distance, only cells that close are matched. `points` may be empty.
    pub async fn new(
        fine: &Hypergraph,
        fine_sizes: &[u32],
        near: Option<(&[u32], u32)>,
        points: &[Point],
        stream: &mut Stream,
        lane: &mut Lane<impl Board>,
    ) -> Self {
        let (cluster, sizes) =
            heavy_edge_matching(fine, fine_sizes, near, points, stream, lane).await;
        let mut builder = HypergraphBuilder::new(sizes.len(), fine.through);
        for (&net, cells) in fine.nets.iter().zip(fine.cells_of.iter()) {
            builder.add(net, cells.iter().map(|&cell| cluster[cell as usize]));
            lane.spend(PIN_WORK * cells.len() as u64).await;
        }
        Self { graph: builder.finish().await, sizes, cluster }
    }

    /// The clusters by the mean place of their cells in a finer order.
    pub async fn restrict(&self, fine_order: &[u32]) -> Vec<u32> {
        let mut sums = vec![(0.0, 0.0); self.sizes.len()];
        for (at, &cell) in fine_order.iter().enumerate() {
            let sum = &mut sums[self.cluster[cell as usize] as usize];
            *sum = (sum.0 + at as f32, sum.1 + 1.0);
        }
        sorted_by_position(&sums.iter().map(|(sum, count)| sum / count).collect::<Vec<_>>()).await
    }

    /// The finer cells in the order of their clusters, and within a pair by their barycentres.
    pub async fn project(&self, fine: &Hypergraph, order: &[u32]) -> Vec<u32> {
        let place = places(order);
        let positions: Vec<f32> = self.cluster.iter().map(|&c| place[c as usize] as f32).collect();
        let cells =
            sorted_by_position(&barycentres(fine, &positions, order.len() as f32).await).await;
        let by_cluster =
            cells.iter().map(|&cell| (place[self.cluster[cell as usize] as usize] as usize, cell));
        Lists::grouped_paced(order.len(), by_cluster).await.items().to_vec()
    }
}

/// Matches each cell, in random order, with the unmatched neighbour of the highest rating: the sum
/// of weight / (ends - 1) over the nets that they share, divided by the neighbour's size and by the
/// distance of their points. Returns each cell's cluster, and each cluster's size.
async fn heavy_edge_matching(
    graph: &Hypergraph,
    sizes: &[u32],
    near: Option<(&[u32], u32)>,
    points: &[Point],
    stream: &mut Stream,
    lane: &mut Lane<impl Board>,
) -> (Vec<u32>, Vec<u32>) {
    let mut cells: Vec<u32> = graph.cells().collect();
    stream.shuffle(&mut cells);
    let (mut cluster, mut cluster_sizes) = (vec![UNMATCHED; cells.len()], Vec::new());
    let (mut ratings, mut neighbours) = (vec![0.0_f32; cells.len()], Vec::new());
    for cell in cells {
        if cluster[cell as usize] != UNMATCHED {
            continue;
        }
        for &net in graph.nets_of(cell).iter().filter(|&&net| graph.ends(net) <= MAX_RATED_ENDS) {
            let rating = graph.net(net).weight as f32 / (graph.ends(net).max(2) - 1) as f32;
            for &other in graph.cells_of(net).iter().filter(|&&other| other != cell) {
                ratings[other as usize] += rating;
                neighbours.push(other as usize);
            }
        }
        let (cell, work) = (cell as usize, CELL_WORK + NEIGHBOUR_WORK * neighbours.len() as u64);
        let (mut mate, mut best_rating) = (cell, 0.0);
        for other in neighbours.drain(..) {
            let rating = std::mem::take(&mut ratings[other]) / sizes[other] as f32;
            let is_near = near.is_none_or(|(at, limit)| at[other].abs_diff(at[cell]) <= limit);
            if rating > 0.0 && cluster[other] == UNMATCHED && is_near {
                let apart = points.get(cell).map_or(1.0, |own| distance(own, &points[other]));
                let rating = rating * (1.0 + RATING_NOISE * stream.unit() as f32) / apart;
                if rating > best_rating {
                    (mate, best_rating) = (other, rating);
                }
            }
        }
        let number = cluster_sizes.len() as u32;
        (cluster[cell], cluster[mate]) = (number, number);
        cluster_sizes.push(sizes[mate] + if mate == cell { 0 } else { sizes[cell] });
        lane.spend(work).await;
    }
    (cluster, cluster_sizes)
}

/// Each cell moved to the weighted mean of its nets' centres, on a line from 0 to `end`.
pub async fn barycentres(graph: &Hypergraph, positions: &[f32], end: f32) -> Vec<f32> {
    let mut sums: Vec<(f32, f32)> =
        positions.iter().map(|&position| (position * SELF_WEIGHT, SELF_WEIGHT)).collect();
    paced::each(graph.nets.iter().zip(graph.cells_of.iter()), |(net, cells)| {
        let ends = (cells.len() + usize::from(net.left || net.right)) as f32;
        let total: f32 = cells.iter().map(|&cell| positions[cell as usize]).sum();
        let centre = (total + if net.right { end } else { 0.0 }) / ends;
        let weight = net.weight as f32 / ends;
        for &cell in cells {
            let sum = &mut sums[cell as usize];
            *sum = (sum.0 + weight * centre, sum.1 + weight);
        }
    })
    .await;
    sums.iter().map(|(sum, weight)| sum / weight).collect()
}

/// The cells by their positions. Those are not negative, so their bits sort as they do.
pub async fn sorted_by_position(positions: &[f32]) -> Vec<u32> {
    let keys = positions
        .iter()
        .zip(0_u64..)
        .map(|(position, cell)| u64::from(position.to_bits()) << 32 | cell);
    let mut keys: Vec<u64> = keys.collect();
    paced::sort(&mut keys).await;
    keys.into_iter().map(|key| key as u32).collect()
}
