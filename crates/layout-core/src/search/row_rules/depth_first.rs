//! The search for a legal order within a number of tracks.
//!
//! It remembers the placed sets that failed, and *commits* a cell that fits, does not raise the cut
//! and may be moved forward: the cut is submodular, so no other cell need be tried in its place.
//! It uses no sleep sets and no symmetry, which rules make unsound.

use super::cursor::Cursor;
use super::{Legality, RowCost};
use crate::collections::Memo;

/// The work of a node, and of looking at a cell that may come next.
const NODE_WORK: u64 = 60;
const SCAN_WORK: u64 = 10;

pub struct DepthFirst<'a, C> {
    cursor: Cursor<'a, C>,
    /// The unplaced cells that are not fixed, as a ring in the preferred order. The cell count
    /// stands for its head.
    next: Vec<u32>,
    previous: Vec<u32>,
    /// For each placed cell, whether no other need be tried in its place.
    is_only_choice: Vec<bool>,
    /// Whether the last cell has failed, and is to be taken off.
    is_backtracking: bool,
    failed: Memo,
    /// Whether to commit a cell even where another is preferred.
    pub commits_first: bool,
    /// The work of each placed cell beside [`NODE_WORK`], and the work since the caller took it.
    pub cell_work: u64,
    pub work: u64,
}

impl<'a, C: RowCost> DepthFirst<'a, C> {
    pub fn new(rules: &'a Legality, cost: C, preferred: &[u32], table_bytes: usize) -> Self {
        let (cursor, head) = (Cursor::new(rules, cost), rules.cell_count() as u32);
        let (mut next, mut previous) =
            (vec![head; preferred.len() + 1], vec![head; preferred.len() + 1]);
        let mut last = head;
        for &cell in preferred.iter().filter(|&&cell| !rules.is_fixed[cell as usize]).chain([&head])
        {
            (next[last as usize], previous[cell as usize], last) = (cell, last, cell);
        }
        Self {
            failed: Memo::new(cursor.placed.len(), table_bytes),
            cursor,
            next,
            previous,
            is_only_choice: Vec::new(),
            is_backtracking: false,
            commits_first: false,
            cell_work: 0,
            work: 0,
        }
    }

    pub fn order(&self) -> &[u32] {
        &self.cursor.order
    }

    /// Goes back to the empty row. The failed sets are kept, so the limit may only fall.
    pub fn restart(&mut self) {
        while self.pop().is_some() {}
        self.is_backtracking = false;
    }

    /// Visits one node. Returns whether an order fits in `limit` tracks, once that is known.
    pub fn advance(&mut self, limit: u64) -> Option<bool> {
        self.work += NODE_WORK + self.cell_work;
        let choice = if self.is_backtracking {
            let Some((cell, was_only_choice)) = self.pop() else { return Some(false) };
            if was_only_choice { None } else { self.first_after(cell, limit, false) }
        } else if self.order().len() == self.cursor.rules.cell_count() {
            return Some(true);
        } else if self.has_failed() {
            self.is_backtracking = true;
            return None;
        } else {
            self.first_choice(limit)
        };
        self.is_backtracking = choice.is_none();
        match choice {
            Some((cell, is_only_choice)) => self.place(cell, is_only_choice),
            None => {
                self.work += self.cursor.placed.len() as u64;
                self.failed.insert(&self.cursor.placed, 0);
            }
        }
        None
    }

    fn has_failed(&mut self) -> bool {
        !self.failed.is_empty() && {
            self.work += self.cursor.placed.len() as u64;
            self.failed.get(&self.cursor.placed).is_some()
        }
    }

    fn first_choice(&mut self, limit: u64) -> Option<(u32, bool)> {
        let (cursor, head) = (&self.cursor, self.cursor.rules.cell_count() as u32);
        if let Some(cell) = cursor.rules.fixed_at[cursor.order.len()] {
            return (cursor.allows(cell) && cursor.cost.step(cell).tracks <= limit)
                .then_some((cell, true));
        }
        let committed = if self.commits_first { self.first_after(head, limit, true) } else { None };
        committed.or_else(|| self.first_after(head, limit, false))
    }

    /// The first cell after `cell` in the ring that may come next, and whether it is committed.
    fn first_after(&mut self, mut cell: u32, limit: u64, must_commit: bool) -> Option<(u32, bool)> {
        let cursor = &self.cursor;
        loop {
            cell = self.next[cell as usize];
            if cell as usize == cursor.rules.cell_count() {
                return None;
            }
            self.work += SCAN_WORK;
            if cursor.allows(cell) {
                self.work += self.cell_work / 4;
                let step = cursor.cost.step(cell);
                let commits = step.keeps_cut && cursor.may_move_forward(cell);
                if step.tracks <= limit && (commits || !must_commit) {
                    return Some((cell, commits));
                }
            }
        }
    }

    fn place(&mut self, cell: u32, is_only_choice: bool) {
        self.cursor.place(cell);
        self.is_only_choice.push(is_only_choice);
        self.relink(cell, self.next[cell as usize], self.previous[cell as usize]);
    }

    fn pop(&mut self) -> Option<(u32, bool)> {
        let (cell, was_only_choice) = self.cursor.pop().zip(self.is_only_choice.pop())?;
        self.relink(cell, cell, cell);
        Some((cell, was_only_choice))
    }

    /// Sets the links that the neighbours of `cell` have towards it.
    fn relink(&mut self, cell: u32, next: u32, previous: u32) {
        let at = cell as usize;
        if !self.cursor.rules.is_fixed[at] {
            let (before, after) = (self.previous[at] as usize, self.next[at] as usize);
            (self.next[before], self.previous[after]) = (next, previous);
        }
    }
}
