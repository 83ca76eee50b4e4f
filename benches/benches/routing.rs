//! The three speeds and the congestion map, beside a pass that sums HPWL.

use std::hint::black_box;

use criterion::{Criterion, criterion_main};
use layoutkit_benches::data::Result;
use layoutkit_benches::placed::{generated, hpwl};
use quadroute_bound::{CongestionMap, NetId, Options, Problem, bound, estimate, quadtree, solve};

fn speeds(criterion: &mut Criterion, side: u32) -> Result<()> {
    let problem = Problem::new(&generated(side, 0)?)?;
    let design = problem.design();
    let mut group = criterion.benchmark_group(format!("routing/{} nets", design.net_count()));
    group.sample_size(10);
    group.bench_function("sum HPWL", |b| b.iter(|| hpwl(black_box(design))));
    group.bench_function("estimate", |b| b.iter(|| estimate(&problem)));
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

fn benches() {
    let mut criterion = Criterion::default().configure_from_args();
    for side in [100, 316] {
        speeds(&mut criterion, side).expect("the designs are valid");
    }
}

criterion_main!(benches);
