use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::outcome::Interval;

/// A closure that watches a run.
///
/// It is called on the caller's thread, once before the search and then after every epoch, and
/// stops the run by returning [`ControlFlow::Break`].
pub trait Monitor<S, V = u64>: FnMut(&Progress<'_, S, V>) -> ControlFlow<()> {}

impl<S, V, F: FnMut(&Progress<'_, S, V>) -> ControlFlow<()>> Monitor<S, V> for F {}

/// Where a run stands between two epochs.
#[derive(Debug)]
#[non_exhaustive]
pub struct Progress<'a, S, V = u64> {
    /// The best solution so far.
    pub best: Option<&'a S>,
    /// The objective of `best`.
    pub value: Option<V>,
    /// No solution has a smaller objective.
    pub lower_bound: V,
    /// The second objective, where the problem has one.
    pub secondary: Option<Interval<V>>,
    /// Whether `best` has changed since the last call.
    pub improved: bool,
    /// The work done so far.
    pub work: u64,
    /// The work budget, unless only time limits the run.
    pub work_limit: Option<u64>,
}

/// Stops runs from another thread. Clones share one flag, which stays set.
///
/// ```
/// let handle = layout_core::StopHandle::new();
/// let remote = handle.clone();
/// std::thread::spawn(move || remote.stop()).join().unwrap();
/// assert!(handle.is_stopped());
/// ```
#[derive(Clone, Debug, Default)]
pub struct StopHandle(Arc<AtomicBool>);

impl StopHandle {
    /// A handle that has not been stopped.
    pub fn new() -> Self {
        Self::default()
    }

    /// Makes every run that holds this handle return its best result so far.
    pub fn stop(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether [`stop`](Self::stop) has been called.
    pub fn is_stopped(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}
