//! Each bound, with no other engine to end its run, against brute force.

use layout_core::search::{Driver, Lane, unmonitored};
use layout_core::{Evidence, Netlist, Stream};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::{dense, eigenvalue, flow, landmarks};
use crate::model::{Graph, MinCuts};
use crate::search::{Board, Role, Standing};
use crate::test_support::{cut, least_width, netlists};
use crate::{Certificate, Options, Outcome, Problem, check_bound, tuning};

fn alone<'a, F: Future<Output = ()> + Send + 'a>(
    problem: &'a Problem,
    role: Role,
    run: impl FnOnce(Lane<Board>) -> F,
) -> Outcome {
    // A width that no bound reaches, so that one which is too high shows.
    alone_below(problem, least_width(&problem.instance.whole) + 5, 3_000_000, role, run)
}

/// Runs one lane until its bound reaches `width`, or its `work` is done.
fn alone_below<'a, F: Future<Output = ()> + Send + 'a>(
    problem: &'a Problem,
    width: u64,
    work: u64,
    role: Role,
    run: impl FnOnce(Lane<Board>) -> F,
) -> Outcome {
    let mut standing = Standing::new(0, Certificate::Degree);
    standing.offer(width, 0, problem.layout(problem.netlist().cells()).unwrap());
    let options = Options::default().with_work(work);
    let mut driver = Driver::new(Board::new(&problem.instance, standing, vec![role]), &options, 1);
    driver.spawn(run);
    driver.run(unmonitored)
}

fn assert_sound(problem: &Problem, outcome: &Outcome) {
    assert!(outcome.lower_bound() <= least_width(&problem.instance.whole));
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
    fn a_flow_is_never_above_the_optimum_and_is_recounted(netlist in netlists(10)) {
        let problem = &Problem::new(&netlist).unwrap();
        let run = |lane| flow::run(&problem.instance, lane);
        assert_sound(problem, &alone(problem, Role::Flow, run));
    }

    #[test]
    fn a_wide_flow_is_never_above_the_optimum_and_is_recounted(
        netlist in netlists(10),
        memory_cap in prop_oneof![0..4000_usize, Just(1 << 20)],
    ) {
        let problem = &Problem::new(&netlist).unwrap();
        let run = |lane| flow::wide::run(&problem.instance, memory_cap, lane);
        assert_sound(problem, &alone(problem, Role::WideFlow, run));
    }

    #[test]
    fn an_eigenvalue_is_never_above_the_optimum_and_is_recounted(
        netlist in netlists(10),
        memory_cap in prop_oneof![1 => 0..10_000_usize, 3 => Just(1 << 20)],
    ) {
        let problem = &Problem::new(&netlist).unwrap();
        // This role has a share from the start.
        let run = |lane| eigenvalue::run(&problem.instance, memory_cap, lane);
        assert_sound(problem, &alone(problem, Role::Flow, run));
    }

    #[test]
    fn a_dense_part_is_never_above_the_optimum_and_is_recounted(netlist in netlists(7)) {
        let problem = &Problem::new(&netlist).unwrap();
        let cells: Vec<u32> = problem.instance.whole.cells().collect();
        let peel = async |mut lane| {
            dense::peel(problem.netlist(), &cells, problem.instance.whole.through, &mut lane).await;
        };
        assert_sound(problem, &alone(problem, Role::Flow, peel));
    }

    #[test]
    fn landmarks_are_never_above_the_optimum_and_reach_it_when_connected(
        netlist in netlists(10),
    ) {
        let problem = &Problem::new(&netlist).unwrap();
        let first_round = tuning::landmarks::FIRST_ROUNDS[0];
        let run = |lane| landmarks::run(&problem.instance, first_round, 1 << 20, lane);
        let bound = alone(problem, Role::Landmarks { first_round }, run).lower_bound();
        let graph = &problem.instance.whole;
        prop_assert!(bound <= least_width(graph));
        if graph.region(0, usize::MAX).len() == graph.cell_count() {
            prop_assert_eq!(bound, least_width(graph));
        }
    }

    #[test]
    fn incremental_flows_equal_the_least_cuts(netlist in netlists(9), seed: u64) {
        let graph = Graph::of_cells(&netlist);
        let mut landmarks: Vec<u32> = graph.cells().collect();
        Stream::new(seed, 1).shuffle(&mut landmarks);
        landmarks.truncate(4);
        let (mut cuts, [left, right]) = (MinCuts::new(&graph), MinCuts::edges(&graph));
        cuts.reset(landmarks.iter().copied().chain([right]));
        cuts.add_source(left, i32::MAX);
        let all: usize = landmarks.iter().map(|landmark| 1 << landmark).sum();
        let mut sources = 0;
        for landmark in landmarks {
            sources |= 1 << landmark;
            let sets = (0..1 << graph.cell_count()).filter(|set| set & all == sources);
            let least = sets.map(|set| cut(&graph, set)).min();
            prop_assert_eq!(Some(cuts.value_with_source(landmark, i32::MAX)), least);
            cuts.add_source(landmark, i32::MAX);
        }
    }
}

/// The cube of five dimensions has width 21, and its least bisection cuts 16 edges.
#[test]
fn an_eigenvalue_nears_the_bisection_of_a_cube_at_any_weight() {
    let edges = (0..32).flat_map(|a| (0..5).map(move |bit| [a, a ^ 1 << bit]));
    let cube = Netlist::new(32, edges.filter(|[a, b]| a < b)).unwrap();
    for weight in [1, 1000, 13_000_000] {
        let problem = &Problem::new(&cube.clone().with_weights([weight; 80]).unwrap()).unwrap();
        let width = 21 * u64::from(weight);
        let run = |lane| eigenvalue::run(&problem.instance, 1 << 20, lane);
        let outcome = alone_below(problem, width, 100_000_000, Role::Flow, run);
        let (bound, certificate) = (outcome.lower_bound(), outcome.certificate());
        assert!((155 * u64::from(weight) / 10..=width).contains(&bound), "{bound}");
        assert_eq!(check_bound(problem, bound, certificate), Ok(Evidence::Verified));
        assert!(check_bound(problem, bound + 1, certificate).is_err());
    }
}

/// Eight hubs are joined in pairs by paths of 600 cells. The whole has width 16, but no region of
/// 2,000 cells holds a cycle, or shows more than the 4 tracks beside a hub.
#[test]
fn a_wide_flow_sees_what_no_small_region_shows() {
    let pairs = (0..8).flat_map(|a| (0..a).map(move |b| (a, b)));
    let nets = pairs.zip((8..).step_by(600)).flat_map(|((a, b), first)| {
        let path = (first + 1..first + 600).map(|cell| [cell - 1, cell]);
        path.chain([[a, first], [b, first + 599]])
    });
    let problem = &Problem::new(&Netlist::new(8 + 28 * 600, nets).unwrap()).unwrap();
    let run = |lane| flow::wide::run(&problem.instance, 1 << 26, lane);
    let outcome = alone_below(problem, 7, 2_000_000_000, Role::WideFlow, run);
    assert!((7..=16).contains(&outcome.lower_bound()), "{}", outcome.lower_bound());
    let evidence = check_bound(problem, outcome.lower_bound(), outcome.certificate());
    assert_eq!(evidence, Ok(Evidence::Verified));
}
