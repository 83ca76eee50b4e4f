//! Rows of blocks: a first packing in linear time, whatever the budget.

use crate::model::{Model, Spot};

/// Every item on shelves, above every obstacle.
pub fn shelves(model: &Model) -> Vec<Spot> {
    let ratio = model.constraints.aspect.map_or(1.0, |range| 1_f64.clamp(range.min(), range.max()));
    let width = match model.constraints.die {
        layout_core::Die::Free => {
            ((1.1 * model.area * ratio).sqrt() as i64).max(model.least_box[0])
        }
        _ => model.limit[0],
    };
    let width = width.min(model.limit[0]);
    let in_the_way = model.obstacles.iter().filter(|obstacle| obstacle.low[0] < width);
    let floor = in_the_way.fold(0, |floor, obstacle| floor.max(obstacle.high[1]));
    let mut spots = vec![Spot::default(); model.items.len()];
    shelve(model, model.tallest_first.iter().copied(), width, floor, &mut spots);
    spots
}

/// Puts `variants` in rows of `width`, from `floor` up.
pub fn shelve(
    model: &Model,
    variants: impl Iterator<Item = usize>,
    width: i64,
    floor: i64,
    spots: &mut [Spot],
) {
    let (mut x, mut y, mut top) = (0, floor, floor);
    for variant in variants {
        let mut spot = model.spot(variant);
        if let Some(soft) = model.variants[variant].soft.as_ref().filter(|_| spot.size[0] > width) {
            spot.size = soft.filling(0, width);
        }
        if x + spot.size[0] > width {
            (x, y) = (0, top);
        }
        spot.at = [x, y];
        // A block wider than the row may meet an obstacle beside it.
        if spot.size[0] > width {
            spot.at[1] = model.obstacles.iter().fold(y, |y, obstacle| y.max(obstacle.high[1]));
        }
        (x, top) = (x + spot.size[0], top.max(spot.at[1] + spot.size[1]));
        spots[model.variants[variant].item] = spot;
    }
}
