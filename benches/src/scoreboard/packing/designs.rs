//! Designs of our own making, most of which can be packed without dead space.

use layout_core::Stream;
use mosaic_sample::{Class, Distribution, Fit, Jigsaw, Sampler, Sizes};
use multibsg::{
    AspectRange, Block, BlockDesign, BlockNet, Orientations, PackingConstraints, Problem,
};

use crate::data::Result;

/// A random floorplan cut into `blocks`, of which about a quarter are no rectangles.
pub fn jigsaw(blocks: usize, seed: u64) -> Result<BlockDesign> {
    let (mut stream, faces) = (Stream::new(seed, 0), blocks + blocks / 3);
    let mosaic = Sampler::new(&Class::new(faces)?).sample(&mut stream);
    let side = 40 * faces.isqrt() as i64 + faces as i64;
    let plan = Fit::new(side, side)?.with_sizes(Sizes::Random).mosaic(&mosaic, &mut stream)?;
    Ok(Jigsaw::default().with_merges(faces - blocks).cut(&plan, &mut stream)?.design)
}

/// The blocks of `count` jigsaws of 20, whose square boxes tile a larger one. A single jigsaw of
/// that many blocks has some as long as the chip; these keep the proportions of macros.
pub fn tiled_jigsaws(count: u64) -> Result<BlockDesign> {
    let tiles = (0..count).map(|seed| jigsaw(20, seed)).collect::<Result<Vec<_>>>()?;
    Ok(BlockDesign::new(tiles.iter().flat_map(|tile| tile.blocks().iter().cloned()))?)
}

/// `design` with three nets a block, each on two or three blocks of nearby numbers.
pub fn wired(design: BlockDesign) -> Result<BlockDesign> {
    let (mut stream, blocks) = (Stream::new(0, 1), design.blocks().len());
    let net = |index: usize| {
        BlockNet::new((0..2 + index % 2).map(|_| (index / 3 + stream.below(12)) % blocks))
    };
    Ok(design.with_nets([], (0..3 * blocks).map(net))?)
}

/// The least area for `design`, no longer than 2:1.
pub fn within_two_to_one(design: &BlockDesign) -> Result<Problem> {
    let constraints = PackingConstraints::default().with_aspect(AspectRange::at_most(2.0)?);
    Ok(Problem::new(design)?.with_constraints(constraints)?)
}

/// `count` combs of one height and rising widths, each with the rectangles that fill its `notches`.
/// A comb with one notch is a U, or a C if `sideways`, which may then not turn.
pub fn combs(count: i64, notches: i64, sideways: bool) -> Result<BlockDesign> {
    const HEIGHT: i64 = 30;
    let mut blocks = Vec::new();
    for index in 0..count {
        let (tooth, mut x) = (3 + index % 4, 0);
        let mut corners = vec![(0, 0), (0, HEIGHT)];
        for notch in 0..notches {
            let (width, depth) = (7 + 2 * index + 3 * notch, 9 + (5 * index + 7 * notch) % 17);
            let (left, right, floor) = (x + tooth, x + tooth + width, HEIGHT - depth);
            corners.extend([(left, HEIGHT), (left, floor), (right, floor), (right, HEIGHT)]);
            blocks.push(Block::rectangle(width, depth)?);
            x = right;
        }
        corners.extend([(x + tooth, HEIGHT), (x + tooth, 0)]);
        let turned = corners.into_iter().map(|(x, y)| if sideways { (y, x) } else { (x, y) });
        let allowed = if sideways { Orientations::AS_DRAWN } else { Orientations::default() };
        blocks.push(Block::polygon(turned)?.with_orientations(allowed));
    }
    Ok(BlockDesign::new(blocks)?)
}
