//! The model of block packing: blocks, their nets, the constraints and placements.

mod block;
mod clustering;
mod constraints;
mod design;
mod error;
mod net;
mod placement;
mod result;
mod rule;
mod sequence_pair;
mod soft;

pub use block::{Block, BlockId, Shape};
pub use clustering::{Cluster, Clustering};
pub use constraints::{Die, PackingConstraints};
pub use design::{BlockDesign, MAX_BLOCKS};
pub use error::PackingError;
pub use net::{BlockNet, BlockPin, MAX_BLOCK_NET_WEIGHT, Pad, PadId, PinOffset};
pub use placement::{PlacedBlock, Placement};
pub use result::{PackingCertificate, PackingMeasures, PackingObjective};
pub use rule::{AlignedEdge, BoxSide, BrokenRule, MAX_RULE_BLOCKS, PackingRule, SymmetryAxis};
pub use sequence_pair::SequencePair;
pub use soft::{AspectRange, SoftShape};
