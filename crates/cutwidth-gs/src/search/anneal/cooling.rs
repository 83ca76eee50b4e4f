//! One cooling of one order.

use layout_core::Stream;
use layout_core::search::{Cooling, Lane};

use super::row::{Bath, Row, Wiring};
use crate::model::Graph;
use crate::search::Board;

const LAST_HEAT: f64 = 0.05;

/// How a cooling goes.
#[derive(Clone, Copy, Debug)]
pub struct Recipe {
    pub sweeps: u64,
    /// The first temperature, in units that suit the graph.
    pub heat: f64,
    /// The cost grows like this power of the cut at first, and like `last_power` in the end.
    pub first_power: f64,
    pub last_power: f64,
    /// In a narrow row the cost grows by e in no fewer nets than this.
    pub least_softness: f64,
    /// The slope of the cost far below the peak, which keeps the rest of the row in order.
    pub floor: f64,
}

/// The peak cut, then a measure of how much of the row is near it.
pub type Rank = (i32, u64);

pub fn rank(cuts: &[i32]) -> Rank {
    let peak = cuts.iter().copied().max().unwrap_or(0);
    let near = |&cut: &i32| 1_u64 << 24 >> (2 * (peak - cut).min(15));
    (peak, cuts.iter().map(near).sum())
}

/// Anneals `order`, and returns the best order seen. With `homes` that is the last one, since the
/// fixed cells reach their places only in the end.
pub async fn cool(
    (graph, homes): (&Graph, &[u32]),
    order: &[u32],
    recipe: Recipe,
    (bath, stream): (&mut Bath, &mut Stream),
    lane: &mut Lane<Board>,
) -> (Rank, Vec<u32>) {
    let wiring = Wiring::new(graph).await;
    lane.spend(30 * graph.size()).await;
    let mut row = Row::new(&wiring, order, homes).await;
    let cells = order.len();
    let room = graph.most_degree().await;
    let weight = graph.mean_weight();
    let degree = weight * (graph.size() as f64 / cells as f64 - 1.0).max(1.0);
    let unit = (weight * degree).sqrt();
    let temperature = Cooling::new(recipe.heat * unit, LAST_HEAT * unit);
    let power = Cooling::new(recipe.first_power, recipe.last_power);
    let pull = Cooling::new(0.1 * degree, 4.0 * f64::from(room.max(1)));

    let mut best = (rank(row.cuts()), order.to_vec());
    let mut peak = best.0.0;
    let stage = recipe.sweeps.div_ceil(200);
    for sweep in 0..recipe.sweeps {
        if sweep % stage == 0 {
            let late = sweep as f64 / (recipe.sweeps - 1).max(1) as f64;
            let softness = (f64::from(peak) / power.at(late)).max(recipe.least_softness * weight);
            bath.cost.set(peak, room, softness, recipe.floor);
            (bath.temperature, bath.pull) = (temperature.at(late), pull.at(late));
            lane.spend(200 + 4 * bath.cost.len() as u64).await;
        }
        for first in (0..cells).step_by(64) {
            let mut work = 0;
            for cell in first..cells.min(first + 64) {
                let draw = stream.below(1 << 30);
                let leap = if (draw >> 10).is_multiple_of(8) { 1000 } else { 0 };
                work += row.shake(cell as u32, bath, leap, draw);
            }
            lane.spend(work).await;
        }
        peak = row.cuts().iter().copied().max().unwrap_or(0);
        if peak <= best.0.0 || !homes.is_empty() {
            let reached = rank(row.cuts());
            if reached <= best.0 || !homes.is_empty() {
                best.0 = reached;
                best.1.copy_from_slice(row.order());
            }
        }
    }
    best
}
