//! What the lanes share: the best layout and bound, and each lane's share of the work.

use std::collections::BTreeMap;

use layout_core::search::row_rules::{self, RuledBoard};
use layout_core::search::{self, Lane};
use layout_core::{CellId, TrackLayout};

use super::race::Race;
use super::role::{Engine, Role};
use super::ruled;
use crate::Certificate;
use crate::model::{Instance, Score};
use crate::tuning::{self, shares};

/// The work of scoring an order, and of assigning its tracks, for each cell and pin.
const SCORE_WORK: u64 = 15;
const LAYOUT_WORK: u64 = 80;

pub type Standing = search::Standing<TrackLayout, Certificate>;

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

/// What a lane posts.
pub enum Report {
    Layout(Engine, Score, TrackLayout),
    Bound(Engine, u64, Certificate),
    /// About what the lane could prove, whether or not that beats the best bound.
    Estimate(u64),
    /// No order is within this width.
    Refuted(u64),
    /// This version of the best layout has been polished.
    Polished(u64),
    Ruled(row_rules::Report),
}

/// The best layout and bound, and the progress that decides the shares of work.
pub struct Board {
    standing: Standing,
    roles: Vec<Role>,
    is_constrained: bool,
    is_small: bool,
    /// The width that the exact search asks about.
    query: u64,
    /// Counts the best layouts that did not come from polishing.
    version: u64,
    polished_version: Option<u64>,
    race: Race,
    /// The demands of the best flow on a small region.
    flow_demands: BTreeMap<CellId, u32>,
    /// Under rules, the other lanes solve the relaxation, and the run's standing is this one.
    ruled_standing: Option<Standing>,
    legal: row_rules::Incumbent,
    /// The lanes that follow those of `roles`.
    ruled_roles: Vec<row_rules::Role>,
    stats: Stats,
}

impl Board {
    pub fn new(instance: &Instance, standing: Standing, roles: Vec<Role>) -> Self {
        let mut board = Self {
            standing,
            roles,
            is_constrained: instance.is_constrained(),
            is_small: instance.reduction.graph.cell_count() <= shares::SMALL_CELLS,
            query: u64::MAX,
            version: 0,
            polished_version: None,
            race: Race::new(instance.whole.cell_count()),
            flow_demands: BTreeMap::new(),
            ruled_standing: None,
            legal: Default::default(),
            ruled_roles: Vec::new(),
            stats: Stats::default(),
        };
        board.update_query();
        board
    }

    /// Adds the best legal layout and its lanes, if the problem has rules or widths.
    pub fn with_rules(
        mut self,
        legal: Option<row_rules::Incumbent>,
        roles: &[row_rules::Role],
    ) -> Self {
        if let Some(legal) = legal {
            (self.legal, self.ruled_roles) = (legal, roles.to_vec());
            let standing = self.ruled_standing.insert(Standing::new(0, Certificate::Degree));
            ruled::publish(standing, &mut self.legal, &self.standing);
        }
        self
    }

    fn engines(&self) -> impl Iterator<Item = Engine> {
        let ruled = self.ruled_roles.iter().map(|&role| match role {
            row_rules::Role::Exact => Engine::Exact,
            _ => Engine::Polishing,
        });
        self.roles.iter().map(|role| role.engine()).chain(ruled)
    }

    /// The exact search asks whether the best width can be beaten. With pins or fixed cells, which
    /// no other bound sees, it asks about a width just above the bound instead, so as to raise
    /// that.
    fn update_query(&mut self) {
        let (bound, last) = (self.lower_bound(), self.width().saturating_sub(1));
        if !(bound..=last).contains(&self.query) {
            let above_bound = bound + last.saturating_sub(bound) / tuning::exact::GAP_DIVISOR;
            self.query = if self.is_constrained { above_bound } else { last };
        }
    }

    fn merge_layout(&mut self, engine: Engine, score: Score, layout: TrackLayout) {
        let is_shown = self.ruled_standing.is_none();
        if is_shown && score.width < self.width() {
            self.stats.found_by = Some(engine);
        }
        if self.standing.offer(score.width, score.wire, layout) {
            self.stats.improvements += u64::from(is_shown);
            self.version += u64::from(engine != Engine::Polishing);
        }
    }

    fn merge_bound(&mut self, engine: Engine, bound: u64, certificate: Certificate) {
        if let Certificate::Flow(flow) = &certificate
            && flow.cells.len() <= tuning::region::MAX_CELLS
        {
            self.flow_demands =
                flow.cells.iter().copied().zip(flow.demand.iter().copied()).collect();
        }
        // A flow can be recounted, so it replaces a search that proves the same.
        if engine == Engine::Flow && bound == self.lower_bound() && self.rests_on_search() {
            *self.standing.certificate_mut() = certificate;
        } else {
            self.standing.raise_bound(bound, certificate);
        }
    }

    fn rests_on_search(&self) -> bool {
        matches!(self.standing.certificate(), Certificate::Landmarks { .. } | Certificate::Search)
    }

    pub fn query(&self) -> u64 {
        self.query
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

    pub fn flow_demand(&self, cell: CellId) -> u32 {
        self.flow_demands.get(&cell).copied().unwrap_or(0)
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
        self.ruled_standing.as_ref().unwrap_or(&self.standing)
    }

    fn merge(&mut self, lane: usize, report: Report) {
        match report {
            Report::Layout(engine, score, layout) => self.merge_layout(engine, score, layout),
            Report::Bound(engine, bound, certificate) => {
                self.race.record(self.roles[lane], bound);
                self.merge_bound(engine, bound, certificate)
            }
            Report::Estimate(bound) => self.race.record(self.roles[lane], bound),
            Report::Refuted(width) => {
                self.standing.raise_bound(width + 1, Certificate::Search);
            }
            Report::Polished(version) => self.polished_version = Some(version),
            Report::Ruled(report) => {
                let width = self.legal.best.score.0;
                self.stats.improvements += u64::from(self.legal.merge(report));
                if self.legal.best.score.0 < width {
                    let engine = self.engines().nth(lane);
                    self.stats.found_by = engine;
                }
            }
        }
    }

    fn stats(&self) -> Stats {
        self.stats.clone()
    }

    fn end_epoch(&mut self, work: &[u64]) {
        self.update_query();
        self.race.end_epoch(work, self.width());
        if let Some(standing) = &mut self.ruled_standing {
            ruled::publish(standing, &mut self.legal, &self.standing);
        }
        let engines: Vec<Engine> = self.engines().collect();
        self.stats.work = search::work_by_engine(&engines, work);
    }

    fn share(&self, lane: usize) -> u32 {
        if let Some(ruled_lane) = lane.checked_sub(self.roles.len()) {
            return self.legal.share(self.ruled_roles[ruled_lane]);
        }
        if self.ruled_standing.is_some() && self.legal.track_goal().is_none() {
            return 0;
        }
        let (width, bound) = (self.width(), self.lower_bound());
        let is_polished = self.polished_version == Some(self.version);
        match self.roles[lane] {
            Role::WirePolishing | Role::ConstrainedPolishing if !is_polished => shares::POLISHING,
            _ if width <= bound => 0,
            Role::WirePolishing => 0,
            Role::ConstrainedPolishing => shares::REPEATED_POLISHING,
            role @ (Role::Annealing
            | Role::Flow
            | Role::WideFlow
            | Role::Landmarks { .. }
            | Role::Eigenvalue) => self.race.share(lane, role),
            Role::Exact { .. } if self.is_small => shares::EXACT_SMALL,
            Role::Exact { .. } if self.is_constrained => shares::EXACT_CONSTRAINED,
            Role::Exact { .. } => shares::EXACT,
        }
    }

    fn is_polishing(&self) -> bool {
        true
    }
}

/// Posts a valid order of all cells, if it beats the best.
pub async fn offer(instance: &Instance, engine: Engine, order: &[u32], lane: &mut Lane<Board>) {
    let (score, size) = (instance.whole.score(order).await, instance.whole.size());
    lane.spend(SCORE_WORK * size).await;
    if lane.board().is_beaten_by(score) {
        let layout = instance.layout(order).await;
        lane.post(Report::Layout(engine, score, layout));
        lane.spend(LAYOUT_WORK * size).await;
    }
}

impl From<row_rules::Report> for Report {
    fn from(report: row_rules::Report) -> Self {
        Self::Ruled(report)
    }
}

impl RuledBoard for Board {
    fn incumbent(&self) -> &row_rules::Incumbent {
        &self.legal
    }
}
