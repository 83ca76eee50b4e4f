//! Shelf packing (next fit by decreasing height): a first packing in linear time, whatever the
//! budget.

use crate::model::{AxisRect, Model, Pose};
use crate::tuning;

/// Every item on shelves, above every obstacle. On a free die the packing is nearly square.
pub fn shelves(model: &Model) -> Vec<Pose> {
    if !matches!(model.constraints.die, layout_core::Die::Free) {
        return of_width(model, model.limit[0]);
    }
    let ratio = model.constraints.aspect.map_or(1.0, |range| 1_f64.clamp(range.min(), range.max()));
    // Shelves leave every notch empty.
    let box_area = |&variant: &usize| AxisRect::sized(model.variants[variant].size).area() as f64;
    let area: f64 = model.tallest_first.iter().map(box_area).sum();
    let width = (tuning::SHELF_AREA * area * ratio).sqrt().max(model.least_box[0] as f64);
    // A row of a few long items may end far short of its width, so wider ones are tried too.
    let mut best = (f64::INFINITY, Vec::new());
    for factor in tuning::SHELF_WIDTHS {
        let poses = of_width(model, ((factor * width) as i64).min(model.limit[0]));
        let [width, height] = model.extent(&poses).map(|side| side as f64);
        let longer_side = width.max(height * ratio);
        if longer_side < best.0 {
            best = (longer_side, poses);
        }
        if longer_side <= tuning::SHELF_ASPECT * width {
            break;
        }
    }
    best.1
}

fn of_width(model: &Model, width: i64) -> Vec<Pose> {
    let in_the_way = model.obstacles.iter().filter(|obstacle| obstacle.low[0] < width);
    let floor = in_the_way.fold(0, |floor, obstacle| floor.max(obstacle.high[1]));
    let mut poses = vec![Pose::default(); model.items.len()];
    shelve(model, model.tallest_first.iter().copied(), width, floor, &mut poses);
    poses
}

/// Puts `variants` in rows of `width`, from `floor` up.
pub fn shelve(
    model: &Model,
    variants: impl Iterator<Item = usize>,
    width: i64,
    floor: i64,
    poses: &mut [Pose],
) {
    let (mut x, mut y, mut top) = (0, floor, floor);
    for variant in variants {
        let mut pose = model.pose(variant);
        if let Some(soft) = model.variants[variant].soft.as_ref().filter(|_| pose.size[0] > width) {
            pose.size = soft.filling(0, width);
        }
        if x + pose.size[0] > width {
            (x, y) = (0, top);
        }
        pose.at = [x, y];
        // A block wider than the row may meet an obstacle beside it.
        if pose.size[0] > width {
            pose.at[1] = model.obstacles.iter().fold(y, |y, obstacle| y.max(obstacle.high[1]));
        }
        (x, top) = (x + pose.size[0], top.max(pose.at[1] + pose.size[1]));
        poses[model.variants[variant].item] = pose;
    }
}
