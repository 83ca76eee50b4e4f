//! Counts the nets across every window whose sides lie on given lines, in constant time a window.
//!
//! A *strip* is a run of rows of bins, and its windows are its ranges of columns. List a net's pins
//! in the strip by column. In any range, the pins outnumber the pairs of consecutive pins by one if
//! the net touches the range, and else by none. A net that lies wholly in the range does not cross
//! its border, and is taken off again. So each pin is an entry of +1 at (its column, its column),
//! each pair and each whole net an entry of -1 at (first column, last column), and a window's count
//! is the sum of the entries within its range: a prefix sum in two dimensions.
//!
//! A strip grows by one row at a time, and each new pin changes at most five entries. Each entry
//! is multiplied by the weight of its net.

use layout_core::collections::Lists;
use layout_core::{Cut, Window};

use super::binned::Binned;
use super::borders::Borders;
use super::corner::CornerBest;
use crate::Objective;
use crate::search::Worker;

/// The steps of adding a pin, and of each move along its list.
const PIN_STEPS: usize = 3;
const LIST_STEPS: usize = 3;

/// Pins are added in chunks of this many between two awaits.
const CHUNK: usize = 256;

pub struct Strip<'a> {
    /// The axis along which strips run, which is the one with more lines.
    pub axis: usize,
    /// The lines between columns, and those between rows.
    column_lines: &'a [u32],
    row_lines: &'a [u32],
    /// By row line and column line: the tracks across the column line, up to the row line.
    side_tracks: Lists<f64>,
    /// Likewise the tracks across the row line, up to the column line.
    end_tracks: Lists<f64>,
    /// The strip's lowest row.
    low: usize,
    /// By first column and last column, with one spare of each.
    entries: Vec<i32>,
    /// By last column, the nets across each window with one first column.
    counts: Vec<i32>,
    /// A border's tracks are the sum of a term for its first column and one for its last.
    first_terms: Vec<f64>,
    last_terms: Vec<f64>,
}

impl<'a> Strip<'a> {
    pub fn new(lines: &'a [Vec<u32>; 2], borders: &Borders) -> Self {
        let axis = usize::from(lines[1].len() > lines[0].len());
        let (column_lines, row_lines) = (&lines[axis][..], &lines[1 - axis][..]);
        let table = |tracks: &dyn Fn(u32, u32) -> u64| -> Lists<f64> {
            row_lines
                .iter()
                .map(|&v| column_lines.iter().map(move |&u| tracks(u, v) as f64))
                .collect()
        };
        let width = column_lines.len() - 1;
        Self {
            axis,
            column_lines,
            row_lines,
            side_tracks: table(&|u, v| borders.up_to(axis, u, v)),
            end_tracks: table(&|u, v| borders.up_to(1 - axis, v, u)),
            low: 0,
            entries: vec![0; (width + 1) * (width + 1)],
            counts: vec![0; width],
            first_terms: vec![0.0; width],
            last_terms: vec![0.0; width],
        }
    }

    /// The columns of bins.
    pub fn width(&self) -> usize {
        self.column_lines.len() - 1
    }

    /// The rows of bins.
    pub fn height(&self) -> usize {
        self.row_lines.len() - 1
    }

    /// Becomes the empty strip that starts at row `low`.
    pub fn start(&mut self, low: usize) {
        self.low = low;
        self.entries.fill(0);
    }

    /// Grows by the next row, which is `high`.
    pub async fn add_row(&mut self, high: usize, binned: &mut Binned, worker: &mut Worker) {
        let (pins, low, stride) = (binned.rows[high].len(), self.low, self.width() + 1);
        for chunk in (0..pins).step_by(CHUNK).map(|start| start..pins.min(start + CHUNK)) {
            let steps = binned.add_pins(high as u16, chunk.clone(), low as u16, &mut self.entries);
            worker.spend(PIN_STEPS * chunk.len() + LIST_STEPS * steps).await;
        }
        for &([lowest, first, last], weight) in &binned.spans[high] {
            self.entries[usize::from(first) * stride + usize::from(last)] -=
                i32::from(weight) * i32::from(usize::from(lowest) >= low);
        }
    }

    /// Offers each window of the strip up to row `high` to the corner of its first column, if it
    /// passes that corner's threshold.
    pub fn offer_windows(&mut self, high: usize, corners: &mut [CornerBest], objective: Objective) {
        self.set_track_terms(high);
        self.counts.fill(0);
        let width = self.width();
        for (first, corner) in corners.iter_mut().enumerate().rev() {
            let row = &self.entries[first * (width + 1)..][first..width];
            let (first_term, last_terms) = (self.first_terms[first], &self.last_terms[first..]);
            if !widen(row, &mut self.counts[first..], last_terms, first_term, corner.threshold) {
                continue;
            }
            for (last, (&nets, last_term)) in
                (first..).zip(self.counts[first..].iter().zip(last_terms))
            {
                let capacity = first_term + last_term;
                if f64::from(nets) > corner.threshold * capacity {
                    let window = self.window(first, last, high);
                    corner.offer(
                        Cut { window, nets: nets as u64, capacity: capacity as u64 },
                        objective,
                    );
                }
            }
        }
    }

    fn set_track_terms(&mut self, high: usize) {
        let (sides, ends, low) = (&self.side_tracks, &self.end_tracks, self.low);
        let side = |line: usize| sides[high + 1][line] - sides[low][line];
        let ends = |line: usize| ends[high + 1][line] + ends[low][line];
        for column in 0..self.first_terms.len() {
            self.first_terms[column] = side(column) - ends(column);
            self.last_terms[column] = side(column + 1) + ends(column + 1);
        }
    }

    fn window(&self, first: usize, last: usize, high: usize) -> Window {
        let mut at = [
            [self.column_lines[first], self.column_lines[last + 1]],
            [self.row_lines[self.low], self.row_lines[high + 1]],
        ];
        at.swap(0, self.axis);
        Window::new(at[0][0], at[1][0], at[0][1] - 1, at[1][1] - 1)
    }
}

/// Turns the counts of the windows that start at the next column into those that start at this one,
/// whose entries are `row`. Says whether any has a utilisation above `threshold`.
#[inline(never)]
fn widen(
    row: &[i32],
    counts: &mut [i32],
    last_terms: &[f64],
    first_term: f64,
    threshold: f64,
) -> bool {
    let (mut within, mut has_candidate) = (0, false);
    for ((entry, count), last_term) in row.iter().zip(counts).zip(last_terms) {
        within += entry;
        *count += within;
        has_candidate |= f64::from(*count) > threshold * (first_term + last_term);
    }
    has_candidate
}
