//! Covers any polygon by rectangles, in horizontal slabs.

use layout_core::{Point, Rect};

/// A slanted side is followed in at most this many steps between two corners.
const MOST_STEPS: i64 = 1024;

/// The sides of a polygon.
pub(super) fn sides(corners: &[Point]) -> impl Iterator<Item = [Point; 2]> {
    corners.iter().zip(corners.iter().cycle().skip(1)).map(|(&a, &b)| [a, b])
}

/// The corners of a wire of `width` from one point to another, which goes on beyond each by its
/// extension.
pub(super) fn wire([(a, before), (b, after)]: [(Point, i64); 2], width: i64) -> [Point; 4] {
    let (dx, dy) = ((b.x - a.x) as f64, (b.y - a.y) as f64);
    let length = (dx * dx + dy * dy).sqrt();
    let (dx, dy) = if length == 0.0 { (1.0, 0.0) } else { (dx / length, dy / length) };
    let corner = |end: Point, along: i64, aside: i64| {
        let (along, aside) = (along as f64, aside as f64);
        let [x, y] = [dx * along - dy * aside, dy * along + dx * aside].map(|by| by.round() as i64);
        Point::new(end.x + x, end.y + y)
    };
    let half = width / 2;
    [
        corner(a, -before, -half),
        corner(b, after, -half),
        corner(b, after, half),
        corner(a, -before, half),
    ]
}

/// Calls `emit` with rectangles that cover what lies within an odd number of `sides`. They overshoot
/// a slanted side by about `tolerance`, or by a thousandth of its length. `spend` is told of the work
/// before it is done.
pub(super) fn cover<E>(
    sides: impl Iterator<Item = [Point; 2]>,
    tolerance: i64,
    mut spend: impl FnMut(usize) -> Result<(), E>,
    mut emit: impl FnMut(Rect),
) -> Result<(), E> {
    let rising = |[a, b]: [Point; 2]| if a.y < b.y { [a, b] } else { [b, a] };
    let mut waiting: Vec<[Point; 2]> = sides.filter(|[a, b]| a.y != b.y).map(rising).collect();
    let mut levels: Vec<i64> = waiting.iter().flatten().map(|corner| corner.y).collect();
    levels.sort_unstable();
    levels.dedup();
    waiting.sort_unstable_by_key(|[low, _]| -low.y);
    let x_at = |[a, b]: &[Point; 2], y: i64| {
        a.x + (i128::from(b.x - a.x) * i128::from(y - a.y) / i128::from(b.y - a.y)) as i64
    };
    let mut active: Vec<[Point; 2]> = Vec::new();
    for slab in levels.windows(2) {
        let (low, high) = (slab[0], slab[1]);
        active.retain(|[_, top]| top.y > low);
        active.extend(std::iter::from_fn(|| waiting.pop_if(|[bottom, _]| bottom.y <= low)));
        active.sort_by_key(|side| x_at(side, low) + x_at(side, high));
        let slant = active.iter().map(|side| (x_at(side, high) - x_at(side, low)).abs()).max();
        let steps = (slant.unwrap_or(0).min(high - low) / tolerance.max(1)).clamp(1, MOST_STEPS);
        spend(steps as usize * active.len())?;
        for step in 0..steps {
            let [y0, y1] = [step, step + 1].map(|at| low + (high - low) * at / steps);
            for pair in active.chunks_exact(2) {
                let x0 = x_at(&pair[0], y0).min(x_at(&pair[0], y1));
                let x1 = x_at(&pair[1], y0).max(x_at(&pair[1], y1));
                if x0 < x1 {
                    emit(Rect::new(x0, y0, x1, y1));
                }
            }
        }
    }
    Ok(())
}
