//! What the lanes share: the best layout and bounds, and each lane's share of the work.

use layout_core::search::row_rules::{self, RuledBoard};
use layout_core::search::{self, Standing};
use layout_core::{TrackArgument, TrackLayout, WireGroup};

use super::Incumbent;
use super::net_orders::Nogood;
use super::role::{Goal, Items, Role};
use super::ruled;
use crate::model::{Candidate, Instance};
use crate::tuning::{last_track, shares};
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
    TrackBound(u64, TrackArgument),
    /// The groups whose crossings, added to the pins, bound the wire.
    WireBound(Vec<WireGroup>),
    /// Nogoods of this component, for the other exact search.
    Nogoods(usize, Vec<Nogood>),
    /// Additions to the [`Stats`].
    NetSets(u64),
    GateSets(u64),
    Moves(u64),
    Ruled(row_rules::Report),
}

/// The nogoods that one lane proved for one component in one epoch.
#[derive(Debug)]
struct NogoodBatch {
    author: Role,
    component: usize,
    nogoods: Vec<Nogood>,
}

/// What the lanes see of each other.
#[derive(Debug)]
pub struct Board<'a> {
    pub best: Incumbent<'a>,
    /// The epochs that have ended.
    pub epoch: u64,
    roles: Vec<Role>,
    /// The nogoods of the last epoch, and those of the one that is being merged.
    nogoods: Vec<NogoodBatch>,
    arriving: Vec<NogoodBatch>,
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
            nogoods: vec![],
            arriving: vec![],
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

    /// The nogoods of a component that other lanes than the `reader` posted in the last epoch.
    pub fn nogoods_for(&self, reader: Role, component: usize) -> impl Iterator<Item = &Nogood> {
        let is_news =
            move |batch: &&NogoodBatch| batch.author != reader && batch.component == component;
        self.nogoods.iter().filter(is_news).flat_map(|batch| &batch.nogoods)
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
                self.stats.improvements +=
                    u64::from(self.best.offer(candidate) && self.ruled_standing.is_none());
            }
            Report::Ruled(report) => self.stats.improvements += u64::from(self.legal.merge(report)),
            Report::TrackBound(tracks, argument) => self.best.raise_track_bound(tracks, argument),
            Report::WireBound(groups) => self.best.raise_wire_bound(groups),
            Report::Nogoods(component, nogoods) => {
                self.arriving.push(NogoodBatch { author: self.roles[lane], component, nogoods });
            }
            Report::NetSets(count) => self.stats.net_sets += count,
            Report::GateSets(count) => self.stats.gate_sets += count,
            Report::Moves(count) => self.stats.moves += count,
        }
    }

    fn end_epoch(&mut self, _work: &[u64]) {
        self.best.publish();
        if let Some(standing) = &mut self.ruled_standing {
            ruled::publish(standing, &mut self.legal, &self.best.standing);
        }
        self.nogoods = std::mem::take(&mut self.arriving);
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
        let is_gap_within = |divisor| best.track_bound() >= best.tracks() - best.tracks() / divisor;
        let is_near = is_gap_within(shares::NEAR_GAP_DIVISOR);
        match self.roles[lane] {
            Role::Annealing { goal: Goal::Wire, .. } | Role::WireBound => {
                if best.wants_less_wire() { shares::WIRE } else { 0 }
            }
            _ if best.track_goal().is_none() => 0,
            // A proof is in reach only once the bound is near the best.
            Role::Exact | Role::Minors if is_near => shares::PROOF_NEAR,
            Role::Exact | Role::Minors => shares::PROOF,
            // The beam rests when a small minor's bound is nearly tight, since its orders were poor
            // starts for annealing the last track away. This is fitted to one instance: see
            // `tuning::last_track`.
            Role::Beam
                if is_gap_within(last_track::NO_BEAM_GAP_DIVISOR)
                    && best.is_bounded_by_small_minor() =>
            {
                0
            }
            Role::Beam if is_near => shares::BEAM_NEAR,
            Role::Beam => shares::BEAM,
            Role::Annealing { items: Items::Gates, .. } if best.is_one_above_minor_bound() => {
                last_track::ANNEALING_SHARE
            }
            Role::Annealing { .. } => shares::ANNEALING,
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
