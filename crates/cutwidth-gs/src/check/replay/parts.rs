//! Splits a netlist into parts that are ordered one by one.
//!
//! **Parts.** If no set has a lower cut than M, some narrowest order passes through M.
//!
//! Take a narrowest order, and move the cells of M to the front. Each gap then has X ∩ M or X ∪ M
//! on its left, for some set X that the order began with. Neither has a higher cut than X, since
//! their cuts add up to at most f(X) + f(M), and each is at least f(M).
//!
//! The left side of a minimum cut between the two edges is such a set. So is its union with any
//! components that reach no edge, and moving those forward in turn keeps the earlier ones in front.

use layout_core::collections::Lists;
use layout_core::replay::{Meter, components};
use layout_core::{CellId, NetId, Netlist, Side, Stop};

use super::network::Network;
use crate::check::bound::is_through;

/// The work of building a part: in all, and for each cell and pin.
const PART_WORK: u64 = 500;
const PIN_WORK: u64 = 60;

/// A net of a part. It reaches the left if it has an end anywhere before the part.
#[derive(Debug)]
pub struct Net {
    pub id: NetId,
    pub cells: Vec<usize>,
    pub weight: i64,
    pub left: bool,
    pub right: bool,
}

impl Net {
    /// What it adds to the cut when `placed` of its cells are on the left.
    pub fn cut(&self, placed: usize) -> i64 {
        let crosses = (self.left || placed > 0) && (self.right || placed < self.cells.len());
        self.weight * i64::from(crosses)
    }

    /// What one more cell on the left changes in that.
    pub fn change(&self, placed: usize) -> i64 {
        self.cut(placed + 1) - self.cut(placed)
    }
}

/// Cells that lie together in the row, numbered from 0, and the nets on them whose cut the order
/// changes, by rising id.
#[derive(Debug)]
pub struct Part {
    pub cells: Vec<CellId>,
    pub nets: Vec<Net>,
    pub nets_of: Lists<usize>,
    /// The weight of the other nets that pass over it.
    pub passing: i64,
}

impl Part {
    pub fn new(cells: Vec<CellId>, nets: Vec<Net>, passing: i64) -> Self {
        let pins =
            nets.iter().zip(0..).flat_map(|(net, at)| net.cells.iter().map(move |&c| (c, at)));
        Self { nets_of: Lists::grouped(cells.len(), pins), cells, nets, passing }
    }
}

/// The parts from left to right. Some may be empty.
pub struct Parts<'a> {
    netlist: &'a Netlist,
    cells: Lists<CellId>,
    /// For each net, the first and the last part that it has an end in. The left edge is -1.
    extents: Vec<(i64, i64)>,
    /// For each part, the weight of the nets with ends both before it and after it.
    passing: Vec<i64>,
}

impl<'a> Parts<'a> {
    /// Without `split` there is one part, in which the cells keep their numbers.
    pub fn new(netlist: &'a Netlist, split: bool, meter: &mut Meter<'_>) -> Result<Self, Stop> {
        let part_of = if split { assign(netlist, meter)? } else { vec![0; netlist.cell_count()] };
        let count = part_of.iter().max().map_or(1, |last| last + 1);
        let extent = |net| {
            let own = netlist.cells_of(net).iter().map(|cell| part_of[cell.index()] as i64);
            let left = netlist.reaches(net, Side::Left).then_some(-1);
            let ends =
                own.chain(left).chain(netlist.reaches(net, Side::Right).then_some(count as i64));
            (ends.clone().min().unwrap_or(0), ends.max().unwrap_or(0))
        };
        let extents: Vec<(i64, i64)> = netlist.nets().map(extent).collect();
        let mut passing = vec![0; count + 1];
        for (net, &(first, last)) in netlist.nets().zip(&extents).filter(|(_, (a, b))| a < b) {
            passing[(first + 1) as usize] += i64::from(netlist.weight(net));
            passing[last as usize] -= i64::from(netlist.weight(net));
        }
        (1..count).for_each(|part| passing[part] += passing[part - 1]);
        let cells = Lists::grouped(count, part_of.iter().copied().zip(netlist.cells()));
        Ok(Self { netlist, cells, extents, passing })
    }

    /// The parts that have cells. Without any cells, the first stands for the row's one gap.
    pub fn indices(&self) -> Vec<usize> {
        (0..self.cells.len()).filter(|&index| index == 0 || !self.cells[index].is_empty()).collect()
    }

    pub fn part(&self, index: usize, meter: &mut Meter<'_>) -> Result<Part, Stop> {
        let (netlist, cells) = (self.netlist, self.cells[index].to_vec());
        let mut pins: Vec<(NetId, usize)> = Vec::new();
        meter.spend(PART_WORK)?;
        for (number, &cell) in cells.iter().enumerate() {
            meter.spend(PIN_WORK * (1 + netlist.nets_of(cell).len() as u64))?;
            pins.extend(netlist.nets_of(cell).iter().map(|&net| (net, number)));
        }
        pins.sort_unstable();
        let net = |pins: &[(NetId, usize)]| {
            let (id, (first, last)) = (pins[0].0, self.extents[pins[0].0.index()]);
            let (left, right) = (first < index as i64, last > index as i64);
            // A net that passes over the whole part is counted in `passing`.
            let weight = if left && right { 0 } else { netlist.weight(id).into() };
            Net { id, cells: pins.iter().map(|pin| pin.1).collect(), weight, left, right }
        };
        let nets = pins.chunk_by(|a, b| a.0 == b.0).map(net);
        let joins = |net: &Net| net.cells.len() > 1 || net.left || net.right || netlist.has_pins();
        let nets = nets.filter(|net| net.weight > 0 && joins(net)).collect();
        Ok(Part::new(cells, nets, self.passing[index]))
    }
}

/// Each cell's part: first the left side of a minimum cut, then each component that reaches no
/// edge, and last the rest.
fn assign(netlist: &Netlist, meter: &mut Meter<'_>) -> Result<Vec<usize>, Stop> {
    let network = Network::new(netlist, &[], meter)?;
    // Node 0 is both edges, and cell c is node c + 1.
    let links = netlist.nets().filter(|&net| netlist.weight(net) > 0 && !is_through(netlist, net));
    let links = links.flat_map(|net| {
        let nodes = netlist.cells_of(net).iter().map(|cell| cell.index() + 1);
        let is_terminal = netlist.reaches(net, Side::Left) || netlist.reaches(net, Side::Right);
        let first = if is_terminal { 0 } else { nodes.clone().next().unwrap_or(0) };
        nodes.map(move |node| (first, node))
    });
    let roots = components(netlist.cell_count() + 1, links);
    let part = |cell: CellId| match roots[cell.index() + 1] {
        0 if network.is_on_the_left(cell) => 0,
        0 => roots.len(),
        root => root,
    };
    Ok(netlist.cells().map(part).collect())
}
