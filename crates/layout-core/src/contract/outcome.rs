use std::fmt;

use super::Standing;

/// What a run has established.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
pub enum Status {
    /// The best solution meets the bound on every objective.
    Optimal,
    /// There is a solution, and a better one may exist.
    Feasible,
    /// It is proved that no solution exists.
    Infeasible,
    /// No solution was found, and none is ruled out.
    Unknown,
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Optimal => "optimal",
            Self::Feasible => "feasible",
            Self::Infeasible => "infeasible",
            Self::Unknown => "unknown",
        })
    }
}

/// Why a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
#[non_exhaustive]
pub enum Stop {
    /// The answer is proved optimal or infeasible.
    Proved,
    /// The algorithm ran to its end, without a proof.
    Finished,
    /// The objective is at most the target.
    TargetReached,
    /// It is proved that no solution reaches the target.
    TargetRefuted,
    /// The work budget is spent.
    WorkLimit,
    /// The time limit or the deadline has passed.
    TimeLimit,
    /// The monitor or a stop handle asked for it.
    Interrupted,
    /// A check by `verify` would outgrow the memory cap. No search ends this way.
    MemoryLimit,
}

impl fmt::Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Proved => "proved",
            Self::Finished => "finished",
            Self::TargetReached => "target reached",
            Self::TargetRefuted => "target refuted",
            Self::WorkLimit => "work limit",
            Self::TimeLimit => "time limit",
            Self::Interrupted => "interrupted",
            Self::MemoryLimit => "memory limit",
        })
    }
}

/// What is known of one objective: the optimum lies from `lower_bound` to `value`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Interval<V = u64> {
    /// No solution does better.
    pub lower_bound: V,
    /// What the best solution reaches, if there is one.
    pub value: Option<V>,
}

impl<V: Copy + Ord> Interval<V> {
    /// Whether the value meets the bound.
    pub fn is_closed(&self) -> bool {
        self.value.is_some_and(|value| value <= self.lower_bound)
    }
}

/// The result of a run: a solution `S`, a bound with its certificate `C`, and statistics `T`.
/// The objective is measured in `V`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Outcome<S, C, T, V = u64> {
    pub(crate) standing: Standing<S, C, V>,
    pub(crate) stop: Stop,
    pub(crate) work: u64,
    pub(crate) stats: T,
}

impl<S, C, T, V: Copy + Ord> Outcome<S, C, T, V> {
    /// What the run has established.
    pub fn status(&self) -> Status {
        self.standing.status()
    }

    /// The best solution. It passes the crate's `check`.
    pub fn best(&self) -> Option<&S> {
        self.standing.best()
    }

    /// The best solution, by value.
    pub fn into_best(self) -> Option<S> {
        self.standing.into_best()
    }

    /// When there is no solution, the attempt that came nearest. It does not pass `check`.
    pub fn nearest_miss(&self) -> Option<&S> {
        self.standing.nearest_miss()
    }

    /// The objective of the best solution.
    pub fn value(&self) -> Option<V> {
        self.standing.value()
    }

    /// No solution has a smaller objective.
    pub fn lower_bound(&self) -> V {
        self.standing.lower_bound()
    }

    /// The second objective, where the problem has one. Its bound holds for the solutions that are
    /// no worse than the best in the first objective.
    pub fn secondary(&self) -> Option<Interval<V>> {
        self.standing.secondary()
    }

    /// The argument behind the bound, for the crate's `check_bound`.
    pub fn certificate(&self) -> &C {
        self.standing.certificate()
    }

    /// Why the run ended.
    pub fn stop(&self) -> Stop {
        self.stop
    }

    /// The work done. Passed to [`with_work`](crate::Options::with_work), it replays this run.
    pub fn work(&self) -> u64 {
        self.work
    }

    /// The algorithm's counters.
    pub fn stats(&self) -> &T {
        &self.stats
    }

    /// The outcome without its counters, which gives all of a crate's algorithms one type.
    pub fn without_stats(self) -> Outcome<S, C, (), V> {
        self.map_stats(drop)
    }

    /// The same outcome with other counters.
    pub fn map_stats<U>(self, map: impl FnOnce(T) -> U) -> Outcome<S, C, U, V> {
        self.standing.into_outcome(self.stop, self.work, map(self.stats))
    }
}
