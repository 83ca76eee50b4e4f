//! Proofs, a fixed amount of each search, the genetic algorithm's parts, and the matrix readers.

use std::hint::black_box;

use cga_lgap::oliveira_lorena::{self, Mutation, Parameters, Schema, selection_key};
use cga_lgap::{Effort, Objective, Options, Problem, Stream, check, solve};
use criterion::{Criterion, Throughput, criterion_main};
use layout_formats::{Format, MatrixFormat, MatrixRows, read_matrix};
use layoutkit_benches::data::Result;
use layoutkit_benches::scoreboard::gates::random_netlist;

fn searches(criterion: &mut Criterion) -> Result<()> {
    let mut group = criterion.benchmark_group("gates");
    group.sample_size(10);
    let square = |size| -> Result<Problem> { Ok(Problem::new(&random_netlist(size, size)?)?) };
    let (default, fixed) = (Options::default(), Options::default().with_work(100_000_000));
    for (name, problem, options) in [
        ("quick, 30 gates", square(30)?, &default.clone().with_effort(Effort::Quick)),
        ("prove the tracks, 50 gates", square(50)?.with_objective(Objective::Tracks)?, &default),
        ("prove the wire, 20 gates", square(20)?, &default),
        ("fixed work, 500 gates", square(500)?, &fixed),
    ] {
        group.bench_function(name, |b| b.iter(|| solve(&problem, options)));
    }
    let (problem, paper) = (square(70)?, Parameters::default());
    group.bench_function("genetic, fixed work, 70 gates", |b| {
        b.iter(|| oliveira_lorena::solve(&problem, &paper, &fixed));
    });
    let large = square(100_000)?;
    let layout = large.layout(large.netlist().cells())?;
    group.bench_function("set up 100,000 gates", |b| b.iter(|| Problem::new(large.netlist())));
    group.bench_function("check 100,000 gates", |b| b.iter(|| check(&large, &layout)));
    Ok(())
}

fn genetic_parts(criterion: &mut Criterion) -> Result<()> {
    let mut group = criterion.benchmark_group("gates/parts, 70 gates");
    group.sample_size(10);
    let (problem, mut stream) = (Problem::new(&random_netlist(70, 70)?)?, Stream::new(1, 0));
    let given = Schema::new(&problem, problem.netlist().cells().map(Some))?;
    for (form, paper) in [("as printed", Parameters::as_printed()), ("ours", Parameters::default())]
    {
        let (mut mutation, short) = (Mutation::new(&problem, &paper)?, paper.with_generations(10));
        group.bench_function(format!("mutation, {form}"), |b| {
            b.iter(|| mutation.apply(&mut given.clone(), &mut stream));
        });
        group.bench_function(format!("trial of ten generations, {form}"), |b| {
            b.iter(|| oliveira_lorena::trial(&problem, &short, &Options::default(), 0));
        });
    }
    group.bench_function("selection key", |b| {
        b.iter(|| selection_key(black_box(483), black_box(394), black_box(70)));
    });
    Ok(())
}

fn readers(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("gates/read 20 MB");
    group.sample_size(10);
    let rows = |gap: &str, end: &str| {
        let row = (0..3200).map(|at| if at % 97 == 0 { "1" } else { "0" }).collect::<Vec<_>>();
        (row.join(gap) + end).repeat(3200)
    };
    for (format, text) in [
        (MatrixFormat::Plain, rows(" ", "\n")),
        (MatrixFormat::Csv, rows(",", "\n")),
        (MatrixFormat::Dzn, format!("orders = [|{}];", rows(",", "|\n"))),
    ] {
        group.throughput(Throughput::Bytes(text.len() as u64));
        group.bench_function(format.name(), |b| {
            b.iter(|| read_matrix(&text, format, MatrixRows::Nets).expect("the matrix is valid"));
        });
    }
}

fn benches() {
    let mut criterion = Criterion::default().configure_from_args();
    searches(&mut criterion).expect("the problems are valid");
    genetic_parts(&mut criterion).expect("the problem is valid");
    readers(&mut criterion);
}

criterion_main!(benches);
