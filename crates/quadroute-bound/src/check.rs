//! Recounts routes and cuts, with none of the search's code.

use layout_core::{
    Cut, Direction, Evidence, Grid, GridCell, GridEdge, NetId, Routes, RoutingError, Window,
};

use crate::steiner::LengthBound;
use crate::{Certificate, Error, Measures, Objective, Problem};

/// Verifies that the routes join every net's pins on the grid, and measures them.
///
/// Overflow is measured, and is no error. Time is linear in the grid and the wire.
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
/// A net has no route, a segment is slanted or leaves the grid, a pin is not reached, or the grid
/// has more than [`MAX_GRID_CELLS`](crate::MAX_GRID_CELLS).
pub fn check(problem: &Problem, routes: &Routes) -> Result<Measures, Error> {
    let (design, grid) = (problem.design(), problem.design().grid());
    let (routed, expected) = (routes.net_count(), design.net_count());
    if routed != expected {
        return Err(Error::NetCount { routed, expected });
    }
    // Each edge's and each cell's last net, counted from 1.
    let mut reached = vec![0_u32; grid.dense_cells()?];
    let (mut user, mut uses) = (vec![0_u32; 2 * reached.len()], vec![0_u32; 2 * reached.len()]);
    let mut front = Vec::new();
    for (index, (pins, segments)) in design.nets().zip(routes.nets()).enumerate() {
        let (net, mark) = (NetId::new(index), index as u32 + 1);
        for &segment in segments {
            if !(segment.is_straight() && grid.contains(segment.from.max(segment.to))) {
                return Err(RoutingError::Segment { net, segment }.into());
            }
            for at in segment.edges().map(|edge| slot(grid, edge)) {
                uses[at] += u32::from(std::mem::replace(&mut user[at], mark) != mark);
            }
        }
        front.extend(pins.first().map(|&pin| cell_slot(grid, pin)));
        while let Some(cell) = front.pop() {
            if std::mem::replace(&mut reached[cell], mark) != mark {
                for (way, step) in [1, grid.columns() as usize].into_iter().enumerate() {
                    front.extend((user[2 * cell + way] == mark).then_some(cell + step));
                    front.extend(cell.checked_sub(step).filter(|at| user[2 * at + way] == mark));
                }
            }
        }
        if let Some(&pin) = pins.iter().find(|&&pin| reached[cell_slot(grid, pin)] != mark) {
            return Err(Error::Disconnected { net, pin });
        }
    }
    let beyond = |edge| match uses[slot(grid, edge)] {
        0 => 0,
        nets => u64::from(nets.saturating_sub(grid.capacity(edge).unwrap_or(0))),
    };
    Ok(Measures::new(
        grid.has_capacities().then(|| grid.edges().map(beyond).sum()),
        uses.iter().max().map_or(0, |&nets| nets.into()),
        uses.iter().map(|&nets| u64::from(nets)).sum(),
    ))
}

/// Verifies that the certificate proves `lower_bound` on the objective, and its own bound on the
/// wire length.
///
/// Each cut is recounted from the pins, in time linear in them. The length has no short proof, so
/// its Steiner bounds are worked out again by the code that found them.
///
/// ```
/// use quadroute_bound::{Grid, Options, Problem, RoutingDesign, bound, check_bound};
///
/// let grid = Grid::new(4, 1)?.with_capacities(1, 1)?;
/// let problem = Problem::new(&RoutingDesign::new(grid, [[(0, 0), (3, 0)]; 2])?)?;
/// let outcome = bound(&problem, &Options::default())?;
/// assert!(check_bound(&problem, 3, outcome.certificate()).is_ok());
/// assert!(check_bound(&problem, 4, outcome.certificate()).is_err());
/// # Ok::<(), quadroute_bound::Error>(())
/// ```
///
/// # Errors
/// A cut is miscounted, added cuts share an edge, a bound is higher than what is proved, or the
/// grid has more than [`MAX_GRID_CELLS`](crate::MAX_GRID_CELLS).
pub fn check_bound(
    problem: &Problem,
    lower_bound: u64,
    certificate: &Certificate,
) -> Result<Evidence, Error> {
    let (grid, objective) = (problem.design().grid(), problem.objective());
    let mut taken = vec![false; 2 * grid.dense_cells()?];
    for &claimed in certificate.cuts.iter().chain(&certificate.worst) {
        let recounted = recount(problem, claimed.window)?;
        if claimed != recounted {
            return Err(Error::Miscounted { claimed, recounted });
        }
    }
    let bounds = certificate.cuts.iter().map(|cut| cut.bound(objective));
    let (measure, proved) = match objective {
        Objective::Overflow => {
            for cut in &certificate.cuts {
                let mut edges = border(grid, cut.window);
                if edges.any(|edge| std::mem::replace(&mut taken[slot(grid, edge)], true)) {
                    return Err(Error::SharedBorder(cut.window));
                }
            }
            ("overflow", bounds.sum())
        }
        _ => ("density", bounds.max().unwrap_or(0)),
    };
    if proved < lower_bound {
        return Err(Error::Unproved { measure, claimed: lower_bound, proved });
    }
    let mut steiner = LengthBound::default();
    let proved = problem.design().nets().map(|pins| steiner.of(pins).length).sum();
    if proved < certificate.wire_bound {
        let claimed = certificate.wire_bound;
        return Err(Error::Unproved { measure: "wire length", claimed, proved });
    }
    Ok(Evidence::Verified)
}

fn recount(problem: &Problem, window: Window) -> Result<Cut, Error> {
    let (grid, [.., x1, y1]) = (problem.design().grid(), window.corners());
    if !grid.contains(GridCell::new(x1, y1)) {
        return Err(Error::WindowOutside(window));
    }
    let crosses = |pins: &&[GridCell]| {
        let inside = pins.iter().filter(|&&pin| window.contains(pin)).count();
        0 < inside && inside < pins.len()
    };
    let tracks = |edge| match problem.objective() {
        Objective::Overflow => grid.capacity(edge).map_or(0, u64::from),
        _ => 1,
    };
    let nets = problem.design().nets().filter(crosses).count() as u64;
    Ok(Cut { window, nets, capacity: border(grid, window).map(tracks).sum() })
}

fn border(grid: &Grid, window: Window) -> impl Iterator<Item = GridEdge> {
    let [x0, y0, x1, y1] = window.corners();
    let sides = (y0..=y1).flat_map(move |y| {
        [x0.wrapping_sub(1), x1].map(|x| GridEdge::new(x, y, Direction::Horizontal))
    });
    let ends = (x0..=x1).flat_map(move |x| {
        [y0.wrapping_sub(1), y1].map(|y| GridEdge::new(x, y, Direction::Vertical))
    });
    sides.chain(ends).filter(|&edge| grid.has_edge(edge))
}

fn cell_slot(grid: &Grid, cell: GridCell) -> usize {
    (cell.y * grid.columns() + cell.x) as usize
}

fn slot(grid: &Grid, edge: GridEdge) -> usize {
    2 * cell_slot(grid, edge.from) + edge.direction as usize
}
