//! What the tests share.

use layout_core::Stream;
use layout_testkit::oracle::{PackingOptimum, displacement_value, least_packing, packing_value};
use multibsg::*;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

pub fn config(cases: u32) -> ProptestConfig {
    let (rng_seed, max_shrink_iters) = (RngSeed::Fixed(1), 10_000);
    let usual = ProptestConfig::default();
    ProptestConfig { cases, rng_seed, max_shrink_iters, failure_persistence: None, ..usual }
}

pub fn posed(
    (design, constraints): &(BlockDesign, PackingConstraints),
    objective: Objective,
) -> Problem {
    let problem = Problem::new(design).unwrap().with_constraints(constraints.clone()).unwrap();
    problem.with_objective(objective).unwrap()
}

pub fn optimum(problem: &Problem) -> Option<PackingOptimum> {
    least_packing(problem.design(), problem.constraints(), problem.objective()).unwrap()
}

pub fn expected_evidence(certificate: &Certificate) -> Evidence {
    match certificate {
        Certificate::Sizes | Certificate::NoRoom | Certificate::TooLarge(_) => Evidence::Verified,
        Certificate::Search => Evidence::Search,
        _ => panic!("{certificate:?} is not listed"),
    }
}

pub fn assert_bound_holds<T>(problem: &Problem, outcome: &Outcome<T>) {
    let evidence = check_bound(problem, outcome.lower_bound(), outcome.certificate());
    assert_eq!(evidence, Ok(expected_evidence(outcome.certificate())));
    let nothing_fits = outcome.status() == Status::Infeasible;
    let bound = if nothing_fits { u128::MAX } else { outcome.lower_bound() };
    let verification = verify(problem, bound, outcome.certificate(), &work(20_000));
    assert_eq!(verification, Verification::Confirmed);
}

pub fn rectangle(width: i64, height: i64) -> Block {
    Block::rectangle(width, height).unwrap()
}

pub fn polygon(corners: &[(i64, i64)]) -> Block {
    Block::polygon(corners.iter().copied()).unwrap()
}

pub fn l_shape(width: i64, height: i64, arm: i64) -> Block {
    polygon(&[(0, 0), (width, 0), (width, arm), (arm, arm), (arm, height), (0, height)])
}

/// A U whose notch is `width` by `depth`, with walls of 1.
pub fn u_shape(width: i64, depth: i64) -> Block {
    let (right, top) = (width + 2, depth + 1);
    polygon(&[
        (0, 0),
        (right, 0),
        (right, top),
        (right - 1, top),
        (right - 1, 1),
        (1, 1),
        (1, top),
        (0, top),
    ])
}

pub fn problem(
    blocks: impl IntoIterator<Item = Block>,
    constraints: PackingConstraints,
) -> Problem {
    Problem::new(&BlockDesign::new(blocks).unwrap()).unwrap().with_constraints(constraints).unwrap()
}

pub fn free() -> PackingConstraints {
    PackingConstraints::default()
}

pub fn die(width: i64, height: i64) -> PackingConstraints {
    free().with_die(Die::rectangle(width, height).unwrap())
}

pub fn work(millions: u64) -> Options {
    Options::default().with_work(millions * 1_000_000)
}

/// Rectangles with an L among every four, in a ring of nets.
pub fn mixed_design(count: usize, seed: u64) -> BlockDesign {
    let mut stream = Stream::new(seed, 0);
    let blocks = (0..count).map(|index| {
        let [width, height] = [(); 2].map(|()| 6 + stream.below(30) as i64);
        if index % 4 == 0 { l_shape(width, height, 4) } else { rectangle(width, height) }
    });
    let nets = (0..count).map(|index| BlockNet::new([index, (index + 1) % count]));
    BlockDesign::new(blocks).unwrap().with_nets([], nets).unwrap()
}

/// The measures of the best packing, after checking it and the bound.
pub fn verified<T>(problem: &Problem, outcome: &Outcome<T>) -> Measures {
    let measures = check(problem, outcome.best().expect("a packing")).unwrap();
    assert_eq!(outcome.value(), Some(measures.value));
    assert!(outcome.lower_bound() <= measures.value);
    assert_bound_holds(problem, outcome);
    measures
}

pub fn packed(problem: &Problem, millions: u64) -> Measures {
    verified(problem, &solve(problem, &work(millions)).unwrap())
}

/// The oracle's value of a placement, or `None` if it is not legal.
pub fn oracle_value(
    problem: &Problem,
    hint: &[(BlockId, PlacedBlock)],
    placement: &Placement,
) -> Option<u128> {
    let (design, constraints) = (problem.design(), problem.constraints());
    match problem.objective() {
        Objective::Displacement => displacement_value(design, constraints, hint, placement),
        other => packing_value(design, constraints, other, placement),
    }
    .unwrap()
}

/// At least 12 blocks with room to spare, among them polygons, soft blocks and a fixed one, under
/// every kind of rule. The seed also chooses the die, the grid and the penalty.
pub fn ruled_problem(count: usize, seed: u64) -> Problem {
    use PackingRule::*;
    let mut stream = Stream::new(seed, 0);
    // Sides are multiples of 4, so that centres can be level on the grid.
    let mut blocks = Vec::from_iter((0..count).map(|index| {
        let [width, height] = [(); 2].map(|()| 8 + 4 * stream.below(6) as i64);
        if index % 4 == 0 { l_shape(width, height, 4) } else { rectangle(width, height) }
    }));
    blocks[1] = blocks[0].clone();
    (blocks[6], blocks[7]) =
        (Block::soft(250, 0.5, 2.0).unwrap(), Block::soft(240, 0.5, 2.0).unwrap());
    let nets = (0..count).map(|index| BlockNet::new([index, (index + 1) % count]));
    let design = BlockDesign::new(blocks).unwrap().with_nets([], nets).unwrap();
    let side = (2 * design.block_area()).isqrt() as i64 / 4 * 4 + 20;
    let id = BlockId::new;
    let mut constraints = (if seed % 4 == 3 { free() } else { die(side, side) })
        .with_fixed(11, PlacedBlock::at((0, 0)))
        .with_rule(Symmetry {
            pairs: vec![[id(0), id(1)]],
            centred: vec![id(2)],
            axis: SymmetryAxis::Either,
        })
        .with_rule(Abut(vec![id(3), id(4), id(6)]))
        .with_rule(Boundary { block: id(5), sides: vec![BoxSide::Top] })
        .with_rule(SameShape(vec![id(6), id(7)]))
        .with_rule(Halo { block: id(8), margins: [1, 2, 3, 0] })
        .with_rule(Region { block: id(9), region: Rect::new(side / 2, 0, side, side / 2) })
        .with_rule(Align { blocks: vec![id(9), id(10)], edge: AlignedEdge::CentreX });
    if seed % 2 == 1 {
        constraints = constraints.with_rule(Grid { step: (2, 2).into(), origin: (0, 0).into() });
    }
    constraints.penalty = (seed % 4 == 2).then_some(40_000);
    posed(&(design, constraints), Objective::Area)
}
