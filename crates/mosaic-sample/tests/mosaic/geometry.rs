use mosaic_sample::{
    Contact, Distribution, DrawingSampler, Error, Fit, Floorplan, Jigsaw, Mosaic, Rect, Sizes,
    Stream, contacts,
};
use proptest::prelude::*;

use crate::{mosaics, seeded};

fn contacts_by_brute_force(plan: &Floorplan) -> Vec<Contact> {
    let mut found = Vec::new();
    for (i, a) in plan.faces().iter().enumerate() {
        for (j, b) in plan.faces().iter().enumerate() {
            if a.x1() == b.x0() && a.y0().max(b.y0()) < a.y1().min(b.y1()) {
                found.push(Contact::Beside { west: i, east: j });
            } else if a.y1() == b.y0() && a.x0().max(b.x0()) < a.x1().min(b.x1()) {
                found.push(Contact::Stacked { south: i, north: j });
            }
        }
    }
    found.sort();
    found
}

fn fit(width: i64, height: i64, least: i64, random: bool) -> Fit {
    let sizes = if random { Sizes::Random } else { Sizes::Even };
    Fit::new(width, height).unwrap().with_least_side(least).unwrap().with_sizes(sizes)
}

fn assert_fills(plan: &Floorplan, width: i64, height: i64, least: i64) {
    assert_eq!(Floorplan::new(plan.faces().to_vec()).as_ref(), Ok(plan));
    assert_eq!(plan.bounding_box(), Rect::new(0, 0, width, height));
    assert!(plan.faces().iter().all(|face| face.width().min(face.height()) >= least as u64));
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_fit_keeps_the_mosaic(mosaic in mosaics(80), least in 1..9_i64, random: bool, huge: bool, seed: u64) {
        let side = if huge { 1 << 40 } else { least * mosaic.faces() as i64 };
        let plan = fit(side, side, least, random).mosaic(&mosaic, &mut Stream::new(seed, 0))?;
        assert_fills(&plan, side, side, least);
        prop_assert_eq!(Mosaic::from_floorplan(&plan)?, mosaic);
    }

    #[test]
    fn a_drawing_keeps_its_contacts_in_the_least_box(faces in 2..50_usize, least in 2..9_i64, random: bool, seed: u64) {
        let mut rng = Stream::new(seed, 0);
        let plan = DrawingSampler::new(faces)?.sample(&mut rng);
        let mut touching = contacts(&plan)?;
        touching.sort();
        prop_assert_eq!(&touching, &contacts_by_brute_force(&plan));
        let mut fitted = |width, height| fit(width, height, least, random).drawing(&plan, &mut rng);
        let Err(Error::BoxTooSmall { width, height }) = fitted(1, 1) else { panic!("it fitted") };
        let (width, height) = (width as i64, height as i64);
        prop_assert!(fitted(width - 1, height).is_err() && fitted(width, height - 1).is_err());
        for (width, height) in [(width, height), (width + 3, 50 * height)] {
            let resized = fitted(width, height)?;
            assert_fills(&resized, width, height, least);
            prop_assert_eq!(&contacts_by_brute_force(&resized), &touching);
        }
    }

    #[test]
    fn a_puzzles_solution_tiles_the_box(
        mosaic in mosaics(60), merges in 0..60_usize, block_faces in 1..12_usize, turns: bool, seed: u64,
    ) {
        let mut rng = Stream::new(seed, 0);
        let plan = fit(900, 700, 5, true).mosaic(&mosaic, &mut rng)?;
        let jigsaw = Jigsaw::default().with_merges(merges).with_block_faces(block_faces)?;
        let puzzle = jigsaw.with_turns(turns).cut(&plan, &mut rng)?;
        let outlines = puzzle.design.outlines(&puzzle.solution)?;
        let tiling = Floorplan::new(outlines.iter().flat_map(|outline| outline.rectangles()))?;
        prop_assert_eq!(tiling.bounding_box(), plan.bounding_box());
        let merged = mosaic.faces() - outlines.len();
        let shaped = outlines.iter().filter(|outline| !outline.is_rectangle()).count();
        prop_assert!(merged <= merges && shaped <= merged && merged <= shaped * (block_faces - 1));
    }
}

#[test]
fn even_stripes_are_equally_wide() {
    let stripes = Mosaic::from_labels([mosaic_sample::Label::Left(1); 3]).unwrap();
    let plan = fit(100, 7, 1, false).mosaic(&stripes, &mut Stream::new(0, 0)).unwrap();
    assert!(plan.faces().iter().all(|face| (face.width(), face.height()) == (25, 7)));
}
