//! A run that the clock cuts short is repeated by its reported work, wherever the cut falls.

use std::fmt::Debug;
use std::time::Duration;

use layout_core::{Block, BlockDesign, Grid, Netlist, Options, Outcome, RoutingDesign, Stream};

fn replays<S: Debug, C: Debug, T, V: Copy + Ord + Debug, E: Debug>(
    solve: impl Fn(&Options<S, V>) -> Result<Outcome<S, C, T, V>, E>,
) {
    let facts = |outcome: Outcome<S, C, T, V>| {
        format!(
            "{:?}",
            (outcome.best(), outcome.lower_bound(), outcome.certificate(), outcome.work())
        )
    };
    for milliseconds in [0, 3, 30, 150] {
        let limit = Duration::from_millis(milliseconds);
        let timed = solve(&Options::default().with_time_limit(limit)).unwrap();
        let replayed = solve(&Options::default().with_work(timed.work())).unwrap();
        assert_eq!(facts(timed), facts(replayed), "cut after {limit:?}");
    }
}

fn pairs(count: usize, below: usize) -> Vec<[usize; 2]> {
    let mut stream = Stream::new(1, 0);
    (0..count).map(|_| [stream.below(below), stream.below(below)]).collect()
}

#[test]
fn a_timed_row_replays() {
    let problem = cutwidth_gs::Problem::new(&Netlist::new(200, pairs(500, 200)).unwrap()).unwrap();
    replays(|options| cutwidth_gs::solve(&problem, options));
}

#[test]
fn a_timed_gate_matrix_replays() {
    let problem = cga_lgap::Problem::new(&Netlist::new(200, pairs(500, 200)).unwrap()).unwrap();
    replays(|options| cga_lgap::solve(&problem, options));
}

#[test]
fn a_timed_packing_replays() {
    let blocks = pairs(60, 90)
        .into_iter()
        .map(|[w, h]| Block::rectangle(w as i64 + 9, h as i64 + 9).unwrap());
    let problem = multibsg::Problem::new(&BlockDesign::new(blocks).unwrap()).unwrap();
    replays(|options| multibsg::solve(&problem, options));
}

#[test]
fn a_timed_routing_replays() {
    let cell = |at: usize| (at as u32 % 40, at as u32 / 40);
    let nets = pairs(2000, 1600).into_iter().map(|ends| ends.map(cell));
    let design = RoutingDesign::new(Grid::new(40, 40).unwrap(), nets).unwrap();
    let problem = quadroute_bound::Problem::new(&design).unwrap();
    replays(|options| quadroute_bound::solve(&problem, options));
}
