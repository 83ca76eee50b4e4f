//! The promises that take more runs to test. Each compares them with one reference run.

use std::ops::ControlFlow;
use std::time::Duration;

use layout_core::{Status, Stop, StopHandle};

use super::run::{Run, Snapshot, require};
use super::solver::OptionsOf;
use super::{Promise, Solver};
use crate::Error;

/// From this much work on, layout-core's driver spreads an epoch's lanes over threads.
pub const PARALLEL_FROM: u64 = 1 << 20;
/// No table at all, and room for a few entries.
const TINY_CAPS: [usize; 2] = [0, 20_000];
const MORE_LANES: usize = 5;

pub struct Reference<'a, S: Solver> {
    solver: &'a S,
    budget: u64,
    seed: u64,
    run: Run<S>,
    /// About a third of the way, where shorter runs end. The epochs after it use threads.
    early: Snapshot<S::Value>,
}

fn go_on(_work: u64) -> ControlFlow<()> {
    ControlFlow::Continue(())
}

impl<'a, S: Solver> Reference<'a, S> {
    pub fn new(solver: &'a S, budget: u64, seed: u64) -> Result<Self, Error> {
        let run = Run::new(solver, OptionsOf::<S>::default().with_seed(seed), budget, 2, go_on)?;
        let Snapshot { work, .. } = run.end;
        let early = run.history.iter().rfind(|early| early.work <= work / 3);
        let Some(&early) = early.filter(|early| early.work >= PARALLEL_FROM) else {
            return Err(Error::Inconclusive(format!(
                "the run ended after {work} units ({}), too soon to show anything on threads",
                run.outcome.stop()
            )));
        };
        Ok(Self { solver, budget, seed, run, early })
    }

    fn options(&self) -> OptionsOf<S> {
        OptionsOf::<S>::default().with_seed(self.seed)
    }

    /// Another run on two threads. Neither run's bound may rule out the other's solution.
    fn run(&self, options: OptionsOf<S>, budget: u64) -> Result<Run<S>, Error> {
        let run = Run::new(self.solver, options, budget, 2, go_on)?;
        for (bounded, solved) in [(&run, &self.run), (&self.run, &run)] {
            let (bound, status) = (bounded.end.lower_bound, bounded.outcome.status());
            let Some(value) = solved.end.value() else { continue };
            require!(
                Promise::Bound,
                bound <= value && status != Status::Infeasible,
                "one run is {status} with a bound of {bound:?}, and another reaches {value:?}"
            );
        }
        Ok(run)
    }

    pub fn threads(&self) -> Result<(), Error> {
        for threads in [1, 8] {
            let run = Run::new(self.solver, self.options(), self.budget, threads, go_on)?;
            require!(
                Promise::Threads,
                run.outcome == self.run.outcome && run.history == self.run.history,
                "the runs on 2 and on {threads} threads differ, and end at {:?} and {:?}",
                self.run.end,
                run.end
            );
        }
        let divided = self.options().with_lanes(MORE_LANES);
        let on_two = self.run(divided.clone(), self.budget / 2)?;
        let on_one = Run::new(self.solver, divided, self.budget / 2, 1, go_on)?;
        require!(
            Promise::Threads,
            on_one.outcome == on_two.outcome && on_one.history == on_two.history,
            "with {MORE_LANES} lanes, the runs on 1 and on 2 threads end at {:?} and {:?}",
            on_one.end,
            on_two.end
        );
        Ok(())
    }

    pub fn monitor(&self) -> Result<(), Error> {
        let early = self.early;
        let stop = |work| if work < early.work { go_on(work) } else { ControlFlow::Break(()) };
        let Run { outcome, end, .. } = Run::new(self.solver, self.options(), self.budget, 2, stop)?;
        require!(
            Promise::Monitor,
            (outcome.stop(), end) == (Stop::Interrupted, early),
            "a run that was stopped at {early:?} ended at {end:?} ({})",
            outcome.stop()
        );
        Ok(())
    }

    pub fn more_work(&self) -> Result<(), Error> {
        let (short, long) = (self.run(self.options(), self.early.work)?.end, self.run.end);
        require!(Promise::MoreWork, long.is_as_good_as(&short), "{short:?} beats {long:?}");
        Ok(())
    }

    pub fn replay(&self) -> Result<(), Error> {
        let (handle, early) = (StopHandle::new(), self.early);
        let stop = |work| {
            if work >= early.work {
                handle.stop();
            }
            go_on(work)
        };
        let by_handle = self.options().with_stop_handle(handle.clone());
        let by_clock = self.options().with_time_limit(Duration::ZERO);
        for (options, reason) in [(by_handle, Stop::Interrupted), (by_clock, Stop::TimeLimit)] {
            let stopped = Run::new(self.solver, options, self.budget, 2, stop)?;
            let (stop, work) = (stopped.outcome.stop(), stopped.end.work);
            require!(Promise::Replay, stop == reason, "{stop:?} in place of {reason:?}");
            let replayed = self.run(self.options(), work)?;
            require!(
                Promise::Replay,
                replayed.outcome.stop() == Stop::WorkLimit && replayed.agrees_with(&stopped),
                "a run that was stopped at {:?} differs from its replay, which ends at {:?}",
                stopped.end,
                replayed.end
            );
        }
        Ok(())
    }

    pub fn start(&self) -> Result<(), Error> {
        let (start, known) = (self.run.outcome.best().ok_or_else(unsolved)?, self.run.end);
        for budget in [0, self.early.work] {
            let options = self.options().with_seed(!self.seed).with_start(start.clone());
            let end = self.run(options, budget)?.end;
            require!(
                Promise::Start,
                end.has_solution_as_good_as(&known),
                "a start of {:?} came back as {:?}",
                known.score,
                end.score
            );
        }
        Ok(())
    }

    pub fn target(&self) -> Result<(), Error> {
        let reachable = self.early.value().or(self.run.end.value()).ok_or_else(unsolved)?;
        let (bound, one) = (self.early.lower_bound, S::Value::from(1));
        let refutable = (bound >= one).then(|| bound - one);
        [reachable].into_iter().chain(refutable).try_for_each(|target| self.stops_at(target))
    }

    fn stops_at(&self, target: S::Value) -> Result<(), Error> {
        let Run { outcome, history, end } =
            self.run(self.options().with_target(target), self.budget)?;
        let verdict = |at: &Snapshot<S::Value>| match at.value() {
            Some(value) if value <= target => Some((at.work, Stop::TargetReached)),
            _ => (at.lower_bound > target).then_some((at.work, Stop::TargetRefuted)),
        };
        let stop = outcome.stop();
        let Some((work, reason)) = history.iter().find_map(verdict) else {
            let is_claimed = matches!(stop, Stop::TargetReached | Stop::TargetRefuted);
            require!(Promise::Target, !is_claimed, "{stop:?} for {target:?}, at {end:?}");
            let detail = format!("a target of {target:?} was not settled within the budget");
            return Err(Error::Inconclusive(detail));
        };
        require!(
            Promise::Target,
            end.work == work && (stop == reason || stop == Stop::Proved),
            "{reason:?} was due for {target:?} at {work} units, and the run ended at {end:?} ({stop})"
        );
        Ok(())
    }

    pub fn memory_cap(&self) -> Result<(), Error> {
        for cap in TINY_CAPS {
            if let Err(cause) = self.run(self.options().with_memory_cap(cap), self.early.work) {
                let Error::Broken { detail, .. } = cause else { return Err(cause) };
                let detail = format!("under a cap of {cap} bytes, {detail}");
                return Err(Error::Broken { promise: Promise::MemoryCap, detail });
            }
        }
        Ok(())
    }
}

fn unsolved() -> Error {
    Error::Inconclusive("the solver found no solution within the budget".into())
}
