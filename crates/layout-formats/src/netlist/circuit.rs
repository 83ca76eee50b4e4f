use layout_core::search::Lists;
use layout_core::{CellId, NetId, Netlist, Side};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Cause, ReadError};

/// What becomes of a circuit's inputs and outputs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(
    feature = "json",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
#[non_exhaustive]
pub enum Terminals {
    /// Input nets run to the left edge, and output nets to the right.
    #[default]
    Sides,
    /// A net joins only its cells.
    None,
    /// Each input and output is one more movable cell, named `in:NET` or `out:NET`.
    Pads,
}

/// A netlist as a file gives it: cells and nets, and which nets are inputs and outputs.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Circuit {
    netlist: Netlist,
    /// Inputs are on the left and outputs on the right.
    ports: Vec<(NetId, Side)>,
}

impl Circuit {
    /// A graph or hypergraph, which has no inputs or outputs.
    pub(super) fn plain(netlist: Netlist) -> Self {
        Self { netlist, ports: Vec::new() }
    }

    /// The netlist, with the inputs and outputs treated as asked.
    ///
    /// # Errors
    /// The pads would take the netlist past a limit.
    pub fn netlist(self, terminals: Terminals) -> Result<Netlist, ReadError> {
        match terminals {
            Terminals::Sides => Ok(self.netlist.with_terminals(self.ports)?),
            Terminals::Pads if !self.ports.is_empty() => self.with_pads(),
            Terminals::Pads | Terminals::None => Ok(self.netlist),
        }
    }

    fn with_pads(&self) -> Result<Netlist, ReadError> {
        let inner = &self.netlist;
        let mut names: Vec<String> = inner.cells().map(|c| inner.cell_name(c).into()).collect();
        let mut taken: FxHashSet<String> = names.iter().cloned().collect();
        for &(net, side) in &self.ports {
            let direction = if side == Side::Left { "in" } else { "out" };
            let mut name = format!("{direction}:{}", inner.net_name(net));
            while !taken.insert(name.clone()) {
                name.push('\'');
            }
            names.push(name);
        }
        let pad_ids = (inner.cell_count()..).map(CellId::new);
        let pads = self.ports.iter().map(|(net, _)| net.index()).zip(pad_ids);
        let pads = Lists::grouped(inner.net_count(), pads);
        let cells_of = |net: NetId| inner.cells_of(net).iter().chain(&pads[net.index()]).copied();
        let pins = inner.cells().filter_map(|cell| Some((cell, inner.pins(cell)?.clone())));
        Ok(Netlist::new(names.len(), inner.nets().map(cells_of))?
            .with_weights(inner.nets().map(|net| inner.weight(net)))?
            .with_net_names(inner.nets().map(|net| inner.net_name(net)))?
            .with_cell_names(names)?
            .with_pins(pins)?)
    }
}

/// Gathers a circuit whose cells and nets have names. Nets are numbered as they first appear.
#[derive(Debug, Default)]
pub(super) struct CircuitBuilder<'a> {
    net_ids: FxHashMap<&'a str, NetId>,
    net_names: Vec<&'a str>,
    cell_names: Vec<&'a str>,
    named_cells: FxHashSet<&'a str>,
    pins: Vec<(NetId, CellId)>,
    ports: Vec<(NetId, Side)>,
}

impl<'a> CircuitBuilder<'a> {
    pub fn net(&mut self, name: &'a str) -> NetId {
        *self.net_ids.entry(name).or_insert_with(|| {
            self.net_names.push(name);
            NetId::new(self.net_names.len() - 1)
        })
    }

    pub fn cell(&mut self, name: &'a str) -> Result<CellId, Cause> {
        if !self.named_cells.insert(name) {
            return Err(Cause::repeated("cell", name));
        }
        self.cell_names.push(name);
        Ok(CellId::new(self.cell_names.len() - 1))
    }

    pub fn connect(&mut self, cell: CellId, net: NetId) {
        self.pins.push((net, cell));
    }

    pub fn port(&mut self, net: NetId, side: Side) {
        self.ports.push((net, side));
    }

    pub fn net_name(&self, net: NetId) -> &'a str {
        self.net_names[net.index()]
    }

    pub fn finish(mut self) -> Result<Circuit, ReadError> {
        self.ports.sort_unstable();
        self.ports.dedup();
        let pins = self.pins.iter().map(|&(net, cell)| (net.index(), cell));
        let nets = Lists::grouped(self.net_names.len(), pins);
        let netlist = Netlist::new(self.cell_names.len(), nets.iter().map(|n| n.iter().copied()))?
            .with_cell_names(self.cell_names)?
            .with_net_names(self.net_names)?;
        Ok(Circuit { netlist, ports: self.ports })
    }
}
