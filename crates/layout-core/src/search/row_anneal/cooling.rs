//! One cooling of one order.

use crate::Stream;
use crate::search::{Board, Cooling, Lane};

use super::adjacency::Adjacency;
use super::tuning::cooling as tuning;
use super::{GapRow, HeatBath, Hypergraph, NOISE_SEEDS, Row};

/// The work of building a row, for each cell and pin.
const SET_UP_WORK: u64 = 30;
/// The work of starting a stage: in all, and for each entry of the cost table.
const STAGE_WORK: u64 = 200;
const COST_ENTRY_WORK: u64 = 4;
/// The moves whose work is reported together.
const BATCH: usize = 64;

/// The parameters of one cooling. `tuning::cooling` gives their units.
#[derive(Clone, Copy, Debug)]
pub struct Schedule {
    pub sweeps: u64,
    pub first_temperature: f64,
    /// Near the peak, a gap's cost grows like this power of its cut at first, and like
    /// `last_exponent` in the end.
    pub first_exponent: f64,
    pub last_exponent: f64,
    /// The least rise in the cut that multiplies the cost's slope by e. It matters in a narrow row.
    pub min_scale: f64,
    /// The slope of the cost far below the peak, which keeps the rest of the row in order.
    pub wire_cost: f64,
}

impl Schedule {
    /// No one schedule suits every graph, so each round draws its own.
    pub fn random(sweeps: u64, stream: &mut Stream) -> Self {
        let mut log_uniform = |(low, high)| Cooling::new(low, high).at(stream.unit());
        Self {
            sweeps,
            first_exponent: log_uniform(tuning::FIRST_EXPONENT),
            first_temperature: log_uniform(tuning::FIRST_TEMPERATURE),
            last_exponent: log_uniform(tuning::LAST_EXPONENT),
            min_scale: log_uniform(tuning::MIN_SCALE),
            wire_cost: log_uniform(tuning::WIRE_COST),
        }
    }
}

/// How good a cut profile is. Lower is better.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Rank {
    pub peak: i32,
    /// The gaps, each weighted by how near its cut is to the peak, in fixed point.
    gaps_near_peak: u64,
}

pub fn rank(cuts: &[i32]) -> Rank {
    let peak = cuts.iter().copied().max().unwrap_or(0);
    // The cap only keeps the shift in range: the weight is 0 by then.
    let weight = |&cut: &i32| 1_u64 << 24 >> (tuning::RANK_DECAY_BITS * (peak - cut).min(15));
    Rank { peak, gaps_near_peak: cuts.iter().map(weight).sum() }
}

/// An order, and how good its profile is.
#[derive(Clone, Debug)]
pub struct RankedOrder {
    pub rank: Rank,
    pub order: Vec<u32>,
}

/// What one move can change, which sets the scale of a cooling.
#[derive(Clone, Copy, Debug)]
pub struct Units {
    /// The mean weight of a net, and that of a cell's nets.
    pub weight: f64,
    pub degree: f64,
    /// The most by which one move can raise the profile.
    pub max_degree: i32,
}

impl Units {
    pub async fn of(graph: &Hypergraph) -> Self {
        let (max_degree, weight) = (graph.max_degree().await, graph.mean_weight());
        let degree = weight * (graph.size() as f64 / graph.cell_count() as f64 - 1.0).max(1.0);
        Self { weight, degree, max_degree }
    }
}

/// What an annealing lane keeps from one cooling to the next.
#[derive(Debug)]
pub struct Annealer<B: Board> {
    heat_bath: HeatBath,
    pub stream: Stream,
    pub lane: Lane<B>,
}

impl<B: Board> Annealer<B> {
    pub fn new(lane: Lane<B>) -> Self {
        let mut stream = lane.stream();
        Self { heat_bath: HeatBath::new(&mut stream), stream, lane }
    }

    /// [Cools](Self::cool) an order on its cuts. `fixed_places` is as in [`GapRow`].
    pub async fn cool_cuts(
        &mut self,
        graph: &Hypergraph,
        order: &[u32],
        fixed_places: &[u32],
        schedule: Schedule,
    ) -> RankedOrder {
        let adjacency = Adjacency::new(graph).await;
        self.lane.spend(SET_UP_WORK * graph.size()).await;
        let row = GapRow::new(&adjacency, order, fixed_places).await;
        self.cool(row, Units::of(graph).await, schedule).await
    }

    /// Anneals a row, and returns the best order seen after any sweep. With fixed cells it returns
    /// the last one.
    pub async fn cool(
        &mut self,
        mut row: impl Row,
        units: Units,
        schedule: Schedule,
    ) -> RankedOrder {
        let Self { heat_bath, stream, lane } = self;
        let (stages, cells, has_fixed) =
            (Stages::new(units, schedule), row.order().len(), row.has_fixed());
        let mut best = RankedOrder { rank: rank(row.profile()), order: row.order().to_vec() };
        let mut peak = best.rank.peak;
        let sweeps_per_stage = schedule.sweeps.div_ceil(tuning::MAX_STAGES);
        for index in 0..schedule.sweeps {
            if index % sweeps_per_stage == 0 {
                stages.apply(index as f64 / (schedule.sweeps - 1).max(1) as f64, peak, heat_bath);
                lane.spend(STAGE_WORK + COST_ENTRY_WORK * heat_bath.cost.entries() as u64).await;
            }
            for first in (0..cells).step_by(BATCH) {
                let batch = first as u32..cells.min(first + BATCH) as u32;
                lane.spend(move_each(&mut row, batch, heat_bath, stream)).await;
            }
            peak = row.profile().iter().copied().max().unwrap_or(0);
            if peak <= best.rank.peak || has_fixed {
                let reached = rank(row.profile());
                if reached <= best.rank || has_fixed {
                    best.rank = reached;
                    best.order.copy_from_slice(row.order());
                }
            }
        }
        debug_assert!(row.matches_recount().await);
        best
    }
}

/// Moves each of these cells once, and returns the work.
fn move_each(
    row: &mut impl Row,
    cells: std::ops::Range<u32>,
    heat_bath: &HeatBath,
    stream: &mut Stream,
) -> u64 {
    let mut work = 0;
    for cell in cells {
        // One draw serves twice: bits that the noise does not use decide whether the move is long.
        let noise_seed = stream.below(NOISE_SEEDS);
        let is_long = (noise_seed >> 10).is_multiple_of(tuning::LONG_MOVE_ONE_IN);
        let min_scan = if is_long { tuning::LONG_SCAN } else { 0 };
        work += row.heat_bath_move(cell, heat_bath, min_scan, noise_seed);
    }
    work
}

/// A schedule in the units of one graph.
struct Stages {
    temperature: Cooling,
    exponent: Cooling,
    displacement_penalty: Cooling,
    min_scale: f64,
    wire_cost: f64,
    /// The most by which one move can raise a cut.
    max_degree: i32,
}

impl Stages {
    fn new(Units { weight, degree, max_degree }: Units, schedule: Schedule) -> Self {
        let unit = (weight * degree).sqrt();
        let (first_penalty, last_penalty) = tuning::DISPLACEMENT_PENALTY;
        Self {
            temperature: Cooling::new(
                schedule.first_temperature * unit,
                tuning::LAST_TEMPERATURE * unit,
            ),
            exponent: Cooling::new(schedule.first_exponent, schedule.last_exponent),
            displacement_penalty: Cooling::new(
                first_penalty * degree,
                last_penalty * f64::from(max_degree.max(1)),
            ),
            min_scale: schedule.min_scale * weight,
            wire_cost: schedule.wire_cost,
            max_degree,
        }
    }

    /// Sets the heat bath for the stage at `progress`, from 0 to 1, in a row with this peak cut.
    fn apply(&self, progress: f64, peak: i32, heat_bath: &mut HeatBath) {
        let scale = (f64::from(peak) / self.exponent.at(progress)).max(self.min_scale);
        heat_bath.cost.set(peak, self.max_degree, scale, self.wire_cost);
        heat_bath.temperature = self.temperature.at(progress);
        heat_bath.displacement_penalty = self.displacement_penalty.at(progress);
    }
}
