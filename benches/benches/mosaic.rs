//! The samplers, beside a shuffle with the same generator, and the other entry points.

use criterion::{Criterion, criterion_main};
use mosaic_sample::yamanaka_nakano::TreeSampler;
use mosaic_sample::{
    AreaFit, Class, Distribution, DrawingSampler, Error, Fit, FlipWalk, Jigsaw, Mosaic, Sampler,
    Sizes, SlicingSampler, Stream,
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

fn parts(criterion: &mut Criterion) -> Result<(), Error> {
    const FACES: usize = 1000;
    let mut group = criterion.benchmark_group("mosaic/parts, 1,000 faces");
    let mut rng = Stream::new(1, 0);
    let mut mosaic = Sampler::new(&Class::new(FACES)?).sample(&mut rng);
    group.bench_function("to the parent and back", |b| {
        b.iter(|| mosaic.go_to_parent().map(|label| mosaic.go_to_child(label)));
    });
    group.bench_function("child labels", |b| b.iter(|| mosaic.child_labels().last()));
    group.bench_function("all neighbours", |b| b.iter(|| mosaic.neighbours().last()));
    let mut walk = FlipWalk::new(&mosaic);
    group.bench_function("flip", |b| {
        b.iter(|| walk.random_flip(&mut rng).map(|flip| walk.apply(flip)));
    });
    group
        .bench_function("sequence pair of a walk", |b| b.iter(|| walk.sequence_pair().positive[0]));
    let areas = Vec::from_iter((0..FACES).map(|_| 1 + rng.below(100) as u128));
    let mut fit = AreaFit::new(1 << 30, 1 << 30, 0.01)?;
    fit.mosaic(&mosaic, &areas)?;
    group.bench_function("fit to areas", |b| b.iter(|| fit.mosaic(&mosaic, &areas).is_ok()));
    let mut slicing = SlicingSampler::new(FACES)?;
    group.bench_function("slicing sample", |b| {
        b.iter(|| slicing.sample_into(&mut mosaic, &mut rng))
    });
    Ok(())
}

fn benches() {
    let mut criterion = Criterion::default().configure_from_args();
    for group in [samplers, tools, parts] {
        group(&mut criterion).expect("the classes are valid");
    }
}

criterion_main!(benches);
