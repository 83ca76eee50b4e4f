use std::fmt;

use super::grid::checked_capacity;
use super::{Derating, Direction, Grid, GridCell, GridEdge, RoutingError};

/// The most layers of a design: 32.
pub const MAX_LAYERS: usize = 32;

/// A cell of a routing grid on one layer. Layers count from 0, at the bottom.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct LayerCell {
    /// The column and the row.
    pub cell: GridCell,
    /// The layer.
    pub layer: u32,
}

impl LayerCell {
    /// The cell in column `x` and row `y`, on `layer`.
    pub const fn new(x: u32, y: u32, layer: u32) -> Self {
        Self { cell: GridCell::new(x, y), layer }
    }
}

impl From<(u32, u32, u32)> for LayerCell {
    fn from((x, y, layer): (u32, u32, u32)) -> Self {
        Self::new(x, y, layer)
    }
}

impl fmt::Display for LayerCell {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "({}, {}, {})", self.cell.x, self.cell.y, self.layer)
    }
}

/// One layer of a [`RoutingDesign`](super::RoutingDesign), with the free tracks of each edge.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RoutingLayer {
    pub(super) name: String,
    pub(super) grid: Grid,
    pub(super) directions: [bool; 2],
}

impl RoutingLayer {
    /// Its name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its capacities. They are 0 in a direction in which it has no tracks.
    pub const fn grid(&self) -> &Grid {
        &self.grid
    }

    /// Whether it was given tracks in `direction`, however many of them are free.
    pub const fn runs(&self, direction: Direction) -> bool {
        self.directions[direction as usize]
    }

    /// Whether it runs in either direction. If not, it holds only pins and vias.
    pub const fn has_tracks(&self) -> bool {
        self.directions[0] || self.directions[1]
    }

    pub(super) fn derated(&self, derating: Derating) -> Self {
        let grid = self.grid.map_capacities(|tracks| derating.kept(tracks));
        Self { name: self.name.clone(), grid, directions: self.directions }
    }
}

/// The grid whose capacities are the sums over `layers`, of which there is at least one.
pub(super) fn summed(layers: &[RoutingLayer]) -> Result<Grid, RoutingError> {
    let usual = |grid: &Grid, way| i64::from(grid.default_capacity(way).unwrap_or(0));
    let sums = Direction::ALL.map(|way| layers.iter().map(|of| usual(&of.grid, way)).sum::<i64>());
    let mut changes: Vec<(GridEdge, i64)> = Vec::new();
    for RoutingLayer { grid, .. } in layers {
        let change = |edge: GridEdge, tracks| i64::from(tracks) - usual(grid, edge.direction);
        changes.extend(grid.overrides().iter().map(|&(edge, own)| (edge, change(edge, own))));
    }
    changes.sort_by_key(|&(edge, _)| edge);
    let overrides = changes.chunk_by(|a, b| a.0 == b.0).map(|same| {
        let (edge, change) = (same[0].0, same.iter().map(|change| change.1).sum::<i64>());
        Ok((edge, checked_capacity((sums[edge.direction as usize] + change) as u64)?))
    });
    let overrides = overrides.collect::<Result<Vec<_>, RoutingError>>()?;
    let [across, up] = sums.map(|tracks| checked_capacity(tracks as u64));
    let grid = Grid::new(layers[0].grid.columns(), layers[0].grid.rows())?;
    grid.with_capacities(across?, up?)?.with_overrides(overrides)
}
