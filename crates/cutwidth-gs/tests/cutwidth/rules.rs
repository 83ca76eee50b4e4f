//! Groups, precedence, widths and hints.

use cutwidth_gs::*;
use layout_testkit::ruled_rows::{orders, sketches};
use proptest::prelude::*;

use crate::support::*;

proptest! {
    #![proptest_config(config(300))]

    #[test]
    fn the_width_is_proved_and_the_wire_is_least_as_by_brute_force(
        netlist in prop_oneof![netlists(6), pinned_netlists()],
        sketch in sketches(),
        fixed in prop::option::weighted(0.3, (0..6_usize, 0..6_usize)),
        widths in prop::collection::vec(1..9_u32, 0..6),
        hint in prop::collection::vec(0..8_usize, 0..8),
    ) {
        let cells = netlist.cell_count();
        let (rules, fixed) = (sketch.rules(cells), fixed.filter(|&(cell, at)| cell.max(at) < cells));
        let free = Problem::new(&netlist).unwrap().with_fixed(fixed).unwrap();
        let free = free.with_widths(widths.into_iter().take(cells).enumerate()).unwrap();
        let all = orders(cells, &rules).into_iter();
        let all = Vec::from_iter(all.filter_map(|(order, is_legal)| Some((free.layout(order).ok()?, is_legal))));
        let measure = |it: &TrackLayout| (u64::from(it.track_count()), (2.0 * free.coordinates(it).unwrap().wire_length) as u64);
        let Some(least) = all.iter().filter(|it| it.1).map(|it| measure(&it.0)).min() else {
            let error = free.with_rules(rules).unwrap_err();
            prop_assert!(matches!(error, Error::Layout(RowError::RuleCycle(_) | RowError::NoLegalOrder)), "{error}");
            return Ok(());
        };
        let problem = free.clone().with_rules(rules).unwrap();
        for (layout, is_legal) in &all {
            prop_assert_eq!(check(&problem, layout).is_ok(), *is_legal);
            let near = problem.layout_near(layout.order().iter().copied());
            prop_assert_eq!(near.order() == layout.order(), *is_legal);
        }
        let outcome = solve(&problem, &work(300).with_start(problem.layout_near(hint))).unwrap();
        prop_assert_eq!(verified(&problem, &outcome), (least.0, least.0));
        let replayed = |bound| verify(&problem, bound, &Certificate::ConstrainedSearch, &work(300));
        prop_assert!(replayed(least.0).is_confirmed());
        prop_assert!(matches!(replayed(least.0 + 1), Verification::Refuted(_)));
        // Wire is annealed without a proof, and rules can cut the legal orders apart.
        if problem.rules().is_empty() && netlist.cells().any(|cell| problem.width(cell) > 1) {
            prop_assert_eq!(measure(outcome.best().unwrap()), least);
        }
    }
}

#[test]
fn a_large_row_keeps_its_rules_and_the_paper_declines_them() {
    let rules = (0..40).fold(RowRules::default(), |rules, at| {
        rules.with_adjacent([3 * at, 3 * at + 1, 3 * at + 2]).with_before(3 * at, 200 + at)
    });
    let problem = Problem::new(&grid(5, 60)).unwrap().with_rules(rules).unwrap();
    let problem = problem.with_fixed([(210, 20)]).unwrap();
    let width =
        |millions| check(&problem, solve(&problem, &work(millions)).unwrap().best().unwrap());
    assert!(width(100).unwrap().width < width(0).unwrap().width);
    let paper = gurari_sudborough::solve(&problem, &Default::default(), &work(1));
    assert_eq!(paper.unwrap_err(), Error::Unsupported);
}
