use std::any::Any;
use std::sync::Arc;

use layout_core::search::Lane;
use layout_core::{GridCell, NetId, RoutingDesign};

use super::{Board, Report};

pub const LANES: usize = 2;
/// The engines count steps, each worth this many of the driver's units of work.
const WORK_PER_STEP: u64 = 2;
/// What an epoch costs each lane, once the driver wakes threads for it.
const WAKING: u64 = 20_000;
const ROUNDS_BEFORE_THREADS: u64 = 32;

pub(super) type Letter = Arc<dyn Any + Send + Sync>;

/// One of the two lanes, with its line to the other.
pub struct Partner {
    pub lane: Lane<Board>,
    swaps: u64,
    work: u64,
}

impl Partner {
    pub fn new(lane: Lane<Board>) -> Self {
        Self { lane, swaps: 0, work: 0 }
    }

    pub fn is_first(&self) -> bool {
        self.lane.index() == 0
    }

    /// Whether item `index` of a shared job falls to this lane.
    pub fn owns(&self, index: usize) -> bool {
        index % LANES == self.lane.index()
    }

    /// The nets that fall to this lane.
    pub fn nets<'a>(
        &self,
        design: &'a RoutingDesign,
    ) -> impl Iterator<Item = (NetId, &'a [GridCell])> + use<'a> {
        let own = (self.lane.index()..design.net_count()).step_by(LANES);
        own.map(NetId::new).map(|net| (net, design.net(net)))
    }

    /// This lane's steps so far.
    pub fn work(&self) -> u64 {
        self.work
    }

    #[inline]
    pub fn spend(&mut self, work: usize) -> impl Future<Output = ()> {
        self.work += work as u64;
        self.lane.spend(WORK_PER_STEP * work as u64)
    }

    /// Waits for the other lane to reach the same call, and gives both values in lane order.
    pub async fn swap<T: Any + Send + Sync>(&mut self, own: T) -> [Arc<T>; LANES] {
        self.swaps += 1;
        self.lane.spend(if self.swaps > ROUNDS_BEFORE_THREADS { WAKING } else { 0 }).await;
        self.lane.post(Report::Letter(self.swaps, Arc::new(own)));
        loop {
            self.lane.next_epoch().await;
            let board = self.lane.board();
            let open = |lane| board.letter(lane, self.swaps)?.downcast().ok();
            if let (Some(first), Some(second)) = (open(0), open(1)) {
                return [first, second];
            }
        }
    }
}
