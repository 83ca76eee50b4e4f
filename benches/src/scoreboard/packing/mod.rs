//! The figures of multibsg.

pub mod designs;
pub mod parts;
mod rules;
pub mod wires;

use layout_formats::{BlockDraft, BlockFormat, Companion, Format, ScaledDesign, read_blocks};
use multibsg::multi_bsg::{self, Parameters};
use multibsg::{Die, Measures, Objective, Orientations, Outcome, PackingConstraints, Problem};

use super::{Setting, Table, head};
use crate::data::{Data, Result};
use crate::measure::{mean, peak_megabytes, timed};
use designs::{combs, jigsaw, tiled_jigsaws, within_two_to_one};

/// The tables.
pub const TABLES: &[Table] = &[
    ("small", small),
    ("rectangles", |setting| {
        let names = ["ami33", "ami49", "n100", "n200", "n300"];
        areas(setting, "", |file| names.iter().any(|name| file.contains(&format!("-hard/{name}."))))
    }),
    ("rectilinear-mcnc", |setting| areas(setting, "rectilinear-mcnc", |_| true)),
    ("rectilinear-mpw", |setting| areas(setting, "rectilinear-mpw", |_| true)),
    ("floorset", |setting| areas(setting, "floorset", |_| true)),
    ("soft", soft),
    ("strips", strips),
    ("wirelength", wirelength),
    ("meshes", wires::meshes),
    ("full-dies", wires::full_dies),
    ("ariane", wires::ariane),
    ("jigsaw", jigsaws),
    ("notches", notches),
    ("paper", paper),
    ("parts", parts::speed),
    ("floorset-lite", rules::floorset),
    ("iccad23", rules::iccad23),
    ("analog", rules::analog),
    ("legalising", rules::legalising),
];

/// The blocks of `file`, with its nets and pads if `wired`.
fn read(data: &Data, file: &str, wired: bool) -> Result<ScaledDesign> {
    Ok(draft(data, file, wired)?.scale([])?.value)
}

/// The same in the file's units. Nets have weights only where there is a file of them.
fn draft(data: &Data, file: &str, wired: bool) -> Result<BlockDraft> {
    let text = data.text(&format!("packing/{file}"))?;
    let mut draft = read_blocks(&text, BlockFormat::detect(file, &text).ok_or("no format")?)?.value;
    let (stem, _) = file.rsplit_once('.').ok_or("no extension")?;
    for companion in [Companion::Positions, Companion::Nets].into_iter().filter(|_| wired) {
        let text = data.text(&format!("packing/{stem}.{}", companion.extension()))?;
        let _warnings = draft.read(companion, &text)?;
    }
    if wired && let Ok(text) = data.text(&format!("packing/{stem}.wts")) {
        let _warnings = draft.read(Companion::Weights, &text)?;
    }
    Ok(draft)
}

/// The least area within 2:1. Corner lists only rotate, as in the work that they come from.
pub fn area_problem(data: &Data, file: &str) -> Result<Problem> {
    let design = read(data, file, false)?.design;
    if file.ends_with(".txt") {
        return within_two_to_one(&design.restrict_orientations(Orientations::ROTATIONS)?);
    }
    within_two_to_one(&design)
}

/// The least wire length in a square die with 10% white space, and its database units in a file's.
pub fn wire_problem(data: &Data, name: &str) -> Result<(Problem, i64)> {
    let scaled = read(data, &format!("gsrc-course/{name}.hardblocks"), true)?;
    let unit = scaled.units.scale().to_database(1.into()).ok_or("no unit")?;
    let side = (scaled.design.block_area() * 11 / 10).isqrt() as i64 / unit * unit;
    let constraints = scaled.constraints.with_die(Die::rectangle(side, side)?);
    let problem = Problem::new(&scaled.design)?.with_constraints(constraints)?;
    Ok((problem.with_objective(Objective::WireLength)?, unit))
}

/// The measures of the best packing, once it and the bound are checked.
pub fn verified<T>(problem: &Problem, outcome: &Outcome<T>) -> Result<Measures> {
    let _evidence = multibsg::check_bound(problem, outcome.lower_bound(), outcome.certificate())?;
    Ok(multibsg::check(problem, outcome.best().ok_or("no packing")?)?)
}

const COLUMNS: [&str; 8] =
    ["Design", "Blocks", "Best known, %", "Dead space, %", "Box", "Status", "Seconds", "MB"];

/// Prints a row of [`COLUMNS`], and returns the dead space.
fn row(setting: &Setting, name: &str, best: &str, problem: &Problem, limit: f64) -> Result<f64> {
    let run = || timed(|| multibsg::solve(problem, &setting.options(limit)));
    let ((outcome, seconds), peak) = peak_megabytes(run);
    let outcome = outcome?;
    let measures @ Measures { width, height, .. } = verified(problem, &outcome)?;
    let (blocks, dead) = (problem.design().blocks().len(), 100.0 * measures.dead_space());
    let (status, peak) = (outcome.status(), peak.unwrap_or(0.0));
    println!(
        "| {name} | {blocks} | {best} | {dead:.3} | {width} x {height} | {status} | {seconds:.1} \
         | {peak:.0} |"
    );
    Ok(dead)
}

fn areas(setting: &Setting, prefix: &str, listed: impl Fn(&str) -> bool) -> Result<()> {
    head(&COLUMNS);
    let mut dead = Vec::new();
    for known in setting.data.known("packing", prefix)? {
        let (file, best) = (&known["file"], &known["best_dead_percent"]);
        if listed(file) && setting.wants(file) {
            dead.push(row(setting, file, best, &area_problem(&setting.data, file)?, 30.0)?);
        }
    }
    println!("\nmean dead space {:.3}%", mean(dead));
    Ok(())
}

/// The designs of under 12 blocks, at any aspect ratio.
fn small(setting: &Setting) -> Result<()> {
    head(&COLUMNS);
    for known in setting.data.known("packing", "mcnc-hard")? {
        let file = &known["file"];
        let design = read(&setting.data, file, false)?.design;
        if design.blocks().len() < 12 && setting.wants(file) {
            row(setting, file, &known["best_dead_percent"], &Problem::new(&design)?, 10.0)?;
        }
    }
    Ok(())
}

fn soft(setting: &Setting) -> Result<()> {
    head(&COLUMNS);
    let file = "mcnc-soft/ami33.blocks";
    row(setting, file, "", &area_problem(&setting.data, file)?, 30.0).map(drop)
}

/// Strips that can be packed to a known height, without turning a block.
fn strips(setting: &Setting) -> Result<()> {
    head(&["Design", "Blocks", "Least height", "Height", "Seconds"]);
    let (mut reached, mut count) = (0, 0);
    for known in setting.data.known("packing/strips", "")? {
        let (file, least) = (&known["file"], known["height"].parse::<i64>()?);
        if !setting.wants(file) {
            continue;
        }
        let design = read(&setting.data, &format!("strips/{file}"), false)?.design;
        let strip = PackingConstraints::default().with_die(Die::Width(known["width"].parse()?));
        let problem = Problem::new(&design.restrict_orientations(Orientations::AS_DRAWN)?)?
            .with_constraints(strip)?;
        let (outcome, seconds) = timed(|| multibsg::solve(&problem, &setting.options(5.0)));
        let (blocks, height) =
            (problem.design().blocks().len(), verified(&problem, &outcome?)?.height);
        println!("| {file} | {blocks} | {least} | {height} | {seconds:.1} |");
        (reached, count) = (reached + usize::from(height == least), count + 1);
    }
    println!("\nleast height reached on {reached} of {count}");
    Ok(())
}

fn wirelength(setting: &Setting) -> Result<()> {
    head(&["Design", "HPWL", "Seconds"]);
    for name in ["n100", "n200", "n300"].into_iter().filter(|name| setting.wants(name)) {
        let (problem, unit) = wire_problem(&setting.data, name)?;
        let (outcome, seconds) = timed(|| multibsg::solve(&problem, &setting.options(30.0)));
        let hpwl = verified(&problem, &outcome?)?.twice_wire_length as f64 / (2 * unit) as f64;
        println!("| {name} | {hpwl:.0} | {seconds:.1} |");
    }
    Ok(())
}

fn jigsaws(setting: &Setting) -> Result<()> {
    head(&COLUMNS);
    for (blocks, seconds) in [(15, 5.0), (100, 5.0), (5000, 30.0)] {
        let name = format!("jigsaw-{blocks}");
        if setting.wants(&name) {
            row(setting, &name, "0", &within_two_to_one(&jigsaw(blocks, 1)?)?, seconds)?;
        }
    }
    if setting.wants("tiled") {
        row(setting, "tiled", "0", &within_two_to_one(&tiled_jigsaws(250)?)?, 30.0)?;
    }
    Ok(())
}

fn notches(setting: &Setting) -> Result<()> {
    head(&COLUMNS);
    for (name, notches, sideways) in [("U", 1, false), ("C", 1, true), ("comb", 3, false)] {
        let design = combs(8, notches, sideways)?;
        if setting.wants(name) {
            row(setting, name, "0", &Problem::new(&design)?, 10.0)?;
        }
    }
    Ok(())
}

/// The multi-BSG alone, in both forms and with every orientation.
fn paper(setting: &Setting) -> Result<()> {
    head(&["Design", "Form", "Rooms", "Dead space, %", "p/r, %", "Compactions"]);
    let files =
        ["rectilinear-mcnc/ami33_lt_Ma.txt", "mcnc-hard/ami33.blocks", "rectilinear-mpw/mpw1.txt"];
    for file in files.into_iter().filter(|file| setting.wants(file)) {
        let problem = within_two_to_one(&read(&setting.data, file, false)?.design)?;
        for (form, paper) in
            [("as printed", Parameters::as_printed()), ("ours", Parameters::default())]
        {
            let outcome = multi_bsg::solve(&problem, &paper, &setting.options(15.0))?;
            let dead = verified(&problem, &outcome)?.dead_space();
            let multi_bsg::Stats { grid: (p, q), multiplicity, compactions, .. } = outcome.stats();
            println!(
                "| {file} | {form} | {p} x {q} x {multiplicity} | {:.2} | {:.1} | {compactions} |",
                100.0 * dead,
                100.0 / (1.0 - dead)
            );
        }
    }
    Ok(())
}
