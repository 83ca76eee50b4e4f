//! cutwidth-gs on the public graphs and circuits, with fixed work.

use cutwidth_gs::gurari_sudborough::{self, Method};
use cutwidth_gs::{Options, Status, check, check_bound, solve};
use layoutkit_benches::data::{Data, Result};
use layoutkit_benches::measure::mean;
use layoutkit_benches::scoreboard::cutwidth::problem;

/// For each file: the width over the best known, and the bound over the width.
fn ratios(prefix: &str, work: u64) -> Result<Vec<(f64, f64)>> {
    let data = Data::from_environment()?;
    let mut ratios = Vec::new();
    for row in data.known("cutwidth", prefix)? {
        let problem = problem(&data, &row)?;
        let outcome = solve(&problem, &Options::default().with_work(work))?;
        let width = check(&problem, outcome.best().ok_or("no layout")?)?.width;
        let (bound, best) = (outcome.lower_bound(), row["best"].parse::<u64>()?);
        let _evidence = check_bound(&problem, bound, outcome.certificate())?;
        assert!(bound <= best && width >= row["lower"].parse()?, "{}", row["file"]);
        ratios.push((width as f64 / best as f64, bound as f64 / width as f64));
    }
    assert!(!ratios.is_empty());
    Ok(ratios)
}

#[test]
#[ignore = "needs the public data"]
fn small_graphs_are_proved() -> Result<()> {
    assert!(ratios("cmplib-small", 1_000_000_000)?.iter().all(|&ratios| ratios == (1.0, 1.0)));
    Ok(())
}

#[test]
#[ignore = "needs the public data"]
fn widths_and_bounds_come_near_the_best_known() -> Result<()> {
    for (prefix, least_ratio) in [("cmplib-hb", 0.78), ("iscas", 0.85)] {
        let ratios = ratios(prefix, 500_000_000)?;
        assert!(mean(ratios.iter().map(|ratios| ratios.0)) <= 1.0, "{prefix}");
        assert!(mean(ratios.iter().map(|ratios| ratios.1)) >= least_ratio, "{prefix}");
    }
    Ok(())
}

#[test]
#[ignore = "needs the public data"]
fn c432_is_proved_at_the_width_in_the_paper() -> Result<()> {
    let data = Data::from_environment()?;
    let rows = data.known("cutwidth", "iscas85/c432")?;
    let problem =
        problem(&data, rows.iter().find(|r| r["terminals"] == "sides").ok_or("no c432")?)?;
    let outcome = gurari_sudborough::solve(&problem, &Method::Exact.into(), &Options::default())?;
    assert_eq!((outcome.status(), outcome.value()), (Status::Optimal, Some(41)));
    Ok(())
}
