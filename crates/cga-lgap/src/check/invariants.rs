use layout_core::{CellId, NetId, Netlist, Side};

use super::solution::{loads, spans};
use crate::Problem;

/// What holds in every order.
pub struct Invariants<'a> {
    pub netlist: &'a Netlist,
    pub movable: Vec<bool>,
    /// For each net, whether it goes on past the movable gates to the left, and to the right.
    pub extends_past: Vec<[bool; 2]>,
    /// The loads of the boundary gates' columns.
    fixed_loads: Vec<u64>,
    /// The weight that goes on both ways.
    pub through: u64,
    /// The tracks and the wire of one plain order: the movable gates by rising id.
    pub plain_order: (u64, u64),
}

impl<'a> Invariants<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let netlist = problem.netlist();
        let edges = |net| [Side::Left, Side::Right].map(|side| netlist.reaches(net, side));
        let mut extends_past: Vec<[bool; 2]> = netlist.nets().map(edges).collect();
        let mut movable = vec![true; netlist.cell_count()];
        for (side, gates) in [problem.left(), problem.right()].into_iter().enumerate() {
            for &gate in gates {
                movable[gate.index()] = false;
                netlist.nets_of(gate).iter().for_each(|net| extends_past[net.index()][side] = true);
            }
        }
        let middle: Vec<CellId> = netlist.cells().filter(|gate| movable[gate.index()]).collect();
        let mut positions = vec![0; movable.len()];
        for (position, gate) in
            [problem.left(), &middle, problem.right()].concat().iter().enumerate()
        {
            positions[gate.index()] = position;
        }
        let mut fixed_loads = loads(&spans(netlist, &positions), positions.len());
        let plain_order =
            (fixed_loads.iter().copied().max().unwrap_or(0), fixed_loads.iter().sum());
        fixed_loads.drain(problem.left().len()..problem.left().len() + middle.len());
        let passing = netlist.nets().filter(|net| extends_past[net.index()] == [true; 2]);
        let through = passing.map(|net| u64::from(netlist.weight(net))).sum();
        Self { netlist, movable, extends_past, fixed_loads, through, plain_order }
    }

    /// The load of a movable column that these nets cover.
    fn load(&self, nets: impl Iterator<Item = NetId>) -> u64 {
        let others = nets.filter(|net| self.extends_past[net.index()] != [true; 2]);
        self.through + others.map(|net| u64::from(self.netlist.weight(net))).sum::<u64>()
    }

    /// The load that each movable gate's column has at least.
    fn least_loads(&self) -> impl Iterator<Item = u64> {
        let gates = self.netlist.cells().filter(|gate| self.movable[gate.index()]);
        gates.map(|gate| self.load(self.netlist.nets_of(gate).iter().copied()))
    }

    pub fn movable_gates(&self, net: NetId) -> impl Iterator<Item = CellId> {
        self.netlist.cells_of(net).iter().copied().filter(|gate| self.movable[gate.index()])
    }

    /// Whether the order of the movable gates has any say in which columns `net` covers.
    pub fn can_move(&self, net: NetId) -> bool {
        self.movable_gates(net).next().is_some() && self.extends_past[net.index()] != [true; 2]
    }

    /// The nets that can move and weigh something.
    pub fn moving_nets(&self) -> impl Iterator<Item = NetId> {
        self.netlist.nets().filter(|&net| self.can_move(net) && self.netlist.weight(net) > 0)
    }

    /// The wire if no net that can move crossed a movable gate that is not its own.
    pub fn pin_wire(&self) -> u64 {
        self.fixed_loads.iter().copied().chain(self.least_loads()).sum()
    }

    /// The load that some column has in every order.
    pub fn fullest_column(&self) -> u64 {
        let inner = self.netlist.nets().filter(|&net| self.movable_gates(net).next().is_some());
        let edge =
            |side: usize| self.load(inner.clone().filter(|n| self.extends_past[n.index()][side]));
        let edges = self.movable.contains(&true).then(|| edge(0).max(edge(1)));
        self.least_loads().chain(edges).chain(self.fixed_loads.iter().copied()).max().unwrap_or(0)
    }
}
