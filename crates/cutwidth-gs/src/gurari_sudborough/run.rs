//! The iterations round the decision search.

use layout_core::TrackLayout;
use layout_core::search::{Board, Driver, Lane};

use super::classes::{Classes, Extensions, Verdict};
use super::{Iteration, Method, Parameters, Stats};
use crate::model::Score;
use crate::start::{self, Standing};
use crate::{Certificate, Error, Options, Problem};

pub struct Results {
    standing: Standing,
    stats: Stats,
}

pub enum Report {
    Iteration(Iteration),
    Layout(Score, TrackLayout),
    Bound(u64),
}

impl Board for Results {
    type Solution = TrackLayout;
    type Certificate = Certificate;
    type Stats = Stats;
    type Value = u64;
    type Report = Report;

    fn standing(&self) -> &Standing {
        &self.standing
    }

    fn merge(&mut self, _lane: usize, report: Report) {
        match report {
            Report::Iteration(iteration) => self.stats.iterations.push(iteration),
            Report::Layout(score, layout) => {
                _ = self.standing.offer(score.width, score.wire, layout)
            }
            Report::Bound(bound) => _ = self.standing.raise_bound(bound, Certificate::Search),
        }
    }

    fn stats(&self) -> Stats {
        self.stats.clone()
    }

    /// The method runs to its own end, even where Kang's order already meets the bound.
    fn is_polishing(&self) -> bool {
        true
    }
}

pub fn driver<'a>(
    problem: &'a Problem,
    parameters: &Parameters,
    options: &Options,
) -> Result<Driver<'a, Results>, Error> {
    let method = parameters.method;
    let reduced = parameters.reduce && !problem.is_constrained() && method != Method::Kang;
    let graph = if reduced { &problem.reduction.graph } else { &problem.whole };
    let (cells, through) = (problem.whole.cell_count(), graph.through);
    let standing = start::standing(problem, options)?;
    let floor = standing.lower_bound();
    let removed_cells = cells - graph.cell_count();
    let stats = Stats { removed_cells, through_weight: through, iterations: Vec::new() };
    let mut driver = Driver::new(Results { standing, stats }, options, cells);
    if method == Method::Kang {
        return Ok(driver);
    }
    let memory_cap = options.memory_cap();
    driver.spawn(async move |lane| {
        let classes = Classes::new(graph, memory_cap).await;
        let mut search = Search { lane, classes, problem, reduced, through };
        match method {
            Method::Decide(width) if width >= floor => {
                _ = search.decide(width, Extensions::All).await
            }
            Method::Exact => _ = search.ascend(floor, Extensions::All).await,
            Method::Heuristic => _ = search.ascend(floor, Extensions::Successors).await,
            Method::HeuristicCheck => {
                let mut width = search.ascend(floor, Extensions::Successors).await;
                while width > floor
                    && let Ok(narrower) = search.decide(width - 1, Extensions::All).await
                {
                    width = narrower;
                }
            }
            Method::Decide(_) | Method::Kang => {}
        }
    });
    Ok(driver)
}

struct Search<'a> {
    lane: Lane<Results>,
    classes: Classes<'a>,
    problem: &'a Problem,
    reduced: bool,
    through: u64,
}

impl Search<'_> {
    /// Raises the width until a layout fits, and returns its width.
    async fn ascend(&mut self, mut width: u64, extensions: Extensions) -> u64 {
        loop {
            match self.decide(width, extensions).await {
                Ok(found) => return found,
                Err(next) => width = next,
            }
        }
    }

    /// The width of a layout that fits in `width`, or else the least width at which one might.
    async fn decide(&mut self, width: u64, extensions: Extensions) -> Result<u64, u64> {
        let limit = (width - self.through).min(i32::MAX as u64 - 1);
        self.classes.ask(limit as i32, extensions);
        let verdict = loop {
            let mut work = 0;
            let verdict = self.classes.advance(&mut work);
            self.lane.spend(work).await;
            if let Some(verdict) = verdict {
                break verdict;
            }
        };
        self.lane.post(Report::Iteration(self.classes.iteration()));
        match verdict {
            Verdict::Fits(order) => {
                let order =
                    if self.reduced { self.problem.reduction.expand(&order).await } else { order };
                let (score, layout) = self.problem.scored_layout(&order).await;
                self.lane.post(Report::Layout(score, layout));
                Ok(score.width)
            }
            Verdict::Exceeds(next) => {
                let next = next as u64 + self.through;
                if extensions == Extensions::All {
                    self.lane.post(Report::Bound(next));
                }
                Err(next)
            }
        }
    }
}
