//! The cost of a row for the engines that keep rules and see cell widths.

use layout_core::TrackLayout;
use layout_core::search::row_rules::{RowCost, RowModel, Step};

use super::{Instance, Prefix};

/// The work of a cell: in all, and for each of its pins, at cell level and at pin level.
const CELL_WORK: u64 = 20;
const CELL_LEVEL_PIN_WORK: u64 = 10;
const PIN_LEVEL_PIN_WORK: u64 = 50;

/// An instance with each cell's width, or with none if all are 1.
#[derive(Clone, Copy, Debug)]
pub struct SizedRow<'a> {
    pub instance: &'a Instance,
    pub widths: &'a [u32],
}

pub struct Cost<'a> {
    row: SizedRow<'a>,
    prefix: Prefix<'a>,
}

impl RowCost for Cost<'_> {
    /// The wire is in half units: the cut on each side of a cell runs over half of it.
    fn step(&self, cell: u32) -> Step {
        let (cut, change) = (self.prefix.cut(), self.prefix.cut_change(cell));
        let width = self.row.widths.get(cell as usize).map_or(1, |&width| u64::from(width));
        Step {
            tracks: self.prefix.peak(cell) as u64 + self.row.instance.whole.through,
            wire: width * (cut as u64 + (cut + change) as u64),
            keeps_cut: change <= 0,
        }
    }

    fn place(&mut self, cell: u32) {
        self.prefix.place(cell, |_, _| {});
    }

    fn remove(&mut self, _cell: u32) {
        self.prefix.truncate(self.prefix.order().len() - 1);
    }
}

impl<'a> RowModel for SizedRow<'a> {
    type Cost = Cost<'a>;

    async fn cost(self) -> Cost<'a> {
        Cost { row: self, prefix: Prefix::new(&self.instance.whole).await }
    }

    async fn layout(self, order: &[u32]) -> TrackLayout {
        self.instance.layout(order).await
    }

    fn cell_work(self) -> u64 {
        let graph = &self.instance.whole;
        let pin_work = if graph.pins.is_some() { PIN_LEVEL_PIN_WORK } else { CELL_LEVEL_PIN_WORK };
        CELL_WORK + graph.size() / graph.cell_count().max(1) as u64 * pin_work
    }

    fn units(self) -> (f64, f64) {
        let total: f64 = self.widths.iter().map(|&width| f64::from(width)).sum();
        let (weight, width) =
            (self.instance.whole.mean_weight(), total / self.widths.len().max(1) as f64);
        (weight, 2.0 * weight * width.max(1.0))
    }
}
