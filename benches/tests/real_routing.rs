//! Estimates, bounds and routes of the ISPD98 files, against the reference table.

use layoutkit_benches::data::{Data, Result};
use layoutkit_benches::scoreboard::routing::{checked, load};
use layoutkit_benches::scoreboard::routing_layers;
use quadroute_bound::{Objective, Options, bound, estimate};

#[test]
#[ignore = "needs LAYOUTKIT_DATA"]
fn the_two_pin_files_meet_their_references() -> Result<()> {
    let data = Data::from_environment()?;
    let rows = data.known("routing", "ispd98-2pin")?;
    let expected = [(10, 120.0, 268_042.0, 0), (18, 252.0, 2_254_467.0, 25)];
    assert_eq!(rows.len(), expected.len());
    for (row, (d0, density, length, least)) in rows.iter().zip(expected) {
        let problem = load(&data, row)?;
        let paper = estimate(&problem).with_sigma(0.5)?;
        let found = (paper.level_density(), paper.density(), paper.wire_length().round());
        assert_eq!(found, (d0, density, length));
        let (outcome, overflow, length) =
            checked(&problem, &Options::default().with_work(2_000_000_000))?;
        assert_eq!(outcome.lower_bound(), least);
        assert!((overflow, length) <= (row["overflow"].parse()?, row["wirelength"].parse()?));
    }
    Ok(())
}

#[test]
#[ignore = "needs LAYOUTKIT_DATA"]
fn many_pin_nets_are_bounded_as_by_all_windows_and_routed_as_short() -> Result<()> {
    let data = Data::from_environment()?;
    let rows = data.known("routing", "ispd98/")?;
    for row in &rows[..4] {
        let problem = load(&data, row)?.with_objective(Objective::Density)?;
        let least = bound(&problem, &Options::default())?.lower_bound();
        assert_eq!(least, row["density_lower"].parse::<u64>()?);
    }
    let options = Options::default().with_work(2_000_000_000);
    let (_, overflow, length) = checked(&load(&data, &rows[0])?, &options)?;
    assert!(overflow == 0 && length <= rows[0]["wirelength"].parse()?);
    Ok(())
}

#[test]
#[ignore = "needs LAYOUTKIT_DATA"]
fn placed_designs_on_layers_score_better_than_nthu_route() -> Result<()> {
    let data = Data::from_environment()?;
    for name in ["ispd18t1", "ispd19t1", "uart-a30"] {
        let row = &data.known("routing/layered", name)?[0];
        let problem = routing_layers::load(&data, row)?;
        let (_, overflow, score) = checked(&problem, &Options::default().with_work(1_200_000_000))?;
        assert!(
            overflow == 0 && score <= row["nthu_score"].parse()?,
            "{name}: {overflow}, {score}"
        );
    }
    Ok(())
}
