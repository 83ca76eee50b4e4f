//! The paper's annealer, `solve` and `check`, on jigsaws. A search gets fixed work, so its time shows
//! what a unit of work costs.

use criterion::{Criterion, criterion_main};
use layoutkit_benches::scoreboard::packing::designs::{jigsaw, tiled_jigsaws, wired};
use multibsg::multi_bsg::{self, Parameters};
use multibsg::{Effort, Objective, Options, Problem, check, solve};

fn benches() {
    let mut criterion = Criterion::default().configure_from_args();
    let small = Problem::new(&jigsaw(30, 1).unwrap()).unwrap();
    let medium = Problem::new(&wired(tiled_jigsaws(5).unwrap()).unwrap()).unwrap();
    let for_wire = medium.clone().with_objective(Objective::WireLength).unwrap();
    let quick = Options::default().with_effort(Effort::Quick);
    let fixed = Options::default().with_work(10_000_000);
    criterion.bench_function("packing/paper/30", |bencher| {
        bencher.iter(|| multi_bsg::solve(&small, &Parameters::default(), &fixed).unwrap());
    });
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
