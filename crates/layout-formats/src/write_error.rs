use layout_core::{PackingError, RowError};

/// Why a design or a result cannot be written, drawn or recorded.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum WriteError {
    /// The outcome has no solution to record.
    #[error("the run found no solution")]
    NoSolution,
    /// The measures are not those of the outcome's solution under this objective.
    #[error("the measures are not those of the run's solution")]
    OtherMeasures,
    /// The layout is not one of this netlist.
    #[error(transparent)]
    Layout(#[from] RowError),
    /// The placement is not one of this design.
    #[error(transparent)]
    Packing(#[from] PackingError),
    /// The name is empty, or holds a space, a control character or one of `#(),:`.
    #[error("a Bookshelf file cannot hold the name {0:?}")]
    BadName(String),
    /// Two blocks or pads have this name.
    #[error("two blocks or pads are named {0:?}")]
    RepeatedName(String),
    /// This soft block's area has too many digits at this scale.
    #[error("the area of {0:?} cannot be written exactly at this scale")]
    InexactArea(String),
    /// The format cannot hold the data, for this reason.
    #[error("{0}")]
    Unsupported(String),
}
