//! Points and rectangles.

use layout_core::{Orientation, Point, Polygon, Rect};

use crate::blocks::draft::Corner;

pub(super) fn corner(point: Point) -> Corner {
    [point.x.into(), point.y.into()]
}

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
