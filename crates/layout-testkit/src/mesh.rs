//! Shuffled blocks that are wired like a square grid, for tests and benchmarks of wire length. It is
//! no part of the public API.

use layout_core::{Block, BlockDesign, BlockNet, PackingError, Stream};

/// The pairs of neighbours in a square of `side` by `side` shuffled blocks: across, and then up.
pub fn neighbours(side: usize, seed: u64) -> [Vec<[usize; 2]>; 2] {
    let mut labels = Vec::from_iter(0..side * side);
    Stream::new(seed, 0).shuffle(&mut labels);
    let across = (0..labels.len()).filter(|at| (at + 1) % side != 0).map(|at| [at, at + 1]);
    let up = (0..labels.len() - side).map(|at| [at, at + side]);
    let labelled = |pair: [usize; 2]| pair.map(|at| labels[at]);
    [across.map(labelled).collect(), up.map(labelled).collect()]
}

/// Such a square without pads. The blocks' sides are from half of `pitch` to all of it.
///
/// # Errors
/// There are too many blocks, or the pitch is below 2.
pub fn design(side: usize, pitch: u16) -> Result<BlockDesign, PackingError> {
    let (mut stream, half) = (Stream::new(1, 1), usize::from(pitch / 2));
    let mut length = || (half + stream.below(half + 1)) as i64;
    let blocks = (0..side * side).map(|_| Block::rectangle(length(), length()));
    let nets = neighbours(side, 2).concat().into_iter().map(BlockNet::new);
    BlockDesign::new(blocks.collect::<Result<Vec<_>, _>>()?)?.with_nets([], nets)
}
