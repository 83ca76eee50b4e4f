//! The iterations round the decision search.

use layout_core::TrackLayout;
use layout_core::search::{Board, Driver, Lane};

use super::classes::{Classes, Extensions, Verdict};
use super::parameters::{Method, Parameters};
use super::stats::{Iteration, Stats};
use crate::model::{Instance, Score};
use crate::search::{Standing, start};
use crate::{Certificate, Error, Options, Problem, memory};

pub struct PaperBoard {
    standing: Standing,
    stats: Stats,
}

pub enum Report {
    Iteration(Iteration),
    Layout(Score, TrackLayout),
    Bound(u64),
}

impl Board for PaperBoard {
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

/// The run of one method, ready to start. Kang's order is the start, so that method needs no lane.
pub fn driver<'a>(
    problem: &'a Problem,
    parameters: &Parameters,
    options: &Options,
) -> Result<Driver<'a, PaperBoard>, Error> {
    if problem.ruled.is_some() {
        return Err(Error::Unsupported);
    }
    let (instance, method) = (&problem.instance, parameters.method);
    options.require_memory(|| memory::of_paper(instance))?;
    let reduced = parameters.reduce && !instance.is_constrained() && method != Method::Kang;
    let graph = if reduced { &instance.reduction.graph } else { &instance.whole };
    let (cells, through) = (instance.whole.cell_count(), graph.through);
    let standing = start::standing(instance, &problem.first, options)?;
    let lower_bound = standing.lower_bound();
    let removed_cells = cells - graph.cell_count();
    let stats = Stats { removed_cells, through_weight: through, iterations: Vec::new() };
    let mut driver = Driver::new(PaperBoard { standing, stats }, options, cells);
    if method == Method::Kang {
        return Ok(driver);
    }
    let memory_cap = options.memory_cap();
    driver.spawn(async move |lane| {
        let classes = Classes::new(graph, memory_cap).await;
        Search { lane, classes, instance, reduced, through }.run(method, lower_bound).await;
    });
    Ok(driver)
}

struct Search<'a> {
    lane: Lane<PaperBoard>,
    classes: Classes<'a>,
    instance: &'a Instance,
    reduced: bool,
    through: u64,
}

impl Search<'_> {
    async fn run(mut self, method: Method, lower_bound: u64) {
        match method {
            Method::Decide(width) if width >= lower_bound => {
                _ = self.decide(width, Extensions::All).await
            }
            Method::Exact => _ = self.ascend(lower_bound, Extensions::All).await,
            Method::Heuristic => _ = self.ascend(lower_bound, Extensions::Successors).await,
            Method::HeuristicCheck => {
                let mut width = self.ascend(lower_bound, Extensions::Successors).await;
                while width > lower_bound
                    && let Ok(narrower) = self.decide(width - 1, Extensions::All).await
                {
                    width = narrower;
                }
            }
            Method::Decide(_) | Method::Kang => {}
        }
    }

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
        self.classes.start(limit as i32, extensions);
        let verdict = loop {
            let mut work = 0;
            let verdict = self.classes.advance(&mut work);
            self.lane.spend(work).await;
            if let Some(verdict) = verdict {
                break verdict;
            }
        };
        debug_assert!(self.classes.matches_recount().await);
        self.lane.post(Report::Iteration(self.classes.iteration()));
        match verdict {
            Verdict::Fits(order) => {
                let order =
                    if self.reduced { self.instance.reduction.expand(&order).await } else { order };
                let (score, layout) = self.instance.scored_layout(&order).await;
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
