use super::{RowCost, RowModel, tuning};
use crate::TrackLayout;
use crate::collections::paced;
use crate::search::Board;

/// What one lane does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// Makes each new best order of the relaxation legal.
    Repair,
    /// Anneals the best legal order.
    AnnealBest,
    /// Anneals the latest repaired order.
    AnnealRepaired,
    /// The exact search.
    Exact,
}

/// A legal layout with its measures.
#[derive(Clone, Debug, Default)]
pub struct Candidate {
    /// The tracks and the wire.
    pub score: (u64, u64),
    /// The layout.
    pub layout: TrackLayout,
}

impl Candidate {
    /// The candidate for a legal order.
    pub fn new(model: impl RowModel, order: &[u32]) -> Self {
        let (score, layout) = (score(model, order), model.layout(order));
        Self { score: paced::complete(score), layout: paced::complete(layout) }
    }
}

pub(super) async fn score(model: impl RowModel, order: &[u32]) -> (u64, u64) {
    let (mut cost, mut tracks, mut wire) = (model.cost().await, 0, 0);
    paced::each(order.iter(), |&cell| {
        let step = cost.step(cell);
        (tracks, wire) = (step.tracks.max(tracks), wire + step.wire);
        cost.place(cell);
    })
    .await;
    (tracks, wire)
}

/// What a lane posts.
#[derive(Debug)]
pub enum Report {
    /// A legal layout.
    Layout(Candidate),
    /// This version of the relaxation's best order is dealt with, and gave this legal order.
    Repaired(u64, Option<Vec<u32>>),
    /// The exact search found no legal order in fewer tracks.
    Bound(u64),
}

/// The best legal layout and its bound.
#[derive(Debug, Default)]
pub struct Incumbent {
    /// The best layout.
    pub best: Candidate,
    /// No legal order has fewer tracks.
    pub bound: u64,
    /// The caller's limit. Within it, only the wire counts.
    pub track_limit: Option<u64>,
    /// Whether wire is an objective, and not only a tie-break.
    pub minimises_wire: bool,
    pub(super) relaxed: TrackLayout,
    pub(super) relaxed_version: u64,
    pub(super) repaired: Vec<u32>,
    repaired_version: u64,
}

/// A board that holds an [`Incumbent`].
pub trait RuledBoard: Board<Report: From<Report>> {
    /// The incumbent.
    fn incumbent(&self) -> &Incumbent;
}

impl Incumbent {
    /// Starts from the better of `first` and the caller's `start`, which wins a tie.
    pub fn new(first: Candidate, start: Option<Candidate>, track_limit: Option<u64>) -> Self {
        let best = start.unwrap_or_else(|| first.clone());
        let mut incumbent = Self { best, track_limit, ..Self::default() };
        incumbent.merge(Report::Layout(first));
        incumbent
    }

    /// The tracks within which less wire is an improvement.
    pub(super) fn tracks(&self) -> u64 {
        self.best.score.0.max(self.track_limit.unwrap_or(0))
    }

    pub(super) fn is_beaten_by(&self, (tracks, wire): (u64, u64)) -> bool {
        (tracks.max(self.track_limit.unwrap_or(0)), wire) < (self.tracks(), self.best.score.1)
    }

    /// The tracks to reach next, while fewer are wanted and not ruled out.
    pub fn track_goal(&self) -> Option<u64> {
        let goal = self.track_limit.or(self.best.score.0.checked_sub(1));
        goal.filter(|goal| (self.bound..self.best.score.0).contains(goal))
    }

    /// Takes in a report, and says whether the best layout improved.
    pub fn merge(&mut self, report: Report) -> bool {
        match report {
            Report::Layout(candidate) if self.is_beaten_by(candidate.score) => {
                self.best = candidate;
                return true;
            }
            Report::Layout(_) => {}
            Report::Repaired(version, order) => {
                self.repaired_version = version;
                self.repaired = order.unwrap_or_default();
            }
            Report::Bound(bound) => self.bound = bound.max(self.bound),
        }
        false
    }

    /// Takes in the relaxation's best layout and its bound, once an epoch.
    pub fn follow(&mut self, relaxed: Option<&TrackLayout>, bound: u64) {
        self.bound = bound.max(self.bound);
        // Clones share their data, and the one held here keeps its address from being reused.
        if let Some(layout) = relaxed.filter(|it| !std::ptr::eq(it.order(), self.relaxed.order())) {
            (self.relaxed, self.relaxed_version) = (layout.clone(), self.relaxed_version + 1);
        }
    }

    /// A lane's share of the next epoch.
    pub fn share(&self, role: Role) -> u32 {
        let is_wanted = match role {
            Role::Repair => self.repaired_version != self.relaxed_version,
            Role::AnnealBest | Role::AnnealRepaired => true,
            Role::Exact => self.track_goal().is_some(),
        };
        tuning::SHARE * u32::from(is_wanted)
    }
}

/// A layout's order, as the engines number it.
pub fn order_of(layout: &TrackLayout) -> Vec<u32> {
    layout.order().iter().map(|cell| cell.index() as u32).collect()
}
