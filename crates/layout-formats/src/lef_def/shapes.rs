//! Rectangles, and the outline of their union.

use layout_core::{Orientation, Point, Polygon, Rect};

/// The most rectangles whose union is traced.
const MOST_RECTANGLES: usize = 256;

pub(super) fn between(a: Point, b: Point) -> Rect {
    Rect::new(a.x, a.y, b.x, b.y)
}

/// The least rectangle round `points`, if there are any.
pub(super) fn bounding(points: impl IntoIterator<Item = Point>) -> Option<Rect> {
    points.into_iter().map(|point| between(point, point)).reduce(Rect::hull)
}

pub(super) fn ends(rect: Rect) -> [Point; 2] {
    [Point::new(rect.x0(), rect.y0()), Point::new(rect.x1(), rect.y1())]
}

pub(super) fn centre(rect: Rect) -> Point {
    Point::new(rect.x0().midpoint(rect.x1()), rect.y0().midpoint(rect.y1()))
}

pub(super) fn grown(rect: Rect, margin: i64) -> Rect {
    Rect::new(rect.x0() - margin, rect.y0() - margin, rect.x1() + margin, rect.y1() + margin)
}

/// Two points are a rectangle. A polygon that is not rectilinear counts as its bounding box.
pub(super) fn rectangles(points: &[Point]) -> impl Iterator<Item = Rect> + use<> {
    let polygon = (points.len() > 4).then(|| Polygon::new(points.iter().copied()).ok()).flatten();
    let whole = bounding(points.iter().copied()).filter(|_| polygon.is_none());
    whole.into_iter().chain(polygon.map(|polygon| polygon.rectangles()).unwrap_or_default())
}

/// Where a point of a macro of this size lies, once the lower left corner of its box is on `at`.
pub(super) fn placed(point: Point, size: Point, (at, turn): (Point, Orientation)) -> Point {
    let turned = turn.apply(point, size.x, size.y);
    Point::new(at.x + turned.x, at.y + turned.y)
}

/// The outline of the union, if that is one piece without holes.
pub(super) fn outline(rects: &[Rect]) -> Option<Vec<Point>> {
    if rects.is_empty() || rects.len() > MOST_RECTANGLES {
        return None;
    }
    let [xs, ys] = [0, 1].map(|axis| {
        let mut lines: Vec<i64> =
            rects.iter().flat_map(|r| [r.corners()[axis], r.corners()[axis + 2]]).collect();
        lines.sort_unstable();
        lines.dedup();
        lines
    });
    // Tile (i, j) lies below and to the left of lines i and j, so empty tiles frame the rest.
    let mut filled = vec![vec![false; ys.len() + 1]; xs.len() + 1];
    let tiles = |lines: &[i64], from, to| {
        lines.partition_point(|&at| at <= from)..lines.partition_point(|&at| at <= to)
    };
    for rect in rects {
        let rows = tiles(&ys, rect.y0(), rect.y1());
        filled[tiles(&xs, rect.x0(), rect.x1())]
            .iter_mut()
            .for_each(|c| c[rows.clone()].fill(true));
    }
    // From each crossing of lines, the steps along a border that has the inside on its left.
    let steps = |(i, j): (usize, usize)| {
        let round = [filled[i + 1][j + 1], filled[i][j + 1], filled[i][j], filled[i + 1][j]];
        let to = [(i + 1, j), (i, j + 1), (i.wrapping_sub(1), j), (i, j.wrapping_sub(1))];
        (0..4).filter(move |&way| round[way] && !round[(way + 3) % 4]).map(move |way| to[way])
    };
    let crossings = (0..xs.len()).flat_map(|i| (0..ys.len()).map(move |j| (i, j)));
    let length: usize = crossings.clone().map(|at| steps(at).count()).sum();
    let first = crossings.into_iter().find(|&at| steps(at).count() > 0)?;
    let (mut at, mut corners) = (first, Vec::new());
    while corners.is_empty() || at != first {
        corners.push(Point::new(xs[at.0], ys[at.1]));
        at = steps(at).next().filter(|_| steps(at).count() == 1)?;
    }
    let whole = (corners.len() == length).then(|| Polygon::new(corners).ok())??;
    Some(whole.corners().to_vec())
}
