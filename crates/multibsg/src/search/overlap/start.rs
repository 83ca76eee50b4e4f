//! Where a fresh round starts.

use layout_core::search::{exp, ln};
use layout_core::{Die, Stream};

use crate::model::{Item, Model, Pair, Piece, Spot};

/// The box for a fresh round: the whole outline if only wire counts, and else one with some slack.
pub fn region(model: &Model, pads: [f64; 2], round: usize, stream: &mut Stream) -> Pair {
    let for_area = model.objective.weights().0 > 0;
    if matches!(model.constraints.die, Die::Outline(_)) && (!for_area || round.is_multiple_of(3)) {
        return model.limit;
    }
    let slack = if for_area { 0.04 + 0.1 * stream.unit() } else { 0.3 };
    let mut ratio = if for_area { exp(ln(1.5) * (2.0 * stream.unit() - 1.0)) } else { 1.0 };
    if let Some(range) = model.constraints.aspect {
        ratio = ratio.clamp(range.min(), range.max());
    }
    let mut size = [model.least_box[0] as f64, model.least_box[1] as f64];
    if !for_area {
        size = [0, 1].map(|axis| size[axis].max(pads[axis] + model.typical_side()));
    }
    // Obstacles take room, and how much depends on the box.
    let obstacles = model.solid_obstacles();
    for _ in 0..4 {
        let region = Piece::sized(size.map(|side| side as i64));
        let blocked: f64 = obstacles.iter().map(|piece| piece.shared_area(&region)).sum();
        let area = (1.0 + slack) * model.area + blocked;
        let width = if let Die::Width(_) = model.constraints.die {
            f64::MAX
        } else {
            (area * ratio).sqrt()
        };
        size[0] = size[0].max(width).max(area / model.limit[1] as f64).min(model.limit[0] as f64);
        size[1] = size[1].max(area / size[0]).min(model.limit[1] as f64);
    }
    size.map(|side| side.ceil() as i64)
}

/// Every item at a random place in a box of `size`.
pub fn scattered(model: &Model, size: Pair, stream: &mut Stream) -> Vec<Spot> {
    let spot = |item: &Item| {
        let fits = |spot: &Spot| spot.size[0] <= size[0] && spot.size[1] <= size[1];
        let mut spots = item.shapes.clone().map(|variant| model.spot(variant));
        let mut spot = spots.find(fits).unwrap_or(model.spot(item.shapes.start));
        spot.at = [0, 1]
            .map(|axis| stream.below_u64((size[axis] - spot.size[axis] + 1).max(0) as u64) as i64);
        spot
    };
    model.items.iter().map(spot).collect()
}
