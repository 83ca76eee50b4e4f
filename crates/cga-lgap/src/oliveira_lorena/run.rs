use layout_core::collections::paced;
use layout_core::search::{Driver, unmonitored};
use layout_core::{Monitor, Stream, TrackLayout};

use super::Parameters;
use super::board::{Stats, Trials};
use super::evolution::Trial;
use crate::search::start;
use crate::{Certificate, Error, Options, Problem};

/// So many trials run side by side.
const LANES: u64 = 2;

/// The best layout of all trials, with the column bound.
pub type Outcome = layout_core::Outcome<TrackLayout, Certificate, Stats>;

/// Runs the trials, until they end, the budget is spent or the layout meets its bounds.
///
/// A trial evaluates O(generations x recombinations) individuals, each in O(nw) passes over the
/// pins for each step of its descent.
///
/// # Errors
/// A parameter is out of its range, or the options' start is no order for the problem.
/// [`Error::Unsupported`] for a problem with rules.
/// [`Error::Memory`] if the options set a memory cap that cannot be kept.
pub fn solve(
    problem: &Problem,
    parameters: &Parameters,
    options: &Options,
) -> Result<Outcome, Error> {
    solve_with(problem, parameters, options, unmonitored)
}

/// As [`solve`], with a monitor that sees the run's progress and can stop it.
///
/// # Errors
/// As [`solve`].
pub fn solve_with(
    problem: &Problem,
    parameters: &Parameters,
    options: &Options,
    monitor: impl Monitor<TrackLayout>,
) -> Result<Outcome, Error> {
    parameters.validate()?;
    if problem.ruled.is_some() {
        return Err(Error::Unsupported);
    }
    let instance = &problem.instance;
    options.require_memory(|| crate::memory::of_paper(instance))?;
    // The gates as given, so that no other method has a hand in the result.
    let given: Vec<u32> = (0..instance.matrix.gate_count() as u32).collect();
    let given = paced::complete(instance.candidate(&given));
    let trials =
        Trials { best: start::incumbent(instance, given, options)?, stats: Stats::default() };
    let mut driver = Driver::new(trials, options, problem.netlist().cell_count());
    let (seed, memory) = (options.seed(), options.memory_cap() / LANES as usize);
    for first_trial in 0..LANES {
        driver.spawn(async move |mut lane| {
            for trial in (first_trial..parameters.trials).step_by(LANES as usize) {
                Trial::new(instance, *parameters, memory, Stream::new(seed, trial), &mut lane)
                    .run()
                    .await;
            }
        });
    }
    Ok(driver.run(monitor))
}
