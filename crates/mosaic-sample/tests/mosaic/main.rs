//! The public API, against brute force and published counts.

mod classes;
mod conversions;
mod geometry;
mod promises;
mod uniformity;

use mosaic_sample::{Class, Distribution, Error, Mosaic, Sampler, Stream};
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
    (1..=most_faces, any::<u64>()).prop_map(|(faces, seed)| {
        Sampler::new(&Class::new(faces).unwrap()).sample(&mut Stream::new(seed, 0))
    })
}

fn seeded() -> ProptestConfig {
    ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() }
}
