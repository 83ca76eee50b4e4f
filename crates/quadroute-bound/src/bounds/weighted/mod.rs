//! Weighted cuts: lower bounds from a weight on each edge of the grid as seen from above.
//!
//! With weights from 0 to 1, the overflow is at least the weighted use less the weighted capacity,
//! and each net's use costs at least its cheapest tree. A window is the case of 0 and 1. With any
//! weights, a routing without overflow is at least as long as the cheapest trees under 1 + weight,
//! less the weighted capacity. A router's prices give the weights, and [`ascent`] bounds the trees.

mod ascent;
mod graph;

use layout_core::collections::paced;
use layout_core::{Direction, GridEdge};

use super::length::NetBound;
use crate::model::Numbering;
use crate::search::router::Router;
use crate::search::{Report, Worker};
use crate::tuning::weighted::{self as tuning, Pricing};
use crate::{Certificate, Objective, Problem};
use ascent::Ascent;
use graph::Graph;

const UNIT: u32 = Certificate::UNIT_WEIGHT;
/// The steps of giving an edge its weight.
const WEIGHT_STEPS: usize = 8;

/// What the weights bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Overflow,
    Wire,
}

/// An edge, its weight and its capacity.
type Weighted = (GridEdge, u32, u32);

/// Whether the problem has capacities that count, and is small enough.
pub fn applies(problem: &Problem) -> bool {
    let (design, grid) = (problem.design(), problem.design().grid());
    problem.objective() == Objective::Overflow
        && u64::from(grid.columns()) * u64::from(grid.rows()) <= tuning::MOST_CELLS
        && design.pin_count() <= tuning::MOST_PINS
}

/// Posts ever better weights, while the board wants them and they still improve. `lengths` are the
/// bounds of this lane's nets.
pub async fn run(problem: &Problem, form: Form, lengths: &[NetBound], worker: &mut Worker) {
    let pricing = if form == Form::Wire { &tuning::WIRE } else { &tuning::OVERFLOW };
    let grid = problem.design().grid();
    let edges = (0..grid.columns()).flat_map(|x| {
        (0..grid.rows()).flat_map(move |y| Direction::ALL.map(|way| GridEdge::new(x, y, way)))
    });
    let mut edges =
        paced::collect(edges.filter_map(|edge| Some((edge, 0, grid.capacity(edge)?)))).await;
    let mut router = Router::for_prices(problem, worker).await;
    let (mut slope, mut passes) = (pricing.first_slope, tuning::FIRST_PASSES);
    let (mut best, mut patience) = (i128::MIN, tuning::PATIENCE);
    for _ in 0..tuning::MOST_SERIES {
        let prices = router.mean_prices(pricing, slope, passes, worker).await;
        set_weights(&mut edges, &prices, pricing, problem, worker).await;
        let proved = evaluate(problem, form, &edges, lengths, worker).await;
        let least_gain = (proved.abs() / tuning::GAIN_DIVISOR).max(i128::from(UNIT) / 4);
        patience = if proved - least_gain > best { tuning::PATIENCE } else { patience - 1 };
        if proved > best.max(0) {
            let weights =
                edges.iter().filter(|edge| edge.1 > 0).map(|&(edge, weight, _)| (edge, weight));
            let whole = (proved as u128).div_ceil(UNIT.into()) as u64;
            worker.announce(|| Report::Weights(form, whole, weights.collect()));
        }
        best = best.max(proved);
        if patience == 0 || worker.agreed(|board| board.wanted_weights()).await != Some(form) {
            return;
        }
        (slope, passes) =
            (slope * pricing.decay, passes + passes * tuning::PASS_GROWTH_PERCENT / 100);
    }
}

async fn set_weights(
    edges: &mut [Weighted],
    prices: &[f32],
    pricing: &Pricing,
    problem: &Problem,
    worker: &mut Worker,
) {
    let numbering = Numbering::flat(problem.design());
    for (edge, weight, capacity) in edges {
        // Without tracks, the highest weight takes nothing from the bound.
        let price = if *capacity == 0 {
            pricing.cap
        } else {
            prices[numbering.lowest_edge(*edge) as usize]
        };
        *weight = (price.min(pricing.cap) / pricing.unit * UNIT as f32).round() as u32;
        worker.spend(WEIGHT_STEPS).await;
    }
}

/// The overflow or the detours that the weights prove, times their unit.
async fn evaluate(
    problem: &Problem,
    form: Form,
    edges: &[Weighted],
    lengths: &[NetBound],
    worker: &mut Worker,
) -> i128 {
    let (design, length_cost) = (problem.design(), if form == Form::Wire { UNIT } else { 0 });
    let graph = Graph::new(design.grid(), edges, length_cost.into(), worker).await;
    let (mut ascent, mut trees) = (Ascent::new(&graph), 0);
    for ((net, _), bound) in worker.nets(design).zip(lengths) {
        let cost = ascent.bound(design, net, worker).await;
        trees += u128::from(cost.saturating_sub(u64::from(length_cost) * u64::from(bound.wire)));
    }
    let capacity = edges.iter().map(|&(_, weight, tracks)| i128::from(weight) * i128::from(tracks));
    worker.sum(trees).await as i128 - capacity.sum::<i128>()
}
