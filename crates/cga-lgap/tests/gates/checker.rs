//! `check` and `check_bound` refuse what is wrong.

use cga_lgap::*;
use proptest::prelude::*;

use crate::support::*;

layout_testkit::checker_imports_only!(Certificate, Error, Objective, Options, Problem, Progress);

proptest! {
    #![proptest_config(config(400))]

    #[test]
    fn no_forged_bound_is_verified(
        problem in small_problems(),
        // For each minor, each net's group. A net whose number is 8 or more is dropped.
        minors in prop::collection::vec(prop::array::uniform13(0..16_usize), 0..100),
    ) {
        let mut forged = Certificate::default();
        forged.wire_bound = optimum(&problem, Objective::WireWithin(u64::MAX)).unwrap().1 + 1;
        prop_assert!(check_bound(&problem, 0, &forged).is_err());
        forged.wire_bound = 0;
        forged.track_bound = optimum(&problem, Objective::Tracks).unwrap().0 + 1;
        prop_assert!(check_bound(&problem, 0, &forged).is_err());
        for owners in minors {
            let nets = 0..=problem.netlist().net_count();
            let group = |group| nets.clone().filter(|&net| owners[net] == group).map(NetId::new).collect();
            let groups = (0..8).map(group).filter(|group: &Vec<NetId>| !group.is_empty());
            forged.track_argument = TrackArgument::MinorDegree(groups.collect());
            prop_assert!(check_bound(&problem, 0, &forged).is_err(), "{forged:?}");
        }
    }
}

#[test]
fn check_rejects_each_corruption() {
    let problem = Problem::new(&Netlist::new(3, [[0, 1], [1, 2]]).unwrap()).unwrap();
    let layout = |order: &[usize], tracks: &[u32]| {
        let ranges = tracks.iter().map(|&track| Some(track..track + 1));
        TrackLayout::new(order.iter().copied(), ranges)
    };
    let honest = layout(&[0, 1, 2], &[0, 1]);
    assert_eq!(check(&problem, &honest).unwrap().wire_length, 4);
    for corrupt in [
        layout(&[0, 1], &[0, 1]),
        layout(&[0, 1, 1], &[0, 1]),
        layout(&[0, 1, 3], &[0, 1]),
        layout(&[0, 1, 2], &[0]),
        layout(&[0, 1, 2], &[0, 0]),
    ] {
        assert!(matches!(check(&problem, &corrupt), Err(Error::Layout(_))), "{corrupt:?}");
    }
    let spare = check(&problem, &layout(&[0, 1, 2], &[0, 2]));
    assert_eq!(spare, Err(Error::SpareTracks { taken: 3, needed: 2 }));
    let limited = problem.clone().with_objective(Objective::WireWithin(1)).unwrap();
    assert_eq!(check(&limited, &honest), Err(Error::OverLimit { tracks: 2, limit: 1 }));
    let infeasible = solve(&limited, &Options::default()).unwrap();
    for bound in [infeasible.lower_bound(), u64::MAX] {
        assert_eq!(check_bound(&limited, bound, infeasible.certificate()), Ok(Evidence::Verified));
    }
    let fixed = problem.with_boundary([0], [1]).unwrap();
    assert_eq!(check(&fixed, &honest), Err(Error::Moved { cell: 1.into(), position: 2 }));
}
