//! The working state of a run, beside its tables.
//!
//! The bytes for each item were fitted to the peak heap on random netlists of 3,000 to 400,000
//! cells, with nets of 2 to 10 pins.

use layout_core::search::total_bytes;

use crate::model::Instance;

/// A few layouts and one prefix, on the whole netlist.
const LAYOUT_CELL_BYTES: u64 = 32;
const LAYOUT_NET_BYTES: u64 = 40;
/// The annealers' coarser graphs and rows, on the cells of the reduced graph that have nets.
const CELL_BYTES: u64 = 100;
const NET_BYTES: u64 = 280;
const PIN_BYTES: u64 = 70;
/// The bounds and the exact search, which take only a region of a large graph. The wide flow and
/// the eigenvalue bound count as tables: they shrink their regions to fit.
const REGION_BYTES: u64 = 8 << 20;

/// The bytes that [`solve`](crate::solve) needs.
pub fn of_solve(instance: &Instance) -> u64 {
    let graph = &instance.reduction.graph;
    let annealers = total_bytes([
        (graph.nets_of.iter().filter(|nets| !nets.is_empty()).count(), CELL_BYTES),
        (graph.nets.len(), NET_BYTES),
        (graph.cells_of.items().len(), PIN_BYTES),
    ]);
    of_paper(instance) + annealers + REGION_BYTES
}

/// The bytes that the paper's algorithms need.
pub fn of_paper(instance: &Instance) -> u64 {
    let netlist = &instance.netlist;
    total_bytes([
        (netlist.cell_count(), LAYOUT_CELL_BYTES),
        (netlist.net_count(), LAYOUT_NET_BYTES),
    ])
}
