//! The eigenvalue bound: what `solve` gains by it, and its checker against brute force.

use cutwidth_gs::*;
use proptest::collection::vec;
use proptest::prelude::*;

use crate::support::*;

/// About half of all pairs of cells, with no structure.
fn dense(cells: usize) -> Problem {
    let pairs = (0..cells).flat_map(|a| (0..a).map(move |b| [a, b]));
    let edges = pairs.filter(|[a, b]| (a * a * b + 7 * b * b + a) % 1009 % 2 == 0);
    Problem::new(&Netlist::new(cells, edges).unwrap()).unwrap()
}

/// The clique on four cells has width 4, which the matrix of all ones proves.
fn clique_and_proof() -> (Problem, WidthMatrix) {
    let pairs = (0..4).flat_map(|a| (0..a).map(move |b| [a, b]));
    let problem = Problem::new(&Netlist::new(4, pairs).unwrap()).unwrap();
    let (cells, diagonal) = (problem.netlist().cells().collect(), vec![99; 4]);
    (
        problem,
        WidthMatrix { cells, scale: 100, triangles: vec![], diagonal, balance: vec![10_240; 4] },
    )
}

fn proved(problem: &Problem, matrix: &WidthMatrix) -> Result<u64, Error> {
    match check_bound(problem, u64::MAX, &Certificate::Eigenvalue(matrix.clone())) {
        Err(Error::Unproved { proved, .. }) => Ok(proved),
        other => Err(other.unwrap_err()),
    }
}

#[test]
fn a_dense_graph_gets_a_bound_near_its_width() {
    let problem = dense(60);
    let outcome = solve(&problem, &work(300)).unwrap();
    let (width, bound) = verified(&problem, &outcome);
    assert!(bound * 100 >= width * 95, "{bound} of {width}");
    assert!(matches!(outcome.certificate(), Certificate::Eigenvalue(_)));
}

#[test]
fn a_quick_run_spends_nothing_on_it() {
    let outcome = solve(&dense(30), &Options::default().with_effort(Effort::Quick)).unwrap();
    assert!(outcome.stats().work.contains(&(Engine::Eigenvalue, 0)));
}

#[test]
fn each_fault_in_a_matrix_is_refused() {
    let (problem, proof) = clique_and_proof();
    assert_eq!(proved(&problem, &proof), Ok(4));
    let faults: [fn(&mut WidthMatrix); 12] = [
        |it| it.diagonal[3] = 100,
        |it| it.diagonal[0] = i64::MAX,
        |it| it.diagonal[0] = i64::MIN,
        |it| it.diagonal.truncate(3),
        |it| it.balance = vec![0; 4],
        |it| it.balance.push(1),
        |it| it.scale = 0,
        |it| it.cells[1] = it.cells[0],
        |it| it.cells = (0..1025).map(CellId::new).collect(),
        |it| it.triangles.push((0, 4, 0, vec![])),
        |it| it.triangles.push((0, 1, 3, vec![0, 0])),
        |it| it.triangles.push((0, 1, 2, vec![i32::MIN])),
    ];
    for (index, fault) in faults.into_iter().enumerate() {
        let mut forged = proof.clone();
        fault(&mut forged);
        assert!(matches!(proved(&problem, &forged), Err(Error::Certificate(_))), "fault {index}");
    }
}

#[test]
fn a_large_matrix_ends_with_the_budget() {
    let problem = Problem::new(&grid(32, 32)).unwrap();
    let (cells, diagonal) = (problem.netlist().cells().collect(), vec![-5; 1024]);
    let matrix =
        WidthMatrix { cells, scale: 1, triangles: vec![], diagonal, balance: vec![1; 1024] };
    let answer = verify(&problem, 1, &Certificate::Eigenvalue(matrix), &work(5));
    assert_eq!(answer, Verification::Unfinished(Stop::WorkLimit));
}

/// A problem, and a matrix on some of its cells in which `extreme` in 20 numbers are at each limit.
fn matrices(extreme: u32) -> impl Strategy<Value = (Problem, WidthMatrix)> {
    let number = move |usual: std::ops::Range<i32>| prop_oneof![20 => usual, extreme => Just(i32::MAX), extreme => Just(i32::MIN)];
    netlists(9).prop_filter("a cell", |it| it.cell_count() > 0).prop_flat_map(move |netlist| {
        let (problem, all) = (Problem::new(&netlist).unwrap(), netlist.cell_count());
        let cells =
            prop::sample::subsequence(Vec::from_iter(netlist.cells()), all.div_ceil(2)..=all);
        let cell = || 0..all.div_ceil(2) as u16;
        let triangles = vec((cell(), cell(), cell(), vec(number(-30..30), 1)), 0..6);
        let (diagonal, balance) = (vec(number(-60..60), all), vec(number(-9000..90_000), all));
        (Just(problem), cells.prop_shuffle(), triangles, diagonal, balance).prop_map(
            |(problem, cells, triangles, diagonal, mut balance)| {
                let diagonal = diagonal[..cells.len()].iter().map(|&it| it.into()).collect();
                balance.truncate(cells.len());
                (problem, WidthMatrix { cells, scale: 100, triangles, diagonal, balance })
            },
        )
    })
}

proptest! {
    #![proptest_config(config(2000))]

    /// Each diagonal entry in turn is raised as far as the checker allows.
    #[test]
    fn the_tightest_matrix_proves_no_more_than_the_optimum((problem, mut matrix) in matrices(0)) {
        let mut step = 1 << 13;
        matrix.diagonal.iter_mut().for_each(|entry| *entry -= 3 * step);
        prop_assert!(proved(&problem, &matrix).is_ok());
        while step > 0 {
            for cell in 0..matrix.cells.len() {
                matrix.diagonal[cell] += step;
                if proved(&problem, &matrix).is_err() {
                    matrix.diagonal[cell] -= step;
                }
            }
            step = step * 2 / 3;
        }
        prop_assert!(proved(&problem, &matrix).unwrap() <= least_width(&problem));
    }

    #[test]
    fn extreme_numbers_overflow_nothing(
        (problem, mut matrix) in matrices(3),
        scale in prop_oneof![Just(1), Just(u32::MAX)],
        shift in 0..33,
    ) {
        matrix.scale = scale;
        matrix.diagonal.iter_mut().for_each(|entry| *entry <<= shift);
        prop_assert!(proved(&problem, &matrix).unwrap_or(0) <= least_width(&problem));
    }
}
