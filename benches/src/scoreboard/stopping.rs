//! How long after its deadline each solver answers, on inputs up to the largest.

use std::time::{Duration, Instant};

use layout_core::{Die, Options, Outcome, PackingConstraints, PackingRule, Polygon, Stream};

use super::cutwidth::shuffled_grid;
use super::gates::random_netlist;
use super::packing::designs::{
    l_shape, long_comb, polygons, spiral, staircase, tiled_jigsaws, wired, within_two_to_one,
};
use super::packing::wires::PITCH;
use super::{Setting, Table, head};
use crate::data::Result;
use crate::measure::timed;
use crate::placed::{generated, generated_on_layers};

/// The tables.
pub const TABLES: &[Table] = &[
    ("cutwidth", cutwidth),
    ("gates", gates),
    ("packing", packing),
    ("corners", corners),
    ("routing", routing),
];

const COLUMNS: &[&str] =
    &["Input", "Making the problem, seconds", "Latest answer, seconds", "From a start, seconds"];

/// Closest together at first, where a run on the largest inputs changes phase most often.
const DEADLINE_MILLISECONDS: [u64; 9] = [0, 30, 100, 200, 400, 800, 1600, 4000, 13_000];

fn cutwidth(setting: &Setting) -> Result<()> {
    head(COLUMNS);
    for (rows, columns) in [(200, 500), (1000, 1000)] {
        let netlist = shuffled_grid(rows, columns)?;
        let problem = || Ok(cutwidth_gs::Problem::new(&netlist)?);
        row(setting, &format!("{} cells", rows * columns), problem, cutwidth_gs::solve)?;
    }
    Ok(())
}

fn gates(setting: &Setting) -> Result<()> {
    head(COLUMNS);
    for size in [1000, cga_lgap::MAX_SIZE / 5] {
        let netlist = random_netlist(size, size)?;
        let problem = || Ok(cga_lgap::Problem::new(&netlist)?);
        row(setting, &format!("{size} gates"), problem, cga_lgap::solve)?;
    }
    Ok(())
}

fn packing(setting: &Setting) -> Result<()> {
    head(COLUMNS);
    for jigsaws in [250, 5000] {
        let design = wired(tiled_jigsaws(jigsaws)?)?;
        let problem =
            || Ok(within_two_to_one(&design)?.with_objective(multibsg::Objective::WireLength)?);
        row(setting, &format!("{} blocks", design.blocks().len()), problem, multibsg::solve)?;
    }
    let design = layout_testkit::mesh::design(450, PITCH)?;
    let halo = |block: usize| PackingRule::Halo { block: block.into(), margins: [2; 4] };
    let halos = (0..design.blocks().len()).map(halo);
    let with_halos = halos.fold(PackingConstraints::default(), PackingConstraints::with_rule);
    for (input, constraints) in
        [("a mesh of 202500 blocks", Default::default()), ("the same with halos", with_halos)]
    {
        let problem = || {
            let problem = multibsg::Problem::new(&design)?.with_constraints(constraints)?;
            Ok(problem.with_objective(multibsg::Objective::WireLength)?)
        };
        row(setting, input, problem, multibsg::solve)?;
    }
    Ok(())
}

/// Packing again, with outlines that are no rectangles.
fn corners(setting: &Setting) -> Result<()> {
    head(COLUMNS);
    let (combs, ls) = (polygons(50, long_comb)?, polygons(2000, l_shape)?);
    let (staircases, spirals) = (polygons(50, staircase)?, polygons(50, spiral)?);
    for (input, design) in [("combs", &combs), ("staircases", &staircases), ("spirals", &spirals)] {
        row(setting, &format!("50 {input}"), || within_two_to_one(design), multibsg::solve)?;
    }
    for (input, design) in [("50 combs with nets", &combs), ("2000 Ls with nets", &ls)] {
        let design = wired(design.clone())?;
        let problem =
            || Ok(within_two_to_one(&design)?.with_objective(multibsg::Objective::WireLength)?);
        row(setting, input, problem, multibsg::solve)?;
    }
    let teeth = long_comb(&mut Stream::new(0, 0)).into_iter();
    let die = Polygon::new(teeth.map(|(x, y)| (if y == 0 { 0 } else { y + 4000 }, x)))?;
    let in_die = PackingConstraints::default().with_die(Die::Outline(die));
    let abutting =
        PackingConstraints::default().with_rule(PackingRule::Abut(vec![0.into(), 1.into()]));
    for (input, design, constraints) in
        [("2000 Ls in a comb", &ls, in_die), ("50 combs under a rule", &combs, abutting)]
    {
        let problem = || Ok(multibsg::Problem::new(design)?.with_constraints(constraints)?);
        row(setting, input, problem, multibsg::solve)?;
    }
    Ok(())
}

fn routing(setting: &Setting) -> Result<()> {
    head(COLUMNS);
    for (input, has_layers) in [("a million nets", false), ("the same on six layers", true)] {
        if setting.wants(input) {
            let design = if has_layers { generated_on_layers } else { generated };
            let design = design(1000, setting.seed)?;
            let problem = || Ok(quadroute_bound::Problem::new(&design)?);
            row(setting, input, problem, quadroute_bound::solve)?;
        }
    }
    Ok(())
}

fn row<P, S, C, T, V: Copy + Ord, E: std::error::Error + Send + Sync + 'static>(
    setting: &Setting,
    input: &str,
    problem: impl FnOnce() -> Result<P>,
    solve: impl Fn(&P, &Options<S, V>) -> std::result::Result<Outcome<S, C, T, V>, E>,
) -> Result<()> {
    if !setting.wants(input) {
        return Ok(());
    }
    let (problem, set_up) = timed(problem);
    let problem = problem?;
    let late_by = |options: Options<S, V>, milliseconds| -> Result<_> {
        let deadline = Instant::now() + Duration::from_millis(milliseconds);
        let options = options.with_seed(setting.seed).with_deadline(deadline);
        let outcome = solve(&problem, &options)?;
        Ok((deadline.elapsed().as_secs_f64(), outcome.into_best()))
    };
    let (mut latest, mut best) = (0.0_f64, None);
    for milliseconds in DEADLINE_MILLISECONDS {
        let (late, found) = late_by(Options::default(), milliseconds)?;
        (latest, best) = (latest.max(late), found.or(best));
    }
    let start = best.ok_or("no run found a solution")?;
    let (from_start, _) = late_by(Options::default().with_start(start), 0)?;
    println!("| {input} | {set_up:.2} | {latest:.3} | {from_start:.3} |");
    Ok(())
}
