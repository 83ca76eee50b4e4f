use super::{CellId, MAX_CELLS, MAX_NETS, MAX_PINS, MAX_TOTAL_WEIGHT, NetId};

/// Why data is not a valid [`Netlist`](crate::Netlist).
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum NetlistError {
    /// There are more than [`MAX_CELLS`] cells.
    #[error("a netlist may have at most {MAX_CELLS} cells")]
    TooManyCells,
    /// There are more than [`MAX_NETS`] nets.
    #[error("a netlist may have at most {MAX_NETS} nets")]
    TooManyNets,
    /// There are more than [`MAX_PINS`] pins.
    #[error("a netlist may have at most {MAX_PINS} pins")]
    TooManyPins,
    /// The weights add up to more than [`MAX_TOTAL_WEIGHT`].
    #[error("the nets' weights may add up to at most {MAX_TOTAL_WEIGHT}")]
    TooHeavy,
    /// The netlist has no such cell.
    #[error("there is no {0}")]
    UnknownCell(CellId),
    /// The netlist has no such net.
    #[error("there is no {0}")]
    UnknownNet(NetId),
    /// A list of weights or names is too short or too long.
    #[error("there must be exactly {expected} {what}")]
    Count {
        /// What the list holds.
        what: &'static str,
        /// How many the netlist needs.
        expected: usize,
    },
    /// Two cells have this name.
    #[error("two cells are named {0:?}")]
    RepeatedName(String),
    /// The nets on the cell's pins are not the nets that join it.
    #[error("the pins of {0} must carry exactly the nets that join it")]
    PinNets(CellId),
    /// The net has a weight or a terminal, which it would lose as a cell.
    #[error("{0} has a weight or a terminal, so the netlist is no plain graph")]
    NotPlain(NetId),
}
