//! A bound from an eigenvalue: the semidefinite relaxation of a weighted bisection.
//!
//! Give the cells weights w. Every row has a middle, with half the weight on each side. Write it as
//! a vector x of ±1, so that w · x = 0. If the matrix B of the nets has xᵀ B x ≤ 0 for all such x,
//! the cut there is at least a quarter of the sum of B. Three things are free to make that high:
//! the weights, the diagonal of B, and triangle inequalities, which move weight between entries as
//! a flow would. So this bound has both the eigenvalue bound and the flow as special cases. It
//! converges fast on graphs of small diameter, where the flow is weak, and slowly on meshes.
//!
//! [`relaxation`] optimises all three in floating point, and [`rounding`] makes the certificate.

mod lanczos;
mod matrix;
mod part;
mod relaxation;
mod rounding;
mod subspace;
mod triangles;

use layout_core::search::{Cooling, Lane, Rounds, exp};
use layout_core::{CellId, Stream};

use self::part::Part;
use self::relaxation::Relaxation;
use self::rounding::Rounded;
use crate::Certificate;
use crate::model::Instance;
use crate::search::{Board, Engine, Report};
use crate::tuning::eigenvalue as tuning;

/// The work of choosing a region: in all, and for each cell and pin of the netlist.
const REGION_WORK: u64 = 1000;
const REGION_PIN_WORK: u64 = 15;
/// The most bytes for each entry of the matrix, and for each triangle with its certificates.
const ENTRY_BYTES: usize = 48;
const TRIANGLE_BYTES: usize = 16;

/// Solves the relaxation on a part near a widest gap of the best layout, and starts again whenever
/// that stalls. The matrices take half of `memory_cap` at most, and the triangles the rest.
pub async fn run(instance: &Instance, memory_cap: usize, mut lane: Lane<Board>) {
    let (graph, mut stream) = (&instance.whole, lane.stream());
    let max_cells = (memory_cap / 2 / ENTRY_BYTES).isqrt().min(tuning::MAX_CELLS);
    let max_triangles = (memory_cap / 2 / TRIANGLE_BYTES).min(tuning::MAX_TRIANGLES);
    for attempt in 0_u64.. {
        let order = lane.board().best_order();
        let seed = graph.random_cell_near_peak(&order, &mut stream).await;
        lane.spend(REGION_WORK + REGION_PIN_WORK * graph.size()).await;
        let region = graph.region(seed, tuning::MAX_PINS);
        let part = Part::new(&instance.netlist, &region, &order, max_cells, &mut lane).await;
        if part.pairs.is_empty() {
            lane.post(Report::Estimate(graph.through));
            lane.next_epoch().await;
            continue;
        }
        let weights =
            first_weights(&part, attempt, CellId::new(seed as usize), &lane.board(), &mut stream);
        let relaxation = Relaxation::new(&part, &weights, max_triangles);
        let min_steps = tuning::MIN_STALLED_STEPS * (1 + attempt / 2);
        climb(&part, relaxation, min_steps, graph.through, &mut stream, &mut lane).await;
    }
}

/// The bound has many local optima in the weights. The first attempt starts from the degrees. Later
/// ones take turns: from the demands of the best flow, which tries more starts, and from degrees
/// that fade with the distance from `seed` in the row.
fn first_weights(
    part: &Part,
    attempt: u64,
    seed: CellId,
    board: &Board,
    stream: &mut Stream,
) -> Vec<f32> {
    let degrees: Vec<f32> = part.degrees.iter().map(|&degree| degree as f32).collect();
    if attempt.is_multiple_of(2) {
        let centre = part.cells.iter().position(|&cell| cell == seed).unwrap_or(degrees.len() / 2);
        let decay = if attempt == 0 { 0.0 } else { tuning::MAX_DECAY * stream.unit() };
        let fading = |at: usize| exp(-decay * at.abs_diff(centre) as f64 / degrees.len() as f64);
        return degrees.iter().enumerate().map(|(at, degree)| degree * fading(at) as f32).collect();
    }
    let demands: Vec<f32> = part.cells.iter().map(|&cell| board.flow_demand(cell) as f32).collect();
    let ratio = demands.iter().sum::<f32>().max(1.0) / degrees.iter().sum::<f32>();
    let mixed = |(demand, degree)| demand + tuning::DEGREE_PART * ratio * degree;
    demands.into_iter().zip(degrees).map(mixed).collect()
}

/// Iterates in rounds of growing length, until one of at least `min_steps` gains too little. Within a round the penalty and
/// the weights' step fall, so that it ends near to a certificate.
async fn climb(
    part: &Part,
    mut relaxation: Relaxation,
    min_steps: u64,
    through: u64,
    stream: &mut Stream,
    lane: &mut Lane<Board>,
) {
    let (mut penalty, mut best) = (tuning::FIRST_PENALTY, f64::MIN);
    for steps in Rounds::new(tuning::FIRST_STEPS, tuning::ROUND_GROWTH_PERCENT) {
        let cooling = Cooling::new(penalty, penalty / tuning::PENALTY_FALL);
        let first_balance_step =
            tuning::BALANCE_STEP.min(tuning::MAX_BALANCE_TRAVEL / steps as f64);
        for step in 0..steps {
            let progress = step as f64 / steps as f64;
            let balance_step = first_balance_step * (1.0 - progress);
            relaxation.step(cooling.at(progress) as f32, balance_step as f32, stream, lane).await;
        }
        let rounded = Rounded::new(part, &relaxation, stream, lane).await;
        let (estimate, floor) =
            (rounded.estimate(), lane.board().lower_bound().saturating_sub(through));
        lane.post(Report::Estimate(through.saturating_add(estimate.ceil() as u64)));
        if let Some((bound, matrix)) = rounded.certify(floor, lane).await {
            lane.post(Report::Bound(
                Engine::Eigenvalue,
                bound + through,
                Certificate::Eigenvalue(matrix),
            ));
        }
        if is_spent(steps as f64 / min_steps as f64, estimate, best, floor as f64) {
            return;
        }
        best = best.max(estimate);
        if rounded.loss() > tuning::LOSS.1 {
            penalty /= tuning::PENALTY_CHANGE;
        } else if rounded.loss() < tuning::LOSS.0 {
            penalty *= tuning::PENALTY_CHANGE;
        }
    }
}

/// Whether to end an attempt whose last round took it from `best` to `estimate`. `age` is that
/// round's steps over the attempt's least, and `floor` the best bound of all engines.
fn is_spent(age: f64, estimate: f64, best: f64, floor: f64) -> bool {
    let gain = (estimate - best).max(0.0);
    let is_hopeless = estimate + tuning::CATCH_UP * gain < tuning::NEAR * floor;
    let is_stalled = gain <= tuning::MIN_GAIN * best.abs();
    let patience = if estimate > floor - tuning::WITHIN_REACH { tuning::PATIENCE } else { 1.0 };
    is_hopeless && age >= tuning::HOPELESS_AGE || is_stalled && age >= patience
}
