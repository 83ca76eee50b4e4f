//! Multilevel simulated annealing of a row, which two solvers run with their own cost.
//!
//! The state is an order of the cells with its *profile*: the cut of each gap, or the load of each
//! column. The move is a heat-bath insertion. Most moves leave the peak unchanged, so the cost is a sum
//! over the whole profile, in which the entries near the peak count exponentially more. Nothing is
//! pruned, and nothing proved.
//!
//! A lane works in ever longer rounds, and keeps a pool of its narrowest orders. A round anneals from
//! scratch on ever finer graphs, or does so from an order of the pool, or only reheats one. The coarse
//! graphs are annealed on their cuts, and the finest on the solver's [`Objective`].

mod adjacency;
mod algebraic_distance;
mod bisection;
mod coarsen;
mod cooling;
mod cost;
mod gap_row;
mod greedy;
mod heat_bath;
mod hypergraph;
mod multilevel;
mod tuning;

pub use adjacency::Adjacency;
pub use cooling::{Annealer, RankedOrder, Schedule, Units, rank};
pub use cost::GapCost;
pub use gap_row::GapRow;
pub use greedy::greedy_order;
pub use heat_bath::{HeatBath, NOISE_SEEDS, Row};
pub use hypergraph::{Hypergraph, HypergraphBuilder, Net, places};
use tuning::anneal::{ELITE_SIZE, FIRST_SWEEPS, FRESH_ROUNDS, SWEEP_GROWTH_DIVISOR};
use tuning::bisection::{CHANCE_LEADING, CHANCE_TRAILING};

use super::{Board, Lane};
use crate::Stream;

/// A solver's own cost of a row.
pub trait Objective<B: Board>: Send + Sync {
    /// Anneals an order of the finest graph on that cost, posts what it finds, and returns it.
    /// `is_projected` says that the order comes from the coarser graphs.
    fn refine(
        &self,
        annealer: &mut Annealer<B>,
        order: Vec<u32>,
        is_projected: bool,
        schedule: Schedule,
    ) -> impl Future<Output = RankedOrder> + Send;

    /// Whether some rounds should start from an annealed bisection of the finest graph.
    fn bisects(&self) -> bool {
        false
    }

    /// The board's best order, if its peak is below `peak` and this lane should work on it too.
    fn narrower(
        &self,
        _lane: &Lane<B>,
        _peak: i32,
    ) -> impl Future<Output = Option<Vec<u32>>> + Send {
        async { None }
    }
}

/// What a round starts from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Start {
    /// A greedy order of the coarsest graph.
    Fresh,
    /// An annealed bisection of the finest graph.
    Bisection,
    /// An elite order, coarsened by a few levels.
    VCycle,
    /// An elite order as it is, or a narrower one from another lane.
    Reheat,
}

/// Makes fresh orders of `graph` and improves the best of them, in ever longer rounds.
pub async fn run<B: Board>(graph: &Hypergraph, objective: impl Objective<B>, lane: Lane<B>) {
    let mut annealer = Annealer::new(lane);
    let (mut elite, mut sweeps_done) = (Elite::default(), 0);
    // The peaks that the two starts from scratch last led to.
    let (mut last_fresh, mut last_bisected) = (i32::MAX, i32::MAX);
    for round in 0_u64.. {
        let sweeps = FIRST_SWEEPS + sweeps_done / SWEEP_GROWTH_DIVISOR;
        sweeps_done += sweeps;
        let schedule = Schedule::random(sweeps, &mut annealer.stream);
        let start = match round < FRESH_ROUNDS {
            true => Start::Fresh,
            false => {
                let chance =
                    if last_bisected <= last_fresh { CHANCE_LEADING } else { CHANCE_TRAILING };
                match [Start::Fresh, Start::VCycle, Start::Reheat][annealer.stream.below(3)] {
                    Start::Fresh if objective.bisects() && annealer.stream.chance(chance) => {
                        Start::Bisection
                    }
                    start => start,
                }
            }
        };
        let parent = elite.select(&mut annealer.stream);
        let order = match start {
            Start::Bisection => bisection::order(&mut annealer, graph, sweeps).await,
            Start::Fresh => multilevel::anneal(&mut annealer, graph, None, schedule).await,
            Start::VCycle => {
                multilevel::anneal(&mut annealer, graph, Some(elite.order(parent)), schedule).await
            }
            Start::Reheat => {
                let narrower = objective.narrower(&annealer.lane, elite.0[0].rank.peak).await;
                narrower.unwrap_or_else(|| elite.order(parent).to_vec())
            }
        };
        let found = objective.refine(&mut annealer, order, start != Start::Reheat, schedule).await;
        match start {
            Start::Fresh => last_fresh = found.rank.peak,
            Start::Bisection => last_bisected = found.rank.peak,
            Start::VCycle | Start::Reheat => {}
        }
        elite.insert(found, matches!(start, Start::VCycle | Start::Reheat).then_some(parent));
    }
}

/// A lane's best orders, the best first.
#[derive(Default)]
struct Elite(Vec<RankedOrder>);

impl Elite {
    /// Tournament selection: the better of two random members.
    fn select(&self, stream: &mut Stream) -> usize {
        stream.below(self.0.len()).min(stream.below(self.0.len()))
    }

    fn order(&self, member: usize) -> &[u32] {
        &self.0[member].order
    }

    /// An order that came from a member can replace only that one, which keeps the elite diverse.
    fn insert(&mut self, found: RankedOrder, parent: Option<usize>) {
        match parent {
            None => self.0.push(found),
            Some(parent) if found.rank.peak <= self.0[parent].rank.peak => self.0[parent] = found,
            Some(_) => {}
        }
        self.0.sort_by_key(|member| member.rank);
        self.0.truncate(ELITE_SIZE);
    }
}
