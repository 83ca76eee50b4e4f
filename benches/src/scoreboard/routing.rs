//! The figures of quadroute-bound.

use std::hint::black_box;

use layout_formats::{RoutingFormat, read_routing};
use quadroute_bound::{
    CongestionMap, EdgeMap, GridCell, Objective, Options, Outcome, Point, Problem, bound, check,
    check_bound, estimate, quadtree, solve, steiner,
};

use super::{Setting, Table, head, routing_layers, routing_loop};
use crate::data::{Data, Known, Result};
use crate::measure::{mean, peak_megabytes, timed};
use crate::placed::{generated, hpwl, rank_correlation, rudy};

/// The tables.
pub const TABLES: &[Table] = &[
    ("witness", witness),
    ("density", density),
    ("quick", quick),
    ("estimates", estimates),
    ("steiner", steiner_lengths),
    ("scale", scale),
    ("layers", routing_layers::contest),
    ("guides", routing_layers::guides),
    ("layered-scale", routing_layers::scale),
    ("weights", routing_loop::weights),
    ("session", routing_loop::session),
];

/// The design of a row of known.tsv.
pub fn load(data: &Data, row: &Known) -> Result<Problem> {
    let text = data.text(&format!("routing/{}", row["file"]))?;
    Ok(Problem::new(&read_routing(&text, RoutingFormat::Labyrinth)?.value.design)?)
}

/// Solves and checks. Gives the outcome, its objective and its score.
pub fn checked(problem: &Problem, options: &Options) -> Result<(Outcome, u64, u64)> {
    let outcome = solve(problem, options)?;
    let _ = check_bound(problem, outcome.lower_bound(), outcome.certificate())?;
    let measures = check(problem, outcome.best().ok_or("the budget ended before any routes")?)?;
    let value = match problem.objective() {
        Objective::Overflow => measures.overflow.ok_or("no capacities")?,
        _ => measures.density,
    };
    Ok((outcome, value, measures.score))
}

/// Prints a row for each wanted file under `prefix`: its name, and then the cells from `measure`.
fn rows(
    setting: &Setting,
    prefix: &str,
    mut measure: impl FnMut(&Known, Problem) -> Result<String>,
) -> Result<()> {
    for row in setting.data.known("routing", prefix)?.iter().filter(|it| setting.wants(&it["file"]))
    {
        let name = row["file"].replace("ispd98-2pin/", "two-pin ").replace("ispd98/", "");
        let cells = measure(row, load(&setting.data, row)?)?;
        println!("| {} | {cells} |", name.split('.').next().unwrap_or_default());
    }
    Ok(())
}

fn witness(setting: &Setting) -> Result<()> {
    head(&[
        "File",
        "Overflow",
        "Length",
        "Reference",
        "Steiner trees",
        "With detours",
        "Gap",
        "Map",
        "RUDY",
        "By direction",
    ]);
    let mut gaps = Vec::new();
    rows(setting, "", |row, problem| {
        let (outcome, overflow, length) = checked(&problem, &setting.options(10.0))?;
        let (design, trees) = (problem.design(), outcome.certificate().wire_bound);
        let shortest = trees + outcome.certificate().detours;
        let gap = 100.0 * (length as f64 / shortest as f64 - 1.0);
        gaps.extend((overflow == 0).then_some(gap));
        let used = EdgeMap::of_routes(design.grid(), outcome.best().ok_or("no routes")?)?;
        let [usual, directed] = rudy(design)?;
        let [ours, usual, directed] =
            [CongestionMap::new(&problem)?.to_edge_map(), usual, directed]
                .map(|map| rank_correlation(&map, &used));
        let known = &row["wirelength"];
        Ok(format!(
            "{overflow} | {length} | {known} | {trees} | {shortest} | {gap:.2}% | {ours:.3} | {usual:.3} | {directed:.3}"
        ))
    })?;
    println!("\nMean gap without overflow: {:.2}%", mean(gaps));
    Ok(())
}

fn density(setting: &Setting) -> Result<()> {
    head(&["File", "Lower bound", "Witness"]);
    rows(setting, "", |_, problem| {
        let problem = problem.with_objective(Objective::Density)?;
        let least = bound(&problem, &Options::default())?.lower_bound();
        let (_, density, _) = checked(&problem, &setting.options(20.0).with_target(least))?;
        Ok(format!("{least} | {density}"))
    })
}

fn quick(setting: &Setting) -> Result<()> {
    head(&["File", "Verdict", "Time to it", "Overflow at 0.8 s", "Length at 0.8 s"]);
    rows(setting, "ispd98-2pin", |_, problem| {
        let (outcome, seconds) = timed(|| solve(&problem, &setting.options(10.0).with_target(0)));
        let verdict = problem.verdict(&outcome?).ok_or("no capacities")?;
        let (_, overflow, length) = checked(&problem, &setting.options(0.8))?;
        Ok(format!("{verdict} | {seconds:.2} s | {overflow} | {length}"))
    })
}

fn estimates(setting: &Setting) -> Result<()> {
    let columns = "File,d0,σ,Theorem 3,Top-down,Windows,All windows,Theorem 4,Steiner,Bounds' time";
    head(&columns.split(',').collect::<Vec<_>>());
    rows(setting, "", |row, problem| {
        let problem = problem.with_objective(Objective::Density)?;
        let (outcome, seconds) = timed(|| bound(&problem, &Options::default()));
        let (outcome, paper) = (outcome?, estimate(&problem));
        Ok(format!(
            "{} | {} | {:.0} | {} | {} | {} | {:.0} | {} | {seconds:.2} s",
            paper.level_density(),
            paper.sigma(),
            paper.density(),
            quadtree::density_bound(&problem),
            outcome.lower_bound(),
            row["density_lower"],
            paper.wire_length(),
            outcome.certificate().wire_bound,
        ))
    })
}

/// The least seconds of five runs.
fn fastest<T>(job: impl Fn() -> T) -> f64 {
    (0..5).map(|_| timed(|| black_box(job())).1).fold(f64::MAX, f64::min)
}

fn steiner_lengths(setting: &Setting) -> Result<()> {
    head(&["File", "Length", "Bound", "Passes", "Time a net"]);
    rows(setting, "ispd98/", |_, problem| {
        let point = |pin: &GridCell| Point::new(pin.x.into(), pin.y.into());
        let nets = problem.design().nets().map(|net| net.iter().map(point).collect());
        let nets: Vec<Vec<Point>> = nets.collect();
        let span = |net: &[Point], along: fn(&Point) -> i64| {
            net.iter().map(along).max().unwrap_or(0) - net.iter().map(along).min().unwrap_or(0)
        };
        let half_perimeter = |net: &Vec<Point>| span(net, |pin| pin.x) + span(net, |pin| pin.y);
        let pass = fastest(|| black_box(&nets).iter().map(half_perimeter).sum::<i64>());
        let total = || -> Result<u64> {
            black_box(&nets).iter().map(|net| Ok(steiner::length(net)?)).sum()
        };
        let (length, time) = (total()?, fastest(total));
        let least = bound(&problem, &Options::default())?.certificate().wire_bound;
        let (passes, each) = (time / pass, time * 1e9 / nets.len() as f64);
        Ok(format!("{length} | {least} | {passes:.1} | {each:.0} ns"))
    })
}

fn scale(setting: &Setting) -> Result<()> {
    let columns = "Nets,One HPWL pass,Estimates,Map,Bounds,Verdict,Time to it,Passes,Peak memory";
    head(&columns.split(',').collect::<Vec<_>>());
    for side in [316, 1000].into_iter().filter(|side| setting.wants(&side.to_string())) {
        let problem = Problem::new(&generated(side, setting.seed)?)?;
        let (cells, peak) = peak_megabytes(|| -> Result<String> {
            let pass = fastest(|| hpwl(black_box(problem.design())));
            let [estimates, map] =
                [fastest(|| estimate(&problem)), fastest(|| CongestionMap::new(&problem))]
                    .map(|time| format!("{:.1} ms, {:.1} passes", time * 1e3, time / pass));
            let (bounds, bounded) = timed(|| bound(&problem, &Options::default()));
            let (outcome, routed) =
                timed(|| solve(&problem, &setting.options(120.0).with_target(0)));
            let (_, outcome) = (bounds?, outcome?);
            outcome.best().map(|routes| check(&problem, routes)).transpose()?;
            let passes = outcome.stats().passes;
            let (pass, verdict) = (pass * 1e3, problem.verdict(&outcome).ok_or("no capacities")?);
            Ok(format!(
                "{pass:.1} ms | {estimates} | {map} | {bounded:.2} s | {verdict} | {routed:.1} s | {passes}"
            ))
        });
        let peak = peak.map_or("unknown".into(), |peak| format!("{peak:.0} MB"));
        println!("| {} | {} | {peak} |", problem.design().net_count(), cells?);
    }
    Ok(())
}
