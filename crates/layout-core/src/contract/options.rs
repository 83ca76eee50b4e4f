use std::time::{Duration, Instant};

use super::budget::{Budget, DEFAULT_LANES, Effort, MAX_LANES};
use super::memory::MemoryError;
use super::monitor::StopHandle;
use super::stopwatch::Stopwatch;

/// The cap on tables when the caller sets none.
const DEFAULT_TABLE_BYTES: usize = 1 << 30;
/// Working state up to this is allowed under any cap.
pub(crate) const FREE_WORKING_BYTES: u64 = 16 << 20;

/// How to run a solver whose solutions are `S` and whose objective is measured in `V`.
///
/// What to optimise belongs to the problem. The same problem, options and crate version give the
/// same outcome on any platform and any number of threads. A time limit or a stop only cuts that
/// run short, and [`with_work`](Self::with_work) replays it.
///
/// ```
/// use layout_core::{Effort, Options};
///
/// let options: Options<()> = Options::default().with_seed(7).with_effort(Effort::Quick);
/// assert_eq!(options.seed(), 7);
/// ```
///
/// # Stopping
/// A search answers a time limit or a stop within 0.1 s. Two steps before it run to their end,
/// because a run must have an answer however soon it is stopped: making the problem, and checking a
/// [start](Self::with_start). On a million items they take seconds. So does the set-up of the
/// papers' own algorithms.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options<S, V = u64> {
    seed: u64,
    target: Option<V>,
    memory_cap: Option<usize>,
    start: Option<S>,
    pub(crate) budget: Budget,
    pub(crate) stop_handle: Option<StopHandle>,
    pub(crate) stopwatch: Option<Stopwatch>,
}

impl<S, V> Default for Options<S, V> {
    fn default() -> Self {
        Self {
            seed: 0,
            target: None,
            memory_cap: None,
            start: None,
            budget: Budget::default(),
            stop_handle: None,
            stopwatch: None,
        }
    }
}

impl<S, V: Copy> Options<S, V> {
    /// Sets the seed, 0 by default. Different seeds give independent runs.
    #[must_use]
    pub fn with_seed(mut self, seed: u64) -> Self {
        self.seed = seed;
        self
    }

    /// Sets a work budget that scales with the input.
    #[must_use]
    pub fn with_effort(mut self, effort: Effort) -> Self {
        self.budget.effort = Some(effort);
        self
    }

    /// Sets the work budget, in place of any effort. A unit is roughly a nanosecond of one core.
    ///
    /// The run ends with the first epoch that reaches the budget, so passing the
    /// [`work`](crate::Outcome::work) of an earlier outcome replays that run exactly.
    #[must_use]
    pub fn with_work(mut self, work: u64) -> Self {
        self.budget.work = Some(work);
        self
    }

    /// Stops the search after this long. It lifts the default work budget, but not one that you set.
    #[must_use]
    pub fn with_time_limit(mut self, limit: Duration) -> Self {
        self.budget.time_limit = Some(limit);
        self
    }

    /// Stops the search at this instant. It lifts the default work budget, but not one that you set.
    #[must_use]
    pub fn with_deadline(mut self, deadline: Instant) -> Self {
        self.budget.deadline = Some(deadline);
        self
    }

    /// Sets how many lanes share each job that can be divided, from 1 to [`MAX_LANES`]. The default
    /// is 2. Set it to the number of cores that the run may use.
    ///
    /// The outcome depends on the lanes, and never on the threads that run them. An [`Effort`] grows
    /// in proportion beyond two lanes, so it takes about the same time on as many cores. So does the
    /// working state. A budget from [`with_work`](Self::with_work) stays that of all lanes together.
    #[must_use]
    pub fn with_lanes(mut self, lanes: usize) -> Self {
        self.budget.lanes = lanes.clamp(1, MAX_LANES);
        self
    }

    /// The same options with their time limit counted from now, for several runs in a row.
    #[doc(hidden)]
    #[must_use]
    pub fn with_time_running(mut self) -> Self {
        self.budget.deadline = self.budget.end();
        self
    }

    /// Has the run timed, for a benchmark.
    #[doc(hidden)]
    #[must_use]
    pub fn with_stopwatch(mut self, stopwatch: Stopwatch) -> Self {
        self.stopwatch = Some(stopwatch);
        self
    }

    /// Stops once the objective is at most `target`, or is proved never to be.
    #[must_use]
    pub fn with_target(mut self, target: V) -> Self {
        self.target = Some(target);
        self
    }

    /// Caps the memory of a search. The cap holds for each of two parts, and does not count the
    /// problem itself.
    ///
    /// - Tables grow on demand up to the cap. A full one makes the search slower, never wrong.
    /// - Working state follows the size of the input, and cannot shrink. A solver estimates it
    ///   before it allocates. If that is above both the cap and 16 MiB, it returns a
    ///   [`MemoryError`] with the amount. So small problems solve under any cap.
    ///
    /// Without this call, tables may take 1 GiB, and no run is refused.
    #[must_use]
    pub fn with_memory_cap(mut self, bytes: usize) -> Self {
        self.memory_cap = Some(bytes);
        self
    }

    /// Starts from your own solution. A worse one never comes back.
    #[must_use]
    pub fn with_start(mut self, solution: S) -> Self {
        self.start = Some(solution);
        self
    }

    /// Lets another thread stop the run through a clone of `handle`.
    #[must_use]
    pub fn with_stop_handle(mut self, handle: StopHandle) -> Self {
        self.stop_handle = Some(handle);
        self
    }

    /// The seed.
    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// The lanes.
    pub fn lanes(&self) -> usize {
        self.budget.lanes
    }

    /// The target, if any.
    pub fn target(&self) -> Option<V> {
        self.target
    }

    /// The cap on tables, in bytes.
    pub fn memory_cap(&self) -> usize {
        self.memory_cap.unwrap_or(DEFAULT_TABLE_BYTES)
    }

    /// The lanes beyond the default. A search that always has two of a kind adds so many.
    #[doc(hidden)]
    pub fn extra_lanes(&self) -> usize {
        self.budget.lanes.saturating_sub(DEFAULT_LANES)
    }

    /// Scales the bytes of a run on the default lanes to these.
    #[doc(hidden)]
    pub fn for_lanes(&self, bytes: u64) -> u64 {
        self.budget.for_lanes(bytes)
    }

    /// Refuses a run whose working state, in bytes, does not fit a cap that the caller has set.
    #[doc(hidden)]
    pub fn require_memory(&self, estimate: impl FnOnce() -> u64) -> Result<(), MemoryError> {
        let Some(cap) = self.memory_cap.map(|cap| cap as u64) else { return Ok(()) };
        match estimate() {
            needed if needed > cap.max(FREE_WORKING_BYTES) => Err(MemoryError { needed, cap }),
            _ => Ok(()),
        }
    }

    /// The solution to start from, if any.
    pub fn start(&self) -> Option<&S> {
        self.start.as_ref()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_need_above_both_the_callers_cap_and_the_floor_is_refused() {
        let free = Options::<()>::default();
        let admits = |cap, need| free.clone().with_memory_cap(cap).require_memory(|| need).is_ok();
        assert_eq!(free.require_memory(|| u64::MAX), Ok(()));
        assert!(admits(0, 16 << 20) && !admits(0, (16 << 20) + 1));
        assert!(admits(1 << 30, 1 << 30) && !admits(1 << 30, (1 << 30) + 1));
        let error = free.with_memory_cap(1 << 20).require_memory(|| (20 << 20) + 1).unwrap_err();
        assert_eq!(error.to_string(), "the run needs about 21 MiB of memory, and the cap is 1 MiB");
    }
}
