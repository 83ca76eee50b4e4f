use super::grid::{checked_capacity, commonest_and_others};
use super::nets::{Nets, TOO_MANY_PINS};
use super::{
    Direction, Grid, GridCell, GridEdge, RoutingDesign, RoutingError, Tiling, Tracks, placed,
};
use crate::{BlockDesign, MAX_PINS, NetId, Placement, Point, Rect};

/// Makes a [`RoutingDesign`] from a die, a cell size, tracks, blockages and pin coordinates.
///
/// An edge's capacity is the number of tracks that cross the border between its two cells at a
/// point that no blockage covers, rim included. Without tracks the design has no capacities. This
/// is a coarse model, in which an obstruction within a cell takes no track and a pin is a point.
/// [`LayeredBuilder`](super::LayeredBuilder) has the finer one, with or without layers.
///
/// ```
/// use layout_core::{Direction, GridEdge, Rect, RoutingBuilder, Tracks};
///
/// let mut builder = RoutingBuilder::new(Rect::new(-200, -200, 230, 200), 100, 100)?;
/// builder.add_tracks(Tracks::per_cell(Direction::Horizontal, 10), []);
/// builder.add_tracks(Tracks::pitched(Direction::Vertical, -190, 20, u32::MAX)?, []);
/// builder.add_blockage(Rect::new(-120, -200, -80, -160));
/// builder.add_net([(-200, -150), (230, 170), (0, 0)])?;
/// let design = builder.build()?;
/// assert_eq!(design.grid().capacity(GridEdge::new(0, 0, Direction::Horizontal)), Some(6));
/// assert_eq!(design.grid().capacity(GridEdge::new(3, 0, Direction::Vertical)), Some(7));
/// # Ok::<(), layout_core::RoutingError>(())
/// ```
#[derive(Clone, Debug)]
pub struct RoutingBuilder {
    tiling: Tiling,
    grid: Grid,
    layers: Vec<(Tracks, Vec<Rect>)>,
    blockages: Vec<Rect>,
    overrides: Vec<(GridEdge, u32)>,
    nets: Nets,
    net_tracks: Vec<(NetId, u32)>,
    /// The net that is being added.
    pins: Vec<GridCell>,
}

impl RoutingBuilder {
    /// Starts on `die`, cut into cells of this size as [`Tiling`] describes.
    ///
    /// # Errors
    /// As [`Tiling::new`].
    pub fn new(die: Rect, cell_width: i64, cell_height: i64) -> Result<Self, RoutingError> {
        let tiling = Tiling::new(die, cell_width, cell_height)?;
        Ok(Self { tiling, ..Self::on_grid(Grid::new(tiling.columns(), tiling.rows())?) })
    }

    pub(super) fn on_grid(grid: Grid) -> Self {
        let (layers, blockages, overrides, nets, net_tracks, pins) = Default::default();
        let tiling = Tiling::of_unit_cells(&grid);
        Self { tiling, grid, layers, blockages, overrides, nets, net_tracks, pins }
    }

    /// Where the cells lie.
    pub const fn tiling(&self) -> &Tiling {
        &self.tiling
    }

    /// Adds a layer of tracks, less the obstructions that lie on this layer alone.
    pub fn add_tracks(&mut self, tracks: Tracks, obstructions: impl IntoIterator<Item = Rect>) {
        self.layers.push((tracks, obstructions.into_iter().collect()));
    }

    /// Blocks every layer. Blockages may overlap, and reach beyond the die.
    pub fn add_blockage(&mut self, blockage: Rect) {
        self.blockages.push(blockage);
    }

    /// Gives an edge this capacity, whatever its tracks and blockages. The last call counts.
    pub fn set_capacity(&mut self, edge: GridEdge, tracks: u32) {
        self.overrides.push((edge, tracks));
    }

    /// Adds a net with pins at these points. Any number may share a cell.
    ///
    /// # Errors
    /// A pin is outside the die, or there are more than [`MAX_NETS`](crate::MAX_NETS) nets or [`MAX_PINS`] pins. The
    /// net is then left out. [`Tiling::nearest_cell`] gives a cell to a pin beside the die.
    pub fn add_net(
        &mut self,
        pins: impl IntoIterator<Item = impl Into<Point>>,
    ) -> Result<NetId, RoutingError> {
        let (tiling, net) = (self.tiling, self.nets.next_id()?);
        let cell = |point| tiling.cell_at(point).ok_or(RoutingError::OutsideDie { net, point });
        self.push(pins.into_iter().map(|pin| cell(pin.into())))
    }

    /// Adds a net with pins in these cells.
    ///
    /// # Errors
    /// A cell is outside the grid, or as [`add_net`](Self::add_net).
    pub fn add_net_in_cells(
        &mut self,
        pins: impl IntoIterator<Item = impl Into<GridCell>>,
    ) -> Result<NetId, RoutingError> {
        self.push(pins.into_iter().map(|pin| Ok(pin.into())))
    }

    fn push(
        &mut self,
        pins: impl Iterator<Item = Result<GridCell, RoutingError>>,
    ) -> Result<NetId, RoutingError> {
        let net = self.nets.next_id()?;
        self.pins.clear();
        for cell in pins {
            let cell = cell?;
            if !self.grid.contains(cell) {
                return Err(RoutingError::OutsideGrid { net, cell });
            }
            if self.nets.cells.items().len() + self.pins.len() == MAX_PINS {
                return Err(TOO_MANY_PINS);
            }
            self.pins.push(cell);
        }
        self.pins.sort_unstable();
        self.pins.dedup();
        self.nets.cells.push(self.pins.iter().copied());
        Ok(net)
    }

    /// Adds the nets of placed blocks, in order. Each is one wire, whatever its weight. A pad beside
    /// the die goes to the nearest cell. Blocks block nothing, unless you pass the rectangles of
    /// their [`outlines`](BlockDesign::outlines) as obstructions.
    ///
    /// # Errors
    /// The placement does not fit the design, or as [`add_net`](Self::add_net). The nets before the
    /// one at fault stay.
    pub fn add_placement(
        &mut self,
        design: &BlockDesign,
        placement: &Placement,
    ) -> Result<(), RoutingError> {
        placed::add_nets((design, placement), self.tiling.die(), false, |pins| self.add_net(pins))?;
        Ok(())
    }

    /// As [`add_placement`](Self::add_placement), but each net takes as many tracks as its weight,
    /// and at least one.
    ///
    /// # Errors
    /// A weight is above [`MAX_NET_WEIGHT`](super::MAX_NET_WEIGHT), or as `add_placement`.
    pub fn add_weighted_placement(
        &mut self,
        design: &BlockDesign,
        placement: &Placement,
    ) -> Result<(), RoutingError> {
        let die = self.tiling.die();
        let tracks = placed::add_nets((design, placement), die, true, |pins| self.add_net(pins))?;
        self.net_tracks.extend(tracks);
        Ok(())
    }

    /// The design. With blockages, pitched tracks or a larger last cell, this takes time and memory
    /// for every edge of every layer; otherwise none.
    ///
    /// # Errors
    /// A capacity is too large or names no edge; there are blockages but no tracks; or edges differ
    /// in a grid of more than [`MAX_GRID_CELLS`](super::MAX_GRID_CELLS).
    pub fn build(self) -> Result<RoutingDesign, RoutingError> {
        let mut grid = self.grid.clone();
        if !self.layers.is_empty() {
            let (across, mut overrides) = self.capacities(Direction::Horizontal)?;
            let (up, more) = self.capacities(Direction::Vertical)?;
            overrides.extend(more);
            grid = grid.with_capacities(across, up)?.with_overrides(overrides)?;
        } else if !self.blockages.is_empty() {
            return Err(RoutingError::NoCapacities);
        }
        let grid = grid.with_overrides(self.overrides)?;
        RoutingDesign::of(grid, Vec::new(), self.tiling, self.nets).with_tracks(self.net_tracks)
    }

    /// The commonest capacity in `direction`, and the edges that differ.
    fn capacities(
        &self,
        direction: Direction,
    ) -> Result<(u32, Vec<(GridEdge, u32)>), RoutingError> {
        let layers = self.layers.iter().filter(|(tracks, _)| tracks.direction == direction);
        let uniform = |(tracks, own): &(Tracks, Vec<Rect>)| {
            let is_clear = own.is_empty() && self.blockages.is_empty();
            tracks.uniform(&self.tiling).filter(|_| is_clear).map(u64::from)
        };
        if let Some(tracks) = layers.clone().map(uniform).sum() {
            return Ok((checked_capacity(tracks)?, Vec::new()));
        }
        let mut sums = vec![0; self.grid.dense_cells()?];
        for (tracks, own) in layers {
            tracks.add_to(&mut sums, &self.tiling, own.iter().chain(&self.blockages))?;
        }
        let at = |cell: GridCell| sums[(cell.y * self.grid.columns() + cell.x) as usize];
        let edges = self.grid.edges().filter(|edge| edge.direction == direction);
        let edges = edges.map(|edge| Ok((edge, checked_capacity(at(edge.from))?)));
        Ok(commonest_and_others(edges.collect::<Result<_, RoutingError>>()?))
    }
}
