//! The engines behind [`solve`](crate::solve), and what they share.

pub mod anneal;
mod board;
pub mod exact;

pub use board::{Board, Engine, Report, Stats};
use layout_core::search::Lane;

use crate::Problem;

/// Posts a valid order of all cells, if it beats the best.
pub async fn offer(problem: &Problem, engine: Engine, order: &[u32], lane: &mut Lane<Board>) {
    let (score, size) = (problem.whole.score(order).await, problem.whole.size());
    lane.spend(15 * size).await;
    if lane.board().is_beaten_by(score) {
        let layout = problem.routed(order).await;
        lane.post(Report::Layout(engine, score, layout));
        lane.spend(80 * size).await;
    }
}
