use std::fmt;

use layout_core::{TrackLayout, search};

use super::exact::{Question, Refuted};
use crate::model::Score;
use crate::start::Standing;
use crate::{Certificate, Problem};

/// Up to this many cells the exact search is the quickest way to a proof.
const SMALL: usize = 40;

/// A method that [`solve`](crate::solve) gives part of its budget to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Engine {
    /// Multilevel annealing on the cut profile.
    Annealing,
    /// Local search from the best layout: for less wire, and for pins and fixed cells.
    Polishing,
    /// The exact search, which finds a narrower layout or proves that there is none.
    Exact,
    /// The bounds from dense parts and from a multicommodity flow.
    Flow,
    /// The bound from an exact search over a few of the cells.
    Landmarks,
}

impl fmt::Display for Engine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Annealing => "annealing",
            Self::Polishing => "polishing",
            Self::Exact => "exact search",
            Self::Flow => "flow",
            Self::Landmarks => "landmarks",
        })
    }
}

/// How a run went.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stats {
    /// The engine that first reached the best width. `None` if the start had it already.
    pub found_by: Option<Engine>,
    /// How often the best layout improved.
    pub improvements: u64,
    /// The work of each engine that took part.
    pub work: Vec<(Engine, u64)>,
}

pub enum Report {
    Layout(Engine, Score, TrackLayout),
    Bound(Engine, u64, Certificate),
    Refuted(Refuted),
    /// This version of the best layout has been polished.
    Polished(u64),
}

/// The best layout and bound, and who is winning.
pub struct Board {
    standing: Standing,
    /// Each lane's engine.
    lanes: Vec<Engine>,
    constrained: bool,
    small: bool,
    question: Question,
    /// Counts the best layouts that did not come from polishing.
    version: u64,
    polished: Option<u64>,
    /// The highest bounds from the flow and from landmarks.
    flow_bound: u64,
    landmark_bound: u64,
    stats: Stats,
}

impl Board {
    pub fn new(problem: &Problem, standing: Standing, lanes: Vec<Engine>) -> Self {
        let mut board = Self {
            standing,
            lanes,
            constrained: problem.is_constrained(),
            small: problem.reduction.graph.cell_count() <= SMALL,
            question: Question::new(u64::MAX),
            version: 0,
            polished: None,
            flow_bound: 0,
            landmark_bound: 0,
            stats: Stats::default(),
        };
        board.renew_question();
        board
    }

    /// The exact search asks whether the best width can be beaten. With pins or fixed cells, which
    /// no other bound sees, it climbs from below instead.
    fn renew_question(&mut self) {
        let (bound, last) = (self.lower_bound(), self.width().saturating_sub(1));
        if !(bound..=last).contains(&self.question.width) {
            let above_bound = bound + last.saturating_sub(bound) / 4;
            self.question = Question::new(if self.constrained { above_bound } else { last });
        }
    }

    fn rests_on_search(&self) -> bool {
        matches!(self.standing.certificate(), Certificate::Landmarks { .. } | Certificate::Search)
    }

    pub fn question(&self) -> &Question {
        &self.question
    }

    pub fn lower_bound(&self) -> u64 {
        self.standing.lower_bound()
    }

    pub fn width(&self) -> u64 {
        self.standing.value().unwrap_or(u64::MAX)
    }

    pub fn is_beaten_by(&self, score: Score) -> bool {
        self.standing.is_beaten_by(score.width, score.wire)
    }

    pub fn version(&self) -> u64 {
        self.version
    }

    pub fn best_order(&self) -> Vec<u32> {
        let order = self.standing.best().map_or(&[][..], TrackLayout::order);
        order.iter().map(|cell| cell.index() as u32).collect()
    }
}

impl search::Board for Board {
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
            Report::Layout(engine, score, layout) => {
                if score.width < self.width() {
                    self.stats.found_by = Some(engine);
                }
                if self.standing.offer(score.width, score.wire, layout) {
                    self.stats.improvements += 1;
                    self.version += u64::from(engine != Engine::Polishing);
                }
            }
            Report::Bound(engine, bound, certificate) => {
                let own = if engine == Engine::Flow {
                    &mut self.flow_bound
                } else {
                    &mut self.landmark_bound
                };
                *own = bound.max(*own);
                // A flow can be recounted, so it replaces a search that proves the same.
                if engine == Engine::Flow && bound == self.lower_bound() && self.rests_on_search() {
                    *self.standing.certificate_mut() = certificate;
                } else {
                    self.standing.raise_bound(bound, certificate);
                }
            }
            Report::Refuted(news) => {
                if self.question.is_refuted_with(news) {
                    self.standing.raise_bound(news.width + 1, Certificate::Search);
                }
            }
            Report::Polished(version) => self.polished = Some(version),
        }
    }

    fn stats(&self) -> Stats {
        self.stats.clone()
    }

    fn end_epoch(&mut self, work: &[u64]) {
        self.renew_question();
        self.stats.work = search::work_by_engine(&self.lanes, work);
    }

    /// Of the two bounds, the one that leads gets most. Both start slowly, so neither ever rests.
    fn share(&self, lane: usize) -> u32 {
        let (width, bound) = (self.width(), self.lower_bound());
        let is_polished = self.polished == Some(self.version);
        let flow_leads = self.flow_bound > self.landmark_bound;
        let landmarks_lead = self.landmark_bound * 10 > self.flow_bound * 11 && self.flow_bound > 0;
        match self.lanes[lane] {
            Engine::Polishing if !is_polished => 8,
            _ if width <= bound => 0,
            Engine::Polishing => 16 * u32::from(self.constrained),
            Engine::Annealing if flow_leads => 16,
            Engine::Annealing => 8,
            Engine::Flow if flow_leads => 20,
            Engine::Flow if landmarks_lead && width < 64 => 3,
            Engine::Flow => 12,
            Engine::Landmarks if flow_leads => 4,
            Engine::Landmarks => 16,
            Engine::Exact if self.small => 32,
            Engine::Exact if self.constrained => 12,
            Engine::Exact => 1,
        }
    }

    fn is_polishing(&self) -> bool {
        true
    }
}
