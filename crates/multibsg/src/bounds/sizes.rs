//! Arguments from the sizes of blocks, which anyone can recount.

use layout_core::{Block, BlockId, BlockNet, BlockPin, Die, PinOffset, Point, Shape};

use crate::model::{Pair, Piece, half_perimeter, slabs, twice_pin_position};
use crate::{Certificate, Problem};

/// Only this many keep-outs count against the die's room, since their union takes quadratic time.
const MOST_KEEP_OUTS: usize = 1000;

pub fn lower_bound(problem: &Problem) -> u128 {
    let nets = problem.design().nets().iter().filter(|_| problem.objective().weights().1 > 0);
    let wire = nets.map(|net| u128::from(net.weight()) * least_twice_length(problem, net));
    problem.objective().value(least_area(problem), wire.sum())
}

/// A proof that nothing fits, if there is a simple one.
pub fn refutation(problem: &Problem) -> Option<Certificate> {
    let mut blocks = (0..problem.design().blocks().len()).map(BlockId::new);
    let too_large = blocks.find(|&block| is_too_large(problem, block));
    too_large.map(Certificate::TooLarge).or(lacks_room(problem).then_some(Certificate::NoRoom))
}

fn least_area(problem: &Problem) -> u128 {
    let (design, constraints) = (problem.design(), problem.constraints());
    let origin = constraints.origin();
    let (mut least, mut area) = ([0; 2], design.block_area());
    for (index, block) in design.blocks().iter().enumerate() {
        let fixed = constraints.fixed.get(&BlockId::new(index));
        let sides = match fixed.and_then(|placed| block.outline(placed).ok()) {
            Some(outline) => Piece::of(outline.bounding_box(), origin).high,
            None => least_sides(block),
        };
        least = [0, 1].map(|axis| least[axis].max(sides[axis]));
        if let Shape::Hard(polygon) = block.shape() {
            area = area.max(polygon.bounding_box().area());
        }
    }
    let [width, height] = least.map(|side| side as u128);
    match constraints.die {
        Die::Width(strip) => strip as u128 * height.max(area.div_ceil(strip as u128)),
        _ => area.max(width * height),
    }
}

/// The least width and the least height that `block` can have, each on its own.
fn least_sides(block: &Block) -> Pair {
    let (width, height) = match block.shape() {
        Shape::Hard(_) => block.size(None).unwrap_or_default(),
        Shape::Soft(soft) => {
            (*soft.widths().start(), soft.height_at(*soft.widths().end()).unwrap_or(0))
        }
    };
    let sides = block
        .orientations()
        .iter()
        .map(|o| if o.swaps_axes() { [height, width] } else { [width, height] });
    sides.reduce(|a, b| [a[0].min(b[0]), a[1].min(b[1])]).unwrap_or_default()
}

fn least_twice_length(problem: &Problem, net: &BlockNet) -> u128 {
    let (design, constraints) = (problem.design(), problem.constraints());
    let fixed = |&pin: &BlockPin| twice_pin_position(design, pin, |id| constraints.fixed.get(&id));
    // The centres of two rectangles are at least half their shorter sides apart.
    let thickness = |pin: &BlockPin| {
        let BlockPin::Block(id, PinOffset::Centre) = *pin else { return None };
        let block = design.block(id).filter(|_| !constraints.fixed.contains_key(&id))?;
        let solid = !matches!(block.shape(), Shape::Hard(polygon) if !polygon.is_rectangle());
        let [width, height] = least_sides(block);
        solid.then_some((width.min(height) + constraints.spacing, id))
    };
    let centres = net.pins().iter().filter_map(thickness);
    let apart = centres.clone().max().and_then(|(thickest, id)| {
        centres.filter(|&(_, other)| other != id).max().map(|(second, _)| thickest + second)
    });
    half_perimeter(net.pins().iter().filter_map(fixed)).max(apart.unwrap_or(0) as u128)
}

pub fn is_too_large(problem: &Problem, id: BlockId) -> bool {
    let constraints = problem.constraints();
    let room = match &constraints.die {
        Die::Outline(outline) => Piece::of(outline.bounding_box(), constraints.origin()).high,
        &Die::Width(width) => [width, i64::MAX],
        _ => return false,
    };
    let Some(block) = problem.design().block(id) else { return false };
    let fits = |turned: bool| {
        let (across, up) = (room[usize::from(turned)], room[usize::from(!turned)]);
        let widest = match block.shape() {
            Shape::Soft(soft) => Some(across.min(*soft.widths().end())),
            Shape::Hard(_) => None,
        };
        block.size(widest).is_ok_and(|(width, height)| width <= across && height <= up)
    };
    !constraints.fixed.contains_key(&id)
        && !block.orientations().iter().any(|o| fits(o.swaps_axes()))
}

pub fn lacks_room(problem: &Problem) -> bool {
    let (design, constraints) = (problem.design(), problem.constraints());
    let Die::Outline(outline) = &constraints.die else { return false };
    if design.block_area() > outline.area() {
        return true;
    }
    let piece = |&rect: &_| Piece::of(rect, Point::default());
    let mut covered: Vec<Piece> =
        constraints.keep_outs.iter().take(MOST_KEEP_OUTS).map(piece).collect();
    let area = |pieces: &[Piece]| slabs(pieces).iter().map(Piece::area).sum::<u128>();
    let kept_out = area(&covered);
    covered.extend(outline.rectangles().iter().map(piece));
    // A fixed block may lie in a keep-out, so only the others are known to need the rest.
    let fixed: u128 =
        constraints.fixed.keys().filter_map(|&id| design.block(id)).map(Block::area).sum();
    design.block_area() - fixed > area(&covered) - kept_out
}
