//! `verify` confirms every bound that is found, and no higher one.

use layout_core::Stream;
use layout_testkit::oracle::{least_routing, least_steiner_length};
use proptest::prelude::*;
use quadroute_bound::*;

use crate::support::*;

layout_testkit::checker_imports_only!(
    Certificate,
    Error,
    Measures,
    Objective,
    Options,
    Problem,
    Progress
);

fn claim(problem: &Problem, wire: u64, score: u64) -> Verification<Error> {
    let mut certificate = Certificate::default();
    (certificate.wire_bound, certificate.score_bound) = (wire, Some(score));
    verify(problem, 0, &certificate, &Options::default())
}

fn is_refuted(answer: Verification<Error>) -> bool {
    matches!(answer, Verification::Refuted(Error::Unproved { .. }))
}

/// One net of so many random pins.
fn scattered(pins: usize, side: u32, seed: u64) -> Problem {
    let mut stream = Stream::new(seed, 0);
    let mut place = || stream.below(side as usize) as u32;
    problem(Grid::new(side, side).unwrap(), [(0..pins).map(|_| (place(), place())).collect()])
}

#[test]
fn the_checker_reaches_exactly_the_bound_of_a_net_of_any_size() {
    let sizes = (2..30).flat_map(|pins| [(pins, 6), (pins, 40), (pins, 150)]);
    for (seed, (pins, side)) in (0..).zip(sizes.chain([(70, 99), (150, 30), (150, 150), (900, 60)]))
    {
        let problem = scattered(pins, side, seed);
        let wire = bound(&problem, &work(10_000)).unwrap().certificate().wire_bound;
        assert!(claim(&problem, wire, 0).is_confirmed(), "{pins} pins on {side}");
        assert!(is_refuted(claim(&problem, wire + 1, 0)), "{pins} pins on {side}");
    }
}

#[test]
fn a_budget_stops_the_replay_and_spares_a_short_recount() {
    let problem = scattered(100, 50, 1);
    let outcome = bound(&problem, &Options::default()).unwrap();
    let mut certificate = outcome.certificate().clone();
    let answer = |certificate: &_| verify(&problem, outcome.lower_bound(), certificate, &work(0));
    assert_eq!(answer(&certificate), Verification::Unfinished(Stop::WorkLimit));
    certificate.wire_bound = 90;
    assert_eq!(answer(&certificate), Verification::Confirmed);
}

proptest! {
    #![proptest_config(config(120))]

    #[test]
    fn no_tree_is_shorter_than_a_confirmed_length(
        pins in prop::collection::vec((0..5_u32, 0..4_u32), 2..22),
    ) {
        let problem = problem(grid(5, 4, 1), [pins]);
        let shortest = least_steiner_length(problem.design().net(NetId::new(0)))?;
        prop_assert!(is_refuted(claim(&problem, shortest + 1, 0)));
    }

    #[test]
    fn no_route_beats_a_confirmed_bound_on_layers(
        design in layered_designs(&[[2, 2, 2], [3, 1, 3], [1, 2, 4], [3, 3, 1]], 1, 4),
    ) {
        let (problem, best) = (Problem::new(&design).unwrap(), least_routing(&design, Objective::Overflow)?);
        prop_assert!(is_refuted(claim(&problem, best.wire_length + 1, 0)));
        prop_assert!(best.value > 0 || is_refuted(claim(&problem, 0, best.score + 1)));
        let found = bound(&problem, &Options::default()).unwrap();
        prop_assert!(is_refuted(verify(&problem, best.value + 1, found.certificate(), &work(9))));
    }

    #[test]
    fn a_hostile_certificate_is_refuted_or_proves_nothing_false(
        design in layered_designs(&[[3, 2, 1]], 3, 3),
        cuts in prop::collection::vec(
            (prop::array::uniform4(prop_oneof![9 => 0..3_u32, 1 => any::<u32>()]), prop_oneof![0..4_u64, Just(u64::MAX)], 0..4_u64),
            0..3,
        ),
        claimed in prop_oneof![0..3_u64, Just(u64::MAX)],
    ) {
        let (problem, mut certificate) = (Problem::new(&design).unwrap(), Certificate::default());
        let cut = |&(corners, nets, capacity): &([u32; 4], _, _)| Cut { window: corners.into(), nets, capacity };
        certificate.cuts = cuts.iter().map(cut).collect();
        let answer = verify(&problem, claimed, &certificate, &work(9));
        prop_assert!(!answer.is_confirmed() || claimed <= optimum(&problem).0);
    }
}
