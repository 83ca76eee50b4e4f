//! The lemmas that prune, at every state, against brute force. The crate's tests of `verify` hold
//! the others to the optimum.

use layout_core::NetId;
use layout_core::replay::Meter;
use layout_testkit::strategy::Netlists;
use proptest::prelude::*;

use super::aids::Aids;
use super::tracks::Graph;
use super::wire::{Group, Net};
use crate::Problem;
use crate::check::invariants::Invariants;
use crate::check::minor::Minor;

proptest! {
    #[test]
    fn subsets_and_commitment_keep_a_move_that_is_alive(
        netlist in Netlists::default().with_max_cells(14).with_max_nets(9).with_max_net_size(5),
    ) {
        let problem = Problem::new(&netlist).unwrap();
        let invariants = Invariants::new(&problem);
        let groups: Vec<Vec<NetId>> = invariants.moving_nets().map(|net| vec![net]).collect();
        let minor = Minor::new(&invariants, &groups).unwrap();
        let nets: Vec<usize> = (0..groups.len()).collect();
        let total: u64 = minor.weights.iter().sum();
        let weight = |set: usize| -> u64 {
            nets.iter().map(|&net| minor.weights[net] * (set >> net & 1) as u64).sum()
        };
        let (mut moves, mut next) = (Vec::new(), Vec::new());
        for limit in 0..total {
            let graph = Graph::<1>::new(&minor, &nets, limit, &mut Meter::unlimited()).unwrap();
            let mut is_alive = vec![false; 1 << nets.len()];
            for set in (0..is_alive.len()).rev() {
                let is_goal = total - weight(set) <= limit;
                graph.list_moves([set as u64], &mut moves);
                is_alive[set] = is_goal || moves.iter().any(|step| is_alive[set | 1 << step.net]);
                graph.prune(&moves, &mut next);
                let keeps_one = next.iter().any(|&[finishes]| is_alive[set | finishes as usize]);
                prop_assert!(is_goal || keeps_one == is_alive[set]);
            }
        }
    }

    #[test]
    fn a_clique_that_waits_changes_no_verdict(
        netlist in Netlists::default().with_max_cells(14).with_max_nets(9).with_max_net_size(5),
        cliques in prop::collection::vec((0..512_u64, 0..512_u64), 8),
        has_terminals: bool,
    ) {
        let nets = netlist.nets().map(|net| netlist.cells_of(net).to_vec());
        let plain = layout_core::Netlist::new(netlist.cell_count(), nets).unwrap();
        let problem = Problem::new(if has_terminals { &netlist } else { &plain }).unwrap();
        let invariants = Invariants::new(&problem);
        let groups: Vec<Vec<NetId>> = invariants.moving_nets().map(|net| vec![net]).collect();
        let minor = Minor::new(&invariants, &groups).unwrap();
        let nets: Vec<usize> = (0..groups.len()).collect();
        for limit in 0..minor.weights.iter().sum() {
            let fits = |set: u64| {
                let clique = nets.iter().copied().filter(|net| set >> net & 1 == 1).collect();
                let graph = Graph::<1>::new(&minor, &nets, limit, &mut Meter::unlimited()).unwrap();
                graph.fits(Aids { clique, maps: Vec::new() }, &mut Meter::unlimited()).unwrap()
            };
            prop_assert!(cliques.iter().all(|(a, b)| fits(a & b) == fits(0)));
        }
    }

    #[test]
    fn no_order_has_fewer_crossings_ahead(
        netlist in Netlists::default().with_max_cells(9).with_max_nets(14),
    ) {
        let problem = Problem::new(&netlist).unwrap();
        let invariants = Invariants::new(&problem);
        let nets: Vec<NetId> = invariants.moving_nets().collect();
        let group = Group::new(&invariants, &nets, netlist.cell_count()).unwrap();
        let mut least = vec![0; group.all as usize + 1];
        for placed in (0..group.all).rev() {
            let mut open: Vec<Net> =
                group.nets.iter().copied().filter(|net| net.is_open(placed)).collect();
            let columns =
                (0..64).map(|column| 1 << column).filter(|bit| group.all & !placed & bit != 0);
            let after = |bit: u64| {
                let crossing = open.iter().filter(|net| net.columns & bit == 0);
                crossing.map(|net| net.weight).sum::<u64>() + least[(placed | bit) as usize]
            };
            least[placed as usize] = columns.map(after).min().unwrap();
            prop_assert!(group.crossings_ahead(placed, &mut open) <= least[placed as usize]);
        }
    }
}
