//! A placed design whose cells can be moved, whatever format it came from.

use layout_core::collections::{Lists, Names};
use layout_core::{CellId, GridCell, NetId, Netlist, Orientation, Point, Rect};

use crate::blocks::chip::Row;
use crate::error::quoted;
use crate::{Cause, ReadError, RoutingFile, Scale, WriteError};

/// The cells, pins and rows of a placed design, for a placer to move its cells.
///
/// It comes from [`PlacedBookshelf::placed`](crate::PlacedBookshelf::placed) or `Def::placed`, and
/// their `write_cells` writes it back. Lengths are whole numbers in the units of its
/// [`scale`](Self::scale). Halos, regions, blockages and the nets' weights are no part of it.
///
/// ```
/// use layout_formats::{CellId, Orientation, PlacedBookshelf, Point};
///
/// let mut files = PlacedBookshelf::from_nodes("a 2 4\nb 2 4\n")?.value;
/// files.read_positions("a 0 0 : N\nb 30 8 : N\n")?;
/// files.read_nets("NetDegree : 2 clock\na O\nb I : 1 0\n")?;
/// let mut design = files.placed()?.value;
///
/// let b = CellId::new(1);
/// design.move_cell(b, Point::new(2, 0), Orientation::FN)?;
/// for &net in design.netlist().nets_of(b) {
///     let pins: Vec<Point> = design.pins(net).map(|pin| pin.position).collect();
///     assert_eq!(pins, [Point::new(1, 2), Point::new(2, 2)]);
/// }
/// assert!(files.write_cells(&design)?.ends_with("a 0 0 : N\nb 2 0 : FN\n"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PlacedDesign {
    netlist: Netlist,
    cells: Vec<PlacedCell>,
    pins: Lists<Pin>,
    rows: Vec<SiteRow>,
    frame: Frame,
}

/// A cell and a point of its unturned box, or else a point of the die.
pub(crate) type Pin = (Option<CellId>, Point);

/// What a file says of its coordinates.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Frame {
    pub die: Rect,
    pub scale: Scale,
    /// The largest magnitude of a coordinate that its reader takes.
    pub limit: i64,
}

/// A standard cell, a macro or a Bookshelf terminal, and where it lies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PlacedCell {
    /// Its width and height before it is turned.
    pub size: Point,
    /// The lower left corner of its [`outline`](Self::outline).
    pub position: Point,
    /// How it is turned and mirrored.
    pub orientation: Orientation,
    /// Whether the file forbids moving it.
    pub is_fixed: bool,
}

impl PlacedCell {
    /// The box that it covers.
    pub fn outline(&self) -> Rect {
        let (Point { x, y }, Point { x: width, y: height }) = (self.position, self.size);
        let (width, height) =
            if self.orientation.swaps_axes() { (height, width) } else { (width, height) };
        Rect::new(x, y, x.saturating_add(width), y.saturating_add(height))
    }
}

/// One pin of a net.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PlacedPin {
    /// The cell that it moves with. One of a DEF's `PINS` has none.
    pub cell: Option<CellId>,
    /// Where it lies on the die, in the design's [`scale`](PlacedDesign::scale). In a DEF, that is the centre of its first port.
    pub position: Point,
}

/// A row of sites for standard cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SiteRow {
    /// The box round its sites. The first lies in the lower left corner.
    pub outline: Rect,
    /// The distance from one site to the next, across and up. Both are positive.
    pub step: Point,
    /// That of its sites, if the file names one.
    pub orientation: Option<Orientation>,
}

impl SiteRow {
    pub(crate) fn new(row: &Row, orientation: Option<Orientation>) -> Self {
        let end =
            |axis: usize| row.at[axis] + (row.count[axis] - 1) * row.step[axis] + row.site[axis];
        let outline = Rect::new(row.at[0], row.at[1], end(0), end(1));
        Self { outline, step: Point::new(row.step[0], row.step[1]), orientation }
    }
}

/// Why a cell cannot be moved.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum MoveError {
    /// The design has no such cell.
    #[error("there is no {0}")]
    UnknownCell(CellId),
    /// The file fixes this cell.
    #[error("{0} is fixed")]
    Fixed(CellId),
    /// The position could not be read back from a file, whose coordinates have this limit.
    #[error("the position ({}, {}) is past the format's limit of {limit}", .0.x, .0.y, limit = .1)]
    OutOfRange(Point, i64),
}

impl PlacedDesign {
    pub(crate) fn new<'a>(
        (cells, cell_names): (Vec<PlacedCell>, &Names),
        (pins, net_names): (Lists<Pin>, impl Iterator<Item = &'a str>),
        mut rows: Vec<SiteRow>,
        frame: Frame,
    ) -> Result<Self, ReadError> {
        let nets = pins.iter().map(|net| net.iter().filter_map(|pin| pin.0));
        let netlist = Netlist::new(cells.len(), nets)?;
        let netlist = netlist.with_distinct_cell_names(cell_names.clone())?;
        rows.sort_by_key(|row| (row.outline.y0(), row.outline.x0()));
        Ok(Self { netlist: netlist.with_net_names(net_names)?, cells, pins, rows, frame })
    }

    /// The names, each cell's nets and each net's cells. Both are numbered in the file's order, and
    /// a net has the same number in the file's `routing`. Every weight is 1.
    pub fn netlist(&self) -> &Netlist {
        &self.netlist
    }

    /// Each cell, at its [`CellId::index`].
    pub fn cells(&self) -> &[PlacedCell] {
        &self.cells
    }

    /// A net's pins as they lie now, in constant time each. An unknown net has none.
    pub fn pins(&self, net: NetId) -> impl ExactSizeIterator<Item = PlacedPin> + Clone {
        self.pins[net.index()].iter().map(|&(cell, point)| {
            let position = cell.map_or(point, |cell| {
                let PlacedCell { size, position, orientation, .. } = self.cells[cell.index()];
                let Point { x, y } = orientation.apply(point, size.x, size.y);
                Point::new(position.x + x, position.y + y)
            });
            PlacedPin { cell, position }
        })
    }

    /// The grid cell of each of a net's [`pins`](Self::pins), or the nearest one, on a grid that was
    /// laid over the same file. It is what quadroute-bound's `CongestionMap::move_net` takes; the
    /// example `placer_loop` of the crate layoutkit has the whole loop.
    ///
    /// For a DEF, build the map from `Def::routing_at_centres`, which has the same cells. In
    /// `Def::routing`, a pin that spans several grid cells may stand in another of them, so the
    /// first move of its net would be mispriced. Ask for a verdict with the latter.
    ///
    /// The two may have different scales, which this allows for. So do not pass a pin's position to
    /// the routing's tiling yourself.
    pub fn pins_on_grid(
        &self,
        net: NetId,
        routing: &RoutingFile,
    ) -> impl ExactSizeIterator<Item = GridCell> + Clone {
        let (own, other) = (self.scale().per_unit(), routing.scale.per_unit());
        let converted = move |length: i64| {
            if own == other {
                return length;
            }
            let length = (i128::from(length) * i128::from(other)).div_euclid(own.into());
            length.clamp(i64::MIN.into(), i64::MAX.into()) as i64
        };
        self.pins(net).map(move |PlacedPin { position: Point { x, y }, .. }| {
            routing.design.tiling().nearest_cell(Point::new(converted(x), converted(y)))
        })
    }

    /// The rows, from the bottom up and then from the left.
    pub fn rows(&self) -> &[SiteRow] {
        &self.rows
    }

    /// The box round a DEF's die, or round a Bookshelf design's rows and nodes as they were read.
    pub fn die(&self) -> Rect {
        self.frame.die
    }

    /// Its units in one unit of the file. For a DEF that is 1. For Bookshelf it is the least in
    /// which all lengths are whole, so it is 2 where a pin lies in the middle of an odd width.
    pub fn scale(&self) -> Scale {
        self.frame.scale
    }

    /// Puts a cell's lower left corner on `position`, in constant time and without allocating. Its
    /// pins move with it. The place need not be legal: it may be off the rows, or over another cell.
    /// The position is in the design's [`scale`](Self::scale): at 2, (7, 8) is written as `3.5 4`.
    ///
    /// # Errors
    /// The cell does not exist or is fixed, or the position is past what the file's reader takes,
    /// which [`MoveError::OutOfRange`] gives: 2^38 for a DEF. The design is then as it was.
    pub fn move_cell(
        &mut self,
        cell: CellId,
        position: Point,
        orientation: Orientation,
    ) -> Result<(), MoveError> {
        let own = self.cells.get_mut(cell.index()).ok_or(MoveError::UnknownCell(cell))?;
        if own.is_fixed {
            return Err(MoveError::Fixed(cell));
        }
        if position.x.unsigned_abs().max(position.y.unsigned_abs()) > self.frame.limit as u64 {
            return Err(MoveError::OutOfRange(position, self.frame.limit));
        }
        (own.position, own.orientation) = (position, orientation);
        Ok(())
    }

    /// Refuses to be written into a file with other cells.
    pub(crate) fn require_cells(&self, names: &Names) -> Result<(), WriteError> {
        let own = self.netlist.cells().map(|cell| self.netlist.cell_name(cell));
        let other = || WriteError::Unsupported("the design has other cells than this file".into());
        own.eq(names.iter()).then_some(()).ok_or_else(other)
    }
}

pub(crate) fn unplaced(what: &str, name: &str) -> Cause {
    Cause::Invalid(format!("the {what} {} has no position", quoted(name)))
}

pub(crate) fn moved_though_fixed(name: &str) -> WriteError {
    WriteError::Unsupported(format!("{} is fixed", quoted(name)))
}
