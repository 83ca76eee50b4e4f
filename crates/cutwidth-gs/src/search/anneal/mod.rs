//! Multilevel annealing on the cut profile.

mod coarsen;
mod cooling;
mod cost;
pub mod polish;
mod row;
pub mod tidy;

use layout_core::Stream;
use layout_core::search::{Cooling, Lane};

use self::coarsen::{Level, relaxed, sorted};
use self::cooling::{Rank, Recipe, cool, rank};
use self::row::Bath;
use super::exact::mend;
use super::{Board, Engine, offer};
use crate::Problem;
use crate::gurari_sudborough::kang_order;
use crate::model::{Graph, places};

/// How many of the best orders a lane keeps.
const ELITE: usize = 4;
/// Coarsening ends at about this many cells.
const COARSEST: usize = 16;
/// From this many cells on, a projected order is also smoothed.
const SMOOTHED: usize = 1000;

struct Annealer<'a> {
    graph: &'a Graph,
    homes: Vec<u32>,
    bath: Bath,
    stream: Stream,
    lane: Lane<Board>,
}

/// Makes fresh orders and reheats the best of them, in ever longer rounds.
pub async fn run(problem: &Problem, lane: Lane<Board>) {
    let fixed = problem.whole.fixed.as_ref();
    let graph = if fixed.is_some() { &problem.whole } else { &problem.reduction.graph };
    let mut homes = vec![0; fixed.map_or(0, |_| graph.cell_count())];
    problem.fixed().iter().for_each(|&(cell, at)| homes[cell.index()] = at as u32 + 1);
    let mut stream = lane.stream();
    let mut annealer = Annealer { graph, homes, bath: Bath::new(&mut stream), stream, lane };
    let mut elite: Vec<(Rank, Vec<u32>)> = Vec::new();
    let mut done = 0;
    for round in 0_u64.. {
        let sweeps = 6 + done / 24;
        done += sweeps;
        let recipe = annealer.recipe(sweeps);
        let kind = if round < 3 { 0 } else { annealer.stream.below(3) };
        let slot = annealer.stream.below(elite.len()).min(annealer.stream.below(elite.len()));
        let mut found = match kind {
            0 => annealer.cycle(None, recipe).await,
            1 => annealer.cycle(Some(&elite[slot].1), recipe).await,
            _ => annealer.cool(graph, &elite[slot].1, recipe).await,
        };
        if fixed.is_none() && found.0.0 as u64 + graph.through <= annealer.lane.board().width() {
            let Annealer { stream, lane, .. } = &mut annealer;
            mend(graph, &mut found.1, 10 * sweeps * graph.size(), stream, lane).await;
            found.0 = rank(&graph.cuts(&found.1).await);
            lane.spend(30 * graph.size()).await;
        }
        let order = match fixed {
            Some(fixed) => {
                found.1 = fixed.enforce(&found.1);
                found.0 = rank(&graph.cuts(&found.1).await);
                found.1.clone()
            }
            None => problem.reduction.expand(&found.1).await,
        };
        offer(problem, Engine::Annealing, &order, &mut annealer.lane).await;
        // A reheated order replaces only its parent, which keeps the elite diverse.
        if kind == 0 {
            elite.push(found);
        } else if found.0.0 <= elite[slot].0.0 {
            elite[slot] = found;
        }
        elite.sort_by_key(|(rank, _)| *rank);
        elite.truncate(ELITE);
    }
}

impl Annealer<'_> {
    /// No one recipe suits every graph, so each round draws its own.
    fn recipe(&mut self, sweeps: u64) -> Recipe {
        let mut between = |low, high| Cooling::new(low, high).at(self.stream.unit());
        let first_power = between(1.0, 16.0);
        Recipe {
            sweeps,
            heat: between(0.3, 20.0),
            first_power,
            last_power: between(10.0, 100.0),
            least_softness: between(0.2, 1.0),
            floor: between(0.003, 0.3),
        }
    }

    async fn cool(&mut self, graph: &Graph, order: &[u32], recipe: Recipe) -> (Rank, Vec<u32>) {
        let homes = if graph.fixed.is_some() { &self.homes[..] } else { &[] };
        cool((graph, homes), order, recipe, (&mut self.bath, &mut self.stream), &mut self.lane)
            .await
    }

    /// Coarsens the graph, and anneals each level from the coarsest down. With a `start`, clusters
    /// follow that order, and it is the coarsest level's start.
    async fn cycle(&mut self, start: Option<&[u32]>, recipe: Recipe) -> (Rank, Vec<u32>) {
        let (finest, mut levels) = (self.graph, Vec::<Level>::new());
        let unit_mass = vec![1; finest.cell_count()];
        let mut order = start.map(<[u32]>::to_vec);
        let depth = if start.is_some() { 1 + self.stream.below(4) } else { usize::MAX };
        while levels.len() < depth {
            let (graph, mass) = levels.last().map_or((finest, &unit_mass), |l| (&l.graph, &l.mass));
            let cells = graph.cell_count();
            if cells <= COARSEST {
                break;
            }
            let place = order.as_deref().map(places);
            let near = place.as_deref().map(|place| (place, 2 + cells as u32 / 16));
            let level = Level::new(graph, mass, near, &mut self.stream, &mut self.lane).await;
            if level.mass.len() * 20 > cells * 19 {
                break;
            }
            if let Some(order) = &mut order {
                *order = level.lift(order).await;
            }
            levels.push(level);
        }

        let top = levels.last().map_or(finest, |level| &level.graph);
        let mut order = match order {
            Some(order) => order,
            None => kang_order(top).await,
        };
        while let Some(level) = levels.pop() {
            // Coarse levels are cheap, and settle the layout's overall shape.
            let shrunk = (finest.cell_count() as f64 / level.mass.len() as f64).sqrt();
            let sweeps = (recipe.sweeps as f64 * shrunk * 0.4) as u64;
            let coarse = Recipe { sweeps, last_power: recipe.first_power.max(4.0), ..recipe };
            order = self.cool(&level.graph, &order, coarse).await.1;
            let fine = levels.last().map_or(finest, |level| &level.graph);
            order = level.project(fine, &order).await;
            self.lane.spend(40 * fine.size()).await;
            if order.len() >= SMOOTHED {
                order = self.smooth(fine, order).await;
            }
        }
        if let Some(fixed) = &finest.fixed {
            fixed.orient(&mut order);
        }
        self.cool(finest, &order, recipe).await
    }

    /// Straightens ragged fronts far faster than single moves could. It is kept only if it helps.
    async fn smooth(&mut self, graph: &Graph, order: Vec<u32>) -> Vec<u32> {
        let mut spots: Vec<f32> = places(&order).iter().map(|&at| at as f32).collect();
        let mut best = (graph.score(&order).await.wire, order);
        for passes in [1, 3, 8, 20] {
            for _ in 0..passes {
                spots = relaxed(graph, &spots, spots.len() as f32).await;
                self.lane.spend(6 * graph.size()).await;
            }
            let order = sorted(&spots).await;
            let wire = graph.score(&order).await.wire;
            self.lane.spend(20 * graph.size()).await;
            if wire >= best.0 {
                break;
            }
            best = (wire, order);
        }
        best.1
    }
}
