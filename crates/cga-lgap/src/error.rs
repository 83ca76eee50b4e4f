use layout_core::{CellId, MemoryError, NetId, NetlistError, RowError};

/// The most gates, nets and pins that a [`Problem`](crate::Problem) may have in all: 2^22.
pub const MAX_SIZE: usize = 1 << 22;

/// Why a problem, a layout or a bound is refused.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The data is no valid netlist.
    #[error(transparent)]
    Netlist(#[from] NetlistError),
    /// The netlist has this many gates, nets and pins in all, which is past
    /// [`MAX_SIZE`].
    #[error("there are {0} gates, nets and pins in all, and the limit is {max}", max = MAX_SIZE)]
    TooLarge(usize),
    /// The netlist has no such gate.
    #[error("there is no {0}")]
    UnknownCell(CellId),
    /// This gate is fixed at two positions.
    #[error("{0} is fixed at two positions")]
    FixedTwice(CellId),
    /// A layout moves a fixed gate.
    #[error("{cell} is fixed at position {position}, and lies elsewhere")]
    Moved {
        /// The gate.
        cell: CellId,
        /// Where it belongs, counted from 0.
        position: usize,
    },
    /// A layout's order or tracks do not fit the netlist.
    #[error(transparent)]
    Layout(#[from] RowError),
    /// A layout takes more tracks than its order needs.
    #[error("the layout takes {taken} tracks, and its order needs {needed}")]
    SpareTracks {
        /// The tracks that it takes.
        taken: u64,
        /// The most that a column holds.
        needed: u64,
    },
    /// A layout takes more tracks than the objective allows.
    #[error("the layout takes {tracks} tracks, and the limit is {limit}")]
    OverLimit {
        /// The tracks that it takes.
        tracks: u64,
        /// The limit.
        limit: u64,
    },
    /// A certificate proves less than a bound.
    #[error("the certificate proves a bound of {proved} on the {measure}, not {claimed}")]
    Unproved {
        /// "tracks" or "wire".
        measure: &'static str,
        /// The bound that was claimed.
        claimed: u64,
        /// The bound that the certificate recounts to.
        proved: u64,
    },
    /// A certificate's search cannot have proved a bound, since an order does better.
    #[error(
        "the certificate's search allows {allowed} for the {measure}, so it does not prove {claimed}"
    )]
    Overstated {
        /// "tracks", "wire", or "crossings" for a group of nets.
        measure: &'static str,
        /// The bound that was claimed.
        claimed: u64,
        /// A value that the matrix, its minor or the group keeps within.
        allowed: u64,
    },
    /// This net of a certificate's minor is unknown, repeated, or not connected to its group.
    #[error("the certificate's minor cannot have {0} in its group")]
    Minor(NetId),
    /// A certificate is malformed, or of a kind that this release does not know.
    #[error("the certificate {0}")]
    Certificate(&'static str),
    /// The objective, or a parameter of the genetic algorithm, is out of its range.
    #[error("the parameter {0}")]
    Parameter(&'static str),
    /// A schema does not have one position for each movable gate.
    #[error("the schema has {found} positions, and {expected} are needed")]
    SchemaLength {
        /// The positions that it has.
        found: usize,
        /// The number of movable gates.
        expected: usize,
    },
    /// A path decomposition does not have this vertex once in each of some consecutive bags.
    #[error("{0} is in no bag, twice in one, or in bags that are not consecutive")]
    VertexBags(CellId),
    /// No bag of a path decomposition holds all of this edge.
    #[error("no bag holds all of {0}")]
    UncoveredEdge(NetId),
    /// The run would not keep within the options' memory cap.
    #[error(transparent)]
    Memory(#[from] MemoryError),
    /// The paper's algorithms know no groups or precedence.
    #[error("the paper's algorithms cannot keep groups or precedence")]
    Unsupported,
    /// A schema belongs to another problem.
    #[error("the schema belongs to another problem")]
    ForeignSchema,
}
