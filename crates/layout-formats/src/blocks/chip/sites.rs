//! Rows of sites, and the one grid that keeps macros on them.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use layout_core::Rect;

/// A grid may skip so many sites or rows, less one, to lie on those of every row.
const MOST_SKIPPED: i64 = 8;

/// A line of sites, across or up. Each pair is for x, then y.
#[derive(Clone, Copy, Debug)]
pub struct Row {
    pub at: [i64; 2],
    /// At least 1.
    pub count: [i64; 2],
    /// The positive distance between two sites.
    pub step: [i64; 2],
    /// The positive size of one.
    pub site: [i64; 2],
}

/// The lines of a grid on one axis.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Lines {
    pub step: i64,
    /// The first at or after 0.
    pub first: i64,
}

impl Lines {
    pub fn new(step: i64, through: i64) -> Self {
        Self { step, first: through.rem_euclid(step) }
    }

    /// The first line at or after `at`.
    pub fn up(self, at: i64) -> i64 {
        at + (self.first - at).rem_euclid(self.step)
    }

    fn are_among(self, other: Self) -> bool {
        self.step % other.step == 0 && other.up(self.first) == self.first
    }
}

impl Row {
    pub fn bounds(&self) -> Rect {
        Rect::new(self.at[0], self.at[1], self.end(0), self.end(1))
    }

    fn end(&self, axis: usize) -> i64 {
        self.at[axis] + (self.count[axis] - 1) * self.step[axis] + self.site[axis]
    }

    fn lines(&self, axis: usize) -> Lines {
        let step = if self.count[axis] > 1 { self.step[axis] } else { self.site[axis] };
        Lines::new(step, self.at[axis])
    }
}

/// The grid of the kind of site that covers most, and how many rows it does not suit. `None`
/// without rows.
pub fn grid(rows: &[Row]) -> Option<([Lines; 2], usize)> {
    let site = heaviest(rows.iter().map(|row| (row.site, row)))?;
    let main: Vec<&Row> = rows.iter().filter(|row| row.site == site).collect();
    let (mut grid, mut is_off) = ([Lines::new(1, 0); 2], vec![false; rows.len()]);
    for (axis, lines) in grid.iter_mut().enumerate() {
        let commonest = heaviest(main.iter().map(|&row| (row.lines(axis), row)))?;
        let runs_along = |row: &&Row| row.count[axis] > 1;
        *lines = if main.iter().any(runs_along) {
            let all: BTreeSet<_> =
                rows.iter().filter(runs_along).map(|row| row.lines(axis)).collect();
            common_lines(commonest, &all).unwrap_or(commonest)
        } else {
            let levels: BTreeSet<i64> = main.iter().map(|row| row.at[axis]).collect();
            stacked_lines(commonest, &Vec::from_iter(levels)).unwrap_or(commonest)
        };
        let levels: BTreeSet<i64> = rows.iter().map(|row| row.at[axis]).collect();
        for (row, is_off) in rows.iter().zip(&mut is_off) {
            let line = lines.up(row.at[axis]);
            *is_off |= match row.count[axis] {
                1 => line < row.end(axis) && !levels.contains(&line),
                _ => !lines.are_among(row.lines(axis)),
            };
        }
    }
    Some((grid, is_off.into_iter().filter(|&is_off| is_off).count()))
}

/// The key whose rows have the most area, and of those the least.
fn heaviest<'a, K: Ord + Copy>(rows: impl Iterator<Item = (K, &'a Row)>) -> Option<K> {
    let mut areas = BTreeMap::new();
    for (key, row) in rows {
        let sum: &mut u128 = areas.entry(key).or_default();
        *sum = sum.saturating_add(row.bounds().area());
    }
    areas.into_iter().min_by_key(|&(_, area)| Reverse(area)).map(|(key, _)| key)
}

/// The closest of `own` lines that lie among each of `all`.
fn common_lines(own: Lines, all: &BTreeSet<Lines>) -> Option<Lines> {
    let coarser = |every: i64| {
        (0..every).map(move |skipped| Lines::new(every * own.step, own.first + skipped * own.step))
    };
    (1..=MOST_SKIPPED).flat_map(coarser).find(|lines| all.iter().all(|&it| lines.are_among(it)))
}

/// The lines across rows that start at `levels`, unless they are those of rows that `abut`. With
/// channels between rows, or between pairs of them, the levels repeat with a longer period.
fn stacked_lines(abut: Lines, levels: &[i64]) -> Option<Lines> {
    let repeats = |rows: usize| {
        let step = levels.get(rows)? - levels[0];
        let is_regular = levels.windows(rows + 1).all(|run| run[rows] - run[0] == step);
        (is_regular && step <= MOST_SKIPPED * abut.step).then(|| Lines::new(step, levels[0]))
    };
    let all_abut = levels.iter().all(|&level| abut.up(level) == level);
    let most_rows = if all_abut { 1 } else { levels.len() / 2 };
    (1..=most_rows.min(MOST_SKIPPED as usize)).find_map(repeats)
}
