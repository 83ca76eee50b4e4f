//! Polygons, orientations and the packing model.

use layout_core::*;

const U: [(i64, i64); 8] = [(0, 0), (0, 2), (1, 2), (1, 1), (2, 1), (2, 3), (3, 3), (3, 0)];

#[test]
fn a_polygon_does_not_depend_on_how_its_corners_are_listed() {
    let polygon = Polygon::new(U).unwrap();
    let mut listed = U.to_vec();
    listed.extend([(2, 0), (2, 0), (0, 0)]);
    listed.reverse();
    for _ in 0..listed.len() {
        listed.rotate_left(1);
        assert_eq!(Polygon::new(listed.clone()).unwrap(), polygon);
    }
    assert_eq!(polygon.corners()[..2], [Point::new(0, 0), Point::new(3, 0)]);
}

#[test]
fn bad_outlines_name_their_fault() {
    let fault = |corners: &[(i64, i64)]| Polygon::new(corners.iter().copied()).unwrap_err();
    assert_eq!(fault(&[]), PolygonError::Empty);
    assert_eq!(fault(&[(0, 0), (0, 2), (0, 2), (0, 0)]), PolygonError::Empty);
    assert_eq!(fault(&[(0, 0), (0, 2), (3, 4), (3, 0)]), PolygonError::Slanted(2));
    let spike = [(0, 0), (3, 0), (2, 0), (2, 2), (0, 2)];
    assert_eq!(fault(&spike), PolygonError::NotSimple(Point::new(3, 0)));
    let bow_tie = [(0, 0), (1, 0), (1, 2), (2, 2), (2, 1), (0, 1)];
    assert_eq!(fault(&bow_tie), PolygonError::NotSimple(Point::new(1, 1)));
    assert!(matches!(fault(&[(i64::MIN, 0)]), PolygonError::OutOfRange(_)));
    assert_eq!(Polygon::new((0..).map(|x| (x, 0))), Err(PolygonError::TooManyCorners));
}

#[test]
fn every_orientation_is_distinct_and_is_covered_by_its_rectangles() {
    let polygon = Polygon::new(U).unwrap();
    let mut seen = std::collections::BTreeSet::new();
    for orientation in Orientation::ALL {
        let placed = polygon.placed(orientation, Point::new(-7, 5)).unwrap();
        assert_eq!(placed.bounding_box().corners(), [-7, 5, -4, 8]);
        assert_eq!(placed.area(), 6);
        assert_eq!(placed.rectangles().iter().map(Rect::area).sum::<u128>(), 6);
        assert_eq!(Orientation::from_name(&orientation.name().to_lowercase()), Some(orientation));
        assert!(seen.insert(placed));
    }
}

#[test]
fn orientations_are_those_of_def() {
    let images = Orientation::ALL.map(|o| o.apply(Point::new(2, 1), 0, 0)).map(|p| (p.x, p.y));
    assert_eq!(images, [(2, 1), (-1, 2), (-2, -1), (1, -2), (-2, 1), (1, 2), (2, -1), (-1, -2)]);
}

#[test]
fn soft_widths_are_exactly_those_in_range() {
    let aspect = AspectRange::new(1.7, 0.4).unwrap();
    for area in 1..400 {
        let soft = SoftShape::new(area as u128, aspect).unwrap();
        let fits =
            |&w: &i64| (4 * ((area + w - 1) / w)..=17 * ((area + w - 1) / w)).contains(&(10 * w));
        assert!(soft.widths().eq((1..=area).filter(fits)), "{area}");
    }
}

#[test]
fn a_soft_block_with_one_rounded_ratio_takes_the_nearest_width() {
    let aspect = AspectRange::new(1.3030303, 1.3030303).unwrap();
    assert_eq!(SoftShape::new(1419, aspect).unwrap().widths(), 43..=43);
}

#[test]
fn bad_designs_name_their_fault() {
    let design = || BlockDesign::new([Block::rectangle(1, 1).unwrap()]).unwrap();
    let fault = |net| design().with_nets([], [net]).unwrap_err();
    assert_eq!(fault(BlockNet::new([0, 1])), PackingError::UnknownBlock(1.into()));
    assert_eq!(fault(BlockNet::new([PadId::new(0)])), PackingError::UnknownPad(0.into()));
    assert!(matches!(fault(BlockNet::new([0]).with_weight(u64::MAX)), PackingError::Weight { .. }));
    let none = design().restrict_orientations(Orientations::from_iter([]));
    assert_eq!(none, Err(PackingError::NoOrientation(0.into())));
    assert!(Block::soft(0, 1.0, 2.0).is_err() && Block::soft(9, f64::NAN, 2.0).is_err());
    assert!(Block::soft(u128::MAX, 1.0, 2.0).is_err() && Block::soft(1 << 80, 2.0, 3.0).is_err());
}

#[cfg(feature = "serde")]
#[test]
fn deserialising_validates() {
    let blocks = [Block::polygon(U).unwrap(), Block::soft(50, 0.5, f64::INFINITY).unwrap()];
    let design = BlockDesign::new(blocks).unwrap().with_nets([], [BlockNet::new([0, 1])]).unwrap();
    let text = serde_json::to_string(&design).unwrap();
    assert_eq!(serde_json::from_str::<BlockDesign>(&text).unwrap(), design);
    for (good, bad) in [
        ("[1,\"centre\"]", "[2,\"centre\"]"),
        ("[50,", "[0,"),
        ("\"x\":1,\"y\":2", "\"x\":1,\"y\":9"),
    ] {
        assert!(text.contains(good));
        assert!(serde_json::from_str::<BlockDesign>(&text.replace(good, bad)).is_err(), "{bad}");
    }
}
