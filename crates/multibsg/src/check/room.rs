//! Whether outlines lie in the die and clear of each other.

use layout_core::collections::paced;
use layout_core::{BlockId, Die, PackingConstraints, Polygon, Rect};

use super::crossing::Crossing;
use crate::Error;

/// Requires the outlines of the movable blocks to lie in the die, and far enough from all others.
pub async fn require_room(
    constraints: &PackingConstraints,
    outlines: &[(BlockId, Polygon)],
) -> Result<(), Error> {
    let (die, is_fixed) = (die_pieces(constraints), |id| constraints.fixed.contains_key(&id));
    let mut pieces = Vec::with_capacity(outlines.len());
    for (id, outline) in outlines {
        let is_settled = is_fixed(*id) || is_within(&outline.bounding_box(), &die);
        for piece in outline.rectangles() {
            if !is_settled && !is_within(&piece, &die) {
                return Err(Error::OutsideDie(*id));
            }
            pieces.push((piece, *id));
        }
        paced::pause().await;
    }
    let Some([(first, a), (second, b)]) =
        clashes(pieces, constraints.spacing, is_fixed, 1).await.pop()
    else {
        return Ok(());
    };
    let fault = if shared_area(&first, &second) > 0 { Error::Overlap } else { Error::TooClose };
    Err(fault(a.min(b), a.max(b)))
}

/// The die's bounding box. Only the part of a fixed block within it counts in the packing's box.
pub fn die_bounds(constraints: &PackingConstraints) -> Rect {
    match &constraints.die {
        Die::Outline(outline) => outline.bounding_box(),
        _ => die_pieces(constraints)[0],
    }
}

/// The box round the part of `outline` that lies within `bounds`, if any does.
pub fn box_within(outline: &Polygon, bounds: Rect) -> Option<Rect> {
    if outline.bounding_box().hull(bounds) == bounds {
        return Some(outline.bounding_box());
    }
    outline.rectangles().iter().filter_map(|piece| common_part(piece, &bounds)).reduce(Rect::hull)
}

/// Disjoint rectangles that cover the die.
pub fn die_pieces(constraints: &PackingConstraints) -> Vec<Rect> {
    let origin = constraints.origin();
    match &constraints.die {
        Die::Outline(outline) => outline.rectangles(),
        &Die::Width(width) => vec![Rect::new(origin.x, origin.y, width, i64::MAX)],
        _ => vec![Rect::new(origin.x, origin.y, i64::MAX, i64::MAX)],
    }
}

pub fn is_within(piece: &Rect, die: &[Rect]) -> bool {
    die.iter().map(|part| shared_area(part, piece)).sum::<u128>() == piece.area()
}

/// Pairs of pieces of different blocks that are less than `spacing` apart, perhaps with x and y
/// swapped. Each piece that is in such a pair comes at least once. Two fixed blocks are no pair.
/// Only the first `most` pairs are looked for.
///
/// It sweeps along the longer side, so that few pieces cross the line at a time.
pub async fn clashes(
    mut pieces: Vec<(Rect, BlockId)>,
    spacing: i64,
    is_fixed: impl Fn(BlockId) -> bool,
    most: usize,
) -> Vec<[(Rect, BlockId); 2]> {
    let spread = |side: fn(&Rect) -> i64| {
        let sides = pieces.iter().map(|(piece, _)| side(piece));
        sides.clone().max().unwrap_or(0) - sides.min().unwrap_or(0)
    };
    if spread(Rect::y0) > spread(Rect::x0) {
        for (piece, _) in &mut pieces {
            *piece = Rect::new(piece.y0(), piece.x0(), piece.y1(), piece.x1());
        }
    }
    paced::sort(&mut pieces).await;
    // The pieces that cross the line, without a clash so far and with one.
    let (mut clear, mut clashing) =
        (Crossing::new(pieces.iter().map(|(piece, _)| piece.y0())), Vec::new());
    let mut pairs = Vec::new();
    for (index, &(piece, id)) in pieces.iter().enumerate() {
        let crosses = |(other, _): &(Rect, BlockId)| other.x1() + spacing > piece.x0();
        let is_near = |(other, owner): &(Rect, BlockId)| {
            *owner != id
                && other.y1() + spacing > piece.y0()
                && piece.y1() + spacing > other.y0()
                && !(is_fixed(id) && is_fixed(*owner))
        };
        let mut near = Vec::new();
        clear.retain_within(piece.y0() - spacing, piece.y1() + spacing, |other| {
            let other = &pieces[other];
            near.extend((crosses(other) && is_near(other)).then_some(*other));
            crosses(other) && !is_near(other)
        });
        near.sort_unstable();
        clashing.extend_from_slice(&near);
        if near.is_empty() {
            // Stopping at the latest keeps the sweep quick on a heap of overlapping blocks.
            near.extend(clashing.iter().rev().find(|other| crosses(other) && is_near(other)));
        }
        if near.is_empty() {
            clashing.retain(crosses);
            clear.insert(index, piece.y1());
        } else {
            clashing.push((piece, id));
        }
        pairs.extend(near.into_iter().map(|other| [other, (piece, id)]).take(most - pairs.len()));
        if pairs.len() == most {
            break;
        }
        paced::pause().await;
    }
    pairs
}

pub fn shared_area(a: &Rect, b: &Rect) -> u128 {
    let width = a.x1().min(b.x1()) - a.x0().max(b.x0());
    let height = a.y1().min(b.y1()) - a.y0().max(b.y0());
    width.max(0) as u128 * height.max(0) as u128
}

/// What two rectangles share, if it has any area.
pub fn common_part(a: &Rect, b: &Rect) -> Option<Rect> {
    let (x0, y0) = (a.x0().max(b.x0()), a.y0().max(b.y0()));
    let (x1, y1) = (a.x1().min(b.x1()), a.y1().min(b.y1()));
    (x0 < x1 && y0 < y1).then(|| Rect::new(x0, y0, x1, y1))
}
