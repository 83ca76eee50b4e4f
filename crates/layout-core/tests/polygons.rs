//! The sweeps over a polygon, against counts of its points and cells.

use std::collections::BTreeSet;

use layout_core::{Point, Polygon, PolygonError, Rect};
use proptest::prelude::*;

/// Closed walks that turn at each corner, and may cross or touch themselves.
fn walks() -> impl Strategy<Value = Vec<(i64, i64)>> {
    prop::collection::vec((1..9_i64, 1..9_i64), 1..7).prop_filter_map("a closed walk", |moves| {
        let (mut corners, mut x, mut y) = (vec![(0, 0)], 0, 0);
        for (right, up) in moves {
            x = (x + right) % 9;
            corners.push((x, y));
            y = (y + up) % 9;
            corners.push((x, y));
        }
        corners.push((0, y));
        (x != 0 && y != 0).then_some(corners)
    })
}

fn edges(corners: &[(i64, i64)]) -> impl Iterator<Item = ((i64, i64), (i64, i64))> {
    corners.iter().copied().zip(corners.iter().copied().cycle().skip(1))
}

/// The points of the grid that the walk passes more than once.
fn repeated_points(corners: &[(i64, i64)]) -> BTreeSet<Point> {
    let (mut passed, mut repeated) = (BTreeSet::new(), BTreeSet::new());
    for ((mut x, mut y), to) in edges(corners) {
        while (x, y) != to {
            (x, y) = (x + (to.0 - x).signum(), y + (to.1 - y).signum());
            repeated.extend(passed.replace(Point::new(x, y)));
        }
    }
    repeated
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 5000,
        rng_seed: prop::test_runner::RngSeed::Fixed(0),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_walk_is_refused_just_where_it_meets_itself(corners in walks()) {
        let repeated = repeated_points(&corners);
        match Polygon::new(corners) {
            Err(PolygonError::NotSimple(point)) => prop_assert!(repeated.contains(&point)),
            other => prop_assert!(other.is_ok() && repeated.is_empty()),
        }
    }

    #[test]
    fn rectangles_cover_each_cell_once_and_are_as_wide_as_can_be(corners in walks()) {
        let Ok(polygon) = Polygon::new(corners.clone()) else { return Ok(()) };
        let pieces = polygon.rectangles();
        for (x, y) in (0..9).flat_map(|x| (0..9).map(move |y| (x, y))) {
            let below = edges(&corners).filter(|(a, b)| a.1 <= y && (a.0 <= x) != (b.0 <= x));
            let holds = |r: &&Rect| (r.x0()..r.x1()).contains(&x) && (r.y0()..r.y1()).contains(&y);
            prop_assert_eq!(pieces.iter().filter(holds).count(), below.count() % 2);
        }
        let continues = |a: &Rect, b: &Rect| (a.x1(), a.y0(), a.y1()) == (b.x0(), b.y0(), b.y1());
        prop_assert!(pieces.iter().all(|a| pieces.iter().all(|b| !continues(a, b))));
        prop_assert!(pieces.is_sorted() && 2 * pieces.len() < corners.len());
    }
}
