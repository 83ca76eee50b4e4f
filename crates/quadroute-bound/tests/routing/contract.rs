//! The contract that every solver keeps.

use layout_testkit::contract::{Promise, Solver, Suite};
use quadroute_bound::*;

use crate::support::*;

fn value(problem: &Problem, routes: &Routes) -> Result<u64, Error> {
    let measures = check(problem, routes)?;
    Ok(match problem.objective() {
        Objective::Overflow => measures.overflow.unwrap(),
        _ => measures.density,
    })
}

type Algorithm<T> = fn(&Problem, &Options, &mut dyn Monitor<Routes>) -> Result<Outcome<T>, Error>;

struct Posed<T>(Problem, Algorithm<T>);

impl<T: PartialEq + Send> Solver for Posed<T> {
    type Solution = Routes;
    type Certificate = Certificate;
    type Stats = T;
    type Value = u64;
    type Error = Error;

    fn solve(
        &self,
        options: &Options,
        mut monitor: impl Monitor<Routes>,
    ) -> Result<Outcome<T>, Error> {
        self.1(&self.0, options, &mut monitor)
    }

    fn check(&self, solution: &Routes) -> Result<u64, Error> {
        value(&self.0, solution)
    }

    fn check_bound(&self, bound: u64, certificate: &Certificate) -> Result<Evidence, Error> {
        check_bound(&self.0, bound, certificate)
    }

    fn expected_evidence(&self, _: &Certificate) -> Evidence {
        Evidence::Verified
    }
}

/// A design that is too tight for its first routes.
fn problems() -> [Problem; 2] {
    let grid = grid(24, 20, 11);
    both_objectives(&problem(grid.clone(), local_nets(&grid, 600, 7, 3)))
}

#[test]
fn solve_keeps_the_contract() {
    for problem in problems() {
        let outcome = solve(&problem, &work(40)).unwrap();
        verified(&problem, &outcome);
        assert!(outcome.stats().passes > 1, "the suite would see no rerouting");
        let solver =
            Posed(problem, |problem, options, monitor| solve_with(problem, options, monitor));
        assert_eq!(Suite::default().with_work(40_000_000).run(&solver), Ok(()));
    }
}

#[test]
fn solve_keeps_the_contract_on_layers() {
    let problem = tight_stack(8);
    let outcome = solve(&problem, &work(120)).unwrap();
    assert!(verified(&problem, &outcome).0 == 0 && outcome.stats().passes > 10);
    let solver = Posed(problem, |problem, options, monitor| solve_with(problem, options, monitor));
    assert_eq!(Suite::default().with_work(120_000_000).run(&solver), Ok(()));
}

#[test]
fn bound_keeps_the_contract() {
    let grid = grid(60, 50, 3);
    let problem = problem(grid.clone(), local_nets(&grid, 1500, 7, 3));
    // It finds no routes to start from or to aim at.
    let suite =
        Suite::default().with_work(8_000_000).without(Promise::Start).without(Promise::Target);
    let solver = Posed(problem, |problem, options, monitor| bound_with(problem, options, monitor));
    assert_eq!(suite.run(&solver), Ok(()));
}

#[test]
fn a_rough_start_is_shortened_and_an_illegal_one_is_refused() {
    for problem in problems() {
        let resumed = |start: Routes| solve(&problem, &work(20).with_seed(9).with_start(start));
        // These have loops and dead ends.
        let rough = quadtree::route_top_down(&problem).unwrap();
        let before = check(&problem, &rough).unwrap().wire_length;
        assert!(verified(&problem, &resumed(rough).unwrap()).1 < before);
        assert!(matches!(resumed(Routes::default()), Err(Error::NetCount { .. })));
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
fn public_types_cross_threads() {
    fn shared<T: Send + Sync + std::fmt::Debug>() {}
    shared::<(Problem, Options, Outcome, Error, CongestionMap, Move, RoutingBuilder, EdgeMap)>();
    shared::<(quadtree::Estimate, quadtree::Node, quadtree::Strategy, Measures, Session, Assessment)>(
    );
}

#[test]
fn a_cap_that_cannot_be_kept_is_refused_with_an_amount_that_is_enough() {
    let grid = quadroute_bound::Grid::new(1000, 1000).unwrap();
    let design = quadroute_bound::RoutingDesign::new(grid, [[(0, 0), (9, 0)]]).unwrap();
    let problem = quadroute_bound::Problem::new(&design).unwrap();
    let start: quadroute_bound::Routes =
        [[quadroute_bound::Segment::new((0, 0), (9, 0))]].into_iter().collect();
    // Only the check of a start takes memory for each cell.
    assert!(quadroute_bound::bound(&problem, &work(1).with_memory_cap(0)).is_ok());
    let runs: [&dyn Fn(quadroute_bound::Options) -> _; 2] =
        [&|options| solve(&problem, &options).err(), &|options| {
            quadroute_bound::bound(&problem, &options.with_start(start.clone())).err()
        }];
    for run in runs {
        let Some(quadroute_bound::Error::Memory(refusal)) = run(work(0).with_memory_cap(1 << 20))
        else {
            panic!("the run was not refused");
        };
        assert!(refusal.cap == 1 << 20 && (16 << 20..256 << 20).contains(&refusal.needed));
        assert!(run(work(0).with_memory_cap(refusal.needed as usize - 1)).is_some());
        assert_eq!(run(work(0).with_memory_cap(refusal.needed as usize)), None);
        assert_eq!(run(work(0)), None);
    }
}
