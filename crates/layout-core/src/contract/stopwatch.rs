use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Duration;

/// Models a run on more cores than the machine has. Clones share the reading.
///
/// The run must have one thread. The driver times each of the jobs that could run side by side, and
/// deals them to the cores as a pool of threads would. The run's time less [`saved`](Self::saved) is
/// its critical path. The model leaves out the cost of waking threads, and of sharing caches and
/// memory.
#[derive(Clone, Debug)]
pub struct Stopwatch {
    cores: usize,
    saved_nanoseconds: Arc<AtomicU64>,
}

impl Stopwatch {
    /// One for a machine with so many cores.
    pub fn new(cores: usize) -> Self {
        Self { cores: cores.max(1), saved_nanoseconds: Arc::default() }
    }

    /// By how much those cores would have shortened the runs so far.
    pub fn saved(&self) -> Duration {
        Duration::from_nanos(self.saved_nanoseconds.load(Relaxed))
    }

    /// Takes the times of independent jobs. Each goes to the core that is free first.
    pub(crate) fn record(&self, jobs: &[Duration]) {
        let mut busy = vec![Duration::ZERO; self.cores.min(jobs.len())];
        for &job in jobs {
            busy.iter_mut().min().into_iter().for_each(|core| *core += job);
        }
        let saved = jobs.iter().sum::<Duration>() - busy.into_iter().max().unwrap_or_default();
        self.saved_nanoseconds.fetch_add(saved.as_nanos() as u64, Relaxed);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn jobs_take_as_long_as_the_busiest_core() {
        let saved = [1, 2, 9].map(|cores| {
            let stopwatch = Stopwatch::new(cores);
            stopwatch.record(&[5, 3, 3, 1].map(Duration::from_secs));
            stopwatch.saved().as_secs()
        });
        assert_eq!(saved, [0, 6, 7]);
    }
}
