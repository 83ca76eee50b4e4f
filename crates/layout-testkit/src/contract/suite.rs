use super::Solver;
use super::promises::Reference;
use crate::Error;

/// One part of the contract.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Promise {
    /// Each best solution passes `check` with the value that is claimed, and a nearest miss fails it.
    Solution,
    /// The bound passes `check_bound` with the expected evidence, and no solution is below it.
    Bound,
    /// A run ends with the first epoch that reaches its work budget.
    Budget,
    /// The monitor sees each improvement and the final result, and can stop the run.
    Monitor,
    /// The outcome is the same on 1, 2 and 8 threads, and with five lanes on 1 and 2.
    Threads,
    /// More work never gives a worse solution or bound.
    MoreWork,
    /// A stop handle or a time limit ends a run between two epochs, and the reported work replays
    /// it. A stop within an epoch is not tried.
    Replay,
    /// A start never comes back worse.
    Start,
    /// A target stops the run as soon as it is reached or refuted.
    Target,
    /// Under a tiny memory cap, solutions and bounds are still right.
    MemoryCap,
}

/// How to test a [`Solver`] for every [`Promise`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Suite {
    work: u64,
    seed: u64,
    skipped: Vec<Promise>,
}

impl Default for Suite {
    fn default() -> Self {
        Self { work: 20_000_000, seed: 0, skipped: Vec::new() }
    }
}

impl Suite {
    /// Sets the budget of the longest runs: 20 million units by default.
    #[must_use]
    pub fn with_work(self, work: u64) -> Self {
        Self { work, ..self }
    }

    /// Sets the solver's seed, 0 by default.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Leaves out the runs for a promise that does not apply, such as [`Promise::Start`] for a
    /// solver that only proves bounds. Every run that is made is still checked for its solution,
    /// its bound, its budget and what its monitor sees.
    #[must_use]
    pub fn without(mut self, promise: Promise) -> Self {
        self.skipped.push(promise);
        self
    }

    /// Tests the solver, on thread pools of its own. The [module](super) has an example.
    ///
    /// It takes about five times the budget in all. A panic of the solver passes through.
    ///
    /// # Errors
    /// [`Error::Broken`] names the first promise that the solver breaks. [`Error::Inconclusive`]
    /// means that a promise could not be tested: the run ended before some three million units of
    /// work, which is too soon to use threads, or found no solution to start from or aim at.
    pub fn run<S: Solver>(&self, solver: &S) -> Result<(), Error> {
        let reference = Reference::new(solver, self.work, self.seed)?;
        let test = |promise| match promise {
            _ if self.skipped.contains(&promise) => Ok(()),
            // Every run checks these.
            Promise::Solution | Promise::Bound | Promise::Budget => Ok(()),
            Promise::Threads => reference.threads(),
            Promise::Monitor => reference.monitor(),
            Promise::MoreWork => reference.more_work(),
            Promise::Replay => reference.replay(),
            Promise::Start => reference.start(),
            Promise::Target => reference.target(),
            Promise::MemoryCap => reference.memory_cap(),
        };
        use Promise::{MemoryCap, Monitor, MoreWork, Replay, Start, Target, Threads};
        [Threads, Monitor, MoreWork, Replay, Start, Target, MemoryCap]
            .into_iter()
            .try_for_each(test)
    }
}
