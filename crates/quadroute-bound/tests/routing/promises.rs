//! What every solver of the workspace promises.

use std::ops::ControlFlow;

use quadroute_bound::*;

use crate::support::*;

/// A design that is too tight for its first routes.
fn problems() -> [Problem; 2] {
    let grid = grid(24, 20, 11);
    both_objectives(&problem(grid.clone(), local_nets(&grid, 600, 7, 3)))
}

#[test]
fn the_outcome_is_the_same_on_any_number_of_threads() {
    for problem in problems() {
        let on = |threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            pool.install(|| solve(&problem, &work(40)).unwrap())
        };
        let alone = on(1);
        verified(&problem, &alone);
        assert!(alone.stats().passes > 1 && alone == on(2) && alone == on(8));
    }
}

#[test]
fn a_stopped_run_replays_from_its_work() {
    for problem in problems() {
        let handle = StopHandle::new();
        let options = work(1000).with_stop_handle(handle.clone());
        let stopped = solve_with(&problem, &options, |progress: &Progress<'_>| {
            if progress.work > 15_000_000 {
                handle.stop();
            }
            ControlFlow::Continue(())
        });
        let stopped = stopped.unwrap();
        let replayed = solve(&problem, &Options::default().with_work(stopped.work())).unwrap();
        assert_eq!((stopped.stop(), replayed.stop()), (Stop::Interrupted, Stop::WorkLimit));
        assert_eq!((stopped.best(), stopped.stats()), (replayed.best(), replayed.stats()));
    }
}

#[test]
fn a_tiny_memory_cap_changes_nothing() {
    for problem in problems() {
        let capped = solve(&problem, &work(10).with_memory_cap(0)).unwrap();
        verified(&problem, &capped);
        assert_eq!(Ok(capped), solve(&problem, &work(10)));
    }
}

#[test]
fn a_warm_start_is_never_made_worse_and_an_illegal_one_is_refused() {
    for problem in problems() {
        let good = solve(&problem, &work(60)).unwrap();
        let resumed = |start: Routes| solve(&problem, &work(20).with_seed(9).with_start(start));
        let after = resumed(good.best().unwrap().clone()).unwrap();
        assert!(verified(&problem, &after) <= verified(&problem, &good));

        // These have loops and dead ends.
        let rough = quadtree::route_top_down(&problem).unwrap();
        let before = check(&problem, &rough).unwrap().wire_length;
        assert!(verified(&problem, &resumed(rough).unwrap()).1 < before);
        assert!(matches!(resumed(Routes::default()), Err(Error::NetCount { .. })));
    }
}

#[test]
fn a_target_of_zero_stops_at_the_verdict() {
    for (tracks, verdict, stop) in [
        (16, Verdict::Routable, Stop::TargetReached),
        (3, Verdict::Unroutable, Stop::TargetRefuted),
    ] {
        let grid = grid(24, 20, tracks);
        let problem = problem(grid.clone(), local_nets(&grid, 600, 7, 3));
        let outcome = solve(&problem, &Options::default().with_target(0)).unwrap();
        assert_eq!((problem.verdict(&outcome), outcome.stop()), (Some(verdict), stop));
    }
}

#[test]
fn degenerate_designs_are_solved() {
    for (grid, nets, expected) in [
        (grid(1, 1, 0), vec![], (0, 0)),
        (grid(1, 1, 0), vec![vec![], vec![(0, 0), (0, 0)]], (0, 0)),
        (grid(1, 9, 0), vec![vec![(0, 0), (0, 8)]], (8, 8)),
        (grid(9, 9, 1), vec![vec![(0, 0), (1, 0)], vec![(8, 8), (8, 6)]], (0, 3)),
        (grid(5000, 1, MAX_CAPACITY), vec![vec![(0, 0), (4999, 0)]], (0, 4999)),
    ] {
        let [overflow, density] = both_objectives(&problem(grid, nets));
        assert_eq!(verified(&overflow, &solve(&overflow, &work(20)).unwrap()), expected);
        assert_eq!(verified(&density, &solve(&density, &work(20)).unwrap()).1, expected.1);
        assert_eq!(CongestionMap::new(&overflow).unwrap().overflow(), expected.0 as f64);
        assert!(estimate(&overflow).sound_wire_length() >= expected.1 as f64);
    }
}

#[test]
fn the_largest_grid_has_estimates_and_is_refused_by_all_that_would_hold_it() {
    let last = MAX_GRID_SIDE - 1;
    let nets = [vec![(0, 0), (last, last), (0, last)], vec![(last, 0), (0, last)]];
    let problem = problem(grid(MAX_GRID_SIDE, MAX_GRID_SIDE, 1), nets);
    assert_eq!((estimate(&problem).levels().len(), estimate(&problem).level_density()), (30, 1));
    assert!((1..=3).contains(&quadtree::density_bound(&problem)));
    for error in [
        solve(&problem, &work(1)).err(),
        bound(&problem, &work(1)).err(),
        CongestionMap::new(&problem).err(),
        quadtree::route_top_down(&problem).err(),
        check_bound(&problem, 0, &Certificate::default()).err(),
    ] {
        assert!(matches!(error, Some(Error::Routing(RoutingError::GridTooLarge { .. }))));
    }
}

#[test]
fn overflow_needs_capacities() {
    let problem = problem(Grid::new(2, 2).unwrap(), []);
    assert_eq!(problem.verdict(&solve(&problem, &work(1)).unwrap()), None);
    assert_eq!(problem.with_objective(Objective::Overflow), Err(Error::NoCapacities));
}

#[test]
fn public_types_cross_threads() {
    fn shared<T: Send + Sync + std::fmt::Debug>() {}
    shared::<(Problem, Options, Outcome, Error, CongestionMap, Move, RoutingBuilder, EdgeMap)>();
    shared::<(quadtree::Estimate, quadtree::Node, quadtree::Strategy, Measures)>();
}
