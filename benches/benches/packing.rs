//! The paper's annealer, `solve`, `check` and the building blocks, on jigsaws. A search gets fixed
//! work, so its time shows what a unit of work costs.

use criterion::{Criterion, criterion_main};
use layoutkit_benches::data::Result;
use layoutkit_benches::scoreboard::packing::designs::{jigsaw, tiled_jigsaws, wired};
use layoutkit_benches::scoreboard::packing::parts::{random_packing, try_exchange};
use multibsg::compact::Compactor;
use multibsg::incremental::Evaluator;
use multibsg::multi_bsg::{self, Axis, MultiBsg, Parameters};
use multibsg::{Effort, Objective, Options, Problem, Stream, check, solve};

fn parts(criterion: &mut Criterion, problem: &Problem) -> Result<()> {
    let (mut group, mut stream) =
        (criterion.benchmark_group("packing/parts/100"), Stream::new(1, 0));
    let (pair, mut placement) = random_packing(problem, &mut stream)?;
    let mut compactor = Compactor::new(problem)?;
    group.bench_function("compact a sequence pair", |b| {
        b.iter(|| compactor.compact(&pair, &mut placement).unwrap());
    });
    let mut evaluator = Evaluator::new(problem, placement)?;
    group.bench_function("exchange two blocks and undo", |b| {
        b.iter(|| try_exchange(&mut evaluator, &mut stream).unwrap());
    });
    let mut bsg = MultiBsg::new(problem, &Parameters::default())?;
    group.bench_function("multi-BSG move", |b| {
        b.iter(|| bsg.apply(bsg.random_move(&mut stream)).unwrap());
    });
    group.bench_function("multi-BSG compaction", |b| b.iter(|| bsg.compact().is_ok()));
    group.bench_function("multi-BSG constraint graph", |b| {
        b.iter(|| bsg.constraint_graph(Axis::X).map(|edge| edge.weight).sum::<i64>());
    });
    Ok(())
}

fn benches() {
    let mut criterion = Criterion::default().configure_from_args();
    let small = Problem::new(&jigsaw(30, 1).unwrap()).unwrap();
    let medium = Problem::new(&wired(tiled_jigsaws(5).unwrap()).unwrap()).unwrap();
    let for_wire = medium.clone().with_objective(Objective::WireLength).unwrap();
    let quick = Options::default().with_effort(Effort::Quick);
    let fixed = Options::default().with_work(10_000_000);
    for (name, paper) in
        [("paper", Parameters::default()), ("as-printed", Parameters::as_printed())]
    {
        criterion.bench_function(&format!("packing/{name}/30"), |bencher| {
            bencher.iter(|| multi_bsg::solve(&small, &paper, &fixed).unwrap());
        });
    }
    parts(&mut criterion, &for_wire).unwrap();
    for (name, problem, options) in [
        ("quick/30", &small, &quick),
        ("area/100", &medium, &fixed),
        ("wire/100", &for_wire, &fixed),
    ] {
        criterion.bench_function(&format!("packing/solve/{name}"), |bencher| {
            bencher.iter(|| solve(problem, options).unwrap());
        });
    }
    let large = Problem::new(&tiled_jigsaws(250).unwrap()).unwrap();
    let outcome = solve(&large, &fixed).unwrap();
    criterion.bench_function("packing/check/5000", |bencher| {
        bencher.iter(|| check(&large, outcome.best().unwrap()).unwrap());
    });
}

criterion_main!(benches);
