//! An order with its cut profile, and the heat-bath insertion that changes it.
//!
//! A cell's *cut change* is the cut after it less the cut before it. When the cell passes its right
//! neighbour, only the gap between the two changes: its new cut is the cut after both, less the
//! cell's cut change at its new place. Leftwards it is the cut before both, plus that change. So
//! one scan to each side prices every place for the cell, in constant time a place.

use crate::collections::paced;

use super::adjacency::Adjacency;
use super::tuning::heat_bath::MAX_SCAN;
use super::{HeatBath, Row, places};

/// The work of a move: in all, for each pin read, each place scanned and each cell shifted.
const MOVE_WORK: u64 = 80;
const PIN_WORK: u64 = 4;
const SCAN_WORK: u64 = 4;
const SHIFT_WORK: u64 = 3;
/// The fixed work of a net with three or more ends, in pins. A scan of its ends is charged on top.
const PINS_PER_NET: usize = 5;

/// Places count from 1: the left edge is at 0, and the right edge after the last cell.
#[derive(Clone, Debug)]
pub struct GapRow<'a> {
    adjacency: &'a Adjacency,
    cell_at: Vec<u32>,
    place: Vec<u32>,
    /// The cut just after each place.
    cuts: Vec<i32>,
    /// Each larger net's first and last end.
    extremes: Vec<[u32; 2]>,
    /// Each fixed cell's place, and 0 for a free cell. Empty if all are free.
    fixed_places: &'a [u32],
    /// How much the moving cell's cut change drops once the cell at each place is on its left. All
    /// are 0 between moves.
    drops: Vec<i32>,
    /// For each larger net of the moving cell, the first and the last of its other ends.
    other_extremes: Vec<[u32; 2]>,
}

impl<'a> GapRow<'a> {
    pub async fn new(adjacency: &'a Adjacency, order: &[u32], fixed_places: &'a [u32]) -> Self {
        let cells = order.len() as u32;
        let cell_at: Vec<u32> = [cells].iter().chain(order).chain(&[cells + 1]).copied().collect();
        let place = places(&cell_at);
        let extremes = (0..adjacency.weights.len())
            .map(|net| first_and_last(&adjacency.ends_of[net], u32::MAX, &place));
        let extremes = paced::collect(extremes).await;
        let mut cuts = vec![0; cell_at.len()];
        let mut add_span = |ends: [u32; 2], weight| {
            let [a, b] = ends.map(|cell| place[cell as usize] as usize);
            cuts[a.min(b)] += weight;
            cuts[a.max(b)] -= weight;
        };
        paced::each(0..cells, |cell| {
            let once = adjacency.pairs[cell as usize].iter().filter(|(other, _)| cell < *other);
            once.for_each(|&(other, weight)| add_span([cell, other], weight));
        })
        .await;
        paced::each(extremes.iter().zip(&adjacency.weights), |(&ends, &weight)| {
            add_span(ends, weight)
        })
        .await;
        (1..cuts.len()).for_each(|at| cuts[at] += cuts[at - 1]);
        let drops = vec![0; cuts.len()];
        Self {
            adjacency,
            cell_at,
            place,
            cuts,
            extremes,
            fixed_places,
            drops,
            other_extremes: Vec::new(),
        }
    }

    /// The new place for `cell`, and the number of places scanned. Past the places `low` and
    /// `high`, a scan ends once the cost has risen above the cutoff.
    #[inline]
    fn draw_place(
        &self,
        cell: u32,
        from: usize,
        (low, high): (usize, usize),
        heat_bath: &HeatBath,
        noise_seed: usize,
    ) -> (usize, u64) {
        let (cuts, drops, cost) = (&self.cuts[..], &self.drops[..self.cuts.len()], &heat_bath.cost);
        let (mut noise, cutoff) = (heat_bath.noise(noise_seed), heat_bath.cutoff());
        let (mut to, mut least, mut scanned) = (from, noise(), 0);

        let (mut cut_change, mut rise) = (cuts[from] - cuts[from - 1], 0.0);
        for at in from + 1..cuts.len() - 1 {
            cut_change -= drops[at];
            rise += cost.of(cuts[at] - cut_change) - cost.of(cuts[at - 1]);
            rise += self.displacement_change(cell, at - 1, at, heat_bath.displacement_penalty);
            scanned += 1;
            if rise < cutoff {
                let drawn = rise + noise();
                if drawn < least {
                    (to, least) = (at, drawn);
                }
            }
            if at >= high && (rise >= cutoff || at >= from + MAX_SCAN) {
                break;
            }
        }
        (cut_change, rise) = (cuts[from] - cuts[from - 1], 0.0);
        for at in (1..from).rev() {
            cut_change += drops[at];
            rise += cost.of(cuts[at - 1] + cut_change) - cost.of(cuts[at]);
            rise += self.displacement_change(cell, at + 1, at, heat_bath.displacement_penalty);
            scanned += 1;
            if rise < cutoff {
                let drawn = rise + noise();
                if drawn < least {
                    (to, least) = (at, drawn);
                }
            }
            if at <= low && (rise >= cutoff || at + MAX_SCAN <= from) {
                break;
            }
        }
        (to, scanned)
    }

    /// The change in the fixed cells' penalty when `cell`, at `from`, passes the cell at `to`.
    #[inline]
    fn displacement_change(&self, cell: u32, from: usize, to: usize, penalty: f64) -> f64 {
        if self.fixed_places.is_empty() {
            return 0.0;
        }
        let further =
            |cell: u32, from: usize, to: usize| match self.fixed_places[cell as usize] as usize {
                0 => 0.0,
                required => to.abs_diff(required) as f64 - from.abs_diff(required) as f64,
            };
        penalty * (further(cell, from, to) + further(self.cell_at[to], to, from))
    }

    /// Fills `drops` for `cell`. Returns its first and last neighbour's place, and the pins read.
    #[inline]
    fn fill_drops(&mut self, cell: u32) -> (usize, usize, u64) {
        let Self { adjacency, place, drops, other_extremes, .. } = self;
        let (mut first, mut last) = (usize::MAX, 0);
        let mut mark = |other: u32, amount: i32| {
            let at = place[other as usize] as usize;
            drops[at] += amount;
            (first, last) = (first.min(at), last.max(at));
        };
        let pairs = &adjacency.pairs[cell as usize];
        pairs.iter().for_each(|&(other, weight)| mark(other, 2 * weight));
        let mut pins = pairs.len();
        other_extremes.clear();
        for &net in &adjacency.nets_of[cell as usize] {
            let mut extremes = self.extremes[net as usize];
            if extremes.contains(&cell) {
                extremes = first_and_last(&adjacency.ends_of[net as usize], cell, place);
                pins += adjacency.ends_of[net as usize].len();
            }
            extremes.iter().for_each(|&other| mark(other, adjacency.weights[net as usize]));
            other_extremes.push(extremes);
            pins += PINS_PER_NET;
        }
        (first, last, pins as u64)
    }

    /// Makes the move, and clears `drops`.
    #[inline]
    fn apply_move(&mut self, cell: u32, from: usize, to: usize) {
        let Self { adjacency, cell_at, place, cuts, drops, .. } = self;
        let mut cut_change = cuts[from] - cuts[from - 1];
        for at in from + 1..=to {
            cut_change -= std::mem::take(&mut drops[at]);
            (cuts[at - 1], cell_at[at - 1]) = (cuts[at] - cut_change, cell_at[at]);
            place[cell_at[at] as usize] -= 1;
        }
        for at in (to..from).rev() {
            cut_change += std::mem::take(&mut drops[at]);
            (cuts[at], cell_at[at + 1]) = (cuts[at - 1] + cut_change, cell_at[at]);
            place[cell_at[at] as usize] += 1;
        }
        (cell_at[to], place[cell as usize]) = (cell, to as u32);
        let mut clear = |other: u32| {
            let at = place[other as usize];
            drops[at as usize] = 0;
            at as usize
        };
        adjacency.pairs[cell as usize].iter().for_each(|&(other, _)| _ = clear(other));
        for (&net, &[first, last]) in
            adjacency.nets_of[cell as usize].iter().zip(&self.other_extremes)
        {
            let first = if clear(first) < to { first } else { cell };
            self.extremes[net as usize] = [first, if clear(last) > to { last } else { cell }];
        }
    }
}

impl Row for GapRow<'_> {
    fn order(&self) -> &[u32] {
        &self.cell_at[1..self.cell_at.len() - 1]
    }

    fn profile(&self) -> &[i32] {
        &self.cuts[..self.cuts.len() - 1]
    }

    fn has_fixed(&self) -> bool {
        !self.fixed_places.is_empty()
    }

    async fn matches_recount(&self) -> bool {
        let fresh = Self::new(self.adjacency, self.order(), self.fixed_places).await;
        (&self.place, &self.cuts, &self.extremes, &self.drops)
            == (&fresh.place, &fresh.cuts, &fresh.extremes, &fresh.drops)
    }

    #[inline]
    fn heat_bath_move(
        &mut self,
        cell: u32,
        heat_bath: &HeatBath,
        min_scan: usize,
        noise_seed: usize,
    ) -> u64 {
        let from = self.place[cell as usize] as usize;
        let (first, last, pins) = self.fill_drops(cell);
        let must_scan = (first.max(from.saturating_sub(min_scan)), last.min(from + min_scan));
        let (to, scanned) = self.draw_place(cell, from, must_scan, heat_bath, noise_seed);
        self.apply_move(cell, from, to);
        MOVE_WORK + PIN_WORK * pins + SCAN_WORK * scanned + SHIFT_WORK * from.abs_diff(to) as u64
    }
}

/// The first and the last of `ends`, apart from `without`.
#[inline]
fn first_and_last(ends: &[u32], without: u32, place: &[u32]) -> [u32; 2] {
    let (mut first, mut last) = (u64::MAX, 0);
    for &cell in ends {
        let key = u64::from(place[cell as usize]) << 32 | u64::from(cell);
        // All ones for the end to leave out, which avoids a branch.
        let skipped = u64::from(cell == without).wrapping_neg();
        (first, last) = (first.min(key | skipped), last.max(key & !skipped));
    }
    [first as u32, last as u32]
}
