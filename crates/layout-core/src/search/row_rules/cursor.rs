use super::{Legality, RowCost};
use crate::collections::bits;

/// The start of a legal row, with its cost. What may come next depends only on the placed set.
pub struct Cursor<'a, C> {
    pub rules: &'a Legality,
    pub cost: C,
    pub order: Vec<u32>,
    pub placed: Vec<u64>,
    /// The unplaced predecessors of each cell, and those of each block that lie outside it.
    cell_waits: Vec<usize>,
    block_waits: Vec<usize>,
    placed_in_group: Vec<usize>,
    placed_in_block: Vec<usize>,
    /// The groups that are begun and not finished.
    open_groups: usize,
}

/// How often each number below `count` occurs.
pub fn tally(count: usize, numbers: &[usize]) -> Vec<usize> {
    let mut tally = vec![0; count];
    numbers.iter().for_each(|&number| tally[number] += 1);
    tally
}

impl<'a, C: RowCost> Cursor<'a, C> {
    pub fn new(rules: &'a Legality, cost: C) -> Self {
        let cells = rules.cell_count();
        Self {
            rules,
            cost,
            order: Vec::new(),
            placed: vec![0; bits::words_for(cells)],
            cell_waits: tally(cells, rules.successors.items()),
            block_waits: tally(cells, rules.later_blocks.items()),
            placed_in_group: vec![0; rules.group_sizes.len()],
            placed_in_block: vec![0; cells],
            open_groups: 0,
        }
    }

    fn is_open(&self, group: usize) -> bool {
        (1..self.rules.group_sizes[group]).contains(&self.placed_in_group[group])
    }

    /// Whether this unplaced cell may come next.
    pub fn allows(&self, cell: u32) -> bool {
        let (rules, at) = (self.rules, cell as usize);
        let open_groups = rules.groups_of[at].iter().filter(|&&group| self.is_open(group));
        self.cell_waits[at] == 0
            && rules.fixed_at[self.order.len()].map_or(!rules.is_fixed[at], |fixed| fixed == cell)
            && open_groups.count() == self.open_groups
            && self.may_enter(rules.block_of[at])
    }

    /// A block that starts here must wait for no other, and cover as many fixed positions as it has
    /// fixed cells. The rules imply both, but only some cells later.
    fn may_enter(&self, block: usize) -> bool {
        let (rules, start) = (self.rules, self.order.len());
        let covered =
            || rules.fixed_before[start + rules.block_sizes[block]] - rules.fixed_before[start];
        self.placed_in_block[block] > 0
            || (self.block_waits[block] == 0 && covered() == rules.fixed_in_block[block])
    }

    /// Whether an allowed cell can be moved here from later in any legal order. It can if it is in
    /// no group, since then none is open, and if it would push no fixed cell along.
    pub fn may_move_forward(&self, cell: u32) -> bool {
        let fixed_before = &self.rules.fixed_before;
        self.rules.groups_of[cell as usize].is_empty()
            && fixed_before.last() == Some(&fixed_before[self.order.len()])
    }

    pub fn place(&mut self, cell: u32) {
        self.order.push(cell);
        bits::insert(&mut self.placed, cell as usize);
        self.cost.place(cell);
        self.count(cell as usize, 1);
    }

    pub fn pop(&mut self) -> Option<u32> {
        let cell = self.order.pop()?;
        bits::remove(&mut self.placed, cell as usize);
        self.cost.remove(cell);
        self.count(cell as usize, -1);
        Some(cell)
    }

    pub fn truncate(&mut self, length: usize) {
        while self.order.len() > length {
            self.pop();
        }
    }

    fn count(&mut self, cell: usize, change: isize) {
        let rules = self.rules;
        let add = |count: &mut usize, change| *count = count.wrapping_add_signed(change);
        rules.successors[cell].iter().for_each(|&later| add(&mut self.cell_waits[later], -change));
        rules.later_blocks[cell]
            .iter()
            .for_each(|&later| add(&mut self.block_waits[later], -change));
        add(&mut self.placed_in_block[rules.block_of[cell]], change);
        for &group in &rules.groups_of[cell] {
            self.open_groups -= usize::from(self.is_open(group));
            add(&mut self.placed_in_group[group], change);
            self.open_groups += usize::from(self.is_open(group));
        }
    }
}
