use std::fmt;

use super::RoutingError;

/// The most columns or rows of a [`Grid`]: 2^30.
pub const MAX_GRID_SIDE: u32 = 1 << 30;
/// The most cells of a grid for any job that keeps a value for each edge: 2^23.
pub const MAX_GRID_CELLS: u64 = 1 << 23;
/// The most tracks on one edge: 2^24.
pub const MAX_CAPACITY: u32 = 1 << 24;

/// A cell of a routing grid. (0, 0) is at the lower left.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct GridCell {
    /// The column.
    pub x: u32,
    /// The row.
    pub y: u32,
}

impl GridCell {
    /// The cell in column `x` and row `y`.
    pub const fn new(x: u32, y: u32) -> Self {
        Self { x, y }
    }
}

impl From<(u32, u32)> for GridCell {
    fn from((x, y): (u32, u32)) -> Self {
        Self { x, y }
    }
}

impl fmt::Display for GridCell {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "({}, {})", self.x, self.y)
    }
}

/// The way that a wire runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
pub enum Direction {
    /// From (x, y) to (x + 1, y).
    Horizontal,
    /// From (x, y) to (x, y + 1).
    Vertical,
}

impl Direction {
    /// Both, horizontal first.
    pub const ALL: [Self; 2] = [Self::Horizontal, Self::Vertical];
}

impl fmt::Display for Direction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Horizontal => "horizontal",
            Self::Vertical => "vertical",
        })
    }
}

/// The step from a cell to its neighbour on the right, or above.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(from = "SavedEdge", into = "SavedEdge")
)]
pub struct GridEdge {
    /// The left or lower cell.
    pub from: GridCell,
    /// Where the other cell lies.
    pub direction: Direction,
}

#[cfg(feature = "serde")]
#[derive(serde::Serialize, serde::Deserialize)]
struct SavedEdge(u32, u32, Direction);

#[cfg(feature = "serde")]
impl From<SavedEdge> for GridEdge {
    fn from(SavedEdge(x, y, direction): SavedEdge) -> Self {
        Self::new(x, y, direction)
    }
}

#[cfg(feature = "serde")]
impl From<GridEdge> for SavedEdge {
    fn from(edge: GridEdge) -> Self {
        Self(edge.from.x, edge.from.y, edge.direction)
    }
}

impl GridEdge {
    /// The edge from (`x`, `y`) in `direction`.
    pub const fn new(x: u32, y: u32, direction: Direction) -> Self {
        Self { from: GridCell { x, y }, direction }
    }
}

impl fmt::Display for GridEdge {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} edge from {}", self.direction, self.from)
    }
}

/// A routing grid, perhaps with capacities. It keeps one for each direction and the edges that
/// differ, so its size costs no memory.
///
/// ```
/// use layout_core::{Direction, Grid, GridEdge};
///
/// let blocked = GridEdge::new(3, 4, Direction::Vertical);
/// let grid = Grid::new(65_536, 65_536)?.with_capacities(14, 12)?.with_overrides([(blocked, 0)])?;
/// assert_eq!(grid.capacity(blocked), Some(0));
/// assert_eq!(grid.capacity(GridEdge::new(3, 4, Direction::Horizontal)), Some(14));
/// # Ok::<(), layout_core::RoutingError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Grid {
    columns: u32,
    rows: u32,
    defaults: Option<[u32; 2]>,
    /// Sorted, with one entry for an edge.
    overrides: Vec<(GridEdge, u32)>,
}

pub(super) fn checked_capacity(tracks: u64) -> Result<u32, RoutingError> {
    let within = u32::try_from(tracks).ok().filter(|&tracks| tracks <= MAX_CAPACITY);
    within.ok_or(RoutingError::Capacity(tracks))
}

/// The capacity that most of `edges` have, and those that have another.
pub(super) fn commonest_and_others(mut edges: Vec<(GridEdge, u32)>) -> (u32, Vec<(GridEdge, u32)>) {
    let mut values: Vec<u32> = edges.iter().map(|&(_, tracks)| tracks).collect();
    values.sort_unstable();
    let commonest = values.chunk_by(u32::eq).max_by_key(|same| same.len());
    let usual = commonest.map_or(0, |same| same[0]);
    edges.retain(|&(_, tracks)| tracks != usual);
    (usual, edges)
}

impl Grid {
    /// A grid without capacities.
    ///
    /// # Errors
    /// A side is 0 or above [`MAX_GRID_SIDE`].
    pub fn new(columns: u32, rows: u32) -> Result<Self, RoutingError> {
        match [columns, rows].into_iter().find(|side| !(1..=MAX_GRID_SIDE).contains(side)) {
            Some(side) => Err(RoutingError::Side(side.into())),
            None => Ok(Self { columns, rows, defaults: None, overrides: Vec::new() }),
        }
    }

    /// Sets the tracks of every edge that has no override.
    ///
    /// # Errors
    /// A capacity is above [`MAX_CAPACITY`].
    pub fn with_capacities(self, horizontal: u32, vertical: u32) -> Result<Self, RoutingError> {
        checked_capacity(horizontal.max(vertical).into())?;
        Ok(Self { defaults: Some([horizontal, vertical]), ..self })
    }

    /// Gives single edges capacities of their own. The last one for an edge counts.
    ///
    /// # Errors
    /// The grid has no capacities or no such edge, or a capacity is above [`MAX_CAPACITY`].
    pub fn with_overrides(
        mut self,
        overrides: impl IntoIterator<Item = (GridEdge, u32)>,
    ) -> Result<Self, RoutingError> {
        for (edge, tracks) in overrides {
            self.defaults.ok_or(RoutingError::NoCapacities)?;
            if !self.has_edge(edge) {
                return Err(RoutingError::Edge(edge));
            }
            self.overrides.push((edge, checked_capacity(tracks.into())?));
        }
        self.overrides.reverse();
        self.overrides.sort_by_key(|&(edge, _)| edge);
        self.overrides.dedup_by_key(|&mut (edge, _)| edge);
        Ok(self)
    }

    /// The same grid with `change` applied to every capacity, which it must not raise.
    pub(super) fn map_capacities(&self, change: impl Fn(u32) -> u32) -> Self {
        let overrides = self.overrides.iter().map(|&(edge, tracks)| (edge, change(tracks)));
        let defaults = self.defaults.map(|defaults| defaults.map(&change));
        Self { defaults, overrides: overrides.collect(), ..*self }
    }

    /// The width in cells.
    pub const fn columns(&self) -> u32 {
        self.columns
    }

    /// The height in cells.
    pub const fn rows(&self) -> u32 {
        self.rows
    }

    /// The number of cells, for a job that keeps a value for each.
    ///
    /// # Errors
    /// There are more than [`MAX_GRID_CELLS`].
    pub fn dense_cells(&self) -> Result<usize, RoutingError> {
        match u64::from(self.columns) * u64::from(self.rows) {
            cells @ ..=MAX_GRID_CELLS => Ok(cells as usize),
            _ => Err(RoutingError::GridTooLarge { columns: self.columns, rows: self.rows }),
        }
    }

    /// Whether the cell is in the grid.
    #[inline]
    pub const fn contains(&self, cell: GridCell) -> bool {
        cell.x < self.columns && cell.y < self.rows
    }

    /// Whether both of the edge's cells are in the grid.
    #[inline]
    pub const fn has_edge(&self, edge: GridEdge) -> bool {
        self.contains(edge.from)
            && match edge.direction {
                Direction::Horizontal => edge.from.x + 1 < self.columns,
                Direction::Vertical => edge.from.y + 1 < self.rows,
            }
    }

    /// Every edge, row by row from the bottom.
    pub fn edges(&self) -> impl Iterator<Item = GridEdge> + Clone {
        let cells = (0..self.rows).flat_map(|y| (0..self.columns).map(move |x| (x, y)));
        let edges = cells.flat_map(|(x, y)| Direction::ALL.map(|way| GridEdge::new(x, y, way)));
        edges.filter(|&edge| self.has_edge(edge))
    }

    /// Whether edges have capacities.
    pub const fn has_capacities(&self) -> bool {
        self.defaults.is_some()
    }

    /// The tracks of the edges in `direction` that have no override.
    pub fn default_capacity(&self, direction: Direction) -> Option<u32> {
        self.defaults.map(|defaults| defaults[direction as usize])
    }

    /// The edges with capacities of their own, in order.
    pub fn overrides(&self) -> &[(GridEdge, u32)] {
        &self.overrides
    }

    /// The tracks of an edge, unless the grid has no capacities or no such edge.
    pub fn capacity(&self, edge: GridEdge) -> Option<u32> {
        match self.overrides.binary_search_by_key(&edge, |&(edge, _)| edge) {
            Ok(at) => Some(self.overrides[at].1),
            Err(_) => self.default_capacity(edge.direction).filter(|_| self.has_edge(edge)),
        }
    }
}
