//! Shortens the wire of each new best layout, and never widens it.

use layout_core::search::{Cooling, Lane};

use super::row::{Bath, Row, Wiring};
use crate::Problem;
use crate::search::{Board, Engine, Report, offer};

const SWEEPS: u64 = 24;

pub async fn run(problem: &Problem, mut lane: Lane<Board>) {
    let (graph, mut stream) = (&problem.whole, lane.stream());
    let (wiring, mut bath) = (Wiring::new(graph).await, Bath::new(&mut stream));
    let temperature = Cooling::new(2.0 * graph.mean_weight(), 0.05);
    loop {
        let (order, version) = (lane.board().best_order(), lane.board().version());
        let mut row = Row::new(&wiring, &order, &[]).await;
        bath.cost.set(row.cuts().iter().copied().max().unwrap_or(0), 0, f64::INFINITY, 0.0);
        lane.spend(40 * graph.size()).await;
        for sweep in 0..SWEEPS {
            bath.temperature = temperature.at(sweep as f64 / (SWEEPS - 1) as f64);
            for cell in graph.cells() {
                lane.spend(row.shake(cell, &bath, 8, stream.below(1 << 30))).await;
            }
        }
        offer(problem, Engine::Polishing, row.order(), &mut lane).await;
        lane.post(Report::Polished(version));
        lane.next_epoch().await;
    }
}
