//! The multilevel scheme: coarsen the graph, then anneal each level from the coarsest down.

use crate::search::{Board, Lane};

use super::algebraic_distance::relax;
use super::coarsen::{Level, barycentres, sorted_by_position};
use super::tuning::multilevel::{
    COARSE_SWEEP_FACTOR, COARSEST_CELLS, MATCH_DISTANCE, MATCH_DISTANCE_DIVISOR, MAX_KEPT_PERCENT,
    MAX_V_CYCLE_LEVELS, MIN_COARSE_EXPONENT, MIN_RELAXED_CELLS, MIN_SMOOTHED_CELLS,
    SMOOTHING_PASSES,
};
use super::{Annealer, Hypergraph, Schedule, greedy_order, places};

/// The work, for each cell and pin, of projecting an order, of one barycentre pass, and of sorting
/// and scoring its result.
const PROJECT_WORK: u64 = 40;
const BARYCENTRE_WORK: u64 = 6;
const SORT_WORK: u64 = 20;

/// An order of `finest`, from annealing all coarser levels. With a `start` this is a V-cycle: only
/// cells that lie close in that order are merged, and the coarsest level starts from it.
pub async fn anneal(
    annealer: &mut Annealer<impl Board>,
    finest: &Hypergraph,
    start: Option<&[u32]>,
    schedule: Schedule,
) -> Vec<u32> {
    let (mut levels, mut order) = coarsen(annealer, finest, start).await;
    while let Some(level) = levels.pop() {
        // The coarser a level, the cheaper its sweeps and the more it gets. Only the coarsest,
        // which settle the overall shape, get more than the finest.
        let ratio = finest.cell_count() as f64 / level.graph.cell_count() as f64;
        let coarse = Schedule {
            sweeps: (schedule.sweeps as f64 * ratio.sqrt() * COARSE_SWEEP_FACTOR) as u64,
            last_exponent: schedule.first_exponent.max(MIN_COARSE_EXPONENT),
            ..schedule
        };
        order = annealer.cool_cuts(&level.graph, &order, &[], coarse).await.order;
        let fine = levels.last().map_or(finest, |level| &level.graph);
        order = level.project(fine, &order).await;
        annealer.lane.spend(PROJECT_WORK * fine.size()).await;
        if order.len() >= MIN_SMOOTHED_CELLS {
            order = smooth(fine, order, &mut annealer.lane).await;
        }
    }
    order
}

/// The ever coarser levels, and a first order of the coarsest graph.
async fn coarsen(
    Annealer { stream, lane, .. }: &mut Annealer<impl Board>,
    finest: &Hypergraph,
    start: Option<&[u32]>,
) -> (Vec<Level>, Vec<u32>) {
    let (mut levels, unit_sizes) = (Vec::<Level>::new(), vec![1; finest.cell_count()]);
    let mut order = start.map(<[u32]>::to_vec);
    let depth = if start.is_some() { 1 + stream.below(MAX_V_CYCLE_LEVELS) } else { usize::MAX };
    while levels.len() < depth {
        let (graph, sizes) = levels.last().map_or((finest, &unit_sizes), |l| (&l.graph, &l.sizes));
        let cells = graph.cell_count();
        if cells <= COARSEST_CELLS {
            break;
        }
        let place = order.as_deref().map(places);
        let max_distance = MATCH_DISTANCE + cells as u32 / MATCH_DISTANCE_DIVISOR;
        let near = place.as_deref().map(|place| (place, max_distance));
        let mut points = Vec::new();
        if near.is_none()
            && finest.cell_count() >= MIN_RELAXED_CELLS.0
            && cells >= MIN_RELAXED_CELLS.1
        {
            points = relax(graph, stream, lane).await;
        }
        let level = Level::new(graph, sizes, near, &points, stream, lane).await;
        if level.graph.cell_count() * 100 > cells * MAX_KEPT_PERCENT {
            break;
        }
        if let Some(order) = &mut order {
            *order = level.restrict(order).await;
        }
        levels.push(level);
    }
    let order = match order {
        Some(order) => order,
        None => greedy_order(levels.last().map_or(finest, |level| &level.graph)).await,
    };
    (levels, order)
}

/// Barycentre passes, for as long as they shorten the wire. They undo the local disorder that
/// projection leaves, far faster than single moves could.
async fn smooth(graph: &Hypergraph, mut best: Vec<u32>, lane: &mut Lane<impl Board>) -> Vec<u32> {
    let mut positions: Vec<f32> = places(&best).iter().map(|&at| at as f32).collect();
    let mut least_wire = wire(graph, &best).await;
    for passes in SMOOTHING_PASSES {
        for _ in 0..passes {
            positions = barycentres(graph, &positions, positions.len() as f32).await;
            lane.spend(BARYCENTRE_WORK * graph.size()).await;
        }
        let order = sorted_by_position(&positions).await;
        let own = wire(graph, &order).await;
        lane.spend(SORT_WORK * graph.size()).await;
        if own >= least_wire {
            break;
        }
        (least_wire, best) = (own, order);
    }
    best
}

async fn wire(graph: &Hypergraph, order: &[u32]) -> u64 {
    graph.cuts(order).await.into_iter().map(|cut| cut as u64).sum()
}
