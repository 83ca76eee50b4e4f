use layout_core::collections::paced;
use layout_core::search::{Driver, unmonitored};
use layout_core::{Monitor, Stream, TrackLayout};

use super::Parameters;
use super::board::{Stats, Trials};
use super::evolution::{Trial, candidate, random_order};
use crate::model::Instance;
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
    run(problem, parameters, options, None, monitor)
}

/// Runs trial `number` alone, just as [`solve`] runs it with the same seed, and returns its own
/// best layout and counters. [`Parameters::trials`] plays no part.
///
/// The budget is for this one trial. If it runs out, the outcome's stop is not
/// [`Finished`](crate::Stop::Finished) or [`Proved`](crate::Stop::Proved). Trials share nothing, so
/// you may run them on threads of your own. [`solve`] gives their complexity.
///
/// ```
/// use cga_lgap::oliveira_lorena::{Parameters, trial};
/// use cga_lgap::{Netlist, Options, Problem, check};
///
/// // A row of the paper's Table III: the five best of ten trials, and how many had the best tracks.
/// let problem = Problem::new(&Netlist::new(8, (0..8).map(|gate| [gate, (gate + 3) % 8]))?)?;
/// let parameters = Parameters::as_printed().with_generations(20);
/// let mut results = Vec::new();
/// for number in 0..10 {
///     let outcome = trial(&problem, &parameters, &Options::default(), number)?;
///     let found = check(&problem, outcome.best().ok_or("no layout")?)?;
///     results.push((found.tracks, found.wire_length));
/// }
/// results.sort();
/// let at_best = results.iter().filter(|result| result.0 == results[0].0).count();
/// println!("{:?}, {}%", &results[..5], 10 * at_best);
/// assert_eq!(results[0], (3, 22));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// As [`solve`].
pub fn trial(
    problem: &Problem,
    parameters: &Parameters,
    options: &Options,
    number: u64,
) -> Result<Outcome, Error> {
    run(problem, parameters, options, Some(number), unmonitored)
}

/// Runs the trial `only`, or else all.
fn run(
    problem: &Problem,
    parameters: &Parameters,
    options: &Options,
    only: Option<u64>,
    monitor: impl Monitor<TrackLayout>,
) -> Result<Outcome, Error> {
    let instance = supported(problem, parameters)?;
    options.require_memory(|| crate::memory::of_paper(instance))?;
    let (seed, memory) = (options.seed(), options.memory_cap() / LANES as usize);
    // No other method has a hand in the first layout: it is the first trial's, or the order given.
    let first = match only.or(parameters.as_printed.then_some(0)) {
        Some(number) => random_order(instance, &mut Stream::new(seed, number)),
        None => (0..instance.matrix.gate_count() as u32).collect(),
    };
    let first = paced::complete(candidate(instance, &first, parameters));
    let trials =
        Trials { best: start::incumbent(instance, first, options)?, stats: Stats::default() };
    let mut driver = Driver::new(trials, options, problem.netlist().cell_count());
    let (lanes, shared_trials) = if only.is_some() { (1, 0) } else { (LANES, parameters.trials) };
    for index in 0..lanes {
        let shared = (index..shared_trials).step_by(LANES as usize);
        driver.spawn(async move |mut lane| {
            for number in only.into_iter().chain(shared) {
                Trial::new(instance, *parameters, memory, Stream::new(seed, number), &mut lane)
                    .run()
                    .await;
            }
        });
    }
    Ok(driver.run(monitor))
}

/// The instance, if the algorithm can run on it with these parameters.
pub(super) fn supported<'a>(
    problem: &'a Problem,
    parameters: &Parameters,
) -> Result<&'a Instance, Error> {
    parameters.validate()?;
    if problem.ruled.is_some() { Err(Error::Unsupported) } else { Ok(&problem.instance) }
}
