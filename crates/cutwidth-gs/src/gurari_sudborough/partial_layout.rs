use layout_core::collections::bits;
use layout_core::{CellId, NetId, Netlist, RowError, Side};

use crate::Error;

/// The first cells of a row, with the paper's active, dangling and successor sets.
///
/// A net is *dangling* if it crosses the gap after the last placed cell. The placed cells on such
/// nets are *active*, and the unplaced ones are *successors*. A net with a terminal reaches its
/// edge, so one from edge to edge always dangles; the paper first sets those aside, as a
/// [`Reduction`](crate::reduction::Reduction) does. A net of weight 0 never dangles. Cuts are those
/// at cell level, without [pins](Netlist::with_pins).
///
/// Nothing allocates after [`new`](Self::new). A set is listed in rising order, in the time of its
/// members and of one step for every 64 cells or nets.
///
/// ```
/// use cutwidth_gs::gurari_sudborough::PartialLayout;
/// use cutwidth_gs::{CellId, NetId, Netlist};
///
/// let path = Netlist::new(4, [[0, 1], [1, 2], [2, 3]])?;
/// let mut layout = PartialLayout::new(&path);
/// layout.push(CellId::new(0))?;
/// layout.push(CellId::new(1))?;
/// assert!(layout.active().eq([CellId::new(1)]) && layout.dangling().eq([NetId::new(1)]));
/// assert!(layout.successors().eq([CellId::new(2)]));
///
/// layout.push(CellId::new(3))?;
/// assert_eq!((layout.cut(), layout.width()), (2, 2));
/// assert_eq!((layout.pop(), layout.width()), (Some(CellId::new(3)), 1));
/// # Ok::<(), cutwidth_gs::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct PartialLayout<'a> {
    netlist: &'a Netlist,
    order: Vec<CellId>,
    /// For each placed cell, the width before it came.
    widths_before: Vec<u64>,
    cut: u64,
    width: u64,
    /// For each net, its placed cells, and for each cell, its dangling nets.
    placed_cells: Vec<u32>,
    dangling_nets: Vec<u32>,
    /// Bit sets: of the placed cells, of the dangling nets, and of all cells on those.
    placed: Vec<u64>,
    dangling: Vec<u64>,
    touched: Vec<u64>,
}

impl<'a> PartialLayout<'a> {
    /// The layout without cells, in linear time. The nets from the left edge dangle already.
    pub fn new(netlist: &'a Netlist) -> Self {
        let (cells, nets) = (netlist.cell_count(), netlist.net_count());
        let mut layout = Self {
            netlist,
            order: Vec::with_capacity(cells),
            widths_before: Vec::with_capacity(cells),
            cut: 0,
            width: 0,
            placed_cells: vec![0; nets],
            dangling_nets: vec![0; cells],
            placed: vec![0; bits::words_for(cells)],
            dangling: vec![0; bits::words_for(nets)],
            touched: vec![0; bits::words_for(cells)],
        };
        netlist.nets().for_each(|net| layout.update(net));
        Self { width: layout.cut, ..layout }
    }

    /// Places a cell at the right end. The time is that of its nets, and of the pins of those that
    /// start or cease to dangle.
    ///
    /// # Errors
    /// The cell does not exist, or is placed already. The layout is then as it was.
    pub fn push(&mut self, cell: CellId) -> Result<(), Error> {
        if cell.index() >= self.netlist.cell_count() {
            return Err(Error::UnknownCell(cell));
        } else if bits::contains(&self.placed, cell.index()) {
            return Err(RowError::RepeatedCell(cell).into());
        }
        self.order.push(cell);
        bits::insert(&mut self.placed, cell.index());
        for &net in self.netlist.nets_of(cell) {
            self.placed_cells[net.index()] += 1;
            self.update(net);
        }
        self.widths_before.push(self.width);
        self.width = self.width.max(self.cut);
        Ok(())
    }

    /// Takes the last cell off, if there is one, in the time that placing it took.
    pub fn pop(&mut self) -> Option<CellId> {
        let cell = self.order.pop()?;
        self.width = self.widths_before.pop()?;
        bits::remove(&mut self.placed, cell.index());
        for &net in self.netlist.nets_of(cell) {
            self.placed_cells[net.index()] -= 1;
            self.update(net);
        }
        Some(cell)
    }

    /// The placed cells, from left to right.
    pub fn order(&self) -> &[CellId] {
        &self.order
    }

    /// The weight of the dangling nets.
    pub fn cut(&self) -> u64 {
        self.cut
    }

    /// The greatest cut so far, from the left edge on.
    pub fn width(&self) -> u64 {
        self.width
    }

    /// The placed cells on dangling nets.
    pub fn active(&self) -> impl Iterator<Item = CellId> {
        let words = self.touched.iter().zip(&self.placed);
        bits::members(words.map(|(touched, placed)| touched & placed)).map(CellId::new)
    }

    /// The nets that cross the gap after the last placed cell.
    pub fn dangling(&self) -> impl Iterator<Item = NetId> {
        bits::members(self.dangling.iter().copied()).map(NetId::new)
    }

    /// The unplaced cells on dangling nets.
    pub fn successors(&self) -> impl Iterator<Item = CellId> {
        let words = self.touched.iter().zip(&self.placed);
        bits::members(words.map(|(touched, placed)| touched & !placed)).map(CellId::new)
    }

    /// Brings the cut and the sets into line with the net's count of placed cells.
    fn update(&mut self, net: NetId) {
        let (netlist, placed) = (self.netlist, self.placed_cells[net.index()] as usize);
        let (cells, weight) = (netlist.cells_of(net), u64::from(netlist.weight(net)));
        let dangles = weight > 0
            && (placed > 0 || netlist.reaches(net, Side::Left))
            && (placed < cells.len() || netlist.reaches(net, Side::Right));
        if dangles == bits::contains(&self.dangling, net.index()) {
            return;
        }
        self.cut = if dangles { self.cut + weight } else { self.cut - weight };
        set(&mut self.dangling, net.index(), dangles);
        for cell in cells {
            let nets = &mut self.dangling_nets[cell.index()];
            *nets = if dangles { *nets + 1 } else { *nets - 1 };
            set(&mut self.touched, cell.index(), *nets > 0);
        }
    }
}

fn set(words: &mut [u64], member: usize, is_in: bool) {
    if is_in { bits::insert(words, member) } else { bits::remove(words, member) }
}
