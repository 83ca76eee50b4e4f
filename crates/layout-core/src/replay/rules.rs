//! What adjacent groups and precedence allow after a set of cells.
//!
//! A group is *open* if some of its cells are placed and some are not. An order keeps the rules
//! exactly if each cell comes after its predecessors and belongs to every group that is open before
//! it. Both depend on the placed set alone, so a search may merge the orders that reach one set.

use super::Meter;
use crate::collections::bits;
use crate::{CellId, RowRules, Stop};

/// The work of looking at a cell, in the row or in a rule.
const CELL_WORK: u64 = 3;

/// What the rules say of a cell coming next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Admission {
    /// It is placed already, or would break a rule.
    Barred,
    /// It may come next.
    Allowed,
    /// It may come next, and is in no group. So no group is open, and moving it here from later in
    /// a legal order splits no group and reverses no pair.
    Free,
}

/// The admission of each of `cells` cells after the set `placed`.
///
/// # Errors
/// The meter said to stop.
pub fn admissions(
    rules: &RowRules,
    cells: usize,
    placed: &[u64],
    meter: &mut Meter<'_>,
) -> Result<Vec<Admission>, Stop> {
    let members: usize = rules.groups().iter().map(|group| 1 + group.len()).sum();
    meter.spend(CELL_WORK * (cells + members + rules.precedences().len()) as u64)?;
    let is_placed = |cell: &CellId| bits::contains(placed, cell.index());
    let (mut admissions, mut open_groups_of, mut open) =
        (vec![Admission::Free; cells], vec![0; cells], 0);
    for group in rules.groups().iter().filter(|group| group.len() > 1) {
        let is_open = usize::from(group.iter().any(is_placed) && !group.iter().all(is_placed));
        open += is_open;
        for cell in group {
            admissions[cell.index()] = Admission::Allowed;
            open_groups_of[cell.index()] += is_open;
        }
    }
    let waiting = rules.precedences().iter().filter(|(left, _)| !is_placed(left));
    let excluded = (0..cells).filter(|&at| open_groups_of[at] < open || bits::contains(placed, at));
    for cell in waiting.map(|(_, right)| right.index()).chain(excluded) {
        admissions[cell] = Admission::Barred;
    }
    Ok(admissions)
}
