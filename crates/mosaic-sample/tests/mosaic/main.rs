//! The public API, against brute force and published counts.

mod classes;
mod contract;
mod conversions;
mod geometry;
mod parts;
mod uniformity;

use layout_testkit::strategy::Floorplans;
use mosaic_sample::{Class, Error, Mosaic};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// North, west and vertical segments, each given or free.
type Given = [Option<usize>; 3];

fn class(faces: usize, [north, west, segments]: Given) -> Result<Class, Error> {
    let class = Class::new(faces)?;
    let class = north.map_or(Ok(class), |north| class.with_north(north))?;
    let class = west.map_or(Ok(class), |west| class.with_west(west))?;
    segments.map_or(Ok(class), |segments| class.with_vertical_segments(segments))
}

fn mosaics(most_faces: usize) -> impl Strategy<Value = Mosaic> {
    let plans = Floorplans::default().with_max_faces(most_faces);
    plans.prop_map(|plan| Mosaic::from_floorplan(&plan).unwrap())
}

fn seeded() -> ProptestConfig {
    ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() }
}
