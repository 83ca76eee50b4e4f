//! Each rule of the exact search, alone, against brute force.

use layout_core::Netlist;
use layout_core::search::{LaneMemo, MoveOrder};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::decision::{Decision, Rules, Verdict};
use super::parts::split;
use super::symmetry::Precedence;
use crate::model::{Graph, Reduction};
use crate::test_support::{least_width, netlists};

const NONE: Rules = Rules { commitment: false, sleep_sets: false, memo: false };

fn fits(graph: &Graph, precedence: &Precedence, rules: Rules, width: i64, rank: usize) -> bool {
    let limit = (width - graph.through as i64) as i32;
    let memo = |words| LaneMemo::private(words, 1 << 20);
    let mut decision =
        Decision::new(graph, precedence, limit, rules, memo, MoveOrder::of_rank(rank));
    let verdict = decision.start().or_else(|| decision.advance(u64::MAX));
    let Some(Verdict::Fits(order)) = verdict else { return false };
    assert!(
        order.len() == graph.cell_count()
            && layout_core::collections::paced::complete(graph.score(&order)).width as i64 <= width
    );
    true
}

/// The search fits at the least width and not below it, in each order of its moves.
fn assert_exact(netlist: &Netlist, rules: Rules, symmetry: fn(&Graph) -> Precedence) {
    let graph = Graph::of_cells(netlist);
    let (least, precedence) = (least_width(&graph) as i64, symmetry(&graph));
    for rank in 0..3 {
        assert!(fits(&graph, &precedence, rules, least, rank));
        assert!(!fits(&graph, &precedence, rules, least - 1, rank));
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 1000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn commitment_loses_no_order(netlist in netlists(8)) {
        assert_exact(&netlist, Rules { commitment: true, ..NONE }, Precedence::none);
    }

    #[test]
    fn sleeping_loses_no_order(netlist in netlists(8)) {
        assert_exact(&netlist, Rules { sleep_sets: true, ..NONE }, Precedence::none);
    }

    #[test]
    fn the_memo_loses_no_order(netlist in netlists(9)) {
        assert_exact(&netlist, Rules { memo: true, ..NONE }, Precedence::none);
    }

    #[test]
    fn sorting_twins_loses_no_order(netlist in netlists(7)) {
        assert_exact(&netlist, NONE, |graph| Precedence::none(graph).with_twins(graph));
    }

    #[test]
    fn dropping_mirror_images_loses_no_order(netlist in netlists(7)) {
        assert_exact(&netlist, NONE, |graph| Precedence::none(graph).with_mirror(graph));
    }

    #[test]
    fn all_rules_together_lose_no_order(netlist in netlists(11)) {
        assert_exact(&netlist, Rules::ALL, |g| Precedence::none(g).with_twins(g).with_mirror(g));
    }

    #[test]
    fn the_widest_part_is_as_wide_as_the_whole(netlist in netlists(10)) {
        let graph = Graph::of_cells(&netlist);
        let widest = split(&graph).iter().map(|part| least_width(&part.graph)).max();
        prop_assert_eq!(widest, Some(least_width(&graph)));
    }

    #[test]
    fn the_reduction_keeps_the_width(netlist in netlists(10)) {
        let graph = Graph::of_cells(&netlist);
        prop_assert_eq!(least_width(&Reduction::new(&graph).graph), least_width(&graph));
    }
}
