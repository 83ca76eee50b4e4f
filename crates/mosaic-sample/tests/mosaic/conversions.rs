use mosaic_sample::{CornerBlockList, Error, Floorplan, Label, Mosaic, Point, Rect, Stream};
use proptest::prelude::*;

use crate::{mosaics, seeded};

/// Whether the values hold 2-41-3 or 3-14-2, by the definition.
fn breaks_baxter(v: &[usize]) -> bool {
    (1..v.len()).any(|j| {
        let pairs = v[..j - 1].iter().flat_map(|&a| v[j + 1..].iter().map(move |&d| (a, d)));
        pairs
            .into_iter()
            .any(|(a, d)| [v[j], a, d, v[j - 1]].is_sorted() || [v[j - 1], d, a, v[j]].is_sorted())
    })
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn every_representation_converts_back(mosaic in mosaics(120), seed: u64) {
        prop_assert_eq!(&Mosaic::from_labels(mosaic.labels().iter().copied())?, &mosaic);
        prop_assert_eq!(&Mosaic::from_baxter_permutation(&mosaic.baxter_permutation())?, &mosaic);
        prop_assert_eq!(&Mosaic::from_corner_block_list(&mosaic.corner_block_list())?, &mosaic);
        prop_assert_eq!(&Mosaic::from_code(&mosaic.code())?, &mosaic);
        prop_assert!(mosaic.code().len() <= (3 * mosaic.faces() - 2).div_ceil(8));
        let mut faces: Vec<Rect> = mosaic.floorplan().into();
        Stream::new(seed, 0).shuffle(&mut faces);
        prop_assert_eq!(Mosaic::from_floorplan(&Floorplan::new(faces)?)?, mosaic);
    }

    #[test]
    fn the_rectangles_have_the_sides_and_the_sequence_pair(mosaic in mosaics(60)) {
        let plan = mosaic.floorplan();
        let (faces, top) = (plan.faces(), plan.bounding_box().y1());
        prop_assert_eq!(faces.iter().filter(|face| face.y1() == top).count(), mosaic.north());
        prop_assert_eq!(faces.iter().filter(|face| face.x0() == 0).count(), mosaic.west());
        let pair = mosaic.sequence_pair();
        let place = |face| pair.negative.iter().position(|&other| other == face);
        for (index, &a) in pair.positive.iter().enumerate() {
            for &b in &pair.positive[index + 1..] {
                let (west, north) = (faces[a].x1() <= faces[b].x0(), faces[a].y0() >= faces[b].y1());
                let holds = if place(a) < place(b) { west } else { north };
                prop_assert!(holds);
            }
        }
    }

    #[test]
    fn the_corner_block_list_is_the_labels_of_the_mirror_image(mosaic in mosaics(60)) {
        let flip = |face: &Rect| Rect::new(-face.x0(), face.y0(), -face.x1(), face.y1());
        let mirror = Mosaic::from_floorplan(&Floorplan::new(mosaic.floorplan().faces().iter().map(flip))?)?;
        let list = mosaic.corner_block_list();
        let covers = list.junctions.split(|&junction| !junction).map(|run| run.len() as u32 + 1);
        let label = |(&east, faces)| if east { Label::Left(faces) } else { Label::Up(faces) };
        prop_assert!(list.orientations.iter().zip(covers).map(label).eq(mirror.labels().iter().rev().copied()));
    }

    #[test]
    fn exactly_the_baxter_permutations_are_accepted(size in 1..10_usize, seed: u64) {
        let mut values: Vec<usize> = (0..size).collect();
        Stream::new(seed, 0).shuffle(&mut values);
        let back = Mosaic::from_baxter_permutation(&values).map(|mosaic| mosaic.baxter_permutation());
        prop_assert_eq!(back.ok(), (!breaks_baxter(&values)).then_some(values));
    }

    #[test]
    fn any_bytes_are_refused_or_are_the_code(bytes in prop::collection::vec(any::<u8>(), 0..3)) {
        prop_assert!(Mosaic::from_code(&bytes).ok().is_none_or(|mosaic| mosaic.code() == bytes));
    }
}

#[test]
fn bad_representations_are_refused_with_their_cause() {
    assert_eq!(Mosaic::from_labels([Label::Up(2), Label::Up(1)]), Err(Error::BadLabel(0)));
    assert_eq!(Mosaic::from_labels([Label::Up(1), Label::Left(0)]), Err(Error::BadLabel(1)));
    assert_eq!(Mosaic::from_baxter_permutation(&[]), Err(Error::NoFaces));
    assert_eq!(Mosaic::from_baxter_permutation(&[0, 0]), Err(Error::NotPermutation(0)));
    assert_eq!(Mosaic::from_baxter_permutation(&[1, 2]), Err(Error::NotPermutation(2)));
    for code in [&[][..], &[0x80, 0], &[0xff]] {
        assert_eq!(Mosaic::from_code(code), Err(Error::BadCode));
    }
    let list =
        CornerBlockList { blocks: vec![0, 1], orientations: vec![true], junctions: vec![true] };
    assert_eq!(Mosaic::from_corner_block_list(&list), Err(Error::UnevenCornerBlockList));
    let grid = Floorplan::new([[0, 0, 1, 2], [1, 0, 3, 2], [0, 2, 1, 3], [1, 2, 3, 3]]).unwrap();
    assert_eq!(Mosaic::from_floorplan(&grid), Err(Error::Crossing(Point::new(1, 2))));
}
