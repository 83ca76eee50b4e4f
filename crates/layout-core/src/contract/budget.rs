use std::time::{Duration, Instant};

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
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Budget {
    pub effort: Option<Effort>,
    pub work: Option<u64>,
    pub time_limit: Option<Duration>,
    pub deadline: Option<Instant>,
}

impl Budget {
    pub fn work_limit(&self, items: usize) -> u64 {
        let timed = self.time_limit.is_some() || self.deadline.is_some();
        match (self.work, self.effort) {
            (Some(work), _) => work,
            (None, Some(effort)) => effort.work(items),
            (None, None) if timed => u64::MAX,
            (None, None) => Effort::Default.work(items),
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
    fn extreme_limits_do_not_overflow() {
        assert!(Effort::Thorough.work(usize::MAX) > Effort::Default.work(usize::MAX));
        assert_eq!(Budget { time_limit: Some(Duration::MAX), ..Budget::default() }.end(), None);
    }
}
