use layout_core::{
    Cut, GridCell, GridEdge, MAX_COORDINATE, MemoryError, NetId, PackingError, Point, RoutingError,
    Window,
};

use crate::MAX_NET_CELLS;

/// Why a problem is refused, or routes or a certificate are wrong.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The design or the routes are malformed, or the grid is too large for this job.
    #[error(transparent)]
    Routing(#[from] RoutingError),
    /// The overflow objective was chosen for a grid without capacities.
    #[error("the grid has no capacities, so nothing can overflow")]
    NoCapacities,
    /// The density objective was chosen for a design with layers.
    #[error("density is minimised without layers; with them, the objective is overflow")]
    DensityWithLayers,
    /// The headroom was asked for, and the objective is not overflow.
    #[error("headroom is a share of the capacities, so it needs the overflow objective")]
    HeadroomWithoutOverflow,
    /// A session was asked for, and the objective is not overflow.
    #[error("a session gives verdicts, so it needs capacities and the overflow objective")]
    SessionWithoutOverflow,
    /// The objective comes from a later layout-core than this crate knows.
    #[error("this release does not know the objective")]
    UnknownObjective,
    /// A net has pins in more than [`MAX_NET_CELLS`] cells.
    #[error("{0} has pins in more than {MAX_NET_CELLS} cells")]
    NetTooLarge(NetId),
    /// The design has no such net.
    #[error("there is no {0}")]
    UnknownNet(NetId),
    /// Sigma is not from 0 to 1.
    #[error("sigma must be from 0 to 1, not {0}")]
    Sigma(f64),
    /// The routes are for another number of nets.
    #[error("there are routes for {routed} nets, and the design has {expected}")]
    NetCount {
        /// The nets with a route.
        routed: usize,
        /// The design's nets.
        expected: usize,
    },
    /// A net's segments do not join all its pins.
    #[error("the route of {net} does not reach its pin in cell {pin}")]
    Disconnected {
        /// The net.
        net: NetId,
        /// A pin that is not joined to the first.
        pin: GridCell,
    },
    /// A window leaves the grid.
    #[error("the window {0} leaves the grid")]
    WindowOutside(Window),
    /// A cut's figures are not the recounted ones.
    #[error(
        "the window {} is given {} nets for a capacity of {}, and recounts to {} for {}",
        claimed.window, claimed.nets, claimed.capacity, recounted.nets, recounted.capacity
    )]
    Miscounted {
        /// What the certificate says.
        claimed: Cut,
        /// What the design says.
        recounted: Cut,
    },
    /// Two cuts whose overflows are added share an edge.
    #[error("the border of the window {0} shares an edge with an earlier one")]
    SharedBorder(Window),
    /// A weighted cut names an edge that the grid lacks, names one out of order, or gives it too high
    /// a weight.
    #[error("the {} edge from {} cannot have the weight {weight} at its place in the list", edge.direction, edge.from)]
    EdgeWeight {
        /// The edge.
        edge: GridEdge,
        /// Its weight.
        weight: u32,
    },
    /// Hot spots were asked for with a side of 0.
    #[error("a hot spot must be at least one cell wide and high")]
    EmptyHotSpot,
    /// The certificate proves less than is claimed.
    #[error("the bound on the {measure} is given as {claimed}, and only {proved} is proved")]
    Unproved {
        /// What is bounded.
        measure: &'static str,
        /// The bound that is claimed.
        claimed: u64,
        /// The bound that holds.
        proved: u64,
    },
    /// The run would not keep within the options' memory cap.
    #[error(transparent)]
    Memory(#[from] MemoryError),
    /// A pin has a coordinate beyond [`MAX_COORDINATE`].
    #[error("the pin at ({}, {}) is not within {MAX_COORDINATE} of the origin", .0.x, .0.y)]
    PinOutOfRange(Point),
    /// A Steiner tree was asked for on this many pins, which is more than 2²⁴.
    #[error("a Steiner tree joins at most 2^24 pins, not {0}")]
    TooManyPins(usize),
    /// The move is not this net's latest: a later one must be undone first, or it has been undone.
    #[error("the move to undo is not the latest move of {0}")]
    UndoOutOfOrder(NetId),
}

impl From<PackingError> for Error {
    fn from(error: PackingError) -> Self {
        RoutingError::from(error).into()
    }
}
