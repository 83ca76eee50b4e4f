//! Lanes divide the exact search.

use cga_lgap::*;
use layout_core::Stream;

use crate::support::*;

#[test]
fn more_lanes_prove_the_same_optimum_and_repeat_few_states() {
    let mut stream = Stream::new(3, 0);
    let netlist = Netlist::new(66, (0..66).map(|_| [(); 4].map(|()| stream.below(66)))).unwrap();
    let problem = Problem::new(&netlist).unwrap().with_objective(Objective::Tracks).unwrap();
    let [usual, divided] =
        [2, 8].map(|lanes| solve(&problem, &work(20_000).with_lanes(lanes)).unwrap());
    assert_eq!((usual.status(), divided.status()), (Status::Optimal, Status::Optimal));
    assert_eq!(usual.value(), divided.value());
    assert!(
        verify(&problem, divided.lower_bound(), divided.certificate(), &work(20_000))
            .is_confirmed()
    );
    let states = [usual.stats().net_sets, divided.stats().net_sets];
    assert!(states[0] > 50_000 && 2 * states[1] < 3 * states[0], "{states:?}");
}
