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

/// A comb of 250 teeth of random lengths, with 1,002 corners.
pub fn long_comb(stream: &mut Stream) -> Vec<(i64, i64)> {
    let mut corners = vec![(2500, 0), (0, 0)];
    for x in (0..2500).step_by(10) {
        let top = 10 + stream.below(191) as i64;
        corners.extend([(x, 5), (x + 5, 5), (x + 5, top), (x + 10, top)]);
    }
    corners
}

/// A staircase of 500 random steps.
pub fn staircase(stream: &mut Stream) -> Vec<(i64, i64)> {
    let (mut corners, mut x, mut y) = (vec![(0, 0)], 0, 0);
    for _ in 0..500 {
        x += 1 + stream.below(4) as i64;
        corners.push((x, y));
        y += 1 + stream.below(4) as i64;
        corners.push((x, y));
    }
    corners.push((0, y));
    corners
}

/// A spiral of 500 arms, each 2 thick.
pub fn spiral(stream: &mut Stream) -> Vec<(i64, i64)> {
    const DIAGONALS: [(i64, i64); 4] = [(1, 1), (-1, 1), (-1, -1), (1, -1)];
    let pitch = 4 + stream.below(3) as i64;
    let (mut centre, mut inner, mut outer) = ((0, 0), vec![(0, 1)], vec![(0, -1)]);
    for arm in 0..500 {
        let (length, (x, y)) = (pitch * (arm as i64 / 2 + 1), DIAGONALS[arm % 4]);
        centre = (centre.0 + length * (x + y) / 2, centre.1 + length * (y - x) / 2);
        // The last arm points down, and ends square.
        let rise = if arm < 499 { x } else { 0 };
        inner.push((centre.0 - y, centre.1 + rise));
        outer.push((centre.0 + y, centre.1 - rise));
    }
    inner.into_iter().chain(outer.into_iter().rev()).collect()
}

/// An L of random sides.
pub fn l_shape(stream: &mut Stream) -> Vec<(i64, i64)> {
    let [[x, width], [y, height]] = [(); 2].map(|()| {
        let arm = 5 + stream.below(40) as i64;
        [arm, arm + 5 + stream.below(40) as i64]
    });
    vec![(0, 0), (width, 0), (width, y), (x, y), (x, height), (0, height)]
}

/// `count` blocks, each with the corners that `draw` gives.
pub fn polygons(count: usize, draw: fn(&mut Stream) -> Vec<(i64, i64)>) -> Result<BlockDesign> {
    let mut stream = Stream::new(0, 0);
    let blocks = (0..count).map(|_| Block::polygon(draw(&mut stream)));
    Ok(BlockDesign::new(blocks.collect::<std::result::Result<Vec<_>, _>>()?)?)
}
