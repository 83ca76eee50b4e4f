//! The contract that every solver keeps.

use cutwidth_gs::gurari_sudborough::{self, Method};
use cutwidth_gs::*;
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
        Ok(check(&self.0, solution)?.width)
    }

    fn check_bound(&self, bound: u64, certificate: &Certificate) -> Result<Evidence, Error> {
        check_bound(&self.0, bound, certificate)
    }

    fn expected_evidence(&self, certificate: &Certificate) -> Evidence {
        expected_evidence(certificate)
    }
}

/// One problem for each set of engines.
fn problems() -> [Problem; 4] {
    let netlist = tangle(70);
    let pins = netlist.cells().map(|cell| (cell, CellPins::new(netlist.nets_of(cell).to_vec())));
    let pinned = Problem::new(&netlist.clone().with_pins(pins).unwrap()).unwrap();
    let plain = Problem::new(&netlist).unwrap();
    let rules = RowRules::default().with_adjacent([1, 20, 41]).with_before(60, 2);
    let ruled = plain.clone().with_rules(rules).unwrap();
    [plain.clone(), ruled, plain.with_fixed([(3, 40)]).unwrap(), pinned]
}

#[test]
fn solve_keeps_the_contract() {
    for problem in problems() {
        let solver =
            Posed(problem, |problem, options, monitor| solve_with(problem, options, monitor));
        assert_eq!(Suite::default().with_work(40_000_000).run(&solver), Ok(()));
    }
}

#[test]
fn the_papers_searches_keep_the_contract() {
    let problem = Problem::new(&tangle(70)).unwrap();
    use gurari_sudborough::solve_with as paper;
    let searches: [(&str, Algorithm<_>); 3] = [
        ("exact", |it, options, monitor| paper(it, &Method::Exact.into(), options, monitor)),
        ("checked", |it, options, monitor| {
            paper(it, &Method::HeuristicCheck.into(), options, monitor)
        }),
        ("heuristic", |it, options, monitor| {
            paper(it, &Method::Heuristic.into(), options, monitor)
        }),
    ];
    for (name, search) in searches {
        let suite = Suite::default().with_work(5_000_000);
        assert_eq!(suite.run(&Posed(problem.clone(), search)), Ok(()), "{name}");
    }
}

#[test]
fn an_illegal_start_is_refused() {
    for problem in problems() {
        let short = work(1).with_start(TrackLayout::unrouted([0, 1]));
        assert!(matches!(solve(&problem, &short), Err(Error::Layout(_))));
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
fn public_types_cross_threads() {
    fn shared<T: Send + Sync + std::fmt::Debug>() {}
    shared::<(Problem, Options, Outcome, Error, Measures, gurari_sudborough::Outcome)>();
}

#[test]
fn a_cap_that_cannot_be_kept_is_refused_with_an_amount_that_is_enough() {
    let path = cutwidth_gs::Netlist::new(250_000, (1..250_000).map(|cell| [cell - 1, cell]));
    let problem = cutwidth_gs::Problem::new(&path.unwrap()).unwrap();
    let method = cutwidth_gs::gurari_sudborough::Method::Exact.into();
    let runs: [&dyn Fn(cutwidth_gs::Options) -> _; 2] =
        [&|options| solve(&problem, &options).err(), &|options| {
            cutwidth_gs::gurari_sudborough::solve(&problem, &method, &options).err()
        }];
    for run in runs {
        let Some(cutwidth_gs::Error::Memory(refusal)) = run(work(0).with_memory_cap(1 << 20))
        else {
            panic!("the run was not refused");
        };
        assert!(refusal.cap == 1 << 20 && (16 << 20..256 << 20).contains(&refusal.needed));
        assert!(run(work(0).with_memory_cap(refusal.needed as usize - 1)).is_some());
        assert_eq!(run(work(0).with_memory_cap(refusal.needed as usize)), None);
        assert_eq!(run(work(0)), None);
    }
}
