use super::{BlockId, MAX_BLOCKS, PadId};
use crate::PolygonError;

/// Why data is not a valid part of a packing problem.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum PackingError {
    /// An outline is not a simple rectilinear polygon within the limits.
    #[error(transparent)]
    Polygon(#[from] PolygonError),
    /// An aspect ratio is negative or not a number, or the range holds no positive finite ratio.
    #[error("{0} to {1} is no range of aspect ratios")]
    Aspect(f64, f64),
    /// A soft block's area is 0, or needs a side above [`MAX_COORDINATE`](crate::MAX_COORDINATE).
    #[error("a soft block's area must be positive, and its sides at most 2^40 database units")]
    SoftArea(u128),
    /// A block was placed with a width that it cannot take. Hard blocks take none.
    #[error("the block cannot take a width of {0} database units")]
    SoftWidth(i64),
    /// There are more than [`MAX_BLOCKS`] blocks.
    #[error("a design may have at most {MAX_BLOCKS} blocks")]
    TooManyBlocks,
    /// The block's set of orientations is empty.
    #[error("{0} has no allowed orientation")]
    NoOrientation(BlockId),
    /// The design has no such block.
    #[error("there is no {0}")]
    UnknownBlock(BlockId),
    /// The design has no such pad.
    #[error("there is no {0}")]
    UnknownPad(PadId),
    /// The pad lies beyond [`MAX_COORDINATE`](crate::MAX_COORDINATE).
    #[error("{0} lies more than 2^40 database units from the origin")]
    PadOutOfRange(PadId),
    /// A pin's offset is beyond its limit; see [`PinOffset`](crate::PinOffset).
    #[error("a pin lies too far from {0}")]
    PinOutOfRange(BlockId),
    /// A net's weight is above [`MAX_BLOCK_NET_WEIGHT`](crate::MAX_BLOCK_NET_WEIGHT).
    #[error("the weight {weight} of net {net} is above 2^48")]
    Weight {
        /// The net's index.
        net: usize,
        /// Its weight.
        weight: u64,
    },
    /// A placement has another number of blocks than its design.
    #[error("the placement has {placed} blocks, and the design {expected}")]
    BlockCount {
        /// The blocks in the placement.
        placed: usize,
        /// The blocks in the design.
        expected: usize,
    },
    /// The [`Cluster`](crate::Cluster) with this index is malformed, in the way that the text says.
    #[error("cluster {0} {1}")]
    Cluster(usize, &'static str),
}
