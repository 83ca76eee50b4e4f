//! Lanes divide the exact search.

use cutwidth_gs::*;
use proptest::prelude::*;

use crate::support::*;

proptest! {
    #![proptest_config(config(8))]

    #[test]
    fn any_number_of_lanes_proves_the_same_width(
        pairs in prop::collection::vec(prop::array::uniform2(0..24_usize), 110),
        lanes in 3..20_usize,
    ) {
        let problem = Problem::new(&Netlist::new(24, pairs).unwrap()).unwrap();
        let [usual, divided] = [2, lanes].map(|lanes| solve(&problem, &work(20_000).with_lanes(lanes)).unwrap());
        let width = verified(&problem, &divided).0;
        prop_assert_eq!([usual.value(), Some(usual.lower_bound()), Some(divided.lower_bound())], [Some(width); 3]);
        prop_assert!(verify(&problem, width, divided.certificate(), &work(20_000)).is_confirmed());
    }
}
