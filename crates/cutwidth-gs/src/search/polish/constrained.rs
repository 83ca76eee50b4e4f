//! Annealing on the true cost, for pins and fixed cells. Each move places its whole segment again,
//! so it is slow, and only refines an order that is good already.

use layout_core::Stream;
use layout_core::collections::paced;
use layout_core::search::row_anneal::{GapCost, RankedOrder, rank};
use layout_core::search::{Cooling, Lane, Rounds, accepts};

use crate::model::{Graph, Instance, Prefix};
use crate::search::{Board, Engine, Report, offer};
use crate::tuning::constrained_polish as tuning;

/// The work of placing a cell: in all, and for each of its pins, at cell level and at pin level.
const CELL_WORK: u64 = 20;
const CELL_LEVEL_PIN_WORK: u64 = 10;
const PIN_LEVEL_PIN_WORK: u64 = 50;
/// The work of each entry of the cost table.
const COST_ENTRY_WORK: u64 = 4;
/// The cells that are placed between two pauses.
const CELLS_PER_PAUSE: usize = 1 << 10;

/// Anneals the best layout again and again, in ever longer rounds.
pub async fn run(instance: &Instance, mut lane: Lane<Board>) {
    let mut stream = lane.stream();
    for sweeps in Rounds::new(tuning::FIRST_SWEEPS, tuning::ROUND_GROWTH_PERCENT) {
        let (order, version) = (lane.board().best_order(), lane.board().version());
        let found = cool(instance, order, sweeps, &mut stream, &mut lane).await;
        offer(instance, Engine::Polishing, &found.order, &mut lane).await;
        lane.post(Report::Polished(version));
        lane.next_epoch().await;
    }
}

/// Anneals a legal order. On the way it offers each one that is narrower than the best.
pub async fn cool(
    instance: &Instance,
    order: Vec<u32>,
    sweeps: u64,
    stream: &mut Stream,
    lane: &mut Lane<Board>,
) -> RankedOrder {
    let (graph, mut cost) = (&instance.whole, GapCost::default());
    let (weight, mut state) = (graph.mean_weight(), State::new(graph, order).await);
    let first = tuning::MIN_FIRST_TEMPERATURE + tuning::FIRST_TEMPERATURE_SPREAD * stream.unit();
    let cooling = Cooling::new(weight * first, tuning::LAST_TEMPERATURE * weight);
    for sweep in 0..sweeps {
        let peak = state.peak();
        if peak as u64 + graph.through < lane.board().width() {
            offer(instance, Engine::Polishing, &state.order, lane).await;
        }
        cost.set(peak, peak, weight.max(f64::from(peak) / tuning::EXPONENT), tuning::WIRE_COST);
        lane.spend(COST_ENTRY_WORK * cost.entries() as u64).await;
        state.sweep(&cost, cooling.at(sweep as f64 / sweeps as f64), stream, lane).await;
    }
    debug_assert!(state.matches_recount().await);
    RankedOrder { rank: rank(&state.peaks), order: state.order }
}

/// A legal order, with the highest cut over the cell at each place.
struct State<'a> {
    graph: &'a Graph,
    order: Vec<u32>,
    peaks: Vec<i32>,
    /// During a sweep, the cells before the next move's segment.
    prefix: Prefix<'a>,
    /// The segment as a move would leave it, its peaks, and the offsets of its free cells.
    segment: Vec<u32>,
    segment_peaks: Vec<i32>,
    free: Vec<usize>,
}

impl<'a> State<'a> {
    async fn new(graph: &'a Graph, order: Vec<u32>) -> Self {
        let (mut prefix, mut peaks) = (Prefix::new(graph).await, Vec::new());
        for cells in order.chunks(CELLS_PER_PAUSE) {
            place_all(&mut prefix, cells, &mut peaks);
            paced::pause().await;
        }
        Self { graph, order, peaks, prefix, segment: vec![], segment_peaks: vec![], free: vec![] }
    }

    fn peak(&self) -> i32 {
        self.peaks.iter().copied().max().unwrap_or(0)
    }

    /// Tries one move from each place, from left to right.
    async fn sweep(
        &mut self,
        cost: &GapCost,
        temperature: f64,
        stream: &mut Stream,
        lane: &mut Lane<Board>,
    ) {
        let (graph, cells) = (self.graph, self.order.len());
        let pin_work = if graph.pins.is_some() { PIN_LEVEL_PIN_WORK } else { CELL_LEVEL_PIN_WORK };
        let cell_work = CELL_WORK + graph.size() / cells as u64 * pin_work;
        paced::each((0..cells).rev(), |length| self.prefix.truncate(length)).await;
        for first in 0..cells {
            self.try_move(first, cost, temperature, stream);
            self.prefix.truncate(first);
            self.prefix.place(self.order[first], |_, _| {});
            lane.spend(cell_work * self.segment.len() as u64).await;
        }
    }

    /// A Metropolis move on a segment that starts at `first`. No cut outside it changes.
    fn try_move(&mut self, first: usize, cost: &GapCost, temperature: f64, stream: &mut Stream) {
        let Self { graph, order, peaks, prefix, segment, segment_peaks, free } = self;
        let end = order.len().min(first + segment_length(order.len(), stream));
        order[first..end].clone_into(segment);
        let is_free = |cell| graph.fixed.as_ref().is_none_or(|fixed| !fixed.contains(cell));
        free.clear();
        free.extend((0..segment.len()).filter(|&offset| is_free(segment[offset])));
        rearrange(segment, free, stream);
        segment_peaks.clear();
        place_all(prefix, segment, segment_peaks);
        let pairs = segment_peaks.iter().zip(&peaks[first..]);
        let rise = pairs.map(|(&new, &old)| cost.of(new) - cost.of(old)).sum();
        if accepts(rise, temperature, stream) {
            order[first..end].copy_from_slice(segment);
            peaks[first..end].copy_from_slice(segment_peaks);
        }
    }

    /// Whether the peaks and the prefix equal a recount from the order. For debug assertions.
    async fn matches_recount(&self) -> bool {
        let fresh = Self::new(self.graph, self.order.clone()).await;
        fresh.peaks == self.peaks && self.prefix.matches_recount().await
    }
}

/// Two cells or more: mostly few, and now and then any number.
fn segment_length(cells: usize, stream: &mut Stream) -> usize {
    let is_long = stream.below(tuning::LONG_MOVE_ONE_IN) == 0;
    let limit = if is_long { cells.min(tuning::LONG_SEGMENT) } else { tuning::SHORT_SEGMENT };
    let limit = 1 + stream.below(limit);
    2 + stream.below(limit)
}

/// Moves the first free cell last or the last first, exchanges the two, or reverses all.
fn rearrange(segment: &mut [u32], free: &[usize], stream: &mut Stream) {
    use tuning::{FIRST_TO_LAST, LAST_TO_FIRST, REVERSE, SWAP_ENDS};
    let mut swap = |a: &usize, b: &usize| segment.swap(*a, *b);
    let mirrored = free.iter().zip(free.iter().rev());
    let draw = stream.below(FIRST_TO_LAST + LAST_TO_FIRST + SWAP_ENDS + REVERSE);
    if draw < FIRST_TO_LAST {
        free.windows(2).for_each(|pair| swap(&pair[0], &pair[1]));
    } else if draw < FIRST_TO_LAST + LAST_TO_FIRST {
        free.windows(2).rev().for_each(|pair| swap(&pair[0], &pair[1]));
    } else if draw < FIRST_TO_LAST + LAST_TO_FIRST + SWAP_ENDS {
        mirrored.take(1).for_each(|(a, b)| swap(a, b));
    } else {
        mirrored.take(free.len() / 2).for_each(|(a, b)| swap(a, b));
    }
}

/// Places `cells`, and appends the highest cut over each to `peaks`.
fn place_all(prefix: &mut Prefix<'_>, cells: &[u32], peaks: &mut Vec<i32>) {
    for &cell in cells {
        peaks.push(prefix.peak(cell));
        prefix.place(cell, |_, _| {});
    }
}
