//! Shortens the wire of each new best layout, and never widens it.

use layout_core::search::row_anneal::{Adjacency, GapRow, HeatBath, NOISE_SEEDS, Row};
use layout_core::search::{Cooling, Lane};

use crate::model::Instance;
use crate::search::{Board, Engine, Report, offer};
use crate::tuning::wire_polish::{MIN_SCAN, SWEEPS, TEMPERATURE};

/// The work of building a row, for each cell and pin.
const SET_UP_WORK: u64 = 40;

pub async fn run(instance: &Instance, mut lane: Lane<Board>) {
    let (graph, mut stream) = (&instance.whole, lane.stream());
    let (adjacency, mut heat_bath) = (Adjacency::new(graph).await, HeatBath::new(&mut stream));
    let temperature = Cooling::new(TEMPERATURE.0 * graph.mean_weight(), TEMPERATURE.1);
    loop {
        let (order, version) = (lane.board().best_order(), lane.board().version());
        let mut row = GapRow::new(&adjacency, &order, &[]).await;
        // An infinite scale makes the cost linear in the cut, so its sum is the wire.
        heat_bath.cost.set(row.profile().iter().copied().max().unwrap_or(0), 0, f64::INFINITY, 0.0);
        lane.spend(SET_UP_WORK * graph.size()).await;
        for sweep in 0..SWEEPS {
            heat_bath.temperature = temperature.at(sweep as f64 / (SWEEPS - 1) as f64);
            for cell in graph.cells() {
                let noise_seed = stream.below(NOISE_SEEDS);
                lane.spend(row.heat_bath_move(cell, &heat_bath, MIN_SCAN, noise_seed)).await;
            }
        }
        debug_assert!(row.matches_recount().await);
        offer(instance, Engine::Polishing, row.order(), &mut lane).await;
        lane.post(Report::Polished(version));
        lane.next_epoch().await;
    }
}
