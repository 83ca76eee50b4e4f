//! The building blocks, against their definitions and the checker.

use std::collections::HashMap;

use layout_testkit::strategy::{BlockDesigns, PackingProblems};
use multibsg::compact::Compactor;
use multibsg::incremental::Evaluator;
use multibsg::multi_bsg::{
    self, Axis, Junction, JunctionMatrix, Move, MultiBsg, Parameters, Vertex,
};
use multibsg::*;
use proptest::prelude::*;

use crate::support::*;

fn designs() -> BlockDesigns {
    BlockDesigns::default().with_max_blocks(12).with_max_nets(12)
}

/// In a die that has room for any packing, and whose corner is not (0, 0).
fn roomy(design: &BlockDesign, spacing: i64) -> Problem {
    let die = Die::Outline(Rect::new(-7, 5, 1 << 20, 1 << 20).try_into().unwrap());
    posed(&(design.clone(), free().with_die(die).with_spacing(spacing)), Objective::Area)
}

/// An allowed orientation and soft width, anywhere near the origin.
fn random_place(block: &Block, stream: &mut Stream) -> PlacedBlock {
    let allowed = Vec::from_iter(block.orientations().iter());
    let placed = PlacedBlock::at((stream.below(40) as i64 - 15, stream.below(40) as i64 - 15))
        .with_orientation(allowed[stream.below(allowed.len())]);
    match block.shape() {
        Shape::Soft(soft) => {
            placed.with_soft_width(soft.widths().nth(stream.below(soft.widths().count())).unwrap())
        }
        Shape::Hard(_) => placed,
    }
}

fn random_placement(problem: &Problem, stream: &mut Stream) -> Placement {
    let place = |(index, block)| {
        let fixed = problem.constraints().fixed.get(&BlockId::new(index));
        fixed.copied().unwrap_or_else(|| random_place(block, stream))
    };
    problem.design().blocks().iter().enumerate().map(place).collect()
}

/// The distances from x = 0. Only the moves of every other block are priced alone.
struct Leftwards;

impl Cost for Leftwards {
    fn cost(&self, placement: &Placement) -> u128 {
        placement.blocks().iter().map(|placed| u128::from(placed.position.x.unsigned_abs())).sum()
    }

    fn change(&self, placement: &Placement, block: BlockId, to: &PlacedBlock) -> Option<i128> {
        let change = to.position.x.abs() - placement.get(block)?.position.x.abs();
        block.index().is_multiple_of(2).then_some(change.into())
    }
}

fn longest_paths(bsg: &MultiBsg<'_>, axis: Axis) -> HashMap<Vertex, i64> {
    let mut lengths = HashMap::from([(Vertex::Source, 0)]);
    for edge in bsg.constraint_graph(axis) {
        let least = lengths[&edge.from] + edge.weight;
        lengths.entry(edge.to).and_modify(|length| *length = least.max(*length)).or_insert(least);
    }
    lengths
}

proptest! {
    #![proptest_config(config(200))]

    #[test]
    fn a_sequence_pair_gives_each_block_its_least_place(design in designs(), spacing in 0..3_i64, seed: u64) {
        let (problem, mut stream) = (roomy(&design, spacing), Stream::new(seed, 0));
        let (mut compactor, count) = (Compactor::new(&problem)?, design.blocks().len());
        let mut pair = SequencePair { positive: (0..count).collect(), negative: (0..count).collect() };
        for _ in 0..3 {
            stream.shuffle(&mut pair.positive);
            stream.shuffle(&mut pair.negative);
            let mut placement = random_placement(&problem, &mut stream);
            let size = compactor.compact(&pair, &mut placement)?;
            let measures = check(&problem, &placement)?;
            prop_assert_eq!(size, (measures.width, measures.height));
            let boxes = Vec::from_iter(design.outlines(&placement)?.iter().map(Polygon::bounding_box));
            let rank = |block| pair.positive.iter().position(|&other| other == block);
            for (place, &block) in pair.negative.iter().enumerate() {
                let (mut x, mut y) = (-7, 5);
                for &other in &pair.negative[..place] {
                    match rank(other) < rank(block) {
                        true => x = x.max(boxes[other].x1() + spacing),
                        false => y = y.max(boxes[other].y1() + spacing),
                    }
                }
                prop_assert_eq!(placement.blocks()[block].position, Point::new(x, y));
            }
        }
    }

    #[test]
    fn the_evaluator_equals_measure_after_moves_and_undos(
        posing in prop_oneof![PackingProblems::default().boxed(), designs().prop_map(|it| (it, free())).boxed()],
        objective in 0..4_usize, has_cost: bool, seed: u64,
    ) {
        use Objective::*;
        let objective = [Area, WireLength, Mixed { area: 2, wire: 3 }, Displacement][objective];
        let (problem, mut stream) = (posed(&posing, objective), Stream::new(seed, 0));
        let hint = random_placement(&problem, &mut stream);
        let problem = problem.with_hint(hint.blocks().iter().copied().enumerate().skip(2))?;
        let problem = if has_cost { problem.with_cost(Leftwards)? } else { problem };
        let mut evaluator = Evaluator::new(&problem, random_placement(&problem, &mut stream))?;
        for _ in 0..30 {
            let mut expected = evaluator.placement().clone();
            let (before, count) = (expected.clone(), expected.blocks().len());
            let moves = Vec::from_iter((0..stream.below(5).min(4 * count)).map(|_| {
                let block = stream.below(count);
                (block, random_placement(&problem, &mut stream).blocks()[block])
            }));
            if stream.chance(0.2) {
                let beyond = (stream.below(count + 1), PlacedBlock::at((MAX_COORDINATE, 0)));
                prop_assert!(evaluator.move_blocks(moves.into_iter().chain([beyond])).is_err());
                prop_assert!(!evaluator.undo());
            } else {
                moves.iter().for_each(|&(block, placed)| expected.blocks_mut()[block] = placed);
                prop_assert_eq!(evaluator.move_blocks(moves)?, measure(&problem, &expected)?);
                if stream.chance(0.5) {
                    prop_assert!(evaluator.undo() && !evaluator.undo());
                    expected = before;
                }
            }
            prop_assert_eq!(evaluator.placement(), &expected);
            prop_assert_eq!(evaluator.measures(), measure(&problem, &expected)?);
        }
    }

    #[test]
    fn every_multi_bsg_compacts_to_the_longest_paths_and_is_legal(
        design in designs(), spacing in 0..3_i64, as_printed: bool, seed: u64,
    ) {
        let (problem, mut stream) = (roomy(&design, spacing), Stream::new(seed, 0));
        let parameters = if as_printed { Parameters::as_printed() } else { Parameters::default() };
        let mut bsg = MultiBsg::new(&problem, &parameters.with_grid(5, 3))?;
        let mut rooms = Vec::from_iter((0..15).map(|room| (room % 5, room / 5)));
        stream.shuffle(&mut rooms);
        rooms.truncate(design.blocks().len());
        bsg.assign_rooms(&rooms)?;
        for (block, &room) in rooms.iter().enumerate() {
            prop_assert_eq!((bsg.room_of(block), bsg.block_in(room)), (Some(room), Some(block.into())));
        }
        for layer in 0..bsg.layers().multiplicity() {
            let draw = |_| [Junction::Horizontal, Junction::Vertical][stream.below(2)];
            let matrix = JunctionMatrix::from_fn(bsg.grid(), draw)?;
            bsg.set_junctions(layer, &matrix)?;
            prop_assert_eq!(bsg.junctions(layer), Some(&matrix));
        }
        for _ in 0..12 {
            let (before, step) = (bsg.compact()?.clone(), bsg.random_move(&mut stream));
            bsg.apply(step)?;
            let placement = bsg.compact()?.clone();
            check(&problem, &placement)?;
            let [x, y] = [Axis::X, Axis::Y].map(|axis| longest_paths(&bsg, axis));
            for (block, placed) in placement.blocks().iter().enumerate() {
                let vertex = Vertex::Block(block.into());
                prop_assert_eq!(placed.position, Point::new(x[&vertex] - 7, y[&vertex] + 5));
            }
            if stream.chance(0.3) {
                bsg.apply(step.inverse())?;
                prop_assert_eq!(bsg.compact()?, &before);
            }
        }
    }
}

#[test]
fn rotation_and_mirroring_compose_even_where_the_outline_stays() {
    use Orientation::*;
    let (problem, block) = (problem([rectangle(2, 2)], free()), BlockId::new(0));
    let mut bsg = MultiBsg::new(&problem, &Parameters::default()).unwrap();
    for (step, expected) in [
        (Move::Rotate(block, 1), W),
        (Move::Mirror(block, Axis::X), FW),
        (Move::Rotate(block, 255), FS),
        (Move::Mirror(block, Axis::Y), N),
    ] {
        bsg.apply(step).unwrap();
        assert_eq!(bsg.compact().unwrap().blocks()[0].orientation, expected);
    }
}

#[test]
fn the_parts_name_what_they_refuse() {
    let upright = rectangle(2, 1).with_orientations(Orientations::AS_DRAWN);
    let (plain, placed) = (problem(vec![upright.clone(); 2], free()), PlacedBlock::default());
    let compacted = |problem, positive: &[usize], placed: &[PlacedBlock]| {
        let pair = SequencePair { positive: positive.to_vec(), negative: vec![0, 1] };
        Compactor::new(problem)?.compact(&pair, &mut Placement::new(placed.to_vec()))
    };
    assert_eq!(compacted(&plain, &[0, 0], &[placed; 2]), Err(Error::Sequence(0.into())));
    assert_eq!(compacted(&plain, &[0], &[placed; 2]), Err(Error::Sequence(1.into())));
    let unknown = Error::from(PackingError::UnknownBlock(2.into()));
    assert_eq!(compacted(&plain, &[0, 1, 2], &[placed; 2]), Err(unknown.clone()));
    assert!(matches!(compacted(&plain, &[0, 1], &[placed]), Err(Error::Packing(_))));
    let turned = [placed, placed.with_orientation(Orientation::W)];
    assert_eq!(compacted(&plain, &[0, 1], &turned), Err(Error::Orientation(1.into())));

    let long = problem(vec![rectangle(MAX_COORDINATE, 1); 2], free());
    assert!(matches!(compacted(&long, &[0, 1], &[placed; 2]), Err(Error::OutOfRange(_))));
    let mut bsg = MultiBsg::new(&long, &Parameters::default()).unwrap();
    assert!(matches!(bsg.compact(), Err(Error::OutOfRange(_))));

    let fixed = problem(vec![upright; 2], free().with_fixed(1, PlacedBlock::at((5, 5))));
    assert!(matches!(Compactor::new(&fixed), Err(Error::UnsupportedBy { .. })));
    assert!(matches!(MultiBsg::new(&fixed, &Parameters::default()), Err(Error::Unsupported(_))));
    let moved = Evaluator::new(&fixed, Placement::new([placed; 2]));
    assert_eq!(moved.err(), Some(Error::Moved(1.into())));
    let ruled = Evaluator::new(&ruled_problem(12, 0), Placement::default()).err();
    assert!(matches!(ruled, Some(Error::UnsupportedBy { .. })));

    let mut bsg = MultiBsg::new(&plain, &Parameters::default().with_grid(2, 2)).unwrap();
    assert_eq!(bsg.apply(Move::Rotate(0.into(), 1)), Err(Error::Orientation(0.into())));
    assert_eq!(bsg.apply(Move::Mirror(2.into(), Axis::X)), Err(unknown));
    let wider = JunctionMatrix::from_fn((3, 2), |_| Junction::Vertical).unwrap();
    for refused in [
        bsg.apply(Move::Interchange((0, 0), (usize::MAX, usize::MAX))),
        bsg.apply(Move::Flip { layer: 1, junction: (1, 1) }),
        bsg.apply(Move::Flip { layer: 0, junction: (0, 1) }),
        bsg.assign_rooms(&[(1, 1), (1, 1)]),
        bsg.set_junctions(0, &wider),
        JunctionMatrix::from_fn((usize::MAX, 0), |_| Junction::Vertical).map(drop),
    ] {
        assert!(matches!(refused, Err(Error::Parameter(_))));
    }
    assert_eq!(bsg.room_of(0), Some((0, 0)));
}

#[test]
fn the_printed_layers_are_those_of_equations_1_and_2() {
    for (count, multiplicity) in [(1, 5), (4, 5), (5, 7), (10, 9), (33, 13)] {
        let problem =
            problem([vec![l_shape(3, 2, 1); count], vec![rectangle(1, 1)]].concat(), free());
        let bsg = MultiBsg::new(&problem, &Parameters::as_printed()).unwrap();
        let column = |block| {
            Vec::from_iter(
                (0..multiplicity).map(|layer| bsg.layers().element(block, layer).unwrap()),
            )
        };
        assert_eq!(
            (bsg.layers().multiplicity(), column(count)),
            (multiplicity, vec![0; multiplicity])
        );
        if count == 5 {
            assert_eq!([column(1), column(4)], [[0, 1, 0, 0, 1, 1, 0], [0, 1, 1, 1, 0, 1, 0]]);
        }
        for (a, b) in (0..count).flat_map(|a| (0..a).map(move |b| (a, b))) {
            let pairs = std::collections::BTreeSet::from_iter(column(a).into_iter().zip(column(b)));
            assert_eq!(pairs.len(), 4, "Layer-Share of {a} and {b}");
        }
    }
}

/// What Theorem 4.1 claims, on a grid that is smaller than it asks for.
#[test]
fn as_printed_three_convex_blocks_reach_their_optimum() {
    let mut stream = Stream::new(4, 0);
    for _ in 0..8 {
        let mut side = || 2 + stream.below(3) as i64;
        let blocks =
            [l_shape(side(), side(), 1), l_shape(side(), side(), 1), rectangle(side() - 1, 1)];
        let problem = problem(blocks, free());
        let least = optimum(&problem).unwrap().value;
        let options = work(300).with_target(least);
        let outcome = multi_bsg::solve(&problem, &Parameters::as_printed(), &options).unwrap();
        assert_eq!(verified(&problem, &outcome).area, least);
    }
    let soft = problem([Block::soft(6, 0.5, 2.0).unwrap()], free());
    let refused = multi_bsg::solve(&soft, &Parameters::as_printed(), &work(1));
    assert!(matches!(refused, Err(Error::Unsupported(_))));
}
