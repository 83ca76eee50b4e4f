use std::borrow::Cow;
use std::collections::BTreeMap;

use super::{CellId, CellPins, NetId, NetlistError};
use crate::collections::{Lists, NameTable, Names};

/// The most cells that a [`Netlist`] may have: 2^24.
pub const MAX_CELLS: usize = 1 << 24;
/// The most nets that a [`Netlist`] may have: 2^25.
pub const MAX_NETS: usize = 1 << 25;
/// The most pins that a [`Netlist`] may have: 2^27.
pub const MAX_PINS: usize = 1 << 27;
/// The most that a [`Netlist`]'s weights may add up to: 2^30 - 1.
pub const MAX_TOTAL_WEIGHT: u32 = (1 << 30) - 1;

/// Where a net leaves the row.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
pub enum Side {
    /// The net runs to the left edge.
    Left,
    /// The net runs to the right edge.
    Right,
    /// The net leaves upwards or downwards, which takes no track.
    Vertical,
}

/// A hypergraph of cells and nets, with optional weights, terminals, names and pins.
///
/// ```
/// use layout_core::{NetId, Netlist, Side};
///
/// let netlist = Netlist::new(3, [vec![0, 1, 2], vec![2, 1]])?
///     .with_weights([1, 8])?
///     .with_terminals([(0, Side::Left)])?;
/// assert_eq!(netlist.weight(NetId::new(1)), 8);
/// # Ok::<(), layout_core::NetlistError>(())
/// ```
///
/// Asked about a cell or net that it does not have, it answers as for one with nothing on it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(try_from = "super::stored::StoredNetlist", into = "super::stored::StoredNetlist")
)]
pub struct Netlist {
    cells_of: Lists<CellId>,
    nets_of: Lists<NetId>,
    weights: Vec<u32>,
    /// A bit for each side that the net reaches.
    sides: Vec<u8>,
    pub(super) cell_names: Option<Names>,
    pub(super) net_names: Option<Names>,
    pub(super) pins: BTreeMap<CellId, CellPins>,
}

impl Netlist {
    /// `cell_count` cells, and nets of weight 1 that each list their cells. A cell that is listed
    /// twice counts once. A net's id is its index here.
    ///
    /// # Errors
    /// A net names a cell that does not exist, or a size is past its limit.
    pub fn new(
        cell_count: usize,
        nets: impl IntoIterator<Item = impl IntoIterator<Item = impl Into<CellId>>>,
    ) -> Result<Self, NetlistError> {
        if cell_count > MAX_CELLS {
            return Err(NetlistError::TooManyCells);
        }
        let nets = nets.into_iter().map(|net| net.into_iter().map(Into::into));
        let cells_of = sets(nets, MAX_NETS, NetlistError::TooManyNets, |cell: CellId| {
            (cell.index() >= cell_count).then_some(NetlistError::UnknownCell(cell))
        })?;
        let pins = cells_of.pairs().map(|(net, cell)| (cell.index(), NetId::new(net)));
        let nets_of = Lists::grouped(cell_count, pins);
        Ok(Self::plain(cells_of, nets_of))
    }

    /// For readers, whose files list each cell's nets.
    #[doc(hidden)]
    pub fn from_cells(
        net_names: Names,
        cells: impl IntoIterator<Item = impl IntoIterator<Item = NetId>>,
    ) -> Result<Self, NetlistError> {
        let net_count = net_names.len();
        if net_count > MAX_NETS {
            return Err(NetlistError::TooManyNets);
        }
        let nets_of = sets(cells, MAX_CELLS, NetlistError::TooManyCells, |net: NetId| {
            (net.index() >= net_count).then_some(NetlistError::UnknownNet(net))
        })?;
        let pins = nets_of.pairs().map(|(cell, net)| (net.index(), CellId::new(cell)));
        let netlist = Self::plain(Lists::grouped(net_count, pins), nets_of);
        Ok(Self { net_names: Some(net_names), ..netlist })
    }

    fn plain(cells_of: Lists<CellId>, nets_of: Lists<NetId>) -> Self {
        let (weights, sides) = (vec![1; cells_of.len()], vec![0; cells_of.len()]);
        Self { cells_of, nets_of, weights, sides, ..Self::default() }
    }

    /// Gives each net, in order, the number of tracks that it takes: 8 for a bus of eight wires.
    ///
    /// # Errors
    /// There is not one weight a net, or they add up to more than [`MAX_TOTAL_WEIGHT`].
    pub fn with_weights(
        self,
        weights: impl IntoIterator<Item = u32>,
    ) -> Result<Self, NetlistError> {
        let weights = exactly(self.net_count(), "weights", weights)?;
        if weights.iter().map(|&weight| u64::from(weight)).sum::<u64>() > MAX_TOTAL_WEIGHT.into() {
            return Err(NetlistError::TooHeavy);
        }
        Ok(Self { weights, ..self })
    }

    /// Adds terminals. A net may have one on each side.
    ///
    /// # Errors
    /// A net does not exist.
    pub fn with_terminals(
        mut self,
        terminals: impl IntoIterator<Item = (impl Into<NetId>, Side)>,
    ) -> Result<Self, NetlistError> {
        for (net, side) in terminals {
            let net = net.into();
            *self.sides.get_mut(net.index()).ok_or(NetlistError::UnknownNet(net))? |= bit(side);
        }
        Ok(self)
    }

    /// Names the cells, in order.
    ///
    /// # Errors
    /// There is not one name a cell, or two are the same.
    pub fn with_cell_names(
        self,
        names: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Result<Self, NetlistError> {
        let expected = self.cell_count();
        let mut table = NameTable::with_capacity(expected);
        let mut names = names.into_iter().take(expected + 1);
        if let Some(name) = names.find(|name| !table.insert(name.as_ref()).1) {
            return Err(NetlistError::RepeatedName(name.as_ref().into()));
        }
        self.with_distinct_cell_names(table.into_names())
    }

    /// For readers, which have already told the names apart.
    #[doc(hidden)]
    pub fn with_distinct_cell_names(self, names: Names) -> Result<Self, NetlistError> {
        if names.len() != self.cell_count() {
            return Err(NetlistError::Count { what: "cell names", expected: self.cell_count() });
        }
        Ok(Self { cell_names: Some(names), ..self })
    }

    /// Names the nets, in order.
    ///
    /// # Errors
    /// There is not one name a net.
    pub fn with_net_names(
        self,
        names: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Result<Self, NetlistError> {
        let (mut all, expected) = (Names::default(), self.net_count());
        names.into_iter().take(expected + 1).for_each(|name| all.push(name.as_ref()));
        if all.len() != expected {
            return Err(NetlistError::Count { what: "net names", expected });
        }
        Ok(Self { net_names: Some(all), ..self })
    }

    /// Describes the pins of these cells, which turns on the pin-level model. Any other cell then
    /// has one pin for each of its nets, and they all commute.
    ///
    /// # Errors
    /// A cell does not exist, or its pins do not carry exactly the nets that join it.
    pub fn with_pins(
        mut self,
        cells: impl IntoIterator<Item = (impl Into<CellId>, CellPins)>,
    ) -> Result<Self, NetlistError> {
        for (cell, pins) in cells {
            let cell = cell.into();
            if cell.index() >= self.cell_count() {
                return Err(NetlistError::UnknownCell(cell));
            }
            let mut nets = pins.nets().to_vec();
            nets.sort_unstable();
            nets.dedup();
            if nets != self.nets_of(cell) {
                return Err(NetlistError::PinNets(cell));
            }
            self.pins.insert(cell, pins);
        }
        Ok(self)
    }

    /// The netlist with a net for each cell and a cell for each net, under the same numbers and
    /// names. It turns a graph into the gate matrix of its pathwidth. Pin orders are left out.
    ///
    /// # Errors
    /// A net has a terminal or a weight other than 1, two nets have one name, or there are more
    /// than [`MAX_CELLS`] nets.
    pub fn transposed(&self) -> Result<Self, NetlistError> {
        let is_plain = |net: NetId| self.weight(net) == 1 && self.sides[net.index()] == 0;
        if let Some(net) = self.nets().find(|&net| !is_plain(net)) {
            return Err(NetlistError::NotPlain(net));
        }
        let nets = self.nets_of.iter().map(|nets| nets.iter().map(|net| net.index()));
        let plain = Self::new(self.net_count(), nets)?;
        let transposed = Self { net_names: self.cell_names.clone(), ..plain };
        match self.net_names {
            Some(_) => transposed.with_cell_names(self.nets().map(|net| self.net_name(net))),
            None => Ok(transposed),
        }
    }

    /// How many cells there are.
    pub fn cell_count(&self) -> usize {
        self.nets_of.len()
    }

    /// How many nets there are.
    pub fn net_count(&self) -> usize {
        self.cells_of.len()
    }

    /// Every cell's id.
    pub fn cells(&self) -> impl ExactSizeIterator<Item = CellId> + Clone + use<> {
        (0..self.cell_count()).map(CellId::new)
    }

    /// Every net's id.
    pub fn nets(&self) -> impl ExactSizeIterator<Item = NetId> + Clone + use<> {
        (0..self.net_count()).map(NetId::new)
    }

    /// The cells that a net joins, in rising order.
    pub fn cells_of(&self, net: NetId) -> &[CellId] {
        &self.cells_of[net.index()]
    }

    /// The nets that join a cell, in rising order.
    pub fn nets_of(&self, cell: CellId) -> &[NetId] {
        &self.nets_of[cell.index()]
    }

    /// How many tracks a net takes.
    pub fn weight(&self, net: NetId) -> u32 {
        self.weights.get(net.index()).copied().unwrap_or(0)
    }

    /// Whether a net has a terminal on this side.
    pub fn reaches(&self, net: NetId, side: Side) -> bool {
        self.sides.get(net.index()).is_some_and(|sides| sides & bit(side) != 0)
    }

    /// Every terminal, in the order of the nets.
    pub fn terminals(&self) -> impl Iterator<Item = (NetId, Side)> + Clone {
        let sides = |net| [Side::Left, Side::Right, Side::Vertical].map(|side| (net, side));
        self.nets().flat_map(sides).filter(|&(net, side)| self.reaches(net, side))
    }

    /// A cell's name. Without names, the cells are "1", "2" and so on.
    pub fn cell_name(&self, cell: CellId) -> Cow<'_, str> {
        name(self.cell_names.as_ref(), cell.index())
    }

    /// A net's name. Without names, the nets are "1", "2" and so on.
    pub fn net_name(&self, net: NetId) -> Cow<'_, str> {
        name(self.net_names.as_ref(), net.index())
    }

    /// Whether any cell's pins are described.
    pub fn has_pins(&self) -> bool {
        !self.pins.is_empty()
    }

    /// A cell's pins, if they are described.
    pub fn pins(&self, cell: CellId) -> Option<&CellPins> {
        self.pins.get(&cell)
    }
}

/// At most `most` lists, each sorted and without repeats. `fault` judges the greatest of each.
fn sets<T: Copy + Ord>(
    lists: impl IntoIterator<Item = impl IntoIterator<Item = T>>,
    most: usize,
    too_many: NetlistError,
    fault: impl Fn(T) -> Option<NetlistError>,
) -> Result<Lists<T>, NetlistError> {
    let (mut sets, mut set, mut room) = (Lists::default(), Vec::new(), MAX_PINS);
    for list in lists {
        if sets.len() == most {
            return Err(too_many);
        }
        set.clear();
        set.extend(list.into_iter().take(room + 1));
        room = room.checked_sub(set.len()).ok_or(NetlistError::TooManyPins)?;
        set.sort_unstable();
        set.dedup();
        if let Some(error) = set.last().copied().and_then(&fault) {
            return Err(error);
        }
        sets.push(set.iter().copied());
    }
    Ok(sets)
}

fn bit(side: Side) -> u8 {
    1 << side as u8
}

fn name(names: Option<&Names>, index: usize) -> Cow<'_, str> {
    match names.and_then(|names| names.get(index)) {
        Some(name) => name.into(),
        None => (index as u64 + 1).to_string().into(),
    }
}

fn exactly<T>(
    expected: usize,
    what: &'static str,
    items: impl IntoIterator<Item = T>,
) -> Result<Vec<T>, NetlistError> {
    let items: Vec<T> = items.into_iter().take(expected + 1).collect();
    if items.len() == expected { Ok(items) } else { Err(NetlistError::Count { what, expected }) }
}
