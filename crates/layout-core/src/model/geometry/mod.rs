//! Plane geometry in integer database units, with y up.

mod orientation;
mod polygon;
mod rect;

pub use orientation::{Orientation, Orientations};
pub use polygon::{MAX_CORNERS, Polygon, PolygonError};
pub use rect::Rect;

/// The largest magnitude of a coordinate that a problem accepts: 2^40 database units.
///
/// Sums of a million such lengths fit an `i64`, and their products a `u128`.
pub const MAX_COORDINATE: i64 = 1 << 40;

/// A point in database units, with y up.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Point {
    /// The distance to the right of the origin.
    pub x: i64,
    /// The distance above the origin.
    pub y: i64,
}

impl Point {
    /// The point (`x`, `y`).
    #[inline]
    pub const fn new(x: i64, y: i64) -> Self {
        Self { x, y }
    }

    /// Whether both coordinates are within [`MAX_COORDINATE`] of 0.
    pub const fn is_in_range(self) -> bool {
        self.x.unsigned_abs() <= MAX_COORDINATE as u64
            && self.y.unsigned_abs() <= MAX_COORDINATE as u64
    }
}

impl From<(i64, i64)> for Point {
    fn from((x, y): (i64, i64)) -> Self {
        Self { x, y }
    }
}
