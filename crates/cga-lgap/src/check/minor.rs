//! **Minors.** Merging connected nets into one, with the least of their weights, adds no track: in
//! any order they cover one unbroken range of columns, each with at least that weight. Nor does
//! dropping a net. So a bound on a minor's tracks holds for the matrix.

use layout_core::replay::Meter;
use layout_core::{NetId, Stop};

use super::invariants::Invariants;
use crate::Error;

/// The work of visiting a gate, and for each of its nets.
const GATE_WORK: u64 = 10;
const NET_WORK: u64 = 3;

/// A certificate's minor, validated. Each of its nets is a group of the matrix's.
pub struct Minor<'a> {
    pub invariants: &'a Invariants<'a>,
    pub groups: &'a [Vec<NetId>],
    pub weights: Vec<u64>,
    pub group_of: Vec<Option<usize>>,
}

impl<'a> Minor<'a> {
    pub fn new(invariants: &'a Invariants<'a>, groups: &'a [Vec<NetId>]) -> Result<Self, Error> {
        let group_of =
            group_of(invariants, groups.iter().map(Vec::as_slice)).map_err(Error::Minor)?;
        let lightest = |nets: &Vec<NetId>| {
            let weights = nets.iter().map(|&net| u64::from(invariants.netlist.weight(net)));
            weights.min().ok_or(Error::Certificate("has an empty group"))
        };
        let weights = groups.iter().map(lightest).collect::<Result<_, _>>()?;
        let minor = Self { invariants, groups, weights, group_of };
        minor.require_connected().map(|()| minor)
    }

    /// The nets of each group must be connected through the movable gates that they share.
    fn require_connected(&self) -> Result<(), Error> {
        let netlist = self.invariants.netlist;
        // Each net is linked to the last net of its group that was seen on the same gate.
        let mut last_on_gate = vec![None; netlist.cell_count()];
        let mut links = Vec::new();
        for (group, nets) in self.groups.iter().enumerate() {
            for &net in nets {
                for gate in self.invariants.movable_gates(net) {
                    let last = last_on_gate[gate.index()].replace((group, net.index()));
                    links.extend(
                        last.filter(|last| last.0 == group).map(|last| (last.1, net.index())),
                    );
                }
            }
        }
        let roots = layout_core::replay::components(netlist.net_count(), links.into_iter());
        let stray = |nets: &'a Vec<NetId>| {
            nets.iter().find(|net| roots[net.index()] != roots[nets[0].index()])
        };
        self.groups.iter().find_map(stray).map_or(Ok(()), |&net| Err(Error::Minor(net)))
    }

    /// Whether a group goes on past the movable gates to the left, and to the right.
    pub fn edges(&self, group: usize) -> [bool; 2] {
        let extends_past = |net: &NetId| self.invariants.extends_past[net.index()];
        [0, 1].map(|side| self.groups[group].iter().any(|net| extends_past(net)[side]))
    }

    /// Visits each group that shares a movable gate with `group`, and that group itself, at least
    /// once.
    pub fn for_each_neighbour(
        &self,
        group: usize,
        meter: &mut Meter<'_>,
        visit: impl FnMut(usize),
    ) -> Result<(), Stop> {
        self.for_each_group_near(&self.groups[group], meter, visit)
    }

    /// Visits each group that shares a movable gate with one of `nets`, at least once.
    pub fn for_each_group_near(
        &self,
        nets: &[NetId],
        meter: &mut Meter<'_>,
        mut visit: impl FnMut(usize),
    ) -> Result<(), Stop> {
        for gate in nets.iter().flat_map(|&net| self.invariants.movable_gates(net)) {
            let nets = self.invariants.netlist.nets_of(gate);
            meter.spend(GATE_WORK + NET_WORK * nets.len() as u64)?;
            nets.iter().filter_map(|net| self.group_of[net.index()]).for_each(&mut visit);
        }
        Ok(())
    }

    /// The least weight of a group and its neighbours. All of those cover the last column of the
    /// group that ends first.
    pub fn degree_bound(&self, meter: &mut Meter<'_>) -> Result<u64, Stop> {
        let (mut seen_from, mut degrees) =
            (vec![None; self.groups.len()], vec![0; self.groups.len()]);
        for (group, degree) in degrees.iter_mut().enumerate() {
            self.for_each_neighbour(group, meter, |other| {
                if seen_from[other].replace(group) != Some(group) {
                    *degree += self.weights[other];
                }
            })?;
        }
        Ok(degrees.iter().min().map_or(0, |least| self.invariants.through + least))
    }
}

/// Each net's group, or else a net that is in two, does not exist or cannot move.
pub fn group_of<'a>(
    invariants: &Invariants<'_>,
    groups: impl Iterator<Item = &'a [NetId]>,
) -> Result<Vec<Option<usize>>, NetId> {
    let mut group_of = vec![None; invariants.netlist.net_count()];
    for (group, nets) in groups.enumerate() {
        for &net in nets {
            if !invariants.can_move(net) || group_of[net.index()].replace(group).is_some() {
                return Err(net);
            }
        }
    }
    Ok(group_of)
}
