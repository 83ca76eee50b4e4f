//! What the lanes share: the best layout and bounds, and each lane's share of the work.

use layout_core::search::row_rules::{self, RuledBoard};
use layout_core::search::{self, Standing};
use layout_core::{TrackLayout, WireGroup};

use super::exact::Topic;
use super::role::Role;
use super::ruled;
use super::{Incumbent, TrackBound};
use crate::model::{Candidate, Instance};
use crate::tuning::shares::{self, Shares};
use crate::{Certificate, Objective};

pub type Lane<'a> = search::Lane<Board<'a>>;

/// The counters of [`solve`](crate::solve).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stats {
    /// The sets of finished nets that the exact and the beam searches expanded.
    pub net_sets: u64,
    /// The sets of gates that the search for the least wire expanded.
    pub gate_sets: u64,
    /// The annealers' moves.
    pub moves: u64,
    /// How often the best layout improved.
    pub improvements: u64,
}

/// What a lane posts.
#[derive(Debug)]
pub enum Report {
    Order(Candidate),
    TrackBound(TrackBound),
    /// A minor fits, so the exact searches can go on to a larger one.
    MinorFits(Topic),
    /// The groups whose crossings, added to the pins, bound the wire.
    WireBound(Vec<WireGroup>),
    /// Additions to the [`Stats`].
    NetSets(u64),
    GateSets(u64),
    Moves(u64),
    Ruled(row_rules::Report),
}

/// What the lanes see of each other.
#[derive(Debug)]
pub struct Board<'a> {
    pub best: Incumbent<'a>,
    /// The epochs that have ended.
    pub epoch: u64,
    roles: Vec<Role>,
    /// The beam or annealer that last saved a track.
    leader: Option<Role>,
    /// The run's work when a track was last saved, and by now.
    improved_at: u64,
    work: u64,
    /// The latest minor that an exact search found to fit.
    fitting_minor: Option<Topic>,
    /// Under rules, the other lanes solve the relaxation, and the run's standing is this one.
    ruled_standing: Option<Standing<TrackLayout, Certificate>>,
    legal: row_rules::Incumbent,
    /// The lanes that follow those of `roles`.
    ruled_roles: Vec<row_rules::Role>,
    stats: Stats,
}

impl<'a> Board<'a> {
    pub fn new(best: Incumbent<'a>, roles: Vec<Role>) -> Self {
        Self {
            best,
            epoch: 0,
            roles,
            leader: None,
            improved_at: 0,
            work: 0,
            fitting_minor: None,
            ruled_standing: None,
            legal: Default::default(),
            ruled_roles: Vec::new(),
            stats: Stats::default(),
        }
    }

    /// Adds the best legal layout and its lanes, if the problem has rules.
    pub fn with_rules(
        mut self,
        legal: Option<row_rules::Incumbent>,
        objective: Objective,
        roles: &[row_rules::Role],
    ) -> Self {
        if let Some(legal) = legal {
            (self.legal, self.ruled_roles) = (legal, roles.to_vec());
            self.legal.minimises_wire = objective != Objective::Tracks;
            let standing = self.ruled_standing.insert(Standing::new(0, Certificate::default()));
            ruled::publish(standing, &mut self.legal, &self.best.standing);
        }
        self
    }

    /// Whether an exact search has found this minor, or a larger one, to fit.
    pub fn is_known_to_fit(&self, topic: Topic) -> bool {
        self.fitting_minor.is_some_and(|fits| {
            fits.nets >= topic.nets && fits == Topic { nets: fits.nets, ..topic }
        })
    }
}

/// Posts an order if it is better than the best.
pub async fn offer(lane: &mut Lane<'_>, instance: &Instance, order: &[u32]) {
    let score = instance.matrix.score(order).await;
    if lane.board().best.is_beaten_by(score) {
        let candidate = instance.candidate(order).await;
        lane.post(Report::Order(candidate));
    }
    lane.spend(2 * instance.matrix.pass_work()).await;
}

impl search::Board for Board<'_> {
    type Solution = TrackLayout;
    type Certificate = Certificate;
    type Stats = Stats;
    type Value = u64;
    type Report = Report;

    fn standing(&self) -> &Standing<TrackLayout, Certificate> {
        self.ruled_standing.as_ref().unwrap_or(&self.best.standing)
    }

    fn merge(&mut self, lane: usize, report: Report) {
        match report {
            Report::Order(candidate) => {
                if candidate.score.tracks < self.best.tracks() {
                    self.improved_at = self.work;
                    if let role @ (Role::Beam | Role::TrackAnnealing(_)) = self.roles[lane] {
                        self.leader = Some(role);
                    }
                }
                self.stats.improvements +=
                    u64::from(self.best.offer(candidate) && self.ruled_standing.is_none());
            }
            Report::Ruled(report) => self.stats.improvements += u64::from(self.legal.merge(report)),
            Report::TrackBound(bound) => {
                self.best.raise_track_bound(bound);
            }
            Report::MinorFits(topic) if self.is_known_to_fit(topic) => {}
            Report::MinorFits(topic) => self.fitting_minor = Some(topic),
            Report::WireBound(groups) => self.best.raise_wire_bound(groups),
            Report::NetSets(count) => self.stats.net_sets += count,
            Report::GateSets(count) => self.stats.gate_sets += count,
            Report::Moves(count) => self.stats.moves += count,
        }
    }

    fn end_epoch(&mut self, work: &[u64]) {
        self.work = work.iter().sum();
        self.best.publish();
        if let Some(standing) = &mut self.ruled_standing {
            ruled::publish(standing, &mut self.legal, &self.best.standing);
        }
        self.epoch += 1;
    }

    fn stats(&self) -> Stats {
        self.stats
    }

    fn share(&self, lane: usize) -> u32 {
        if let Some(ruled_lane) = lane.checked_sub(self.roles.len()) {
            return self.legal.share(self.ruled_roles[ruled_lane]);
        }
        let best = &self.best;
        let is_near =
            best.track_bound() >= best.tracks() - best.tracks() / shares::NEAR_GAP_DIVISOR;
        let pairs = (best.net_count() as u64).pow(2);
        let patience =
            pairs.saturating_mul(shares::STALL_WORK).max(self.improved_at / shares::STALL_DIVISOR);
        let has_stalled = self.work - self.improved_at > patience;
        let Shares { exact, minors, beam, annealing, leader } = match (is_near, has_stalled) {
            (false, _) => shares::FAR,
            (true, false) => shares::IMPROVING,
            (true, true) => shares::PROVING,
        };
        let role = self.roles[lane];
        let bonus = if self.leader == Some(role) { leader } else { 0 };
        match role {
            Role::WireAnnealing | Role::WireBound => {
                if best.wants_less_wire() {
                    shares::WIRE
                } else {
                    0
                }
            }
            _ if best.track_goal().is_none() => 0,
            Role::Exact(_) => exact,
            Role::Minors => minors,
            Role::Beam => beam + bonus,
            Role::TrackAnnealing(_) => annealing + bonus,
        }
    }
}

impl From<row_rules::Report> for Report {
    fn from(report: row_rules::Report) -> Self {
        Self::Ruled(report)
    }
}

impl RuledBoard for Board<'_> {
    fn incumbent(&self) -> &row_rules::Incumbent {
        &self.legal
    }
}
