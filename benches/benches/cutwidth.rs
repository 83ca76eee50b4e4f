//! The paper's algorithms, `solve` and the parts, on grids.

use criterion::{Criterion, criterion_main};
use cutwidth_gs::gurari_sudborough::{self, Method, PartialLayout, degree_bound};
use cutwidth_gs::profile::CutProfile;
use cutwidth_gs::reduction::Reduction;
use cutwidth_gs::{CellId, Effort, Options, Problem, solve};
use layout_core::Stream;
use layoutkit_benches::scoreboard::cutwidth::shuffled_grid;

fn grid(rows: usize, columns: usize) -> Problem {
    Problem::new(&shuffled_grid(rows, columns).unwrap()).unwrap()
}

fn parts(criterion: &mut Criterion) {
    let (netlist, mut stream) = (shuffled_grid(20, 50).unwrap(), Stream::new(0, 0));
    let (cells, mut group) =
        (netlist.cell_count(), criterion.benchmark_group("cutwidth/parts/1000"));
    let mut profile = CutProfile::new(&netlist, netlist.cells()).unwrap();
    for distance in [1, 30, 500] {
        group.bench_function(format!("move a cell by {distance}"), |bencher| {
            bencher.iter(|| {
                let from = stream.below(cells - distance);
                profile.move_cell(profile.order()[from], from + distance).map(|_| profile.width())
            });
        });
    }
    group.bench_function("degree bound", |bencher| bencher.iter(|| degree_bound(&netlist)));
    group.bench_function("reduce", |bencher| bencher.iter(|| Reduction::new(&netlist)));
    let reduction = Reduction::new(&netlist).unwrap();
    group.bench_function("expand", |bencher| {
        bencher.iter(|| reduction.expand(reduction.netlist().cells()));
    });
    let mut layout = PartialLayout::new(&netlist);
    netlist.cells().take(cells / 2).for_each(|cell| layout.push(cell).unwrap());
    group.bench_function("push and pop", |bencher| {
        let mut unplaced = || CellId::new(cells / 2 + stream.below(cells / 2));
        bencher.iter(|| layout.push(unplaced()).map(|()| layout.pop()));
    });
    group.bench_function("list the three sets", |bencher| {
        bencher.iter(|| {
            layout.active().chain(layout.successors()).count() + layout.dangling().count()
        });
    });
}

fn benches() {
    let mut criterion = Criterion::default().configure_from_args();
    parts(&mut criterion);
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
