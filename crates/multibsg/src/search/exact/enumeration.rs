//! Every position of every block, for problems with rules and tiny coordinates.
//!
//! It assumes nothing of the rules, since the checker judges each whole placement. It skips a
//! placement only for what no rule can mend: blocks that are too near or leave the die, a required rule
//! that their boxes alone break, or a part of the objective that is already too high. So it is
//! complete for every constraint and every objective.

use layout_core::search::Lane;
use layout_core::{
    BlockPin, Die, MAX_COORDINATE, PinOffset, PlacedBlock, Placement, Polygon, Shape,
};

use crate::Objective;
use crate::constraint::{Constraint, Relation};
use crate::model::{AxisRect, Model, Pair, Scored};
use crate::search::board::{Board, Report};
use crate::search::stats::Engine;
use crate::tuning::exact::{
    MOST_CHOICES, MOST_ENUMERATED_BLOCKS, MOST_ENUMERATED_CORNERS, MOST_PLACEMENTS,
};

/// The least side that grows when its half is added.
const FIRST_TRIAL_SIDE: i64 = 2;

/// One way for a block to lie. Rectangles count from the origin.
struct Choice {
    placed: PlacedBlock,
    bounds: AxisRect,
    pieces: Vec<AxisRect>,
    /// Its distance from the hint, if that is the objective.
    displacement: u128,
}

/// Whether the search may run. It still gives up if the blocks have too many positions.
pub fn applies(model: &Model) -> bool {
    let corners = |block: &layout_core::Block| {
        if let Shape::Hard(outline) = block.shape() { outline.corners().len() } else { 4 }
    };
    let blocks = model.design.blocks();
    // With a hint, only the displacement objective says which packings keep to it.
    let may_stray = model.hint.is_empty() || model.objective == Objective::Displacement;
    model.rules.is_some()
        && may_stray
        && blocks.len() <= MOST_ENUMERATED_BLOCKS
        && blocks.iter().map(corners).sum::<usize>() <= MOST_ENUMERATED_CORNERS
        && fixed_blocks_are_regular(model)
}

/// The search takes a fixed block for one with a single choice. So it must lie as a movable one may:
/// in the die's bounding box, and clear of the others.
fn fixed_blocks_are_regular(model: &Model) -> bool {
    let fixed = model.constraints.fixed.iter();
    let choices = Vec::from_iter(fixed.filter_map(|(id, &at)| choice(model, id.index(), at)));
    let (die, choices) = (AxisRect::sized(model.database_limit), Vec::from_iter(&choices));
    (0..choices.len()).all(|last| {
        die.contains(&choices[last].bounds)
            && is_clear(&choices[..=last], model.constraints.spacing)
    })
}

pub async fn run(model: &Model, mut lane: Lane<Board>) {
    let (mut tried, mut best, mut trial_side) = (None, None, Some(FIRST_TRIAL_SIDE));
    loop {
        best = best.into_iter().chain(lane.board().best_value()).min();
        let window = window(model, best).filter(|&window| tried.replace(window) != Some(window));
        if let Some(choices) = window.and_then(|window| all_choices(model, window)) {
            let least = search(model, &choices, best, &mut lane).await;
            if !choices.is_empty() {
                lane.post(Report::Exhausted(least));
            }
            return;
        }
        if matches!(model.constraints.die, Die::Outline(_)) {
            return;
        }
        // An open die has no window without a packing, or if area does not count. Growing squares
        // prove nothing, but they find what the annealers miss.
        let square = trial_side.map(|side| model.database_limit.map(|limit| limit.min(side)));
        if let Some(choices) = square.and_then(|square| all_choices(model, square)) {
            best = search(model, &choices, best, &mut lane).await;
            trial_side =
                trial_side.map(|side| side + side / 2).filter(|&side| side <= MAX_COORDINATE);
        } else if model.counts_area() {
            // A better packing narrows the window.
            trial_side = None;
            lane.next_epoch().await;
        } else {
            return;
        }
    }
}

/// Reports each packing of these choices that beats `best`, and returns the least value then known.
async fn search(
    model: &Model,
    choices: &[Vec<Choice>],
    mut best: Option<u128>,
    lane: &mut Lane<Board>,
) -> Option<u128> {
    lane.spend(300 * choices.iter().map(|own| own.len() as u64).sum::<u64>()).await;
    if choices.is_empty() || choices.iter().any(Vec::is_empty) {
        return best;
    }
    // Depth first: the index of each block's present choice.
    let (mut path, mut chosen) = (vec![0], Vec::<&Choice>::new());
    while let Some(next) = path.last_mut() {
        // The choices come by their value alone, so the first that is too high ends them.
        let is_low =
            |choice: &&Choice| best.is_none_or(|best| least_value(model, &[choice]) < best);
        let Some(choice) = choices[chosen.len()].get(*next).filter(is_low) else {
            path.pop();
            chosen.pop();
            continue;
        };
        *next += 1;
        chosen.push(choice);
        lane.spend(20 + 10 * chosen.len() as u64).await;
        let is_promising = best.is_none_or(|best| least_value(model, &chosen) < best)
            && is_clear(&chosen, model.constraints.spacing)
            && may_meet_relations(model, &chosen);
        if is_promising && chosen.len() < choices.len() {
            path.push(0);
            continue;
        }
        if is_promising {
            let scored = model
                .judge(chosen.iter().map(|choice| choice.placed).collect::<Placement>(), 0)
                .await;
            best = best.into_iter().chain(lane.board().best_value()).min();
            if let Some(Scored::Legal { value, .. }) = scored
                && best.is_none_or(|best| value < best)
            {
                best = Some(value);
                lane.post(Report::Found(Engine::Enumeration, scored));
            }
            lane.spend(600 * chosen.len() as u64).await;
        }
        chosen.pop();
    }
    best
}

/// A box from the origin that holds every packing with a value below `best`, if one is known.
fn window(model: &Model, best: Option<u128>) -> Option<Pair> {
    if let Die::Outline(_) = model.constraints.die {
        return Some(model.database_limit);
    }
    let for_area = model.penalised(model.objective.weights().0.into(), 0);
    let area = best?.checked_div(for_area)?;
    // Each side of a box is at least as long as the shortest side of some hard block, and 1.
    let thickness = |block: &layout_core::Block| match block.shape() {
        Shape::Hard(outline) => outline.bounding_box().width().min(outline.bounding_box().height()),
        Shape::Soft(_) => 1,
    };
    let least = u128::from(model.design.blocks().iter().map(thickness).max()?);
    let longest =
        |across: u128, axis: usize| (area / across).min(model.database_limit[axis] as u128) as i64;
    Some(match model.constraints.die {
        Die::Width(width) => [width, longest(width as u128, 1)],
        _ => [longest(least, 0), longest(least, 1)],
    })
}

/// Each block's choices in `window`, unless there are too many.
fn all_choices(model: &Model, window: Pair) -> Option<Vec<Vec<Choice>>> {
    let rules = model.rules.as_ref()?;
    let (step, first) = rules.grid.map_or(([1; 2], [0; 2]), |grid| (grid.step, grid.first));
    let lines = [0, 1].map(|axis| window[axis] / step[axis] + 1);
    if lines[0].saturating_mul(lines[1]) > MOST_CHOICES as i64 {
        return None;
    }
    let (mut all, mut placements) = (Vec::new(), 1.0);
    for block in 0..model.design.blocks().len() {
        let mut own = Vec::new();
        let Some(item) = rules.item_of[block] else {
            all.push(vec![choice(model, block, *model.fixed(block)?)?]);
            continue;
        };
        let AxisRect { low, high } = rules.windows[item];
        for (mut placed, size) in shapes(model, block, window, step)? {
            let along = |axis: usize| {
                let last = high[axis].min(window[axis]) - size[axis];
                (first[axis]..=last).step_by(step[axis] as usize).filter(move |&at| at >= low[axis])
            };
            for (x, y) in along(1).flat_map(|y| along(0).map(move |x| (x, y))) {
                placed.position = (model.origin.x + x, model.origin.y + y).into();
                own.push(choice(model, block, placed)?);
            }
            if own.len() > MOST_CHOICES {
                return None;
            }
        }
        // Good packings first, so that the bound prunes early.
        own.sort_by_key(|choice| least_value(model, &[choice]));
        placements *= own.len() as f64;
        all.push(own);
    }
    (placements <= MOST_PLACEMENTS).then_some(all)
}

/// Each orientation and soft shape that a movable block may take, with its size as placed.
fn shapes(
    model: &Model,
    index: usize,
    window: Pair,
    step: Pair,
) -> Option<Vec<(PlacedBlock, Pair)>> {
    let block = &model.design.blocks()[index];
    // Orientations with one outline differ only in pins and halo, and in what the caller's cost sees.
    let is_off_centre = |pin: &BlockPin| matches!(*pin, BlockPin::Block(id, offset) if id.index() == index && offset != PinOffset::Centre);
    let pins_turn = model.design.nets().iter().flat_map(|net| net.pins()).any(is_off_centre);
    let tells_turns_apart = (pins_turn && model.counts_wire())
        || model.list.iter().any(|constraint| match *constraint {
            Constraint::Halo { block, .. } => block == index,
            Constraint::Relation(ref relation) => {
                pins_turn && matches!(relation, Relation::Symmetry { .. })
            }
            Constraint::OwnCost => true,
            Constraint::Grid { .. }
            | Constraint::Region { .. }
            | Constraint::PlainDie
            | Constraint::Obstacles
            | Constraint::FixedBlocks
            | Constraint::Spacing
            | Constraint::Aspect
            | Constraint::Penalty
            | Constraint::Hint => false,
        });
    let mut shapes: Vec<(PlacedBlock, Polygon)> = Vec::new();
    for orientation in block.orientations().iter() {
        let (turned, axis) = (
            PlacedBlock::default().with_orientation(orientation),
            usize::from(orientation.swaps_axes()),
        );
        let sides =
            |axis: usize| (1..=window[axis] / step[axis]).map(move |steps| steps * step[axis]);
        let ways: Vec<PlacedBlock> = match block.shape() {
            Shape::Hard(_) => vec![turned],
            Shape::Soft(_) if model.has_grid() => sides(axis)
                .flat_map(|width| {
                    sides(1 - axis).map(move |height| turned.with_soft_size(width, height))
                })
                .collect(),
            Shape::Soft(_) => sides(axis).map(|width| turned.with_soft_width(width)).collect(),
        };
        for (placed, outline) in
            ways.into_iter().filter_map(|placed| Some((placed, block.outline(&placed).ok()?)))
        {
            if tells_turns_apart || shapes.iter().all(|(_, other)| *other != outline) {
                shapes.push((placed, outline));
            }
            if shapes.len() > MOST_CHOICES.isqrt() {
                return None;
            }
        }
    }
    let size = |outline: &Polygon| AxisRect::of(outline.bounding_box(), model.origin).size();
    Some(shapes.into_iter().map(|(placed, outline)| (placed, size(&outline))).collect())
}

fn choice(model: &Model, block: usize, placed: PlacedBlock) -> Option<Choice> {
    let outline = model.design.blocks()[block].outline(&placed).ok()?;
    let from = model
        .hint
        .get(&block.into())
        .filter(|_| model.objective == Objective::Displacement)
        .unwrap_or(&placed)
        .position;
    Some(Choice {
        placed,
        bounds: AxisRect::of(outline.bounding_box(), model.origin),
        pieces: outline
            .rectangles()
            .into_iter()
            .map(|rect| AxisRect::of(rect, model.origin))
            .collect(),
        displacement: (placed.position.x.abs_diff(from.x) + placed.position.y.abs_diff(from.y))
            .into(),
    })
}

/// No placement with these choices has a lower value.
fn least_value(model: &Model, chosen: &[&Choice]) -> u128 {
    let [mut width, height] =
        [0, 1].map(|axis| chosen.iter().fold(0, |far, choice| far.max(choice.bounds.high[axis])));
    if let Die::Width(strip) = model.constraints.die {
        width = strip;
    }
    let displacement: u128 = chosen.iter().map(|choice| choice.displacement).sum();
    model.penalised(
        model.objective.value(width as u128 * height as u128, 0).saturating_add(displacement),
        0,
    )
}

/// Whether the last choice keeps the spacing from all before it.
fn is_clear(chosen: &[&Choice], spacing: i64) -> bool {
    let Some((last, others)) = chosen.split_last() else { return true };
    let are_near = |a: &AxisRect, b: &AxisRect| a.padded([[spacing; 2]; 2]).overlaps(b);
    let overlaps = |other: &&Choice| {
        are_near(&last.bounds, &other.bounds)
            && last.pieces.iter().any(|a| other.pieces.iter().any(|b| are_near(a, b)))
    };
    !others.iter().any(overlaps)
}

/// False if the boxes alone show that a required relation, which the last choice completes, is broken.
fn may_meet_relations(model: &Model, chosen: &[&Choice]) -> bool {
    let (last, bounds) = (chosen.len() - 1, |block: usize| chosen[block].bounds);
    let outline = model.rules.as_ref().and_then(|rules| rules.outline);
    let reach = |axis: usize| chosen.iter().fold(0, |far, it| far.max(it.bounds.high[axis]));
    let may_hold = |relation: &Relation| match *relation {
        Relation::Boundary { block, sides } => (0..2).all(|axis| {
            (!sides[axis][0] || bounds(block).low[axis] == 0)
                && (!sides[axis][1]
                    || bounds(block).high[axis]
                        == outline.map_or_else(|| reach(axis), |far| far[axis]))
        }),
        Relation::Abut(ref blocks) => {
            let touches =
                |a: usize, b: usize| a != b && bounds(a).padded([[1; 2]; 2]).overlaps(&bounds(b));
            blocks.len() < 2 || blocks.iter().all(|&a| blocks.iter().any(|&b| touches(a, b)))
        }
        Relation::SameShape(ref blocks) => {
            blocks.iter().all(|&block| bounds(block).size() == bounds(last).size())
        }
        Relation::Symmetry { ref pairs, .. } => (0..2).any(|axis| {
            let twice_axis = |[a, b]: [usize; 2]| bounds(a).low[axis] + bounds(b).high[axis];
            pairs.iter().all(|&[a, b]| {
                twice_axis([a, b]) == twice_axis(pairs[0])
                    && bounds(a).low[1 - axis] == bounds(b).low[1 - axis]
            })
        }),
        Relation::Align { ref blocks, axis, halves } => {
            let twice =
                |block: usize| 2 * bounds(block).low[axis] + halves * bounds(block).size()[axis];
            blocks.iter().all(|&block| twice(block) == twice(last))
        }
    };
    let is_completed = |relation: &&Relation| match relation {
        // On an open die, a later block can still push the boundary away.
        Relation::Boundary { block, .. } => *block <= last,
        _ => relation.blocks().iter().max() == Some(&last),
    };
    !model.requires_relations() || model.relations().filter(is_completed).all(may_hold)
}
