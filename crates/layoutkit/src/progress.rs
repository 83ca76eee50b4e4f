use std::fmt::Display;
use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use layout_core::{Monitor, Progress};

use crate::flags::SearchFlags;

const STEPS: u64 = 1000;
/// A run shorter than this shows no bar.
const DELAY: Duration = Duration::from_millis(200);

/// A monitor that shows the best value and the bound closing in, if standard error is a terminal.
/// `show` puts a value into the file's units.
pub fn bar<S, V: Copy, T: Display>(
    flags: &SearchFlags,
    objective: &'static str,
    show: impl Fn(V) -> T,
) -> impl Monitor<S, V> {
    labelled_bar(flags.time_limit, move |progress| {
        let best = progress.value.map_or("none yet".into(), |value| show(value).to_string());
        format!("{objective} {best}, bound {}", show(progress.lower_bound))
    })
}

/// A monitor that shows how much of the budget is spent, and a label.
pub fn labelled_bar<S, V, L: Fn(&Progress<'_, S, V>) -> String>(
    time_limit: Option<Duration>,
    label: L,
) -> impl Monitor<S, V> {
    let style = ProgressStyle::with_template("{bar:24} {elapsed:>4}  {msg}");
    let bar = ProgressBar::new(STEPS)
        .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
        .with_finish(ProgressFinish::AndClear);
    let started = Instant::now();
    move |progress: &Progress<'_, S, V>| {
        let elapsed = started.elapsed();
        if elapsed >= DELAY && !bar.is_hidden() {
            let by_work = progress.work_limit.map(|limit| progress.work as f64 / limit as f64);
            let by_time = time_limit.map(|limit| elapsed.div_duration_f64(limit));
            let done = by_work.into_iter().chain(by_time).fold(0.0, f64::max);
            bar.set_position((done.min(1.0) * STEPS as f64) as u64);
            bar.set_message(label(progress));
        }
        ControlFlow::Continue(())
    }
}
