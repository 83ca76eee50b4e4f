use std::fmt;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, RwLock, RwLockReadGuard};

use super::Board;
use super::shared_memo::{LaneMemo, SharedMemos};
use crate::Stream;
use crate::collections::paced;

/// A lane hands control back after this much work, and the driver looks for a stop.
const SLICE: u64 = 1 << 14;

/// What passes from a lane to the driver.
pub(super) struct Port<R> {
    pub work: AtomicU64,
    pub wants_next_epoch: AtomicBool,
    outbox: Mutex<Vec<R>>,
}

impl<R> Port<R> {
    pub fn new() -> Self {
        Self { work: 0.into(), wants_next_epoch: false.into(), outbox: Mutex::default() }
    }

    pub fn outbox(&self) -> MutexGuard<'_, Vec<R>> {
        self.outbox.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// An engine's handle on the run: it counts work, reads the board and posts reports.
pub struct Lane<B: Board> {
    index: usize,
    seed: u64,
    unreported: u64,
    port: Arc<Port<B::Report>>,
    board: Arc<RwLock<B>>,
    memos: Arc<SharedMemos>,
}

impl<B: Board> Lane<B> {
    pub(super) fn new(
        index: usize,
        seed: u64,
        port: Arc<Port<B::Report>>,
        (board, memos): (Arc<RwLock<B>>, Arc<SharedMemos>),
    ) -> Self {
        Self { index, seed, unreported: 0, port, board, memos }
    }

    /// The start of this lane's own random stream.
    pub fn stream(&self) -> Stream {
        Stream::new(self.seed, self.index as u64)
    }

    /// The board as it stood at the end of the last epoch. The guard cannot live across an await.
    pub fn board(&self) -> RwLockReadGuard<'_, B> {
        self.board.read().unwrap_or_else(PoisonError::into_inner)
    }

    /// The memo for keys of `words` words that this lane shares with all that name the same `topic`.
    /// All shared memos of a run together keep within `cap_bytes`, with what their `lanes` add in an
    /// epoch.
    pub fn shared_memo(
        &self,
        topic: &[u64],
        words: usize,
        (cap_bytes, lanes): (usize, usize),
    ) -> LaneMemo {
        self.memos.join(self.index, topic, words, (cap_bytes, lanes))
    }

    /// Queues a report for [`Board::merge`] at the end of this epoch.
    pub fn post(&self, report: B::Report) {
        self.port.outbox().push(report);
    }

    /// Counts `work`, in units of about a nanosecond, and may pause the lane.
    #[inline]
    pub async fn spend(&mut self, work: u64) {
        self.unreported = self.unreported.saturating_add(work);
        if self.unreported >= SLICE {
            self.pause().await;
        }
    }

    /// Pauses until the next epoch, when all that was posted has been merged.
    pub async fn next_epoch(&mut self) {
        self.port.wants_next_epoch.store(true, Relaxed);
        self.pause().await;
    }

    async fn pause(&mut self) {
        self.report_work();
        paced::pause().await;
    }

    fn report_work(&mut self) {
        self.port.work.fetch_add(std::mem::take(&mut self.unreported), Relaxed);
    }
}

impl<B: Board> Drop for Lane<B> {
    fn drop(&mut self) {
        self.report_work();
    }
}

impl<B: Board> fmt::Debug for Lane<B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Lane").field("index", &self.index).finish_non_exhaustive()
    }
}
