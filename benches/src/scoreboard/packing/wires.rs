//! Wire length on large designs and in full dies.

use layout_formats::{Lef, PackConstraints, read_def};
use layout_testkit::mesh;
use multibsg::cluster::{Parameters, cluster};
use multibsg::{Die, Objective, Options, PackingConstraints, Problem};

use super::designs::within_two_to_one;
use super::{read, verified};
use crate::data::Result;
use crate::measure::{peak_megabytes, processor_timed, timed};
use crate::scoreboard::{Setting, head};

/// The longest side of a mesh's blocks, and so the pitch of a plain grid.
pub const PITCH: u16 = 60;

/// The same work for each block, whatever their number.
fn for_each_block(setting: &Setting, problem: &Problem, work: u64) -> Options {
    let blocks = problem.design().blocks().len() as u64;
    Options::default().with_seed(setting.seed).with_work(work * blocks)
}

/// Ten times the blocks each time, with the same work for each block. The seconds include making
/// the problem.
pub fn meshes(setting: &Setting) -> Result<()> {
    head(&["Work for a block", "Blocks", "Wire over a grid", "Processor seconds", "Seconds", "MB"]);
    let runs = [45, 142, 450].into_iter().flat_map(|side| [(60_000, side), (300_000, side)]);
    for (work, side) in runs.filter(|(work, side)| setting.wants(&format!("mesh-{side}-{work}"))) {
        let design = mesh::design(side, PITCH)?;
        let run = || -> Result<_> {
            let problem = within_two_to_one(&design)?.with_objective(Objective::WireLength)?;
            let outcome = multibsg::solve(&problem, &for_each_block(setting, &problem, work))?;
            Ok((problem, outcome))
        };
        let (((solved, seconds), busy), peak) = peak_megabytes(|| processor_timed(|| timed(run)));
        let (problem, outcome) = solved?;
        let plain = 2.0 * f64::from(PITCH) * design.nets().len() as f64;
        let ratio = verified(&problem, &outcome)?.twice_wire_length as f64 / plain;
        let [busy, peak] = [busy, peak].map(|figure| figure.unwrap_or(0.0));
        let blocks = side * side;
        println!("| {work} | {blocks} | {ratio:.3} | {busy:.2} | {seconds:.2} | {peak:.0} |");
    }
    Ok(())
}

/// Square dies with less and less white space, before any search and after two budgets.
pub fn full_dies(setting: &Setting) -> Result<()> {
    head(&["Design", "White space, %", "HPWL at once", "At 10^5 a block", "At 10^6 a block"]);
    let n100 = read(&setting.data, "gsrc-course/n100.hardblocks", true)?;
    let unit = n100.units.scale().to_database(1.into()).ok_or("no unit")?;
    let designs = [("n100", n100.design, unit), ("mesh-45", mesh::design(45, PITCH)?, 1)];
    for (name, design, unit) in designs.into_iter().filter(|(name, ..)| setting.wants(name)) {
        for percent in [10, 5, 2] {
            let side =
                (design.block_area() * (100 + percent) / 100).isqrt() as i64 / unit * unit + unit;
            let die = PackingConstraints::default().with_die(Die::rectangle(side, side)?);
            let problem = Problem::new(&design)?.with_constraints(die)?;
            let problem = problem.with_objective(Objective::WireLength)?;
            print!("| {name} | {percent} |");
            for work in [0, 100_000, 1_000_000] {
                let outcome = multibsg::solve(&problem, &for_each_block(setting, &problem, work))?;
                match outcome.best().map(|best| multibsg::check(&problem, best)).transpose()? {
                    Some(found) => print!(" {} |", found.twice_wire_length / (2 * unit) as u128),
                    None => print!(" no fit |"),
                }
            }
            println!();
        }
    }
    Ok(())
}

/// A real chip, from its files to its macros' places, as `layoutkit pack --halo 1000` does it.
pub fn ariane(setting: &Setting) -> Result<()> {
    head(&["Macros", "Cells", "Clusters", "HPWL with the clusters", "Seconds", "MB"]);
    let run = || -> Result<_> {
        let mut lef = Lef::default();
        lef.read(&setting.data.text("packing/ariane/ariane.lef.gz")?)?;
        let text = setting.data.text("packing/ariane/ariane.def.gz")?;
        let draft = read_def(&text, &lef)?.value.blocks_and_cells()?.value;
        let mut halos = PackConstraints::default();
        halos.halo = Some([1000.into(); 2]);
        let flat = halos.apply(draft.scale(halos.lengths())?.value)?;
        let clusters =
            cluster(&flat.design, &flat.constraints, flat.cells(), &Parameters::default())?;
        let problem = Problem::new(clusters.design())?
            .with_constraints(clusters.constraints().clone())?
            .with_objective(Objective::WireLength)?;
        let outcome = multibsg::solve(&problem, &setting.options(30.0))?;
        let hpwl = flat.value(Objective::WireLength, verified(&problem, &outcome)?.value);
        let (cells, clusters) = (flat.cells().len(), clusters.clusters().len());
        Ok(format!("{} | {cells} | {clusters} | {hpwl}", flat.design.blocks().len() - cells))
    };
    let ((row, seconds), peak) = peak_megabytes(|| timed(run));
    println!("| {} | {seconds:.1} | {:.0} |", row?, peak.unwrap_or(0.0));
    Ok(())
}
