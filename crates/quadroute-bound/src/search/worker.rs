use std::sync::Arc;

use layout_core::search::Lane;
use layout_core::{DEFAULT_LANES, GridCell, NetId, RoutingDesign};

use super::board::{Board, Report};
use super::team::{Mailbox, Team};
use super::turns::Stage;

/// The engines count steps, each worth this many of the driver's units of work.
const WORK_PER_STEP: u64 = 2;
/// The work that each exchange is charged for waking the threads, since it ends an epoch.
const WAKING_WORK: u64 = 20_000;
/// The first exchanges are free of that charge: the driver runs its short early epochs on one thread.
const EXCHANGES_BEFORE_THREADS: u64 = 32;

/// A lane of a team, with its means to exchange values with the others.
pub struct Worker {
    pub lane: Lane<Board>,
    pub rank: usize,
    team: Arc<Team>,
    exchanges: u64,
    steps: u64,
}

impl Worker {
    pub(super) fn new(lane: Lane<Board>, team: Arc<Team>, rank: usize) -> Self {
        Self { lane, rank, team, exchanges: 0, steps: 0 }
    }

    /// Whether it is the first lane, which posts what all have found.
    pub fn is_leader(&self) -> bool {
        self.rank == 0
    }

    /// The lanes of its team.
    pub fn lanes(&self) -> usize {
        self.team.size
    }

    /// Whether item `index` of a shared job falls to this lane.
    pub fn owns(&self, index: usize) -> bool {
        index % self.team.size == self.rank
    }

    /// This lane's part of an amount that is meant for each of the default lanes.
    pub fn part_of(&self, amount: usize) -> usize {
        amount * DEFAULT_LANES / self.team.size.max(DEFAULT_LANES)
    }

    /// The nets that fall to this lane.
    pub fn nets<'a>(
        &self,
        design: &'a RoutingDesign,
    ) -> impl Iterator<Item = (NetId, &'a [GridCell])> + use<'a> {
        let own = (self.rank..design.net_count()).step_by(self.team.size);
        own.map(NetId::new).map(|net| (net, design.net(net)))
    }

    /// This lane's steps so far.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// Counts steps, and may pause the lane.
    #[inline]
    pub fn spend(&mut self, steps: usize) -> impl Future<Output = ()> {
        self.steps += steps as u64;
        self.lane.spend(WORK_PER_STEP * steps as u64)
    }

    /// Posts a report for the whole team, if this is the leader.
    pub fn announce(&self, report: impl FnOnce() -> Report) {
        if self.is_leader() {
            self.lane.post(report());
        }
    }

    /// Waits for the other lanes to reach the same call, and gives all their values by rank. All
    /// return in the same epoch.
    pub async fn all_gather<T>(
        &mut self,
        mailbox: fn(&Team) -> &Mailbox<T>,
        own: T,
    ) -> Vec<Arc<T>> {
        self.exchanges += 1;
        self.lane
            .spend(if self.exchanges > EXCHANGES_BEFORE_THREADS { WAKING_WORK } else { 0 })
            .await;
        mailbox(&self.team).post(self.exchanges, self.rank, self.lane.board().epoch, own);
        loop {
            self.lane.next_epoch().await;
            let epoch = self.lane.board().epoch;
            if let Some(values) = mailbox(&self.team).receive(self.exchanges, self.team.size, epoch)
            {
                return values;
            }
        }
    }

    /// The sum of the lanes' numbers.
    pub async fn sum(&mut self, own: u128) -> u128 {
        self.all_gather(|team| &team.sums, own).await.iter().map(|part| **part).sum()
    }

    /// Something that changes on the board, as all lanes see it in one epoch.
    pub async fn agreed<T>(&mut self, read: impl FnOnce(&Board) -> T) -> T {
        self.sum(0).await;
        read(&self.lane.board())
    }

    /// Leaves the time to the bounds, until they are past this stage.
    pub async fn wait_for(&mut self, stage: Stage) {
        self.lane.post(Report::Awaits(stage));
        while self.lane.board().turns.stage <= stage {
            self.lane.next_epoch().await;
        }
    }
}
