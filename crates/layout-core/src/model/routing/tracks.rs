use std::ops::Range;

use super::tiling::Axis;
use super::{Direction, RoutingError, Tiling};
use crate::{MAX_COORDINATE, Rect};

/// The most pairs of an obstruction and a line of cell borders that it touches, in one layer.
const MAX_CROSSINGS: usize = 1 << 28;

/// Evenly spaced, parallel tracks across the whole die: one layer, or a part of one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Tracks {
    pub(super) direction: Direction,
    spacing: Spacing,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Spacing {
    PerCell(u32),
    Pitched { first: i64, pitch: i64, count: u32 },
}

impl Tracks {
    /// `count` tracks through every cell of the usual size, and more through a larger last one.
    pub const fn per_cell(direction: Direction, count: u32) -> Self {
        Self { direction, spacing: Spacing::PerCell(count) }
    }

    /// `count` tracks at `first`, `first + pitch` and so on, as in DEF. For horizontal tracks these
    /// are values of y. Tracks beside the die are left out, so `count` may be `u32::MAX`.
    ///
    /// # Errors
    /// The pitch is not from 1 to [`MAX_COORDINATE`].
    pub fn pitched(
        direction: Direction,
        first: i64,
        pitch: i64,
        count: u32,
    ) -> Result<Self, RoutingError> {
        if !(1..=MAX_COORDINATE).contains(&pitch) {
            return Err(RoutingError::Step(pitch));
        }
        Ok(Self { direction, spacing: Spacing::Pitched { first, pitch, count } })
    }

    pub(super) fn is_empty(&self) -> bool {
        matches!(self.spacing, Spacing::PerCell(0) | Spacing::Pitched { count: 0, .. })
    }

    /// The tracks through each cell, if that is sure to be one number.
    pub(super) fn uniform(&self, tiling: &Tiling) -> Option<u32> {
        match self.spacing {
            Spacing::PerCell(count)
                if count == 0 || tiling.along_and_across(self.direction).1.is_even() =>
            {
                Some(count)
            }
            _ => None,
        }
    }

    /// The number of the first track that does not lie below `at`, or neither at it.
    pub(super) fn below(&self, across: &Axis, at: i64, inclusive: bool) -> i128 {
        let next = |offset: i128, pitch| (offset - i128::from(!inclusive)).div_euclid(pitch) + 1;
        match self.spacing {
            // Track i lies (2 i + 1) / (2 count) of a cell from the axis's origin.
            Spacing::PerCell(count) => {
                let scaled = 2 * i128::from(count) * (i128::from(at) - i128::from(across.origin));
                next(scaled - i128::from(across.step), 2 * i128::from(across.step))
            }
            Spacing::Pitched { first, pitch, count } => {
                next(i128::from(at) - i128::from(first), pitch.into()).clamp(0, count.into())
            }
        }
    }

    /// Where a track on the die lies, rounded down.
    pub(super) fn position(&self, across: &Axis, track: i128) -> i64 {
        let position = match self.spacing {
            Spacing::PerCell(count) => {
                let scaled = (2 * track + 1) * i128::from(across.step);
                i128::from(across.origin) + scaled.div_euclid(2 * i128::from(count))
            }
            Spacing::Pitched { first, pitch, .. } => i128::from(first) + track * i128::from(pitch),
        };
        position as i64
    }

    /// Adds to `capacities`, which has an entry for each cell row by row, the tracks that cross the
    /// cell's right or upper border outside every obstruction.
    pub(super) fn add_to<'a>(
        &self,
        capacities: &mut [u64],
        tiling: &Tiling,
        obstructions: impl Iterator<Item = &'a Rect>,
    ) -> Result<(), RoutingError> {
        let (along, across) = tiling.along_and_across(self.direction);
        let starts: Vec<i128> = (0..=across.cells)
            .map(|cell| self.below(&across, across.border(cell), cell == across.cells))
            .collect();
        let mut waiting: Vec<Shadow> =
            obstructions.filter_map(|rect| self.shadow(rect, &along, &across)).collect();
        let crossings = waiting.iter().map(|shadow| shadow.borders.len() as u64).sum::<u64>();
        if crossings > MAX_CROSSINGS as u64 {
            let what = "crossings of a blockage and a grid line";
            return Err(RoutingError::TooMany { what, limit: MAX_CROSSINGS });
        }
        waiting.sort_by_key(|shadow| std::cmp::Reverse(shadow.borders.start));
        let (mut active, mut free) = (Vec::<Shadow>::new(), Vec::new());
        for border in 1..along.cells {
            active.retain(|shadow| border < shadow.borders.end);
            while let Some(shadow) = waiting.pop_if(|shadow| shadow.borders.start <= border) {
                active.push(shadow);
            }
            active.sort_by_key(|shadow| shadow.tracks.start);
            count_free(&starts, &active, &mut free);
            for (cell, &tracks) in free.iter().enumerate() {
                let (x, y) = match self.direction {
                    Direction::Horizontal => (border as usize - 1, cell),
                    Direction::Vertical => (cell, border as usize - 1),
                };
                let capacity = &mut capacities[y * tiling.columns() as usize + x];
                *capacity = capacity.saturating_add(tracks as u64);
            }
        }
        Ok(())
    }

    fn shadow(&self, rect: &Rect, along: &Axis, across: &Axis) -> Option<Shadow> {
        let [x0, y0, x1, y1] = rect.corners();
        let (from, to, low, high) = match self.direction {
            Direction::Horizontal => (x0, x1, y0, y1),
            Direction::Vertical => (y0, y1, x0, x1),
        };
        let borders = along.nearest(from.saturating_sub(1)) + 1..along.nearest(to) + 1;
        let tracks = self.below(across, low, false)..self.below(across, high, true);
        (!borders.is_empty() && !tracks.is_empty()).then_some(Shadow { borders, tracks })
    }
}

/// The tracks that an obstruction covers, on the lines of borders that it touches.
struct Shadow {
    borders: Range<u32>,
    tracks: Range<i128>,
}

/// The tracks of each cell, which start at `starts`, that none of the sorted shadows covers.
fn count_free(starts: &[i128], shadows: &[Shadow], free: &mut Vec<i128>) {
    free.clear();
    free.extend(starts.windows(2).map(|ends| ends[1] - ends[0]));
    let (mut covered_to, mut cell) = (starts[0], 0);
    for Shadow { tracks, .. } in shadows {
        covered_to = covered_to.max(tracks.start);
        while covered_to < tracks.end && cell < free.len() {
            let end = tracks.end.min(starts[cell + 1]);
            if end > covered_to {
                free[cell] -= end - covered_to;
                covered_to = end;
            } else {
                cell += 1;
            }
        }
    }
}
