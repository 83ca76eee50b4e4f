use layout_core::{Point, Polygon, Rect};

/// The union of disjoint rectangles, if it is one polygon without holes.
pub(super) fn outline(rects: impl Iterator<Item = Rect>) -> Option<Polygon> {
    // The union's corners are the points that an odd number of the rectangles have as a corner.
    let mut by_x: Vec<Point> = Vec::new();
    for [x0, y0, x1, y1] in rects.map(Into::<[i64; 4]>::into) {
        for corner in [(x0, y0), (x0, y1), (x1, y0), (x1, y1)].map(Point::from) {
            match by_x.binary_search(&corner) {
                Ok(index) => _ = by_x.remove(index),
                Err(index) => by_x.insert(index, corner),
            }
        }
    }
    let mut by_y = by_x.clone();
    by_y.sort_unstable_by_key(|corner| (corner.y, corner.x));
    // Along each line, the corners pair up into edges.
    let partner =
        |sorted: &[Point], corner| Some(sorted[sorted.iter().position(|&c| c == corner)? ^ 1]);
    let (start, mut corners) = (*by_x.first()?, Vec::with_capacity(by_x.len()));
    while corners.last() != Some(&start) {
        let turn = partner(&by_x, corners.last().copied().unwrap_or(start))?;
        corners.extend([turn, partner(&by_y, turn)?]);
    }
    Polygon::new(corners).ok().filter(|polygon| polygon.corners().len() == by_x.len())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn holes_and_pinches_are_no_polygons() {
        let corners = |rects: &[[i64; 4]]| {
            outline(rects.iter().map(|&rect| rect.into())).map(|polygon| polygon.corners().len())
        };
        let cup = [[0, 0, 3, 1], [0, 1, 1, 2], [2, 1, 3, 2]];
        assert_eq!(corners(&cup[..2]), Some(6));
        assert_eq!(corners(&cup), Some(8));
        assert_eq!(corners(&[&cup[..], &[[0, 2, 3, 3]]].concat()), None);
        assert_eq!(corners(&[&cup[..], &[[0, 2, 2, 3]]].concat()), None);
    }
}
