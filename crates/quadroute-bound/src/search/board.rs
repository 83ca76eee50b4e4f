//! What the lanes share: the best routes, the bounds, and whose turn it is.

use std::collections::BTreeMap;
use std::sync::Arc;

use layout_core::search::{self, Standing};
use layout_core::{Derating, GridEdge, Headroom, Routes};

use super::start::raise_score_bound;
use super::turns::{Stage, Turns};
use crate::Certificate;
use crate::bounds::length::NetBound;
use crate::bounds::weighted::Form;
use crate::bounds::windows::Findings;

/// The counters of a run.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stats {
    /// The windows whose nets were counted.
    pub windows: u64,
    /// The passes of rerouting over all nets.
    pub passes: u64,
    /// How often a net got a new tree.
    pub reroutes: u64,
}

/// What a lane tells the board.
pub enum Report {
    /// The bound on the objective, its cuts and the worst windows, and whether these are the last.
    Cuts { findings: Findings, last: bool },
    /// Some nets are longer than their quick bounds by this much.
    LengthBoundRaisedBy { wire: u64, score: u64 },
    /// The bounds of the nets that fall to the lanes of this rank.
    Lengths(usize, Arc<[NetBound]>),
    /// The routers go on once this stage has ended.
    Awaits(Stage),
    /// The routers have had their first rounds, so it is time for a weighted cut.
    WantsWeights,
    /// The weights prove this much overflow, or so many edges of detours.
    Weights(Form, u64, Vec<(GridEdge, u32)>),
    /// The bounds have nothing to do, and are done with this weighted cut.
    Rests(Option<Form>),
    /// These routes do not overflow under a derating.
    Routable(Derating, Routes),
    /// These cuts are overfull under a derating.
    Unroutable(Derating, Findings),
    /// Whether the search for the headroom is under way.
    SeeksHeadroom(bool),
    /// Routes, with their objective and their score.
    Routes((u64, u64), Routes),
    /// The same for routes that keep to the hint. From now on, only less overflow is better.
    KeptRoutes((u64, u64), Routes),
    /// Additions to the counters.
    Counted(Stats),
}

pub struct Board {
    standing: Standing<Routes, Certificate>,
    /// The epochs that have ended.
    pub epoch: u64,
    pub turns: Turns,
    /// What the scan of windows has found so far.
    pub findings: Findings,
    lengths: BTreeMap<usize, Arc<[NetBound]>>,
    wants_weights: bool,
    last_weights: Option<Form>,
    keeps_hint: bool,
    stats: Stats,
    headroom: Headroom,
    seeks_headroom: bool,
}

impl Board {
    /// The board for so many `routers`, and a team for the bounds after them.
    pub fn new(standing: Standing<Routes, Certificate>, routers: usize) -> Self {
        Self {
            standing,
            epoch: 0,
            turns: Turns::new(routers),
            findings: Findings::default(),
            lengths: BTreeMap::new(),
            wants_weights: false,
            last_weights: None,
            keeps_hint: false,
            stats: Stats::default(),
            headroom: Headroom::default(),
            seeks_headroom: false,
        }
    }

    /// The board for one lane that routes, and no bounds.
    pub fn for_repair() -> Self {
        let mut board = Self::new(Standing::new(0, Certificate::default()), 1);
        board.turns.stage = Stage::Resting;
        board
    }

    pub fn lower_bound(&self) -> u64 {
        self.standing.lower_bound()
    }

    pub fn lengths(&self, rank: usize) -> Arc<[NetBound]> {
        self.lengths.get(&rank).cloned().unwrap_or_default()
    }

    /// The weighted cut that could narrow what is still open.
    pub fn wanted_weights(&self) -> Option<Form> {
        match self.standing.value().filter(|_| self.wants_weights)? {
            0 => (!self.seeks_headroom && !self.keeps_hint).then_some(Form::Wire),
            overflow => (overflow > self.lower_bound()).then_some(Form::Overflow),
        }
    }

    fn merge_weights(&mut self, form: Form, proved: u64, weights: Vec<(GridEdge, u32)>) {
        let mut certificate = self.standing.certificate().clone();
        certificate.weights = weights;
        if form == Form::Wire {
            certificate.detours = proved;
            *self.standing.certificate_mut() = certificate;
            return raise_score_bound(&mut self.standing);
        }
        if self.seeks_headroom && self.lower_bound() == 0 {
            let mut proof = Certificate::default();
            proof.weights.clone_from(&certificate.weights);
            self.headroom.unroutable = Some((Derating::percent(0), proof));
        }
        self.standing.raise_bound(proved, certificate);
    }
}

impl search::Board for Board {
    type Solution = Routes;
    type Certificate = Certificate;
    type Stats = (Stats, Headroom);
    type Value = u64;
    type Report = Report;

    fn standing(&self) -> &Standing<Routes, Certificate> {
        &self.standing
    }

    fn merge(&mut self, _lane: usize, report: Report) {
        match report {
            Report::Cuts { findings, last } => {
                let mut certificate = self.standing.certificate().clone();
                certificate.cuts.clone_from(&findings.cuts);
                self.standing.raise_bound(findings.bound, certificate);
                self.standing.certificate_mut().worst.clone_from(&findings.worst);
                self.findings = findings;
                if last {
                    self.turns.stage = Stage::Lengths;
                }
            }
            Report::LengthBoundRaisedBy { wire, score } => {
                let certificate = self.standing.certificate_mut();
                certificate.wire_bound += wire;
                certificate.score_bound = certificate.score_bound.map(|bound| bound + score);
                raise_score_bound(&mut self.standing);
            }
            Report::Lengths(rank, lengths) => drop(self.lengths.insert(rank, lengths)),
            Report::Awaits(stage) => self.turns.awaited = self.turns.awaited.max(Some(stage)),
            Report::WantsWeights => self.wants_weights = true,
            Report::Weights(form, proved, weights) => self.merge_weights(form, proved, weights),
            Report::Rests(done) => (self.turns.stage, self.last_weights) = (Stage::Resting, done),
            Report::Routes((value, _), _)
                if self.keeps_hint && Some(value) >= self.standing.value() => {}
            Report::Routes((value, score), routes) => {
                self.standing.offer(value, score, routes);
                raise_score_bound(&mut self.standing);
            }
            Report::KeptRoutes((value, score), routes) => {
                self.keeps_hint |= self.standing.offer(value, score, routes);
                raise_score_bound(&mut self.standing);
            }
            Report::Routable(derating, routes) => self.headroom.routable = Some((derating, routes)),
            Report::Unroutable(derating, Findings { cuts, worst, .. }) => {
                let mut certificate = Certificate::default();
                (certificate.cuts, certificate.worst) = (cuts, worst);
                self.headroom.unroutable = Some((derating, certificate));
            }
            Report::SeeksHeadroom(seeks) => self.seeks_headroom = seeks,
            Report::Counted(more) => {
                self.stats.windows += more.windows;
                self.stats.passes += more.passes;
                self.stats.reroutes += more.reroutes;
            }
        }
    }

    fn end_epoch(&mut self, work: &[u64]) {
        self.epoch += 1;
        let wanted = self.wanted_weights();
        if self.turns.stage == Stage::Resting && wanted.is_some() && wanted != self.last_weights {
            self.turns.stage = Stage::Weighing;
        }
        let is_final = self.keeps_hint && self.standing.value() <= Some(self.lower_bound());
        self.turns.end_epoch(work, !is_final || self.seeks_headroom);
    }

    fn share(&self, lane: usize) -> u32 {
        self.turns.share(lane)
    }

    fn stats(&self) -> (Stats, Headroom) {
        (self.stats, self.headroom.clone())
    }

    /// Even with optimal routes the run goes on until the scan has ended, since a placer wants the
    /// worst windows, and until the headroom is known.
    fn is_polishing(&self) -> bool {
        self.turns.stage == Stage::Windows || self.seeks_headroom
    }
}
