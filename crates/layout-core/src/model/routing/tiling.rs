use std::ops::Range;

use super::{Direction, Grid, GridCell, MAX_GRID_SIDE, RoutingError, Window};
use crate::{MAX_COORDINATE, Point, Rect};

/// How a die is cut into the cells of a grid, from its lower left corner.
///
/// Where the die is no multiple of the cell size, the last column and row take the rest. A sliver
/// of its own would have pins and no tracks.
///
/// ```
/// use layout_core::{GridCell, Point, Rect, Tiling};
///
/// let tiling = Tiling::new(Rect::new(-50, -50, 55, 50), 10, 10)?;
/// assert_eq!((tiling.columns(), tiling.rows()), (10, 10));
/// assert_eq!(tiling.cell_at(Point::new(55, -41)), Some(GridCell::new(9, 0)));
/// # Ok::<(), layout_core::RoutingError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Tiling {
    pub(super) axes: [Axis; 2],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Axis {
    pub low: i64,
    pub high: i64,
    /// Where the first cell would start if it had the usual size.
    pub origin: i64,
    pub step: i64,
    pub cells: u32,
}

impl Axis {
    fn new(low: i64, high: i64, step: i64) -> Result<Self, RoutingError> {
        if low == high || !Point::new(low, high).is_in_range() {
            return Err(RoutingError::Die);
        }
        if !(1..=MAX_COORDINATE).contains(&step) {
            return Err(RoutingError::Step(step));
        }
        match ((high - low) / step).max(1) as u64 {
            cells if cells > MAX_GRID_SIDE.into() => Err(RoutingError::Side(cells)),
            cells => Ok(Self { low, high, origin: low, step, cells: cells as u32 }),
        }
    }

    #[inline]
    pub fn nearest(&self, at: i64) -> u32 {
        let cell = (at.clamp(self.low, self.high) - self.origin) / self.step;
        cell.clamp(0, i64::from(self.cells) - 1) as u32
    }

    /// Where cell `index` starts, or the die ends.
    pub fn border(&self, index: u32) -> i64 {
        match index {
            0 => self.low,
            _ if index >= self.cells => self.high,
            _ => self.origin + i64::from(index) * self.step,
        }
    }

    /// The cells that overlap the interval from `low` to `high`, or the nearest one.
    pub fn cells_under(&self, low: i64, high: i64) -> Range<u32> {
        self.nearest(low)..self.nearest(low.max(high.saturating_sub(1))) + 1
    }

    pub fn middle(&self, cell: u32) -> i64 {
        self.border(cell).midpoint(self.border(cell + 1))
    }

    /// The ends of the stretch from the middle of cell `index` to that of the next. The first and
    /// the last go on to the rim.
    pub fn stretch(&self, index: u32) -> [i64; 2] {
        let start = if index == 0 { self.low } else { self.middle(index) };
        [start, if index + 2 >= self.cells { self.high } else { self.middle(index + 1) }]
    }

    /// The stretch that holds a coordinate, or the nearest one.
    pub fn stretch_at(&self, at: i64) -> u32 {
        let cell = self.nearest(at);
        cell.saturating_sub((at < self.middle(cell)).into()).min(self.cells.saturating_sub(2))
    }

    pub fn is_even(&self) -> bool {
        self.origin == self.low && self.high - self.low == i64::from(self.cells) * self.step
    }
}

impl Tiling {
    /// Cuts `die` into cells of this size.
    ///
    /// # Errors
    /// The die is empty or out of range, a size is not positive, or a side has more than
    /// [`MAX_GRID_SIDE`] cells.
    pub fn new(die: Rect, cell_width: i64, cell_height: i64) -> Result<Self, RoutingError> {
        let across = Axis::new(die.x0(), die.x1(), cell_width)?;
        Ok(Self { axes: [across, Axis::new(die.y0(), die.y1(), cell_height)?] })
    }

    /// The same die and cell size, with borders at `first` and then after every cell up to `last`.
    /// The outer cells take what is left on each side. Borders that are not within the die are left
    /// out.
    ///
    /// ```
    /// use layout_core::{Rect, Tiling, Window};
    ///
    /// let tiling = Tiling::new(Rect::new(0, 0, 50, 50), 10, 10)?.with_borders((13, 7), (43, 37))?;
    /// assert_eq!((tiling.columns(), tiling.rows()), (5, 5));
    /// assert_eq!(tiling.area_of(Window::new(0, 0, 0, 0)), Rect::new(0, 0, 13, 7));
    /// # Ok::<(), layout_core::RoutingError>(())
    /// ```
    ///
    /// # Errors
    /// A side has more than [`MAX_GRID_SIDE`] cells.
    pub fn with_borders(
        mut self,
        first: impl Into<Point>,
        last: impl Into<Point>,
    ) -> Result<Self, RoutingError> {
        let (first, last) = (first.into(), last.into());
        for (axis, (first, last)) in
            self.axes.iter_mut().zip([(first.x, last.x), (first.y, last.y)])
        {
            let [low, step, first] = [axis.low, axis.step, first].map(i128::from);
            let first = first.max(low + 1 + (first - low - 1).rem_euclid(step));
            let borders = (i128::from(last.min(axis.high - 1)) - first).div_euclid(step) + 1;
            let cells = borders.max(0) as u64 + 1;
            if cells > MAX_GRID_SIDE.into() {
                return Err(RoutingError::Side(cells));
            }
            let origin = if cells == 1 { axis.low } else { (first - step) as i64 };
            (axis.origin, axis.cells) = (origin, cells as u32);
        }
        Ok(self)
    }

    /// The axis that wires in `direction` run along, and the other.
    pub(super) fn along_and_across(&self, direction: Direction) -> (Axis, Axis) {
        (self.axes[direction as usize], self.axes[1 - direction as usize])
    }

    /// The columns and the rows of the cells that a rectangle overlaps, or of the nearest ones.
    #[doc(hidden)]
    pub fn cells_under(&self, rect: &Rect) -> [Range<u32>; 2] {
        let [x, y] = &self.axes;
        [x.cells_under(rect.x0(), rect.x1()), y.cells_under(rect.y0(), rect.y1())]
    }

    pub(super) fn of_unit_cells(grid: &Grid) -> Self {
        let axis = |cells: u32| Axis { low: 0, high: cells.into(), origin: 0, step: 1, cells };
        Self { axes: [axis(grid.columns()), axis(grid.rows())] }
    }

    /// The die.
    pub fn die(&self) -> Rect {
        let [x, y] = self.axes;
        Rect::new(x.low, y.low, x.high, y.high)
    }

    /// The width and height of every cell outside the outer columns and rows.
    pub const fn cell_size(&self) -> (i64, i64) {
        (self.axes[0].step, self.axes[1].step)
    }

    /// The grid's width in cells.
    pub const fn columns(&self) -> u32 {
        self.axes[0].cells
    }

    /// The grid's height in cells.
    pub const fn rows(&self) -> u32 {
        self.axes[1].cells
    }

    /// The cell of a point on the die or its rim. A border belongs to the cell right of or above it.
    #[inline]
    pub fn cell_at(&self, point: Point) -> Option<GridCell> {
        let [x, y] = &self.axes;
        let inside = (x.low..=x.high).contains(&point.x) && (y.low..=y.high).contains(&point.y);
        inside.then(|| self.nearest_cell(point))
    }

    /// The cell nearest to any point, such as a pad beside the die.
    #[inline]
    pub fn nearest_cell(&self, point: Point) -> GridCell {
        GridCell::new(self.axes[0].nearest(point.x), self.axes[1].nearest(point.y))
    }

    /// The part of the die that a window covers.
    pub fn area_of(&self, window: Window) -> Rect {
        let ([x, y], [x0, y0, x1, y1]) = (self.axes, window.corners());
        let (right, top) = (x.border(x1.saturating_add(1)), y.border(y1.saturating_add(1)));
        Rect::new(x.border(x0), y.border(y0), right, top)
    }
}
