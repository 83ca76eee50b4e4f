//! What more lanes would save on more cores.
//!
//! Each run has one thread. A [`Stopwatch`] times the jobs of each epoch and deals them to as many
//! cores as there are lanes, which gives the run's critical path.

use layout_core::search::Stopwatch;
use layout_core::{DEFAULT_LANES, Netlist, Options, Outcome, Stop, Stream};
use multibsg::{Block, BlockDesign};

use super::{Setting, Table, gates, head};
use crate::data::Result;
use crate::measure::timed;
use crate::placed::{generated, generated_on_layers};

/// The tables.
pub const TABLES: &[Table] = &[("critical-path", critical_path)];

const MANY_LANES: usize = 16;
/// A job that takes fewer seconds gets the quickest of three runs.
const SHORT_RUN: f64 = 8.0;
/// The limit on a run, in seconds.
const PATIENCE: f64 = 600.0;

fn critical_path(setting: &Setting) -> Result<()> {
    head(&[
        "Job",
        "Default, on one thread",
        "Critical path of 16 lanes",
        "Ratio",
        "Their work over the default's",
    ]);
    for (name, has_layers) in
        [("a million nets in two dimensions", false), ("a million nets on six layers", true)]
    {
        let name = format!("The verdict on {name}");
        if setting.wants(&name) {
            let generate = if has_layers { generated_on_layers } else { generated };
            let problem = quadroute_bound::Problem::new(&generate(1000, setting.seed)?)?;
            row(setting, &name, |options| {
                Ok(quadroute_bound::solve(&problem, &options.with_target(0))?)
            })?;
        }
    }
    let matrix = gates::problem(&setting.data, "chu-stuckey/Random-125-125-6-1.txt")?;
    let matrix = matrix.with_objective(cga_lgap::Objective::Tracks)?;
    row(setting, "The least tracks of Random-125-125-6-1", |options| {
        Ok(cga_lgap::solve(&matrix, &options)?)
    })?;

    let mut stream = Stream::new(setting.seed, 0);
    let pairs = (0..33_usize).flat_map(|a| (0..a).map(move |b| [a, b]));
    let graph =
        cutwidth_gs::Problem::new(&Netlist::new(33, pairs.filter(|_| stream.chance(0.5)))?)?;
    row(setting, "The cutwidth of a dense graph of 33 cells", |options| {
        Ok(cutwidth_gs::solve(&graph, &options)?)
    })?;

    let mut stream = Stream::new(setting.seed, 1);
    let mut side = || 20 + stream.below(81) as i64;
    let blocks = (0..9)
        .map(|_| Block::rectangle(side(), side()))
        .collect::<std::result::Result<Vec<_>, _>>()?;
    let packing = multibsg::Problem::new(&BlockDesign::new(blocks)?)?;
    row(setting, "The least area of nine rectangles", |options| {
        Ok(multibsg::solve(&packing, &options)?)
    })
}

fn row<S, C, T, V: Copy + Ord>(
    setting: &Setting,
    name: &str,
    solve: impl Fn(Options<S, V>) -> Result<Outcome<S, C, T, V>> + Sync,
) -> Result<()> {
    if !setting.wants(name) {
        return Ok(());
    }
    let one_thread = rayon::ThreadPoolBuilder::new().num_threads(1).build()?;
    let run = |lanes, cores| {
        let stopwatch = Stopwatch::new(cores);
        let options = setting.options(PATIENCE).with_lanes(lanes).with_stopwatch(stopwatch.clone());
        match timed(|| solve(options)) {
            (Ok(outcome), seconds)
                if matches!(outcome.stop(), Stop::Proved | Stop::TargetReached) =>
            {
                Ok((seconds - stopwatch.saved().as_secs_f64(), outcome.work() as f64))
            }
            (Ok(outcome), _) => Err(format!("{name}: {}", outcome.stop())),
            (Err(error), _) => Err(error.to_string()),
        }
    };
    let both = || one_thread.install(|| [run(DEFAULT_LANES, 1), run(MANY_LANES, MANY_LANES)]);
    let mut runs = vec![both()];
    if runs[0][0].as_ref().is_ok_and(|(seconds, _)| *seconds < SHORT_RUN) {
        runs.extend([both(), both()]);
    }
    let quickest = |side: usize| {
        runs.iter().try_fold((f64::MAX, 0.0), |best, run| {
            run[side].clone().map(|run| if run < best { run } else { best })
        })
    };
    let ((usual, usual_work), (path, work)) = (quickest(0)?, quickest(1)?);
    println!(
        "| {name} | {usual:.1} s | {path:.2} s | {:.1} | {:.2} |",
        usual / path,
        work / usual_work
    );
    Ok(())
}
