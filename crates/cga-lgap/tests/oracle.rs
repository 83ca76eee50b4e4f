//! The solver, the bounds and the checker against all orders of a few gates.

mod support;

use cga_lgap::oliveira_lorena::{self, Parameters};
use cga_lgap::*;
use layout_core::Stream;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use support::*;

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 400,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn each_objective_is_solved_to_its_optimum(seed: u64) {
        let problem = small_problem(seed);
        let all = all_measures(&problem);
        let best = *all.iter().min().unwrap();
        let solved = |objective| {
            let problem = problem.clone().with_objective(objective).unwrap();
            let outcome = solve(&problem, &work(100)).unwrap();
            (outcome.status(), outcome.best().map(|_| verified(&problem, &outcome)))
        };
        prop_assert_eq!(solved(Objective::TracksThenWire), (Status::Optimal, Some(best)));
        let (status, found) = solved(Objective::Tracks);
        prop_assert_eq!((status, found.unwrap().0), (Status::Optimal, best.0));
        for limit in best.0.saturating_sub(1)..best.0 + 2 {
            let least = all.iter().filter(|order| order.0 <= limit).map(|order| order.1).min();
            let expected = if least.is_some() { Status::Optimal } else { Status::Infeasible };
            let (status, found) = solved(Objective::WireWithin(limit));
            prop_assert_eq!((status, found.map(|found| found.1)), (expected, least));
        }
    }

    #[test]
    fn the_genetic_algorithm_gives_legal_layouts_and_true_bounds(seed: u64) {
        let problem = small_problem(seed);
        let best = all_measures(&problem).into_iter().min().unwrap();
        let outcome = oliveira_lorena::solve(&problem, &Parameters::default(), &work(1)).unwrap();
        let found = verified(&problem, &outcome);
        prop_assert_eq!(found, measure(problem.netlist(), outcome.best().unwrap().order()));
        prop_assert!(outcome.lower_bound() <= best.0 && outcome.certificate().wire_bound <= best.1);
    }

    #[test]
    fn no_forged_bound_is_verified(seed: u64) {
        let (problem, stream) = (small_problem(seed), &mut Stream::new(seed, 1));
        let all = all_measures(&problem);
        let mut forged = Certificate::default();
        forged.wire_bound = all.iter().map(|order| order.1 + 1).min().unwrap();
        prop_assert!(check_bound(&problem, 0, &forged).is_err());
        (forged.wire_bound, forged.track_bound) = (0, all.iter().min().unwrap().0 + 1);
        for _ in 0..50 {
            prop_assert!(check_bound(&problem, 0, &forged).is_err(), "{forged:?}");
            let mut groups = vec![Vec::new(); 8];
            for net in 0..=problem.netlist().net_count() {
                groups.get_mut(stream.below(16)).into_iter().for_each(|at| at.push(net.into()));
            }
            groups.retain(|group| !group.is_empty());
            forged.track_argument = TrackArgument::MinorDegree(groups);
        }
    }
}

#[test]
fn relabelling_changes_no_proved_answer_and_early_bounds_stay_below_it() {
    for seed in 0..12 {
        let netlist = sparse(14, 22, seed);
        let turned = |net| netlist.cells_of(net).iter().map(|gate| gate.index() * 5 % 14);
        let mut nets: Vec<NetId> = netlist.nets().collect();
        nets.reverse();
        let other = Netlist::new(14, nets.into_iter().map(turned)).unwrap();
        let [problem, other] = [&netlist, &other].map(|netlist| Problem::new(netlist).unwrap());
        let proved = |problem| {
            let outcome = solve(problem, &work(1000)).unwrap();
            assert_eq!(outcome.status(), Status::Optimal);
            verified(problem, &outcome)
        };
        let best = proved(&problem);
        assert_eq!(best, proved(&other));
        // A narrow beam leaves the wire bound to the groups of nets.
        let early = solve(&problem, &work(4).with_memory_cap(1 << 18)).unwrap();
        assert!(early.lower_bound() <= best.0 && early.certificate().wire_bound <= best.1);
    }
}

#[test]
fn a_graph_takes_one_track_more_than_its_pathwidth() {
    let grid = |side: usize| {
        let across = (0..side * side).filter(move |at| at % side > 0).map(|at| [at - 1, at]);
        across.chain((side..side * side).map(move |at| [at - side, at])).collect::<Vec<_>>()
    };
    let tree = |size: usize| (1..size).map(|at| [(at - 1) / 2, at]).collect::<Vec<_>>();
    for (vertices, edges, pathwidth) in [(36, grid(6), 6), (31, tree(31), 2), (63, tree(63), 3)] {
        let edges = &edges;
        let net = |vertex| (0..edges.len()).filter(move |&edge| edges[edge].contains(&vertex));
        let netlist = Netlist::new(edges.len(), (0..vertices).map(net)).unwrap();
        let problem = Problem::new(&netlist).unwrap().with_objective(Objective::Tracks).unwrap();
        let outcome = solve(&problem, &work(2000)).unwrap();
        assert_eq!(verified(&problem, &outcome).0, pathwidth + 1);
        assert_eq!(outcome.status(), Status::Optimal);
    }
}

#[test]
fn check_rejects_each_corruption() {
    let problem = Problem::new(&Netlist::new(3, [[0, 1], [1, 2]]).unwrap()).unwrap();
    let layout = |order: &[usize], tracks: &[u32]| {
        let ranges = tracks.iter().map(|&track| Some(track..track + 1));
        TrackLayout::new(order.iter().copied(), ranges)
    };
    let honest = layout(&[0, 1, 2], &[0, 1]);
    assert_eq!(check(&problem, &honest).unwrap().wire_length, 4);
    for corrupt in [
        layout(&[0, 1], &[0, 1]),
        layout(&[0, 1, 1], &[0, 1]),
        layout(&[0, 1, 3], &[0, 1]),
        layout(&[0, 1, 2], &[0]),
        layout(&[0, 1, 2], &[0, 0]),
    ] {
        assert!(matches!(check(&problem, &corrupt), Err(Error::Layout(_))), "{corrupt:?}");
    }
    let spare = check(&problem, &layout(&[0, 1, 2], &[0, 2]));
    assert_eq!(spare, Err(Error::SpareTracks { taken: 3, needed: 2 }));
    let limited = problem.clone().with_objective(Objective::WireWithin(1)).unwrap();
    assert_eq!(check(&limited, &honest), Err(Error::OverLimit { tracks: 2, limit: 1 }));
    let infeasible = solve(&limited, &Options::default()).unwrap();
    for bound in [infeasible.lower_bound(), u64::MAX] {
        assert!(check_bound(&limited, bound, infeasible.certificate()).is_ok());
    }
    let fixed = problem.with_boundary([0], [1]).unwrap();
    assert_eq!(check(&fixed, &honest), Err(Error::Moved { cell: 1.into(), position: 2 }));
}
