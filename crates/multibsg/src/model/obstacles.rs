//! The room that obstacles take from a box.

use super::{AxisRect, Model, Position};

/// A box and the obstacles within it depend on each other, and settle within this many rounds.
const SIZING_ROUNDS: usize = 4;

impl Model {
    /// The obstacles, each at least one unit thick, for engines that measure overlap by area.
    pub fn solid_obstacles(&self) -> impl Iterator<Item = AxisRect> {
        let solid =
            |o: &AxisRect| AxisRect { low: [0, 1].map(|i| o.low[i].min(o.high[i] - 1)), ..*o };
        self.obstacles.iter().map(solid)
    }

    /// The area of the obstacles between a lower left and an upper right corner.
    pub fn blocked_area(&self, corners: [Position; 2]) -> f64 {
        let [low, high] = corners.map(|at| at.map(|at| at as i64));
        self.solid_obstacles().map(|piece| piece.shared_area(&AxisRect { low, high })).sum()
    }

    /// The corners of a box that holds the items, so much white space, and the obstacles within it.
    /// `with_area` gives a box of some area, and sees the far corner of the one before.
    pub fn box_round_obstacles(
        &self,
        white_space: f64,
        first_size: Position,
        with_area: impl Fn(f64, Position) -> [Position; 2],
    ) -> [Position; 2] {
        (0..SIZING_ROUNDS).fold([[0.0; 2], first_size], |corners, _| {
            with_area((1.0 + white_space) * self.area + self.blocked_area(corners), corners[1])
        })
    }
}
