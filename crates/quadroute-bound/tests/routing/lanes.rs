//! Any number of lanes, and the turns that the router and the bounds take.

use proptest::prelude::*;
use quadroute_bound::*;

use crate::support::*;

proptest! {
    #![proptest_config(config(40))]

    #[test]
    fn any_number_of_lanes_gives_checked_routes_and_the_same_bounds(
        design in layered_designs(&[[5, 4, 1], [4, 4, 3]], 12, 4),
        lanes in 1..12_usize,
    ) {
        let problem = Problem::new(&design).unwrap();
        verified(&problem, &solve(&problem, &work(4).with_lanes(lanes)).unwrap());
        let [usual, divided] = [2, lanes].map(|lanes| bound(&problem, &work(100).with_lanes(lanes)).unwrap());
        prop_assert_eq!(usual.certificate().wire_bound, divided.certificate().wire_bound);
        prop_assert_eq!(usual.lower_bound() > 0, divided.lower_bound() > 0);
    }
}

#[test]
fn many_lanes_route_a_tight_design_about_as_well_as_two() {
    let problem = tight_stack(8);
    let [usual, divided] = [2, 9]
        .map(|lanes| verified(&problem, &solve(&problem, &work(150).with_lanes(lanes)).unwrap()));
    assert!(usual.0 == 0 && divided.0 == 0 && 100 * divided.1 <= 102 * usual.1, "{divided:?}");
}

#[test]
fn solve_has_the_bounds_after_seven_times_their_work_however_long_routing_takes() {
    let mut builder = stack(40, 40, &[[0, 0], [0, 2], [2, 0], [0, 1], [1, 0]]);
    for net in local_nets(&grid(40, 40, 0), 4000, 20, 5) {
        builder.add_net_in_cells(net.into_iter().map(|(x, y)| [(x, y, 0)])).unwrap();
    }
    let problem = Problem::new(&builder.build().unwrap()).unwrap();
    let alone = bound(&problem, &Options::default()).unwrap();
    let both = solve(&problem, &Options::default().with_work(7 * alone.work())).unwrap();
    assert!(alone.lower_bound() > 0 && both.lower_bound() >= alone.lower_bound());
    assert_eq!(both.certificate().wire_bound, alone.certificate().wire_bound);
}
