//! The tracks of one layer in one direction, and what obstructs them.
//!
//! An edge's *stretch* runs from the middle of one of its cells to the middle of the other, or on
//! to the die's rim in an outer cell.

use std::ops::Range;

use super::grid::{checked_capacity, commonest_and_others};
use super::tiling::Axis;
use super::{Direction, Grid, GridEdge, MetalLayer, RoutingError, Tiling, Tracks};
use crate::collections::Lists;
use crate::{MAX_COORDINATE, Rect};

/// The most pairs of an obstruction and an edge that it lies on, in one plane.
pub(super) const MAX_SHADOWS: usize = 1 << 27;
pub(super) const TOO_MANY_SHADOWS: RoutingError = RoutingError::TooMany {
    what: "pairs of an obstruction and an edge under it",
    limit: MAX_SHADOWS,
};
/// The most tracks of a plane that has several sets, which are listed to find those that coincide.
const MAX_LISTED_TRACKS: usize = 1 << 24;

/// A rectangle's extent along the tracks, and across them.
pub(super) fn along_and_across(rect: &Rect, direction: Direction) -> [[i64; 2]; 2] {
    let [x0, y0, x1, y1] =
        rect.corners().map(|at| at.clamp(-2 * MAX_COORDINATE, 2 * MAX_COORDINATE));
    match direction {
        Direction::Horizontal => [[x0, x1], [y0, y1]],
        Direction::Vertical => [[y0, y1], [x0, x1]],
    }
}

/// The edge on stretch `stretch` of a line of cells that runs in `direction`.
pub(super) fn edge_at(direction: Direction, stretch: u32, line: u32) -> GridEdge {
    match direction {
        Direction::Horizontal => GridEdge::new(stretch, line, direction),
        Direction::Vertical => GridEdge::new(line, stretch, direction),
    }
}

#[derive(Clone, Debug)]
pub(super) struct Plane {
    pub layer: u32,
    pub direction: Direction,
    along: Axis,
    across: Axis,
    /// As [`along_and_across`] gives them, widened across by half a wire, from the lowest across.
    obstructions: Vec<[[i64; 2]; 2]>,
    /// Those on each stretch, line after line.
    on_stretch: Lists<u32>,
}

impl Plane {
    /// `pockets` obstruct it as the layer's own obstructions do.
    pub fn new(
        (layer, metal): (u32, &MetalLayer),
        direction: Direction,
        pockets: &[Rect],
        (tiling, grid): (&Tiling, &Grid),
    ) -> Result<Self, RoutingError> {
        let (along, across) = tiling.along_and_across(direction);
        let margin = (metal.wire_width / 2).min(MAX_COORDINATE as u64) as i64;
        let widened = metal.obstructions.iter().chain(pockets).map(|rect| {
            let [length, [low, high]] = along_and_across(rect, direction);
            [length, [low - margin, high + margin]]
        });
        let is_on_die = |&[[from, to], [low, high]]: &[[i64; 2]; 2]| {
            along.low < to && from < along.high && across.low <= high && low <= across.high
        };
        let mut obstructions: Vec<_> = widened.filter(is_on_die).collect();
        obstructions.retain(|_| along.cells > 1);
        obstructions.sort_unstable_by_key(|[_, across]| across[0]);
        let covered = |&[[from, to], [low, high]]: &[[i64; 2]; 2]| -> [Range<u32>; 2] {
            let stretches = along.stretch_at(from)..along.stretch_at(from.max(to - 1)) + 1;
            [stretches, across.nearest(low)..across.nearest(high) + 1]
        };
        let mut on_stretch = Lists::default();
        if !obstructions.is_empty() {
            let cells = grid.dense_cells()?;
            let areas = obstructions.iter().map(covered).map(|[a, b]| a.len() * b.len());
            if areas.fold(0, usize::saturating_add) > MAX_SHADOWS {
                return Err(TOO_MANY_SHADOWS);
            }
            let pairs = (0..).zip(&obstructions).flat_map(|(index, rect)| {
                let [stretches, lines] = covered(rect);
                let slots = move |line| stretches.clone().map(move |at| line * along.cells + at);
                lines.flat_map(slots).map(move |slot| (slot as usize, index))
            });
            on_stretch = Lists::grouped(cells, pairs);
        }
        Ok(Self { layer, direction, along, across, obstructions, on_stretch })
    }

    fn on(&self, stretch: u32, line: u32) -> impl Iterator<Item = &[[i64; 2]; 2]> {
        let slot = line as usize * self.along.cells as usize + stretch as usize;
        self.on_stretch[slot].iter().map(|&index| &self.obstructions[index as usize])
    }

    /// Whether a wire at `level` across the tracks meets an obstruction strictly between `from` and
    /// `to`, which both lie on one stretch.
    pub fn blocks(&self, stretch: u32, level: i64, [from, to]: [i64; 2]) -> bool {
        let meets = |&[along, across]: &[[i64; 2]; 2]| {
            (across[0]..=across[1]).contains(&level) && from < along[1] && along[0] < to
        };
        from < to && self.on(stretch, self.across.nearest(level)).any(meets)
    }

    /// The commonest capacity under `sets` of tracks, and the edges that differ.
    pub fn capacities(
        &self,
        sets: &[Tracks],
        (tiling, grid): (&Tiling, &Grid),
    ) -> Result<(u32, Vec<(GridEdge, u32)>), RoutingError> {
        if let ([only], []) = (sets, &self.obstructions[..])
            && let Some(tracks) = only.uniform(tiling)
        {
            return Ok((checked_capacity(tracks.into())?, Vec::new()));
        }
        let mut edges = Vec::with_capacity(grid.dense_cells()?);
        let (across, listed) = (&self.across, self.listed(sets)?);
        let below = |at: i64, inclusive: bool| match sets {
            [only] => only.below(across, at, inclusive),
            _ => listed.partition_point(|&track| track < at + i64::from(inclusive)) as i128,
        };
        for line in 0..across.cells {
            let start = below(across.border(line), false);
            let end = below(across.border(line + 1), line + 1 == across.cells);
            for stretch in 0..self.along.cells - 1 {
                let (mut free, mut covered_to) = (end - start, start);
                for &[_, [low, high]] in self.on(stretch, line) {
                    let to = below(high, true).min(end);
                    free -= (to - below(low, false).max(covered_to)).max(0);
                    covered_to = covered_to.max(to);
                }
                let tracks = checked_capacity(u64::try_from(free).unwrap_or(u64::MAX))?;
                edges.push((edge_at(self.direction, stretch, line), tracks));
            }
        }
        Ok(commonest_and_others(edges))
    }

    /// Where the distinct tracks of several sets lie on the die, in order.
    fn listed(&self, sets: &[Tracks]) -> Result<Vec<i64>, RoutingError> {
        let (across, mut positions) = (&self.across, Vec::new());
        for set in sets.iter().filter(|_| sets.len() > 1) {
            let on_die = set.below(across, across.low, false)..set.below(across, across.high, true);
            if on_die.end - on_die.start > (MAX_LISTED_TRACKS - positions.len()) as i128 {
                let what = "tracks on a layer that has several sets of them";
                return Err(RoutingError::TooMany { what, limit: MAX_LISTED_TRACKS });
            }
            positions.extend(on_die.map(|track| set.position(across, track)));
        }
        positions.sort_unstable();
        positions.dedup();
        Ok(positions)
    }
}
