//! What every solver of the workspace promises.

mod support;

use std::ops::ControlFlow;

use cga_lgap::oliveira_lorena::{self, Parameters, Schema};
use cga_lgap::*;
use layout_core::MAX_TOTAL_WEIGHT;
use support::*;

fn hard() -> Problem {
    Problem::new(&sparse(60, 110, 3)).unwrap()
}

#[test]
fn the_outcome_is_the_same_on_any_number_of_threads() {
    let problem = hard();
    let on = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let genetic = || oliveira_lorena::solve(&problem, &Parameters::default(), &work(10));
        pool.install(|| (solve(&problem, &work(40)).unwrap(), genetic().unwrap()))
    };
    let alone = on(1);
    assert!(alone == on(2) && alone == on(8));
}

#[test]
fn a_stopped_run_replays_from_its_work() {
    let (problem, handle) = (hard(), StopHandle::new());
    let options = work(1000).with_stop_handle(handle.clone());
    let stopped = solve_with(&problem, &options, |progress: &Progress<'_>| {
        if progress.work > 9_000_000 {
            handle.stop();
        }
        ControlFlow::Continue(())
    });
    let stopped = stopped.unwrap();
    let replayed = solve(&problem, &Options::default().with_work(stopped.work())).unwrap();
    assert_eq!((stopped.stop(), replayed.stop()), (Stop::Interrupted, Stop::WorkLimit));
    assert_eq!((stopped.best(), stopped.stats()), (replayed.best(), replayed.stats()));
    assert_eq!(stopped.certificate(), replayed.certificate());
}

#[test]
fn a_tiny_memory_cap_gives_right_answers() {
    for seed in 0..4 {
        let problem = Problem::new(&sparse(12, 20, seed)).unwrap();
        let free = solve(&problem, &work(1000)).unwrap();
        let best = verified(&problem, &free);
        for cap in [0, 20_000] {
            let capped = solve(&problem, &work(30).with_memory_cap(cap)).unwrap();
            assert_eq!((verified(&problem, &capped), capped.lower_bound()), (best, best.0));
        }
    }
}

#[test]
fn a_warm_start_is_never_made_worse_and_an_illegal_one_is_refused() {
    let problem = hard();
    let first = solve(&problem, &work(60)).unwrap();
    let known = verified(&problem, &first);
    for millions in [0, 3] {
        let options = work(millions).with_seed(9).with_start(first.best().unwrap().clone());
        let genetic = oliveira_lorena::solve(&problem, &Parameters::default(), &options).unwrap();
        assert!(verified(&problem, &solve(&problem, &options).unwrap()) <= known);
        assert!(verified(&problem, &genetic) <= known);
    }
    let short = work(1).with_start(TrackLayout::unrouted([0, 1]));
    assert!(matches!(solve(&problem, &short), Err(Error::Layout(_))));
}

#[test]
fn a_target_ends_the_run() {
    let problem = hard();
    let first = solve(&problem, &work(0)).unwrap();
    let stop = |target| solve(&problem, &work(1000).with_target(target)).unwrap().stop();
    assert_eq!(stop(first.value().unwrap() - 1), Stop::TargetReached);
    assert_eq!(stop(first.lower_bound() + 1), Stop::TargetRefuted);
}

#[test]
fn edge_cases_give_a_result() {
    let netlist = |gates, nets: &[&[usize]]| {
        Netlist::new(gates, nets.iter().map(|net| net.iter().copied())).unwrap()
    };
    let (third, triangle) = (MAX_TOTAL_WEIGHT / 3, netlist(3, &[&[0, 1], &[1, 2], &[2, 0]]));
    for (netlist, best) in [
        (netlist(0, &[]), (0, 0)),
        (netlist(0, &[&[]]).with_terminals([(0, Side::Left), (0, Side::Right)]).unwrap(), (0, 0)),
        (netlist(1, &[]), (0, 0)),
        (netlist(1, &[&[0], &[0, 0]]), (2, 2)),
        (netlist(7, &[&[0, 3], &[1, 4], &[4, 6], &[2]]), (2, 7)),
        (triangle.with_weights([third; 3]).unwrap(), (3 * u64::from(third), 7 * u64::from(third))),
    ] {
        let problem = Problem::new(&netlist).unwrap();
        let outcome = solve(&problem, &work(20)).unwrap();
        assert_eq!((verified(&problem, &outcome), outcome.status()), (best, Status::Optimal));
        let problem = problem.with_objective(Objective::WireWithin(u64::MAX)).unwrap();
        assert_eq!(verified(&problem, &solve(&problem, &work(20)).unwrap()), best);
        let genetic = oliveira_lorena::solve(&problem, &Parameters::default(), &work(2)).unwrap();
        assert_eq!(verified(&problem, &genetic), best);
    }
}

#[test]
fn each_size_of_bit_set_and_a_matrix_past_them_all_is_searched() {
    for nets in [64, 65, 129, 257, 513, 1024, 1100] {
        let ring = Netlist::new(nets, (0..nets).map(|gate| [gate, (gate + 1) % nets])).unwrap();
        let problem = Problem::new(&ring).unwrap().with_objective(Objective::Tracks).unwrap();
        let outcome = solve(&problem, &work(100)).unwrap();
        assert_eq!((verified(&problem, &outcome).0, outcome.lower_bound()), (3, 3));
        let problem = Problem::new(&sparse(nets / 2, nets, 1)).unwrap();
        let [first, later] = [0, 150].map(|millions| solve(&problem, &work(millions)).unwrap());
        assert!(verified(&problem, &later) < verified(&problem, &first));
    }
}

#[test]
fn bad_problems_are_refused() {
    let vast = Netlist::new(MAX_SIZE, [[0]]).unwrap();
    assert_eq!(Problem::new(&vast).unwrap_err(), Error::TooLarge(MAX_SIZE + 2));
    assert_eq!(hard().with_boundary([60], [0]).unwrap_err(), Error::UnknownCell(60.into()));
    assert_eq!(hard().with_boundary([4], [4]).unwrap_err(), Error::FixedTwice(4.into()));
}

#[test]
fn public_types_are_send_sync_and_debug() {
    fn holds<T: Send + Sync + std::fmt::Debug>() {}
    holds::<(Problem, Options, Outcome, Error, Stats, Certificate, Measures, Objective)>();
    holds::<(Parameters, Schema<'_>, oliveira_lorena::Outcome)>();
}
