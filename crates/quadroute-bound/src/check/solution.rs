//! The check of routes.

use layout_core::{
    Direction, Grid, GridEdge, LayerCell, LayerUse, NetId, Routes, RoutingDesign, RoutingError,
};

use crate::{Error, Measures, Problem};

/// Verifies that the routes join every net's pins on the grid, and measures them.
///
/// Overflow is measured, and is no error. With layers it is counted on each, and a wire where its
/// layer has no tracks overflows. Time is about linear in the cells of all layers and in the wire.
///
/// ```
/// use quadroute_bound::{Grid, Problem, Routes, RoutingDesign, Segment, check};
///
/// let grid = Grid::new(4, 1)?.with_capacities(1, 1)?;
/// let problem = Problem::new(&RoutingDesign::new(grid, [[(0, 0), (3, 0)]; 2])?)?;
/// let routes: Routes = [[Segment::new((0, 0), (3, 0))]; 2].into_iter().collect();
/// let measures = check(&problem, &routes)?;
/// assert_eq!((measures.overflow, measures.density, measures.wire_length), (Some(3), 2, 6));
/// # Ok::<(), quadroute_bound::Error>(())
/// ```
///
/// # Errors
/// A net has no route, a segment is slanted or leaves the grid, a pin is not reached, the design has
/// layers and the routes have none, or the grid has more than
/// [`MAX_GRID_CELLS`](crate::MAX_GRID_CELLS) or [`MAX_LAYER_CELLS`](crate::MAX_LAYER_CELLS).
pub fn check(problem: &Problem, routes: &Routes) -> Result<Measures, Error> {
    Ok(check_layers(problem, routes)?.0)
}

/// As [`check`], and also gives what the routes take of each layer. A design without layers counts
/// as one.
///
/// ```
/// use quadroute_bound::{Direction, LayerSegment, LayeredBuilder, LayeredRoutes, MetalLayer};
/// use quadroute_bound::{Problem, Rect, Tiling, Tracks, check_layers};
///
/// let tracks = Tracks::per_cell(Direction::Horizontal, 5);
/// let layers = [MetalLayer::new("pins"), MetalLayer::new("wires").with_tracks(tracks)];
/// let mut builder = LayeredBuilder::new(Tiling::new(Rect::new(0, 0, 3, 1), 1, 1)?, layers)?;
/// builder.add_net_in_cells([[(0, 0, 0)], [(2, 0, 0)]])?;
/// let route = [[0, 0, 0, 0, 0, 1], [0, 0, 1, 2, 0, 1], [2, 0, 1, 2, 0, 0]].map(LayerSegment::from);
/// let routes = LayeredRoutes::from_iter([route]).into();
/// let (measures, layers) = check_layers(&Problem::new(&builder.build()?)?, &routes)?;
/// assert_eq!((measures.vias, layers[1].used, layers[1].capacity), (2, 2, 10));
/// # Ok::<(), quadroute_bound::Error>(())
/// ```
///
/// # Errors
/// As [`check`].
pub fn check_layers(
    problem: &Problem,
    routes: &Routes,
) -> Result<(Measures, Vec<LayerUse>), Error> {
    let design = problem.design();
    let (routed, expected) = (routes.net_count(), design.net_count());
    if routed != expected {
        return Err(Error::NetCount { routed, expected });
    }
    let routes = match routes.layered() {
        _ if design.layers().is_empty() => &routes.without_layers(),
        Some(_) => routes,
        None => return Err(RoutingError::RoutesWithoutLayers.into()),
    };
    let mut tally = Tally::new(design, problem.dense_nodes()?);
    (0..routed).map(NetId::new).try_for_each(|net| tally.add(net, routes))?;

    let mut grids: Vec<&Grid> = design.layers().iter().map(|layer| layer.grid()).collect();
    grids.extend(grids.is_empty().then_some(design.grid()));
    let on_layers = tally.taken.chunks(tally.taken.len() / grids.len());
    let layers: Vec<LayerUse> = grids.iter().zip(on_layers.clone()).map(layer_use).collect();
    let on_all =
        |cell: usize, way: usize| on_layers.clone().map(|of| u64::from(of[cell][way])).sum();
    let cells = 0..tally.taken.len() / grids.len();
    let mut measures = tally.measures;
    measures.density =
        cells.map(|cell| u64::max(on_all(cell, 0), on_all(cell, 1))).max().unwrap_or(0);
    measures.overflow =
        design.grid().has_capacities().then(|| layers.iter().map(|layer| layer.overflow).sum());
    Ok((measures, layers))
}

/// `taken` has the tracks taken of each cell's two edges, row by row.
fn layer_use((grid, taken): (&&Grid, &[[u32; 2]])) -> LayerUse {
    let (mut sums, mut overrides) = (LayerUse::default(), grid.overrides().iter().peekable());
    let mut add = |edge: GridEdge, capacity: u32| {
        let taken =
            taken[(edge.from.y * grid.columns() + edge.from.x) as usize][edge.direction as usize];
        sums.capacity += u64::from(capacity);
        sums.used += u64::from(taken);
        sums.overflow += u64::from(taken.saturating_sub(capacity));
    };
    // The edges are visited in the order of the overrides.
    for (x, y) in (0..grid.columns()).flat_map(|x| (0..grid.rows()).map(move |y| (x, y))) {
        for edge in Direction::ALL.map(|way| GridEdge::new(x, y, way)) {
            if grid.has_edge(edge) {
                let own = overrides.next_if(|own| own.0 == edge).map(|own| own.1);
                add(edge, own.or(grid.default_capacity(edge.direction)).unwrap_or(0));
            }
        }
    }
    sums
}

/// What the nets so far come to. Nodes count row by row, and then layer by layer.
struct Tally<'a> {
    design: &'a RoutingDesign,
    /// For each node, the tracks taken of its edge to the right and of its edge upwards.
    taken: Vec<[u32; 2]>,
    measures: Measures,
    /// For one net: each node's steps to the right, up and to the next layer, as bits; the sets of
    /// nodes that it joins, as a forest in which 0 marks a root and `n + 1` a link to node `n`; and
    /// the nodes that these two speak of.
    steps: Vec<u8>,
    links: Vec<u32>,
    touched: Vec<usize>,
}

impl<'a> Tally<'a> {
    fn new(design: &'a RoutingDesign, nodes: usize) -> Self {
        let (taken, steps, links) = (vec![[0; 2]; nodes], vec![0; nodes], vec![0; nodes]);
        Self { design, taken, measures: Measures::default(), steps, links, touched: Vec::new() }
    }

    fn add(&mut self, net: NetId, routes: &Routes) -> Result<(), Error> {
        let (design, grid) = (self.design, self.design.grid());
        let node = |at: LayerCell| {
            ((at.layer * grid.rows() + at.cell.y) * grid.columns() + at.cell.x) as usize
        };
        for segment in routes.on_layers(net) {
            let (low, high) = (segment.from.min(segment.to), segment.from.max(segment.to));
            let has_layer = (high.layer as usize) < design.layers().len().max(1);
            if !(segment.is_straight() && grid.contains(high.cell) && has_layer) {
                return Err(Error::Routing(match routes.layered() {
                    Some(_) => RoutingError::LayerSegment { net, segment },
                    None => RoutingError::Segment { net, segment: segment.flat() },
                }));
            }
            let way =
                usize::from(low.cell.y != high.cell.y) + 2 * usize::from(low.layer != high.layer);
            let stride = [1, grid.columns(), grid.columns() * grid.rows()][way] as usize;
            for at in (node(low)..node(high)).step_by(stride) {
                if self.steps[at] & 1 << way == 0 {
                    self.steps[at] |= 1 << way;
                    self.join(at, at + stride);
                    self.count(net, at, way);
                }
            }
        }
        for mut pin in design.pins(net).map(|pin| pin.map(node)) {
            let first = pin.next().unwrap_or(0);
            pin.for_each(|other| self.join(first, other));
        }
        let mut pins = design.pins(net).filter_map(|mut pin| pin.next());
        let first = pins.next().map(|pin| self.root(node(pin)));
        if let Some(pin) = pins.find(|&pin| Some(self.root(node(pin))) != first) {
            return Err(Error::Disconnected { net, pin: pin.cell });
        }
        self.touched.drain(..).for_each(|at| (self.steps[at], self.links[at]) = (0, 0));
        Ok(())
    }

    fn count(&mut self, net: NetId, at: usize, way: usize) {
        if let Some(taken) = self.taken[at].get_mut(way) {
            *taken += self.design.tracks(net);
            self.measures.wire_length += 1;
        } else {
            self.measures.vias += 1;
        }
        self.measures.score += u64::from(self.design.priority(net));
    }

    fn join(&mut self, a: usize, b: usize) {
        self.touched.extend([a, b]);
        let (a, b) = (self.root(a), self.root(b));
        if a != b {
            self.links[a.max(b)] = a.min(b) as u32 + 1;
        }
    }

    fn root(&mut self, mut at: usize) -> usize {
        while let Some(above) = (self.links[at] as usize).checked_sub(1) {
            if self.links[above] != 0 {
                self.links[at] = self.links[above];
            }
            at = self.links[at] as usize - 1;
        }
        at
    }
}
