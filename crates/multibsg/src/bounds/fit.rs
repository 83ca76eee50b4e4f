//! Proofs that nothing fits: one block is larger than the die, or all have more area than it.

use layout_core::{Block, BlockId, Die, Point, Shape};

use super::area::covered_area;
use crate::model::{AxisRect, Model, slabs};

/// Only this many keep-outs count against the die's room, since their union takes quadratic time.
const MOST_KEEP_OUTS: usize = 1000;

pub fn is_too_large(model: &Model, id: BlockId, on_grid: bool) -> bool {
    let constraints = &model.constraints;
    let room = match &constraints.die {
        Die::Outline(outline) => AxisRect::of(outline.bounding_box(), constraints.origin()).high,
        &Die::Width(width) => [width, i64::MAX],
        _ => return false,
    };
    let Some(block) = model.design.block(id) else { return false };
    let fits = |turned: bool| {
        let (across, up) = (room[usize::from(turned)], room[usize::from(!turned)]);
        let widest = match block.shape() {
            Shape::Soft(soft) if on_grid => return across as u128 * up as u128 >= soft.area(),
            Shape::Soft(soft) => Some(across.min(*soft.widths().end())),
            Shape::Hard(_) => None,
        };
        block.size(widest).is_ok_and(|(width, height)| width <= across && height <= up)
    };
    !constraints.fixed.contains_key(&id)
        && !block.orientations().iter().any(|o| fits(o.swaps_axes()))
}

/// Whether the blocks have more area than the die leaves them.
pub fn lacks_room(model: &Model) -> bool {
    let (design, constraints) = (&model.design, &model.constraints);
    let Die::Outline(outline) = &constraints.die else { return false };
    if covered_area(model) > outline.area() {
        return true;
    }
    let piece = |&rect: &_| AxisRect::of(rect, Point::default());
    let mut covered: Vec<AxisRect> =
        constraints.keep_outs.iter().take(MOST_KEEP_OUTS).map(piece).collect();
    let area = |pieces: &[AxisRect]| slabs(pieces).iter().map(AxisRect::area).sum::<u128>();
    let kept_out = area(&covered);
    covered.extend(outline.rectangles().iter().map(piece));
    // A fixed block may lie in a keep-out, so only the others are known to need the rest.
    let fixed: u128 =
        constraints.fixed.keys().filter_map(|&id| design.block(id)).map(Block::area).sum();
    design.block_area() - fixed > area(&covered) - kept_out
}
