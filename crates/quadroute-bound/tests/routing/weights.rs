//! Weighted cuts: what they add to windows, and that no weights prove anything false.

use layout_testkit::oracle::least_routing;
use proptest::prelude::*;
use quadroute_bound::*;

use crate::support::*;

const UNIT: u32 = Certificate::UNIT_WEIGHT;

fn is_refuted(problem: &Problem, bound: u64, certificate: &Certificate) -> bool {
    matches!(check_bound(problem, bound, certificate), Err(Error::Unproved { .. }))
}

/// A weight for each edge, in their order.
fn weighted(problem: &Problem, weights: &[u32]) -> Certificate {
    let mut certificate = Certificate::default();
    certificate.weights = problem.design().grid().edges().zip(weights.iter().copied()).collect();
    certificate.weights.sort_unstable();
    certificate
}

#[test]
fn weights_prove_most_of_an_overflow_that_windows_miss() {
    let grid = grid(16, 16, 3);
    let problem = problem(grid.clone(), local_nets(&grid, 190, 7, 2));
    let outcome = solve(&problem, &work(400)).unwrap();
    let (overflow, _) = verified(&problem, &outcome);
    let windows = bound(&problem, &Options::default()).unwrap().lower_bound();
    assert!(outcome.lower_bound() > windows && 10 * outcome.lower_bound() >= 8 * overflow);
    assert!(is_refuted(&problem, outcome.lower_bound() + 1, outcome.certificate()));
}

#[test]
fn detours_are_counted_and_close_the_interval() {
    // Of three nets between the same cells, one goes round above and one below.
    let problem = problem(grid(5, 3, 1), vec![vec![(1, 1), (3, 1)]; 3]);
    let outcome = solve(&problem, &work(100)).unwrap();
    assert_eq!((verified(&problem, &outcome), outcome.status()), ((0, 10), Status::Optimal));
    let mut certificate = outcome.certificate().clone();
    assert_eq!((certificate.wire_bound, certificate.detours), (6, 4));
    let by_density = problem.clone().with_objective(Objective::Density).unwrap();
    (certificate.cuts, certificate.worst) = Default::default();
    assert!(is_refuted(&by_density, 0, &certificate));
    certificate.detours += 1;
    assert!(is_refuted(&problem, 0, &certificate));
}

#[test]
fn the_checker_reaches_exactly_the_detours_of_nets_with_many_pins_on_layers() {
    // Twelve nets must cross the middle, where each row has four tracks.
    let mut builder = stack(12, 9, &[[0, 0], [0, 9], [3, 0], [0, 0], [1, 0]]);
    for net in 0..12 {
        let pins =
            [(0, 4, 0), (net % 3, 5, 0), (2, 4 + net % 2, 2), (10, 4, 0), (11, 5 - net % 2, 0)];
        builder.add_net_in_cells(pins.map(|pin| [pin])).unwrap();
    }
    let design = builder.build().unwrap().with_priorities([(NetId::new(3), 2)]).unwrap();
    let problem = Problem::new(&design).unwrap();
    let outcome = solve(&problem, &work(200)).unwrap();
    let mut certificate = outcome.certificate().clone();
    assert_eq!((verified(&problem, &outcome).0, certificate.detours > 0), (0, true));
    certificate.detours += 1;
    assert!(is_refuted(&problem, 0, &certificate));
}

#[test]
fn malformed_weights_are_named() {
    let problem = problem(grid(3, 1, 1), [vec![(0, 0), (2, 0)]]);
    let edge = |x| GridEdge::new(x, 0, Direction::Horizontal);
    let lists = [
        vec![(edge(2), 1)],
        vec![(edge(0), UNIT + 1)],
        vec![(edge(1), 1); 2],
        vec![(edge(1), 1), (edge(0), 1)],
    ];
    for list in lists {
        let mut certificate = Certificate::default();
        let (edge, weight) = list[list.len() - 1];
        certificate.weights = list;
        assert_eq!(check_bound(&problem, 0, &certificate), Err(Error::EdgeWeight { edge, weight }));
    }
}

proptest! {
    #![proptest_config(config(150))]

    #[test]
    fn no_weights_prove_more_than_the_optimum(
        design in layered_designs(&[[3, 2, 1], [2, 2, 2], [3, 3, 1]], 2, 4),
        weights in prop::collection::vec(prop_oneof![Just(0), Just(UNIT), 0..=UNIT], 12),
        factor in 1..4_u32,
    ) {
        let (problem, best) = (Problem::new(&design).unwrap(), least_routing(&design, Objective::Overflow)?);
        prop_assert!(is_refuted(&problem, best.value + 1, &weighted(&problem, &weights)));
        let mut certificate = weighted(&problem, &Vec::from_iter(weights.iter().map(|weight| weight * factor)));
        certificate.detours = best.wire_length + 1;
        prop_assert!(best.value > 0 || is_refuted(&problem, 0, &certificate));
        (certificate.score_bound, certificate.detours) = (Some(best.score), 1);
        prop_assert!(best.value > 0 || is_refuted(&problem, 0, &certificate));
    }
}

proptest! {
    #![proptest_config(config(40))]

    #[test]
    fn the_checker_reaches_what_the_search_finds_with_wide_pins_and_buses(
        design in layered_designs(&[[6, 5, 1], [5, 5, 3]], 10, 7),
    ) {
        let problem = Problem::new(&design).unwrap();
        let outcome = solve(&problem, &work(40)).unwrap();
        verified(&problem, &outcome);
        prop_assert!(is_refuted(&problem, outcome.lower_bound() + 1, outcome.certificate()));
    }
}
