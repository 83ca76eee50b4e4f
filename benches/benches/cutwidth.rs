//! The paper's algorithms and `solve`, on grids.

use criterion::{Criterion, criterion_main};
use cutwidth_gs::gurari_sudborough::{self, Method};
use cutwidth_gs::{Effort, Options, Problem, solve};
use layoutkit_benches::scoreboard::cutwidth::shuffled_grid;

fn grid(rows: usize, columns: usize) -> Problem {
    Problem::new(&shuffled_grid(rows, columns).unwrap()).unwrap()
}

fn benches() {
    let mut criterion = Criterion::default().configure_from_args();
    let (small, options) = (grid(5, 6), Options::default());
    for method in [Method::Exact, Method::Heuristic, Method::HeuristicCheck, Method::Kang] {
        criterion.bench_function(&format!("cutwidth/paper/{method:?}/30"), |bencher| {
            bencher.iter(|| gurari_sudborough::solve(&small, &method.into(), &options));
        });
    }
    let quick = options.clone().with_effort(Effort::Quick);
    for (name, problem, options) in [
        ("proof/30", &small, &options),
        ("quick/30", &small, &quick),
        ("quick/1000", &grid(20, 50), &quick),
    ] {
        criterion.bench_function(&format!("cutwidth/solve/{name}"), |bencher| {
            bencher.iter(|| solve(problem, options));
        });
    }
}

criterion_main!(benches);
