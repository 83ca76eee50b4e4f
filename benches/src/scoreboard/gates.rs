//! The figures of cga-lgap.

use cga_lgap::oliveira_lorena::{self, Parameters};
use cga_lgap::{Measures, Netlist, Objective, Problem, check, check_bound, solve};
use layout_core::Stream;
use layout_formats::{
    Format, MatrixFormat, MatrixRows, NetlistFormat, Terminals, read_circuit, read_matrix,
};

use super::{Setting, Table, head};
use crate::data::{Data, Known, Result};
use crate::measure::timed;

/// The tables.
pub const TABLES: &[Table] = &[
    ("circuits", |setting| results(setting, "vlsi", Objective::TracksThenWire, 10.0)),
    ("w4", w4),
    ("w4-bound", |setting| results(setting, "vlsi/w4", Objective::Tracks, 60.0)),
    ("w4-wire", |setting| results(setting, "vlsi/w4", Objective::WireWithin(31), 10.0)),
    ("challenge", |setting| results(setting, "challenge", Objective::Tracks, 5.0)),
    ("chu-stuckey", |setting| results(setting, "chu-stuckey", Objective::Tracks, 5.0)),
    ("large", |setting| results(setting, "frinhani", Objective::Tracks, 10.0)),
    ("more-large", |setting| listed(setting, "more-large", matrix_case)),
    ("pathwidth", |setting| listed(setting, "pathwidth", graph_case)),
    ("genetic", genetic),
    ("trials", trials),
];

/// The problem in a file of the gates folder.
pub fn problem(data: &Data, file: &str) -> Result<Problem> {
    let text = data.text(&format!("gates/{file}"))?;
    let format = MatrixFormat::detect(file, &text).ok_or("unknown format")?;
    Ok(Problem::new(&read_matrix(&text, format, MatrixRows::Nets)?.value.netlist)?)
}

/// Nets of three pins on random gates.
pub fn random_netlist(gates: usize, nets: usize) -> Result<Netlist> {
    let mut stream = Stream::new(1, 0);
    Ok(Netlist::new(gates, (0..nets).map(|_| [(); 3].map(|()| stream.below(gates))))?)
}

fn wanted(setting: &Setting, prefix: &str) -> Result<Vec<Known>> {
    let rows = setting.data.known("gates", prefix)?;
    Ok(rows.into_iter().filter(|row| setting.wants(&row["file"])).collect())
}

fn results(setting: &Setting, prefix: &str, objective: Objective, limit: f64) -> Result<()> {
    let case = |row: &Known| matrix_case(&setting.data, &row["file"], row);
    tabulate(setting, &wanted(setting, prefix)?, case, objective, limit)
}

/// The tracks at 10 s, on a folder that has its own list.
fn listed(
    setting: &Setting,
    folder: &str,
    case: fn(&Data, &str, &Known) -> Result<Case>,
) -> Result<()> {
    let mut rows = setting.data.known(&format!("gates/{folder}"), "")?;
    rows.retain(|row| setting.wants(&row["file"]));
    let case = |row: &Known| case(&setting.data, &format!("{folder}/{}", row["file"]), row);
    tabulate(setting, &rows, case, Objective::Tracks, 10.0)
}

/// A problem, and its best known tracks.
type Case = (Problem, u64);

fn matrix_case(data: &Data, file: &str, row: &Known) -> Result<Case> {
    Ok((problem(data, file)?, row["tracks"].parse()?))
}

fn graph_case(data: &Data, file: &str, row: &Known) -> Result<Case> {
    let text = data.text(&format!("gates/{file}"))?;
    let format = NetlistFormat::detect(file, &text).ok_or("unknown format")?;
    let graph = read_circuit(&text, format)?.value.netlist(Terminals::None)?;
    Ok((Problem::new(&graph.transposed()?)?, row["width"].parse::<u64>()? + 1))
}

fn tabulate(
    setting: &Setting,
    rows: &[Known],
    case: impl Fn(&Known) -> Result<Case>,
    objective: Objective,
    limit: f64,
) -> Result<()> {
    head(&["File", "Best known", "Tracks", "Bound", "Wire", "Bound", "Argument", "Seconds"]);
    let (mut excess, mut above, mut proved) = (0, 0, 0);
    for row in rows {
        let (file, (problem, best)) = (&row["file"], case(row)?);
        let problem = problem.with_objective(objective)?;
        let (outcome, seconds) = timed(|| solve(&problem, &setting.options(limit)));
        let outcome = outcome?;
        let Measures { tracks, wire_length, .. } =
            check(&problem, outcome.best().ok_or("no layout")?)?;
        let bounds = outcome.certificate();
        let _ = check_bound(&problem, outcome.lower_bound(), bounds)?;
        println!(
            "| {file} | {best} | {tracks} | {} | {wire_length} | {} | {} | {seconds:.3} |",
            bounds.track_bound, bounds.wire_bound, bounds.track_argument
        );
        excess += tracks as i64 - best as i64;
        above += usize::from(tracks > best);
        proved += usize::from(tracks == bounds.track_bound);
    }
    let count = rows.len();
    println!(
        "\n{above} of {count} above the best known, {excess:+} tracks in all; {proved} proved"
    );
    Ok(())
}

/// How soon each of ten seeds reaches the best known count.
fn w4(setting: &Setting) -> Result<()> {
    head(&["Seed", "Tracks", "Seconds"]);
    let problem = problem(&setting.data, "vlsi/w4.txt")?.with_objective(Objective::Tracks)?;
    for seed in (0..10).map(|step| setting.seed.wrapping_add(step)) {
        let options = setting.options(10.0).with_seed(seed).with_target(27);
        let (outcome, seconds) = timed(|| solve(&problem, &options));
        println!("| {seed} | {} | {seconds:.2} |", outcome?.value().ok_or("no layout")?);
    }
    Ok(())
}

fn genetic(setting: &Setting) -> Result<()> {
    head(&["File", "Paper's tracks", "Paper's wire", "Tracks", "Wire", "Trials", "Seconds"]);
    for row in wanted(setting, "vlsi")?.iter().filter(|row| row["wire_in_paper"] != "-") {
        let (problem, options) = (problem(&setting.data, &row["file"])?, setting.options(10.0));
        let (outcome, seconds) =
            timed(|| oliveira_lorena::solve(&problem, &Parameters::default(), &options));
        let outcome = outcome?;
        let Measures { tracks, wire_length, .. } =
            check(&problem, outcome.best().ok_or("no layout")?)?;
        let (file, theirs, their_wire) = (&row["file"], &row["tracks"], &row["wire_in_paper"]);
        let trials = outcome.stats().trials;
        println!(
            "| {file} | {theirs} | {their_wire} | {tracks} | {wire_length} | {trials} | {seconds:.2} |"
        );
    }
    Ok(())
}

/// The paper's Table III, for both forms of its algorithm.
fn trials(setting: &Setting) -> Result<()> {
    head(&["File", "Form", "Five best of ten trials", "At the best tracks", "Seconds a trial"]);
    for row in wanted(setting, "vlsi")?.iter().filter(|row| row["wire_in_paper"] != "-") {
        let (file, least) = (&row["file"], row["tracks"].parse::<u64>()?);
        let (problem, options) = (problem(&setting.data, file)?, setting.options(60.0));
        for (form, paper) in
            [("as printed", Parameters::as_printed()), ("ours", Parameters::default())]
        {
            let run = |number| -> Result<_> {
                let outcome = oliveira_lorena::trial(&problem, &paper, &options, number)?;
                let found = check(&problem, outcome.best().ok_or("no layout")?)?;
                Ok((found.tracks, found.wire_length))
            };
            let (results, seconds) = timed(|| (0..10).map(run).collect::<Result<Vec<_>>>());
            let mut results = results?;
            results.sort_unstable();
            let best = Vec::from_iter(
                results[..5].iter().map(|(tracks, wire)| format!("{tracks} / {wire}")),
            );
            let at_best = results.iter().filter(|result| result.0 == least).count();
            println!(
                "| {file} | {form} | {} | {at_best} | {:.2} |",
                best.join(", "),
                seconds / 10.0
            );
        }
    }
    Ok(())
}
