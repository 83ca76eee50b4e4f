//! Track counts and wire lengths against the reference values, with fixed work.

use cga_lgap::oliveira_lorena::{self, Parameters};
use cga_lgap::{Objective, Options, Status, check, check_bound, solve};
use layoutkit_benches::data::{Data, Result};
use layoutkit_benches::scoreboard::gates::problem;

fn work(billions: u64) -> Options {
    Options::default().with_work(billions * 1_000_000_000)
}

#[test]
#[ignore = "needs LAYOUTKIT_DATA"]
fn known_optima_are_proved() -> Result<()> {
    let data = Data::from_environment()?;
    for prefix in ["vlsi", "traps", "minizinc", "challenge/NWRS", "chu-stuckey/Random-50-"] {
        let rows = data.known("gates", prefix)?;
        assert!(!rows.is_empty(), "{prefix} has no rows");
        for row in rows.iter().filter(|row| row["tracks_status"] == "optimal") {
            let problem = problem(&data, &row["file"])?.with_objective(Objective::Tracks)?;
            let outcome = solve(&problem, &work(10))?;
            let tracks = check(&problem, outcome.best().ok_or("no layout")?)?.tracks;
            let _ = check_bound(&problem, tracks, outcome.certificate())?;
            assert_eq!(tracks, row["tracks"].parse::<u64>()?, "{}", row["file"]);
        }
    }
    Ok(())
}

/// The paper's 269 for v4470 is below this file's least wire.
#[test]
#[ignore = "needs LAYOUTKIT_DATA"]
fn the_least_wire_is_found_and_on_small_circuits_proved() -> Result<()> {
    let data = Data::from_environment()?;
    for row in data.known("gates", "vlsi")?.iter().filter(|row| row["wire_status"] == "proved") {
        let problem = problem(&data, &row["file"])?;
        let outcome = solve(&problem, &work(2))?;
        let wire = check(&problem, outcome.best().ok_or("no layout")?)?.wire_length;
        assert_eq!(wire, row["wire"].parse::<u64>()?, "{}", row["file"]);
        assert!(outcome.status() == Status::Optimal || problem.netlist().cell_count() > 21);
    }
    Ok(())
}

#[test]
#[ignore = "needs LAYOUTKIT_DATA"]
fn w4_reaches_27_tracks_and_the_genetic_algorithm_the_papers_counts() -> Result<()> {
    let data = Data::from_environment()?;
    let w4 = problem(&data, "vlsi/w4.txt")?.with_objective(Objective::Tracks)?;
    assert_eq!(solve(&w4, &work(15).with_target(27))?.value(), Some(27));
    for (name, tracks) in [("wli", 4), ("wsn", 8), ("v4470", 9), ("x0", 11), ("w2", 14)] {
        let (problem, paper) =
            (problem(&data, &format!("vlsi/{name}.txt"))?, Parameters::default());
        let outcome = oliveira_lorena::solve(&problem, &paper, &work(10).with_target(tracks))?;
        assert_eq!(outcome.value(), Some(tracks), "{name}");
    }
    Ok(())
}
