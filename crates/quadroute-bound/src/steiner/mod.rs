//! Rectilinear Steiner trees: the shortest wire that joins a net's pins.
//!
//! [`length`] is for a placer's cost, and [`tree`] gives the topology too. Both take pins in
//! database units, compute in integers, and need no set-up: their table of 0.8 MB is part of the
//! library.
//!
//! ```
//! use quadroute_bound::{Point, steiner};
//!
//! let pins = [(0, 50), (100, 50), (50, 0), (50, 100)].map(Point::from);
//! assert_eq!(steiner::length(&pins)?, 200); // A spanning tree takes 300.
//!
//! let tree = steiner::tree(&pins)?;
//! assert_eq!(tree.points()[pins.len()..], [Point::new(50, 50)]);
//! assert_eq!((tree.edges().len(), tree.length()), (4, 200));
//! # Ok::<(), quadroute_bound::Error>(())
//! ```
//!
//! | Pins | The tree | Time for p pins |
//! |---|---|---|
//! | Up to 9 distinct ones | A shortest one, from the table | Constant |
//! | Up to 128 | Grown pin by pin, with each part of nine pins then made exact | O(p²) |
//! | More | A minimum spanning tree, with each part of 128 pins then treated as above | O(p log p) |
//!
//! No tree is longer than a minimum spanning tree. Its length depends only on the set of pins, not
//! on their order or on repeats. Past nine pins it is no lower bound, and a later release may find
//! a shorter tree.

mod ascent;
mod bounded;
mod hanan;
mod insertion;
mod kruskal;
mod large_net;
mod lower_bound;
mod medium_net;
mod spanning;
mod subtrees;
mod table;
mod tree;

pub(crate) use bounded::Bounded;
pub(crate) use insertion::Insertion;
pub(crate) use lower_bound::LengthBound;
pub(crate) use spanning::spanning_tree;
pub use tree::{Tree, tree};

use layout_core::{GridCell, Point};

use crate::Error;
use hanan::Hanan;
use tree::Drawing;

/// The length of a short rectilinear tree that joins the pins: the shortest, up to nine distinct
/// pins. It is the length of [`tree`], and 0 without pins.
///
/// The [module](self) has an example, and the time. Up to 128 pins it allocates nothing. For many
/// larger nets, [`Tree::rebuild`] reuses its memory.
///
/// # Errors
/// [`Error::PinOutOfRange`], or [`Error::TooManyPins`] past 2²⁴.
#[inline]
pub fn length(pins: &[Point]) -> Result<u64, Error> {
    validate(pins)?;
    Ok(match pins.len() {
        ..=table::MOST_PINS => table::length(pins),
        _ => large_net::join(pins, None, None),
    })
}

#[inline]
fn validate(pins: &[Point]) -> Result<(), Error> {
    if pins.len() > kruskal::MOST_POINTS {
        return Err(Error::TooManyPins(pins.len()));
    }
    pins.iter().find(|pin| !pin.is_in_range()).map_or(Ok(()), |&pin| Err(Error::PinOutOfRange(pin)))
}

/// A point that a tree must reach, and its index among the [`Tree::points`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Terminal {
    at: Point,
    index: u32,
}

impl Terminal {
    fn numbered(pins: &[Point]) -> impl Iterator<Item = Self> {
        pins.iter().zip(0..).map(|(&at, index)| Self { at, index })
    }
}

#[inline]
fn manhattan(a: Point, b: Point) -> u64 {
    ((a.x - b.x).abs() + (a.y - b.y).abs()) as u64
}

/// The point nearest to `target` on any shortest path from `a` to `b`.
#[inline]
fn nearest_between(a: Point, b: Point, target: Point) -> Point {
    let median = |a: i64, b: i64, c: i64| c.max(a.min(b)).min(a.max(b));
    Point::new(median(a.x, b.x, target.x), median(a.y, b.y, target.y))
}

#[inline]
fn point_of(cell: GridCell) -> Point {
    Point::new(cell.x.into(), cell.y.into())
}

/// The Manhattan distance between two cells.
#[inline]
pub(crate) fn distance(a: GridCell, b: GridCell) -> u32 {
    a.x.abs_diff(b.x) + a.y.abs_diff(b.y)
}

pub(crate) fn half_perimeter(pins: &[GridCell]) -> u64 {
    let Some(&first) = pins.first() else { return 0 };
    let (low, high) = pins.iter().fold((first, first), |(low, high), pin| {
        let low = GridCell::new(low.x.min(pin.x), low.y.min(pin.y));
        (low, GridCell::new(high.x.max(pin.x), high.y.max(pin.y)))
    });
    distance(low, high).into()
}
