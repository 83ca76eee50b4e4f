//! An upper bound on density that assumes nothing: route from the root down, and count.
//!
//! A region sends each wire through its quadrants by Theorem 1's strategy, and gives it an edge on
//! each cut line that it crosses. The pieces between those edges are wires of the quadrants, so the
//! through traffic that the paper estimates by σ is known. Each edge lies on one cut line only.

use layout_core::collections::Lists;
use layout_core::{GridCell, NetId, Routes, Segment};

use super::region::{Course, Region, Wire};
use crate::steiner::spanning_tree;
use crate::{Error, MAX_GRID_CELLS, Problem};

/// A grid too large to hold is followed only this far down, which caps the pieces of one wire.
const DEPTH_IF_HUGE: u32 = 10;

/// A peak density that some routing reaches, proved for every input by routing top-down.
///
/// Time is about linear in the wire. In a grid of more than [`MAX_GRID_CELLS`], all the wires of a
/// region ten levels down count as if they shared an edge, which is weaker but still a bound. So is
/// that every net counts as wide as the widest.
///
/// ```
/// use quadroute_bound::{Grid, Problem, RoutingDesign, quadtree};
///
/// let design = RoutingDesign::new(Grid::new(64, 64)?, [[(0, 0), (63, 63)]; 64])?;
/// assert!((32..=48).contains(&quadtree::density_bound(&Problem::new(&design)?)));
/// # Ok::<(), quadroute_bound::Error>(())
/// ```
pub fn density_bound(problem: &Problem) -> u64 {
    let design = problem.design();
    let widest = (0..design.net_count()).map(|net| design.tracks(NetId::new(net))).max();
    descend(problem, |_, _| {}) * u64::from(widest.unwrap_or(1))
}

/// The routes behind [`density_bound`], for [`check`](crate::check). They ignore capacities and layers.
/// It takes the time of [`density_bound`], and memory for every segment.
///
/// ```
/// use quadroute_bound::{Grid, Problem, RoutingDesign, check, quadtree};
///
/// let problem = Problem::new(&RoutingDesign::new(Grid::new(9, 5)?, [[(1, 1), (7, 3)]; 9])?)?;
/// let measures = check(&problem, &quadtree::route_top_down(&problem)?)?;
/// assert!(measures.density <= quadtree::density_bound(&problem));
/// # Ok::<(), quadroute_bound::Error>(())
/// ```
///
/// # Errors
/// The grid has more than [`MAX_GRID_CELLS`].
pub fn route_top_down(problem: &Problem) -> Result<Routes, Error> {
    problem.design().grid().dense_cells()?;
    let mut segments = Vec::new();
    descend(problem, |net, segment| {
        segments.extend((segment.from != segment.to).then_some((net as usize, segment)));
    });
    Ok(Lists::grouped(problem.design().net_count(), segments.iter().copied()).into())
}

struct Descent<F> {
    /// No edge so far has more wires.
    density: u64,
    emit: F,
}

fn descend(problem: &Problem, emit: impl FnMut(u32, Segment)) -> u64 {
    let (grid, mut wires) = (problem.design().grid(), Vec::new());
    for (net, pins) in (0..).zip(problem.design().nets()) {
        spanning_tree(pins, |a, b| wires.push(Wire { net, ends: [[a.x, a.y], [b.x, b.y]] }));
    }
    let is_huge = u64::from(grid.columns()) * u64::from(grid.rows()) > MAX_GRID_CELLS;
    // The fullest cell needs a quarter of its wires on some edge, so there is no use in spreading
    // wires thinner than that.
    let mut ends: Vec<[u32; 2]> = wires.iter().flat_map(|wire| wire.ends).collect();
    ends.sort_unstable();
    let fullest = ends.chunk_by(|a, b| a == b).map(<[_]>::len).max().unwrap_or(0);
    let mut descent = Descent { density: fullest.div_ceil(4) as u64, emit };
    let region = Region { low: [0, 0], high: [grid.columns(), grid.rows()] };
    descent.route(region, wires, if is_huge { DEPTH_IF_HUGE } else { u32::MAX });
    descent.density
}

impl<F: FnMut(u32, Segment)> Descent<F> {
    fn route(&mut self, region: Region, wires: Vec<Wire>, depth: u32) {
        // So few wires cannot raise the density, however they run.
        if wires.len() as u64 <= self.density || depth == 0 {
            self.density = self.density.max(wires.len() as u64);
            for Wire { net, ends: [[x0, y0], [x1, y1]] } in wires {
                (self.emit)(net, Segment::new((x0, y0), (x1, y0)));
                (self.emit)(net, Segment::new((x1, y0), (x1, y1)));
            }
            return;
        }
        let (mut inner, crossing, flows) = region.sort_wires(wires);
        let courses = region.courses(&crossing, flows.strategy_within(self.load_allowed(region)));
        let edges = self.assign_edges(region, &crossing, &courses);
        for ((wire, edges), course) in crossing.into_iter().zip(edges).zip(courses) {
            self.cut_into_pieces(region, wire, course, edges, &mut inner);
        }
        for (quadrant, mut wires) in region.quadrants().into_iter().zip(inner) {
            wires.retain(|wire| wire.ends[0] != wire.ends[1]);
            self.route(quadrant, wires, depth - 1);
        }
    }

    /// The wires that a cut line takes without raising the density. A region one cell wide has no
    /// way round, so it allows any number.
    fn load_allowed(&self, region: Region) -> u64 {
        let middle = region.middle();
        let shortest = (0..2).map(|axis| region.high[axis] - middle[axis]).min().unwrap_or(0);
        if shortest == 0 { u64::MAX } else { self.density * u64::from(shortest) }
    }

    /// For each wire and each cut line that it crosses, the place along the line of its edge.
    fn assign_edges(
        &mut self,
        region: Region,
        wires: &[Wire],
        courses: &[Course],
    ) -> Vec<[u32; 4]> {
        let mut places = <[Vec<(u32, usize)>; 4]>::default();
        for (index, (wire, course)) in wires.iter().zip(courses).enumerate() {
            for (step, line) in course.lines().enumerate() {
                let [from, to] = wire.ends.map(|end| end[1 - line % 2]);
                let preferred =
                    if course.steps == 1 { from.midpoint(to) } else { [from, to, to][step] };
                places[line].push((preferred, index));
            }
        }
        let (quadrants, mut edges) = (region.quadrants(), vec![[0; 4]; wires.len()]);
        for (line, places) in places.iter_mut().enumerate() {
            let along = 1 - line % 2;
            self.spread(places, quadrants[line].low[along], quadrants[line].high[along]);
            places.iter().for_each(|&(at, index)| edges[index][line] = at);
        }
        edges
    }

    /// Emits the wire's edges on the cut lines, and hands the pieces between them to the quadrants.
    fn cut_into_pieces(
        &mut self,
        region: Region,
        wire: Wire,
        course: Course,
        edges: [u32; 4],
        inner: &mut [Vec<Wire>; 4],
    ) {
        let (Wire { net, ends: [mut at, end] }, middle) = (wire, region.middle());
        for line in course.lines() {
            let across = line % 2;
            let mut edge = [[edges[line]; 2]; 2];
            let is_upper = at[across] >= middle[across];
            edge[0][across] = middle[across] - u32::from(!is_upper);
            edge[1][across] = middle[across] - u32::from(is_upper);
            inner[region.quadrant_of(at)].push(Wire { net, ends: [at, edge[0]] });
            let [near, far] = edge.map(|[x, y]| GridCell::new(x, y));
            (self.emit)(net, Segment::new(near, far));
            at = edge[1];
        }
        inner[region.quadrant_of(at)].push(Wire { net, ends: [at, end] });
    }

    /// Moves each preferred place to an edge from `low` to just before `high`, keeping their order, so that
    /// no edge has more than the density, which rises if it must.
    fn spread(&mut self, places: &mut [(u32, usize)], low: u32, high: u32) {
        if places.is_empty() {
            return;
        }
        let (count, length) = (places.len() as u64, u64::from(high - low));
        self.density = self.density.max(count.div_ceil(length));
        places.sort_unstable();
        // Each edge has `density` slots. Push the wires up, and separately down, and take the mean.
        let slots = self.density;
        let wanted = |at: u32| u64::from(at.clamp(low, high - 1) - low) * slots + slots / 2;
        let mut next = 0;
        let pushed_up = places.iter().zip(0..).map(|(&(at, _), rank)| {
            next = wanted(at).clamp(next, length * slots - (count - rank)) + 1;
            next - 1
        });
        let pushed_up: Vec<u64> = pushed_up.collect();
        let mut end = length * slots;
        for (rank, (at, _)) in places.iter_mut().enumerate().rev() {
            end = wanted(*at).clamp(rank as u64, end - 1);
            *at = low + (end.midpoint(pushed_up[rank]) / slots) as u32;
        }
    }
}
