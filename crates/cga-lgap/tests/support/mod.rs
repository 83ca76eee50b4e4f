//! Problems to test on, and measures that share nothing with the crate.
#![allow(dead_code)]

use cga_lgap::*;
use layout_core::Stream;

pub fn work(millions: u64) -> Options {
    Options::default().with_work(millions * 1_000_000)
}

/// Nets of two to four pins, on random gates.
pub fn sparse(gates: usize, nets: usize, seed: u64) -> Netlist {
    let stream = &mut Stream::new(seed, 0);
    let net = |_| (0..2 + stream.below(3)).map(|_| stream.below(gates)).collect::<Vec<_>>();
    Netlist::new(gates, (0..nets).map(net)).unwrap()
}

/// Up to seven gates, often with empty nets, weights, terminals and boundary gates.
pub fn small_problem(seed: u64) -> Problem {
    let stream = &mut Stream::new(seed, 0);
    let (gates, nets) = (1 + stream.below(7), stream.below(13));
    let net = |_| (0..stream.below(5)).map(|_| stream.below(gates)).collect::<Vec<_>>();
    let mut netlist = Netlist::new(gates, (0..nets).map(net)).unwrap();
    if stream.chance(0.4) {
        netlist = netlist.with_weights((0..nets).map(|_| stream.below(5) as u32)).unwrap();
    }
    if stream.chance(0.4) {
        let all = (0..nets).flat_map(|net| [(net, Side::Left), (net, Side::Right)]);
        netlist = netlist.with_terminals(all.filter(|_| stream.chance(0.15))).unwrap();
    }
    let mut free: Vec<usize> = (0..gates).collect();
    stream.shuffle(&mut free);
    let mut side = || free.split_off(free.len().saturating_sub([0, 0, 0, 1, 2][stream.below(5)]));
    Problem::new(&netlist).unwrap().with_boundary(side(), side()).unwrap()
}

/// The tracks and the wire of an order, column by column.
pub fn measure(netlist: &Netlist, order: &[CellId]) -> (u64, u64) {
    let load = |column: usize| {
        let meets = |net, side, gates: &[CellId]| {
            netlist.reaches(net, side) || netlist.cells_of(net).iter().any(|at| gates.contains(at))
        };
        let covers = |&net: &NetId| {
            meets(net, Side::Left, &order[..=column]) && meets(net, Side::Right, &order[column..])
        };
        netlist.nets().filter(covers).map(|net| u64::from(netlist.weight(net))).sum::<u64>()
    };
    (0..order.len()).map(load).fold((0, 0), |(tracks, wire), load| (load.max(tracks), wire + load))
}

/// The measures of every order that keeps the boundary.
pub fn all_measures(problem: &Problem) -> Vec<(u64, u64)> {
    let (left, right) = (problem.left(), problem.right());
    let mut orders = vec![Vec::new()];
    for gate in problem.netlist().cells().filter(|at| !left.contains(at) && !right.contains(at)) {
        let longer = |order: Vec<CellId>| {
            (0..=order.len()).map(move |at| [&order[..at], &[gate], &order[at..]].concat())
        };
        orders = orders.into_iter().flat_map(longer).collect();
    }
    orders.iter().map(|order| measure(problem.netlist(), &[left, order, right].concat())).collect()
}

/// The tracks and the wire of an outcome whose layout and bounds must pass their checks.
pub fn verified<T>(
    problem: &Problem,
    outcome: &layout_core::Outcome<TrackLayout, Certificate, T>,
) -> (u64, u64) {
    let (layout, bounds) = (outcome.best().unwrap(), outcome.certificate());
    let Measures { tracks, wire_length, .. } = check(problem, layout).unwrap();
    let _ = check_bound(problem, outcome.lower_bound(), bounds).unwrap();
    assert!(bounds.track_bound <= tracks && bounds.wire_bound <= wire_length);
    let is_wire = matches!(problem.objective(), Objective::WireWithin(_));
    assert_eq!(outcome.value(), Some(if is_wire { wire_length } else { tracks }));
    (tracks, wire_length)
}
