//! The building blocks, against their definitions.

use std::collections::{BTreeMap, BTreeSet};

use cutwidth_gs::gurari_sudborough::{self, Method, Parameters, PartialLayout, degree_bound};
use cutwidth_gs::profile::CutProfile;
use cutwidth_gs::reduction::Reduction;
use cutwidth_gs::*;
use proptest::prelude::*;

use crate::support::*;

/// The nets that leave these cells, if they are the leftmost.
fn crossing(netlist: &Netlist, left: &[CellId]) -> Vec<NetId> {
    let crosses = |&net: &NetId| {
        let has = |is_left| netlist.cells_of(net).iter().any(|it| left.contains(it) == is_left);
        netlist.weight(net) > 0
            && (has(true) || netlist.reaches(net, Side::Left))
            && (has(false) || netlist.reaches(net, Side::Right))
    };
    netlist.nets().filter(crosses).collect()
}

fn cut(netlist: &Netlist, left: &[CellId]) -> u64 {
    crossing(netlist, left).iter().map(|&net| u64::from(netlist.weight(net))).sum()
}

fn cuts(netlist: &Netlist, order: &[CellId]) -> Vec<u64> {
    (0..=order.len()).map(|gap| cut(netlist, &order[..gap])).collect()
}

fn measures(netlist: &Netlist, order: &[CellId]) -> Measures {
    let problem = Problem::new(netlist).unwrap();
    check(&problem, &problem.layout(order.iter().copied()).unwrap()).unwrap()
}

fn shuffled(netlist: &Netlist, keys: [u8; 32]) -> Vec<CellId> {
    let mut order = Vec::from_iter(netlist.cells());
    order.sort_by_key(|cell| keys[cell.index()]);
    order
}

/// Few nets of few pins, so that there are chains.
fn sparse_netlists() -> impl Strategy<Value = Netlist> {
    let net = (prop::collection::vec(0..8_usize, 1..3), 0..8_usize);
    prop::collection::vec(net, 0..11).prop_map(|nets| {
        let sides = nets.iter().enumerate().flat_map(|(index, &(_, kind))| {
            [
                (kind < 2).then_some((index, Side::Left)),
                (kind == 1 || kind == 2).then_some((index, Side::Right)),
            ]
        });
        let netlist = Netlist::new(8, nets.iter().map(|net| net.0.clone())).unwrap();
        netlist.with_terminals(sides.flatten()).unwrap()
    })
}

proptest! {
    #![proptest_config(config(300))]

    #[test]
    fn a_profile_equals_a_recount_after_each_move(
        netlist in netlists(18),
        keys: [u8; 32],
        moves in prop::collection::vec((0..19_usize, 0..19_usize), 0..20),
    ) {
        let mut order = shuffled(&netlist, keys);
        let mut profile = CutProfile::new(&netlist, order.clone()).unwrap();
        for (cell, to) in moves {
            let (cell, to) = (CellId::new(cell % (order.len() + 1)), to % (order.len() + 1));
            let expected = match order.iter().position(|&it| it == cell) {
                None => Err(Error::UnknownCell(cell)),
                Some(_) if to == order.len() => Err(Error::UnknownPosition(to)),
                Some(from) => {
                    order.remove(from);
                    order.insert(to, cell);
                    Ok(from)
                }
            };
            prop_assert_eq!(profile.move_cell(cell, to), expected);
            prop_assert_eq!((profile.order(), profile.cuts()), (&order[..], &cuts(&netlist, &order)[..]));
            let Measures { width, wire_length, .. } = measures(&netlist, &order);
            prop_assert_eq!((profile.width(), profile.wire_length()), (width, wire_length));
        }
    }

    #[test]
    fn a_reduction_keeps_the_cutwidth_and_the_way_back_keeps_a_width(
        netlist in prop_oneof![netlists(8), sparse_netlists()],
        keys: [u8; 32],
    ) {
        let reduction = Reduction::new(&netlist).unwrap();
        let (reduced, through) = (reduction.netlist(), reduction.through_weight());
        let least = |netlist| least_width(&Problem::new(netlist).unwrap());
        prop_assert_eq!(least(reduced) + through, least(&netlist));
        let order = shuffled(reduced, keys);
        let all = reduction.expand(order.clone()).unwrap();
        prop_assert_eq!(measures(reduced, &order).width + through, measures(&netlist, &all).width);
        let kept = all.into_iter().filter(|cell| reduction.kept().contains(cell));
        prop_assert!(kept.eq(order.iter().map(|cell| reduction.kept()[cell.index()])));
    }

    #[test]
    fn the_degree_bound_is_sound_and_confirmed(netlist in prop_oneof![netlists(8), pinned_netlists()]) {
        let (problem, bound) = (Problem::new(&netlist).unwrap(), degree_bound(&netlist));
        prop_assert!(bound <= least_width(&problem));
        prop_assert!(check_bound(&problem, bound, &Certificate::Degree).is_ok());
        prop_assert!(check_bound(&problem, bound + 1, &Certificate::Degree).is_err());
    }

    #[test]
    fn a_partial_layouts_sets_follow_their_definitions(
        netlist in prop_oneof![netlists(10), Just(tangle(70))],
        steps in prop::collection::vec(prop::option::weighted(0.75, 0..100_usize), 0..30),
    ) {
        let (mut layout, mut order) = (PartialLayout::new(&netlist), Vec::new());
        for step in steps {
            if let Some(cell) = step.map(|cell| CellId::new(cell % (netlist.cell_count() + 1))) {
                let is_free = cell.index() < netlist.cell_count() && !order.contains(&cell);
                prop_assert_eq!(layout.push(cell).is_ok(), is_free);
                order.extend(is_free.then_some(cell));
            } else {
                prop_assert_eq!(layout.pop(), order.pop());
            }
            let dangling = crossing(&netlist, &order);
            let touched = BTreeSet::from_iter(dangling.iter().flat_map(|&net| netlist.cells_of(net)));
            let (active, successors): (Vec<CellId>, _) = touched.into_iter().partition(|it| order.contains(it));
            prop_assert!(layout.active().eq(active) && layout.successors().eq(successors));
            prop_assert!(layout.dangling().eq(dangling) && layout.order() == order);
            let widest = cuts(&netlist, &order).into_iter().max();
            prop_assert_eq!((layout.cut(), Some(layout.width())), (cut(&netlist, &order), widest));
        }
    }

    /// A search that fails has stocked every placed set that can be reached within its width.
    #[test]
    fn table_1_counts_the_classes_of_a_failed_search(netlist in netlists(8)) {
        let problem = Problem::new(&netlist).unwrap();
        let least = least_width(&problem);
        let Some(width) = least.checked_sub(1).filter(|&it| it >= degree_bound(&netlist)) else { return Ok(()) };
        let (mut waiting, mut seen, mut lists) = (vec![Vec::new()], BTreeSet::new(), BTreeMap::new());
        while let Some(mut placed) = waiting.pop() {
            placed.sort_unstable();
            let last_cut = cut(&netlist, &placed);
            if last_cut <= width && seen.insert(placed.clone()) {
                *lists.entry((placed.len(), last_cut)).or_insert(0) += 1;
                let others = netlist.cells().filter(|cell| !placed.contains(cell));
                waiting.extend(others.map(|cell| [&placed[..], &[cell]].concat()));
            }
        }
        let parameters = Parameters::from(Method::Decide(width)).with_reduction(false);
        let outcome = gurari_sudborough::solve(&problem, &parameters, &work(1000)).unwrap();
        let (stats, last) = (outcome.stats(), outcome.stats().iterations[0]);
        prop_assert_eq!(last.table_entries, netlist.cell_count() as u64 * (width - stats.through_weight));
        prop_assert_eq!(last.memorized_classes, lists.values().sum::<u64>());
        prop_assert_eq!(Some(last.longest_list), lists.into_values().max());
    }
}

#[test]
fn an_order_that_is_not_each_cell_once_is_refused() {
    let star = Netlist::new(4, [[0, 1], [0, 2], [0, 3]]).unwrap();
    let reduction = Reduction::new(&star).unwrap();
    for order in [vec![0, 1, 2], vec![0, 1, 2, 2], vec![0, 1, 2, 4]] {
        assert!(matches!(CutProfile::new(&star, order.clone()), Err(Error::Layout(_))));
        assert!(matches!(reduction.expand(order), Err(Error::Layout(_))));
    }
    assert!(CutProfile::new(&star, 0..).is_err() && reduction.expand(0..).is_err());
}
