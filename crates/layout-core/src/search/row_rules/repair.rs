//! From any order to a legal one near it.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use super::cursor::tally;
use super::depth_first::DepthFirst;
use super::{Legality, RowCost, Step, tuning};
use crate::collections::{Lists, paced};
use crate::{CellId, Netlist, RowError};

/// The work between two pauses, and that of sorting, for each cell and rule.
const PAUSE_WORK: u64 = 1 << 16;
const SORT_WORK: u64 = 100;

/// The cost under which every legal order fits.
struct NoCost;

impl RowCost for NoCost {
    fn step(&self, _cell: u32) -> Step {
        Step { keeps_cut: true, ..Step::default() }
    }
    fn place(&mut self, _cell: u32) {}
    fn remove(&mut self, _cell: u32) {}
}

impl Legality {
    /// A legal order near `preferred`, which has each cell once. A legal one is not changed.
    ///
    /// # Errors
    /// There is no legal order, or the search gave up.
    pub fn repaired(&self, preferred: &[u32]) -> Result<Vec<u32>, RowError> {
        paced::complete(self.repair(preferred, tuning::FIRST_REPAIR_WORK, &mut 0))
    }

    /// Adds its work to `work`. Whether fixed cells and groups can be packed together is NP-hard,
    /// so each of two attempts ends after `patience` and a share for each cell and rule.
    pub(super) async fn repair(
        &self,
        preferred: &[u32],
        patience: u64,
        work: &mut u64,
    ) -> Result<Vec<u32>, RowError> {
        let mut order = self.sorted(preferred).await?;
        *work += SORT_WORK * self.size();
        for is_retry in [false, true] {
            if is_retry {
                order = self.most_urgent_first(order).await;
            }
            let mut search = DepthFirst::new(self, NoCost, &order, tuning::REPAIR_TABLE_BYTES);
            let end = *work + patience + tuning::REPAIR_WORK_PER_ITEM * self.size();
            while *work < end {
                let mut answer = None;
                while answer.is_none() && search.work < PAUSE_WORK {
                    answer = search.advance(0);
                }
                *work += std::mem::take(&mut search.work);
                match answer {
                    Some(true) => return Ok(search.order().to_vec()),
                    Some(false) => return Err(RowError::NoLegalOrder),
                    None => paced::pause().await,
                }
            }
        }
        Err(RowError::RulesUndecided)
    }

    /// An order that keeps each block together, near its cells' mean place, and keeps precedence.
    async fn sorted(&self, preferred: &[u32]) -> Result<Vec<u32>, RowError> {
        let count = self.cell_count();
        let (mut places, mut block_places) = (vec![0; count], vec![0; count]);
        for (&cell, place) in preferred.iter().zip(0_u64..) {
            places[cell as usize] = place;
            block_places[self.block_of[cell as usize]] += place;
        }
        for (sum, &size) in block_places.iter_mut().zip(&self.block_sizes) {
            *sum /= size.max(1) as u64;
        }
        let cells = topological(&self.successors, &places).await?;
        let arcs = self.later_blocks.pairs().map(|(cell, &later)| (self.block_of[cell], later));
        let blocks = topological(&Lists::grouped(count, arcs), &block_places).await?;
        let members = Lists::grouped(count, cells.iter().map(|&at| (self.block_of[at], at as u32)));
        Ok(blocks.into_iter().flat_map(|block| &members[block]).copied().collect())
    }

    /// Reorders a [sorted](Self::sorted) row by the first fixed position that each block must
    /// precede or cover. Of equals the larger goes first, which leaves single cells to fill gaps.
    async fn most_urgent_first(&self, order: Vec<u32>) -> Vec<u32> {
        let mut deadlines = vec![usize::MAX; order.len()];
        for (position, cell) in self.fixed_at.iter().enumerate().rev() {
            cell.iter().for_each(|&cell| deadlines[self.block_of[cell as usize]] = position);
        }
        for &cell in order.iter().rev() {
            let block = self.block_of[cell as usize];
            for &later in &self.later_blocks[cell as usize] {
                deadlines[block] = deadlines[block].min(deadlines[later]);
            }
        }
        let keyed = order.iter().enumerate().map(|(place, &cell)| {
            let block = self.block_of[cell as usize];
            (deadlines[block], Reverse(self.block_sizes[block]), place)
        });
        let mut keyed = paced::collect(keyed).await;
        paced::sort(&mut keyed).await;
        keyed.into_iter().map(|(.., place)| order[place]).collect()
    }
}

/// The nodes in an order that has each before its successors, and otherwise the least key first.
async fn topological(successors: &Lists<usize>, keys: &[u64]) -> Result<Vec<usize>, RowError> {
    let (mut waits, mut order) = (tally(keys.len(), successors.items()), Vec::new());
    let sources = (0..keys.len()).filter(|&node| waits[node] == 0);
    let mut ready: BinaryHeap<_> = sources.map(|node| Reverse((keys[node], node))).collect();
    paced::each(0..keys.len(), |_| {
        let Some(Reverse((_, node))) = ready.pop() else { return };
        order.push(node);
        for &later in &successors[node] {
            waits[later] -= 1;
            if waits[later] == 0 {
                ready.push(Reverse((keys[later], later)));
            }
        }
    })
    .await;
    let Some(stuck) = waits.iter().position(|&waits| waits > 0) else { return Ok(order) };
    // Each node that is left waits for another, so a long walk backwards ends on a cycle.
    let mut awaited = vec![0; keys.len()];
    for (node, &later) in successors.pairs().filter(|&(node, _)| waits[node] > 0) {
        awaited[later] = node;
    }
    Err(RowError::RuleCycle(keys.iter().fold(stuck, |node, _| awaited[node]).into()))
}

/// An order of all cells that keeps the hint's. Cells that do not exist, and repeats, are skipped.
/// A cell that the hint lacks follows the nearest hinted cell through the nets, or else comes last.
pub fn completed_hint(netlist: &Netlist, hint: impl Iterator<Item = CellId>) -> Vec<u32> {
    let (mut places, mut queue) = (vec![None; netlist.cell_count()], VecDeque::new());
    for (place, cell) in hint.take(crate::MAX_CELLS).enumerate() {
        if let Some(slot @ None) = places.get_mut(cell.index()) {
            *slot = Some((place, 0));
            queue.push_back((cell, place, 0_usize));
        }
    }
    let mut is_followed = vec![false; netlist.net_count()];
    while let Some((cell, place, distance)) = queue.pop_front() {
        let nets = netlist.nets_of(cell).iter();
        let nets = nets.filter(|net| !std::mem::replace(&mut is_followed[net.index()], true));
        for &other in nets.flat_map(|&net| netlist.cells_of(net)) {
            if let slot @ None = &mut places[other.index()] {
                *slot = Some((place, distance + 1));
                queue.push_back((other, place, distance + 1));
            }
        }
    }
    let mut order: Vec<u32> = (0..places.len() as u32).collect();
    order.sort_by_key(|&cell| places[cell as usize].unwrap_or((usize::MAX, 0)));
    order
}
