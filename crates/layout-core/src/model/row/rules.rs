use super::RowError;
use crate::{CellId, MAX_CELLS};

/// Which cells of a row stay together, and which lie left of which. The default asks for nothing.
///
/// ```
/// use layout_core::RowRules;
///
/// let rules = RowRules::default().with_adjacent([0, 1, 2]).with_before(0, 3);
/// assert_eq!((rules.groups().len(), rules.precedences().len()), (1, 1));
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct RowRules {
    groups: Vec<Vec<CellId>>,
    precedences: Vec<(CellId, CellId)>,
}

impl RowRules {
    /// Adds a group whose cells take consecutive positions, in any order. Groups may nest or
    /// overlap. A cell that is listed twice counts once.
    #[must_use]
    pub fn with_adjacent(mut self, cells: impl IntoIterator<Item = impl Into<CellId>>) -> Self {
        let mut group: Vec<CellId> =
            cells.into_iter().take(MAX_CELLS + 1).map(Into::into).collect();
        group.sort_unstable();
        group.dedup();
        self.groups.push(group);
        self
    }

    /// Adds that `left` lies somewhere left of `right`.
    #[must_use]
    pub fn with_before(mut self, left: impl Into<CellId>, right: impl Into<CellId>) -> Self {
        self.precedences.push((left.into(), right.into()));
        self
    }

    /// The groups that stay adjacent, each in rising order.
    pub fn groups(&self) -> &[Vec<CellId>] {
        &self.groups
    }

    /// The pairs of a left and a right cell.
    pub fn precedences(&self) -> &[(CellId, CellId)] {
        &self.precedences
    }

    /// Whether there is no rule.
    pub fn is_empty(&self) -> bool {
        self.groups.is_empty() && self.precedences.is_empty()
    }

    /// Verifies the rules, given each cell's position.
    #[doc(hidden)]
    pub fn verify(&self, positions: &[usize]) -> Result<(), RowError> {
        let at = |cell: CellId| positions.get(cell.index()).ok_or(RowError::RuleCell(cell));
        for group in &self.groups {
            let placed = group.iter().map(|&cell| Ok((*at(cell)?, cell)));
            let mut placed = placed.collect::<Result<Vec<_>, RowError>>()?;
            placed.sort_unstable();
            if let Some(pair) = placed.windows(2).find(|pair| pair[0].0 + 1 != pair[1].0) {
                return Err(RowError::Apart(pair[0].1, pair[1].1));
            }
        }
        for &(left, right) in &self.precedences {
            if at(left)? >= at(right)? {
                return Err(RowError::NotBefore(left, right));
            }
        }
        Ok(())
    }
}
