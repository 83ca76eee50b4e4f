//! The working state of a run.
//!
//! The bytes for each item were fitted to the peak heap on grids of 100 to 2,800 cells a side, with
//! up to 200,000 random nets of 2 to 8 pins, and those for layers to `routing/layered-scale`.

use layout_core::GridCell;
use layout_core::search::total_bytes;

use crate::Problem;
use crate::bounds::weighted;
use crate::model::Numbering;
use crate::steiner::half_perimeter;

/// The scan of windows in each lane: its binned pins, its borders, and its tables along the grid's sides.
const SCAN_NET_BYTES: u64 = 12;
const SCAN_PIN_BYTES: u64 = 12;
const OVERRIDE_BYTES: u64 = 24;
const SIDE_CELL_BYTES: u64 = 4;
/// The checker's marks, for each cell and layer, while it reads a start.
const CHECK_NODE_BYTES: u64 = 20;
/// One router's edges for each plane, and its marks and mazes for each layer, in each lane.
const PLANE_CELL_BYTES: u64 = 12;
const NODE_BYTES: u64 = 8;
/// A weighted cut's flat router, its weights and its graph, for each cell in each lane.
const WEIGHED_CELL_BYTES: u64 = 200;
/// Its trees, their changes, and the best routes.
const NET_BYTES: u64 = 150;
const PIN_BYTES: u64 = 32;
const WIRE_BYTES: u64 = 16;
/// With layers, a pin's vias and their segments.
const PIN_VIA_BYTES: u64 = 90;

/// The bytes that [`solve`](crate::solve) needs, or [`headroom`](crate::headroom), on so many cells of
/// all layers.
pub fn of_solve(problem: &Problem, nodes: usize, seeks_headroom: bool, lanes: usize) -> u64 {
    let (design, numbering) = (problem.design(), Numbering::new(problem.design()));
    let wire = design.nets().map(expected_length).fold(0, usize::saturating_add);
    let has_layers = !design.layers().is_empty();
    let edges =
        total_bytes([(numbering.first_via as usize, PLANE_CELL_BYTES), (nodes, NODE_BYTES)]);
    let trees = total_bytes([
        (design.net_count(), NET_BYTES),
        (design.pin_count(), PIN_BYTES + u64::from(has_layers) * PIN_VIA_BYTES),
        (wire, WIRE_BYTES),
    ]);
    // The pooled router lives beside the layered one, and a derating's routers beside both.
    let routers = (1 + usize::from(numbering.has_choice())) * (1 + usize::from(seeks_headroom));
    let weighings = usize::from(weighted::applies(problem));
    total_bytes([
        (routers * lanes, edges),
        (routers + weighings, trees),
        (weighings * lanes * numbering.cells as usize, WEIGHED_CELL_BYTES),
        (lanes, of_scan(problem)),
    ])
}

/// The bytes that [`bound`](crate::bound) needs. Only a start takes any for each cell.
pub fn of_bound(problem: &Problem, nodes: usize, has_start: bool, lanes: usize) -> u64 {
    total_bytes([(lanes, of_scan(problem))]).max(if has_start {
        nodes as u64 * CHECK_NODE_BYTES
    } else {
        0
    })
}

fn of_scan(problem: &Problem) -> u64 {
    let (design, grid) = (problem.design(), problem.design().grid());
    total_bytes([
        (design.net_count(), SCAN_NET_BYTES),
        (design.pin_count(), SCAN_PIN_BYTES),
        (grid.overrides().len(), OVERRIDE_BYTES),
        ((grid.columns() + grid.rows()) as usize, SIDE_CELL_BYTES),
    ])
}

/// A tree on n pins that are spread over a square is about 3/8 √n half perimeters long.
fn expected_length(pins: &[GridCell]) -> usize {
    (half_perimeter(pins) as usize).saturating_mul((9 * pins.len()).isqrt().max(8)) / 8
}
