use super::{Orientation, Point, Rect};

/// The most corners that a [`Polygon`] may have.
pub const MAX_CORNERS: usize = 1024;

/// Why a list of corners is no [`Polygon`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum PolygonError {
    /// A coordinate's magnitude is above [`MAX_COORDINATE`](crate::MAX_COORDINATE).
    #[error("a corner lies more than 2^40 database units from the origin")]
    OutOfRange(Point),
    /// The edge that ends at this corner, counted from 0, is neither horizontal nor vertical.
    #[error("the edge that ends at corner {} is neither horizontal nor vertical", .0 + 1)]
    Slanted(usize),
    /// The outline encloses nothing.
    #[error("the outline encloses no area")]
    Empty,
    /// The outline crosses, touches or doubles back on itself at this point.
    #[error("the outline crosses or touches itself")]
    NotSimple(Point),
    /// There are more than [`MAX_CORNERS`] corners.
    #[error("the outline has more than {MAX_CORNERS} corners")]
    TooManyCorners,
}

/// A simple rectilinear polygon: one piece, no holes, every edge horizontal or vertical.
///
/// Its corners are kept anticlockwise from the lowest of the leftmost, so two polygons are equal
/// when they cover the same points.
///
/// ```
/// let l = layout_core::Polygon::new([(0, 0), (0, 2), (1, 2), (1, 1), (3, 1), (3, 0)])?;
/// assert_eq!(l.area(), 4);
/// assert_eq!(l.bounding_box().corners(), [0, 0, 3, 2]);
/// # Ok::<(), layout_core::PolygonError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(try_from = "Vec<Point>", into = "Vec<Point>")
)]
pub struct Polygon {
    corners: Vec<Point>,
    /// Kept, since each pin of a block asks for it.
    bounds: Rect,
}

impl Polygon {
    /// The polygon with these corners, in either direction round it. Repeated corners and points
    /// in the middle of an edge are dropped. Takes about the time of sorting the corners.
    ///
    /// # Errors
    /// A [`PolygonError`] if the corners do not go round a simple rectilinear polygon within the
    /// limits.
    pub fn new(corners: impl IntoIterator<Item = impl Into<Point>>) -> Result<Self, PolygonError> {
        let most_points = 4 * MAX_CORNERS;
        let mut points: Vec<Point> =
            corners.into_iter().map(Into::into).take(most_points + 1).collect();
        if points.len() > most_points {
            return Err(PolygonError::TooManyCorners);
        }
        points.iter().try_for_each(|&point| require_in_range(point))?;
        if let Some(edge) = edges(&points).position(|(a, b)| a.x != b.x && a.y != b.y) {
            return Err(PolygonError::Slanted((edge + 1) % points.len()));
        }
        if points.iter().all(|p| p.x == points[0].x) || points.iter().all(|p| p.y == points[0].y) {
            return Err(PolygonError::Empty);
        }
        points.dedup();
        points.truncate(points.len() - usize::from(points.first() == points.last()));
        let corners = turning_points(&points)?;
        if corners.len() > MAX_CORNERS {
            return Err(PolygonError::TooManyCorners);
        }
        require_simple(&corners)?;
        Ok(Self::canonical(corners))
    }

    /// The rectangle from the origin to (`width`, `height`).
    ///
    /// # Errors
    /// A side is not positive, or is above [`MAX_COORDINATE`](crate::MAX_COORDINATE).
    pub fn rectangle(width: i64, height: i64) -> Result<Self, PolygonError> {
        if width <= 0 || height <= 0 {
            return Err(PolygonError::Empty);
        }
        Rect::new(0, 0, width, height).try_into()
    }

    fn canonical(mut corners: Vec<Point>) -> Self {
        let first = (0..corners.len()).min_by_key(|&i| corners[i]).unwrap_or(0);
        corners.rotate_left(first);
        if corners[1].y != corners[0].y {
            corners[1..].reverse();
        }
        let Point { x, y } = corners[0];
        let (x1, y0, y1) = (corners.iter())
            .fold((x, y, y), |(x1, y0, y1), p| (x1.max(p.x), y0.min(p.y), y1.max(p.y)));
        Self { corners, bounds: Rect::new(x, y0, x1, y1) }
    }

    /// The corners, anticlockwise from the lowest of the leftmost.
    pub fn corners(&self) -> &[Point] {
        &self.corners
    }

    /// Whether there are just four corners.
    pub fn is_rectangle(&self) -> bool {
        self.corners.len() == 4
    }

    /// The least rectangle that holds the polygon.
    pub fn bounding_box(&self) -> Rect {
        self.bounds
    }

    /// The enclosed area.
    pub fn area(&self) -> u128 {
        let strips = edges(&self.corners).map(|(a, b)| i128::from(a.x - b.x) * i128::from(a.y));
        strips.sum::<i128>().unsigned_abs()
    }

    /// Disjoint rectangles that cover the polygon exactly, by vertical cuts, from left to right.
    /// There are fewer than half as many as corners, and it takes about the time of sorting those.
    pub fn rectangles(&self) -> Vec<Rect> {
        if self.is_rectangle() {
            return vec![self.bounds];
        }
        // In this order, each two corners are the ends of a vertical edge.
        let mut corners = self.corners.clone();
        corners.sort_unstable();
        let mut pieces: Vec<Rect> = Vec::with_capacity(corners.len() / 2);
        // The pieces that reach the sweep line, from the bottom up.
        let mut open: Vec<usize> = Vec::new();
        let mut ys: Vec<i64> = Vec::new();
        for on_line in corners.chunk_by(|a, b| a.x == b.x) {
            let x = on_line[0].x;
            ys.clear();
            for edge in on_line.chunks_exact(2) {
                ys.extend([edge[0].y, edge[1].y]);
                let first = open.partition_point(|&piece| pieces[piece].y1() < edge[0].y);
                let end = open.partition_point(|&piece| pieces[piece].y0() <= edge[1].y);
                for touched in open.drain(first..end) {
                    let [x0, y0, _, y1] = pieces[touched].corners();
                    pieces[touched] = Rect::new(x0, y0, x, y1);
                    ys.extend([y0, y1]);
                }
            }
            // An edge swaps inside and outside, so a height that comes twice bounds no new piece.
            ys.sort_unstable();
            let mut sides = ys.chunk_by(|a, b| a == b).filter(|same| same.len() == 1);
            while let (Some(&[y0]), Some(&[y1])) = (sides.next(), sides.next()) {
                open.insert(open.partition_point(|&piece| pieces[piece].y0() < y0), pieces.len());
                pieces.push(Rect::new(x, y0, x, y1));
            }
        }
        pieces
    }

    /// The polygon in `orientation`, with the lower left corner of its bounding box on `position`.
    ///
    /// # Errors
    /// A corner would lie beyond [`MAX_COORDINATE`](crate::MAX_COORDINATE).
    pub fn placed(&self, orientation: Orientation, position: Point) -> Result<Self, PolygonError> {
        require_in_range(position)?;
        let [x0, y0, x1, y1] = self.bounding_box().corners();
        let corners = self.corners.iter().map(|corner| {
            let turned =
                orientation.apply(Point::new(corner.x - x0, corner.y - y0), x1 - x0, y1 - y0);
            let moved = Point::new(turned.x + position.x, turned.y + position.y);
            require_in_range(moved).map(|()| moved)
        });
        Ok(Self::canonical(corners.collect::<Result<_, _>>()?))
    }
}

impl TryFrom<Rect> for Polygon {
    type Error = PolygonError;

    fn try_from(rect: Rect) -> Result<Self, PolygonError> {
        let [x0, y0, x1, y1] = rect.corners();
        Self::new([(x0, y0), (x1, y0), (x1, y1), (x0, y1)])
    }
}

impl TryFrom<Vec<Point>> for Polygon {
    type Error = PolygonError;

    fn try_from(corners: Vec<Point>) -> Result<Self, PolygonError> {
        Self::new(corners)
    }
}

impl From<Polygon> for Vec<Point> {
    fn from(polygon: Polygon) -> Self {
        polygon.corners
    }
}

fn edges(corners: &[Point]) -> impl Iterator<Item = (Point, Point)> + '_ {
    corners.iter().copied().zip(corners.iter().copied().cycle().skip(1))
}

fn require_in_range(point: Point) -> Result<(), PolygonError> {
    if point.is_in_range() { Ok(()) } else { Err(PolygonError::OutOfRange(point)) }
}

/// The points where a closed walk without repeats turns.
fn turning_points(walk: &[Point]) -> Result<Vec<Point>, PolygonError> {
    let heading = |from: Point, to: Point| ((to.x - from.x).signum(), (to.y - from.y).signum());
    let mut corners = Vec::with_capacity(walk.len());
    for (i, &point) in walk.iter().enumerate() {
        let (before, after) = (walk[(i + walk.len() - 1) % walk.len()], walk[(i + 1) % walk.len()]);
        if heading(point, before) == heading(point, after) {
            return Err(PolygonError::NotSimple(point));
        }
        if heading(before, point) != heading(point, after) {
            corners.push(point);
        }
    }
    Ok(corners)
}

/// Sweeps from left to right. Each vertical edge must meet only the horizontal edges at its two ends,
/// and no two of those may meet at one height.
fn require_simple(corners: &[Point]) -> Result<(), PolygonError> {
    /// In the order in which they happen at one abscissa.
    #[derive(PartialEq, Eq, PartialOrd, Ord)]
    enum Event {
        Start,
        Vertical { top: i64 },
        End,
    }
    if corners.len() == 4 {
        return Ok(());
    }
    let mut events = Vec::with_capacity(2 * corners.len());
    for (low, high) in edges(corners).map(|(a, b)| (a.min(b), a.max(b))) {
        if low.x == high.x {
            events.push((low.x, Event::Vertical { top: high.y }, low.y));
        } else {
            events.extend([(low.x, Event::Start, low.y), (high.x, Event::End, low.y)]);
        }
    }
    events.sort_unstable();
    // Of the horizontal edges that reach the sweep line, from the bottom up.
    let mut heights: Vec<i64> = Vec::new();
    for (x, event, y) in events {
        let meeting = |y| Err(PolygonError::NotSimple(Point::new(x, y)));
        match (event, heights.binary_search(&y)) {
            (Event::Start, Err(at)) => heights.insert(at, y),
            (Event::Vertical { top }, Ok(at)) if heights[at + 1] == top => {}
            (Event::Vertical { .. }, Ok(at)) => return meeting(heights[at + 1]),
            (Event::End, Ok(at)) => _ = heights.remove(at),
            _ => return meeting(y),
        }
    }
    Ok(())
}
