//! Rectangles that fill a strip or a die exactly.

use layout_core::Stream;
use multibsg::*;

use crate::support::*;

/// Cuts a box into `count` rectangles that may not turn, the largest first each time.
fn cut(size: [i64; 2], count: usize, seed: u64) -> Vec<Block> {
    let (mut sizes, mut stream) = (vec![size], Stream::new(seed, 0));
    while sizes.len() < count {
        sizes.sort_by_key(|[width, height]| width * height);
        let mut parts = [sizes.pop().unwrap(); 2];
        let axis = usize::from(parts[0][1] > parts[0][0]);
        parts[0][axis] = 1 + stream.below(parts[0][axis] as usize - 1) as i64;
        parts[1][axis] -= parts[0][axis];
        sizes.extend(parts);
    }
    let blocks = sizes.into_iter().map(|[width, height]| rectangle(width, height));
    blocks.map(|block| block.with_orientations(Orientations::AS_DRAWN)).collect()
}

fn assert_tiled(problem: &Problem, area: u128) {
    let outcome = solve(problem, &work(100)).unwrap();
    assert_eq!(verified(problem, &outcome).area, area);
    assert_eq!(outcome.stats().found_by, Some(Engine::Tiling));
}

#[test]
fn a_strip_is_filled_without_dead_space() {
    let strip = free().with_die(Die::Width(80));
    assert_tiled(&problem(cut([80, 120], 300, 1), strip), 80 * 120);
}

#[test]
fn a_die_is_filled_but_for_its_spare_cells() {
    let mut blocks = cut([40, 60], 80, 0);
    blocks.sort_by_key(Block::area);
    blocks.drain(..2);
    assert_tiled(&problem(blocks, die(40, 60)), 40 * 60);
}

#[test]
fn a_strip_that_has_no_tiling_is_not_called_optimal() {
    // Each row of 10 holds at most three of these, so the area's height of 18 is out of reach.
    let problem = problem(vec![rectangle(3, 3); 20], free().with_die(Die::Width(10)));
    let outcome = solve(&problem, &work(20)).unwrap();
    assert!(outcome.stats().work.iter().any(|&(engine, _)| engine == Engine::Tiling));
    assert_eq!((verified(&problem, &outcome).height, outcome.status()), (21, Status::Feasible));
}
