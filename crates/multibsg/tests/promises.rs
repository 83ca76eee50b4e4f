//! What every solver of the workspace promises.

mod support;

use std::ops::ControlFlow;

use layout_core::MAX_COORDINATE;
use multibsg::multi_bsg::{self, Parameters};
use multibsg::*;
use support::*;

/// One problem for each set of engines.
fn problems() -> [Problem; 3] {
    let area = |count| Problem::new(&mixed_design(count, 5)).unwrap();
    [area(10), area(60), area(30).with_objective(Objective::WireLength).unwrap()]
}

#[test]
fn the_outcome_is_the_same_on_any_number_of_threads() {
    for problem in problems() {
        let on = |threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            pool.install(|| {
                (
                    solve(&problem, &work(20)),
                    multi_bsg::solve(&problem, &Parameters::default(), &work(5)),
                )
            })
        };
        let alone = on(1);
        assert!(alone.0.is_ok() && alone.1.is_ok());
        assert!(alone == on(2) && alone == on(8));
    }
}

#[test]
fn a_stopped_run_replays_from_its_work() {
    for problem in problems() {
        let handle = StopHandle::new();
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
    }
}

#[test]
fn a_tiny_memory_cap_changes_nothing() {
    for problem in problems() {
        let capped = solve(&problem, &work(5).with_memory_cap(0)).unwrap();
        assert_eq!(verified(&problem, &capped), packed(&problem, 5));
    }
}

#[test]
fn a_warm_start_is_never_made_worse_and_an_illegal_one_is_refused() {
    for problem in problems() {
        let first = solve(&problem, &work(30)).unwrap();
        let options = work(3).with_seed(9).with_start(first.best().unwrap().clone());
        assert!(
            Some(verified(&problem, &solve(&problem, &options).unwrap()).value) <= first.value()
        );
        assert!(
            multi_bsg::solve(&problem, &Parameters::default(), &options).unwrap().value()
                <= first.value()
        );
        let heap = Placement::new(vec![PlacedBlock::default(); problem.design().blocks().len()]);
        assert!(matches!(solve(&problem, &work(1).with_start(heap)), Err(Error::Overlap(..))));
    }
}

#[test]
fn a_target_ends_the_run() {
    let [_, problem, _] = problems();
    let area = problem.design().block_area();
    let stop = |target| solve(&problem, &work(1000).with_target(target)).unwrap().stop();
    assert_eq!((stop(area * 11 / 10), stop(area - 1)), (Stop::TargetReached, Stop::TargetRefuted));
}

#[test]
fn edge_cases_give_a_result_or_an_error() {
    let (most, half) = (MAX_COORDINATE, MAX_COORDINATE / 2);
    let corner = PlacedBlock::at((-most, -most));
    for (blocks, constraints, fits) in [
        (vec![], free(), true),
        (vec![], free().with_aspect(AspectRange::at_most(1.0).unwrap()).with_spacing(3), true),
        (vec![rectangle(1, 1)], free(), true),
        (vec![rectangle(1, 1)], free().with_fixed(0, PlacedBlock::at((5, 5))), true),
        (vec![rectangle(most, most)], free(), true),
        (vec![l_shape(half, half - 1, 1), rectangle(1, 1), rectangle(half, 3)], free(), true),
        (vec![rectangle(most, most); 2], free().with_fixed(0, corner), true),
        (
            vec![
                Block::soft(1 << 70, 0.0, f64::INFINITY).unwrap(),
                Block::soft(1, 1.0, 1.0).unwrap(),
            ],
            free(),
            true,
        ),
        (vec![rectangle(most, most); 20], free(), false),
        (vec![rectangle(1, 1); 5], free().with_spacing(most), false),
        (
            vec![rectangle(2, 2); 2],
            free().with_aspect(AspectRange::new(1e-300, 1e-299).unwrap()),
            false,
        ),
        (
            vec![rectangle(2, 2); 2],
            free().with_aspect(AspectRange::new(1e300, 1e301).unwrap()),
            false,
        ),
    ] {
        let nets = [BlockNet::new(0..blocks.len()).with_weight(1 << 48), BlockNet::new(0..0)];
        let design = BlockDesign::new(blocks).unwrap().with_nets([], nets).unwrap();
        let problem = Problem::new(&design).unwrap().with_constraints(constraints).unwrap();
        for objective in [Objective::Area, Objective::WireLength] {
            let problem = problem.clone().with_objective(objective).unwrap();
            let outcome = solve(&problem, &work(3)).unwrap();
            assert_eq!(
                outcome.best().map(|_| verified(&problem, &outcome)).is_some(),
                fits,
                "{problem:?}"
            );
            let paper = multi_bsg::solve(&problem, &Parameters::default(), &work(1));
            paper
                .iter()
                .filter(|outcome| outcome.best().is_some())
                .for_each(|o| _ = verified(&problem, o));
        }
    }
    let wide = polygon(&[(-most, 0), (most, 0), (most, 1), (-most, 1)]);
    assert!(matches!(Problem::new(&BlockDesign::new([wide]).unwrap()), Err(Error::Misplaced(..))));
}

#[test]
fn public_types_are_send_sync_and_debug() {
    fn holds<T: Send + Sync + std::fmt::Debug>() {}
    holds::<(Problem, Options, Outcome, Error, Stats, Engine, Certificate, Measures)>();
    holds::<(Parameters, multi_bsg::Stats, multi_bsg::LayerAssignment)>();
}
