//! The contract that every solver keeps.

use cga_lgap::oliveira_lorena::{self, Parameters, Schema};
use cga_lgap::*;
use layout_testkit::contract::{Solver, Suite};

use crate::support::*;

type Algorithm<T> =
    fn(&Problem, &Options, &mut dyn Monitor<TrackLayout>) -> Result<Outcome<T>, Error>;

struct Posed<T>(Problem, Algorithm<T>);

impl<T: PartialEq + Send> Solver for Posed<T> {
    type Solution = TrackLayout;
    type Certificate = Certificate;
    type Stats = T;
    type Value = u64;
    type Error = Error;

    fn solve(
        &self,
        options: &Options,
        mut monitor: impl Monitor<TrackLayout>,
    ) -> Result<Outcome<T>, Error> {
        self.1(&self.0, options, &mut monitor)
    }

    fn check(&self, solution: &TrackLayout) -> Result<u64, Error> {
        Ok(check(&self.0, solution)?.tracks)
    }

    fn check_bound(&self, bound: u64, certificate: &Certificate) -> Result<Evidence, Error> {
        check_bound(&self.0, bound, certificate)
    }

    fn expected_evidence(&self, certificate: &Certificate) -> Evidence {
        expected_evidence(certificate)
    }
}

#[test]
fn solve_keeps_the_contract() {
    let rules = RowRules::default().with_adjacent([1, 20, 41]).with_before(50, 2);
    for problem in [hard(), hard().with_rules(rules).unwrap()] {
        let solver =
            Posed(problem, |problem, options, monitor| solve_with(problem, options, monitor));
        assert_eq!(Suite::default().with_work(40_000_000).run(&solver), Ok(()));
    }
}

#[test]
fn the_genetic_algorithm_keeps_the_contract() {
    let solver = Posed(hard(), |problem, options, monitor| {
        oliveira_lorena::solve_with(problem, &Parameters::default(), options, monitor)
    });
    assert_eq!(Suite::default().with_work(10_000_000).run(&solver), Ok(()));
}

#[test]
fn the_genetic_algorithm_keeps_a_start_that_it_cannot_match() {
    let (problem, first) = (hard(), solve(&hard(), &work(20)).unwrap());
    let options = work(3).with_start(first.best().unwrap().clone());
    let genetic = oliveira_lorena::solve(&problem, &Parameters::default(), &options).unwrap();
    assert!(verified(&problem, &genetic) <= verified(&problem, &first));
}

#[test]
fn an_illegal_start_is_refused() {
    let short = work(1).with_start(TrackLayout::unrouted([0, 1]));
    assert!(matches!(solve(&hard(), &short), Err(Error::Layout(_))));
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
fn public_types_are_send_sync_and_debug() {
    fn holds<T: Send + Sync + std::fmt::Debug>() {}
    holds::<(Problem, Options, Outcome, Error, Stats, Certificate, Measures, Objective)>();
    holds::<(Parameters, Schema<'_>, oliveira_lorena::Outcome)>();
}

#[test]
fn a_cap_that_cannot_be_kept_is_refused_with_an_amount_that_is_enough() {
    let path = cga_lgap::Netlist::new(100_000, (1..100_000).map(|gate| [gate - 1, gate]));
    let problem = cga_lgap::Problem::new(&path.unwrap()).unwrap();
    let runs: [&dyn Fn(cga_lgap::Options) -> _; 2] =
        [&|options| solve(&problem, &options).err(), &|options| {
            cga_lgap::oliveira_lorena::solve(&problem, &Default::default(), &options).err()
        }];
    for run in runs {
        let Some(cga_lgap::Error::Memory(refusal)) = run(work(0).with_memory_cap(1 << 20)) else {
            panic!("the run was not refused");
        };
        assert!(refusal.cap == 1 << 20 && (16 << 20..256 << 20).contains(&refusal.needed));
        assert!(run(work(0).with_memory_cap(refusal.needed as usize - 1)).is_some());
        assert_eq!(run(work(0).with_memory_cap(refusal.needed as usize)), None);
        assert_eq!(run(work(0)), None);
    }
}

/// Without memory every beam is one state wide, so a long search starts hundreds of them.
#[test]
fn a_long_search_without_memory_gives_right_answers() {
    let problem = hard().with_objective(Objective::Tracks).unwrap();
    verified(&problem, &solve(&problem, &work(1500).with_memory_cap(0)).unwrap());
}
