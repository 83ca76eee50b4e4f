//! A net spans its fixed pins, and its two thickest blocks side by side.

use layout_core::{BlockNet, BlockPin, PinOffset, Shape};

use super::area::least_sides;
use crate::model::{Model, half_perimeter};

/// A bound on twice the length of `net`, without its weight.
pub fn least_twice_length(model: &Model, net: &BlockNet, on_grid: bool) -> u128 {
    let (design, constraints) = (&model.design, &model.constraints);
    let fixed = |&pin: &BlockPin| model.twice_fixed_position(pin);
    // The centres of two rectangles are at least half their shorter sides apart.
    let thickness = |pin: &BlockPin| {
        let BlockPin::Block(id, PinOffset::Centre) = *pin else { return None };
        let block = design.block(id).filter(|_| !constraints.fixed.contains_key(&id))?;
        let solid = !matches!(block.shape(), Shape::Hard(polygon) if !polygon.is_rectangle());
        let [width, height] = least_sides(block, on_grid);
        solid.then_some((width.min(height) + constraints.spacing, id))
    };
    let centres = net.pins().iter().filter_map(thickness);
    let apart = centres.clone().max().and_then(|(thickest, id)| {
        centres.filter(|&(_, other)| other != id).max().map(|(second, _)| thickest + second)
    });
    half_perimeter(net.pins().iter().filter_map(fixed)).max(apart.unwrap_or(0) as u128)
}
