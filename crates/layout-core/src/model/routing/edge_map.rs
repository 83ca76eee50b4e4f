use super::{Grid, GridEdge, LayerSegment, Routes, RoutingDesign, RoutingError};
use crate::NetId;

/// How many nets use each edge of a grid, counted or expected. This is what is drawn and saved as a
/// congestion map.
///
/// ```
/// use layout_core::{Direction, EdgeMap, Grid, GridEdge, Routes, Segment};
///
/// let routes: Routes = [[Segment::new((0, 0), (2, 0))]; 3].into_iter().collect();
/// let map = EdgeMap::of_routes(&Grid::new(4, 4)?, &routes)?;
/// assert_eq!(map.get(GridEdge::new(1, 0, Direction::Horizontal)), Some(3.0));
/// # Ok::<(), layout_core::RoutingError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct EdgeMap {
    grid: Grid,
    values: Vec<f64>,
}

impl EdgeMap {
    /// The map with `value(edge)` on each edge.
    ///
    /// # Errors
    /// The grid has more than [`MAX_GRID_CELLS`](super::MAX_GRID_CELLS).
    pub fn from_fn(
        grid: &Grid,
        mut value: impl FnMut(GridEdge) -> f64,
    ) -> Result<Self, RoutingError> {
        let mut values = vec![0.0; 2 * grid.dense_cells()?];
        grid.edges().for_each(|edge| values[slot(grid, edge)] = value(edge));
        Ok(Self { grid: grid.clone(), values })
    }

    /// The nets on each edge, in time linear in the grid and the wire.
    ///
    /// # Errors
    /// A segment is slanted or leaves the grid, or as [`from_fn`](Self::from_fn).
    pub fn of_routes(grid: &Grid, routes: &Routes) -> Result<Self, RoutingError> {
        let mut map = Self::from_fn(grid, |_| 0.0)?;
        map.add(&routes.without_layers(), 0, |_| 1)?;
        Ok(map)
    }

    /// The tracks that routes take of each edge of one layer of their design, or with `None` of all
    /// together. The map's grid has the capacities to match.
    ///
    /// # Errors
    /// There is no such layer, the design has layers and the routes have none, or as
    /// [`of_routes`](Self::of_routes).
    pub fn of_layer(
        design: &RoutingDesign,
        routes: &Routes,
        layer: Option<u32>,
    ) -> Result<Self, RoutingError> {
        let layers = design.layers();
        let grid = match layer {
            Some(layer) => layers.get(layer as usize).ok_or(RoutingError::Layer(layer))?.grid(),
            None => design.grid(),
        };
        let routes = match routes.layered() {
            _ if layers.is_empty() => &routes.without_layers(),
            None => return Err(RoutingError::RoutesWithoutLayers),
            Some(_) => routes,
        };
        let mut map = Self::from_fn(grid, |_| 0.0)?;
        for layer in layer.map_or(0..layers.len().max(1) as u32, |layer| layer..layer + 1) {
            map.add(routes, layer, |net| design.tracks(net))?;
        }
        Ok(map)
    }

    fn add(
        &mut self,
        routes: &Routes,
        layer: u32,
        tracks: impl Fn(NetId) -> u32,
    ) -> Result<(), RoutingError> {
        let mut last_user = vec![usize::MAX; self.values.len()];
        for net in (0..routes.net_count()).map(NetId::new) {
            let wires = routes.on_layers(net).filter(|run| run.from.layer == layer);
            for segment in wires.map(LayerSegment::flat) {
                if !(segment.is_straight() && self.grid.contains(segment.from.max(segment.to))) {
                    return Err(RoutingError::Segment { net, segment });
                }
                for at in segment.edges().map(|edge| slot(&self.grid, edge)) {
                    if std::mem::replace(&mut last_user[at], net.index()) != net.index() {
                        self.values[at] += f64::from(tracks(net));
                    }
                }
            }
        }
        Ok(())
    }

    /// The grid, with its capacities.
    pub const fn grid(&self) -> &Grid {
        &self.grid
    }

    /// The value on an edge, if the grid has it.
    pub fn get(&self, edge: GridEdge) -> Option<f64> {
        self.grid.has_edge(edge).then(|| self.values[slot(&self.grid, edge)])
    }

    /// Every edge with its value, row by row from the bottom.
    pub fn iter(&self) -> impl Iterator<Item = (GridEdge, f64)> + Clone {
        self.grid.edges().map(|edge| (edge, self.values[slot(&self.grid, edge)]))
    }
}

fn slot(grid: &Grid, edge: GridEdge) -> usize {
    2 * (edge.from.y * grid.columns() + edge.from.x) as usize + edge.direction as usize
}
