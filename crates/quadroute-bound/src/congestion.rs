//! The expected use of each edge, kept up to date as nets move.

use std::collections::BTreeMap;

use layout_core::{Direction, EdgeMap, GridCell, GridEdge, NetId, RoutingDesign, RoutingError};
use smallvec::SmallVec;

use crate::steiner::spanning_tree;
use crate::{Error, MAX_NET_CELLS, Problem};

/// One net, in the map's fixed point. Sums of integers do not depend on their order.
const ONE: i64 = 1 << 30;
/// Connections are entered in batches, each within a band of so many cells, which fits the cache.
const BAND: usize = 1 << 15;
/// A [`Move`] holds this many cells without allocating.
const INLINE_CELLS: usize = 16;

/// The expected number of nets on each edge, for a placer's inner loop. It is an estimate.
///
/// Each net is split along a minimum spanning tree, and each connection spreads one wire's worth
/// evenly over the rows, and over the columns, of its box. So a straight net has its full demand,
/// and pins in one cell have none. A net counts once for each of its tracks, and layers are summed.
/// Each share is rounded down to a multiple of 2^-30, and sums are exact. So the map never drifts:
/// after any moves, it equals one built afresh.
///
/// ```
/// use quadroute_bound::{CongestionMap, Direction, Grid, GridEdge, NetId, Problem, RoutingDesign};
///
/// let grid = Grid::new(8, 8)?.with_capacities(1, 1)?;
/// let design = RoutingDesign::new(grid, [[(0, 0), (4, 0)], [(0, 0), (4, 1)]])?;
/// let mut map = CongestionMap::new(&Problem::new(&design)?)?;
/// assert_eq!(map.demand(GridEdge::new(2, 0, Direction::Horizontal)), Some(1.5));
///
/// let moved = map.move_net(NetId::new(1), [(0, 3), (4, 4)])?;
/// assert_eq!(map.overflow(), 0.0);
/// map.undo(moved)?;
/// assert_eq!(map.overflow(), 2.0);
/// # Ok::<(), quadroute_bound::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct CongestionMap {
    design: RoutingDesign,
    /// The nets that have moved since.
    moved: BTreeMap<NetId, MovedNet>,
    /// The moves so far, which numbers them from 1.
    move_count: u64,
    /// The next move's pins, while they are sorted and checked.
    new_pins: Vec<GridCell>,
    /// For each cell row by row, the demand less the capacity of its two edges.
    excess: Vec<[i64; 2]>,
    overflow: i128,
}

#[derive(Clone, Debug)]
struct MovedNet {
    pins: Vec<GridCell>,
    /// The number of the move that put it there, or 0.
    latest: u64,
}

/// Where a net was before [`CongestionMap::move_net`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Move {
    net: NetId,
    pins: SmallVec<[GridCell; INLINE_CELLS]>,
    number: u64,
    /// The number of the net's move before this one, or 0.
    previous: u64,
}

/// A connection's box as its lower left and upper right cells, and its demand on each horizontal
/// and each vertical edge in there.
#[inline]
fn spread(a: GridCell, b: GridCell) -> ([usize; 4], [i64; 2]) {
    let [x0, y0, x1, y1] = [a.x.min(b.x), a.y.min(b.y), a.x.max(b.x), a.y.max(b.y)];
    let shares = [y1 - y0, x1 - x0].map(|gaps| i64::from(ONE as u32 / (gaps + 1)));
    ([x0, y0, x1, y1].map(|at| at as usize), shares)
}

/// Adds a net's demand to the edges' excess, and returns the change in the overflow.
fn add_net(excess: &mut [[i64; 2]], columns: usize, pins: &[GridCell], tracks: i64) -> i128 {
    let mut total = 0;
    spanning_tree(pins, |a, b| {
        let ([x0, y0, x1, y1], shares) = spread(a, b);
        for (way, [right, top]) in [[x1, y1 + 1], [x1 + 1, y1]].into_iter().enumerate() {
            for y in y0..top {
                let mut change = 0;
                for cell in &mut excess[y * columns..][x0..right] {
                    change -= cell[way].max(0);
                    cell[way] += tracks * shares[way];
                    change += cell[way].max(0);
                }
                total += i128::from(change);
            }
        }
    });
    total
}

impl CongestionMap {
    /// The map of a design, in time about linear in its pins and cells, whatever the nets' sizes.
    ///
    /// # Errors
    /// The grid has more than [`MAX_GRID_CELLS`](crate::MAX_GRID_CELLS).
    pub fn new(problem: &Problem) -> Result<Self, Error> {
        let (design, grid) = (problem.design(), problem.design().grid());
        let (columns, cells) = (grid.columns() as usize, grid.dense_cells()?);
        // Boxes are entered by their corners, and one prefix sum fills them all. A corner just
        // beyond the right side falls on the next row, which a sum along the whole array allows.
        let mut excess = vec![[0; 2]; cells + columns + 1];
        let mut enter = |links: &mut Vec<(GridCell, GridCell)>| {
            for ([x0, y0, x1, y1], shares) in links.drain(..).map(|(a, b)| spread(a, b)) {
                for (way, right, top) in [(0, x1, y1 + 1), (1, x1 + 1, y1)] {
                    excess[y0 * columns + x0][way] += shares[way];
                    excess[y0 * columns + right][way] -= shares[way];
                    excess[top * columns + x0][way] -= shares[way];
                    excess[top * columns + right][way] += shares[way];
                }
            }
        };
        let mut bands = vec![Vec::new(); cells.div_ceil(BAND)];
        for pins in problem.wires() {
            spanning_tree(pins, |a, b| {
                let band = &mut bands[a.y as usize * columns / BAND];
                band.push((a, b));
                if band.len() == BAND / 4 {
                    enter(band);
                }
            });
        }
        bands.iter_mut().for_each(enter);
        excess.truncate(cells);
        let tracks = |way| ONE * grid.default_capacity(way).map_or(0, i64::from);
        let (usual, mut run) = (Direction::ALL.map(tracks), [0; 2]);
        for cell in 0..cells {
            let below =
                cell.checked_sub(columns).map_or(usual.map(|tracks| -tracks), |at| excess[at]);
            run = [0, 1].map(|way| run[way] + excess[cell][way]);
            excess[cell] = [0, 1].map(|way| run[way] + below[way]);
        }
        for &(GridEdge { from, direction }, own) in grid.overrides() {
            let change = usual[direction as usize] - ONE * i64::from(own);
            excess[from.y as usize * columns + from.x as usize][direction as usize] += change;
        }
        let overflow = excess.as_flattened().iter().map(|&over| i128::from(over.max(0))).sum();
        let (moved, move_count, new_pins) = Default::default();
        Ok(Self { design: design.clone(), moved, move_count, new_pins, excess, overflow })
    }

    /// Gives a net new pins, and returns what [`undo`](Self::undo) needs. Time is that of sorting
    /// the pins and of the edges in the connections' boxes, which lie within the net's old and new
    /// bounding boxes. After a net's first moves it allocates nothing, up to 16 cells a net.
    ///
    /// # Errors
    /// There is no such net, a pin is outside the grid, or there are more than [`MAX_NET_CELLS`].
    /// The map is then as it was.
    pub fn move_net(
        &mut self,
        net: NetId,
        pins: impl IntoIterator<Item = impl Into<GridCell>>,
    ) -> Result<Move, Error> {
        self.set_new_pins(net, pins.into_iter().map(Into::into))?;
        self.move_count += 1;
        Ok(self.apply(net, self.move_count))
    }

    /// Puts a net back where it was before a move, at the same cost.
    ///
    /// The moves of different nets can be undone in any order, and those of one net from the latest
    /// back. To keep a move, drop it.
    ///
    /// ```
    /// use quadroute_bound::{CongestionMap, Error, Grid, NetId, Problem, RoutingDesign};
    ///
    /// let design = RoutingDesign::new(Grid::new(8, 8)?, [[(0, 0), (4, 0)]])?;
    /// let (mut map, net) = (CongestionMap::new(&Problem::new(&design)?)?, NetId::new(0));
    /// let first = map.move_net(net, [(0, 0), (5, 0)])?;
    /// let second = map.move_net(net, [(0, 0), (6, 0)])?;
    /// assert_eq!(map.undo(first.clone()), Err(Error::UndoOutOfOrder(net)));
    /// map.undo(second)?;
    /// map.undo(first)?;
    /// assert_eq!(map.overflow(), 4.0);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::UndoOutOfOrder`] if a later move of the net stands, or this one has been undone. The
    /// map is then as it was. A move from another map, or from a clone that has gone its own way,
    /// is not always told from this map's own.
    pub fn undo(&mut self, moved: Move) -> Result<(), Error> {
        let Move { net, pins, number, previous } = moved;
        self.set_new_pins(net, pins.iter().copied())?;
        if self.moved.get(&net).is_none_or(|now| now.latest != number) {
            return Err(Error::UndoOutOfOrder(net));
        }
        self.apply(net, previous);
        Ok(())
    }

    fn set_new_pins(
        &mut self,
        net: NetId,
        cells: impl Iterator<Item = GridCell>,
    ) -> Result<(), Error> {
        let pins = &mut self.new_pins;
        pins.clear();
        pins.extend(cells);
        pins.sort_unstable();
        pins.dedup();
        if net.index() >= self.design.net_count() {
            return Err(Error::UnknownNet(net));
        }
        if let Some(&cell) = pins.iter().find(|&&pin| !self.design.grid().contains(pin)) {
            return Err(RoutingError::OutsideGrid { net, cell }.into());
        }
        if pins.len() > MAX_NET_CELLS {
            return Err(Error::NetTooLarge(net));
        }
        Ok(())
    }

    /// Gives a net the new pins, as the work of the move with this number.
    fn apply(&mut self, net: NetId, number: u64) -> Move {
        let Self { design, moved, new_pins, excess, overflow, .. } = self;
        let unmoved = || MovedNet { pins: design.net(net).to_vec(), latest: 0 };
        let now = moved.entry(net).or_insert_with(unmoved);
        let before = Move { net, pins: now.pins[..].into(), number, previous: now.latest };
        if now.pins != *new_pins {
            let columns = design.grid().columns() as usize;
            let tracks = i64::from(design.tracks(net));
            *overflow += add_net(excess, columns, new_pins, tracks);
            *overflow += add_net(excess, columns, &now.pins, -tracks);
            now.pins.clone_from(new_pins);
        }
        now.latest = number;
        before
    }

    /// The expected nets on an edge, if the grid has it.
    pub fn demand(&self, edge: GridEdge) -> Option<f64> {
        let grid = self.design.grid();
        let cell = grid.has_edge(edge).then(|| edge.from.y * grid.columns() + edge.from.x)?;
        let tracks = ONE * grid.capacity(edge).map_or(0, i64::from);
        Some((self.excess[cell as usize][edge.direction as usize] + tracks) as f64 / ONE as f64)
    }

    /// The demand beyond each edge's capacity, summed, in constant time. Without capacities, this
    /// is all the demand.
    pub fn overflow(&self) -> f64 {
        self.overflow as f64 / ONE as f64
    }

    /// The demand on every edge, to draw or save.
    pub fn to_edge_map(&self) -> EdgeMap {
        EdgeMap::from_fn(self.design.grid(), |edge| self.demand(edge).unwrap_or(0.0))
            .expect("the grid was small enough for this map")
    }
}
