//! The sweep against the paper's own construction: a graph, and its longest paths.

use std::sync::Arc;

use layout_core::Stream;

use super::state::{LayerSet, State};
use super::structure::Structure;
use super::{LayerAssignment, Parameters, element_rectangles};
use crate::model::Scored;
use crate::{Block, BlockDesign, Orientations, PackingConstraints, Problem, Shape, check};

const ROOMS: [usize; 2] = [4, 3];

fn problem(orientations: Orientations, spacing: i64) -> Problem {
    let outlines: [&[(i64, i64)]; 4] = [
        &[(0, 0), (5, 0), (5, 2), (2, 2), (2, 7), (0, 7)],
        &[(2, 0), (3, 0), (3, 4), (6, 4), (6, 5), (0, 5), (0, 4), (2, 4)],
        &[(0, 0), (6, 0), (6, 1), (4, 1), (4, 3), (1, 3), (1, 6), (0, 6)],
        &[(0, 0), (3, 0), (3, 2), (0, 2)],
    ];
    let block = |corners: &&[(i64, i64)]| {
        Block::polygon(corners.to_vec()).unwrap().with_orientations(orientations)
    };
    let design = BlockDesign::new(outlines.iter().cycle().take(8).map(block)).unwrap();
    Problem::new(&design)
        .unwrap()
        .with_constraints(PackingConstraints::default().with_spacing(spacing))
        .unwrap()
}

fn structure(problem: &Problem) -> Arc<Structure<'_>> {
    let parameters = Parameters::default().with_grid(ROOMS[0], ROOMS[1]);
    Arc::new(Structure::new(problem.model(), &parameters).unwrap())
}

/// A random state, and whether each junction of each layer is h.
fn random_state<'a>(
    structure: &Arc<Structure<'a>>,
    stream: &mut Stream,
) -> (State<'a, f32>, Vec<[[bool; 4]; 5]>) {
    let mut rooms: Vec<usize> = (0..structure.room_count()).collect();
    stream.shuffle(&mut rooms);
    let mut state = State::new(structure, &rooms[..8]);
    let canonical = std::array::from_fn(|i| std::array::from_fn(|j| (i + j) % 2 == 1));
    let mut junctions = vec![canonical; structure.layers.multiplicity()];
    for _ in 0..60 {
        let (layer, i, j) =
            (stream.below(junctions.len()), 1 + stream.below(3), 1 + stream.below(2));
        state.flip(LayerSet::One(layer), [i, j]);
        junctions[layer][i][j] ^= true;
    }
    for item in 0..8 {
        state.reshape(item, structure.model.reshaped(item, &state.poses[item], stream));
    }
    state.compact();
    state.locate();
    (state, junctions)
}

/// Each block's y by section 3.3, or nothing if the longest paths do not exist. With `as_printed`,
/// the second edge of step 4 returns to u.
fn longest_paths(
    problem: &Problem,
    layers: &LayerAssignment,
    room_of: &[usize],
    junctions: &[[[bool; 4]; 5]],
    as_printed: bool,
) -> Option<Vec<i64>> {
    let [p, q] = ROOMS;
    let mut edges = Vec::new();
    for (layer, is_h) in junctions.iter().enumerate() {
        // Vertices 0 to 7 are the blocks. A seg is named by its leftmost room.
        let seg = |i: usize, j: usize| {
            let first = (1..=i).rev().find(|&i| j > 0 && j < q && !is_h[i][j]).unwrap_or(0);
            8 + (layer * (q + 1) + j) * p + first
        };
        for room in 0..p * q {
            let (u, v) = (seg(room % p, room / p), seg(room % p, room / p + 1));
            let block = room_of.iter().position(|&other| other == room);
            let Some((block, index)) = block.and_then(|b| Some((b, layers.element(b, layer)?)))
            else {
                edges.push((u, v, 0));
                continue;
            };
            let Shape::Hard(outline) = problem.design().blocks()[block].shape() else {
                unreachable!()
            };
            let element = element_rectangles(outline).unwrap()[index];
            edges.extend([
                (u, block, -element.y0()),
                (block, if as_printed { u } else { v }, element.y1()),
            ]);
        }
    }
    let mut length = vec![0; 8 + junctions.len() * (q + 1) * p];
    for _ in 0..20 {
        let before = length.clone();
        edges.iter().for_each(|&(u, v, weight)| length[v] = length[v].max(length[u] + weight));
        if length == before {
            return Some(length[..8].to_vec());
        }
    }
    None
}

#[test]
fn one_sweep_gives_the_longest_paths_and_the_printed_edge_gives_none() {
    let (problem, mut stream) = (problem(Orientations::AS_DRAWN, 0), Stream::new(0, 0));
    let structure = structure(&problem);
    for _ in 0..100 {
        let (state, junctions) = random_state(&structure, &mut stream);
        let paths = |as_printed| {
            longest_paths(&problem, &structure.layers, &state.room_of, &junctions, as_printed)
        };
        assert_eq!(paths(false), Some(state.poses.iter().map(|pose| pose.at[1]).collect()));
        assert_eq!(paths(true), None);
    }
}

/// How many of 300 random states, with turned blocks, are no legal packing.
fn illegal_states(problem: &Problem, structure: &Arc<Structure<'_>>) -> usize {
    let mut stream = Stream::new(1, 0);
    let is_legal = |poses: &[_]| match problem.model().score(poses) {
        Some(Scored::Legal { placement, .. }) => check(problem, &placement).is_ok(),
        _ => false,
    };
    (0..300).filter(|_| !is_legal(&random_state(structure, &mut stream).0.poses)).count()
}

#[test]
fn every_state_is_a_packing_with_layer_share_and_not_without() {
    let problem = problem(Orientations::ALL, 1);
    let mut structure = structure(&problem);
    assert_eq!(illegal_states(&problem, &structure), 0);
    Arc::make_mut(&mut structure).layers = LayerAssignment::new(&[2, 2, 1, 1, 2, 2, 1, 1]).unwrap();
    assert!(illegal_states(&problem, &structure) > 0);
}
