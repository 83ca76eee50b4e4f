//! Results name their cells, so that they can be read without the netlist.

use std::borrow::Cow;

use layout_core::{CellId, Netlist, RowRules, TrackLayout};
use rustc_hash::FxHashMap;

use crate::{Cause, ReadError};

/// Finds cells by name.
pub(super) struct CellNames<'a> {
    by_name: FxHashMap<Cow<'a, str>, CellId>,
    /// What messages call a cell.
    noun: &'static str,
}

impl<'a> CellNames<'a> {
    pub fn new(netlist: &'a Netlist, noun: &'static str) -> Self {
        Self {
            by_name: netlist.cells().map(|cell| (netlist.cell_name(cell), cell)).collect(),
            noun,
        }
    }

    pub fn find(&self, name: &str) -> Result<CellId, ReadError> {
        self.by_name.get(name).copied().ok_or_else(|| Cause::unknown(self.noun, name).into())
    }

    /// The rules that these names stand for.
    pub fn rules(
        &self,
        adjacent: &[Vec<String>],
        before: &[[String; 2]],
    ) -> Result<RowRules, ReadError> {
        let mut rules = RowRules::default();
        for group in adjacent {
            let cells = group.iter().map(|name| self.find(name));
            rules = rules.with_adjacent(cells.collect::<Result<Vec<_>, _>>()?);
        }
        for [left, right] in before {
            rules = rules.with_before(self.find(left)?, self.find(right)?);
        }
        Ok(rules)
    }

    /// The inverse of [`order_names`] and [`net_tracks`].
    pub fn layout(&self, order: &[String], tracks: &NetTracks) -> Result<TrackLayout, ReadError> {
        let order: Vec<CellId> =
            order.iter().map(|name| self.find(name)).collect::<Result<_, _>>()?;
        Ok(TrackLayout::new(order, tracks.iter().map(|net| net.iter().map(|&[a, b]| a..b))))
    }
}

pub(super) type NetTracks = Vec<Vec<[u32; 2]>>;

pub(super) fn order_names(netlist: &Netlist, layout: &TrackLayout) -> Vec<String> {
    layout.order().iter().map(|&cell| netlist.cell_name(cell).into()).collect()
}

pub(super) fn net_tracks(netlist: &Netlist, layout: &TrackLayout) -> NetTracks {
    let ranges = |net| layout.tracks(net).iter().map(|range| [range.start, range.end]).collect();
    netlist.nets().map(ranges).collect()
}

/// The groups and the pairs of `rules`, by name.
pub(super) fn rule_names(
    netlist: &Netlist,
    rules: &RowRules,
) -> (Vec<Vec<String>>, Vec<[String; 2]>) {
    let name = |cell: &CellId| netlist.cell_name(*cell).into_owned();
    let groups = rules.groups().iter().map(|group| group.iter().map(name).collect());
    let pairs = rules.precedences().iter().map(|(left, right)| [name(left), name(right)]);
    (groups.collect(), pairs.collect())
}
