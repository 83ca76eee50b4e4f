//! Time and memory.

use std::time::Instant;

/// What `job` returns, and the seconds that it took.
pub fn timed<T>(job: impl FnOnce() -> T) -> (T, f64) {
    let started = Instant::now();
    let value = job();
    (value, started.elapsed().as_secs_f64())
}

/// What `job` returns, and the seconds for which all threads ran meanwhile (on Linux only). Other
/// programs on the machine change that far less than they change the clock's.
pub fn processor_timed<T>(job: impl FnOnce() -> T) -> (T, Option<f64>) {
    const TICKS_IN_A_SECOND: f64 = 100.0;
    let ticks = || -> Option<f64> {
        let status = std::fs::read_to_string("/proc/self/stat").ok()?;
        let user_and_system = status.rsplit_once(')')?.1.split_whitespace().skip(11).take(2);
        user_and_system.map(|ticks| ticks.parse::<f64>().ok()).sum()
    };
    let (before, value) = (ticks(), job());
    (value, ticks().zip(before).map(|(after, before)| (after - before) / TICKS_IN_A_SECOND))
}

/// What `job` returns, and the process's peak resident megabytes while it ran (on Linux only).
pub fn peak_megabytes<T>(job: impl FnOnce() -> T) -> (T, Option<f64>) {
    let reset = std::fs::write("/proc/self/clear_refs", "5");
    let value = job();
    let peak = || {
        reset.ok()?;
        let status = std::fs::read_to_string("/proc/self/status").ok()?;
        let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
        Some(line.split_whitespace().next()?.parse::<f64>().ok()? * 1024.0 / 1e6)
    };
    (value, peak())
}

/// The arithmetic mean.
pub fn mean(values: impl IntoIterator<Item = f64>) -> f64 {
    let (sum, count) =
        values.into_iter().fold((0.0, 0.0), |(sum, n), value| (sum + value, n + 1.0));
    sum / count
}
