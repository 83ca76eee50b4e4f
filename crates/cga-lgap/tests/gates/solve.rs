//! `solve` on larger matrices.

use cga_lgap::*;

use crate::support::*;

#[test]
fn a_graph_takes_one_track_more_than_its_pathwidth() {
    let grid = |side: usize| {
        let across = (0..side * side).filter(move |at| at % side > 0).map(|at| [at - 1, at]);
        across.chain((side..side * side).map(move |at| [at - side, at])).collect::<Vec<_>>()
    };
    let tree = |size: usize| (1..size).map(|at| [(at - 1) / 2, at]).collect::<Vec<_>>();
    for (vertices, edges, pathwidth) in [(36, grid(6), 6), (31, tree(31), 2), (63, tree(63), 3)] {
        let edges = &edges;
        let net = |vertex| (0..edges.len()).filter(move |&edge| edges[edge].contains(&vertex));
        let netlist = Netlist::new(edges.len(), (0..vertices).map(net)).unwrap();
        let problem = Problem::new(&netlist).unwrap().with_objective(Objective::Tracks).unwrap();
        let outcome = solve(&problem, &work(2000)).unwrap();
        assert_eq!(verified(&problem, &outcome).0, pathwidth + 1);
        assert_eq!(outcome.status(), Status::Optimal);
    }
}

#[test]
fn a_target_ends_the_run() {
    let problem = hard();
    let first = solve(&problem, &work(0)).unwrap();
    let stop = |target| solve(&problem, &work(1000).with_target(target)).unwrap().stop();
    assert_eq!(stop(first.value().unwrap() - 1), Stop::TargetReached);
    assert_eq!(stop(first.lower_bound() + 1), Stop::TargetRefuted);
}

#[test]
fn each_size_of_bit_set_and_a_matrix_past_them_all_is_searched() {
    for nets in [64, 65, 129, 257, 513, 1024, 1100] {
        let ring = Netlist::new(nets, (0..nets).map(|gate| [gate, (gate + 1) % nets])).unwrap();
        let problem = Problem::new(&ring).unwrap().with_objective(Objective::Tracks).unwrap();
        let outcome = solve(&problem, &work(100)).unwrap();
        assert_eq!((verified(&problem, &outcome).0, outcome.lower_bound()), (3, 3));
        let problem = Problem::new(&sparse(nets / 2, nets, 1)).unwrap();
        let [first, later] = [0, 150].map(|millions| solve(&problem, &work(millions)).unwrap());
        assert!(verified(&problem, &later) < verified(&problem, &first));
    }
}

/// It has more nets than the exact search takes, so annealing and its windows do the work.
#[test]
fn a_shuffled_band_is_laid_out_more_narrowly_than_it_was_made() {
    let stream = &mut layout_core::Stream::new(5, 0);
    let mut gates: Vec<usize> = (0..1500).collect();
    stream.shuffle(&mut gates);
    let net = |at: usize| [at, at + 1, at + 2 + stream.below(8)].map(|at| gates[at]);
    let netlist = Netlist::new(1500, (0..1490).map(net)).unwrap();
    let netlist = netlist.with_weights((0..1490).map(|net| 1 + net % 3)).unwrap();
    let netlist = netlist.with_terminals([(0, Side::Left), (1489, Side::Right)]).unwrap();
    let problem = Problem::new(&netlist).unwrap().with_objective(Objective::Tracks).unwrap();
    let made = check(&problem, &problem.layout(gates).unwrap()).unwrap().tracks;
    assert!(verified(&problem, &solve(&problem, &work(300)).unwrap()).0 < made);
}
