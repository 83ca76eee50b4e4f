use crate::collections::{DisjointSets, Lists};
use crate::{CellId, RowError, RowRules};

/// The working state of the four lanes, for each cell and for each mention of one in a rule.
const ITEM_BYTES: u64 = 400;

/// The rules and the fixed positions of a row, indexed by cell.
///
/// A *block* is a cell in no group, or a connected union of overlapping groups. Its cells are
/// consecutive in every legal order. It has the number of its least cell.
#[derive(Clone, Debug)]
pub struct Legality {
    pub(super) group_sizes: Vec<usize>,
    pub(super) groups_of: Lists<usize>,
    pub(super) successors: Lists<usize>,
    /// For each cell, the blocks other than its own that hold its successors.
    pub(super) later_blocks: Lists<usize>,
    pub(super) block_of: Vec<usize>,
    pub(super) block_sizes: Vec<usize>,
    pub(super) fixed_in_block: Vec<usize>,
    pub(super) fixed_at: Vec<Option<u32>>,
    pub(super) is_fixed: Vec<bool>,
    /// For each position and for the end of the row, the fixed positions before it.
    pub(super) fixed_before: Vec<usize>,
}

impl Legality {
    /// The index for `cells` cells. The caller has validated `fixed`.
    ///
    /// # Errors
    /// A rule names a cell that does not exist.
    pub fn new(
        cells: usize,
        rules: &RowRules,
        fixed: &[(CellId, usize)],
    ) -> Result<Self, RowError> {
        let paired = rules.precedences().iter().flat_map(|(left, right)| [left, right]);
        let mut named = rules.groups().iter().flatten().chain(paired);
        if let Some(&cell) = named.find(|cell| cell.index() >= cells) {
            return Err(RowError::RuleCell(cell));
        }
        let groups: Vec<_> = rules.groups().iter().filter(|group| group.len() > 1).collect();
        let members = groups.iter().enumerate();
        let members = members.flat_map(|(at, group)| group.iter().map(move |c| (c.index(), at)));
        let mut blocks = DisjointSets::new(cells);
        members.clone().for_each(|(cell, group)| _ = blocks.join(cell, groups[group][0].index()));
        let block_of = Vec::from_iter((0..cells).map(|cell| blocks.find(cell)));
        let pairs = rules.precedences().iter().map(|(left, right)| (left.index(), right.index()));
        let across = pairs.clone().filter(|&(left, right)| block_of[left] != block_of[right]);

        let (mut block_sizes, mut fixed_in_block) = (vec![0; cells], vec![0; cells]);
        block_of.iter().for_each(|&block| block_sizes[block] += 1);
        let (mut fixed_at, mut is_fixed) = (vec![None; cells], vec![false; cells]);
        for &(cell, position) in fixed {
            (fixed_at[position], is_fixed[cell.index()]) = (Some(cell.index() as u32), true);
            fixed_in_block[block_of[cell.index()]] += 1;
        }
        let mut fixed_before = vec![0; cells + 1];
        for (position, cell) in fixed_at.iter().enumerate() {
            fixed_before[position + 1] = fixed_before[position] + usize::from(cell.is_some());
        }
        Ok(Self {
            group_sizes: groups.iter().map(|group| group.len()).collect(),
            groups_of: Lists::grouped(cells, members),
            successors: Lists::grouped(cells, pairs),
            later_blocks: Lists::grouped(
                cells,
                across.map(|(left, right)| (left, block_of[right])),
            ),
            block_of,
            block_sizes,
            fixed_in_block,
            fixed_at,
            is_fixed,
            fixed_before,
        })
    }

    pub(super) fn cell_count(&self) -> usize {
        self.block_of.len()
    }

    /// The cells, and their mentions in rules.
    pub(super) fn size(&self) -> u64 {
        (self.cell_count() + self.groups_of.items().len() + self.successors.items().len()) as u64
    }

    /// An estimate of the lanes' working state, without their costs and layouts.
    pub fn working_bytes(&self) -> u64 {
        ITEM_BYTES * self.size()
    }
}
