//! A floorplanner from the crate's parts alone: `cargo run -p multibsg --example own_annealer`.
//!
//! It anneals a sequence pair and the blocks' orientations, for a mix of area and wire length.

use multibsg::compact::Compactor;
use multibsg::incremental::Evaluator;
use multibsg::{
    Block, BlockDesign, BlockNet, Error, Measures, Orientation, PlacedBlock, Placement, Problem,
    SequencePair, Stream, check,
};

const BLOCKS: usize = 30;
const MOVES: i32 = 200_000;
/// The first and the last temperature, as shares of the cost.
const HOT: f64 = 0.02;
const COLD: f64 = 0.0005;

/// Random rectangles, in a ring of nets.
fn problem(stream: &mut Stream) -> Result<Problem, Error> {
    let mut side = || 10 + stream.below(30) as i64;
    let blocks: Result<Vec<_>, _> = (0..BLOCKS).map(|_| Block::rectangle(side(), side())).collect();
    let nets = (0..BLOCKS).map(|block| BlockNet::new([block, (block + 1) % BLOCKS]));
    let problem = Problem::new(&BlockDesign::new(blocks?)?.with_nets([], nets)?)?;
    let objective = problem.mixed_objective(0.3);
    problem.with_objective(objective)
}

/// Swaps two entries of one order or of both, or turns a block. Doing it again takes it back.
fn perturb(pair: &mut SequencePair, trial: &mut Placement, [kind, a, b]: [usize; 3]) {
    match kind {
        0 => pair.positive.swap(a, b),
        1 => pair.negative.swap(a, b),
        2 => {
            for block in pair.positive.iter_mut().chain(&mut pair.negative) {
                *block = if *block == a || *block == b { a + b - *block } else { *block };
            }
        }
        _ => {
            let turn = &mut trial.blocks_mut()[a].orientation;
            *turn = if *turn == Orientation::N { Orientation::W } else { Orientation::N };
        }
    }
}

fn anneal(problem: &Problem, stream: &mut Stream) -> Result<Placement, Error> {
    let row = Vec::from_iter(0..BLOCKS);
    let mut pair = SequencePair { positive: row.clone(), negative: row };
    let mut trial = Placement::new([PlacedBlock::default(); BLOCKS]);
    let mut compactor = Compactor::new(problem)?;
    compactor.compact(&pair, &mut trial)?;
    let mut evaluator = Evaluator::new(problem, trial.clone())?;
    let (mut best, mut least) = (trial.clone(), evaluator.measures().value);

    for step in 0..MOVES {
        let cost = evaluator.measures().value as f64;
        let temperature = cost * HOT * (COLD / HOT).powf(f64::from(step) / f64::from(MOVES));
        let change = [4, BLOCKS, BLOCKS].map(|bound| stream.below(bound));
        perturb(&mut pair, &mut trial, change);
        compactor.compact(&pair, &mut trial)?;
        let value = evaluator.move_blocks(trial.blocks().iter().copied().enumerate())?.value;
        if value < least {
            best.blocks_mut().copy_from_slice(trial.blocks());
            least = value;
        }
        if !stream.chance(((cost - value as f64) / temperature).exp()) {
            perturb(&mut pair, &mut trial, change);
            evaluator.undo();
        }
    }
    Ok(best)
}

fn floorplan() -> Result<Measures, Error> {
    let mut stream = Stream::new(1, 0);
    let problem = problem(&mut stream)?;
    check(&problem, &anneal(&problem, &mut stream)?)
}

fn main() -> Result<(), Error> {
    let found = floorplan()?;
    let (dead, wire) = (100.0 * found.dead_space(), found.twice_wire_length as f64 / 2.0);
    println!("{} x {}, {dead:.1}% dead space, wire length {wire}", found.width, found.height);
    Ok(())
}

#[test]
fn the_floorplan_is_legal_and_tight() -> Result<(), Error> {
    assert!(floorplan()?.dead_space() < 0.1);
    Ok(())
}
