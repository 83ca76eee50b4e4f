//! The box and the poses that a round starts from.

use layout_core::search::{exp, ln};
use layout_core::{Die, Stream};

use crate::model::{Item, Model, Pair, Pose};
use crate::tuning::overlap::{MIXED_ASPECT, MIXED_WHITE_SPACE, WHOLE_DIE_PERIOD, WIRE_WHITE_SPACE};

/// The box for a fresh start. It is the die's outline, if there is one: always where only wire
/// counts, and else in some rounds. Otherwise it has some white space.
pub fn box_size(model: &Model, round: usize, stream: &mut Stream) -> Pair {
    let for_area = model.counts_area();
    if matches!(model.constraints.die, Die::Outline(_))
        && (!for_area || round.is_multiple_of(WHOLE_DIE_PERIOD))
    {
        return model.limit;
    }
    let [least, spread] = MIXED_WHITE_SPACE;
    let slack = if for_area { least + spread * stream.unit() } else { WIRE_WHITE_SPACE };
    let mut ratio =
        if for_area { exp(ln(MIXED_ASPECT) * (2.0 * stream.unit() - 1.0)) } else { 1.0 };
    if let Some(range) = model.constraints.aspect {
        ratio = ratio.clamp(range.min(), range.max());
    }
    let mut size = [model.least_box[0] as f64, model.least_box[1] as f64];
    if !for_area {
        let pads = model.pad_extent();
        size = [0, 1].map(|axis| size[axis].max(pads[axis] + model.typical_side()));
    }
    let limit = model.limit.map(|side| side as f64);
    let is_strip = matches!(model.constraints.die, Die::Width(_));
    let [_, size] = model.box_round_obstacles(slack, size, |area, [width, height]| {
        let wanted = if is_strip { limit[0] } else { (area * ratio).sqrt() };
        let width = width.max(wanted).max(area / limit[1]).min(limit[0]);
        [[0.0; 2], [width, height.max(area / width).min(limit[1])]]
    });
    size.map(|side| side.ceil() as i64)
}

/// The box in which `poses` are refined: their own if area counts, and else one of at least `size`.
pub fn refinement_box(model: &Model, poses: &[Pose], size: Pair) -> Pair {
    let extent = model.extent(poses);
    let for_area = model.counts_area();
    if for_area { extent } else { [size[0].max(extent[0]), size[1].max(extent[1])] }
}

/// Every item at the origin, in its first shape that fits a box of `size`.
pub fn first_shapes(model: &Model, size: Pair) -> Vec<Pose> {
    let pose = |item: &Item| {
        let fits = |pose: &Pose| pose.size[0] <= size[0] && pose.size[1] <= size[1];
        let mut poses = item.shapes.clone().map(|variant| model.pose(variant));
        poses.find(fits).unwrap_or(model.pose(item.shapes.start))
    };
    model.items.iter().map(pose).collect()
}

/// Every item at a random place in a box of `size`.
pub fn scattered(model: &Model, size: Pair, stream: &mut Stream) -> Vec<Pose> {
    let mut poses = first_shapes(model, size);
    for pose in &mut poses {
        pose.at = [0, 1]
            .map(|axis| stream.below_u64((size[axis] - pose.size[axis] + 1).max(0) as u64) as i64);
    }
    poses
}
