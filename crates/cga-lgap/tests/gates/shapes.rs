//! The bounds from trees and meshes, and proofs that use symmetry.

use cga_lgap::*;
use proptest::prelude::*;

use crate::support::*;

/// The outcome on a graph's matrix, once its layout and bound are confirmed and no higher bound is.
fn solved(
    vertices: usize,
    edges: impl IntoIterator<Item = [usize; 2]>,
    options: &Options,
) -> Outcome {
    let found = pathwidth::solve(&Netlist::new(vertices, edges).unwrap(), options).unwrap();
    verified(&found.problem, &found.outcome);
    let mut forged = found.outcome.certificate().clone();
    if matches!(forged.track_argument, TrackArgument::Tree(_) | TrackArgument::Mesh(_)) {
        forged.track_bound += 1;
        assert!(matches!(check_bound(&found.problem, 0, &forged), Err(Error::Unproved { .. })));
    }
    found.outcome
}

/// The tracks of a tree, by the theorem itself: t + 1 if a vertex has three branches that need t.
fn needs(tree: &[Vec<usize>], part: &[usize], tracks: u64) -> bool {
    if tracks <= 2 {
        return part.len() as u64 >= tracks;
    }
    let branch = |centre: usize, first: usize| {
        let (mut reached, mut pending) = (vec![], vec![(first, centre)]);
        while let Some((at, from)) = pending.pop() {
            if part.contains(&at) {
                reached.push(at);
                pending
                    .extend(tree[at].iter().filter(|&&next| next != from).map(|&next| (next, at)));
            }
        }
        reached
    };
    part.iter().any(|&centre| {
        let branches = tree[centre].iter().map(|&first| branch(centre, first));
        tree[centre].len() >= 3
            && branches.filter(|branch| needs(tree, branch, tracks - 1)).count() >= 3
    })
}

proptest! {
    #![proptest_config(config(60))]

    #[test]
    fn the_bound_on_a_tree_is_exact(draws in prop::collection::vec(any::<usize>(), 65..140), reach in 2..40_usize) {
        let parent = |child: usize| child - 1 - draws[child - 1] % child.min(reach);
        let edges: Vec<_> = (1..=draws.len()).map(|child| [parent(child), child]).collect();
        let mut tree = vec![Vec::new(); draws.len() + 1];
        for &[a, b] in &edges {
            tree[a].push(b);
            tree[b].push(a);
        }
        let all: Vec<usize> = (0..tree.len()).collect();
        let tracks = (1..).take_while(|&tracks| needs(&tree, &all, tracks)).last();
        let outcome = solved(tree.len(), edges, &work(20));
        prop_assert_eq!(Some(outcome.lower_bound()), tracks);
    }
}

#[test]
fn large_trees_are_bounded_by_their_shape() {
    for (arity, vertices, tracks) in [(3, 3280, 8), (2, 4095, 7), (2, 2047, 6)] {
        let outcome = solved(vertices, (1..vertices).map(|at| [(at - 1) / arity, at]), &work(100));
        assert!(matches!(outcome.certificate().track_argument, TrackArgument::Tree(_)));
        assert_eq!(outcome.lower_bound(), tracks);
    }
}

#[test]
fn a_grid_is_bounded_by_its_shorter_side_with_or_without_diagonals() {
    for (steps, least) in [(&[(0, 1), (1, 0)][..], 24), (&[(0, 1), (1, 0), (1, 1)], 20)] {
        let vertex = |row: usize, column: usize| (row * 50 + column) * 7 % 1200;
        let cells = (0..24).flat_map(|row| (0..50).map(move |column| (row, column)));
        let edges = cells.flat_map(|(row, column)| {
            let inside =
                steps.iter().filter(move |(down, right)| row + down < 24 && column + right < 50);
            inside
                .map(move |(down, right)| [vertex(row, column), vertex(row + down, column + right)])
        });
        let outcome = solved(1200, edges, &work(150));
        assert!(matches!(outcome.certificate().track_argument, TrackArgument::Mesh(_)));
        assert!(outcome.lower_bound() >= least, "{}", outcome.lower_bound());
    }
}

#[test]
fn a_mesh_whose_paths_miss_each_other_is_refused() {
    let problem =
        Problem::new(&Netlist::new(5, (0..4).map(|gate| [gate, gate + 1])).unwrap()).unwrap();
    let paths = |nets: [usize; 2]| nets.map(|net| vec![NetId::new(net)]).to_vec();
    let mut certificate = Certificate::default();
    certificate.track_argument = TrackArgument::Mesh([paths([0, 2]), paths([1, 3])]);
    assert!(matches!(check_bound(&problem, 0, &certificate), Err(Error::Certificate(_))));
}

/// The six-dimensional cube has pathwidth 23.
#[test]
fn a_proof_lists_the_symmetries_that_it_used() {
    let edges = (0..64).flat_map(|at| (0..6).map(move |bit| [at, at ^ 1 << bit]));
    let outcome = solved(64, edges.filter(|[a, b]| a < b), &work(1000));
    assert_eq!((outcome.status(), outcome.value()), (Status::Optimal, Some(24)));
    assert!(!outcome.certificate().symmetries.is_empty());
}
