//! The area of a union of rectangles, by a sweep over a segment tree.

use layout_core::Rect;

/// Takes n log n steps.
pub fn area(rects: &[Rect]) -> u128 {
    let mut levels = Vec::from_iter(rects.iter().flat_map(|rect| [rect.y0(), rect.y1()]));
    levels.sort_unstable();
    levels.dedup();
    let solid = rects.iter().filter(|rect| rect.area() > 0);
    let mut sides = Vec::from_iter(solid.flat_map(|it| [(it.x0(), 1, it), (it.x1(), -1, it)]));
    sides.sort_unstable();
    let (mut tree, mut area, mut last) = (vec![Node::default(); 4 * levels.len()], 0, 0);
    for (x, change, rect) in sides {
        area += u128::from(tree[1].covered) * u128::from(x.abs_diff(last));
        last = x;
        cover(&mut tree, 1, &levels, rect, change);
    }
    area
}

#[derive(Clone, Copy, Default)]
struct Node {
    /// The rectangles on the sweep line that cover all of this node's span, but not its parent's.
    count: i32,
    /// How much of its span is covered by those, and by the ones that its descendants count.
    covered: u64,
}

/// Counts `rect` in or out of `node`, which spans `levels`.
fn cover(tree: &mut [Node], node: usize, levels: &[i64], rect: &Rect, change: i32) {
    let (low, high, middle) = (levels[0], levels[levels.len() - 1], levels.len() / 2);
    if rect.y0() <= low && high <= rect.y1() {
        tree[node].count += change;
    } else if rect.y0() < high && low < rect.y1() {
        cover(tree, 2 * node, &levels[..=middle], rect, change);
        cover(tree, 2 * node + 1, &levels[middle..], rect, change);
    }
    tree[node].covered = match (tree[node].count, levels.len()) {
        (1.., _) => high.abs_diff(low),
        (_, 2) => 0,
        _ => tree[2 * node].covered + tree[2 * node + 1].covered,
    };
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn it_is_the_number_of_covered_cells(
            corners in prop::collection::vec([-9..9_i64, -9..9, -9..9, -9..9], 0..14),
        ) {
            let rects = Vec::from_iter(corners.iter().map(|&[a, b, c, d]| Rect::new(a, b, c, d)));
            let cells = (-9..9).flat_map(|x| (-9..9).map(move |y| Rect::new(x, y, x + 1, y + 1)));
            let covered = cells.filter(|&cell| rects.iter().any(|&it| it.hull(cell) == it));
            prop_assert_eq!(area(&rects), covered.count() as u128);
        }
    }
}
