//! The lemmas that prune, at every state, against brute force. The crate's tests of `verify` hold
//! the others to the optimum.

use layout_core::replay::Meter;
use layout_core::{NetId, TrackArgument};
use layout_testkit::strategy::Netlists;
use proptest::prelude::*;

use super::aids::Aids;
use super::tracks::Graph;
use super::wire::{Group, Net};
use crate::check::invariants::Invariants;
use crate::check::minor::Minor;
use crate::{Error, Netlist, Objective, Options, Problem, Verification, solve, verify};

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
    fn the_moves_are_all_nets_whose_last_gate_fits(
        netlist in Netlists::default().with_max_cells(14).with_max_nets(9).with_max_net_size(3),
        limit in 0..12_u64,
    ) {
        let problem = Problem::new(&netlist).unwrap();
        let invariants = Invariants::new(&problem);
        let groups: Vec<Vec<NetId>> = invariants.moving_nets().map(|net| vec![net]).collect();
        let minor = Minor::new(&invariants, &groups).unwrap();
        let nets: Vec<usize> = (0..groups.len()).collect();
        let graph = Graph::<1>::new(&minor, &nets, limit, &mut Meter::unlimited()).unwrap();
        let mut moves = Vec::new();
        for set in 0..1_u64 << nets.len() {
            let is_finished = |net: usize| set >> net & 1 == 1;
            let fits = |&last: &usize| {
                let mut is_opened: Vec<bool> = nets.iter().map(|&n| minor.edges(n)[0]).collect();
                for &net in nets.iter().filter(|&&net| net == last || is_finished(net)) {
                    let open = |other: usize| is_opened[other] = true;
                    minor.for_each_neighbour(net, &mut Meter::unlimited(), open).unwrap();
                }
                let open = nets.iter().filter(|&&net| is_opened[net] && !is_finished(net));
                open.map(|&net| minor.weights[net]).sum::<u64>() <= limit
            };
            let free = nets.iter().copied().filter(|&n| !is_finished(n) && !minor.edges(n)[1]);
            graph.list_moves([set], &mut moves);
            let mut listed: Vec<usize> = moves.iter().map(|step| step.net).collect();
            listed.sort_unstable();
            prop_assert_eq!(listed, free.filter(fits).collect::<Vec<_>>());
        }
    }

    #[test]
    fn a_clique_that_waits_changes_no_verdict(
        netlist in Netlists::default().with_max_cells(14).with_max_nets(9).with_max_net_size(5),
        cliques in prop::collection::vec((0..512_u64, 0..512_u64), 8),
        has_terminals: bool,
    ) {
        let nets = netlist.nets().map(|net| netlist.cells_of(net).to_vec());
        let plain = Netlist::new(netlist.cell_count(), nets).unwrap();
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

/// Only the nets near the open ones are weighed, so a long ring costs a few units a net and set.
#[test]
fn a_long_ring_is_replayed_in_little_work_at_every_size_of_set() {
    for count in [60, 120, 250, 500, 1000] {
        let ring = (0..count).map(|net| [net, (net + 1) % count]);
        let problem = Problem::new(&Netlist::new(count, ring).unwrap()).unwrap();
        let problem = problem.with_objective(Objective::Tracks).unwrap();
        let mut certificate = solve(&problem, &Options::default()).unwrap().certificate().clone();
        certificate.track_argument = TrackArgument::Search;
        let options = Options::default().with_work(200_000 + 15 * count.pow(2) as u64);
        assert_eq!(certificate.track_bound, 3);
        assert_eq!(verify(&problem, 3, &certificate, &options), Verification::Confirmed);
        certificate.track_bound = 4;
        let overstated = Error::Overstated { measure: "tracks", claimed: 4, allowed: 3 };
        assert_eq!(verify(&problem, 4, &certificate, &options), Verification::Refuted(overstated));
    }
}
