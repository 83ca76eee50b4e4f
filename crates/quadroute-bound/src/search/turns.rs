//! Which team has the next epoch.
//!
//! An exchange ends a team's epoch early, so teams that ran side by side would wait for each other.
//! They take turns instead, each on all the cores.

use crate::tuning::{ROUTING_FOR_BOUNDING, ROUTING_FOR_WEIGHING};

/// What the team for the bounds is doing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    Windows,
    Lengths,
    /// It waits until a weighted cut is wanted.
    Resting,
    Weighing,
}

pub struct Turns {
    /// The lanes that route. Those for the bounds follow them.
    routers: usize,
    pub stage: Stage,
    /// The stage whose end the routers wait for.
    pub awaited: Option<Stage>,
    /// The work so far: of the routers, and of the bounds.
    work: [u64; 2],
    /// The routers' work that the bounds have yet to get their share for.
    owed: i64,
    /// Whether each of the two teams runs in the next epoch.
    runs: [bool; 2],
}

impl Turns {
    pub fn new(routers: usize) -> Self {
        let runs = [true, routers == 0];
        Self { routers, stage: Stage::Windows, awaited: None, work: [0; 2], owed: 0, runs }
    }

    /// Picks the next team, from each lane's work and from whether the routers have more to do.
    pub fn end_epoch(&mut self, lane_work: &[u64], is_routing: bool) {
        let (routers, bounds) = lane_work.split_at(self.routers);
        let work = [routers, bounds].map(|team| team.iter().sum::<u64>());
        let [routed, bounded] = [0, 1].map(|team| (work[team] - self.work[team]) as i64);
        let is_bounding = self.stage != Stage::Resting;
        let may_route = is_routing && self.routers > 0 && self.awaited < Some(self.stage);
        let ratio =
            if self.stage == Stage::Weighing { ROUTING_FOR_WEIGHING } else { ROUTING_FOR_BOUNDING };
        self.owed = if is_bounding && may_route { self.owed + routed - ratio * bounded } else { 0 };
        let bounds_run = is_bounding && (self.owed > 0 || !may_route);
        (self.work, self.runs) = (work, [may_route && !bounds_run, bounds_run]);
    }

    pub fn share(&self, lane: usize) -> u32 {
        self.runs[usize::from(lane >= self.routers)].into()
    }
}
