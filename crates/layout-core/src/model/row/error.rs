use crate::{CellId, NetId};

/// Why a [`TrackLayout`](crate::TrackLayout) is no layout of a netlist.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum RowError {
    /// The order has a cell that the netlist does not.
    #[error("the order has {0}, which does not exist")]
    UnknownCell(CellId),
    /// The order has this cell twice.
    #[error("the order has {0} twice")]
    RepeatedCell(CellId),
    /// The order lacks this cell.
    #[error("the order lacks {0}")]
    MissingCell(CellId),
    /// The cell's pin order is missing, or is none that the cell allows.
    #[error("the pin order of {0} is not one that the cell allows")]
    PinOrder(CellId),
    /// The layout lists tracks for another number of nets.
    #[error("the layout has tracks for {found} nets, and the netlist has {expected}")]
    NetCount {
        /// The nets in the layout.
        found: usize,
        /// The nets in the netlist.
        expected: usize,
    },
    /// The net has more or fewer tracks than it needs.
    #[error("{net} needs {needed} tracks and has {found}")]
    TrackCount {
        /// The net.
        net: NetId,
        /// Its weight, or 0 if it spans nothing.
        needed: u64,
        /// The tracks that it has.
        found: u64,
    },
    /// The two nets overlap on one track.
    #[error("{0} and {1} overlap on one track")]
    Overlap(NetId, NetId),
    /// A rule names a cell that the netlist does not have.
    #[error("a rule has {0}, which does not exist")]
    RuleCell(CellId),
    /// An outsider lies between these two cells of an adjacent group.
    #[error("{0} and {1} are in an adjacent group, and an outsider lies between them")]
    Apart(CellId, CellId),
    /// The first cell must lie left of the second, and does not.
    #[error("{0} must lie left of {1}")]
    NotBefore(CellId, CellId),
    /// Precedence leads from this cell, or from its group, back to it.
    #[error("the rules put {0}, or its group, before itself")]
    RuleCycle(CellId),
    /// An exhaustive search found no order that keeps the rules and the fixed positions.
    #[error("no order keeps all the rules and fixed positions")]
    NoLegalOrder,
    /// The search for a first order that keeps the rules gave up.
    #[error(
        "no order that keeps all the rules and fixed positions was found, though one may exist"
    )]
    RulesUndecided,
}
