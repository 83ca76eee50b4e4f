//! Annealing among legal orders, on the true cost. A move rearranges a segment and places it again.
//! The set of cells before each later position stays the same, so nothing outside it changes.

use super::cursor::Cursor;
use super::incumbent::{order_of, score};
use super::lanes::offer;
use super::{Legality, Role, RowCost, RowModel, RuledBoard, Step, tuning};
use crate::Stream;
use crate::collections::paced;
use crate::search::{Cooling, Lane, Rounds, accepts};

/// The work of the rules for a cell that is placed, for each of its mentions.
const RULE_WORK: u64 = 25;

/// Anneals in ever longer rounds, on the wire plus a price for tracks above a goal.
pub async fn run<B: RuledBoard>(
    model: impl RowModel,
    rules: &Legality,
    role: Role,
    mut lane: Lane<B>,
) {
    let (mut stream, (track_unit, wire_unit)) = (lane.stream(), model.units());
    let cell_work = model.cell_work() + RULE_WORK * rules.size() / rules.cell_count() as u64;
    let mut polishing_rounds = 0;
    for sweeps in Rounds::new(tuning::FIRST_SWEEPS, tuning::ROUND_GROWTH_PERCENT) {
        let (order, goal, is_polishing, minimises_wire) = {
            let board = lane.board();
            let best = board.incumbent();
            let is_polishing = best.track_goal().is_none();
            let order =
                match role == Role::AnnealRepaired && !is_polishing && !best.repaired.is_empty() {
                    true => best.repaired.clone(),
                    false => order_of(&best.best.layout),
                };
            (order, best.tracks() - u64::from(!is_polishing), is_polishing, best.minimises_wire)
        };
        polishing_rounds += u64::from(is_polishing && !minimises_wire);
        if polishing_rounds > tuning::POLISHING_ROUNDS {
            return;
        }
        // Proved tracks must not be lost, so a round for the wire ends with a prohibitive price.
        let last_price = tuning::EXCESS_PRICE * if is_polishing { 100.0 } else { 1.0 };
        let price = Cooling::new(tuning::EXCESS_PRICE, last_price);
        let first = Cooling::new(tuning::FIRST_TEMPERATURE.0, tuning::FIRST_TEMPERATURE.1);
        let cooling = Cooling::new(first.at(stream.unit()), tuning::LAST_TEMPERATURE);
        let sweeps =
            if polishing_rounds > 0 { tuning::FIRST_SWEEPS * polishing_rounds } else { sweeps };
        let mut row = Row::new(Cursor::new(rules, model.cost().await), order).await;
        for sweep in 0..sweeps {
            let progress = sweep as f64 / sweeps as f64;
            let (price, temperature) = (price.at(progress) / track_unit, cooling.at(progress));
            let energy = |step: &Step| {
                step.wire as f64 / wire_unit + price * step.tracks.saturating_sub(goal) as f64
            };
            paced::each((0..row.order.len()).rev(), |length| row.cursor.truncate(length)).await;
            for _ in 0..row.order.len() {
                let placed = row.try_move(energy, temperature, &mut stream);
                lane.spend(cell_work * placed).await;
            }
            // A layout is dear, so one that only has less wire waits for the end of the round.
            if row.score().0 < lane.board().incumbent().tracks() || sweep + 1 == sweeps {
                offer(model, &row.order, row.score(), &mut lane).await;
            }
        }
        debug_assert!(score(model, &row.order).await == row.score());
        if is_polishing {
            lane.next_epoch().await;
        }
    }
}

/// A legal order, with the cost at each place.
struct Row<'a, C> {
    order: Vec<u32>,
    steps: Vec<Step>,
    /// During a sweep, the cells before the next move's segment.
    cursor: Cursor<'a, C>,
    /// The cells of the segment that are not fixed, as the move leaves them, and the new costs.
    moved: Vec<u32>,
    new_steps: Vec<Step>,
}

impl<'a, C: RowCost> Row<'a, C> {
    async fn new(mut cursor: Cursor<'a, C>, order: Vec<u32>) -> Self {
        let mut steps = Vec::new();
        paced::each(order.iter(), |&cell| {
            steps.push(cursor.cost.step(cell));
            cursor.place(cell);
        })
        .await;
        Self { order, steps, cursor, moved: Vec::new(), new_steps: Vec::new() }
    }

    fn score(&self) -> (u64, u64) {
        self.steps.iter().fold((0, 0), |(tracks, wire), it| (it.tracks.max(tracks), wire + it.wire))
    }

    /// Makes a Metropolis move on a segment that starts at the cursor, and advances the cursor by
    /// one cell. Returns how many cells it placed.
    fn try_move(
        &mut self,
        energy: impl Fn(&Step) -> f64,
        temperature: f64,
        stream: &mut Stream,
    ) -> u64 {
        let Self { order, steps, cursor, moved, new_steps } = self;
        let (rules, first) = (cursor.rules, cursor.order.len());
        let is_long = stream.below(tuning::LONG_MOVE_ONE_IN) == 0;
        let limit =
            if is_long { tuning::LONG_SEGMENT.min(order.len()) } else { tuning::SHORT_SEGMENT };
        let limit = 1 + stream.below(limit);
        let end = order.len().min(first + 2 + stream.below(limit));
        moved.clear();
        moved.extend(order[first..end].iter().filter(|&&cell| !rules.is_fixed[cell as usize]));
        rearrange(moved, rules, stream);
        new_steps.clear();
        let mut free = moved.iter().copied();
        for position in first..end {
            let cell = rules.fixed_at[position].or_else(|| free.next());
            let Some(cell) = cell.filter(|&cell| cursor.allows(cell)) else { break };
            new_steps.push(cursor.cost.step(cell));
            cursor.place(cell);
        }
        let pairs = new_steps.iter().zip(&steps[first..]);
        let rise = pairs.map(|(new, old)| energy(new) - energy(old)).sum();
        if cursor.order.len() == end && accepts(rise, temperature, stream) {
            order[first..end].copy_from_slice(&cursor.order[first..]);
            steps[first..end].copy_from_slice(new_steps);
        }
        cursor.truncate(first);
        cursor.place(order[first]);
        1 + new_steps.len() as u64
    }
}

/// Moves the first block last or the last first, turns the segment anywhere, exchanges its ends, or
/// reverses it. Within one block, single cells move.
fn rearrange(cells: &mut [u32], rules: &Legality, stream: &mut Stream) {
    let Some(last) = cells.len().checked_sub(1) else { return };
    let same_block = |a: &u32, b: &u32| rules.block_of[*a as usize] == rules.block_of[*b as usize];
    let length =
        |block: Option<&[u32]>| block.map(<[u32]>::len).filter(|&it| it <= last).unwrap_or(1);
    match stream.below(7) {
        0 | 1 => cells.rotate_left(length(cells.chunk_by(same_block).next())),
        2 | 3 => cells.rotate_right(length(cells.chunk_by(same_block).next_back())),
        4 => cells.rotate_left(stream.below(last + 1)),
        5 => cells.swap(0, last),
        _ => cells.reverse(),
    }
}
