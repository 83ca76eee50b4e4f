use std::fmt;
use std::ops::ControlFlow;

use crate::contract::{Alarm, FREE_WORKING_BYTES};
use crate::{Monitor, Options, Progress, Stop, Verification};

/// The work between two looks at the clock, the stop handle and the monitor.
const POLL_WORK: u64 = 1 << 21;
/// How many times the work of a search an effort allows a checker. [`Verification`] states it.
const EFFORT_FACTOR: u64 = 8;

/// Why a checker ends without confirming a bound.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Halt<E> {
    /// The certificate does not prove it.
    Refuted(E),
    /// The meter said to stop.
    Stopped(Stop),
}

impl<E> From<Stop> for Halt<E> {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}

/// Counts a checker's work and memory, and tells it when to stop.
pub struct Meter<'a> {
    work: u64,
    work_limit: u64,
    next_poll: u64,
    alarm: Alarm,
    memory_cap: usize,
    /// Shows the work so far to the caller's monitor.
    report: Box<dyn FnMut(u64) -> ControlFlow<()> + 'a>,
}

impl Meter<'_> {
    /// A meter that never says to stop, for a recount that `check_bound` shares with `verify`.
    pub fn unlimited() -> Self {
        Self {
            work: 0,
            work_limit: u64::MAX,
            next_poll: u64::MAX,
            alarm: Alarm::default(),
            memory_cap: usize::MAX,
            report: Box::new(|_| ControlFlow::Continue(())),
        }
    }

    /// Counts `work` units, each about a nanosecond. Call it at least every few milliseconds.
    ///
    /// # Errors
    /// The budget is spent, or the caller wants to stop.
    #[inline]
    pub fn spend(&mut self, work: u64) -> Result<(), Stop> {
        self.work = self.work.saturating_add(work);
        if self.work > self.next_poll { self.poll() } else { Ok(()) }
    }

    #[cold]
    fn poll(&mut self) -> Result<(), Stop> {
        if self.work > self.work_limit {
            return Err(Stop::WorkLimit);
        }
        if let Some(stop) = self.alarm.rung() {
            return Err(stop);
        }
        if (self.report)(self.work).is_break() {
            return Err(Stop::Interrupted);
        }
        self.next_poll = self.work.saturating_add(POLL_WORK).min(self.work_limit);
        Ok(())
    }

    /// Runs `step` on at most `work` of the budget. The answer is `None` if that was not enough.
    pub(super) fn within<T>(
        &mut self,
        work: u64,
        step: impl FnOnce(&mut Self) -> Result<T, Stop>,
    ) -> Result<Option<T>, Stop> {
        let whole_limit = self.work_limit;
        self.work_limit = whole_limit.min(self.work.saturating_add(work));
        self.next_poll = self.next_poll.min(self.work_limit);
        let answer = step(self);
        self.work_limit = whole_limit;
        match answer {
            Err(Stop::WorkLimit) if self.work <= whole_limit => Ok(None),
            other => other.map(Some),
        }
    }

    /// The bytes that a table may grow to, if it can forget entries once it is full.
    pub fn memory_cap(&self) -> usize {
        self.memory_cap
    }

    /// Asks whether the checker's working state, which cannot shrink, may take `bytes` in all.
    ///
    /// # Errors
    /// [`Stop::MemoryLimit`] if that is above both the cap and 16 MiB.
    pub fn require_memory(&self, bytes: u64) -> Result<(), Stop> {
        let allowed = FREE_WORKING_BYTES.max(self.memory_cap as u64);
        if bytes > allowed { Err(Stop::MemoryLimit) } else { Ok(()) }
    }
}

impl fmt::Debug for Meter<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Meter").field("work", &self.work).finish_non_exhaustive()
    }
}

/// Runs `checker` under the budget of `options`. `items` is the input's size, which scales an
/// effort into work, and `bound` is the claim, which the monitor sees.
pub fn metered<S, V: Copy, E>(
    options: &Options<S, V>,
    items: usize,
    bound: V,
    mut monitor: impl Monitor<S, V>,
    checker: impl FnOnce(&mut Meter<'_>) -> Result<(), Halt<E>>,
) -> Verification<E> {
    let of_effort = || options.budget.work_limit(items).saturating_mul(EFFORT_FACTOR);
    let work_limit = options.budget.work.unwrap_or_else(of_effort);
    let report = |work| {
        monitor(&Progress {
            best: None,
            value: None,
            lower_bound: bound,
            secondary: None,
            improved: false,
            work,
            work_limit: (work_limit < u64::MAX).then_some(work_limit),
        })
    };
    let mut meter = Meter {
        work: 0,
        work_limit,
        next_poll: 0,
        alarm: Alarm::new(options),
        memory_cap: options.memory_cap(),
        report: Box::new(report),
    };
    match checker(&mut meter) {
        Ok(()) => Verification::Confirmed,
        Err(Halt::Refuted(reason)) => Verification::Refuted(reason),
        Err(Halt::Stopped(stop)) => Verification::Unfinished(stop),
    }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;
    use crate::{Effort, StopHandle};

    /// How an endless checker ends, and the work that it had done.
    fn endless(options: &Options<()>, polls: usize) -> (Verification<()>, u64) {
        let (mut seen, mut work) = (0, 0);
        let monitor = |_: &Progress<'_, ()>| {
            seen += 1;
            if seen > polls { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        let verification = metered(options, 1, 0, monitor, |meter| {
            loop {
                meter.spend(1000)?;
                work += 1000;
            }
        });
        (verification, work)
    }

    #[test]
    fn each_limit_stops_a_checker() {
        let (free, handle) = (Options::default(), StopHandle::new());
        handle.stop();
        for (options, polls, stop, work) in [
            (free.clone().with_work(0), 9, Stop::WorkLimit, 0),
            (free.clone().with_work(5000), 9, Stop::WorkLimit, 5000),
            (free.clone().with_effort(Effort::Quick), 9, Stop::WorkLimit, 200_000),
            (free.clone().with_time_limit(Duration::ZERO), 9, Stop::TimeLimit, 0),
            (free.clone().with_stop_handle(handle), 9, Stop::Interrupted, 0),
            (free, 1, Stop::Interrupted, POLL_WORK.next_multiple_of(1000)),
        ] {
            assert_eq!(endless(&options, polls), (Verification::Unfinished(stop), work));
        }
    }

    #[test]
    fn only_working_state_above_both_the_cap_and_the_floor_is_refused() {
        let admits = |memory_cap, bytes| {
            Meter { memory_cap, ..Meter::unlimited() }.require_memory(bytes).is_ok()
        };
        assert!(admits(0, 16 << 20) && !admits(0, (16 << 20) + 1));
        assert!(admits(1 << 30, 1 << 30) && !admits(1 << 30, (1 << 30) + 1));
    }
}
