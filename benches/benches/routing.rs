//! The three speeds and the congestion map, beside a pass that sums HPWL; and the parts.

use std::hint::black_box;

use criterion::{Criterion, criterion_main};
use layout_core::Stream;
use layoutkit_benches::data::Result;
use layoutkit_benches::placed::{generated, hpwl};
use quadroute_bound::{
    CongestionMap, NetId, Options, Point, Problem, bound, estimate, quadtree, solve, steiner,
};

fn speeds(criterion: &mut Criterion, side: u32) -> Result<()> {
    let problem = Problem::new(&generated(side, 0)?)?;
    let design = problem.design();
    let mut group = criterion.benchmark_group(format!("routing/{} nets", design.net_count()));
    group.sample_size(10);
    group.bench_function("sum HPWL", |b| b.iter(|| hpwl(black_box(design))));
    group.bench_function("estimate", |b| b.iter(|| estimate(&problem)));
    let paper = estimate(&problem);
    group.bench_function("each level's figures", |b| {
        let figures = |level: &quadtree::Level| level.omega() + level.alpha() + level.beta();
        b.iter(|| black_box(&paper).levels().iter().map(figures).sum::<f64>());
    });
    group.bench_function("build the map", |b| b.iter(|| CongestionMap::new(&problem)));
    let (mut map, mut net) = (CongestionMap::new(&problem)?, 0);
    group.bench_function("move a net and undo", |b| {
        b.iter(|| {
            net = (net + 1) % design.net_count();
            let shifted = design.net(NetId::new(net)).iter().map(|pin| (pin.x ^ 1, pin.y));
            map.move_net(NetId::new(net), shifted).and_then(|moved| map.undo(moved))
        });
    });
    group.bench_function("top-down bound", |b| b.iter(|| quadtree::density_bound(&problem)));
    let options = Options::default().with_target(0);
    group.bench_function("bounds", |b| b.iter(|| bound(&problem, &options)));
    group.bench_function("verdict", |b| b.iter(|| solve(&problem, &options)));
    Ok(())
}

/// One net of uniform pins. There are many, so that no branch is learnt.
fn steiner_trees(criterion: &mut Criterion) {
    let mut stream = Stream::new(0, 0);
    let mut below = || stream.below(1 << 20) as i64;
    let pins = Vec::from_iter((0..100_000).map(|_| Point::new(below(), below())));
    for size in [3, 5, 9, 20, 100, 10_000] {
        let (mut nets, mut tree) = (pins.chunks_exact(size).cycle(), steiner::Tree::default());
        criterion.bench_function(&format!("routing/steiner/length/{size}"), |b| {
            b.iter(|| nets.next().map(steiner::length));
        });
        criterion.bench_function(&format!("routing/steiner/tree/{size}"), |b| {
            b.iter(|| nets.next().map(|net| tree.rebuild(net)));
        });
    }
}

fn benches() {
    let mut criterion = Criterion::default().configure_from_args();
    steiner_trees(&mut criterion);
    for side in [100, 316] {
        speeds(&mut criterion, side).expect("the designs are valid");
    }
}

criterion_main!(benches);
