//! What the lanes share: the best packing, the bound, and each lane's share of the work.

use std::sync::Arc;

use layout_core::{Placement, Status, search};

use super::exact::Frontier;
use super::role::Role;
use super::stats::{Engine, Stats};
use crate::Certificate;
use crate::model::{Model, Scored};
use crate::tuning::analytic::FIRST_COLD_SWEEPS;
use crate::tuning::shares;

pub type Standing = search::Standing<Placement, Certificate, u128>;

/// What a lane tells the board.
pub enum Report {
    /// A packing or a near miss, as [`Model::score`] gives it.
    Found(Engine, Option<Scored>),
    /// An exhaustive search has ended: no packing has less than this value, or none exists.
    Exhausted(Option<u128>),
    /// The multi-BSG has compacted this many more states.
    Compactions(u64),
}

pub struct Board {
    standing: Standing,
    counts_area: bool,
    /// Whether wire or the caller's cost counts, which the skyline ignores.
    counts_more: bool,
    /// Whether annealing under rules does better than analytic placement, given some time.
    suits_rules: bool,
    items: usize,
    roles: Vec<Role>,
    pub frontier: Arc<Frontier>,
    stats: Stats,
}

impl Board {
    pub fn new(model: &Model, standing: Standing, roles: Vec<Role>) -> Self {
        let (counts_area, counts_more) =
            (model.counts_area(), model.counts_wire() || model.cost.is_some());
        let items = model.items.len();
        let exact_lanes = roles.iter().filter(|role| role.engine() == Engine::Exact).count();
        let suits_rules = model.rules.as_ref().is_some_and(|rules| {
            let is_intricate =
                !rules.relations.is_empty() || model.has_soft || model.cost.is_some();
            is_intricate && model.macros.is_empty() && items <= shares::MOST_FOR_RULES
        });
        Self {
            standing,
            counts_area,
            counts_more,
            suits_rules,
            items,
            frontier: Arc::new(Frontier::new(exact_lanes)),
            roles,
            stats: Stats::default(),
        }
    }

    pub fn best(&self) -> Option<&Placement> {
        self.standing.best()
    }

    /// The objective of the best packing.
    pub fn best_value(&self) -> Option<u128> {
        self.standing.value()
    }

    /// The area of the best packing.
    pub fn best_area(&self) -> Option<u128> {
        self.standing.score().map(|(_, area)| area)
    }

    pub fn found_by(&self) -> Option<Engine> {
        self.stats.found_by
    }

    /// Whether a lane with so long a first round should leave the start of the run to a quicker one.
    fn is_too_early_for(&self, first_sweeps: u64) -> bool {
        first_sweeps > FIRST_COLD_SWEEPS && self.work() < shares::HEAD_START * self.items as u64
    }

    fn work(&self) -> u64 {
        self.stats.work.iter().map(|&(_, work)| work).sum()
    }

    /// Takes in a report, from a lane or from before the run.
    pub fn take(&mut self, report: Report) {
        match report {
            Report::Found(engine, Some(Scored::Legal { value, area, placement })) => {
                if self.standing.offer(value, area, placement) {
                    self.stats.found_by = Some(engine);
                    self.stats.improvements += 1;
                }
            }
            Report::Found(_, Some(Scored::Miss { violation, placement })) => {
                self.standing.offer_miss(violation, placement);
            }
            Report::Found(_, None) => {}
            Report::Exhausted(Some(value)) => {
                // A value that has saturated is not known, and as a bound would say that nothing fits.
                self.standing.raise_bound(value.min(u128::MAX - 1), Certificate::Search);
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

    fn standing(&self) -> &Standing {
        &self.standing
    }

    fn merge(&mut self, _lane: usize, report: Report) {
        self.take(report);
    }

    fn stats(&self) -> Stats {
        self.stats.clone()
    }

    fn end_epoch(&mut self, work: &[u64]) {
        let engines: Vec<Engine> = self.roles.iter().map(|role| role.engine()).collect();
        self.stats.work = search::work_by_engine(&engines, work);
        self.frontier.share_out();
    }

    /// The skyline ignores nets, so where wire counts it steps back once something fits. The
    /// multi-BSG gets a full share only while it holds the best packing. For area alone, annealing with
    /// rules steps back while the skyline does. For wire, it or analytic placement steps back,
    /// whichever suits the problem less.
    fn share(&self, lane: usize) -> u32 {
        let analytic_leads = matches!(self.found_by(), Some(Engine::Analytic | Engine::Overlap));
        match self.roles[lane] {
            Role::Skyline if self.counts_more && self.best().is_some() => {
                if self.counts_area {
                    shares::REDUCED
                } else {
                    0
                }
            }
            Role::Rules { .. }
                if !self.counts_more && self.stats.found_by == Some(Engine::Skyline) =>
            {
                shares::LEAST
            }
            Role::Analytic { first_sweeps, .. } if self.is_too_early_for(first_sweeps) => 0,
            Role::Analytic { .. } if self.suits_rules && analytic_leads => shares::REDUCED,
            Role::Analytic { .. } if self.suits_rules => shares::LEAST,
            Role::Rules { .. } if !self.suits_rules && analytic_leads => 0,
            Role::Skyline | Role::Rules { .. } | Role::Analytic { .. } | Role::Exact { .. } => {
                shares::FULL
            }
            // Within a row of its box, every engine is after the same tiling.
            Role::Tiling { next_area, .. } if self.best_area() <= next_area => shares::FULL,
            Role::Tiling { .. } => shares::REDUCED,
            Role::Enumeration => shares::ENUMERATION,
            Role::MultiBsg { .. } if self.stats.found_by == Some(Engine::MultiBsg) => shares::FULL,
            Role::MultiBsg { .. } if self.items <= shares::SMALL_DESIGN => shares::REDUCED,
            Role::MultiBsg { .. } => shares::LEAST,
        }
    }

    /// After a proof that nothing fits, the engines go on for a while to find a nearer miss.
    fn is_polishing(&self) -> bool {
        self.standing.status() == Status::Infeasible
            && self.work() < shares::MISS_WORK * self.items.min(shares::MISS_ITEMS) as u64
    }
}
