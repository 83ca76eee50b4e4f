//! The number of ways to finish a drawing from each staircase.

use std::ops::RangeInclusive;

use num_bigint::BigUint;

/// A count, or an upper bound on one.
pub(super) trait Weight: Clone {
    const NONE: Self;
    const UNIT: Self;

    /// At least the sum.
    fn plus(&self, other: &Self) -> Self;
}

impl Weight for BigUint {
    const NONE: Self = Self::ZERO;
    const UNIT: Self = Self::ONE;

    fn plus(&self, other: &Self) -> Self {
        self + other
    }
}

/// A face put into an inner corner of the staircase, counted from the south-west.
#[derive(Clone, Copy, Debug)]
pub(super) struct Move {
    pub corner: usize,
    /// Whether its south side lines up with the next step, or with the box.
    pub south: bool,
    /// Whether its east side does.
    pub east: bool,
}

/// All that the remaining moves depend on: the inner corners, and part of the last move.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stair {
    pub corners: usize,
    corner: usize,
    south: bool,
}

impl Stair {
    pub const EMPTY: Self = Self { corners: 1, corner: 0, south: true };

    /// The moves that may come next. One goes back a corner only if it could not have come first.
    pub fn moves(self) -> impl Iterator<Item = Move> {
        const FLAGS: [(bool, bool); 4] =
            [(false, true), (true, true), (false, false), (true, false)];
        (self.corner.saturating_sub(1)..self.corners)
            .flat_map(|corner| FLAGS.map(|(south, east)| Move { corner, south, east }))
            .filter(move |next| next.corner >= self.corner || self.south || next.east)
    }

    pub fn after(self, Move { corner, south, east }: Move) -> Self {
        Self { corners: self.corners + 1 - usize::from(south) - usize::from(east), corner, south }
    }
}

/// The completions of the staircases with one number of moves left, and a range of corner counts.
#[derive(Clone, Debug)]
pub(super) struct Layer<W> {
    moves_left: usize,
    fewest_corners: usize,
    /// By the number of corners, the last move's corner, and its south flag.
    rows: Vec<Vec<[W; 2]>>,
}

impl<W: Weight> Layer<W> {
    /// With no move left, only the full box is a drawing.
    pub fn last() -> Self {
        Self { moves_left: 0, fewest_corners: 0, rows: vec![vec![[W::NONE, W::UNIT]]] }
    }

    fn row(&self, corners: usize) -> &[[W; 2]] {
        let row = corners.checked_sub(self.fewest_corners).and_then(|index| self.rows.get(index));
        row.map_or(&[], Vec::as_slice)
    }

    pub fn completions(&self, stair: Stair) -> Option<&W> {
        Some(&self.row(stair.corners).get(stair.corner)?[usize::from(stair.south)])
    }

    /// The layer with one more move left, for those numbers of `corners` that a drawing with this
    /// many `faces` can have there.
    pub fn earlier(&self, faces: usize, corners: RangeInclusive<usize>) -> Self {
        let moves_left = self.moves_left + 1;
        let fewest_corners = (*corners.start()).max(1);
        let most = (*corners.end()).min(most_corners(faces, moves_left));
        let rows = (fewest_corners..=most).map(|corners| self.earlier_row(corners)).collect();
        Self { moves_left, fewest_corners, rows }
    }

    /// The sums over [`Stair::moves`], which share their tails.
    fn earlier_row(&self, corners: usize) -> Vec<[W; 2]> {
        let [fewer, same, more] = [corners - 1, corners, corners + 1].map(|v| self.row(v));
        let none = [W::NONE, W::NONE];
        let mut row = vec![none.clone(); corners + 1];
        let mut onward = W::NONE;
        for x in (0..corners).rev() {
            let [fewer, same, more] = [fewer, same, more].map(|row| row.get(x).unwrap_or(&none));
            let lined_up_east = same[0].plus(&fewer[1]);
            let open_east = more[0].plus(&same[1]);
            let without_south = onward.plus(&lined_up_east);
            onward = without_south.plus(&open_east);
            row[x + 1] = [without_south, onward.clone()];
        }
        row[0] = [onward.clone(), onward];
        row
    }
}

/// A move adds or removes at most one corner.
pub(super) fn most_corners(faces: usize, moves_left: usize) -> usize {
    moves_left.min(faces + 1 - moves_left)
}
