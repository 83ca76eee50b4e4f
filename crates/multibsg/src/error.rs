use layout_core::{BlockId, MemoryError, PackingError, PackingRule, PolygonError};

/// Why a problem is refused, or a placement or a bound is wrong.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The design, a constraint or a placement is malformed.
    #[error(transparent)]
    Packing(#[from] PackingError),
    /// A length in the constraints is negative, or beyond
    /// [`MAX_COORDINATE`](layout_core::MAX_COORDINATE).
    #[error("{0} is out of range: lengths run from 0 to 2^40 database units")]
    OutOfRange(&'static str),
    /// A mixed objective has no weight, or its value might not fit in a `u128`.
    #[error("the objective's weights must not both be 0, nor so large that its value overflows")]
    Weights,
    /// The block cannot take the soft width, or would lie beyond the coordinate limit.
    #[error("{0} cannot lie there: {1}")]
    Misplaced(BlockId, PackingError),
    /// The block has an orientation that it may not take.
    #[error("{0} has an orientation that it may not take")]
    Orientation(BlockId),
    /// A fixed block is not where the constraints put it.
    #[error("{0} is fixed, and has been moved")]
    Moved(BlockId),
    /// Part of a movable block lies outside the die.
    #[error("{0} lies outside the die")]
    OutsideDie(BlockId),
    /// The block enters a keep-out.
    #[error("{block} enters keep-out {keep_out}")]
    InKeepOut {
        /// The block.
        block: BlockId,
        /// The keep-out's index.
        keep_out: usize,
    },
    /// Two blocks overlap.
    #[error("{0} overlaps {1}")]
    Overlap(BlockId, BlockId),
    /// Two blocks are nearer than the least spacing.
    #[error("{0} is nearer to {1} than the spacing allows")]
    TooClose(BlockId, BlockId),
    /// The box's width over height is outside the range.
    #[error("the box's aspect ratio is outside the allowed range")]
    Aspect {
        /// The box's width.
        width: i64,
        /// The box's height.
        height: i64,
    },
    /// The certificate does not prove the bound.
    #[error("the certificate proves a bound of {proved}, not {claimed}")]
    Unproved {
        /// The bound that was to be checked.
        claimed: u128,
        /// What the certificate proves.
        proved: u128,
    },
    /// The certificate says that nothing fits, and its argument does not hold.
    #[error("the certificate does not prove that nothing fits")]
    NotRefuted,
    /// The multi-BSG cannot honour this part of the problem. [`solve`](crate::solve) can.
    #[error("the multi-BSG cannot honour {0}")]
    Unsupported(&'static str),
    /// A parameter of the multi-BSG is out of range.
    #[error("the multi-BSG needs {0}")]
    Parameter(&'static str),
    /// The run would not keep within the options' memory cap.
    #[error(transparent)]
    Memory(#[from] MemoryError),
    /// The rule is malformed, in the way that the text says.
    #[error("{0} {1}")]
    Rule(PackingRule, &'static str),
    /// No placement meets all these required rules, for the reason that the text gives.
    #[error("{} cannot hold: {}", listed(.0), .1)]
    Contradiction(Vec<PackingRule>, &'static str),
    /// A required rule is broken. The block is one that is at fault.
    #[error("{0} breaks {1}")]
    Broken(BlockId, PackingRule),
    /// A parameter of [clustering](crate::cluster) is out of range.
    #[error("clustering needs {0}")]
    Clustering(&'static str),
    /// A legal packing is below the bound, or fits although nothing is said to.
    #[error("a packing fits, and has the value {value}")]
    Beaten {
        /// That packing's objective.
        value: u128,
    },
    /// The searches that the certificate stands for leave room for a packing below the bound.
    #[error("no exhaustive search rules out a packing below the bound")]
    NotExhausted,
    /// A building block cannot honour this part of the problem. [`solve`](crate::solve) can.
    #[error("{part} cannot honour {constraint}")]
    UnsupportedBy {
        /// The building block.
        part: &'static str,
        /// What it cannot honour.
        constraint: &'static str,
    },
    /// An order of a [`SequencePair`](crate::SequencePair) lacks the block, or repeats it.
    #[error("{0} must be in each order of the sequence pair exactly once")]
    Sequence(BlockId),
}

fn listed(rules: &[PackingRule]) -> String {
    rules.iter().map(PackingRule::to_string).collect::<Vec<_>>().join(", together with ")
}

impl From<PolygonError> for Error {
    fn from(error: PolygonError) -> Self {
        PackingError::from(error).into()
    }
}

impl Error {
    /// The blocks that the message speaks of, so that a caller can name them.
    pub fn blocks(&self) -> Vec<BlockId> {
        match *self {
            Self::Rule(ref rule, _) => rule.blocks(),
            Self::Contradiction(ref rules, _) => {
                rules.iter().flat_map(PackingRule::blocks).collect()
            }
            Self::Broken(block, ref rule) => [vec![block], rule.blocks()].concat(),
            Self::Misplaced(block, _)
            | Self::Orientation(block)
            | Self::Sequence(block)
            | Self::Moved(block)
            | Self::OutsideDie(block)
            | Self::InKeepOut { block, .. } => vec![block],
            Self::Overlap(a, b) | Self::TooClose(a, b) => vec![a, b],
            _ => Vec::new(),
        }
    }
}
