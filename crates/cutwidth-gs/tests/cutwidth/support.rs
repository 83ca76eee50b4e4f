//! What the tests share.

use cutwidth_gs::*;
use layout_testkit::oracle::{OrderConstraints, least_cutwidth};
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

pub fn netlists(cells: usize) -> Netlists {
    Netlists::default().with_max_cells(cells).with_max_nets(3 * cells)
}

pub fn least_width(problem: &Problem) -> u64 {
    let constraints = OrderConstraints::default().with_fixed(problem.fixed().iter().copied());
    least_cutwidth(problem.netlist(), &constraints).unwrap()
}

pub fn expected_evidence(certificate: &Certificate) -> Evidence {
    match certificate {
        Certificate::Degree
        | Certificate::DensePart { .. }
        | Certificate::Flow(_)
        | Certificate::Eigenvalue(_) => Evidence::Verified,
        Certificate::Landmarks { .. } | Certificate::Search | Certificate::ConstrainedSearch => {
            Evidence::Search
        }
        _ => panic!("{certificate} is not listed"),
    }
}

pub fn pinned_netlists() -> Netlists {
    Netlists::default().with_max_cells(5).with_max_nets(8).with_pins(true)
}

/// The width and bound of an outcome, once both have passed their checks.
pub fn verified<T>(problem: &Problem, outcome: &Outcome<T>) -> (u64, u64) {
    let width = check(problem, outcome.best().unwrap()).unwrap().width;
    assert_eq!(outcome.value(), Some(width));
    let evidence = check_bound(problem, outcome.lower_bound(), outcome.certificate());
    assert_eq!(evidence, Ok(expected_evidence(outcome.certificate())));
    let replayed = |bound| verify(problem, bound, outcome.certificate(), &Options::default());
    assert_eq!(replayed(outcome.lower_bound()), Verification::Confirmed);
    if outcome.status() == Status::Optimal {
        assert!(matches!(replayed(width + 1), Verification::Refuted(_)));
    }
    assert_eq!(outcome.status() == Status::Optimal, width == outcome.lower_bound());
    (width, outcome.lower_bound())
}

/// A grid with its cells numbered out of order. Its width is `rows + 1`.
pub fn grid(rows: usize, columns: usize) -> Netlist {
    let cells = rows * columns;
    let along = (0..cells).filter(|i| (i + 1) % columns > 0).map(|i| [i, i + 1]);
    let edges = along.chain((columns..cells).map(|i| [i - columns, i]));
    Netlist::new(cells, edges.map(|ends| ends.map(|cell| cell * 7919 % cells))).unwrap()
}

/// A netlist with no structure, which no bound closes quickly.
pub fn tangle(cells: usize) -> Netlist {
    let net = |i: usize| [i % cells, (i * i + 1) % cells, i * i * i % 1009 % cells];
    Netlist::new(cells, (0..2 * cells).map(net)).unwrap()
}

pub fn solved(problem: &Problem, millions: u64) -> (u64, u64) {
    verified(problem, &solve(problem, &work(millions)).unwrap())
}
