use std::collections::BTreeMap;

use layout_core::Direction;

use crate::search::Worker;
use crate::{Objective, Problem};

/// The steps of noting an edge with a capacity of its own.
const OVERRIDE_STEPS: usize = 30;

/// The capacity across any stretch of a grid line. Axis 0 has the lines of constant x.
pub struct Borders {
    sides: [u32; 2],
    /// The tracks of an edge without an override. For the density objective, 1.
    default_tracks: [i64; 2],
    /// For a line with overrides: where each is, and the sum so far of their differences.
    differences: [BTreeMap<u32, Vec<(u32, i64)>>; 2],
}

impl Borders {
    pub async fn new(problem: &Problem, worker: &mut Worker) -> Self {
        let grid = problem.design().grid();
        let sides = [grid.columns(), grid.rows()];
        let mut borders = Self { sides, default_tracks: [1, 1], differences: Default::default() };
        if problem.objective() == Objective::Density {
            return borders;
        }
        borders.default_tracks =
            Direction::ALL.map(|way| grid.default_capacity(way).map_or(0, i64::from));
        for &(edge, tracks) in grid.overrides() {
            let (axis, at) = (edge.direction as usize, [edge.from.x, edge.from.y]);
            let line = borders.differences[axis].entry(at[axis] + 1).or_default();
            let before = line.last().map_or(0, |&(_, sum)| sum);
            line.push((at[1 - axis], before + i64::from(tracks) - borders.default_tracks[axis]));
            worker.spend(OVERRIDE_STEPS).await;
        }
        borders
    }

    /// The tracks that cross `line` in the cells before `end`. None cross the grid's rim.
    pub fn up_to(&self, axis: usize, line: u32, end: u32) -> u64 {
        if line == 0 || line == self.sides[axis] {
            return 0;
        }
        let differences = self.differences[axis].get(&line).map_or(&[][..], Vec::as_slice);
        let before = &differences[..differences.partition_point(|&(at, _)| at < end)];
        (self.default_tracks[axis] * i64::from(end) + before.last().map_or(0, |&(_, sum)| sum))
            as u64
    }
}
