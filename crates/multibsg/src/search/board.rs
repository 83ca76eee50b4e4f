use std::fmt;

use layout_core::search::{self, Standing};
use layout_core::{Placement, Status};

use super::shelves::shelves;
use crate::model::Scored;
use crate::{Certificate, Error, Objective, Options, Problem, bounds, check};

/// The work for each item that goes into a nearer miss, once it is proved that nothing fits.
const MISS_WORK: u64 = 2_000_000;

/// A method that [`solve`](crate::solve) can give part of its budget to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Engine {
    /// Rows of blocks, which give a first packing at once.
    Shelves,
    /// Best-fit on a skyline, in a box just smaller than the best.
    Skyline,
    /// Annealing on coordinates, with a rising penalty for overlap.
    Overlap,
    /// The paper's annealer.
    MultiBsg,
    /// Branch and bound, for a handful of blocks.
    Exact,
}

impl fmt::Display for Engine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Shelves => "shelves",
            Self::Skyline => "skyline",
            Self::Overlap => "overlap annealing",
            Self::MultiBsg => "multi-BSG",
            Self::Exact => "exact search",
        })
    }
}

/// How a run went.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stats {
    /// The engine that found the best packing. `None` if that is the caller's, or there is none.
    pub found_by: Option<Engine>,
    /// How often the best packing improved.
    pub improvements: u64,
    /// The work of each engine that could honour the constraints, and so took part.
    pub work: Vec<(Engine, u64)>,
    /// How many states of the multi-BSG were compacted.
    pub compactions: u64,
}

pub enum Report {
    Found(Engine, Option<Scored>),
    /// The exact search has ended: no packing has less than this area, or none exists.
    Exhausted(Option<u128>),
    Compactions(u64),
}

/// What is known without a search.
#[derive(Debug, Default)]
pub struct First {
    lower_bound: u128,
    refutation: Option<Certificate>,
    shelves: Option<Scored>,
}

impl First {
    pub fn new(problem: &Problem) -> Self {
        Self {
            lower_bound: bounds::lower_bound(problem),
            refutation: bounds::refutation(problem),
            shelves: problem.model().score(&shelves(problem.model())),
        }
    }

    pub fn shelves(&self) -> Report {
        Report::Found(Engine::Shelves, self.shelves.clone())
    }
}

/// The best packing and bound, and who is winning.
pub struct Board {
    standing: Standing<Placement, Certificate, u128>,
    objective: Objective,
    wired: bool,
    items: usize,
    /// Each lane's engine.
    lanes: Vec<Engine>,
    stats: Stats,
}

impl Board {
    /// A board with the simple bounds, and the caller's start.
    pub fn new(problem: &Problem, options: &Options, lanes: Vec<Engine>) -> Result<Self, Error> {
        let mut standing = Standing::new(problem.first.lower_bound, Certificate::Sizes);
        if let Some(start) = options.start() {
            let measures = check(problem, start)?;
            standing.offer(measures.value, measures.area, start.clone());
        } else if let Some(certificate) = problem.first.refutation {
            standing.prove_infeasible(certificate);
        }
        let model = problem.model();
        let (objective, wired, items) = (model.objective, model.is_wired(), model.items.len());
        Ok(Self { standing, objective, wired, items, lanes, stats: Stats::default() })
    }

    pub fn best(&self) -> Option<&Placement> {
        self.standing.best()
    }

    /// The area of the best packing.
    pub fn best_area(&self) -> Option<u128> {
        self.standing.score().map(|(_, area)| area)
    }

    pub fn take(&mut self, report: Report) {
        match report {
            Report::Found(engine, Some(Scored::Legal { value, area, placement })) => {
                if self.standing.offer(value, area, placement) {
                    self.stats.found_by = Some(engine);
                    self.stats.improvements += 1;
                }
            }
            Report::Found(_, Some(Scored::Miss { outside, placement })) => {
                self.standing.offer_miss(outside, placement);
            }
            Report::Found(_, None) => {}
            Report::Exhausted(Some(area)) => {
                self.standing.raise_bound(self.objective.value(area, 0), Certificate::Search);
            }
            Report::Exhausted(None) if self.standing.status() == Status::Unknown => {
                self.standing.prove_infeasible(Certificate::Search);
            }
            Report::Exhausted(None) => {}
            Report::Compactions(count) => self.stats.compactions += count,
        }
    }
}

impl search::Board for Board {
    type Solution = Placement;
    type Certificate = Certificate;
    type Stats = Stats;
    type Value = u128;
    type Report = Report;

    fn standing(&self) -> &Standing<Placement, Certificate, u128> {
        &self.standing
    }

    fn merge(&mut self, _lane: usize, report: Report) {
        self.take(report);
    }

    fn stats(&self) -> Stats {
        self.stats.clone()
    }

    fn end_epoch(&mut self, work: &[u64]) {
        self.stats.work = search::work_by_engine(&self.lanes, work);
    }

    /// Each engine has a small share to show what it can do, and a large one while it holds the
    /// best packing or is the one made for the objective.
    fn share(&self, lane: usize) -> u32 {
        let engine = self.lanes[lane];
        let (solved, winning) = (self.best().is_some(), self.stats.found_by == Some(engine));
        let small = self.items <= 16;
        match engine {
            Engine::Skyline if self.wired && solved => {
                u32::from(self.objective.weights().0 > 0) * 8
            }
            Engine::Skyline => 32,
            Engine::Overlap | Engine::Exact => 32,
            Engine::MultiBsg if winning => 32,
            Engine::MultiBsg if small => 8,
            Engine::MultiBsg | Engine::Shelves => 1,
        }
    }

    fn is_polishing(&self) -> bool {
        let work: u64 = self.stats.work.iter().map(|&(_, work)| work).sum();
        self.standing.status() == Status::Infeasible
            && work < MISS_WORK * self.items.min(100) as u64
    }
}
