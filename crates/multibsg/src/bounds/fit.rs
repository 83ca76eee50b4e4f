//! Proofs that nothing fits: one block is larger than the die, or all have more area than it.

use layout_core::{BlockId, Die, Shape};

use super::area::{covered_area, movable_area};
use crate::model::{AxisRect, Model, slabs};

/// Only this many keep-outs, and as many pieces of fixed blocks, count against the die's room. Their
/// union takes quadratic time.
const MOST_OBSTACLES: usize = 1000;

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
    let Die::Outline(outline) = &model.constraints.die else { return false };
    if covered_area(model) > outline.bounding_box().area() {
        return true;
    }
    let piece = |&rect: &_| AxisRect::of(rect, model.origin);
    let keep_outs = model.constraints.keep_outs.iter().take(MOST_OBSTACLES).map(piece);
    let fixed = model.fixed_pieces.iter().take(MOST_OBSTACLES).copied();
    let mut covered = Vec::from_iter(keep_outs.chain(fixed));
    let area = |pieces: &[AxisRect]| slabs(pieces).iter().map(AxisRect::area).sum::<u128>();
    let closed = area(&covered);
    covered.extend(outline.rectangles().iter().map(piece));
    movable_area(model) > area(&covered) - closed
}
