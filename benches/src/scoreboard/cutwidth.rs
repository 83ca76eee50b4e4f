//! The figures of cutwidth-gs.

use cutwidth_gs::Problem;
use layout_formats::{Format, NetlistFormat, Terminals, read_circuit};

use super::{Setting, Table, head};
use crate::data::{Data, Known, Result};
use crate::measure::{mean, timed};

/// The tables.
pub const TABLES: &[Table] = &[
    ("harwell-boeing", |setting| widths(setting, "cmplib-hb")),
    ("iscas", |setting| widths(setting, "iscas")),
];

/// The problem of one row of reference values.
pub fn problem(data: &Data, row: &Known) -> Result<Problem> {
    let text = data.text(&format!("cutwidth/{}", row["file"]))?;
    let format = NetlistFormat::detect(&row["file"], &text).ok_or("unknown format")?;
    let terminals = match row["terminals"].as_str() {
        "sides" => Terminals::Sides,
        "pads" => Terminals::Pads,
        _ => Terminals::None,
    };
    Ok(Problem::new(&read_circuit(&text, format)?.value.netlist(terminals)?)?)
}

fn widths(setting: &Setting, prefix: &str) -> Result<()> {
    head(&["File", "Terminals", "Best known", "Width", "Bound", "Argument", "Seconds"]);
    let mut results = Vec::new();
    for row in setting.data.known("cutwidth", prefix)? {
        let (file, terminals, best) =
            (&row["file"], &row["terminals"], row["best"].parse::<u64>()?);
        if terminals == "pads" || !setting.wants(&format!("{file}:{terminals}")) {
            continue;
        }
        let problem = problem(&setting.data, &row)?;
        let (outcome, seconds) = timed(|| cutwidth_gs::solve(&problem, &setting.options(10.0)));
        let outcome = outcome?;
        let width = cutwidth_gs::check(&problem, outcome.best().ok_or("no layout")?)?.width;
        let (bound, argument) = (outcome.lower_bound(), outcome.certificate());
        let _ = cutwidth_gs::check_bound(&problem, bound, argument)?;
        println!(
            "| {file} | {terminals} | {best} | {width} | {bound} | {argument} | {seconds:.2} |"
        );
        results.push((best, width, bound));
    }
    println!(
        "\nmean width {:.2} (best known {:.2}); narrower on {}, wider on {}; proved {} of {}; \
         mean bound / width {:.3}",
        mean(results.iter().map(|&(_, width, _)| width as f64)),
        mean(results.iter().map(|&(best, ..)| best as f64)),
        results.iter().filter(|(best, width, _)| width < best).count(),
        results.iter().filter(|(best, width, _)| width > best).count(),
        results.iter().filter(|(_, width, bound)| width == bound).count(),
        results.len(),
        mean(results.iter().map(|&(_, width, bound)| bound as f64 / width as f64)),
    );
    Ok(())
}
