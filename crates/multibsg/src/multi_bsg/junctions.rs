//! Section 2.2: the parametric BSG.

use super::structure::MOST_ROOMS;
use crate::Error;

/// Which of the two lines that meet at a junction runs through it. The other is cut there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Junction {
    /// The paper's h.
    Horizontal,
    /// The paper's v.
    Vertical,
}

/// The paper's T, which defines a parametric BSG: one layer of a [`MultiBsg`](super::MultiBsg).
///
/// Junction (i, j) is the lower left corner of room (i, j). Only the inner ones are held, with
/// 0 < i < p and 0 < j < q, since those on the border have no effect on a packing.
///
/// ```
/// use multibsg::multi_bsg::{Junction, JunctionMatrix};
///
/// // No horizontal line is ever cut, so the blocks will lie on shelves.
/// let shelves = JunctionMatrix::from_fn((4, 3), |_| Junction::Horizontal)?;
/// assert_eq!((shelves.get((3, 2)), shelves.get((4, 2))), (Some(Junction::Horizontal), None));
/// # Ok::<(), multibsg::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct JunctionMatrix {
    grid: (usize, usize),
    /// Row by row.
    inner: Vec<Junction>,
}

impl JunctionMatrix {
    /// The matrix for p x q rooms, with what `junction` gives for each address. Takes O(pq) time.
    ///
    /// # Errors
    /// [`Error::Parameter`] unless there are from 1 to 2^21 rooms.
    pub fn from_fn(
        grid @ (p, q): (usize, usize),
        junction: impl FnMut((usize, usize)) -> Junction,
    ) -> Result<Self, Error> {
        if !(1..=MOST_ROOMS).contains(&p.saturating_mul(q)) {
            return Err(Error::Parameter("from 1 to 2^21 rooms"));
        }
        Ok(Self { grid, inner: inner_junctions(grid).map(junction).collect() })
    }

    /// The rooms across and up, p and q.
    pub const fn grid(&self) -> (usize, usize) {
        self.grid
    }

    /// The inner junction at this address.
    pub fn get(&self, address: (usize, usize)) -> Option<Junction> {
        self.index(address).map(|index| self.inner[index])
    }

    pub(super) fn flip(&mut self, address: (usize, usize)) {
        if let Some(index) = self.index(address) {
            self.inner[index] = match self.inner[index] {
                Junction::Horizontal => Junction::Vertical,
                Junction::Vertical => Junction::Horizontal,
            };
        }
    }

    fn index(&self, (i, j): (usize, usize)) -> Option<usize> {
        let (p, q) = self.grid;
        ((1..p).contains(&i) && (1..q).contains(&j)).then(|| (j - 1) * (p - 1) + i - 1)
    }
}

/// Their addresses, row by row.
pub(super) fn inner_junctions((p, q): (usize, usize)) -> impl Iterator<Item = (usize, usize)> {
    (1..q).flat_map(move |j| (1..p).map(move |i| (i, j)))
}

/// The junction of the canonical BSG.
pub(super) const fn canonical((i, j): (usize, usize)) -> Junction {
    if (i + j) % 2 == 0 { Junction::Vertical } else { Junction::Horizontal }
}
