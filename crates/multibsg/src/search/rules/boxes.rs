//! The box in which an anneal runs.

use layout_core::search::{exp, ln};
use layout_core::{Die, Stream};

use crate::constraint::Relation;
use crate::model::{AxisRect, Bodies, Model, Pair, Rules};
use crate::tuning::boxes::{
    FREE_A_SIDE, FREE_WHITE_SPACE, HARD_WHITE_SPACE, INHERIT_RATIO, MOST_WHITE_SPACE,
    REHEAT_SHRINK, REHEAT_SPREAD, SPREAD_ABOUT_A_SQUARE, SPREAD_ABOUT_BEST, SPREAD_ABOUT_PADS,
    WHITE_SPACE,
};

/// A box for a random start. `pads` is the far corner of the fixed pins, and `best` the extent of
/// the best packing.
pub fn random(
    model: &Model,
    rules: &Rules,
    pads: [f64; 2],
    best: Option<Pair>,
    stream: &mut Stream,
) -> Pair {
    // Nets pull the blocks into the shape of their pads, so that is the first guess.
    let (ratio, spread) = match best {
        Some([width, height]) if stream.chance(INHERIT_RATIO) => {
            (width as f64 / height as f64, SPREAD_ABOUT_BEST)
        }
        _ if pads[0] > 0.0 && pads[1] > 0.0 => {
            ((pads[0] / pads[1]).clamp(0.25, 4.0), SPREAD_ABOUT_PADS)
        }
        _ => (1.0, SPREAD_ABOUT_A_SQUARE),
    };
    let ratio = ratio * exp(ln(spread) * (2.0 * stream.unit() - 1.0));
    let has_nothing = best.is_none() && stream.chance(0.5);
    let white_space = if has_nothing && !model.requires_relations() || best.is_some() {
        WHITE_SPACE[0] + WHITE_SPACE[1] * stream.unit()
    } else {
        MOST_WHITE_SPACE * stream.unit() * stream.unit()
    };
    if best.is_none() && rules.outline.is_some() && has_nothing {
        return model.limit;
    }
    shaped(model, rules, pads, ratio, white_space + hard_white_space(model, stream), stream)
}

/// A box for annealing a packing with this `extent` again.
pub fn for_reheating(
    model: &Model,
    rules: &Rules,
    pads: [f64; 2],
    extent: Pair,
    stream: &mut Stream,
) -> Pair {
    if !model.counts_area() {
        let roomy = shaped(
            model,
            rules,
            pads,
            extent[0].max(1) as f64 / extent[1].max(1) as f64,
            0.0,
            stream,
        );
        return [0, 1].map(|axis| roomy[axis].max(extent[axis]).min(model.limit[axis]));
    }
    let ratio = extent[0].max(1) as f64 / extent[1].max(1) as f64
        * exp(REHEAT_SPREAD * (2.0 * stream.unit() - 1.0));
    let present = (extent[0] as f64 * extent[1] as f64
        - model.blocked_area([[0.0; 2], extent.map(|side| side as f64)]))
        / model.area
        - 1.0;
    let white_space = present.max(0.0) * (1.0 - REHEAT_SHRINK * stream.unit());
    shaped(model, rules, pads, ratio, white_space, stream)
}

/// Hard blocks need more white space than soft ones.
fn hard_white_space(model: &Model, stream: &mut Stream) -> f64 {
    let is_hard = |item: &&crate::model::Item| model.variants[item.shapes.start].soft.is_none();
    let share = model.items.iter().filter(is_hard).map(|item| item.area).sum::<f64>() / model.area;
    share * share * (HARD_WHITE_SPACE[0] + HARD_WHITE_SPACE[1] * stream.unit())
}

/// A box with about this width over height, and this much room beyond the items'.
fn shaped(
    model: &Model,
    rules: &Rules,
    pads: [f64; 2],
    mut ratio: f64,
    mut white_space: f64,
    stream: &mut Stream,
) -> Pair {
    let mut least = least_size(model, rules);
    if !model.counts_area() {
        if rules.outline.is_some() {
            return model.limit;
        }
        white_space = FREE_WHITE_SPACE;
        least = [0, 1].map(|axis| least[axis].max(pads[axis] + model.typical_side()));
    }
    if let Some(range) = model.constraints.aspect {
        ratio = ratio.clamp(range.min(), range.max());
    }
    let mut given = given_sides(model, rules, least);
    // A preference may be worth breaking, and two given sides may leave too little room.
    if let [Some(width), Some(height)] = given {
        let is_too_small =
            width * height - model.blocked_area([[0.0; 2], [width, height]]) < model.area;
        if is_too_small || (!model.requires_relations() && stream.chance(FREE_A_SIDE)) {
            given[stream.below(2)] = None;
        }
    }
    if let Die::Width(_) = model.constraints.die {
        given[0] = given[0].or(Some(model.limit[0] as f64));
    }
    let within = |axis: usize, side: f64| {
        given[axis].unwrap_or(side).max(least[axis]).min(model.limit[axis] as f64)
    };
    let [_, size] = model.box_round_obstacles(white_space, least, |area, _| {
        let height = within(1, area / within(0, (area * ratio).sqrt()));
        [[0.0; 2], [within(0, area / height), height]]
    });
    size.map(|side| side.ceil() as i64)
}

/// The least box in which each item has a place in its region.
fn least_size(model: &Model, rules: &Rules) -> [f64; 2] {
    [0, 1].map(|axis| {
        let reach = |(item, window): (&crate::model::Item, &AxisRect)| {
            let first = rules.grid.map_or(window.low[axis], |grid| grid.up(axis, window.low[axis]));
            first
                + item
                    .shapes
                    .clone()
                    .map(|variant| model.variants[variant].least()[axis])
                    .min()
                    .unwrap_or(0)
        };
        model.items.iter().zip(&rules.windows).map(reach).fold(model.least_box[axis], i64::max)
            as f64
    })
}

/// The sides that the boundary rules decide: the die's if a block must touch its high side, or that
/// of a fixed block which must touch the box's.
fn given_sides(model: &Model, rules: &Rules, least: [f64; 2]) -> [Option<f64>; 2] {
    let bodies = Bodies::new(model);
    [0, 1].map(|axis| {
        let side = |relation: &Relation| match *relation {
            Relation::Boundary { block, sides } if sides[axis][1] => match rules.item_of[block] {
                Some(_) => rules.outline.map(|_| model.limit[axis]),
                None => {
                    rules.outline.is_none().then(|| bodies.bounds[block].high[axis] + model.spacing)
                }
            },
            _ => None,
        };
        rules
            .relations
            .iter()
            .filter_map(side)
            .max()
            .map(|side| side as f64)
            .filter(|&side| side >= least[axis])
    })
}
