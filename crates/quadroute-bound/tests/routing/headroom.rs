//! How much of its tracks a design can spare.

use proptest::prelude::*;
use quadroute_bound::*;

use crate::support::*;

fn derated(problem: &Problem, derating: Derating) -> Problem {
    Problem::new(&problem.design().derated(|_| derating)).unwrap()
}

/// Both sides in percent, once their proofs have passed the checks.
fn confirmed(
    problem: &Problem,
    Headroom { routable, unroutable, .. }: &Headroom,
) -> [Option<u32>; 2] {
    if let Some((derating, routes)) = routable {
        assert_eq!(check(&derated(problem, *derating), routes).unwrap().overflow, Some(0));
    }
    if let Some((derating, certificate)) = unroutable {
        assert_eq!(
            check_bound(&derated(problem, *derating), 1, certificate),
            Ok(Evidence::Verified)
        );
    }
    let sides = [routable.as_ref().map(|found| found.0), unroutable.as_ref().map(|found| found.0)];
    sides.map(|side| side.map(|derating| (100.0 * derating.share()).round() as u32))
}

proptest! {
    #![proptest_config(config(40))]

    #[test]
    fn both_sides_agree_with_brute_force(design in layered_designs(&[[2, 2, 2], [3, 2, 1]], 3, 2)) {
        let problem = Problem::new(&design).unwrap();
        let outcome = headroom(&problem, &work(30)).unwrap();
        let [routable, unroutable] = confirmed(&problem, outcome.stats());
        let least = |percent| optimum(&derated(&problem, Derating::percent(percent))).0;
        prop_assert_eq!(routable.is_some(), least(0) == 0);
        prop_assert!(routable.is_none_or(|at| least(at) == 0) && unroutable.is_none_or(|at| least(at) > 0));
    }
}

#[test]
fn a_design_with_room_is_narrowed_to_a_few_percent() {
    let problem = tight_stack(20);
    let outcome = headroom(&problem, &work(600)).unwrap();
    assert_eq!(verified(&problem, &outcome).0, 0);
    let [Some(routable), Some(unroutable)] = confirmed(&problem, outcome.stats()) else {
        panic!("a side is missing");
    };
    assert!(routable >= 40 && unroutable - routable <= 15, "{routable} to {unroutable}");
}

#[test]
fn the_ends_of_the_range_and_a_wrong_objective_are_told() {
    let sides = |nets: Vec<Net>| {
        let problem = problem(grid(2, 1, 1), nets);
        confirmed(&problem, headroom(&problem, &Options::default()).unwrap().stats())
    };
    let wire = vec![(0, 0), (1, 0)];
    assert_eq!(sides(vec![]), [Some(100), None]);
    assert_eq!(sides(vec![wire.clone()]), [Some(99), Some(100)]);
    assert_eq!(sides(vec![wire.clone(), wire]), [None, Some(0)]);
    let density = problem(grid(2, 1, 1), []).with_objective(Objective::Density).unwrap();
    assert_eq!(headroom(&density, &work(1)).err(), Some(Error::HeadroomWithoutOverflow));
}
