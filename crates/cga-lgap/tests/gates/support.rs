//! What the tests share.

use cga_lgap::*;
use layout_core::Stream;
use layout_testkit::oracle::{OrderConstraints, least_gate_matrix};
use layout_testkit::strategy::Netlists;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

pub fn config(cases: u32) -> ProptestConfig {
    let (rng_seed, max_shrink_iters) = (RngSeed::Fixed(1), 10_000);
    let usual = ProptestConfig::default();
    ProptestConfig { cases, rng_seed, max_shrink_iters, failure_persistence: None, ..usual }
}

pub fn work(millions: u64) -> Options {
    Options::default().with_work(millions * 1_000_000)
}

/// Nets of two to four pins, on random gates.
pub fn sparse(gates: usize, nets: usize, seed: u64) -> Netlist {
    let stream = &mut Stream::new(seed, 0);
    let net = |_| (0..2 + stream.below(3)).map(|_| stream.below(gates)).collect::<Vec<_>>();
    Netlist::new(gates, (0..nets).map(net)).unwrap()
}

/// Up to seven gates, often with empty nets, weights, terminals and boundary gates.
pub fn small_problems() -> impl Strategy<Value = Problem> {
    let side = || prop_oneof![3 => Just(0), 2 => 1..=2_usize];
    (Netlists::default(), side(), side(), 0..7_usize).prop_map(|(netlist, left, right, first)| {
        let count = netlist.cell_count();
        let gates = (0..count).rev().map(|gate| (gate + first) % count);
        let (left, right) = (gates.clone().take(left), gates.skip(left).take(right));
        Problem::new(&netlist).unwrap().with_boundary(left, right).unwrap()
    })
}

/// The tracks and the wire of an order, as the oracle counts them.
pub fn measure(netlist: &Netlist, order: &[CellId]) -> (u64, u64) {
    let only = OrderConstraints::default().with_left(order.iter().copied());
    let found = least_gate_matrix(netlist, &only, Objective::Tracks).unwrap().unwrap();
    (found.tracks, found.wire_length)
}

/// The tracks and the wire of the best order under `objective`.
pub fn optimum(problem: &Problem, objective: Objective) -> Option<(u64, u64)> {
    let (left, right) = (problem.left().to_vec(), problem.right().to_vec());
    let boundary = OrderConstraints::default().with_left(left).with_right(right);
    let best = least_gate_matrix(problem.netlist(), &boundary, objective).unwrap();
    best.map(|best| (best.tracks, best.wire_length))
}

pub fn expected_evidence(certificate: &Certificate) -> Evidence {
    use TrackArgument::{Column, Mesh, MinorDegree, MinorSearch, Search, Tree};
    match (&certificate.track_argument, certificate.wire_argument) {
        (Column | MinorDegree(_) | Tree(_) | Mesh(_), WireArgument::Pins) => Evidence::Verified,
        (MinorSearch(_) | Search | TrackArgument::ConstrainedSearch, _)
        | (_, WireArgument::Search) => Evidence::Search,
        _ => panic!("{certificate:?} is not listed"),
    }
}

/// The tracks and the wire of an outcome whose layout and bounds must pass their checks.
pub fn verified<T>(
    problem: &Problem,
    outcome: &layout_core::Outcome<TrackLayout, Certificate, T>,
) -> (u64, u64) {
    let (layout, bounds) = (outcome.best().unwrap(), outcome.certificate());
    let Measures { tracks, wire_length, .. } = check(problem, layout).unwrap();
    assert_eq!(check_bound(problem, outcome.lower_bound(), bounds), Ok(expected_evidence(bounds)));
    let replayed = |bounds| verify(problem, outcome.lower_bound(), bounds, &Options::default());
    assert_eq!(replayed(bounds), Verification::Confirmed);
    assert!(bounds.track_bound <= tracks && bounds.wire_bound <= wire_length);
    let is_wire = matches!(problem.objective(), Objective::WireWithin(_));
    assert_eq!(outcome.value(), Some(if is_wire { wire_length } else { tracks }));
    (tracks, wire_length)
}

/// A matrix that is not proved soon.
pub fn hard() -> Problem {
    Problem::new(&sparse(60, 110, 3)).unwrap()
}
