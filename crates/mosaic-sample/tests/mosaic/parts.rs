//! The building blocks, against their geometric definitions.

use std::collections::BTreeSet;

use mosaic_sample::{
    AreaFit, Class, Distribution, DrawingSampler, Error, Fit, FlipWalk, Floorplan, Label, Mosaic,
    Rect, Sampler, Sizes, SlicingSampler, Stream,
};
use proptest::prelude::*;

use crate::{mosaics, seeded};

/// The other way to cut the union of two faces, if they lie side by side and are level at one end.
fn recut(a: Rect, b: Rect) -> Option<[Rect; 2]> {
    if a.x1() != b.x0() && b.x1() != a.x0() {
        return None;
    }
    let (left, right) = (a.x0().min(b.x0()), a.x1().max(b.x1()));
    let rest = |y0, y1| Rect::new(b.x0(), y0, b.x1(), y1);
    let wide = Rect::new(left, a.y0(), right, a.y1());
    match (a.y0() == b.y0(), a.y1() == b.y1()) {
        (true, true) => Some([a.y0(), a.y1()].map(|y| Rect::new(left, y, right, a.y0() + 1))),
        (true, false) if a.y1() < b.y1() => Some([wide, rest(a.y1(), b.y1())]),
        (false, true) if a.y0() > b.y0() => Some([wide, rest(b.y0(), a.y0())]),
        _ => None,
    }
}

#[test]
fn neighbours_are_the_recuts_of_all_drawings() {
    let (sampler, mut rng) = (DrawingSampler::new(6).unwrap(), Stream::new(1, 0));
    let drawings = std::collections::HashSet::<Floorplan>::from_iter(
        sampler.sample_iter(&mut rng).take(12_000),
    );
    assert_eq!(drawings.len(), 642);
    let mut expected = BTreeSet::new();
    // At random sizes no new cut meets another head on.
    let fit = Fit::new(1 << 30, 1 << 30).unwrap().with_sizes(Sizes::Random);
    for plan in &drawings {
        let plan = fit.drawing(plan, &mut Stream::new(2, 0)).unwrap();
        let from = Mosaic::from_floorplan(&plan).unwrap();
        for (pair, is_turned) in (0..36).flat_map(|pair| [(pair, false), (pair, true)]) {
            let turn =
                |f: Rect| if is_turned { Rect::new(f.y0(), f.x0(), f.y1(), f.x1()) } else { f };
            // Doubling leaves a free line for a simple flip's cut.
            let doubled = |face: &Rect| turn(face.corners().map(|at| 2 * at).into());
            let mut faces = Vec::from_iter(plan.faces().iter().map(doubled));
            let Some(cut) = recut(faces[pair / 6], faces[pair % 6]) else { continue };
            [faces[pair / 6], faces[pair % 6]] = cut;
            let moved = Floorplan::new(faces.into_iter().map(turn)).unwrap();
            expected.insert((from.clone(), Mosaic::from_floorplan(&moved).unwrap()));
        }
    }
    let all = Class::new(6).unwrap().iter();
    let mut found =
        Vec::from_iter(all.flat_map(|from| from.neighbours().map(move |to| (from.clone(), to))));
    found.sort();
    assert_eq!(found, Vec::from_iter(expected));
}

#[test]
fn the_tree_and_the_flips_each_reach_every_floorplan() {
    let mut level = vec![Mosaic::from_labels([]).unwrap()];
    for faces in 2..=7 {
        let child = |parent: &Mosaic, label| {
            let mut child = parent.clone();
            child.go_to_child(label).map(|()| child).unwrap()
        };
        level =
            level.iter().flat_map(|it| it.child_labels().map(|label| child(it, label))).collect();
        level.sort();
        let all = BTreeSet::from_iter(&Class::new(faces).unwrap());
        assert!(level.iter().eq(&all));
        let (mut reached, mut open) = (BTreeSet::new(), vec![level[0].clone()]);
        while let Some(mosaic) = open.pop() {
            open.extend(mosaic.neighbours().filter(|near| reached.insert(near.clone())));
        }
        assert_eq!(reached, all);
    }
}

/// The faces tile the box as the mosaic says, and each is off by at most a unit on each side.
fn assert_has_areas(fit: &mut AreaFit, side: i64, mosaic: &Mosaic, areas: &[u128]) {
    let plan = fit.mosaic(mosaic, areas).unwrap();
    assert_eq!(
        Floorplan::new(plan.faces().to_vec()).unwrap().bounding_box(),
        Rect::new(0, 0, side, side)
    );
    let mut coordinates = std::collections::HashMap::new();
    let scale = (side as f64).powi(2) / areas.iter().sum::<u128>() as f64;
    for ((face, canonical), &area) in plan.faces().iter().zip(mosaic.floorplan().faces()).zip(areas)
    {
        let error = (face.area() as f64 - scale * area as f64).abs();
        assert!(
            error <= 1.01 * (face.width() + face.height() + 1) as f64,
            "{face:?} is off by {error}"
        );
        for (index, at) in face.corners().into_iter().enumerate() {
            assert_eq!(
                *coordinates.entry((index % 2, canonical.corners()[index])).or_insert(at),
                at
            );
        }
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn the_parent_is_what_the_north_west_face_leaves(mosaic in mosaics(40)) {
        let mut parent = mosaic.clone();
        let Some(label) = parent.go_to_parent() else { return Ok(()) };
        let mut faces: Vec<Rect> = mosaic.floorplan().into();
        let gone = faces.pop().unwrap();
        for face in &mut faces {
            let [x0, y0, x1, y1] = face.corners();
            match label {
                Label::Up(_) if y1 == gone.y0() => *face = Rect::new(x0, y0, x1, gone.y1()),
                Label::Left(_) if x0 == gone.x1() => *face = Rect::new(0, y0, x1, y1),
                _ => {}
            }
        }
        prop_assert_eq!(&Mosaic::from_floorplan(&Floorplan::new(faces)?)?, &parent);
        prop_assert_eq!(parent.go_to_child(Label::Up(parent.north() as u32 + 1)), Err(Error::BadLabel(0)));
        parent.go_to_child(label)?;
        prop_assert_eq!(parent, mosaic);
    }

    #[test]
    fn a_walk_keeps_its_faces_and_can_go_back(mosaic in mosaics(40), seed: u64) {
        let (mut walk, mut rng, faces) = (FlipWalk::new(&mosaic), Stream::new(seed, 0), mosaic.faces());
        let mut undos = Vec::new();
        while let Some(flip) = walk.random_flip(&mut rng).filter(|_| undos.len() < 50) {
            prop_assert!((faces - 1..=3 * (faces - 1)).contains(&walk.flips().count()));
            undos.push(walk.apply(flip)?);
            prop_assert_eq!(walk.apply(flip), Err(Error::NoSuchFlip));
            let pair = walk.sequence_pair().clone();
            let renamed = walk.mosaic().baxter_permutation().into_iter();
            prop_assert!(renamed.map(|face| pair.positive[faces - 1 - face]).eq(pair.negative));
        }
        undos.into_iter().rev().try_for_each(|undo| walk.apply(undo).map(drop))?;
        prop_assert_eq!(walk.mosaic(), &mosaic);
        prop_assert_eq!(walk.sequence_pair(), &mosaic.sequence_pair().into());
    }

    #[test]
    fn slicing_samples_are_slicing_and_the_same_when_reused(faces in 1..300_usize, mut reused in mosaics(9), seed: u64) {
        let mut sampler = SlicingSampler::new(faces)?;
        for index in 0..2 {
            sampler.sample_into(&mut reused, &mut Stream::new(seed, index));
            prop_assert_eq!(&sampler.sample(&mut Stream::new(seed, index)), &reused);
            prop_assert_eq!(&Mosaic::from_labels(reused.labels().iter().copied())?, &reused);
            prop_assert!(reused.is_slicing() && reused.faces() == faces);
        }
    }

    #[test]
    fn any_floorplan_takes_any_areas(both in [mosaics(80), mosaics(80)], bits in 1..24_usize, seed: u64) {
        let (mut fit, mut rng) = (AreaFit::new(1 << 40, 1 << 40, 0.01)?, Stream::new(seed, 0));
        for mosaic in &both {
            let areas = Vec::from_iter((0..mosaic.faces()).map(|_| 1 << rng.below(bits)));
            assert_has_areas(&mut fit, 1 << 40, mosaic, &areas);
        }
    }
}

#[test]
fn large_floorplans_take_their_areas() {
    let (mut fit, mut rng) = (AreaFit::new(1 << 36, 1 << 36, 0.01).unwrap(), Stream::new(3, 0));
    let bricks = (0..50).flat_map(|row| {
        let joint = move |index: i64| (2 * index - row % 2).clamp(0, 99);
        (0..50).map(move |index| Rect::new(joint(index), row, joint(index + 1), row + 1))
    });
    let spiral = (0..2000).map(|index| match index {
        1999 => Label::Up(1),
        _ => [Label::Up(2), Label::Left(2)][1 - index % 2],
    });
    for mosaic in [
        Sampler::new(&Class::new(5000).unwrap()).sample(&mut rng),
        Mosaic::from_floorplan(&Floorplan::new(bricks).unwrap()).unwrap(),
        Mosaic::from_labels(spiral).unwrap(),
    ] {
        let areas = Vec::from_iter((0..mosaic.faces()).map(|_| 1 << rng.below(12)));
        assert_has_areas(&mut fit, 1 << 36, &mosaic, &areas);
    }
}

#[test]
fn a_fit_to_areas_names_what_it_refuses() {
    let stripes = Mosaic::from_labels([Label::Left(1); 2]).unwrap();
    let mut fit = AreaFit::new(10, 10, 0.01).unwrap();
    assert_eq!(fit.mosaic(&stripes, &[1, 1]), Err(Error::AreaCount { areas: 2, faces: 3 }));
    assert_eq!(fit.mosaic(&stripes, &[1, 0, 1]), Err(Error::ZeroArea(1)));
    assert_eq!(fit.mosaic(&stripes, &[1, 1, 1]), Err(Error::AreaMissed(0)));
    assert_eq!(fit.mosaic(&stripes, &[u128::MAX, 1, u128::MAX]), Err(Error::AreaMissed(1)));
    assert!(
        fit.mosaic(&stripes, &[20, 30, 50])
            .unwrap()
            .faces()
            .iter()
            .map(Rect::area)
            .eq([20, 30, 50])
    );
    assert_eq!(AreaFit::new(0, 1, 0.5).err(), Some(Error::BadLength(0)));
    assert!([0.0, 1.0, f64::NAN].iter().all(|&share| AreaFit::new(1, 1, share).is_err()));
}

#[test]
fn a_flip_for_another_state_of_the_walk_is_refused() {
    let rng = &mut Stream::new(3, 0);
    let mut walk = FlipWalk::new(&Sampler::new(&Class::new(9).unwrap()).sample(rng));
    for _ in 0..200 {
        let before = walk.sequence_pair().clone();
        let first = walk.apply(walk.random_flip(rng).unwrap()).unwrap();
        let second = walk.apply(walk.random_flip(rng).unwrap()).unwrap();
        assert_eq!(walk.apply(first), Err(Error::NoSuchFlip));
        walk.apply(second).unwrap();
        assert_eq!(walk.apply(second), Err(Error::NoSuchFlip));
        let redo = walk.apply(first).unwrap();
        assert_eq!(walk.sequence_pair(), &before);
        walk.apply(redo).unwrap();
    }
}
