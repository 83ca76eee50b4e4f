use std::time::{Duration, Instant};

/// The lanes of a run, unless [`with_lanes`](crate::Options::with_lanes) sets others: 2.
pub const DEFAULT_LANES: usize = 2;
/// The most lanes: 256.
pub const MAX_LANES: usize = 256;

/// How hard a solver tries: a work budget that scales with the size of the input.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Effort {
    /// About a millisecond on 30 items, for a tool's inner loop.
    Quick,
    /// At most a few seconds on inputs of up to some ten thousand items.
    #[default]
    Default,
    /// Minutes.
    Thorough,
}

impl Effort {
    /// The work that this effort allows on an input of `items` cells, gates, blocks or nets.
    pub fn work(self, items: usize) -> u64 {
        let items = (items as u64).clamp(1, 1 << 32);
        // Small inputs get a search; large ones at least a fixed amount for each item.
        let default = (items * 20_000_000).min(4_000_000_000) + items * 50_000;
        match self {
            Self::Quick => items * 25_000,
            Self::Default => default,
            Self::Thorough => default * 64,
        }
    }
}

/// The limits that the caller has set. Only the driver reads them.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Budget {
    pub lanes: usize,
    pub effort: Option<Effort>,
    pub work: Option<u64>,
    pub time_limit: Option<Duration>,
    pub deadline: Option<Instant>,
}

impl Default for Budget {
    fn default() -> Self {
        Self { lanes: DEFAULT_LANES, effort: None, work: None, time_limit: None, deadline: None }
    }
}

impl Budget {
    /// Scales an amount for the default lanes up to these.
    pub fn for_lanes(&self, amount: u64) -> u64 {
        let extra = self.lanes.saturating_sub(DEFAULT_LANES) as u64;
        amount.saturating_add((amount / DEFAULT_LANES as u64).saturating_mul(extra))
    }

    pub fn work_limit(&self, items: usize) -> u64 {
        let timed = self.time_limit.is_some() || self.deadline.is_some();
        match (self.work, self.effort) {
            (Some(work), _) => work,
            (None, Some(effort)) => self.for_lanes(effort.work(items)),
            (None, None) if timed => u64::MAX,
            (None, None) => self.for_lanes(Effort::Default.work(items)),
        }
    }

    /// When a run that starts now must end. Reads the clock only if there is a time limit.
    pub fn end(&self) -> Option<Instant> {
        let after_limit = self.time_limit.and_then(|limit| Instant::now().checked_add(limit));
        [after_limit, self.deadline].into_iter().flatten().min()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_time_limit_lifts_only_the_default_budget() {
        let timed = Budget { time_limit: Some(Duration::from_secs(1)), ..Budget::default() };
        assert_eq!(Budget::default().work_limit(30), Effort::Default.work(30));
        assert_eq!(timed.work_limit(30), u64::MAX);
        assert_eq!(Budget { work: Some(7), ..timed }.work_limit(30), 7);
        assert_eq!(Budget { effort: Some(Effort::Quick), ..timed }.work_limit(30), 750_000);
    }

    #[test]
    fn more_lanes_raise_an_effort_and_not_a_given_work() {
        let quick = |lanes| Budget { lanes, effort: Some(Effort::Quick), ..Budget::default() };
        assert_eq!([1, 2, 3].map(|lanes| quick(lanes).work_limit(4)), [100_000, 100_000, 150_000]);
        assert_eq!(Budget { work: Some(7), ..quick(16) }.work_limit(4), 7);
    }

    #[test]
    fn extreme_limits_do_not_overflow() {
        assert!(Effort::Thorough.work(usize::MAX) > Effort::Default.work(usize::MAX));
        assert_eq!(Budget { time_limit: Some(Duration::MAX), ..Budget::default() }.end(), None);
    }
}
