//! `solve` on the whole model.

use cutwidth_gs::*;
use proptest::prelude::*;

use crate::oracle::*;

fn solved(problem: &Problem, millions: u64) -> (u64, u64) {
    verified(problem, &solve(problem, &work(millions)).unwrap())
}

proptest! {
    #![proptest_config(config(400))]

    #[test]
    fn small_netlists_are_solved_and_proved(netlist in netlists(11)) {
        let problem = Problem::new(&netlist).unwrap();
        let least = least_width(&problem);
        prop_assert_eq!(solved(&problem, 50), (least, least));
    }

    #[test]
    fn fixed_cells_stay_and_are_proved(netlist in netlists(9), first in 0..9_usize, count in 1..4_usize) {
        let cells = netlist.cell_count();
        let fixed = (0..count.min(cells)).map(|cell| (cell, (first + cells - cell) % cells));
        let problem = Problem::new(&netlist).unwrap().with_fixed(fixed).unwrap();
        let least = least_width(&problem);
        prop_assert_eq!(solved(&problem, 50), (least, least));
    }

    #[test]
    fn the_pin_model_is_solved_and_proved(netlist in pinned_netlists()) {
        let least = least_pin_width(&netlist);
        prop_assert_eq!(solved(&Problem::new(&netlist).unwrap(), 50), (least, least));
    }

    #[test]
    fn relabelling_changes_no_proved_width(netlist in netlists(14), shift in 1..14_usize) {
        let cells = netlist.cell_count();
        let ends = |net| netlist.cells_of(net).iter().map(|c| cells - 1 - (c.index() + shift) % cells);
        let relabelled = Netlist::new(cells, netlist.nets().map(ends))
            .and_then(|n| n.with_weights(netlist.nets().map(|net| netlist.weight(net))))
            .and_then(|n| n.with_terminals(netlist.terminals()));
        let [a, b] = [netlist, relabelled.unwrap()].map(|n| solved(&Problem::new(&n).unwrap(), 200));
        prop_assert_eq!((a, a.0), (b, b.1));
    }
}

#[test]
fn a_grid_is_laid_out_at_its_optimum_and_proved() {
    assert_eq!(solved(&Problem::new(&grid(9, 25)).unwrap(), 2000), (10, 10));
}

#[test]
fn a_clique_is_proved_by_its_dense_part() {
    let pairs = (0..60).flat_map(|a| (0..a).map(move |b| [a, b]));
    let problem = Problem::new(&Netlist::new(60, pairs).unwrap()).unwrap();
    let outcome = solve(&problem, &work(100)).unwrap();
    assert_eq!(verified(&problem, &outcome), (900, 900));
    assert!(matches!(outcome.certificate(), Certificate::DensePart { .. }));
}

#[test]
fn of_two_rows_of_one_width_the_shorter_is_preferred() {
    // The bus sets the width, and leaves the path free to wander.
    let nets = (0..29).map(|cell| [cell * 7 % 30, (cell + 1) * 7 % 30]).chain([[30, 31]]);
    let netlist = Netlist::new(32, nets).unwrap().with_weights([1; 29].into_iter().chain([40]));
    let problem = Problem::new(&netlist.unwrap()).unwrap();
    let outcome = solve(&problem, &work(50).with_start(problem.layout(0..32).unwrap())).unwrap();
    assert_eq!(check(&problem, outcome.best().unwrap()).unwrap().wire_length, 29 + 40);
}

#[test]
fn a_target_ends_the_run_once_it_is_reached_or_refuted() {
    let problem = Problem::new(&tangle(200)).unwrap();
    let run = |target| solve(&problem, &work(10_000).with_target(target)).unwrap();
    let (reached, refuted) = (run(300), run(20));
    assert!(reached.value() <= Some(300) && refuted.lower_bound() > 20);
    assert!(reached.work() + refuted.work() < 1_000_000_000);
}

#[test]
fn fixed_cells_are_honoured_in_a_large_row() {
    let fixed = [(0, 150), (17, 0), (99, 299)];
    let problem = Problem::new(&grid(6, 50)).unwrap().with_fixed(fixed).unwrap();
    let (width, bound) = solved(&problem, 300);
    assert!(bound <= width && width <= 7 + 3 * 4, "{width}");
}
