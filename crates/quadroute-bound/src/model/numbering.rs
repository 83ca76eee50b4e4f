use layout_core::{Direction, GridCell, GridEdge, LayerCell, LayerSegment, RoutingDesign};

/// Numbers the nodes and the edges of the router's graph.
///
/// Nodes count row by row, and then layer by layer. A *plane* is one layer's edges in one direction.
/// Edges count by their first cell, plane after plane, and then come the vias, by their lower node.
#[derive(Clone)]
pub struct Numbering {
    pub columns: u32,
    pub rows: u32,
    pub cells: u32,
    pub layers: u32,
    /// Each one's layer. The first two are the lowest horizontal one and the lowest vertical one.
    pub planes: Vec<(u32, Direction)>,
    /// For each layer and direction, the number of its first edge, if it is a plane.
    first_edges: Vec<[Option<u32>; 2]>,
    pub first_via: u32,
}

impl Numbering {
    /// With a plane wherever the design has tracks.
    pub fn new(design: &RoutingDesign) -> Self {
        let lowest = Self::lowest_layers(design).into_iter().zip(Direction::ALL);
        let mut planes: Vec<_> = lowest.collect();
        for way in Direction::ALL {
            planes.extend(running(design, way).skip(1).map(|layer| (layer, way)));
        }
        Self::with_planes(design, planes)
    }

    /// The layers of the first two planes. A direction without tracks gets a plane too, on which
    /// every wire overflows.
    pub fn lowest_layers(design: &RoutingDesign) -> [u32; 2] {
        let [across, up] = Direction::ALL.map(|way| running(design, way).next());
        [across.or(up), up.or(across)].map(|layer| layer.unwrap_or(0))
    }

    /// With only the first two planes, which stand for all those of their directions.
    pub fn pooled(design: &RoutingDesign) -> Self {
        Self::with_planes(design, Self::new(design).planes[..2].to_vec())
    }

    /// The grid as seen from above, with one plane each way and no vias.
    pub fn flat(design: &RoutingDesign) -> Self {
        Self { layers: 1, ..Self::with_planes(design, Direction::ALL.map(|way| (0, way)).to_vec()) }
    }

    fn with_planes(design: &RoutingDesign, planes: Vec<(u32, Direction)>) -> Self {
        let (columns, rows) = (design.grid().columns(), design.grid().rows());
        let (cells, layers) = (columns * rows, design.layers().len().max(1) as u32);
        let mut first_edges = vec![[None; 2]; layers as usize];
        for (plane, &(layer, way)) in (0..).zip(&planes) {
            first_edges[layer as usize][way as usize] = Some(plane * cells);
        }
        let first_via = planes.len() as u32 * cells;
        Self { columns, rows, cells, layers, planes, first_edges, first_via }
    }

    /// Whether a wire has a choice of layers.
    pub fn has_choice(&self) -> bool {
        self.planes.len() > 2
    }

    #[inline]
    pub fn cell(&self, at: GridCell) -> u32 {
        at.y * self.columns + at.x
    }

    #[inline]
    pub fn node(&self, at: LayerCell) -> u32 {
        at.layer * self.cells + self.cell(at.cell)
    }

    /// The number of a plane's first edge, if the layer has one in this direction.
    #[inline]
    pub fn plane(&self, layer: u32, direction: Direction) -> Option<u32> {
        self.first_edges[layer as usize][direction as usize]
    }

    /// An edge on the lowest plane of its direction.
    #[inline]
    pub fn lowest_edge(&self, edge: GridEdge) -> u32 {
        self.cell(edge.from) + edge.direction as u32 * self.cells
    }

    /// The vias in a cell, from layer `low` up to layer `high`.
    #[inline]
    pub fn vias(&self, cell: GridCell, low: u32, high: u32) -> impl Iterator<Item = u32> {
        (low..high).map(move |layer| self.first_via + self.node(LayerCell { cell, layer }))
    }

    /// The nodes that an edge joins, and its axis: 0 and 1 for the directions, and 2 for a via.
    #[inline]
    pub fn ends(&self, edge: u32) -> (u32, u32, usize) {
        if let Some(node) = edge.checked_sub(self.first_via) {
            return (node, node + self.cells, 2);
        }
        let plane = if self.has_choice() { edge / self.cells } else { (edge >= self.cells).into() };
        let (layer, way) = self.planes[plane as usize];
        let node = edge - plane * self.cells + layer * self.cells;
        (node, node + if way == Direction::Horizontal { 1 } else { self.columns }, way as usize)
    }

    /// Adds a segment's edges to `route`. False if it leaves the graph.
    pub fn add_segment(&self, segment: LayerSegment, route: &mut Vec<u32>) -> bool {
        let (low, high) = (segment.from.min(segment.to), segment.from.max(segment.to));
        let is_inside = high.cell.x < self.columns && high.cell.y < self.rows;
        if !(segment.is_straight() && is_inside && high.layer < self.layers) {
            return false;
        }
        route.extend(self.vias(low.cell, low.layer, high.layer));
        segment.edges().all(|edge| {
            let plane = self.plane(low.layer, edge.direction);
            route.extend(plane.map(|first| first + self.cell(edge.from)));
            plane.is_some()
        })
    }

    /// A tree's edges as straight runs, each as long as it can be. Overwrites `edges`.
    pub fn segments(&self, edges: &mut [u32]) -> impl Iterator<Item = LayerSegment> {
        let Self { columns, rows, cells, layers, first_via, .. } = *self;
        // Vertical edges and vias are renumbered, so that every run has consecutive numbers.
        for edge in edges.iter_mut() {
            let (plane, cell) = (*edge / cells, *edge % cells);
            *edge = match self.planes.get(plane as usize) {
                Some((_, Direction::Horizontal)) => *edge,
                Some(_) => plane * cells + cell % columns * rows + cell / columns,
                None => first_via + cell * layers + plane - self.planes.len() as u32,
            };
        }
        edges.sort_unstable();
        edges.chunk_by(|a, b| a + 1 == *b).map(move |run| {
            let (first, length) = (run[0] % cells, run.len() as u32);
            match self.planes.get((run[0] / cells) as usize) {
                Some(&(layer, Direction::Horizontal)) => {
                    let (x, y) = (first % columns, first / columns);
                    LayerSegment::new((x, y, layer), (x + length, y, layer))
                }
                Some(&(layer, Direction::Vertical)) => {
                    let (x, y) = (first / rows, first % rows);
                    LayerSegment::new((x, y, layer), (x, y + length, layer))
                }
                None => {
                    let (cell, layer) =
                        ((run[0] - first_via) / layers, (run[0] - first_via) % layers);
                    let (x, y) = (cell % columns, cell / columns);
                    LayerSegment::new((x, y, layer), (x, y, layer + length))
                }
            }
        })
    }
}

/// The layers with tracks in one direction, from the bottom.
fn running(design: &RoutingDesign, direction: Direction) -> impl Iterator<Item = u32> {
    (0..).zip(design.layers()).filter(move |(_, layer)| layer.runs(direction)).map(|layer| layer.0)
}
