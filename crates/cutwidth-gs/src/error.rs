use layout_core::{CellId, MemoryError, NetlistError, RowError};

/// Why a problem, a layout or a bound is refused.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The data is no valid netlist.
    #[error(transparent)]
    Netlist(#[from] NetlistError),
    /// The netlist has no such cell.
    #[error("there is no {0}")]
    UnknownCell(CellId),
    /// A cell is fixed past the end of the row.
    #[error("a cell is fixed at position {position}, but the row has only positions below {cells}")]
    PastTheEnd {
        /// The position, counted from 0.
        position: usize,
        /// The number of cells.
        cells: usize,
    },
    /// Two cells are fixed at this position.
    #[error("two cells are fixed at position {0}")]
    SharedPosition(usize),
    /// This cell is fixed at two positions.
    #[error("{0} is fixed at two positions")]
    FixedTwice(CellId),
    /// The cell has a net on several pins, not all in one run of commutative pins, and its pins
    /// can be arranged in more than 5,040 ways, which would all have to be tried.
    #[error("{0} repeats a net, and its commutative pins allow over 5040 arrangements")]
    PinArrangements(CellId),
    /// A layout moves a fixed cell.
    #[error("{cell} is fixed at position {position}, and lies elsewhere")]
    Moved {
        /// The cell.
        cell: CellId,
        /// Where it belongs.
        position: usize,
    },
    /// A layout's order, pins or tracks do not fit the netlist.
    #[error(transparent)]
    Layout(#[from] RowError),
    /// A layout takes more tracks than its order needs.
    #[error("the layout takes {taken} tracks, and its width is {needed}")]
    SpareTracks {
        /// The tracks that it takes.
        taken: u64,
        /// The width of its order.
        needed: u64,
    },
    /// A certificate proves less than the bound.
    #[error("the certificate proves a width of {proved}, not {claimed}")]
    Unproved {
        /// The bound that was claimed.
        claimed: u64,
        /// The bound that the certificate recounts to.
        proved: u64,
    },
    /// A certificate's search cannot have proved the bound, since an order does better.
    #[error("the certificate's search allows a width of {allowed}, so it does not prove {claimed}")]
    Overstated {
        /// The bound that was claimed.
        claimed: u64,
        /// A width within which the cells, or the landmarks alone, can be ordered.
        allowed: u64,
    },
    /// A certificate is malformed, or of a kind that this release does not know.
    #[error("the certificate {0}")]
    Certificate(&'static str),
    /// The run would not keep within the options' memory cap.
    #[error(transparent)]
    Memory(#[from] MemoryError),
    /// This cell's width is 0, or takes the row's length past `u32::MAX`.
    #[error("{0} has a width of 0, or one that makes the row longer than 4294967295")]
    Width(CellId),
    /// The paper's algorithms know no groups, precedence or cell widths.
    #[error("the paper's algorithms cannot keep groups, precedence or cell widths")]
    Unsupported,
    /// The row has no such position, counted from 0.
    #[error("the row has no position {0}")]
    UnknownPosition(usize),
}
