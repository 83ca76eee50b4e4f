//! `verify` confirms what is true, refutes what is false, and keeps to its budget.

use std::ops::ControlFlow;

use cutwidth_gs::*;
use proptest::prelude::*;

use crate::support::*;

/// Sparse or dense, with or without pins, and often with fixed cells.
fn problems() -> impl Strategy<Value = Problem> {
    let sparse = netlists(12).with_max_nets(9);
    let netlists = prop_oneof![netlists(10), sparse, pinned_netlists()];
    let count = prop_oneof![2 => Just(0), 1 => 1..4_usize];
    (netlists, 0..12_usize, count).prop_map(|(netlist, first, count)| {
        let cells = netlist.cell_count();
        let fixed = (0..count.min(cells)).map(|cell| (cell, (first + cells - cell) % cells));
        Problem::new(&netlist).unwrap().with_fixed(fixed).unwrap()
    })
}

/// Certificates of every kind, with cells and numbers that need not make sense.
fn hostile_certificates() -> impl Strategy<Value = Certificate> {
    let cell = prop_oneof![30 => 0..12_usize, 1 => Just(u32::MAX as usize)].prop_map(CellId::new);
    let distinct = prop::sample::subsequence(Vec::from_iter((0..6).map(CellId::new)), 0..=6);
    let cells = prop_oneof![prop::collection::vec(cell, 0..14), distinct.prop_shuffle()];
    let number = || prop_oneof![0..9_u32, Just(u32::MAX)];
    let steps = prop::collection::vec((number(), number()), 0..9);
    let phases = prop::collection::vec((any::<u16>(), steps), 0..3);
    (cells, prop::collection::vec(number(), 16), phases, 0..5).prop_map(
        |(cells, mut demand, phases, kind)| {
            demand.truncate(cells.len() + 2);
            match kind {
                0 => Certificate::DensePart { cells },
                1 => Certificate::Flow(WidthFlow { cells, demand, phases }),
                2 => Certificate::Search,
                _ => Certificate::Landmarks { cells },
            }
        },
    )
}

fn is_refuted(problem: &Problem, bound: u64, certificate: &Certificate) -> bool {
    matches!(verify(problem, bound, certificate, &work(1000)), Verification::Refuted(_))
}

proptest! {
    #![proptest_config(config(2000))]

    #[test]
    fn a_search_is_confirmed_up_to_the_optimum_and_no_further(
        problem in problems(),
        cap in prop_oneof![Just(0), Just(1 << 20)],
    ) {
        let (least, options) = (least_width(&problem), work(1000).with_memory_cap(cap));
        prop_assert!(verify(&problem, least, &Certificate::Search, &options).is_confirmed());
        prop_assert!(is_refuted(&problem, least + 1, &Certificate::Search));
    }

    #[test]
    fn no_hostile_certificate_proves_more_than_the_optimum(
        problem in problems(),
        certificate in hostile_certificates(),
        excess in prop_oneof![4 => Just(1), 1 => Just(u64::MAX), 1 => Just(1 << 63)],
    ) {
        let least = least_width(&problem);
        prop_assert!(is_refuted(&problem, least.saturating_add(excess), &certificate));
        for bound in [0, least] {
            let answer = verify(&problem, bound, &certificate, &work(1000));
            prop_assert!(!matches!(answer, Verification::Unfinished(_)));
            let quick = check_bound(&problem, bound, &certificate);
            prop_assert!(quick.is_ok() || !answer.is_confirmed());
        }
    }
}

#[test]
fn check_bound_refuses_what_is_plainly_absurd() {
    let path =
        Problem::new(&Netlist::new(9, (0..8).map(|cell| [cell, cell + 1])).unwrap()).unwrap();
    let overstated = |claimed, allowed| Err(Error::Overstated { claimed, allowed });
    assert_eq!(check_bound(&path, 1, &Certificate::Search), Ok(Evidence::Search));
    assert_eq!(check_bound(&path, 2, &Certificate::Search), overstated(2, 1));

    let mesh = Problem::new(&grid(6, 6)).unwrap();
    let landmarks = |cells: &[usize]| Certificate::Landmarks {
        cells: cells.iter().map(|&cell| cell.into()).collect(),
    };
    // Cell 0 is a corner.
    assert_eq!(check_bound(&mesh, 3, &landmarks(&[0])), overstated(3, 2));
    for malformed in [landmarks(&[1, 1]), landmarks(&[36])] {
        assert!(matches!(check_bound(&mesh, 1, &malformed), Err(Error::Certificate(_))));
    }
}

#[test]
fn twins_and_components_do_not_multiply_the_sets() {
    // Two hubs share 60 leaves, beside 40 triangles and a part that is too hard to order.
    let hubs = (2..62).flat_map(|leaf| [vec![0, leaf], vec![1, leaf]]);
    let triangles = (0..120).map(|at| vec![62 + at, 62 + at / 3 * 3 + (at + 1) % 3]);
    let hard = tangle(200);
    let hard_nets =
        hard.nets().map(|net| hard.cells_of(net).iter().map(|c| 182 + c.index()).collect());
    let weights = (0..240 + hard.net_count()).map(|net| if net < 120 { 2 } else { 1 });
    let netlist = Netlist::new(382, hubs.chain(triangles).chain(hard_nets)).unwrap();
    let problem = Problem::new(&netlist.with_weights(weights).unwrap()).unwrap();
    assert_eq!(verify(&problem, 120, &Certificate::Search, &work(100)), Verification::Confirmed);
}

#[test]
fn cells_on_chains_do_not_multiply_the_sets() {
    let pairs: Vec<[usize; 2]> = (0..12).flat_map(|a| (0..a).map(move |b| [a, b])).collect();
    let halves = pairs.iter().zip(12..).flat_map(|(ends, middle)| ends.map(|end| [end, middle]));
    let subdivided = Problem::new(&Netlist::new(12 + pairs.len(), halves).unwrap()).unwrap();
    assert_eq!(verify(&subdivided, 36, &Certificate::Search, &work(1)), Verification::Confirmed);
}

#[test]
fn a_claim_that_is_too_hard_ends_with_its_budget() {
    let problem = Problem::new(&tangle(300)).unwrap();
    let cells: Vec<CellId> = problem.netlist().cells().collect();
    let phases = vec![(1, vec![(0, 1); 100_000])];
    let demand = (0..302).map(|node| u32::from(node == 1)).collect();
    let flow = Certificate::Flow(WidthFlow { cells: cells.clone(), demand, phases });
    let handle = StopHandle::new();
    handle.stop();
    for certificate in [Certificate::Search, Certificate::Landmarks { cells }, flow] {
        let stop = |options: &Options, calls: u32| {
            let mut seen = 0;
            verify_with(&problem, 90, &certificate, options, |progress: &Progress<'_>| {
                assert!(progress.lower_bound == 90 && Some(progress.work) <= progress.work_limit);
                seen += 1;
                if seen > calls { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            })
        };
        for (answer, expected) in [
            (stop(&work(0), 99), Stop::WorkLimit),
            (stop(&work(10).with_memory_cap(0), 99), Stop::WorkLimit),
            (stop(&work(1000), 2), Stop::Interrupted),
            (stop(&work(1000).with_stop_handle(handle.clone()), 99), Stop::Interrupted),
        ] {
            assert_eq!(answer, Verification::Unfinished(expected), "{certificate}");
        }
    }
    assert!(verify(&problem, 1, &Certificate::Degree, &work(0)).is_confirmed());
}

#[test]
fn a_replay_that_would_outgrow_the_memory_cap_says_so() {
    // Each of 20,000 cells may come first, and each such set takes 2,500 bytes.
    let ring = (0..20_000).map(|cell| [cell * 7919 % 20_000, (cell + 1) * 7919 % 20_000]);
    let ring = Netlist::new(20_000, ring).unwrap().with_weights((0..20_000).map(|net| 1 + net % 2));
    let problem = Problem::new(&ring.unwrap()).unwrap();
    let answer = verify(&problem, 4, &Certificate::Search, &work(1000).with_memory_cap(20 << 20));
    assert_eq!(answer, Verification::Unfinished(Stop::MemoryLimit));
}
