//! The cost of a gate matrix for the engines that keep rules. They order all gates, fixed or not.

use layout_core::collections::paced;
use layout_core::search::row_rules::{RowCost, RowModel, Step};
use layout_core::{CellId, Netlist, Side, TrackLayout};

use super::fixed_part::spans;

/// The work of a gate: in all, and for each of its pins.
const GATE_WORK: u64 = 20;
const PIN_WORK: u64 = 10;

#[derive(Clone, Copy, Debug)]
pub struct Columns<'a> {
    netlist: &'a Netlist,
    gate_work: u64,
    mean_weight: f64,
}

impl<'a> Columns<'a> {
    pub fn new(netlist: &'a Netlist) -> Self {
        let pins: usize = netlist.nets().map(|net| netlist.cells_of(net).len()).sum();
        let weight: f64 = netlist.nets().map(|net| f64::from(netlist.weight(net))).sum();
        let gate_work = GATE_WORK + PIN_WORK * (pins / netlist.cell_count().max(1)) as u64;
        Self {
            netlist,
            gate_work,
            mean_weight: (weight / netlist.net_count().max(1) as f64).max(1.0),
        }
    }
}

pub struct Cost<'a> {
    netlist: &'a Netlist,
    /// For each net, its gates and edges on the left of the next column, and the others.
    ends: Vec<[usize; 2]>,
    /// The weight of the nets with ends on both sides.
    cut: u64,
}

impl Cost<'_> {
    /// Moves a gate from one side to the other.
    fn shift(&mut self, gate: u32, from: usize) {
        for &net in self.netlist.nets_of(CellId::new(gate as usize)) {
            let (ends, weight) = (&mut self.ends[net.index()], u64::from(self.netlist.weight(net)));
            self.cut -= weight * u64::from(!ends.contains(&0));
            (ends[from], ends[1 - from]) = (ends[from] - 1, ends[1 - from] + 1);
            self.cut += weight * u64::from(!ends.contains(&0));
        }
    }
}

impl RowCost for Cost<'_> {
    fn step(&self, gate: u32) -> Step {
        let (mut opened, mut finished) = (0, 0);
        for &net in self.netlist.nets_of(CellId::new(gate as usize)) {
            let ([before, after], weight) = (self.ends[net.index()], self.netlist.weight(net));
            opened += u64::from(weight) * u64::from(before == 0);
            finished += u64::from(weight) * u64::from(after == 1);
        }
        Step { tracks: self.cut + opened, wire: self.cut + opened, keeps_cut: opened <= finished }
    }

    fn place(&mut self, gate: u32) {
        self.shift(gate, 1);
    }

    fn remove(&mut self, gate: u32) {
        self.shift(gate, 0);
    }
}

impl<'a> RowModel for Columns<'a> {
    type Cost = Cost<'a>;

    async fn cost(self) -> Cost<'a> {
        let (netlist, mut ends, mut cut) = (self.netlist, Vec::new(), 0);
        paced::each(netlist.nets(), |net| {
            let edge = |side| usize::from(netlist.reaches(net, side));
            let own = [edge(Side::Left), netlist.cells_of(net).len() + edge(Side::Right)];
            cut += u64::from(netlist.weight(net)) * u64::from(!own.contains(&0));
            ends.push(own);
        })
        .await;
        Cost { netlist, ends, cut }
    }

    async fn layout(self, order: &[u32]) -> TrackLayout {
        let layout = TrackLayout::unrouted(order.iter().map(|&gate| gate as usize));
        let spans = spans(self.netlist, layout.order()).await;
        layout.routed(&spans).await
    }

    fn cell_work(self) -> u64 {
        self.gate_work
    }

    fn units(self) -> (f64, f64) {
        (self.mean_weight, self.mean_weight)
    }
}
