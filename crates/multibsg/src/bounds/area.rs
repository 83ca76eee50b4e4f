//! The box holds the area of all blocks, and the sides of each.

use layout_core::{Block, BlockId, Die, Shape};

use crate::check::room::{box_within, die_bounds};
use crate::model::{AxisRect, Model, Pair};

/// The area of the blocks that are sure to lie in the die, side by side.
pub fn covered_area(model: &Model) -> u128 {
    let stray = model.stray_fixed.iter().map(|&block| model.design.blocks()[block].area());
    model.design.block_area() - stray.sum::<u128>()
}

/// No packing's box has less area.
pub fn least_area(model: &Model, on_grid: bool) -> u128 {
    let (design, constraints) = (&model.design, &model.constraints);
    let (origin, die) = (constraints.origin(), die_bounds(constraints));
    let (mut least, mut area) = ([0; 2], covered_area(model));
    for (index, block) in design.blocks().iter().enumerate() {
        let fixed = constraints.fixed.get(&BlockId::new(index));
        let sides = match fixed.and_then(|placed| block.outline(placed).ok()) {
            Some(outline) => {
                box_within(&outline, die).map_or([0; 2], |own| AxisRect::of(own, origin).high)
            }
            None => least_sides(block, on_grid),
        };
        least = [0, 1].map(|axis| least[axis].max(sides[axis]));
        if let (Shape::Hard(polygon), None) = (block.shape(), fixed) {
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
pub fn least_sides(block: &Block, on_grid: bool) -> Pair {
    let (width, height) = match block.shape() {
        Shape::Hard(_) => block.size(None).unwrap_or_default(),
        // A shape on a grid may be wider than any plain one. To stay in the aspect range, it is then
        // taller than the plain shape that is first too wide.
        Shape::Soft(soft) if on_grid => {
            (*soft.widths().start(), soft.area().div_ceil(*soft.widths().end() as u128 + 1) as i64)
        }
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
