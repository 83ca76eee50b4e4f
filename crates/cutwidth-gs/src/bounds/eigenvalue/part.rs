//! The cells that the matrix is made of, and the weight between each two of them.

use std::cmp::Reverse;

use layout_core::search::Lane;
use layout_core::{CellId, Netlist, Side};

use crate::search::Board;
use crate::tuning::eigenvalue::SCALE;

/// Larger nets are left out. This is part of the certificate's format.
const MAX_NET_CELLS: usize = 8;
/// The work of a pass over the netlist, for each cell and net, and of a pin of the part.
const ITEM_WORK: u64 = 4;
const PIN_WORK: u64 = 20;

/// Two cells of the part, with u < v, and their weight times the scale.
#[derive(Clone, Copy, Debug)]
pub struct Pair {
    pub u: usize,
    pub v: usize,
    pub weight: u64,
}

pub struct Part {
    pub cells: Vec<CellId>,
    pub scale: u32,
    pub pairs: Vec<Pair>,
    /// The weight of each cell's pairs.
    pub degrees: Vec<u64>,
}

impl Part {
    /// The part on up to `max_cells` cells of `region` with the highest degrees there. They keep
    /// their places in `order`, so that cells with like triangles have neighbouring numbers.
    pub async fn new(
        netlist: &Netlist,
        region: &[u32],
        order: &[u32],
        max_cells: usize,
        lane: &mut Lane<Board>,
    ) -> Self {
        let mut is_taken = vec![false; netlist.cell_count()];
        region.iter().for_each(|&cell| is_taken[cell as usize] = true);
        let taken = order.iter().map(|&cell| cell as usize).filter(|&cell| is_taken[cell]);
        let cells: Vec<CellId> = taken.map(CellId::new).collect();
        let weights: u64 = netlist.nets().map(|net| u64::from(netlist.weight(net))).sum();
        let scale = (SCALE * netlist.net_count() as u64 / weights.max(1)).clamp(1, SCALE) as u32;
        lane.spend(ITEM_WORK * (netlist.cell_count() + netlist.net_count()) as u64).await;

        let mut degrees = Vec::new();
        each_row(netlist, &cells, scale, lane, |_, row| degrees.push(row.iter().sum::<u64>()))
            .await;
        let mut kept: Vec<usize> = (0..cells.len()).filter(|&at| degrees[at] > 0).collect();
        kept.sort_by_key(|&at| Reverse(degrees[at]));
        kept.truncate(max_cells);
        kept.sort_unstable();
        let cells: Vec<CellId> = kept.iter().map(|&at| cells[at]).collect();

        let (mut pairs, mut degrees) = (Vec::new(), Vec::new());
        each_row(netlist, &cells, scale, lane, |u, row| {
            degrees.push(row.iter().sum());
            let later = (u + 1..row.len()).map(|v| Pair { u, v, weight: row[v] });
            pairs.extend(later.filter(|pair| pair.weight > 0));
        })
        .await;
        Self { cells, scale, pairs, degrees }
    }

    /// The highest weight across a gap, with the cells in their order.
    pub fn width(&self) -> u64 {
        let mut changes = vec![0; self.cells.len()];
        for pair in &self.pairs {
            changes[pair.u] += pair.weight as i64;
            changes[pair.v] -= pair.weight as i64;
        }
        let (mut cut, mut peak) = (0, 0);
        for change in changes {
            cut += change;
            peak = peak.max(cut);
        }
        peak as u64
    }
}

/// Spreads each net over the pairs of its cells, by the rule of [`layout_core::WidthMatrix`], and
/// shows `visit` the weights of each cell in turn.
async fn each_row(
    netlist: &Netlist,
    cells: &[CellId],
    scale: u32,
    lane: &mut Lane<Board>,
    mut visit: impl FnMut(usize, &[u64]),
) {
    let mut number = vec![None; netlist.cell_count()];
    cells.iter().zip(0_u16..).for_each(|(cell, at)| number[cell.index()] = Some(at));
    let (mut row, mut ends) = (vec![0; cells.len()], Vec::new());
    for (u, &cell) in cells.iter().enumerate() {
        for &net in netlist.nets_of(cell) {
            lane.spend(PIN_WORK).await;
            let is_through = netlist.reaches(net, Side::Left) && netlist.reaches(net, Side::Right);
            if is_through || netlist.cells_of(net).len() > MAX_NET_CELLS {
                continue;
            }
            ends.clear();
            ends.extend(netlist.cells_of(net).iter().filter_map(|end| number[end.index()]));
            let most_parted = (ends.len() / 2 * ends.len().div_ceil(2)).max(1) as u64;
            let share = u64::from(netlist.weight(net)) * u64::from(scale) / most_parted;
            ends.iter().for_each(|&v| row[usize::from(v)] += share);
        }
        row[u] = 0;
        visit(u, &row);
        row.fill(0);
        lane.spend(cells.len() as u64).await;
    }
}
