//! Where routes are tight.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use layout_core::{Direction, EdgeMap, Grid, GridCell, GridEdge, HotSpot, NetId, Routes, Window};

use crate::{Error, Problem, check};

/// What some edges come to: their overflow, the tracks taken on those that are full, all tracks
/// taken, and their capacity.
type Load = [u64; 4];

/// The `count` tightest windows of `size` cells, columns and then rows, with the nets that run
/// through each. These are the places to spread cells.
///
/// The most overflow comes first, then the most tracks on edges that are full, and then the highest
/// use of the capacity. No two windows share a cell, and one without wire is left out. A size beyond
/// the grid's is cut down to it. It takes time about linear in the wire, and in the cells of all
/// layers.
///
/// ```
/// use quadroute_bound::{Grid, NetId, Options, Problem, RoutingDesign, hot_spots, solve};
///
/// // Three nets leave a corner that has two tracks, and one lies far from them.
/// let nets = [[(0, 0), (4, 4)], [(0, 0), (4, 4)], [(0, 0), (4, 4)], [(8, 8), (8, 6)]];
/// let problem = Problem::new(&RoutingDesign::new(Grid::new(9, 9)?.with_capacities(1, 1)?, nets)?)?;
/// let outcome = solve(&problem, &Options::default().with_work(10_000_000))?;
/// let spots = hot_spots(&problem, outcome.best().expect("it has routes"), [2, 2], 1)?;
/// assert!(spots[0].overflow > 0 && !spots[0].nets.contains(&NetId::new(3)));
/// # Ok::<(), quadroute_bound::Error>(())
/// ```
///
/// # Errors
/// A side is 0, or [`check`] rejects the routes.
pub fn hot_spots(
    problem: &Problem,
    routes: &Routes,
    size: [u32; 2],
    count: usize,
) -> Result<Vec<HotSpot>, Error> {
    if size.contains(&0) {
        return Err(Error::EmptyHotSpot);
    }
    check(problem, routes)?;
    let grid = problem.design().grid();
    let (sums, size) =
        (Sums::new(problem, routes)?, [size[0].min(grid.columns()), size[1].min(grid.rows())]);
    let window = |at: GridCell| Window::new(at.x, at.y, at.x + size[0] - 1, at.y + size[1] - 1);
    let corners = (0..=grid.rows() - size[1])
        .flat_map(|y| (0..=grid.columns() - size[0]).map(move |x| GridCell::new(x, y)));
    let rank = |at| {
        let [overflow, on_full, used, capacity] = sums.within(window(at));
        // The bits of a float that is not negative sort as it does.
        let utilisation = (used as f64 / capacity.max(1) as f64).to_bits();
        (used > 0).then_some((Reverse((overflow, on_full, utilisation)), at))
    };
    let mut ranked: Vec<_> = corners.filter_map(rank).collect();
    ranked.sort_unstable();
    let (mut spots, mut places) = (Vec::new(), Places { size, corners: BTreeMap::new() });
    for (_, at) in ranked {
        let [x0, y0, x1, y1] = window(at).corners();
        let is_free = |cell| !places.hold(cell);
        if spots.len() == count {
            break;
        } else if [(x0, y0), (x1, y0), (x0, y1), (x1, y1)]
            .map(GridCell::from)
            .into_iter()
            .all(is_free)
        {
            places.corners.insert([x0 / size[0], y0 / size[1]], window(at));
            let mut spot = HotSpot::new(window(at));
            [spot.overflow, _, spot.used, spot.capacity] = sums.within(spot.window);
            spots.push(spot);
        }
    }
    add_nets(&mut spots, grid, routes);
    Ok(spots)
}

/// Windows of one size that share no cell.
struct Places {
    size: [u32; 2],
    /// Each by the tile of that size in which its lower left cell lies.
    corners: BTreeMap<[u32; 2], Window>,
}

impl Places {
    fn hold(&self, cell: GridCell) -> bool {
        let [x, y] = [cell.x / self.size[0], cell.y / self.size[1]];
        let tiles =
            [x, x.wrapping_sub(1)].into_iter().flat_map(|x| [[x, y], [x, y.wrapping_sub(1)]]);
        tiles.filter_map(|tile| self.corners.get(&tile)).any(|window| window.contains(cell))
    }
}

fn add_nets(spots: &mut [HotSpot], grid: &Grid, routes: &Routes) {
    let index = |cell: GridCell| (cell.y * grid.columns() + cell.x) as usize;
    let mut ranks = vec![u32::MAX; (grid.columns() * grid.rows()) as usize];
    for (rank, [x0, y0, x1, y1]) in (0..).zip(spots.iter().map(|spot| spot.window.corners())) {
        (y0..=y1).for_each(|y| ranks[index((x0, y).into())..=index((x1, y).into())].fill(rank));
    }
    for (net, runs) in (0..).map(NetId::new).zip(routes.nets()) {
        for run in runs.iter().filter(|run| run.from != run.to) {
            for cell in run.edges().map(|edge| edge.from).chain([run.from.max(run.to)]) {
                if let Some(HotSpot { nets, .. }) = spots.get_mut(ranks[index(cell)] as usize) {
                    nets.extend((nets.last() != Some(&net)).then_some(net));
                }
            }
        }
    }
}

/// For each direction and corner, the load of the edges that start below it and to its left.
struct Sums {
    stride: usize,
    tables: [Vec<Load>; 2],
}

impl Sums {
    fn new(problem: &Problem, routes: &Routes) -> Result<Self, Error> {
        let (design, grid) = (problem.design(), problem.design().grid());
        let (stride, rows) = (grid.columns() as usize + 1, grid.rows() as usize + 1);
        let mut tables = Direction::ALL.map(|_| vec![Load::default(); stride * rows]);
        let layers = design.layers().len() as u32;
        for layer in (0..layers).map(Some).chain((layers == 0).then_some(None)) {
            let map = EdgeMap::of_layer(design, routes, layer)?;
            for (edge @ GridEdge { from, direction }, used) in map.iter() {
                let (used, capacity) = (used as u64, map.grid().capacity(edge).map(u64::from));
                let spare = capacity.unwrap_or(u64::MAX);
                let load = [
                    used.saturating_sub(spare),
                    if used >= spare { used } else { 0 },
                    used,
                    capacity.unwrap_or(0),
                ];
                let at = (from.y as usize + 1) * stride + from.x as usize + 1;
                tables[direction as usize][at] = plus(tables[direction as usize][at], load);
            }
        }
        for table in &mut tables {
            (1..table.len())
                .filter(|at| at % stride > 0)
                .for_each(|at| table[at] = plus(table[at], table[at - 1]));
            (stride..table.len()).for_each(|at| table[at] = plus(table[at], table[at - stride]));
        }
        Ok(Self { stride, tables })
    }

    /// The load of the edges with a cell in the window.
    fn within(&self, window: Window) -> Load {
        let [x0, y0, x1, y1] = window.corners().map(|at| at as usize);
        let starts = [[x0.saturating_sub(1), y0], [x0, y0.saturating_sub(1)]];
        self.tables.iter().zip(starts).fold(Load::default(), |sum, (table, [x0, y0])| {
            let at = |x: usize, y: usize| table[y * self.stride + x];
            let (more, less) =
                (plus(at(x1 + 1, y1 + 1), at(x0, y0)), plus(at(x0, y1 + 1), at(x1 + 1, y0)));
            std::array::from_fn(|part| sum[part] + more[part] - less[part])
        })
    }
}

fn plus(a: Load, b: Load) -> Load {
    std::array::from_fn(|part| a[part] + b[part])
}
