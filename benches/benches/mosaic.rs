//! The samplers, beside a shuffle with the same generator, and the other entry points.

use criterion::{Criterion, criterion_main};
use mosaic_sample::yamanaka_nakano::TreeSampler;
use mosaic_sample::{
    Class, Distribution, DrawingSampler, Error, Fit, Jigsaw, Mosaic, Sampler, Sizes, Stream,
};

const MILLION: usize = 1_000_000;

fn samplers(criterion: &mut Criterion) -> Result<(), Error> {
    let mut group = criterion.benchmark_group("mosaic/sample");
    group.sample_size(10);
    let mut rng = Stream::new(1, 0);
    let mut integers: Vec<u32> = (0..MILLION as u32).collect();
    group.bench_function("shuffle a million", |b| b.iter(|| rng.shuffle(&mut integers)));
    for (name, class) in [
        ("ten", Class::new(10)?),
        ("a million", Class::new(MILLION)?),
        ("a million, sides given", Class::new(MILLION)?.with_north(1000)?.with_west(30)?),
        ("ten million", Class::new(10 * MILLION)?),
    ] {
        group
            .bench_function(name, |b| b.iter(|| Sampler::new(&class).sample(&mut rng).floorplan()));
    }
    let tree = TreeSampler::new(&Class::new(50)?)?;
    group.bench_function("fifty by the tree", |b| b.iter(|| tree.sample(&mut rng).floorplan()));
    group.bench_function("first drawing of 1,000", |b| {
        b.iter(|| DrawingSampler::new(1000).map(|sampler| sampler.sample(&mut rng)));
    });
    let drawings = DrawingSampler::new(1000)?;
    group.bench_function("next drawing of 1,000", |b| b.iter(|| drawings.sample(&mut rng)));
    Ok(())
}

fn tools(criterion: &mut Criterion) -> Result<(), Error> {
    let mut group = criterion.benchmark_group("mosaic/1,000 faces");
    let (class, mut rng) = (Class::new(1000)?, Stream::new(1, 0));
    let mosaic = Sampler::new(&class).sample(&mut rng);
    let (rank, fit) = (class.rank(&mosaic)?, Fit::new(9000, 9000)?.with_sizes(Sizes::Random));
    let (plan, jigsaw) = (fit.mosaic(&mosaic, &mut rng)?, Jigsaw::default().with_merges(200));
    group.bench_function("count", |b| b.iter(|| class.count()));
    group.bench_function("unrank", |b| b.iter(|| class.unrank(&rank)));
    group.bench_function("from rectangles", |b| b.iter(|| Mosaic::from_floorplan(&plan)));
    group.bench_function("fit", |b| b.iter(|| fit.mosaic(&mosaic, &mut rng)));
    group.bench_function("jigsaw", |b| b.iter(|| jigsaw.cut(&plan, &mut rng)));
    Ok(())
}

fn benches() {
    let mut criterion = Criterion::default().configure_from_args();
    samplers(&mut criterion).and_then(|()| tools(&mut criterion)).expect("the classes are valid");
}

criterion_main!(benches);
