//! The die as a replay sees it: from the origin, with x and then y in each pair.

use std::collections::BTreeMap;

use layout_core::{Die, MAX_COORDINATE, Point, Polygon, Rect};

use crate::check::sizes;
use crate::statement::Statement;

/// With more rounds, a range of aspects that is hardly wider than a point could take very long.
const WIDENING_ROUNDS: usize = 512;

pub struct Frame<'a> {
    statement: &'a Statement,
    pub origin: Point,
    /// No packing's box is smaller on either axis, and none is larger.
    pub least: [i64; 2],
    pub most: [i64; 2],
}

/// The low and the high side of a rectangle, on each axis.
pub type Spans = [[i64; 2]; 2];

pub fn spans(rect: Rect, from: Point) -> Spans {
    [[rect.x0() - from.x, rect.x1() - from.x], [rect.y0() - from.y, rect.y1() - from.y]]
}

/// Whether two rectangles are less than `gap` apart on both axes.
#[inline]
pub fn clash(a: &Spans, b: &Spans, gap: i64) -> bool {
    (0..2).all(|axis| a[axis][0] < b[axis][1] + gap && b[axis][0] < a[axis][1] + gap)
}

impl<'a> Frame<'a> {
    pub fn new(statement: &'a Statement) -> Self {
        let origin = statement.constraints.origin();
        let far = match &statement.constraints.die {
            Die::Outline(outline) => [outline.bounding_box().x1(), outline.bounding_box().y1()],
            &Die::Width(width) => [width, MAX_COORDINATE],
            _ => [MAX_COORDINATE; 2],
        };
        let most = [far[0] - origin.x, far[1] - origin.y];
        Self { statement, origin, least: sizes::least_box(statement), most }
    }

    /// A box as its area counts it. In a strip, that is the whole width.
    fn counted(&self, [width, height]: [i64; 2]) -> [u128; 2] {
        let width =
            if let Die::Width(strip) = self.statement.constraints.die { strip } else { width };
        [width as u128, height as u128]
    }

    /// Lemma 7: no legal box that holds one of `size` has less area. `None` if there is no such box.
    pub fn least_area(&self, [mut width, mut height]: [i64; 2]) -> Option<u128> {
        // A little below the quotient, however it was rounded.
        let below = |quotient: f64| quotient.min(4.0 * MAX_COORDINATE as f64) as i64 - 1;
        for _ in 0..WIDENING_ROUNDS {
            match self.statement.constraints.aspect {
                Some(range) if range.is_too_narrow(width, height) => {
                    width = below(range.min() * height as f64).max(width + 1);
                }
                Some(range) if range.is_too_wide(width, height) => {
                    height = below(width as f64 / range.max()).max(height + 1);
                }
                _ => break,
            }
        }
        let [across, up] = self.counted([width, height]);
        (width <= self.most[0] && height <= self.most[1]).then_some(across * up)
    }

    /// The longest that each side can be, in a box that holds one of `size` and has less than `area`.
    pub fn longest_sides(&self, size: [i64; 2], area: u128) -> [i64; 2] {
        let counted = self.counted(size);
        [0, 1]
            .map(|axis| ((area - 1) / counted[1 - axis].max(1)).min(self.most[axis] as u128) as i64)
    }

    /// The rectangles that movable blocks avoid, each with the distance that they keep from it.
    pub fn obstacles(&self) -> Vec<(Spans, i64)> {
        let constraints = &self.statement.constraints;
        let mut zones = constraints.keep_outs.clone();
        zones.retain(|zone| zone.area() > 0);
        if let Die::Outline(outline) = &constraints.die {
            zones.extend(notches(outline));
        }
        let fixed = sizes::fixed_pieces(self.statement).map(|piece| (piece, constraints.spacing));
        let all = zones.into_iter().map(|zone| (zone, 0)).chain(fixed);
        let all = all.map(|(rect, gap)| (spans(rect, self.origin), gap));
        all.filter(|(own, gap)| clash(own, &self.most.map(|side| [0, side]), *gap)).collect()
    }
}

/// The rest of the outline's bounding box. In each column between two corners, it is what lies below
/// the first horizontal edge, between the second and the third, and so on.
fn notches(outline: &Polygon) -> Vec<Rect> {
    let (corners, bounds) = (outline.corners(), outline.bounding_box());
    let edges = Vec::from_iter(corners.iter().zip(corners.iter().cycle().skip(1)));
    let mut xs = Vec::from_iter(corners.iter().map(|corner| corner.x));
    xs.sort_unstable();
    xs.dedup();
    // Each notch's left side, by its other three. A column lengthens one that ends where it starts.
    let mut lefts = BTreeMap::new();
    for column in xs.windows(2) {
        let across =
            edges.iter().filter(|(a, b)| a.x.min(b.x) <= column[0] && column[1] <= a.x.max(b.x));
        let mut levels = Vec::from_iter(across.map(|(a, _)| a.y).chain([bounds.y0(), bounds.y1()]));
        levels.sort_unstable();
        for ends in levels.chunks_exact(2).filter(|ends| ends[0] < ends[1]) {
            let left = lefts.remove(&[ends[0], column[0], ends[1]]).unwrap_or(column[0]);
            lefts.insert([ends[0], column[1], ends[1]], left);
        }
    }
    lefts.into_iter().map(|([y0, x1, y1], x0)| Rect::new(x0, y0, x1, y1)).collect()
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use layout_core::{AspectRange, Block, BlockDesign};
    use layout_testkit::strategy::Polygons;
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn the_notches_and_the_outline_cover_each_cell_once(outline in Polygons::default().with_max_side(9)) {
            let (bounds, all) = (outline.bounding_box(), [notches(&outline), outline.rectangles()].concat());
            for (x, y) in (bounds.x0()..bounds.x1()).flat_map(|x| (bounds.y0()..bounds.y1()).map(move |y| (x, y))) {
                prop_assert_eq!(all.iter().filter(|&&it| it.hull(Rect::new(x, y, x + 1, y + 1)) == it).count(), 1);
            }
        }

        #[test]
        fn the_least_area_is_that_of_the_least_box_in_range(
            size in [1..30_i64, 1..30],
            tenths in [2..40_u8, 2..40],
        ) {
            let range = AspectRange::new(f64::from(tenths[0]) / 10.0, f64::from(tenths[1]) / 10.0)?;
            let mut statement = Statement::new(Arc::new(BlockDesign::new([Block::rectangle(1, 1)?])?));
            (statement.constraints.die, statement.constraints.aspect) = (Die::rectangle(40, 40)?, Some(range));
            let boxes = (size[0]..=40).flat_map(|x| (size[1]..=40).map(move |y| (x, y)));
            let least = boxes.filter(|&(x, y)| range.contains(x, y)).map(|(x, y)| (x * y) as u128).min();
            prop_assert_eq!(Frame::new(&statement).least_area(size), least);
        }
    }
}
