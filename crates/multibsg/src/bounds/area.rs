//! The box holds the area of all blocks, and the sides of each.

use std::collections::BTreeMap;

use layout_core::{Block, Die, Shape};

use crate::model::{AxisRect, Model, Pair};

fn movable(model: &Model) -> impl Iterator<Item = &Block> {
    model.items.iter().map(|item| &model.design.blocks()[item.block])
}

pub fn movable_area(model: &Model) -> u128 {
    movable(model).map(Block::area).sum()
}

/// The area that the blocks are sure to cover in the die's bounding box. Fixed ones may overlap, so
/// a piece of one counts only if it overlaps none that has counted.
pub fn covered_area(model: &Model) -> u128 {
    let (mut pieces, mut area) = (model.fixed_pieces.clone(), movable_area(model));
    pieces.sort_unstable();
    // The latest pieces that have counted, by their bottoms. No two are side by side.
    let mut latest = BTreeMap::<i64, AxisRect>::new();
    for piece in pieces {
        loop {
            let below_top = latest.range(..piece.high[1]).next_back().map(|(_, &other)| other);
            match below_top.filter(|other| other.high[1] > piece.low[1]) {
                Some(other) if other.overlaps(&piece) => break,
                Some(other) => drop(latest.remove(&other.low[1])),
                None => {
                    latest.insert(piece.low[1], piece);
                    area += piece.area();
                    break;
                }
            }
        }
    }
    area
}

/// No packing's box has less area.
pub fn least_area(model: &Model, on_grid: bool) -> u128 {
    let sides = movable(model).map(|block| least_sides(block, on_grid));
    let sides = sides.chain(model.fixed_pieces.iter().map(|piece| piece.high));
    let least = sides.fold([0; 2], |least, own| [0, 1].map(|axis| own[axis].max(least[axis])));
    let box_area = |block: &Block| match block.shape() {
        Shape::Hard(polygon) => polygon.bounding_box().area(),
        Shape::Soft(_) => 0,
    };
    let area = movable(model).map(box_area).fold(covered_area(model), u128::max);
    let [width, height] = least.map(|side| side as u128);
    match model.constraints.die {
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
