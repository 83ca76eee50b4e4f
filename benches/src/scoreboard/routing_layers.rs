//! The figures of quadroute-bound on layers.

use layout_formats::{
    GridSettings, LayerRange, LayerSettings, Lef, read_def, read_gr, read_guides,
};
use quadroute_bound::{Derating, Options, Problem, check, headroom, solve};

use super::routing::checked;
use super::{Setting, head};
use crate::data::{Data, Known, Result};
use crate::measure::{mean, peak_megabytes, timed};
use crate::placed::generated_on_layers;

/// The design of a row of routing/layered/known.tsv, on all its layers.
pub fn load(data: &Data, row: &Known) -> Result<Problem> {
    let text = data.text(&format!("routing/layered/{}", row["file"]))?;
    let layers = LayerSettings::default().with_range(LayerRange::All);
    Ok(Problem::new(&read_gr(&text, &layers)?.value.design)?)
}

pub(super) fn contest(setting: &Setting) -> Result<()> {
    let columns =
        "File,Layers,Nets,NTHU-Route,Its time,First routing,Its time,Best,Over NTHU-Route,Bound";
    head(&columns.split(',').collect::<Vec<_>>());
    let (rows, mut ratios) = (setting.data.known("routing/layered", "")?, Vec::new());
    for row in rows.iter().filter(|row| row["nthu_overflow"] == "0" && setting.wants(&row["file"]))
    {
        let (problem, theirs) = (load(&setting.data, row)?, row["nthu_score"].parse::<f64>()?);
        let (first, seconds) = timed(|| solve(&problem, &setting.options(60.0).with_target(0)));
        let first = check(&problem, first?.best().ok_or("no routes")?)?;
        let longer = if row["file"].starts_with("ibex") { 30.0 } else { 10.0 };
        let (outcome, overflow, score) = checked(&problem, &setting.options(longer))?;
        if overflow > 0 || first.overflow != Some(0) {
            return Err(format!("{} overflows", row["file"]).into());
        }
        ratios.push(score as f64 / theirs);
        println!(
            "| {} | {} | {} | {theirs} | {} s | {} | {seconds:.2} s | {score} | {:.3} | {} |",
            row["file"].trim_end_matches(".gr.gz"),
            problem.design().layers().len(),
            problem.design().net_count(),
            row["nthu_seconds"],
            first.score,
            score as f64 / theirs,
            outcome.secondary().map_or(0, |score| score.lower_bound),
        );
    }
    println!("\nMean over NTHU-Route: {:.3}", mean(ratios));
    Ok(())
}

pub(super) fn guides(setting: &Setting) -> Result<()> {
    head(&["Design", "OpenROAD: wire + vias", "Ours", "Bound", "Routes at", "Refuted at"]);
    let designs = [("gcd", "Nangate45", "gcd_cugr", 0), ("uart", "uart", "uart", 30)];
    for (name, library, theirs, percent) in designs.into_iter().filter(|of| setting.wants(of.0)) {
        let text =
            |name: &str, ending| setting.data.text(&format!("routing/openroad/{name}.{ending}.gz"));
        let (mut lef, def) = (Lef::default(), text(name, "def")?);
        lef.read(&text(library, "lef")?)?;
        let layers = LayerSettings::default().with_range(LayerRange::Auto);
        let file =
            read_def(&def, &lef)?.value.layered_routing(&GridSettings::default(), &layers)?.value;
        let problem = Problem::new(&file.design.derated(|_| Derating::percent(percent)))?;
        let theirs = check(&problem, &read_guides(&text(theirs, "guide")?, &file)?.into())?;
        let (outcome, ..) = checked(&problem, &setting.options(5.0))?;
        let ours = check(&problem, outcome.best().ok_or("no routes")?)?;
        let found = headroom(&Problem::new(&file.design)?, &setting.options(20.0))?;
        let (routable, unroutable) = (&found.stats().routable, &found.stats().unroutable);
        let (routable, unroutable) =
            routable.as_ref().zip(unroutable.as_ref()).ok_or("no headroom")?;
        println!(
            "| {name} | {} + {} | {} + {} | {} | {} | {} |",
            theirs.wire_length,
            theirs.vias,
            ours.wire_length,
            ours.vias,
            outcome.secondary().map_or(0, |score| score.lower_bound),
            routable.0,
            unroutable.0,
        );
    }
    Ok(())
}

pub(super) fn scale(setting: &Setting) -> Result<()> {
    head(&["Nets", "Verdict", "Time to it", "Wire", "Vias", "Peak memory", "Estimate"]);
    for side in [316, 1000].into_iter().filter(|side| setting.wants(&side.to_string())) {
        let design = generated_on_layers(side, setting.seed)?;
        let run = || -> Result<_> {
            let problem = Problem::new(&design)?;
            Ok((solve(&problem, &setting.options(300.0).with_target(0))?, problem))
        };
        let ((solved, seconds), peak) = peak_megabytes(|| timed(run));
        let (outcome, problem) = solved?;
        let measures = check(&problem, outcome.best().ok_or("no routes")?)?;
        let needed = match solve(&problem, &Options::default().with_memory_cap(0).with_work(0)) {
            Err(quadroute_bound::Error::Memory(refusal)) => refusal.needed >> 20,
            _ => 0,
        };
        println!(
            "| {} | {} | {seconds:.1} s | {} | {} | {} | {needed} MB |",
            design.net_count(),
            problem.verdict(&outcome).ok_or("no capacities")?,
            measures.wire_length,
            measures.vias,
            peak.map_or("unknown".into(), |peak| format!("{peak:.0} MB")),
        );
    }
    Ok(())
}
