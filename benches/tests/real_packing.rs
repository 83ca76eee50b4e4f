//! multibsg on the public designs, with fixed work.

use layoutkit_benches::data::{Data, Result};
use layoutkit_benches::measure::mean;
use layoutkit_benches::scoreboard::packing::designs::{tiled_jigsaws, within_two_to_one};
use layoutkit_benches::scoreboard::packing::{area_problem, verified, wire_problem};
use multibsg::multi_bsg::{self, Parameters};
use multibsg::{Measures, Options, Problem, solve};

fn packed(problem: &Problem, millions: u64) -> Result<Measures> {
    verified(problem, &solve(problem, &Options::default().with_work(millions * 1_000_000))?)
}

#[test]
#[ignore = "needs the public data"]
fn every_set_is_packed_tightly() -> Result<()> {
    let data = Data::from_environment()?;
    for (prefix, most) in
        [("gsrc-hard", 2.2), ("rectilinear-mcnc", 6.5), ("rectilinear-mpw", 2.0), ("floorset", 1.5)]
    {
        let mut dead = Vec::new();
        for row in data.known("packing", prefix)? {
            dead.push(100.0 * packed(&area_problem(&data, &row["file"])?, 200)?.dead_space());
        }
        assert!(mean(dead.iter().copied()) <= most, "{prefix}: {dead:?}");
    }
    Ok(())
}

#[test]
#[ignore = "needs the public data"]
fn soft_blocks_leave_little_dead_space() -> Result<()> {
    let problem = area_problem(&Data::from_environment()?, "mcnc-soft/ami33.blocks")?;
    let dead = packed(&problem, 3000)?.dead_space();
    assert!(dead <= 0.01, "{dead}");
    Ok(())
}

#[test]
#[ignore = "needs the public data"]
fn wires_are_short_in_a_die_with_a_tenth_of_white_space() -> Result<()> {
    let (problem, unit) = wire_problem(&Data::from_environment()?, "n100")?;
    let hpwl = packed(&problem, 1000)?.twice_wire_length / (2 * unit as u128);
    assert!(hpwl <= 197_000, "{hpwl}");
    Ok(())
}

#[test]
#[ignore = "needs the public data"]
fn the_multi_bsg_packs_ls_and_ts_within_the_papers_ratio() -> Result<()> {
    let problem = area_problem(&Data::from_environment()?, "rectilinear-mcnc/ami33_lt_Ma.txt")?;
    let options = Options::default().with_work(1_000_000_000);
    let outcome = multi_bsg::solve(&problem, &Parameters::default(), &options)?;
    let dead = verified(&problem, &outcome)?.dead_space();
    assert!(1.0 / (1.0 - dead) <= 1.09, "{dead}");
    Ok(())
}

#[test]
#[ignore = "takes seconds"]
fn five_thousand_mixed_blocks_are_packed_tightly() -> Result<()> {
    let dead = packed(&within_two_to_one(&tiled_jigsaws(250)?)?, 1000)?.dead_space();
    assert!(dead <= 0.05, "{dead}");
    Ok(())
}
