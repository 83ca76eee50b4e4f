use std::cmp::Reverse;
use std::fmt;
use std::ops::ControlFlow;
use std::pin::Pin;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, PoisonError, RwLock};
use std::task::{Context, Waker};

use super::jobs::Jobs;
use super::lane::Port;
use super::shared_memo::SharedMemos;
use super::{Lane, Standing, Stopwatch};
use crate::contract::Alarm;
use crate::{Monitor, Options, Outcome, Progress, Status, Stop};

/// An epoch is a quarter of the work so far, within these limits: short at first, so that a quick
/// run ends on time, and then long enough that waking the threads costs nothing.
const FIRST_EPOCH: u64 = 1 << 16;
const LONGEST_EPOCH: u64 = 1 << 25;
/// With many lanes an epoch may be longer still, so that each has this much of it.
const LONGEST_EPOCH_FOR_A_LANE: u64 = 1 << 21;
/// The least work that an epoch counts, so that lanes which only wait still use up the budget.
const EPOCH_OVERHEAD: u64 = 1 << 11;

/// The state that a solver's lanes share. It changes only between epochs.
pub trait Board: Send + Sync {
    /// What the solver returns.
    type Solution: Clone;
    /// The argument behind a bound.
    type Certificate: Clone;
    /// The solver's counters.
    type Stats;
    /// The measure of the objective.
    type Value: Copy + Ord;
    /// What a lane posts.
    type Report: Send;

    /// The best solution and bound so far.
    fn standing(&self) -> &Standing<Self::Solution, Self::Certificate, Self::Value>;

    /// Takes in one report. Reports arrive in lane order, and then in the order of posting.
    fn merge(&mut self, lane: usize, report: Self::Report);

    /// The counters for the outcome.
    fn stats(&self) -> Self::Stats;

    /// Called once an epoch's reports are merged, with each lane's work since the start.
    fn end_epoch(&mut self, _work: &[u64]) {}

    /// The lane's part of the next epoch, relative to the others. At 0 it rests.
    fn share(&self, _lane: usize) -> u32 {
        1
    }

    /// Whether to go on although the answer is proved, to finish improving a tie-break.
    fn is_polishing(&self) -> bool {
        false
    }
}

/// The monitor that lets every run go on.
pub fn unmonitored<S, V>(_: &Progress<'_, S, V>) -> ControlFlow<()> {
    ControlFlow::Continue(())
}

/// Adds up the work of neighbouring lanes that run the same engine.
pub fn work_by_engine<E: Copy + Eq>(engines: &[E], work: &[u64]) -> Vec<(E, u64)> {
    let mut totals: Vec<(E, u64)> = Vec::new();
    for (&engine, &work) in engines.iter().zip(work) {
        match totals.last_mut() {
            Some((last, total)) if *last == engine => *total += work,
            _ => totals.push((engine, work)),
        }
    }
    totals
}

/// Runs lanes in epochs until the answer is proved or a limit is met. See the [module](super).
pub struct Driver<'a, B: Board> {
    board: Arc<RwLock<B>>,
    tasks: Vec<Task<'a, B::Report>>,
    seed: u64,
    target: Option<B::Value>,
    work_limit: u64,
    longest_epoch: u64,
    memos: Arc<SharedMemos>,
    alarm: Alarm,
    stopwatch: Option<Stopwatch>,
}

struct Task<'a, R> {
    /// None once the engine has returned.
    engine: Option<Pin<Box<dyn Future<Output = ()> + Send + 'a>>>,
    port: Arc<Port<R>>,
    /// The lane's total work at which its epoch ends. A lane that overshoots pays it back later.
    allowance: u64,
    cut_short: Option<Stop>,
}

impl<R> Task<'_, R> {
    fn work(&self) -> u64 {
        self.port.work.load(Relaxed)
    }

    fn run_epoch(&mut self, alarm: &Alarm) {
        let mut context = Context::from_waker(Waker::noop());
        while self.work() < self.allowance {
            let Some(engine) = &mut self.engine else { return };
            self.cut_short = alarm.rung();
            if self.cut_short.is_some() {
                return;
            }
            if engine.as_mut().poll(&mut context).is_ready() {
                self.engine = None;
            }
            if self.port.wants_next_epoch.swap(false, Relaxed) {
                self.allowance = self.work();
            }
        }
    }
}

impl<'a, B: Board> Driver<'a, B> {
    /// A run with no lanes yet. `items` is the input's size, which scales an effort into work.
    /// A time limit counts from this call.
    pub fn new(board: B, options: &Options<B::Solution, B::Value>, items: usize) -> Self {
        Self {
            board: Arc::new(RwLock::new(board)),
            tasks: Vec::new(),
            seed: options.seed(),
            target: options.target(),
            work_limit: options.budget.work_limit(items),
            longest_epoch: LONGEST_EPOCH.max(LONGEST_EPOCH_FOR_A_LANE * options.lanes() as u64),
            memos: Arc::default(),
            alarm: Alarm::new(options),
            stopwatch: options.stopwatch.clone(),
        }
    }

    /// Adds the next lane.
    pub fn spawn<F: Future<Output = ()> + Send + 'a>(&mut self, engine: impl FnOnce(Lane<B>) -> F) {
        let port = Arc::new(Port::new());
        let shared = (self.board.clone(), self.memos.clone());
        let lane = Lane::new(self.tasks.len(), self.seed, port.clone(), shared);
        let engine = Box::pin(engine(lane));
        self.tasks.push(Task { engine: Some(engine), port, allowance: 0, cut_short: None });
    }

    /// Runs the lanes, on the caller's rayon pool with the `parallel` feature.
    pub fn run(
        mut self,
        mut monitor: impl Monitor<B::Solution, B::Value>,
    ) -> Outcome<B::Solution, B::Certificate, B::Stats, B::Value> {
        let shared = self.board.clone();
        let read = || shared.read().unwrap_or_else(PoisonError::into_inner);
        let (mut work, mut epochs, mut shown) = (0, 0, None);
        let stop = loop {
            let board = read();
            let standing = board.standing();
            let flow = monitor(&Progress {
                best: standing.best(),
                value: standing.value(),
                lower_bound: standing.lower_bound(),
                secondary: standing.secondary(),
                improved: std::mem::replace(&mut shown, standing.score()) != standing.score(),
                work,
                work_limit: Some(self.work_limit).filter(|&limit| limit < u64::MAX),
            });
            let shares = self.shares(&board);
            if let Some(stop) = self.reason_to_stop(&board, &shares, work) {
                break stop;
            }
            if flow.is_break() {
                break Stop::Interrupted;
            }
            drop(board);
            // An epoch that is cut short is never merged, so the work so far replays the run.
            if let Some(stop) =
                self.run_epoch(&shares, (work / 4).clamp(FIRST_EPOCH, self.longest_epoch))
            {
                break stop;
            }
            epochs += 1;
            work = self.merge().saturating_add(epochs * EPOCH_OVERHEAD);
        };
        let board = read();
        board.standing().clone().into_outcome(stop, work, board.stats())
    }

    fn shares(&self, board: &B) -> Vec<u64> {
        let share = |(lane, task): (usize, &Task<'_, _>)| match task.engine {
            Some(_) => u64::from(board.share(lane)),
            None => 0,
        };
        self.tasks.iter().enumerate().map(share).collect()
    }

    fn reason_to_stop(&self, board: &B, shares: &[u64], work: u64) -> Option<Stop> {
        let standing = board.standing();
        let idle = shares.iter().all(|&share| share == 0);
        let proved = matches!(standing.status(), Status::Optimal | Status::Infeasible);
        if proved && (idle || !board.is_polishing()) {
            return Some(Stop::Proved);
        }
        if let Some(target) = self.target {
            if standing.value().is_some_and(|value| value <= target) {
                return Some(Stop::TargetReached);
            }
            if standing.lower_bound() > target {
                return Some(Stop::TargetRefuted);
            }
        }
        if idle {
            Some(Stop::Finished)
        } else {
            (work >= self.work_limit).then_some(Stop::WorkLimit)
        }
    }

    /// Returns the reason if the epoch was cut short.
    fn run_epoch(&mut self, shares: &[u64], length: u64) -> Option<Stop> {
        let jobs = Jobs { are_long: length >= 4 * FIRST_EPOCH, stopwatch: self.stopwatch.as_ref() };
        if let Some(stop) = self.memos.merge(jobs, &self.alarm) {
            return Some(stop);
        }
        let total: u64 = shares.iter().sum();
        let mut due = Vec::new();
        for (task, &share) in self.tasks.iter_mut().zip(shares).filter(|(_, share)| **share > 0) {
            task.allowance = task.allowance.saturating_add((length * share / total).max(1));
            due.push(task);
        }
        due.retain(|task| task.work() < task.allowance);
        // Longest first, so that the threads finish together.
        due.sort_by_key(|task| Reverse(task.allowance - task.work()));
        jobs.run(due, |task| task.run_epoch(&self.alarm));
        self.tasks.iter().find_map(|task| task.cut_short)
    }

    /// Merges the epoch's reports, and returns the lanes' work since the start.
    fn merge(&mut self) -> u64 {
        let mut board = self.board.write().unwrap_or_else(PoisonError::into_inner);
        for (lane, task) in self.tasks.iter().enumerate() {
            task.port.outbox().drain(..).for_each(|report| board.merge(lane, report));
        }
        let work: Vec<u64> = self.tasks.iter().map(Task::work).collect();
        board.end_epoch(&work);
        work.into_iter().fold(0, u64::saturating_add)
    }
}

impl<B: Board> fmt::Debug for Driver<'_, B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Driver").field("lanes", &self.tasks.len()).finish_non_exhaustive()
    }
}
