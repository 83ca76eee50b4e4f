//! Seeded chi-square tests.

use std::collections::HashMap;
use std::hash::Hash;

use mosaic_sample::yamanaka_nakano::{TreeSampler, count_by_segments};
use mosaic_sample::{
    Class, Distribution, DrawingSampler, Floorplan, Mosaic, Sampler, SlicingSampler, Stream,
    contacts,
};

use crate::class;

/// Checks that chi-square is within four standard deviations of its mean.
fn assert_fits(observed_and_expected: Vec<(f64, f64)>) {
    let freedom = observed_and_expected.len() as f64 - 1.0;
    let chi_square: f64 = observed_and_expected.iter().map(|(o, e)| (o - e).powi(2) / e).sum();
    assert!(
        (chi_square - freedom).abs() <= 4.0 * (2.0 * freedom).sqrt(),
        "{chi_square} / {freedom}"
    );
}

fn tally<T: Hash + Eq>(sampler: &impl Distribution<T>, draws: usize) -> HashMap<T, f64> {
    let mut seen = HashMap::new();
    for sample in sampler.sample_iter(Stream::new(11, 0)).take(draws) {
        *seen.entry(sample).or_default() += 1.0;
    }
    seen
}

fn assert_uniform(class: &Class, sampler: &impl Distribution<Mosaic>) {
    let seen = tally(sampler, 100 * class.iter().count());
    assert!(seen.keys().all(|mosaic| class.contains(mosaic)));
    assert_fits(class.iter().map(|m| (seen.get(&m).copied().unwrap_or(0.0), 100.0)).collect());
}

#[test]
fn both_samplers_are_uniform_in_every_kind_of_class() {
    for (north, west) in [(None, None), (Some(3), None), (None, Some(2)), (Some(2), Some(3))] {
        for segments in [None, Some(3)] {
            let class = class(7, [north, west, segments]).unwrap();
            assert_uniform(&class, &Sampler::new(&class));
        }
        let class = class(6, [north, west, None]).unwrap();
        assert_uniform(&class, &TreeSampler::new(&class).unwrap());
    }
}

#[test]
fn classes_of_one_or_two_floorplans_are_sampled() {
    let stripes = [(9, [Some(9), None, None]), (9, [Some(1), Some(9), None])];
    for (faces, given) in [(1, [None; 3]), (2, [None; 3])].into_iter().chain(stripes) {
        let class = class(faces, given).unwrap();
        assert_uniform(&class, &Sampler::new(&class));
        assert_uniform(&class, &TreeSampler::new(&class).unwrap());
    }
}

#[test]
fn larger_floorplans_have_vertical_segments_as_the_lemma_counts_them() {
    let class = Class::new(100).unwrap();
    let seen = tally(&Sampler::new(&class).map(|mosaic| mosaic.vertical_segments()), 20_000);
    let float = |count: mosaic_sample::BigUint| count.to_string().parse::<f64>().unwrap();
    let share = |r| float(count_by_segments(100, r).unwrap()) / float(class.count().unwrap());
    assert_fits((41..=58).map(|r| (seen[&r], 20_000.0 * share(r))).collect());
}

#[test]
fn slicing_floorplans_are_uniform() {
    for (faces, schroeder) in [(1, 1), (2, 2), (3, 6), (5, 90), (7, 1806)] {
        let seen = tally(&SlicingSampler::new(faces).unwrap(), 50 * schroeder);
        let slicing = Class::new(faces).unwrap().iter().filter(Mosaic::is_slicing);
        assert_eq!(seen.len(), schroeder);
        assert_fits(slicing.map(|mosaic| (seen[&mosaic], 50.0)).collect());
    }
}

#[test]
fn drawings_are_uniform_and_all_different() {
    for (faces, drawings) in [(1, 1), (2, 2), (4, 24), (7, 3938)] {
        let seen = tally(&DrawingSampler::new(faces).unwrap(), 30 * drawings);
        let identity = |plan: &Floorplan| {
            let mut touching = contacts(&Floorplan::new(plan.faces().to_vec()).unwrap()).unwrap();
            touching.sort();
            (Mosaic::from_floorplan(plan).unwrap(), touching)
        };
        let different: std::collections::HashSet<_> = seen.keys().map(identity).collect();
        assert_eq!((seen.len(), different.len()), (drawings, drawings));
        assert_fits(seen.into_values().map(|times| (times, 30.0)).collect());
    }
}
