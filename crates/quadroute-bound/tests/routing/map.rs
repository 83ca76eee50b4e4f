//! The congestion map.

use proptest::prelude::*;
use quadroute_bound::*;

use crate::support::*;

fn state(map: &CongestionMap) -> (EdgeMap, f64) {
    (map.to_edge_map(), map.overflow())
}

proptest! {
    #![proptest_config(config(100))]

    #[test]
    fn moves_equal_a_rebuild_and_undo_exactly(
        first in designs(9, 12, 12),
        moves in prop::collection::vec(
            (0..12_usize, prop::collection::vec((0..9_u32, 0..9_u32), 0..12)),
            1..8,
        ),
    ) {
        let grid = first.design().grid();
        let cells = |pins: &[GridCell]| pins.iter().map(|pin| (pin.x, pin.y)).collect();
        let mut nets: Vec<Net> = first.design().nets().map(cells).collect();
        let (mut map, mut history) = (CongestionMap::new(&first).unwrap(), Vec::new());
        prop_assume!(!nets.is_empty());
        for (net, pins) in moves {
            let net = net % nets.len();
            nets[net] = pins.iter().map(|(x, y)| (x % grid.columns(), y % grid.rows())).collect();
            history.push((state(&map), map.move_net(NetId::new(net), nets[net].clone()).unwrap()));
            let rebuilt = CongestionMap::new(&problem(grid.clone(), nets.clone())).unwrap();
            prop_assert_eq!(state(&map), state(&rebuilt));
        }
        for (before, moved) in history.into_iter().rev() {
            map.undo(moved).unwrap();
            prop_assert_eq!(state(&map), before);
        }
    }

    /// Each step moves a net, or tries to undo any move so far, even one that has been undone.
    #[test]
    fn an_undo_is_right_if_it_is_the_nets_latest_move_and_refused_if_not(
        steps in prop::collection::vec(
            (any::<bool>(), 0..60_usize, prop::collection::vec((0..6_u32, 0..6_u32), 0..20)),
            1..30,
        ),
    ) {
        let rebuilt = |nets: Vec<Net>| CongestionMap::new(&problem(grid(6, 6, 1), nets)).unwrap();
        let first = vec![(0, 0), (5, 3)];
        // For each net, the moves that stand, with the pins that they gave it.
        let mut standing = vec![vec![(usize::MAX, first.clone())]; 3];
        let (mut map, mut moves) = (rebuilt(vec![first; 3]), Vec::new());
        for (is_move, pick, pins) in steps {
            if is_move || moves.is_empty() {
                let net = NetId::new(pick % 3);
                standing[net.index()].push((moves.len(), pins.clone()));
                moves.push((net, map.move_net(net, pins).unwrap()));
            } else {
                let (net, moved) = moves[pick % moves.len()].clone();
                let latest = standing[net.index()].pop_if(|last| last.0 == pick % moves.len());
                prop_assert_eq!(map.undo(moved), latest.map(drop).ok_or(Error::UndoOutOfOrder(net)));
            }
            let nets = standing.iter().map(|net| net[net.len() - 1].1.clone());
            prop_assert_eq!(state(&map), state(&rebuilt(nets.collect())));
        }
    }
}

#[test]
fn straight_nets_have_full_demand_and_coincident_pins_none() {
    let nets = [vec![(0, 1), (3, 1)], vec![(3, 0), (3, 3)], vec![(2, 2), (2, 2)]];
    let map = CongestionMap::new(&problem(grid(4, 4, 1), nets)).unwrap().to_edge_map();
    let used: Vec<f64> = map.iter().map(|(_, nets)| nets).filter(|&nets| nets != 0.0).collect();
    assert_eq!(used, [1.0; 6]);
}

#[test]
fn the_demand_of_a_large_net_sums_to_its_spanning_tree() {
    let lattice = (0..15).flat_map(|x| (0..15).map(move |y| (2 * x, 3 * y))).collect();
    let map = CongestionMap::new(&problem(Grid::new(30, 45).unwrap(), [lattice])).unwrap();
    assert_eq!(map.overflow(), f64::from(15 * 14 * 2 + 14 * 3));
}

#[test]
fn a_refused_move_changes_nothing() {
    let mut map = CongestionMap::new(&problem(grid(4, 4, 0), [vec![(0, 0), (3, 2)]])).unwrap();
    let (before, stranger) = (state(&map), NetId::new(1));
    assert_eq!(map.move_net(stranger, [(0, 0)]), Err(Error::UnknownNet(stranger)));
    assert!(matches!(map.move_net(NetId::new(0), [(0, 0), (4, 0)]), Err(Error::Routing(_))));
    assert_eq!(state(&map), before);
}
