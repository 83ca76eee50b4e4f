//! What the sizes of the blocks prove: lemmas 1 to 5.

use layout_core::{
    Block, BlockId, BlockNet, BlockPin, Die, MAX_COORDINATE, PinOffset, Polygon, Rect, Shape,
    SoftShape,
};

use super::placement::twice_pin_position;
use super::room::{common_part, die_bounds};
use super::union;
use crate::statement::Statement;

/// No packing has a lower value.
pub fn bound(statement: &Statement) -> u128 {
    let thickness = |(index, block): (usize, &Block)| {
        let is_solid = !matches!(block.shape(), Shape::Hard(outline) if !outline.is_rectangle());
        let [width, height] = least_sides(statement, block);
        (is_solid && statement.fixed(index).is_none()).then_some(width.min(height) as u128)
    };
    let thicknesses = Vec::from_iter(statement.design.blocks().iter().enumerate().map(thickness));
    let length = |net| least_twice_length(statement, &thicknesses, net) * u128::from(net.weight());
    let wire = statement.design.nets().iter().map(length).sum();
    statement.penalised(statement.objective.value(least_area(statement), wire), 0)
}

/// The blocks that are not fixed, with their indices.
pub fn movable(statement: &Statement) -> impl Iterator<Item = (usize, &Block)> {
    let blocks = statement.design.blocks().iter().enumerate();
    blocks.filter(|&(index, _)| statement.fixed(index).is_none())
}

/// The rectangles of the fixed blocks.
pub fn fixed_pieces(statement: &Statement) -> impl Iterator<Item = Rect> {
    let outline = |(&id, placed)| statement.design.block(id)?.outline(placed).ok();
    statement.constraints.fixed.iter().filter_map(outline).flat_map(|it: Polygon| it.rectangles())
}

/// Their parts within the die's bounding box, which are those that a packing's box holds.
fn counted_pieces(statement: &Statement) -> Vec<Rect> {
    let die = die_bounds(&statement.constraints);
    fixed_pieces(statement).filter_map(|piece| common_part(&piece, &die)).collect()
}

/// The least number from 1 on for which `holds`, if it holds from there on. `limit` if none below does.
pub fn first(limit: u128, holds: impl Fn(u128) -> bool) -> u128 {
    let (mut low, mut high) = (1, limit);
    while low < high {
        let middle = low + (high - low) / 2;
        (low, high) = if holds(middle) { (low, middle) } else { (middle + 1, high) };
    }
    low
}

/// Lemma 1: the least width and the least height of a movable block, each on its own.
fn least_sides(statement: &Statement, block: &Block) -> [i64; 2] {
    let [width, height] = match block.shape() {
        Shape::Hard(_) => block.size(None).unwrap_or_default().into(),
        Shape::Soft(soft) => least_soft_sides(soft, statement.has_grid()),
    };
    let (turns, side) = (block.orientations(), width.min(height));
    match turns.iter().filter(|turn| turn.swaps_axes()).count() {
        0 => [width, height],
        count if count == turns.iter().count() => [height, width],
        _ => [side, side],
    }
}

fn least_soft_sides(soft: &SoftShape, on_grid: bool) -> [i64; 2] {
    let plain = [*soft.widths().start(), soft.height_at(*soft.widths().end()).unwrap_or(1)];
    if !on_grid {
        return plain;
    }
    // There it may take any size that has its area and is in its aspect range.
    let limit = MAX_COORDINATE as u128;
    let other = |side: u128| soft.area().div_ceil(side).min(limit) as i64;
    let has_area = |side: u128| side * limit >= soft.area();
    let aspect = soft.aspect();
    let width = first(limit, |it| has_area(it) && !aspect.is_too_narrow(it as i64, other(it)));
    let height = first(limit, |it| has_area(it) && !aspect.is_too_wide(other(it), it as i64));
    [plain[0].min(width as i64), plain[1].min(height as i64)]
}

/// No packing's box is narrower or lower.
pub fn least_box(statement: &Statement) -> [i64; 2] {
    let origin = statement.constraints.origin();
    let fixed = counted_pieces(statement).into_iter();
    let fixed = fixed.map(|piece| [piece.x1() - origin.x, piece.y1() - origin.y]);
    let sides = movable(statement).map(|(_, block)| least_sides(statement, block)).chain(fixed);
    sides.fold([0; 2], |most, own| [most[0].max(own[0]), most[1].max(own[1])])
}

fn movable_area(statement: &Statement) -> u128 {
    movable(statement).map(|(_, block)| block.area()).sum()
}

/// Lemma 2.
fn least_area(statement: &Statement) -> u128 {
    let mut area = movable_area(statement) + union::area(&counted_pieces(statement));
    for (_, block) in movable(statement) {
        if let Shape::Hard(outline) = block.shape() {
            area = area.max(outline.bounding_box().area());
        }
    }
    let [width, height] = least_box(statement).map(|side| side as u128);
    match statement.constraints.die {
        Die::Width(strip) => strip as u128 * height.max(area.div_ceil(strip as u128)),
        _ => area.max(width * height),
    }
}

/// Lemma 3. `thicknesses` has the least side of each movable block that is a rectangle.
fn least_twice_length(statement: &Statement, thicknesses: &[Option<u128>], net: &BlockNet) -> u128 {
    let fixed = |&pin| twice_pin_position(&statement.design, pin, |id| statement.fixed(id.index()));
    let fixed = net.pins().iter().filter_map(fixed).map(|[x, y]| Rect::new(x, y, x, y));
    let span = fixed.reduce(Rect::hull).map_or(0, |span| span.width() + span.height());
    let at_a_centre = |pin: &BlockPin| match *pin {
        BlockPin::Block(id, PinOffset::Centre) => Some((thicknesses[id.index()]?, id)),
        _ => None,
    };
    let mut centres = Vec::from_iter(net.pins().iter().filter_map(at_a_centre));
    centres.sort_unstable();
    centres.dedup();
    let apart = match centres[..] {
        [.., (second, _), (thickest, _)] => {
            second + thickest + 2 * statement.constraints.spacing as u128
        }
        _ => 0,
    };
    apart.max(span.into())
}

/// Lemma 4: whether the block is movable, and fits the die's bounding box in no way.
pub fn is_too_large(statement: &Statement, id: BlockId) -> bool {
    let Some(block) = statement.design.block(id) else { return false };
    let die = die_bounds(&statement.constraints);
    let room = [die.width(), die.height()].map(|side| side.min(i64::MAX as u64) as i64);
    let fits = |across: i64, up: i64| match block.shape() {
        Shape::Hard(_) => block.size(None).is_ok_and(|size| size.0 <= across && size.1 <= up),
        Shape::Soft(soft) if statement.has_grid() => soft.area() <= across as u128 * up as u128,
        Shape::Soft(soft) => {
            soft.height_at(across.min(*soft.widths().end())).is_some_and(|height| height <= up)
        }
    };
    let fits_turned = |turned: bool| fits(room[usize::from(turned)], room[usize::from(!turned)]);
    statement.fixed(id.index()).is_none()
        && !block.orientations().iter().any(|turn| fits_turned(turn.swaps_axes()))
}

/// Lemma 5: whether the movable blocks have more area than is open to them.
pub fn lacks_room(statement: &Statement) -> bool {
    let Die::Outline(outline) = &statement.constraints.die else { return false };
    let mut rects = [counted_pieces(statement), statement.constraints.keep_outs.clone()].concat();
    let closed = union::area(&rects);
    rects.extend(outline.rectangles());
    movable_area(statement) > union::area(&rects) - closed
}

#[cfg(test)]
mod tests {
    use layout_core::PlacedBlock;
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn the_least_sides_of_a_soft_block_are_those_of_its_shapes(
            area in 1..60_u128,
            tenths in [1..50_u8, 1..50],
        ) {
            let block = Block::soft(area, f64::from(tenths[0]) / 10.0, f64::from(tenths[1]) / 10.0)?;
            let Shape::Soft(soft) = block.shape() else { unreachable!() };
            let sizes = (1..=100).flat_map(|width| (1..=100).map(move |height| (width, height)));
            let shaped = |(x, y)| block.placed_size(&PlacedBlock::default().with_soft_size(x, y)).ok();
            let [width, height] = least_soft_sides(soft, true);
            prop_assert!(sizes.filter_map(shaped).all(|size| size.0 >= width && size.1 >= height));
        }
    }
}
