use super::access::Access;
use super::layer::summed;
use super::nets::{Nets, PinLead, TOO_MANY_PINS};
use super::plane::Plane;
use super::walls::Walls;
use super::{
    Direction, Grid, LayerCell, MAX_LAYERS, MetalLayer, MetalPin, RoutingDesign, RoutingError,
    RoutingLayer, Tiling, Tracks, placed,
};
use crate::{BlockDesign, MAX_PINS, NetId, Placement, Point, Rect};

/// Makes a [`RoutingDesign`] with layers, from their metal and the shapes of the pins.
///
/// [`MetalLayer`] says what an edge's capacity is, and [`MetalPin`] where a pin is reached. For the
/// same model in two dimensions, take the design [`without_layers`](RoutingDesign::without_layers).
///
/// ```
/// use layout_core::Direction::{Horizontal, Vertical};
/// use layout_core::{GridEdge, LayeredBuilder, MetalLayer, MetalPin, Rect, Tiling, Tracks};
///
/// let layers = [
///     MetalLayer::new("metal1"),
///     MetalLayer::new("metal2").with_tracks(Tracks::per_cell(Vertical, 8)),
///     MetalLayer::new("metal3")
///         .with_tracks(Tracks::pitched(Horizontal, 5, 10, u32::MAX)?)
///         .with_obstructions([Rect::new(110, 0, 130, 40)]),
/// ];
/// let mut builder = LayeredBuilder::new(Tiling::new(Rect::new(0, 0, 400, 300), 100, 100)?, layers)?;
/// let pin = |x, y| MetalPin::new([(0, Rect::new(x, y, x + 20, y + 5))]);
/// let net = builder.add_net([pin(10, 10), pin(290, 210)])?;
/// let design = builder.build()?.with_tracks([(net, 2)])?;
/// assert_eq!(design.layers()[2].grid().capacity(GridEdge::new(0, 0, Horizontal)), Some(6));
/// assert_eq!(design.pins(net).map(Iterator::count).collect::<Vec<_>>(), [1, 2]);
/// # Ok::<(), layout_core::RoutingError>(())
/// ```
#[derive(Clone, Debug)]
pub struct LayeredBuilder {
    tiling: Tiling,
    grid: Grid,
    layers: Vec<RoutingLayer>,
    planes: Vec<Plane>,
    walls: Walls,
    nets: Nets,
    tracks: Vec<(NetId, u32)>,
}

impl LayeredBuilder {
    /// Counts the capacities of `layers`, which are listed from the bottom. If none was given tracks,
    /// the design has no capacities.
    ///
    /// A layer with obstructions, pitched tracks or outer cells of another size takes time and
    /// memory for every edge, and for every edge under an obstruction. Others take none.
    ///
    /// # Errors
    /// There is no layer, or more than [`MAX_LAYERS`]; a capacity is too large or names no edge; or
    /// edges differ in a grid of more than [`MAX_GRID_CELLS`](super::MAX_GRID_CELLS).
    pub fn new(
        tiling: Tiling,
        layers: impl IntoIterator<Item = MetalLayer>,
    ) -> Result<Self, RoutingError> {
        let bare = Grid::new(tiling.columns(), tiling.rows())?;
        let (mut counted, mut planes, mut has_capacities) = (Vec::new(), Vec::new(), false);
        let layers: Vec<MetalLayer> = layers.into_iter().take(MAX_LAYERS + 1).collect();
        match layers.len() {
            0 => return Err(RoutingError::Layer(0)),
            1..=MAX_LAYERS => {}
            _ => return Err(RoutingError::TooMany { what: "layers", limit: MAX_LAYERS }),
        }
        let routed = layers.iter().filter(|metal| !metal.tracks.iter().all(Tracks::is_empty));
        let walls = Walls::new(&tiling, routed.map(|metal| &metal.obstructions[..]).collect())?;
        let pockets = walls.pockets();
        for (index, metal) in (0..).zip(layers) {
            has_capacities |= !(metal.tracks.is_empty() && metal.overrides.is_empty());
            let (mut usual, mut overrides, mut directions) = ([0; 2], Vec::new(), [false; 2]);
            for direction in Direction::ALL {
                let runs = |tracks: &Tracks| tracks.direction == direction && !tracks.is_empty();
                let sets: Vec<Tracks> = metal.tracks.iter().copied().filter(runs).collect();
                if !sets.is_empty() {
                    let plane = Plane::new((index, &metal), direction, &pockets, (&tiling, &bare))?;
                    let (tracks, others) = plane.capacities(&sets, (&tiling, &bare))?;
                    (usual[direction as usize], directions[direction as usize]) = (tracks, true);
                    overrides.extend(others);
                    planes.push(plane);
                }
            }
            for &(edge, tracks) in &metal.overrides {
                directions[edge.direction as usize] |= tracks > 0;
            }
            let grid = bare.clone().with_capacities(usual[0], usual[1])?;
            let grid = grid.with_overrides(overrides.into_iter().chain(metal.overrides))?;
            counted.push(RoutingLayer { name: metal.name, grid, directions });
        }
        let (grid, nets) = (if has_capacities { summed(&counted)? } else { bare }, Nets::default());
        Ok(Self { tiling, grid, layers: counted, planes, walls, nets, tracks: Vec::new() })
    }

    /// Adds a net. A shape beside the die counts for the nearest cells.
    ///
    /// # Errors
    /// A shape's layer does not exist, or there are more than [`MAX_NETS`](crate::MAX_NETS) nets or
    /// [`MAX_PINS`] cells of pins. The net is then left out.
    pub fn add_net(
        &mut self,
        pins: impl IntoIterator<Item = MetalPin>,
    ) -> Result<NetId, RoutingError> {
        let access = Access {
            tiling: &self.tiling,
            grid: &self.grid,
            planes: &self.planes,
            walls: &self.walls,
        };
        let mut room = (MAX_PINS - self.nets.pins.items().len()) as u64;
        let (mut cells, mut leads) = (Vec::new(), Vec::new());
        for pin in pins {
            room = room.checked_sub(access.cell_count(&pin)).ok_or(TOO_MANY_PINS)?;
            cells.push(access.cells(&pin, &mut leads));
        }
        let net = self.nets.push_pins(&mut cells, (&self.grid, self.layers.len()))?;
        leads.sort_unstable();
        leads.dedup();
        self.nets.leads.extend(leads.iter().map(|&[access, shape]| PinLead { net, access, shape }));
        Ok(net)
    }

    /// Adds a net, each of whose pins is given as the cells from which it is reached.
    ///
    /// # Errors
    /// A cell is outside the grid, or as [`add_net`](Self::add_net).
    pub fn add_net_in_cells(
        &mut self,
        pins: impl IntoIterator<Item = impl IntoIterator<Item = impl Into<LayerCell>>>,
    ) -> Result<NetId, RoutingError> {
        let cells = pins.into_iter().map(|pin| pin.into_iter().map(Into::into).collect());
        self.nets.push_pins(&mut cells.collect(), (&self.grid, self.layers.len()))
    }

    /// Adds the nets of placed blocks, in order, with their pins as points on `layer`. Each takes as
    /// many tracks as its weight, and at least one.
    ///
    /// # Errors
    /// As [`RoutingBuilder::add_weighted_placement`](super::RoutingBuilder::add_weighted_placement),
    /// or as [`add_net`](Self::add_net).
    pub fn add_placement(
        &mut self,
        design: &BlockDesign,
        placement: &Placement,
        layer: u32,
    ) -> Result<(), RoutingError> {
        let pin = |Point { x, y }| MetalPin::new([(layer, Rect::new(x, y, x, y))]);
        let die = self.tiling.die();
        let tracks =
            placed::add_nets((design, placement), die, true, |pins| self.add_net(pins.map(pin)))?;
        self.tracks.extend(tracks);
        Ok(())
    }

    /// The design.
    ///
    /// # Errors
    /// As [`RoutingDesign::with_tracks`], for the weights of a placement.
    pub fn build(self) -> Result<RoutingDesign, RoutingError> {
        RoutingDesign::of(self.grid, self.layers, self.tiling, self.nets).with_tracks(self.tracks)
    }
}
