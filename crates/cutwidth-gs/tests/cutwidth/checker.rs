//! `check` and `check_bound` refuse what is wrong.

use cutwidth_gs::*;
use proptest::prelude::*;

use crate::support::*;

layout_testkit::checker_imports_only!(Certificate, Error, Options, Problem, Progress);

fn rebuilt(netlist: &Netlist, order: &[CellId], tracks: impl Fn(NetId) -> Vec<u32>) -> TrackLayout {
    let ranges = |net| tracks(net).into_iter().map(|track| track..track + 1);
    TrackLayout::new(order.iter().copied(), netlist.nets().map(ranges))
}

#[test]
fn corrupted_layouts_are_refused() {
    let netlist = grid(3, 4);
    let problem = Problem::new(&netlist).unwrap();
    let good = problem.layout(0..12).unwrap();
    let (order, track) = (good.order(), |net| good.track(net).unwrap());
    assert!(check(&problem, &rebuilt(&netlist, order, |net| vec![track(net)])).is_ok());
    for bad in [
        rebuilt(&netlist, &order[1..], |net| vec![track(net)]),
        rebuilt(&netlist, &[&order[1..], &order[1..2]].concat(), |net| vec![track(net)]),
        rebuilt(&netlist, &[&order[1..], &[CellId::new(12)]].concat(), |net| vec![track(net)]),
        rebuilt(&netlist, order, |net| vec![track(net).max(1)]),
        rebuilt(&netlist, order, |net| vec![track(net) + 1]),
        rebuilt(&netlist, order, |net| vec![track(net); net.index().min(1)]),
        good.clone().with_pin_orders([PinOrder::default()]),
    ] {
        assert!(check(&problem, &bad).is_err(), "{bad:?}");
    }
    let moved = check(&problem.with_fixed([(3, 0)]).unwrap(), &good);
    assert_eq!(moved, Err(Error::Moved { cell: CellId::new(3), position: 0 }));
}

#[test]
fn fixed_cells_replace_those_fixed_before() {
    let path = Netlist::new(3, [[0, 1], [1, 2]]).unwrap();
    let middle_first = Problem::new(&path).unwrap().with_fixed([(1, 0)]).unwrap();
    let width = |problem: &Problem| solve(problem, &Options::default()).unwrap().value();
    assert_eq!(width(&middle_first), Some(2));
    assert_eq!(width(&middle_first.clone().with_fixed([(2, 0)]).unwrap()), Some(1));
    assert_eq!(width(&middle_first.with_fixed([(0, 0); 0]).unwrap()), Some(1));
}

#[test]
fn a_pin_order_that_the_cell_does_not_allow_is_refused() {
    let pins = [(0, CellPins::new([0, 1]).with_mirroring(false))];
    let problem = Problem::new(&Netlist::new(1, [[0], [0]]).unwrap().with_pins(pins).unwrap());
    let problem = problem.unwrap();
    for mirrored in [false, true] {
        let traded = PinOrder { mirrored, nets: vec![NetId::new(1), NetId::new(0)] };
        assert!(check(&problem, &problem.layout([0]).unwrap().with_pin_orders([traded])).is_err());
    }
}

#[test]
fn a_flow_is_recounted_and_proves_no_more_than_it_claims() {
    let problem = Problem::new(&tangle(150)).unwrap();
    // The cap leaves no room for the eigenvalue's matrix, which would prove more.
    let outcome = solve(&problem, &work(300).with_memory_cap(0)).unwrap();
    let (bound, certificate) = (outcome.lower_bound(), outcome.certificate());
    let Certificate::Flow(flow) = certificate else { panic!("{certificate}") };
    assert_eq!(check_bound(&problem, bound, certificate), Ok(Evidence::Verified));
    let more = check_bound(&problem, bound + 1, certificate);
    assert_eq!(more, Err(Error::Unproved { claimed: bound + 1, proved: bound }));

    let forgeries: [fn(&mut WidthFlow); 4] = [
        |flow| flow.cells[0] = flow.cells[1],
        |flow| flow.demand.truncate(3),
        |flow| flow.phases[0].1[0].0 = u32::MAX,
        // No net leads to the edges.
        |flow| flow.demand[flow.cells.len()] = u32::MAX,
    ];
    for forge in forgeries {
        let mut forged = flow.clone();
        forge(&mut forged);
        let refusal = check_bound(&problem, bound, &Certificate::Flow(forged));
        assert!(matches!(refusal, Err(Error::Certificate(_))), "{refusal:?}");
    }
}

proptest! {
    #![proptest_config(config(2000))]

    #[test]
    fn no_certificate_proves_more_than_the_optimum(
        netlist in netlists(6),
        demand in prop::collection::vec(prop_oneof![Just(0), 0..4_u32, Just(u32::MAX)], 8),
        steps in prop::collection::vec((0..9_u32, prop_oneof![1..4_u32, Just(u32::MAX)]), 0..24),
        sharpness: u16,
    ) {
        let problem = Problem::new(&netlist).unwrap();
        let (cells, nodes) = (netlist.cells().collect::<Vec<_>>(), netlist.cell_count() + 2);
        let steps = steps.iter().map(|&(source, amount)| (source % (nodes as u32 + 1), amount));
        let phases = vec![(sharpness, steps.collect())];
        let flow = WidthFlow { cells: cells.clone(), demand: demand[..nodes].to_vec(), phases };
        let dense = Certificate::DensePart { cells: cells.repeat(2) };
        for certificate in [Certificate::Degree, dense, Certificate::Flow(flow)] {
            prop_assert!(check_bound(&problem, least_width(&problem) + 1, &certificate).is_err());
        }
    }
}
