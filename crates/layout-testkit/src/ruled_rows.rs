//! Random rules for a row, and every order that keeps them. It is no part of the public API.

use layout_core::{CellId, RowRules};
use proptest::prelude::*;

/// Groups and pairs, whose cells are numbered modulo the size of the row.
#[derive(Clone, Debug)]
pub struct RuleSketch(Vec<Vec<usize>>, Vec<[usize; 2]>);

/// Up to two groups, which may overlap, and up to three pairs.
pub fn sketches() -> impl Strategy<Value = RuleSketch> {
    let groups = prop::collection::vec(prop::collection::vec(0..60_usize, 2..4), 0..3);
    let pairs = prop::collection::vec(prop::array::uniform2(0..60_usize), 0..4);
    (groups, pairs).prop_map(|(groups, pairs)| RuleSketch(groups, pairs))
}

impl RuleSketch {
    /// The rules for a row of `cells` cells.
    pub fn rules(&self, cells: usize) -> RowRules {
        let cell = |number: &usize| number.checked_rem(cells);
        let groups = self.0.iter().map(|group| group.iter().filter_map(cell));
        let pairs = self.1.iter().filter_map(|[a, b]| cell(a).zip(cell(b))).filter(|(a, b)| a != b);
        let rules = groups.fold(RowRules::default(), RowRules::with_adjacent);
        pairs.fold(rules, |rules, (left, right)| rules.with_before(left, right))
    }
}

/// Every order of up to 8 cells, and whether it keeps the rules.
pub fn orders(cells: usize, rules: &RowRules) -> Vec<(Vec<CellId>, bool)> {
    let judged = |order: Vec<CellId>| {
        let at = |cell| order.iter().position(|&other| other == cell);
        let is_together = |group: &Vec<CellId>| {
            group.is_empty()
                || order.windows(group.len()).any(|run| run.iter().all(|c| group.contains(c)))
        };
        let is_legal = rules.groups().iter().all(is_together)
            && rules.precedences().iter().all(|&(left, right)| at(left) < at(right));
        (order, is_legal)
    };
    let all = Vec::from_iter((0..cells.min(8)).map(CellId::new));
    crate::oracle::permutations(&all).into_iter().map(judged).collect()
}
