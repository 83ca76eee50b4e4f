use layout_core::{
    CellId, GateCertificate, GateObjective, Netlist, Outcome, RowRules, TrackArgument, TrackLayout,
};
use serde::{Deserialize, Serialize};

use super::Record;
use super::names::{CellNames, net_tracks, order_names, rule_names};
use super::script_json::count_limit;
use crate::{ReadError, Terminals, WriteError};

/// The constraints on a gate matrix, by name: `{"left": ["a"], "right": ["z"], "max_tracks": 31}`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct GatesConstraints {
    /// The gates in the first columns, from left to right.
    pub left: Vec<String>,
    /// The gates in the last columns, from left to right.
    pub right: Vec<String>,
    /// Asks for the least wire within this many tracks. In JSON, `"inf"` is read as no limit.
    #[serde(skip_serializing_if = "Option::is_none", deserialize_with = "count_limit")]
    pub max_tracks: Option<u64>,
    /// The nets that take no track, as in [`CutwidthConstraints`](crate::CutwidthConstraints).
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub ignored_nets: Vec<String>,
    /// Groups that each take consecutive positions, in any order.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub adjacent: Vec<Vec<String>>,
    /// Pairs whose first lies somewhere left of the second.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub before: Vec<[String; 2]>,
}

impl GatesConstraints {
    /// The groups and the precedences by id.
    ///
    /// # Errors
    /// A name is no gate's.
    pub fn rules(&self, netlist: &Netlist) -> Result<RowRules, ReadError> {
        if !self.has_rules() {
            return Ok(RowRules::default());
        }
        CellNames::new(netlist, "gate").rules(&self.adjacent, &self.before)
    }

    /// Stores a problem's rules. A record's constructor does not see them.
    pub fn set_rules(&mut self, netlist: &Netlist, rules: &RowRules) {
        (self.adjacent, self.before) = rule_names(netlist, rules);
    }

    fn has_rules(&self) -> bool {
        !self.adjacent.is_empty() || !self.before.is_empty()
    }

    fn of(netlist: &Netlist, boundary: [&[CellId]; 2], objective: GateObjective) -> Self {
        let [left, right] =
            boundary.map(|side| side.iter().map(|&gate| netlist.cell_name(gate).into()).collect());
        let max_tracks =
            if let GateObjective::WireWithin(limit) = objective { Some(limit) } else { None };
        Self { left, right, max_tracks, ..Self::default() }
    }

    /// The left and the right gates by id.
    ///
    /// # Errors
    /// A name is no gate's.
    pub fn boundary(&self, netlist: &Netlist) -> Result<[Vec<CellId>; 2], ReadError> {
        if self.left.is_empty() && self.right.is_empty() {
            return Ok(Default::default());
        }
        let names = CellNames::new(netlist, "gate");
        let find = |gates: &[String]| -> Result<Vec<CellId>, ReadError> {
            gates.iter().map(|name| names.find(name)).collect()
        };
        Ok([find(&self.left)?, find(&self.right)?])
    }
}

/// Version 1 has no rules, trees or meshes.
fn version(constraints: &GatesConstraints, certificate: &GateCertificate) -> u32 {
    let argument = &certificate.track_argument;
    let is_shape = matches!(argument, TrackArgument::Tree(_) | TrackArgument::Mesh(_));
    if is_shape || constraints.has_rules() { 2 } else { 1 }
}

/// A gate matrix with its measures and bounds, as stored.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct GatesRecord {
    /// The tracks that the layout takes.
    pub tracks: u64,
    /// No layout has fewer tracks.
    pub lower_bound: u64,
    /// The columns that the nets cover, in all.
    pub wire_length: u64,
    /// No layout has less wire within these tracks, or within the limit if there is one.
    pub wire_lower_bound: u64,
    /// What was minimised.
    pub objective: GateObjective,
    /// Whether the file's rows, or a graph's edges, were read as gates.
    pub transposed: bool,
    /// What became of a circuit's inputs and outputs.
    pub terminals: Terminals,
    /// The constraints that the layout and the bounds hold under.
    pub constraints: GatesConstraints,
    /// The gates' names from left to right.
    pub order: Vec<String>,
    /// For each net in input order, its ranges of tracks, each without its end.
    pub net_tracks: Vec<Vec<[u32; 2]>>,
    /// For a graph that was transposed, the width of its path decomposition.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub pathwidth: Option<u64>,
    /// With `pathwidth`: for each vertex in input order, its range of bags, without its end.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub vertex_bags: Vec<[usize; 2]>,
    /// The arguments behind the bounds. They count nets from 0, in input order.
    pub certificate: GateCertificate,
}

impl Record for GatesRecord {
    const KIND: &'static str = "gates";

    fn format_version(&self) -> u32 {
        if self.pathwidth.is_some() { 2 } else { version(&self.constraints, &self.certificate) }
    }
}

impl GatesRecord {
    /// The record of an outcome for a netlist with these boundary gates and this objective.
    ///
    /// If the netlist came from a file, set `transposed`, `terminals` and
    /// `constraints.ignored_nets` to how it was read, so that it can be read in the same way again.
    /// Store any rules with [`GatesConstraints::set_rules`].
    ///
    /// # Errors
    /// The outcome has a layout of another netlist, or none: see [`GatesBoundRecord`].
    pub fn new<T>(
        netlist: &Netlist,
        [left, right]: [&[CellId]; 2],
        objective: GateObjective,
        outcome: &Outcome<TrackLayout, GateCertificate, T>,
    ) -> Result<Self, WriteError> {
        let layout = outcome.best().ok_or(WriteError::NoSolution)?;
        let gates = layout.positions(netlist)?.len();
        // The slots 0 and `gates + 1` are the edges, which are no columns.
        let wires = netlist.nets().zip(layout.extents(netlist)).filter_map(|(net, extent)| {
            let columns = extent.map(|(first, last)| last.min(gates) + 1 - first.max(1))?;
            Some(columns as u64 * u64::from(netlist.weight(net)))
        });
        let certificate = outcome.certificate().clone();
        Ok(Self {
            tracks: layout.track_count().into(),
            lower_bound: certificate.track_bound,
            wire_length: wires.sum(),
            wire_lower_bound: certificate.wire_bound,
            objective,
            transposed: false,
            terminals: Terminals::default(),
            constraints: GatesConstraints::of(netlist, [left, right], objective),
            order: order_names(netlist, layout),
            net_tracks: net_tracks(netlist, layout),
            pathwidth: None,
            vertex_bags: Vec::new(),
            certificate,
        })
    }

    /// The bound on the first objective, for the solver's `check_bound`.
    pub const fn bound(&self) -> u64 {
        match self.objective {
            GateObjective::WireWithin(_) => self.wire_lower_bound,
            _ => self.lower_bound,
        }
    }

    /// The layout, to check or to start from.
    ///
    /// # Errors
    /// A name in the order is no gate's.
    pub fn layout(&self, netlist: &Netlist) -> Result<TrackLayout, ReadError> {
        CellNames::new(netlist, "gate").layout(&self.order, &self.net_tracks)
    }
}

/// The bound of a run that found no order within its limit on the tracks, as stored.
///
/// Its keys are among those of a [`GatesRecord`], so it opens every result of that kind. The run's
/// status tells whether there is a layout too.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct GatesBoundRecord {
    /// No layout has fewer tracks. Above the limit, it proves that none fits.
    pub lower_bound: u64,
    /// What was to be minimised.
    pub objective: GateObjective,
    /// Whether the file's rows were read as gates.
    pub transposed: bool,
    /// What became of a circuit's inputs and outputs.
    pub terminals: Terminals,
    /// The constraints that the bound holds under.
    pub constraints: GatesConstraints,
    /// The argument behind the bound.
    pub certificate: GateCertificate,
}

impl Record for GatesBoundRecord {
    const KIND: &'static str = GatesRecord::KIND;

    fn format_version(&self) -> u32 {
        version(&self.constraints, &self.certificate)
    }
}

impl GatesBoundRecord {
    /// The record of an outcome's bound. Complete it as for [`GatesRecord::new`].
    pub fn new<T>(
        netlist: &Netlist,
        boundary: [&[CellId]; 2],
        objective: GateObjective,
        outcome: &Outcome<TrackLayout, GateCertificate, T>,
    ) -> Self {
        Self {
            lower_bound: outcome.certificate().track_bound,
            objective,
            transposed: false,
            terminals: Terminals::default(),
            constraints: GatesConstraints::of(netlist, boundary, objective),
            certificate: outcome.certificate().clone(),
        }
    }
}
