//! Each pruning rule, alone and with the others, against a table of all sets of nets.

use layout_core::collections::paced;
use layout_core::search::{LaneMemo, MoveOrder};
use layout_core::{Netlist, Side};
use layout_testkit::strategy::Netlists;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::depth_first::{Exhaustive, depth_first};
use super::symmetry;
use crate::model::{Net, NetGraph};
use crate::search::beam::beam;
use crate::search::net_orders::{Decider, MoveGenerator, Rules, Set, State, Verdict};

const NONE: Rules = Rules { subset: false, commitment: false, old_move: false };

fn graph(nets: Vec<Net>, gates: &[Vec<u32>]) -> NetGraph {
    let count = nets.len() as u32;
    let meet = |a, b| a == b || gates.iter().any(|gate| gate.contains(&a) && gate.contains(&b));
    let neighbourhoods = (0..count).map(|a| (0..count).filter(move |&b| meet(a, b))).collect();
    NetGraph { nets, neighbourhoods }
}

/// From 2 to 11 nets, some with weights or terminals.
fn graphs() -> impl Strategy<Value = NetGraph> {
    let netlists = Netlists::default().with_max_cells(14).with_max_nets(11).with_max_net_size(6);
    let graph_of = |netlist: Netlist| {
        let net = |id| Net {
            weight: netlist.weight(id).max(1),
            left: netlist.reaches(id, Side::Left),
            right: netlist.reaches(id, Side::Right),
        };
        let gate = |cell| netlist.nets_of(cell).iter().map(|net| net.index() as u32).collect();
        graph(netlist.nets().map(net).collect(), &netlist.cells().map(gate).collect::<Vec<_>>())
    };
    netlists.prop_filter("two nets", |netlist| netlist.net_count() >= 2).prop_map(graph_of)
}

/// Two or three copies of a few nets, with each gate turned onto each copy.
fn symmetric_graphs() -> impl Strategy<Value = NetGraph> {
    let net = (1..3_u32, prop::bool::weighted(0.1), prop::bool::weighted(0.1));
    let gates = prop::collection::vec(prop::collection::vec(0..12_u32, 2..4), 2..6);
    (2..=3_u32, prop::collection::vec(net, 6), gates).prop_map(|(copies, kinds, gates)| {
        let size = 12 / copies;
        let net = |at: u32| kinds[(at % size) as usize];
        let nets = (0..12).map(net).map(|(weight, left, right)| Net {
            weight,
            left,
            right: right && !left,
        });
        let turned =
            |gate: &Vec<u32>, copy| gate.iter().map(|net| (net + copy * size) % 12).collect();
        let gates = gates.iter().flat_map(|gate| (0..copies).map(move |copy| turned(gate, copy)));
        graph(nets.collect(), &gates.collect::<Vec<_>>())
    })
}

struct Table<'a> {
    graph: &'a NetGraph,
    /// The fewest tracks that finish the other nets, for each set of finished ones.
    needs: Vec<u32>,
}

impl<'a> Table<'a> {
    fn new(graph: &'a NetGraph) -> Self {
        let count = graph.nets.len();
        let mut table = Self { graph, needs: vec![0; 1 << count] };
        for set in (0..1 << count).rev() {
            let next = (0..count).filter(|&net| set >> net & 1 == 0 && !graph.nets[net].right);
            let after = |net| table.cost(set, net).max(table.needs[set | 1 << net]);
            table.needs[set] = next.map(after).min().unwrap_or(table.weight_of(!set));
        }
        table
    }

    fn weight_of(&self, set: usize) -> u32 {
        let nets = self.graph.nets.iter().enumerate();
        nets.filter(|(net, _)| set >> net & 1 == 1).map(|(_, net)| net.weight).sum()
    }

    fn opened(&self, set: usize) -> usize {
        let is_opened = |&net: &usize| {
            self.graph.nets[net].left
                || self.graph.neighbourhoods[net].iter().any(|at| set >> at & 1 == 1)
        };
        (0..self.graph.nets.len()).filter(is_opened).map(|net| 1 << net).sum()
    }

    fn cost(&self, set: usize, net: usize) -> u32 {
        self.weight_of(self.opened(set | 1 << net) & !set)
    }

    fn state(&self, set: usize) -> State<1> {
        let opened = self.opened(set);
        let load = self.weight_of(opened & !set);
        State { finished: Set([set as u64]), opened: Set([opened as u64]), load }
    }

    /// Whether finishing these nets, and then all others at once, keeps within the limit.
    fn admits(&self, nets: &[u32], limit: u32) -> bool {
        let step = |set: usize, &net: &u32| {
            (self.cost(set, net as usize) <= limit).then_some(set | 1 << net)
        };
        nets.iter().try_fold(0, step).is_some_and(|set| self.weight_of(!set) <= limit)
    }
}

fn verdict(search: &mut dyn Decider, limit: u32) -> Verdict {
    search.start(limit);
    std::iter::repeat_with(|| search.advance(&mut 0, &mut 0)).flatten().next().unwrap()
}

/// The search decides each limit near the optimum rightly, with one memo for them all.
fn decides_rightly(graph: &NetGraph, rules: Rules) {
    decides_rightly_after(graph, rules, |_| {});
}

fn decides_rightly_after(graph: &NetGraph, rules: Rules, prepare: impl Fn(&mut dyn Exhaustive)) {
    let table = Table::new(graph);
    let least = table.needs[0];
    for (memory, rank) in [(0, 0), (1 << 20, 0), (1 << 20, 1), (1 << 20, 2)] {
        let memo = |words| LaneMemo::private(words, memory);
        let mut search = depth_first(graph, rules, memo, MoveOrder::of_rank(rank)).unwrap();
        prepare(search.as_mut());
        for limit in [least + 1, least.saturating_sub(2), least - 1, least] {
            match verdict(search.as_mut(), limit) {
                Verdict::Fits(nets) => assert!(table.admits(&nets, limit)),
                other => assert!(other == Verdict::Refuted && limit < least),
            }
        }
    }
}

/// From every live state, not only those that a search comes to, some move stays alive.
fn keeps_a_live_move(graph: &NetGraph, rules: Rules) {
    let (table, mut generator) = (Table::new(graph), MoveGenerator::<1>::new(graph, rules));
    let has_right =
        |set: usize| (0..).zip(&graph.nets).any(|(at, n)| n.right && set >> at & 1 == 1);
    for (set, &limit) in table.needs.iter().enumerate().filter(|&(set, _)| !has_right(set)) {
        let (state, mut moves) = (table.state(set), Vec::new());
        generator.moves(&state, limit, (Set::FULL, usize::MAX), &mut moves);
        let is_alive = |to: State<1>| table.needs[to.finished.0[0] as usize] <= limit;
        assert!(generator.is_goal(&state, limit) || moves.iter().any(|step| is_alive(step.to)));
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 400,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn free_moves_and_the_memo_are_sound(graph in graphs()) {
        decides_rightly(&graph, NONE);
        keeps_a_live_move(&graph, NONE);
    }

    #[test]
    fn the_subset_rule_is_sound(graph in graphs()) {
        decides_rightly(&graph, Rules { subset: true, ..NONE });
        keeps_a_live_move(&graph, Rules { subset: true, ..NONE });
    }

    #[test]
    fn the_commitment_rule_is_sound(graph in graphs()) {
        decides_rightly(&graph, Rules { commitment: true, ..NONE });
        keeps_a_live_move(&graph, Rules { commitment: true, ..NONE });
    }

    #[test]
    fn the_old_move_rule_is_sound(graph in graphs()) {
        decides_rightly(&graph, Rules { old_move: true, ..NONE });
    }

    #[test]
    fn the_rules_are_sound_together(graph in graphs()) {
        decides_rightly(&graph, Rules::ALL);
        keeps_a_live_move(&graph, Rules::ALL);
    }

    #[test]
    fn symmetries_are_sound(graph in symmetric_graphs()) {
        let (group, _) = paced::complete(symmetry::find(&graph, u64::MAX));
        for rules in [NONE, Rules::ALL] {
            decides_rightly_after(&graph, rules, |search| search.use_symmetries(&group.elements));
        }
    }

    #[test]
    fn a_clique_is_sound(graph in graphs(), has_terminals: bool) {
        let mut graph = graph;
        for net in graph.nets.iter_mut().filter(|_| !has_terminals) {
            (net.left, net.right) = (false, false);
        }
        let table = Table::new(&graph);
        for limit in [table.needs[0] - 1, table.needs[0]] {
            for order in [MoveOrder::BestFirst, MoveOrder::WorstFirst] {
                let mut search = depth_first(&graph, Rules::ALL, |words| LaneMemo::private(words, 1 << 20), order).unwrap();
                search.start(limit);
                let (clique, _) = search.use_clique();
                prop_assert_eq!(clique.is_empty(), graph.nets.iter().any(|net| net.left || net.right));
                match verdict(search.as_mut(), limit) {
                    Verdict::Fits(nets) => prop_assert!(table.admits(&nets, limit)),
                    other => prop_assert!(other == Verdict::Refuted && limit < table.needs[0]),
                }
            }
        }
    }

    #[test]
    fn a_wide_beam_finds_the_optimum_and_nothing_below(graph in graphs(), seed: u64) {
        let table = Table::new(&graph);
        let (least, mut search) = (table.needs[0], beam(&graph, 512, 1 << 24, seed).unwrap());
        let found = verdict(search.as_mut(), least);
        prop_assert!(matches!(found, Verdict::Fits(nets) if table.admits(&nets, least)));
        prop_assert_eq!(verdict(search.as_mut(), least - 1), Verdict::Missed);
    }
}

/// Chu and Stuckey's "definite move" would commit to net 5 here.
#[test]
fn a_move_that_finishes_as_many_nets_as_it_opens_can_be_fatal() {
    let nets = (0..14).map(|net| Net { weight: 1, left: net < 3, right: false }).collect();
    let gates =
        [vec![0, 3], vec![1, 3], vec![3, 4, 5], vec![2, 6, 7, 8, 9], vec![3, 4, 10, 11, 12, 13]];
    let graph = graph(nets, &gates);
    let (table, after) = (Table::new(&graph), 0b10_0011);
    assert_eq!((table.cost(0, 5), table.state(after).load), (6, table.state(0).load));
    assert_eq!((table.needs[0], table.needs[after]), (6, 7));
    let generator = MoveGenerator::<1>::new(&graph, Rules::ALL);
    assert!(!generator.has_matching(Set([0b11_1000]), Set([after as u64])));
}

#[test]
fn the_symmetries_of_known_graphs_are_found() {
    let order = |count: u32, edges: Vec<Vec<u32>>| {
        let graph =
            graph(vec![Net { weight: 1, left: false, right: false }; count as usize], &edges);
        paced::complete(symmetry::find(&graph, u64::MAX)).0.elements.len() + 1
    };
    let ring = |count| (0..count).map(|at| vec![at, (at + 1) % count]).collect();
    let petersen = (0..5)
        .flat_map(|at| [vec![at, (at + 1) % 5], vec![at, at + 5], vec![at + 5, (at + 2) % 5 + 5]]);
    let spider = [[0, 1], [0, 2], [2, 3], [0, 4], [4, 5], [5, 6]].map(Vec::from);
    assert_eq!(
        [order(9, ring(9)), order(10, petersen.collect()), order(7, spider.into())],
        [18, 120, 1]
    );
}
