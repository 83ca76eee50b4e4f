//! Annealing on coordinates, for wire length.
//!
//! Items may overlap at a price that rises as the temperature falls. Pairs that keep overlapping
//! pay more, and get more of the moves, until the packing is legal. Rounds grow, and each is
//! followed by a short repair of the best packing, which stays legal even in a very tight die.

mod floor;
mod index;
mod moves;
mod schedule;
mod start;

use floor::Floor;
use layout_core::search::{Lane, Rounds};
use moves::Mover;

use super::{Board, Engine, Report};
use crate::model::{Model, Wires};

pub async fn run(model: &Model, mut lane: Lane<Board>) {
    let mut wires = Wires::new(model, &mut lane).await;
    let (mut stream, pads) = (lane.stream(), wires.fixed_reach());
    // The two lanes finish their rounds in turn.
    let rounds = Rounds::new([40, 69][lane.index() % 2], 200);
    for (round, sweeps) in rounds.enumerate() {
        for (sweeps, from) in [(sweeps, 0.0), (sweeps / 24, schedule::REPAIR)] {
            let mut size = start::region(model, pads, round, &mut stream);
            let spots = if from == 0.0 {
                start::scattered(model, size, &mut stream)
            } else {
                let Some(spots) = lane.board().best().map(|best| model.spots(best)) else {
                    continue;
                };
                let (reach, for_area) = (model.reach(&spots), model.objective.weights().0 > 0);
                size =
                    if for_area { reach } else { [size[0].max(reach[0]), size[1].max(reach[1])] };
                spots
            };
            let mut floor = Floor::new(model, size, spots);
            for id in 0..floor.ids() {
                floor.enter(id);
                floor.spots.get(id).inspect(|spot| wires.put(id, spot));
                lane.spend(400).await;
            }
            let mover = Mover::new(model, floor, &mut wires, &mut stream);
            if let Some(spots) = schedule::anneal(mover, sweeps, from, &mut lane).await {
                lane.post(Report::Found(Engine::Overlap, model.score(&spots)));
                lane.spend(20 * wires.work()).await;
            }
        }
    }
}
