//! The working state of a run, beside its tables.
//!
//! The bytes for each item were fitted to the peak heap on random matrices of 100 to 400,000 gates,
//! with nets of 2 to 30 pins.

use layout_core::search::total_bytes;

use crate::model::Instance;
use crate::tuning::net_graph::MAX_ENTRIES;

/// A few orders and their layouts.
const LAYOUT_GATE_BYTES: u64 = 90;
const LAYOUT_NET_BYTES: u64 = 80;
/// The lanes' submatrices and rows. A gate without nets takes no part in them.
const GATE_BYTES: u64 = 420;
const NET_BYTES: u64 = 360;
const PIN_BYTES: u64 = 140;
/// For each pair of nets that share a gate, in the net graph and its minors.
const ENTRY_BYTES: u64 = 16;
/// The exact search and the beam, which take only small components.
const COMPONENT_BYTES: u64 = 6 << 20;

/// The bytes that [`solve`](crate::solve) needs.
pub fn of_solve(instance: &Instance) -> u64 {
    let matrix = &instance.matrix;
    let (nets, degrees) = (matrix.nets.len(), matrix.nets_of.iter().map(<[u32]>::len));
    let (mut gates, mut pairs) = (0, 0_usize);
    for degree in degrees.filter(|&degree| degree > 0) {
        (gates, pairs) = (gates + 1, pairs.saturating_add(degree.saturating_mul(degree)));
    }
    let lanes = total_bytes([
        (gates, GATE_BYTES),
        (nets, NET_BYTES),
        (matrix.gates_of.items().len(), PIN_BYTES),
        (pairs.min(nets.saturating_mul(nets)).min(MAX_ENTRIES), ENTRY_BYTES),
    ]);
    of_paper(instance) + lanes + COMPONENT_BYTES
}

/// The bytes that the genetic algorithm needs. Its population counts as a table.
pub fn of_paper(instance: &Instance) -> u64 {
    let netlist = &instance.netlist;
    total_bytes([
        (netlist.cell_count(), LAYOUT_GATE_BYTES),
        (netlist.net_count(), LAYOUT_NET_BYTES),
    ])
}
