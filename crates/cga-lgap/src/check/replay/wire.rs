//! Whether a group of nets can do with fewer crossings, by dynamic programming over sets of gates.
//!
//! A *crossing* is a movable column that a net covers without a pin there, counted with the net's
//! weight. The wire is that of the pins plus the crossings. A group is searched without the other
//! nets and their gates, which only lowers its loads and its crossings. So the least crossings of
//! disjoint groups add up. A column's load and crossings depend only on its gate and the set of
//! gates before it, so of two ways to one set the cheaper is enough.
//!
//! **Twins.** Gates with the same nets can lie together, as one column. Move them all beside the one
//! with the least load: they take that load, and no net grows.
//!
//! **Mirror.** If no net reaches an edge, an order and its mirror image have the same loads, and one
//! of them has at most half its crossings in the first half of its columns.
//!
//! **Crossings ahead.** See [`Group::crossings_ahead`].

use std::collections::BTreeMap;

use layout_core::collections::bits;
use layout_core::replay::Meter;
use layout_core::{CellId, NetId, Stop};

use crate::check::invariants::Invariants;

/// The work of expanding a set, for each net; of trying a column, for each net that is open or on
/// it; and of storing a set.
const NET_WORK: u64 = 25;
const COLUMN_NET_WORK: u64 = 2;
const STORE_WORK: u64 = 80;
/// What a set takes in a map whose nodes are half full.
const SET_BYTES: u64 = 40;

#[derive(Clone, Copy, Debug)]
pub(super) struct Net {
    pub columns: u64,
    pub weight: u64,
    left: bool,
    right: bool,
}

/// A group's nets, with sets of columns as the bits of a word.
#[derive(Debug)]
pub struct Group {
    pub(super) nets: Vec<Net>,
    /// Each column's nets, and how many gates it stands for.
    columns: Vec<(Vec<Net>, u64)>,
    pub(super) all: u64,
}

impl Group {
    /// The group of these nets, which are distinct and can move, unless it has over 64 columns.
    pub fn new(invariants: &Invariants<'_>, ids: &[NetId], movable_gates: usize) -> Option<Self> {
        let (mut nets, mut nets_of) = (Vec::new(), BTreeMap::<CellId, Vec<usize>>::new());
        for (net, &id) in ids.iter().enumerate() {
            let [left, right] = invariants.extends_past[id.index()];
            nets.push(Net {
                columns: 0,
                weight: invariants.netlist.weight(id).into(),
                left,
                right,
            });
            invariants
                .movable_gates(id)
                .for_each(|gate| nets_of.entry(gate).or_default().push(net));
        }
        let mut twins = BTreeMap::<&[usize], u64>::new();
        nets_of.values().for_each(|own| *twins.entry(own).or_default() += 1);
        // With nets from both edges, the other gates may have no place where nothing crosses them.
        let others = (movable_gates - nets_of.len()) as u64;
        let has_both = nets.iter().any(|net| net.left) && nets.iter().any(|net| net.right);
        twins.extend((has_both && others > 0).then_some((&[][..], others)));
        if twins.len() > 64 {
            return None;
        }
        let mut all = 0;
        for (column, own) in twins.keys().enumerate() {
            own.iter().for_each(|&net| nets[net].columns |= 1 << column);
            all |= 1 << column;
        }
        let column =
            |(own, &gates): (&&[usize], _)| (own.iter().map(|&net| nets[net]).collect(), gates);
        Some(Self { columns: twins.iter().map(column).collect(), nets, all })
    }

    /// The crossings of the best order within `limit` tracks, if they are below `bound`.
    pub fn crossings_below(
        &self,
        bound: u64,
        limit: u64,
        meter: &mut Meter<'_>,
    ) -> Result<Option<u64>, Stop> {
        let is_symmetric = self.nets.iter().all(|net| !net.left && !net.right);
        let (mut layer, mut open) = (BTreeMap::from([(0_u64, 0_u64)]), Vec::new());
        for size in 1..=self.columns.len() {
            let factor = if is_symmetric && size <= self.columns.len() / 2 { 2 } else { 1 };
            let mut next = BTreeMap::new();
            for (&placed, &crossings) in &layer {
                meter.spend(NET_WORK * self.nets.len() as u64)?;
                open.clear();
                open.extend(self.nets.iter().filter(|net| net.is_open(placed)));
                if crossings + self.crossings_ahead(placed, &mut open) >= bound {
                    continue;
                }
                let passing: u64 = open.iter().map(|net| net.weight).sum();
                for column in bits::members([self.all & !placed]) {
                    let (own, gates) = &self.columns[column];
                    meter.spend(COLUMN_NET_WORK * own.len() as u64)?;
                    let met: u64 =
                        own.iter().filter(|net| net.is_open(placed)).map(|net| net.weight).sum();
                    let load = passing - met + own.iter().map(|net| net.weight).sum::<u64>();
                    let crossings = crossings + (passing - met) * gates;
                    if load <= limit && factor * crossings < bound {
                        meter.spend(STORE_WORK)?;
                        let least = next.entry(placed | 1 << column).or_insert(crossings);
                        *least = crossings.min(*least);
                    }
                }
                meter.require_memory(SET_BYTES * (layer.len() + next.len()) as u64)?;
            }
            layer = next;
        }
        Ok(layer.into_values().find(|&crossings| crossings < bound))
    }

    /// A lower bound on the crossings that the `open` nets make after the columns `placed`.
    ///
    /// A net to the right edge crosses every other column. Of the rest, give each unplaced column to
    /// at most one net that has a pin there, and call a net's columns its share. The j-th of them to
    /// finish does so after at least the j smallest shares, and crosses all those columns but its
    /// own. The sum of these differences is least when both lists are paired in rising order.
    pub(super) fn crossings_ahead(&self, placed: u64, open: &mut [Net]) -> u64 {
        let pins_ahead = |net: &Net| (net.columns & !placed).count_ones();
        open.sort_by_key(|net| (net.right, pins_ahead(net)));
        let (ending, to_the_edge) = open.split_at(open.partition_point(|net| !net.right));
        let mut taken = placed;
        let share = |net: &Net| {
            let share = net.columns & !taken;
            taken |= share;
            share.count_ones()
        };
        let mut shares: Vec<u32> = ending.iter().map(share).collect();
        shares.sort_unstable();
        let (mut finish, mut crossed) = (0, 0);
        for (share, net) in shares.iter().zip(ending) {
            finish += share;
            crossed += u64::from(finish.saturating_sub(pins_ahead(net)));
        }
        let to_the_end =
            |net: &Net| net.weight * u64::from((self.all & !placed & !net.columns).count_ones());
        let lightest = ending.iter().map(|net| net.weight).min().unwrap_or(0);
        lightest * crossed + to_the_edge.iter().map(to_the_end).sum::<u64>()
    }
}

impl Net {
    /// Whether it crosses the gap after the columns `placed`.
    pub fn is_open(&self, placed: u64) -> bool {
        (self.left || self.columns & placed != 0) && (self.right || self.columns & !placed != 0)
    }
}
