use layout_core::collections::{Lists, Names};
use layout_core::{CellId, CellPins, NetId, Netlist, Side};
use rustc_hash::{FxHashMap, FxHashSet};

use super::CellLibrary;
use super::cell_table::CellTable;
use super::supplies::is_supply_name;
use crate::error::quoted;
use crate::{Cause, GateMatrix, Parsed, ReadError};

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
    cells: CellTable,
    aliases: Aliases,
}

/// The top module's signals that have not given their name to a net.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Aliases {
    pub names: Names,
    /// The net that each is part of. A constant or an unused signal has none.
    pub nets: Vec<Option<NetId>>,
}

/// A matrix's gates become cells. It has no inputs or outputs.
impl From<GateMatrix> for Circuit {
    fn from(matrix: GateMatrix) -> Self {
        Self::plain(matrix.netlist)
    }
}

impl Circuit {
    /// A graph or hypergraph, which has no inputs or outputs.
    pub(super) fn plain(netlist: Netlist) -> Self {
        Self {
            netlist,
            ports: Vec::new(),
            cells: CellTable::default(),
            aliases: Aliases::default(),
        }
    }

    pub(super) fn net_count(&self) -> usize {
        self.netlist.net_count()
    }

    /// The cells' names must all differ.
    pub(super) fn named(
        cells: CellTable,
        cell_names: Names,
        net_names: Names,
        mut ports: Vec<(NetId, Side)>,
    ) -> Result<Self, ReadError> {
        ports.sort_unstable();
        ports.dedup();
        let nets_of = cells.pins.iter().map(|pins| pins.iter().map(|&(_, net)| net));
        let netlist =
            Netlist::from_cells(net_names, nets_of)?.with_distinct_cell_names(cell_names)?;
        Ok(Self { netlist, ports, cells, aliases: Aliases::default() })
    }

    pub(super) fn with_aliases(self, aliases: Aliases) -> Self {
        Self { aliases, ..self }
    }

    /// The names of the nets that look like power or ground, by their own names or those of their
    /// pins, and that join at least two cells or ports. See [`without_nets`](Self::without_nets).
    pub fn supplies(&self) -> Vec<String> {
        let netlist = &self.netlist;
        let is_supply_pin: Vec<bool> = self.cells.texts().map(is_supply_name).collect();
        let pins = self.cells.pins.items().iter().filter(|&&(pin, _)| is_supply_pin[pin as usize]);
        let on_supply_pins: FxHashSet<NetId> = pins.map(|&(_, net)| net).collect();
        let is_port = |net| self.ports.binary_search_by_key(&net, |port| port.0).is_ok();
        let is_supply = |&net: &NetId| {
            (on_supply_pins.contains(&net) || is_supply_name(&netlist.net_name(net)))
                && netlist.cells_of(net).len() + usize::from(is_port(net)) > 1
        };
        netlist.nets().filter(is_supply).map(|net| netlist.net_name(net).into()).collect()
    }

    /// Disconnects the nets with these names, such as supplies, so that they take no track, pin or
    /// pad. They keep their place among the nets, so no id changes.
    ///
    /// Call it before [`with_cells`](Self::with_cells), and the library need not describe their
    /// pins. Any signal of the top module may be named, even one that is tied to a constant.
    ///
    /// ```
    /// use layout_formats::{NetlistFormat, Terminals, read_circuit};
    ///
    /// let text = "module m(input VDD, a, output y); INV g(.A(a), .Y(y), .P(VDD)); endmodule";
    /// let circuit = read_circuit(text, NetlistFormat::Verilog)?.value;
    /// assert_eq!(circuit.supplies(), ["VDD"]);
    /// let netlist = circuit.without_nets(["VDD"])?.netlist(Terminals::Sides)?;
    /// assert_eq!(netlist.nets_of(0.into()).len(), 2);
    /// # Ok::<(), layout_formats::ReadError>(())
    /// ```
    ///
    /// # Errors
    /// A name is unknown, or is given twice.
    pub fn without_nets(
        mut self,
        names: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Result<Self, ReadError> {
        let names: Vec<_> = names.into_iter().collect();
        if names.is_empty() {
            return Ok(self);
        }
        let is_kept = self.nets_not_named(names.iter().map(AsRef::as_ref))?;
        self.ports.retain(|(net, _)| is_kept[net.index()]);
        let kept =
            self.cells.pins.iter().map(|pins| pins.iter().filter(|pin| is_kept[pin.1.index()]));
        self.cells.pins = kept.map(Iterator::copied).collect();
        let old = &self.netlist;
        let cells_of =
            |net: NetId| if is_kept[net.index()] { old.cells_of(net) } else { &[] }.iter().copied();
        let pins =
            old.cells().filter_map(|cell| Some((cell, kept_pins(old.pins(cell)?, &is_kept))));
        self.netlist = Netlist::new(old.cell_count(), old.nets().map(cells_of))?
            .with_weights(old.nets().map(|net| old.weight(net)))?
            .with_net_names(old.nets().map(|net| old.net_name(net)))?
            .with_cell_names(old.cells().map(|cell| old.cell_name(cell)))?
            .with_pins(pins)?;
        Ok(self)
    }

    /// For each net, whether it has none of these names.
    fn nets_not_named<'a>(
        &self,
        names: impl Iterator<Item = &'a str> + Clone,
    ) -> Result<Vec<bool>, Cause> {
        let mut index_of = FxHashMap::default();
        if let Some(name) =
            names.clone().find(|&name| index_of.insert(name, index_of.len()).is_some())
        {
            return Err(Cause::Invalid(format!("the net {} is listed twice", quoted(name))));
        }
        let mut is_found = vec![false; index_of.len()];
        let mut is_named = |name: &str| index_of.get(name).map(|&at| is_found[at] = true).is_some();
        let mut is_kept: Vec<bool> =
            self.netlist.nets().map(|net| !is_named(&self.netlist.net_name(net))).collect();
        for (name, net) in self.aliases.names.iter().zip(&self.aliases.nets) {
            if let (true, Some(net)) = (is_named(name), net) {
                is_kept[net.index()] = false;
            }
        }
        let unknown = names.zip(is_found).find(|(_, is_found)| !is_found);
        unknown.map_or(Ok(is_kept), |(name, _)| Err(Cause::unknown("net", name)))
    }

    /// Gives the cells their pins from `library`, which turns on the pin-level model. A type that it
    /// leaves out has pins that all commute, and gets a warning.
    ///
    /// # Errors
    /// The library describes none of the cells, or lacks a pin that one of them uses.
    pub fn with_cells(self, library: &CellLibrary) -> Result<Parsed<Self>, ReadError> {
        let (pins, warning) = library.describe(&self.cells)?;
        let described = Self { netlist: self.netlist.with_pins(pins)?, ..self };
        Ok(Parsed::new(described, warning.into_iter().collect()))
    }

    /// The graph with its vertices as nets and its edges as cells: see [`Netlist::transposed`].
    ///
    /// # Errors
    /// The circuit has inputs, outputs or weights.
    pub fn transposed(self) -> Result<Self, ReadError> {
        Ok(Self::plain(self.netlist(Terminals::Sides)?.transposed()?))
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

/// The pins on kept nets, which commute as they did.
fn kept_pins(pins: &CellPins, is_kept: &[bool]) -> CellPins {
    let kept: Vec<usize> =
        (0..pins.nets().len()).filter(|&pin| is_kept[pins.nets()[pin].index()]).collect();
    let rest = CellPins::new(kept.iter().map(|&pin| pins.nets()[pin]));
    kept.iter().fold(rest.with_mirroring(pins.is_mirrorable()), |rest, &pin| {
        rest.with_commutative((0..kept.len()).filter(|&at| pins.group(kept[at]) == pins.group(pin)))
    })
}
