//! Groups, precedence and hints.

use cga_lgap::*;
use layout_testkit::ruled_rows::{orders, sketches};
use proptest::prelude::*;

use crate::support::*;

proptest! {
    #![proptest_config(config(200))]

    #[test]
    fn the_tracks_are_proved_as_by_brute_force(
        free in small_problems(),
        sketch in sketches(),
        hint in prop::collection::vec(0..8_usize, 0..8),
    ) {
        let rules = sketch.rules(free.netlist().cell_count());
        let all = orders(free.netlist().cell_count(), &rules).into_iter();
        let all = Vec::from_iter(all.filter_map(|(order, is_legal)| Some((free.layout(order).ok()?, is_legal))));
        let legal = all.iter().filter(|it| it.1).map(|it| check(&free, &it.0).unwrap());
        let Some((tracks, wire)) = legal.map(|it| (it.tracks, it.wire_length)).min() else {
            let error = free.with_rules(rules).unwrap_err();
            prop_assert!(matches!(error, Error::Layout(RowError::RuleCycle(_) | RowError::NoLegalOrder)), "{error}");
            return Ok(());
        };
        let problem = free.with_rules(rules).unwrap();
        for (layout, is_legal) in &all {
            prop_assert_eq!(check(&problem, layout).is_ok(), *is_legal);
        }
        let outcome = solve(&problem, &work(5).with_start(problem.layout_near(hint))).unwrap();
        let (layout, mut bounds) = (outcome.best().unwrap(), outcome.certificate().clone());
        let measures = check(&problem, layout).unwrap();
        prop_assert_eq!((measures.tracks, outcome.lower_bound()), (tracks, tracks));
        prop_assert!(bounds.wire_bound <= wire);
        prop_assert_eq!(outcome.secondary().unwrap().value, Some(measures.wire_length));
        let spans = problem.netlist().nets().zip(problem.spans(layout).unwrap());
        let spanned = spans.map(|(net, span)| span.len() as u64 * u64::from(problem.netlist().weight(net)));
        prop_assert_eq!(spanned.sum::<u64>(), measures.wire_length);

        let replayed = |bounds: &Certificate| verify(&problem, tracks, bounds, &work(300));
        prop_assert!(replayed(&bounds).is_confirmed());
        bounds.track_argument = TrackArgument::ConstrainedSearch;
        prop_assert!(replayed(&bounds).is_confirmed());
        bounds.track_bound += 1;
        prop_assert!(matches!(replayed(&bounds), Verification::Refuted(_)));

        for limit in tracks.saturating_sub(1)..=tracks {
            let within = problem.clone().with_objective(Objective::WireWithin(limit)).unwrap();
            let outcome = solve(&within, &work(5)).unwrap();
            prop_assert_eq!(outcome.status() == Status::Infeasible, limit < tracks);
            prop_assert_eq!(outcome.best().is_some_and(|it| check(&within, it).is_ok()), limit == tracks);
            prop_assert!(limit < tracks || outcome.lower_bound() <= wire);
        }
    }
}

#[test]
fn rules_outlast_a_new_boundary_and_the_paper_declines_them() {
    let problem = hard().with_rules(RowRules::default().with_before(0, 1)).unwrap();
    let paper = oliveira_lorena::solve(&problem, &Default::default(), &work(1));
    assert_eq!(paper.unwrap_err(), Error::Unsupported);
    assert!(problem.with_boundary([1], [2]).is_err());
}
