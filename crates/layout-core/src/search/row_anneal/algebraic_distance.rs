//! Ron, Safro and Brandt's algebraic distance, which tells a net within a cluster from one that
//! joins two. Random coordinates are averaged along the nets a few times. Cells with many short
//! paths between them come close, and the ends of a stray net do not.

use std::array::from_fn;

use super::Hypergraph;
use super::tuning::multilevel::{RELAXATION_PASSES, SELF_WEIGHT};
use crate::Stream;
use crate::collections::paced;
use crate::search::{Board, Lane};

/// The work of a pass, for each cell and pin.
const PASS_WORK: u64 = 5;
/// Keeps a rating finite where two cells have come together.
const MIN_DISTANCE: f32 = 1e-12;

/// A cell's coordinates.
pub type Point = [f32; 8];

/// The square of the distance, which is never 0.
pub fn distance(a: &Point, b: &Point) -> f32 {
    a.iter().zip(b).map(|(a, b)| (a - b) * (a - b)).sum::<f32>() + MIN_DISTANCE
}

/// Each cell's point.
pub async fn relax(
    graph: &Hypergraph,
    stream: &mut Stream,
    lane: &mut Lane<impl Board>,
) -> Vec<Point> {
    let random = graph.cells().map(|_| from_fn(|_| stream.unit() as f32));
    let mut points: Vec<Point> = paced::collect(random).await;
    // Each net's centre, and its pull on each of its cells.
    let mut centres = vec![(Point::default(), 0.0); graph.nets.len()];
    for _ in 0..RELAXATION_PASSES {
        paced::each(centres.iter_mut().zip(0..), |(centre, net)| {
            let (cells, mut sum) = (graph.cells_of(net), Point::default());
            cells.iter().for_each(|&cell| sum = from_fn(|at| sum[at] + points[cell as usize][at]));
            let share = 1.0 / cells.len().max(1) as f32;
            *centre = (sum.map(|sum| sum * share), graph.net(net).weight as f32 * share);
        })
        .await;
        paced::each(points.iter_mut().zip(graph.nets_of.iter()), |(point, nets)| {
            let (mut sum, mut total) = (point.map(|own| own * SELF_WEIGHT), SELF_WEIGHT);
            for (centre, pull) in nets.iter().map(|&net| &centres[net as usize]) {
                (sum, total) = (from_fn(|at| sum[at] + pull * centre[at]), total + pull);
            }
            *point = sum.map(|sum| sum / total);
        })
        .await;
        lane.spend(PASS_WORK * graph.size()).await;
    }
    points
}
