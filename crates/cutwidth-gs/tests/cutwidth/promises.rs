//! What every solver of the workspace promises.

use std::ops::ControlFlow;

use cutwidth_gs::gurari_sudborough::{self, Method};
use cutwidth_gs::*;
use layout_core::MAX_TOTAL_WEIGHT;

use crate::oracle::*;

/// One problem for each set of engines.
fn problems() -> [Problem; 3] {
    let netlist = tangle(70);
    let pins = netlist.cells().map(|cell| (cell, CellPins::new(netlist.nets_of(cell).to_vec())));
    let pinned = Problem::new(&netlist.clone().with_pins(pins).unwrap()).unwrap();
    let plain = Problem::new(&netlist).unwrap();
    [plain.clone(), plain.with_fixed([(3, 40)]).unwrap(), pinned]
}

#[test]
fn the_outcome_is_the_same_on_any_number_of_threads() {
    for problem in problems() {
        let on = |threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            pool.install(|| solve(&problem, &work(40)).unwrap())
        };
        let alone = on(1);
        assert!(alone == on(2) && alone == on(8));
    }
}

#[test]
fn a_stopped_run_replays_from_its_work() {
    for problem in problems() {
        let handle = StopHandle::new();
        let options = work(1000).with_stop_handle(handle.clone());
        let stopped = solve_with(&problem, &options, |progress: &Progress<'_>| {
            if progress.work > 20_000_000 {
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
}

#[test]
fn a_tiny_memory_cap_gives_right_answers() {
    let problem = Problem::new(&tangle(13)).unwrap();
    let (least, options) = (least_width(&problem), work(2000).with_memory_cap(0));
    assert_eq!(verified(&problem, &solve(&problem, &options).unwrap()), (least, least));
    let paper = gurari_sudborough::solve(&problem, &Method::Exact.into(), &options).unwrap();
    let (width, bound) = verified(&problem, &paper);
    assert!(bound <= least && least <= width);
}

#[test]
fn a_warm_start_is_never_made_worse_and_an_illegal_one_is_refused() {
    for problem in problems() {
        let first = solve(&problem, &work(60)).unwrap();
        let options = work(1).with_seed(9).with_start(first.best().unwrap().clone());
        assert!(Some(verified(&problem, &solve(&problem, &options).unwrap()).0) <= first.value());
        let short = work(1).with_start(TrackLayout::unrouted([0, 1]));
        assert!(matches!(solve(&problem, &short), Err(Error::Layout(_))));
    }
}

#[test]
fn odd_netlists_get_their_width() {
    let none: [[usize; 2]; 0] = [];
    let heavy = MAX_TOTAL_WEIGHT / 6;
    let clique = Netlist::new(4, [[0, 1], [0, 2], [0, 3], [1, 2], [1, 3], [2, 3]]).unwrap();
    let sides = [(0, Side::Left), (0, Side::Right)];
    for (netlist, width) in [
        (Netlist::new(0, none), 0),
        (Netlist::new(1, none), 0),
        (Netlist::new(3000, none), 0),
        (Netlist::new(0, [[0; 0]]).unwrap().with_terminals(sides), 1),
        (Netlist::new(5, [[0, 1], [3, 4]]), 1),
        (Netlist::new(3000, [Vec::from_iter(0..3000)]), 1),
        (Netlist::new(2, [[0, 1]]).unwrap().with_weights([MAX_TOTAL_WEIGHT]), MAX_TOTAL_WEIGHT),
        (clique.with_weights([heavy; 6]), 4 * heavy),
    ] {
        let problem = Problem::new(&netlist.unwrap()).unwrap();
        let (outcome, width) = (solve(&problem, &Options::default()).unwrap(), width.into());
        assert_eq!(verified(&problem, &outcome), (width, width));
    }
}

#[test]
fn the_heaviest_weights_overflow_in_no_engine() {
    let netlist = tangle(60).with_weights([MAX_TOTAL_WEIGHT / 120; 120]).unwrap();
    let plain = Problem::new(&netlist).unwrap();
    for problem in [plain.clone(), plain.with_fixed([(0, 30)]).unwrap()] {
        let (width, bound) = verified(&problem, &solve(&problem, &work(150)).unwrap());
        assert!(bound <= width && width < 2 * bound);
    }
}

#[test]
fn impossible_fixed_cells_are_named() {
    let fix = |cells: &[(usize, usize)]| {
        Problem::new(&grid(2, 2)).unwrap().with_fixed(cells.iter().copied()).unwrap_err()
    };
    assert_eq!(fix(&[(4, 0)]), Error::UnknownCell(CellId::new(4)));
    assert_eq!(fix(&[(0, 4)]), Error::PastTheEnd { position: 4, cells: 4 });
    assert_eq!(fix(&[(0, 1), (1, 1)]), Error::SharedPosition(1));
    assert_eq!(fix(&[(0, 1), (0, 2)]), Error::FixedTwice(CellId::new(0)));
}

#[test]
fn public_types_cross_threads() {
    fn shared<T: Send + Sync + std::fmt::Debug>() {}
    shared::<(Problem, Options, Outcome, Error, Measures, gurari_sudborough::Outcome)>();
}
