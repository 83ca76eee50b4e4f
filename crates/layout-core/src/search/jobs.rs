//! Runs independent jobs, on the caller's rayon pool with the `parallel` feature.

use std::time::Instant;

use super::Stopwatch;

/// How the jobs of an epoch are run.
#[derive(Clone, Copy)]
pub(super) struct Jobs<'a> {
    /// Whether they take long enough to wake other threads.
    pub are_long: bool,
    pub stopwatch: Option<&'a Stopwatch>,
}

impl Jobs<'_> {
    /// Starts them in their order.
    pub fn run<T: Send>(self, jobs: Vec<T>, run: impl Fn(T) + Send + Sync) {
        if !self.are_long || jobs.len() < 2 {
            jobs.into_iter().for_each(run);
        } else if let Some(stopwatch) = self.stopwatch {
            let timed = |job| {
                let start = Instant::now();
                run(job);
                start.elapsed()
            };
            stopwatch.record(&jobs.into_iter().map(timed).collect::<Vec<_>>());
        } else {
            #[cfg(feature = "parallel")]
            use rayon::iter::{ParallelBridge, ParallelIterator};
            let jobs = jobs.into_iter();
            #[cfg(feature = "parallel")]
            let jobs = jobs.par_bridge();
            jobs.for_each(run);
        }
    }
}
