//! The recount of a certificate's cuts.

use std::collections::BTreeSet;

use layout_core::replay::{Halt, Meter};
use layout_core::{Cut, Direction, Grid, GridCell, GridEdge, NetId, RoutingDesign, Window};

use crate::{Certificate, Error, Objective, Problem};

/// So many cuts are recounted under any budget: a proof of one, and the worst windows.
const FREE_CUTS: usize = 17;
/// The work of looking at a net, at a pin, and at an edge of a border.
const NET_WORK: u64 = 6;
const PIN_WORK: u64 = 3;
const EDGE_WORK: u64 = 100;
/// The bytes for each edge of the borders that are added.
const EDGE_BYTES: u64 = 32;

/// Verifies that each cut has the figures that it claims, and returns what they prove together.
pub fn confirm(
    problem: &Problem,
    certificate: &Certificate,
    meter: &mut Meter<'_>,
) -> Result<u64, Halt<Error>> {
    let (design, objective) = (problem.design(), problem.objective());
    let bounds = certificate.cuts.iter().map(|cut| cut.bound(objective));
    let proved = match objective {
        Objective::Overflow => bounds.fold(0, u64::saturating_add),
        _ => bounds.max().unwrap_or(0),
    };
    let (grid, mut taken) = (design.grid(), BTreeSet::new());
    for (index, &claimed) in certificate.cuts.iter().chain(&certificate.worst).enumerate() {
        let (window, [.., x1, y1]) = (claimed.window, claimed.window.corners());
        if !grid.contains(GridCell::new(x1, y1)) {
            return Err(Halt::Refuted(Error::WindowOutside(window)));
        }
        if index >= FREE_CUTS {
            let nets = NET_WORK * design.net_count() as u64 + PIN_WORK * design.pin_count() as u64;
            meter.spend(nets + EDGE_WORK * border(grid, window).count() as u64)?;
        }
        let tracks = |edge| match objective {
            Objective::Overflow => grid.capacity(edge).map_or(0, u64::from),
            _ => 1,
        };
        let capacity = border(grid, window).map(tracks).sum();
        let recounted = Cut { window, nets: tracks_across(design, window), capacity };
        if claimed != recounted {
            return Err(Halt::Refuted(Error::Miscounted { claimed, recounted }));
        }
        // Overflows add only where no edge is counted twice.
        if objective == Objective::Overflow && index < certificate.cuts.len() {
            meter
                .require_memory(EDGE_BYTES * (taken.len() + border(grid, window).count()) as u64)?;
            if !border(grid, window).all(|edge| taken.insert(edge)) {
                return Err(Halt::Refuted(Error::SharedBorder(window)));
            }
        }
    }
    Ok(proved)
}

/// A net crosses if it has a pin inside and a pin outside, and no pin that lies on both sides.
fn tracks_across(design: &RoutingDesign, window: Window) -> u64 {
    let crosses = |&net: &NetId| {
        let cells = design.net(net);
        if cells.iter().all(|&cell| window.contains(cell) == window.contains(cells[0])) {
            return false;
        }
        design.pins(net).all(|pin| {
            let mut sides = pin.map(|at| window.contains(at.cell));
            let first = sides.next();
            sides.all(|side| Some(side) == first)
        })
    };
    let nets = (0..design.net_count()).map(NetId::new);
    nets.filter(crosses).map(|net| u64::from(design.tracks(net))).sum()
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
