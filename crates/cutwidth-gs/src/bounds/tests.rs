//! Each bound, with no other engine to end its run, against brute force.

use layout_core::search::{Driver, Lane, unmonitored};
use layout_core::{Evidence, Stream};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::{dense, flow, landmarks};
use crate::model::{Graph, MinCuts};
use crate::search::{Board, Engine};
use crate::start::Standing;
use crate::test_support::{cut, least_width, netlist};
use crate::{Certificate, Options, Outcome, Problem, check_bound};

fn alone<'a, F: Future<Output = ()> + Send + 'a>(
    problem: &'a Problem,
    engine: Engine,
    run: impl FnOnce(Lane<Board>) -> F,
) -> Outcome {
    // A width that no bound reaches, so that one which is too high shows.
    let mut standing = Standing::new(0, Certificate::Degree);
    standing.offer(
        least_width(&problem.whole) + 5,
        0,
        problem.layout(problem.netlist().cells()).unwrap(),
    );
    let options = Options::default().with_work(3_000_000);
    let mut driver = Driver::new(Board::new(problem, standing, vec![engine]), &options, 1);
    driver.spawn(run);
    driver.run(unmonitored)
}

fn assert_sound(problem: &Problem, outcome: &Outcome) {
    assert!(outcome.lower_bound() <= least_width(&problem.whole));
    let evidence = check_bound(problem, outcome.lower_bound(), outcome.certificate());
    assert_eq!(evidence, Ok(Evidence::Verified));
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 300,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_flow_is_never_above_the_optimum_and_is_recounted(seed: u64) {
        let problem = &Problem::new(&netlist(seed, 10)).unwrap();
        assert_sound(problem, &alone(problem, Engine::Flow, |lane| flow::run(problem, lane)));
    }

    #[test]
    fn a_dense_part_is_never_above_the_optimum_and_is_recounted(seed: u64) {
        let problem = &Problem::new(&netlist(seed, 7)).unwrap();
        let cells: Vec<u32> = problem.whole.cells().collect();
        let peel = async |mut lane| {
            dense::peel(problem.netlist(), &cells, problem.whole.through, &mut lane).await;
        };
        assert_sound(problem, &alone(problem, Engine::Flow, peel));
    }

    #[test]
    fn landmarks_are_never_above_the_optimum_and_reach_it_when_connected(seed: u64) {
        let problem = &Problem::new(&netlist(seed, 10)).unwrap();
        let run = |lane| landmarks::run(problem, 1 << 20, lane);
        let (bound, graph) = (alone(problem, Engine::Landmarks, run).lower_bound(), &problem.whole);
        prop_assert!(bound <= least_width(graph));
        if graph.region(0, usize::MAX).len() == graph.cell_count() {
            prop_assert_eq!(bound, least_width(graph));
        }
    }

    #[test]
    fn incremental_flows_equal_the_least_cuts(seed: u64) {
        let graph = Graph::of_cells(&netlist(seed, 9));
        let mut marks: Vec<u32> = graph.cells().collect();
        Stream::new(seed, 1).shuffle(&mut marks);
        marks.truncate(4);
        let (mut cuts, [left, right]) = (MinCuts::new(&graph), MinCuts::edges(&graph));
        cuts.reset(marks.iter().copied().chain([right]));
        cuts.absorb(left, i32::MAX);
        let (marked, mut sources) = (marks.iter().map(|mark| 1 << mark).sum::<usize>(), 0);
        for mark in marks {
            sources |= 1 << mark;
            let sets = (0..1 << graph.cell_count()).filter(|set| set & marked == sources);
            let least = sets.map(|set| cut(&graph, set)).min();
            prop_assert_eq!(Some(cuts.probe(mark, i32::MAX)), least);
            cuts.absorb(mark, i32::MAX);
        }
    }
}
