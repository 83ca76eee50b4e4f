//! Lanes divide the exact search.

use multibsg::*;
use proptest::prelude::*;

use crate::support::*;

proptest! {
    #![proptest_config(config(12))]

    #[test]
    fn any_number_of_lanes_proves_the_same_area(
        sides in prop::collection::vec((10..60_i64, 10..60_i64), 6),
        lanes in 3..20_usize,
    ) {
        let design = BlockDesign::new(sides.iter().map(|&(width, height)| rectangle(width, height))).unwrap();
        let problem = Problem::new(&design).unwrap();
        let [usual, divided] = [2, lanes].map(|lanes| solve(&problem, &work(5000).with_lanes(lanes)).unwrap());
        prop_assert_eq!((usual.status(), divided.status()), (Status::Optimal, Status::Optimal));
        prop_assert_eq!(usual.value(), Some(verified(&problem, &divided).value));
    }
}
