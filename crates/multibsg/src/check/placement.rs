//! Judges and measures a placement. It works on outlines in exact arithmetic, and uses none of the
//! search's code.
//!
//! Its functions are `async` only so that a run can be stopped while they judge one of its packings.

use layout_core::collections::paced;
use layout_core::{
    BlockDesign, BlockId, BlockPin, BrokenRule, Die, PackingError, PlacedBlock, Placement, Point,
    Polygon, Rect,
};

use super::room::{require_room, shared_area};
use super::rules::Layout;
use crate::constraint::Constraint;
use crate::statement::Statement;
use crate::{Error, Measures, Objective};

pub async fn check(statement: &Statement, placement: &Placement) -> Result<Measures, Error> {
    let outlines = outlines(statement, placement).await?;
    for (placed, (id, outline)) in placement.blocks().iter().zip(&outlines) {
        require_allowed(statement, *id, placed, outline)?;
        paced::pause().await;
    }
    require_room(&statement.constraints, &outlines).await?;
    let (measures, broken) = measure_outlines(statement, placement, &outlines).await;
    let (width, height) = (measures.width, measures.height);
    if statement.constraints.aspect.is_some_and(|range| !range.contains(width, height)) {
        return Err(Error::Aspect { width, height });
    }
    let is_required = |broken: &&BrokenRule| {
        statement.requires_relations()
            || !matches!(statement.list[broken.rule], Constraint::Relation(_))
    };
    match broken.iter().find(is_required) {
        Some(broken) => {
            Err(Error::Broken(broken.blocks[0], statement.constraints.rules[broken.rule].clone()))
        }
        None => Ok(measures),
    }
}

pub async fn measure(statement: &Statement, placement: &Placement) -> Result<Measures, Error> {
    Ok(measure_outlines(statement, placement, &outlines(statement, placement).await?).await.0)
}

pub async fn broken_rules(
    statement: &Statement,
    placement: &Placement,
) -> Result<Vec<BrokenRule>, Error> {
    let outlines = outlines(statement, placement).await?;
    Ok(Layout::new(statement, placement.blocks(), &outlines).broken().await)
}

/// What one block must meet, whatever the others do.
fn require_allowed(
    statement: &Statement,
    id: BlockId,
    placed: &PlacedBlock,
    outline: &Polygon,
) -> Result<(), Error> {
    let (block, keep_outs) =
        (&statement.design.blocks()[id.index()], &statement.constraints.keep_outs);
    if let Some(fixed) = statement.fixed(id.index()) {
        let stays = fixed.orientation == placed.orientation && block.outline(fixed)? == *outline;
        return if stays { Ok(()) } else { Err(Error::Moved(id)) };
    }
    if !block.orientations().contains(placed.orientation) {
        return Err(Error::Orientation(id));
    }
    // Only a grid may round a soft block's height up.
    if placed.soft_height.is_some()
        && !statement.has_grid()
        && block.size(placed.soft_width) != block.placed_size(placed)
    {
        return Err(Error::Misplaced(id, PackingError::SoftWidth(placed.soft_width.unwrap_or(0))));
    }
    let pieces = if keep_outs.is_empty() { Vec::new() } else { outline.rectangles() };
    let is_entered = |zone: &Rect| pieces.iter().any(|piece| shared_area(piece, zone) > 0);
    keep_outs
        .iter()
        .position(is_entered)
        .map_or(Ok(()), |keep_out| Err(Error::InKeepOut { block: id, keep_out }))
}

async fn outlines(
    statement: &Statement,
    placement: &Placement,
) -> Result<Vec<(BlockId, Polygon)>, Error> {
    let blocks = statement.design.blocks();
    let (placed, expected) = (placement.blocks().len(), blocks.len());
    if placed != expected {
        return Err(PackingError::BlockCount { placed, expected }.into());
    }
    let outline = |index: usize| {
        let (id, outline) = (index.into(), blocks[index].outline(&placement.blocks()[index]));
        Ok((id, outline.map_err(|cause| Error::Misplaced(id, cause))?))
    };
    paced::collect((0..placed).map(outline)).await.into_iter().collect()
}

async fn measure_outlines(
    statement: &Statement,
    placement: &Placement,
    outlines: &[(BlockId, Polygon)],
) -> (Measures, Vec<BrokenRule>) {
    let layout = Layout::new(statement, placement.blocks(), outlines);
    let (used, broken) = (layout.packing_box, layout.broken().await);
    let mut measures = Measures::default();
    measures.origin = Point::new(used.x0(), used.y0());
    (measures.width, measures.height) = (used.width() as i64, used.height() as i64);
    let counted =
        if let Die::Width(width) = statement.constraints.die { width } else { measures.width };
    measures.area = counted as u128 * measures.height as u128;
    measures.block_area = statement.design.block_area();
    measures.twice_wire_length = twice_wire_length(&statement.design, placement).await;
    for (id, hinted) in &statement.hint {
        let (at, from) = (placement.blocks()[id.index()].position, hinted.position);
        measures.displacement += u128::from(at.x.abs_diff(from.x) + at.y.abs_diff(from.y));
    }
    measures.own_cost = statement.cost.as_ref().map(|cost| cost.cost(placement));
    measures.broken = broken.len() as u64;
    let base = match statement.objective {
        Objective::Displacement => measures.displacement,
        objective => objective.value(measures.area, measures.twice_wire_length),
    };
    measures.value =
        statement.penalised(base.saturating_add(measures.own_cost.unwrap_or(0)), measures.broken);
    (measures, broken)
}

/// Twice the weighted half perimeters of the nets, for a placement whose blocks all have outlines.
async fn twice_wire_length(design: &BlockDesign, placement: &Placement) -> u128 {
    let position = |&pin: &BlockPin| twice_pin_position(design, pin, |id| placement.get(id));
    let mut sum = 0;
    paced::each(design.nets().iter(), |net| {
        let pins = net.pins().iter().filter_map(position).map(|[x, y]| Rect::new(x, y, x, y));
        let length = pins.reduce(Rect::hull).map_or(0, |span| span.width() + span.height());
        sum += u128::from(length) * u128::from(net.weight());
    })
    .await;
    sum
}

/// Twice the position of `pin`, if it is a pad or `placed` knows where its block is.
pub fn twice_pin_position<'a>(
    design: &BlockDesign,
    pin: BlockPin,
    placed: impl Fn(BlockId) -> Option<&'a PlacedBlock>,
) -> Option<[i64; 2]> {
    let (block, placed, offset) = match pin {
        BlockPin::Block(id, offset) => (design.block(id)?, placed(id)?, offset),
        BlockPin::Pad(pad) => {
            return design.pad(pad).map(|pad| [2 * pad.position().x, 2 * pad.position().y]);
        }
    };
    let (width, height) = block.placed_size(placed).ok()?;
    let off = offset.twice_from_centre(width, height, placed.orientation);
    let (across, up) =
        if placed.orientation.swaps_axes() { (height, width) } else { (width, height) };
    Some([2 * placed.position.x + across + off.x, 2 * placed.position.y + up + off.y])
}
