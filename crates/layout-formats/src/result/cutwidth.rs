use std::collections::BTreeMap;

use layout_core::{CellId, Netlist, Outcome, PinOrder, RowRules, TrackLayout, WidthCertificate};
use serde::{Deserialize, Serialize};

use super::Record;
use super::names::{CellNames, net_tracks, order_names, rule_names};
use crate::{CellLibrary, ReadError, Terminals, WriteError};

/// The constraints on a row, by name: `{"fixed": {"cell": 0}}`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct CutwidthConstraints {
    /// The position of each fixed cell, from 0.
    pub fixed: BTreeMap<String, usize>,
    /// The nets that take no track. Pass them to [`Circuit::without_nets`](crate::Circuit::without_nets)
    /// before you make the netlist.
    // A reader that lacks this key must refuse the result, not misread it. Among the constraints it
    // does, where it would skip a key of the record.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub ignored_nets: Vec<String>,
    /// Groups that each take consecutive positions, in any order.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub adjacent: Vec<Vec<String>>,
    /// Pairs whose first lies somewhere left of the second.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub before: Vec<[String; 2]>,
    /// The cells' widths. Any other cell's is 1.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub widths: BTreeMap<String, u32>,
}

impl CutwidthConstraints {
    /// The groups and the precedences by id.
    ///
    /// # Errors
    /// A name is no cell's.
    pub fn rules(&self, netlist: &Netlist) -> Result<RowRules, ReadError> {
        if !self.has_rules() {
            return Ok(RowRules::default());
        }
        CellNames::new(netlist, "cell").rules(&self.adjacent, &self.before)
    }

    /// Stores a problem's rules. A record's constructor does not see them.
    pub fn set_rules(&mut self, netlist: &Netlist, rules: &RowRules) {
        (self.adjacent, self.before) = rule_names(netlist, rules);
    }

    fn has_rules(&self) -> bool {
        !self.adjacent.is_empty() || !self.before.is_empty()
    }

    /// The cells that have a width, by id.
    ///
    /// # Errors
    /// A name is no cell's.
    pub fn cell_widths(&self, netlist: &Netlist) -> Result<Vec<(CellId, u32)>, ReadError> {
        if self.widths.is_empty() {
            return Ok(Vec::new());
        }
        let names = CellNames::new(netlist, "cell");
        self.widths.iter().map(|(name, &width)| Ok((names.find(name)?, width))).collect()
    }

    /// The fixed cells by id, with their positions.
    ///
    /// # Errors
    /// A name is no cell's.
    pub fn fixed_cells(&self, netlist: &Netlist) -> Result<Vec<(CellId, usize)>, ReadError> {
        if self.fixed.is_empty() {
            return Ok(Vec::new());
        }
        let names = CellNames::new(netlist, "cell");
        self.fixed.iter().map(|(name, &position)| Ok((names.find(name)?, position))).collect()
    }
}

/// A row of cells with its width and bound, as stored.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct CutwidthRecord {
    /// The tracks that the layout takes.
    pub width: u64,
    /// No layout is narrower.
    pub lower_bound: u64,
    /// What became of the circuit's inputs and outputs.
    pub terminals: Terminals,
    /// The cell description that gave the cells their pins, if one did.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub cells: Option<CellLibrary>,
    /// The constraints that the layout and the bound hold under.
    pub constraints: CutwidthConstraints,
    /// The cells' names from left to right.
    pub order: Vec<String>,
    /// For each net in input order, its ranges of tracks, each without its end.
    pub net_tracks: Vec<Vec<[u32; 2]>>,
    /// For each cell in input order, how its pins lie. Empty outside the pin-level model.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub pin_orders: Vec<PinOrder>,
    /// With widths: each cell's left edge, in the row's order, from 0.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub x: Vec<u64>,
    /// With widths: each net's left and right end, in half units, since they are cells' centres.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub half_unit_spans: Vec<Option<[u64; 2]>>,
    /// The argument behind the bound.
    pub certificate: WidthCertificate,
}

impl Record for CutwidthRecord {
    const KIND: &'static str = "cutwidth";

    fn format_version(&self) -> u32 {
        let has_new_keys = self.constraints.has_rules() || !self.constraints.widths.is_empty();
        let has_new_argument = matches!(self.certificate, WidthCertificate::Eigenvalue(_));
        if has_new_keys || has_new_argument { 2 } else { 1 }
    }
}

impl CutwidthRecord {
    /// The record of an outcome for a netlist with these `fixed` cells.
    ///
    /// If the netlist came from a [`Circuit`](crate::Circuit), set `terminals`, `cells` and
    /// `constraints.ignored_nets` to how it was made, so that the file can be read in the same way
    /// again. Store any rules with [`CutwidthConstraints::set_rules`], and any widths in
    /// `constraints.widths`, `x` and `half_unit_spans`.
    ///
    /// # Errors
    /// The outcome has no layout, or one of another netlist.
    pub fn new<T>(
        netlist: &Netlist,
        fixed: &[(CellId, usize)],
        outcome: &Outcome<TrackLayout, WidthCertificate, T>,
    ) -> Result<Self, WriteError> {
        let (layout, width) = outcome.best().zip(outcome.value()).ok_or(WriteError::NoSolution)?;
        layout.positions(netlist)?;
        let fixed =
            fixed.iter().map(|&(cell, position)| (netlist.cell_name(cell).into(), position));
        Ok(Self {
            width,
            lower_bound: outcome.lower_bound(),
            terminals: Terminals::default(),
            cells: None,
            constraints: CutwidthConstraints { fixed: fixed.collect(), ..Default::default() },
            order: order_names(netlist, layout),
            net_tracks: net_tracks(netlist, layout),
            pin_orders: layout.pin_orders().to_vec(),
            x: Vec::new(),
            half_unit_spans: Vec::new(),
            certificate: outcome.certificate().clone(),
        })
    }

    /// The layout, to check or to start from.
    ///
    /// # Errors
    /// A name in the order is no cell's.
    pub fn layout(&self, netlist: &Netlist) -> Result<TrackLayout, ReadError> {
        let layout = CellNames::new(netlist, "cell").layout(&self.order, &self.net_tracks)?;
        Ok(layout.with_pin_orders(self.pin_orders.iter().cloned()))
    }
}
