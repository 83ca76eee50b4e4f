//! Finds the metal of one net that is joined already.

use layout_core::collections::DisjointSets;

use super::painter::Shape;
use crate::{Cause, ReadError};

/// The most pairs of shapes that are compared in one design.
pub(super) const MAX_PAIRS: u64 = 1 << 31;

/// The groups of two or more `pieces` that touch, on a layer, each other or a piece between them.
/// Each group is in order. `pairs` counts the comparisons.
pub(super) fn groups(pieces: &[&[Shape]], pairs: &mut u64) -> Result<Vec<Vec<usize>>, ReadError> {
    let numbered = pieces.iter().enumerate();
    let shapes =
        numbered.flat_map(|(piece, shapes)| shapes.iter().map(move |&shape| (shape, piece)));
    let mut shapes: Vec<(Shape, usize)> = shapes.collect();
    shapes.sort_unstable();
    let (mut sets, mut any_touch) = (DisjointSets::new(pieces.len()), false);
    for (index, &((layer, rect), piece)) in shapes.iter().enumerate() {
        let later = shapes[index + 1..].iter();
        for &((_, other), its) in
            later.take_while(|((on, at), _)| *on == layer && at.x0() <= rect.x1())
        {
            any_touch |=
                other.y0() <= rect.y1() && rect.y0() <= other.y1() && sets.join(piece, its);
            *pairs += 1;
        }
        if *pairs > MAX_PAIRS {
            let what = "the pairs of a net's shapes that lie side by side";
            return Err(Cause::Limit { what, limit: MAX_PAIRS }.into());
        }
    }
    let mut groups = vec![Vec::new(); if any_touch { pieces.len() } else { 0 }];
    (0..groups.len()).for_each(|piece| groups[sets.find(piece)].push(piece));
    groups.retain(|group| group.len() > 1);
    Ok(groups)
}
