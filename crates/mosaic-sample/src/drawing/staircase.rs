//! From moves to rectangles.

use layout_core::{Floorplan, Rect};

use super::table::Move;

/// The box's west or north side, among the segments of its direction.
const NEAR: usize = 0;
/// Its east or south side.
const FAR: usize = 1;

/// The segments of one direction.
struct Lines {
    /// For each, the segment of the other direction at its newest junction.
    newest: Vec<Option<usize>>,
    /// For each, those that must lie further from the north-west.
    further: Vec<Vec<usize>>,
}

impl Lines {
    fn of_box() -> Self {
        Self { newest: vec![Some(NEAR), None], further: vec![Vec::new(); 2] }
    }

    fn add(&mut self) -> usize {
        self.newest.push(None);
        self.further.push(Vec::new());
        self.newest.len() - 1
    }

    /// Each segment's least distance from the near side.
    fn distances(&self) -> Vec<i64> {
        let mut waiting = vec![0_usize; self.further.len()];
        self.further.iter().flatten().for_each(|&line| waiting[line] += 1);
        let (mut distances, mut ready) = (vec![0; waiting.len()], vec![NEAR]);
        while let Some(line) = ready.pop() {
            for &next in &self.further[line] {
                distances[next] = distances[next].max(distances[line] + 1);
                waiting[next] -= 1;
                if waiting[next] == 0 {
                    ready.push(next);
                }
            }
        }
        distances
    }
}

/// The drawing that a whole sequence of moves makes.
pub(super) fn draw(moves: &[Move]) -> Floorplan {
    let (mut vertical, mut horizontal) = (Lines::of_box(), Lines::of_box());
    // Each inner corner's west and north segments.
    let mut corners = vec![(NEAR, NEAR)];
    let mut faces = Vec::with_capacity(moves.len());
    for step in moves {
        let (west, north) = corners[step.corner];
        let south = match step.south {
            true => step.corner.checked_sub(1).map_or(FAR, |before| corners[before].1),
            false => horizontal.add(),
        };
        let east = match step.east {
            true => corners.get(step.corner + 1).map_or(FAR, |after| after.0),
            false => vertical.add(),
        };
        // A new junction lies past all earlier ones on both of its segments.
        for (v, h) in [(west, south), (east, north)] {
            if let Some(earlier) = horizontal.newest[h].replace(v) {
                vertical.further[earlier].push(v);
            }
            if let Some(earlier) = vertical.newest[v].replace(h) {
                horizontal.further[earlier].push(h);
            }
        }
        let opened =
            [(!step.south).then_some((west, south)), (!step.east).then_some((east, north))];
        corners.splice(step.corner..=step.corner, opened.into_iter().flatten());
        faces.push([west, south, east, north]);
    }
    let (x, depth) = (vertical.distances(), horizontal.distances());
    let y = |line: usize| depth[FAR] - depth[line];
    let rect = |[w, s, e, n]: [usize; 4]| Rect::new(x[w], y(s), x[e], y(n));
    Floorplan::from_known_tiling(faces.into_iter().map(rect).collect())
}
