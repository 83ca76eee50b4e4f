/// An axis-parallel rectangle in database units. It may be empty, but never inside out.
///
/// ```
/// let rect = layout_core::Rect::new(4, 3, 0, 1);
/// assert_eq!(rect.corners(), [0, 1, 4, 3]);
/// assert_eq!(rect.area(), 8);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(from = "[i64; 4]", into = "[i64; 4]")
)]
pub struct Rect {
    x0: i64,
    y0: i64,
    x1: i64,
    y1: i64,
}

impl Rect {
    /// The rectangle with opposite corners (`x0`, `y0`) and (`x1`, `y1`), in either order.
    #[inline]
    pub fn new(x0: i64, y0: i64, x1: i64, y1: i64) -> Self {
        Self { x0: x0.min(x1), y0: y0.min(y1), x1: x0.max(x1), y1: y0.max(y1) }
    }

    /// The left side.
    #[inline]
    pub const fn x0(&self) -> i64 {
        self.x0
    }

    /// The bottom side.
    #[inline]
    pub const fn y0(&self) -> i64 {
        self.y0
    }

    /// The right side.
    #[inline]
    pub const fn x1(&self) -> i64 {
        self.x1
    }

    /// The top side.
    #[inline]
    pub const fn y1(&self) -> i64 {
        self.y1
    }

    /// `[x0, y0, x1, y1]`: the lower left corner, then the upper right.
    #[inline]
    pub const fn corners(&self) -> [i64; 4] {
        [self.x0, self.y0, self.x1, self.y1]
    }

    /// The extent in x.
    pub const fn width(&self) -> u64 {
        self.x1.abs_diff(self.x0)
    }

    /// The extent in y.
    pub const fn height(&self) -> u64 {
        self.y1.abs_diff(self.y0)
    }

    /// Width times height.
    pub const fn area(&self) -> u128 {
        self.width() as u128 * self.height() as u128
    }

    /// The least rectangle that holds both.
    ///
    /// ```
    /// use layout_core::Rect;
    ///
    /// assert_eq!(Rect::new(0, 2, 1, 3).hull(Rect::new(4, 0, 5, 1)), Rect::new(0, 0, 5, 3));
    /// ```
    #[inline]
    #[must_use]
    pub fn hull(self, other: Self) -> Self {
        let (x0, y0) = (self.x0.min(other.x0), self.y0.min(other.y0));
        Self { x0, y0, x1: self.x1.max(other.x1), y1: self.y1.max(other.y1) }
    }
}

impl From<[i64; 4]> for Rect {
    fn from([x0, y0, x1, y1]: [i64; 4]) -> Self {
        Self::new(x0, y0, x1, y1)
    }
}

impl From<Rect> for [i64; 4] {
    fn from(rect: Rect) -> Self {
        rect.corners()
    }
}
