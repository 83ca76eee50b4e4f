use std::time::Instant;

use super::{Options, Stop, StopHandle};

/// The two things from outside that can cut a run short.
#[derive(Debug, Default)]
pub(crate) struct Alarm {
    deadline: Option<Instant>,
    handle: Option<StopHandle>,
}

impl Alarm {
    /// A time limit counts from this call.
    pub fn new<S, V>(options: &Options<S, V>) -> Self {
        Self { deadline: options.budget.end(), handle: options.stop_handle.clone() }
    }

    pub fn rung(&self) -> Option<Stop> {
        if self.handle.as_ref().is_some_and(StopHandle::is_stopped) {
            return Some(Stop::Interrupted);
        }
        self.deadline.filter(|&deadline| Instant::now() >= deadline).map(|_| Stop::TimeLimit)
    }
}
