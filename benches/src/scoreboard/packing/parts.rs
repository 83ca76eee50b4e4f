//! The speed of the building blocks.

use std::hint::black_box;

use multibsg::compact::Compactor;
use multibsg::incremental::Evaluator;
use multibsg::{PlacedBlock, Placement, Problem, SequencePair, Stream, measure};

use super::wire_problem;
use crate::data::Result;
use crate::measure::{processor_timed, timed};
use crate::scoreboard::{Setting, head};

/// A random sequence pair for a problem's hard blocks, and its packing.
pub fn random_packing(problem: &Problem, stream: &mut Stream) -> Result<(SequencePair, Placement)> {
    let blocks = problem.design().blocks().len();
    let [positive, negative] = [(); 2].map(|()| {
        let mut order = Vec::from_iter(0..blocks);
        stream.shuffle(&mut order);
        order
    });
    let pair = SequencePair { positive, negative };
    let mut placement = Placement::new(vec![PlacedBlock::default(); blocks]);
    Compactor::new(problem)?.compact(&pair, &mut placement)?;
    Ok((pair, placement))
}

/// Exchanges the places of two random blocks, takes that back, and returns the value between.
pub fn try_exchange(evaluator: &mut Evaluator<'_>, stream: &mut Stream) -> Result<u128> {
    let blocks = evaluator.placement().blocks();
    let [a, b] = [(); 2].map(|()| stream.below(blocks.len()));
    let value = evaluator.move_blocks([(a, blocks[b]), (b, blocks[a])])?.value;
    evaluator.undo();
    Ok(value)
}

/// Prints how often `step` runs in a second of the processor's time, or else of the clock's.
fn row<T>(work: &str, steps: u32, mut step: impl FnMut() -> Result<T>) -> Result<()> {
    let run = || (0..steps).try_for_each(|_| step().map(|done| drop(black_box(done))));
    let ((result, seconds), busy) = processor_timed(|| timed(run));
    result.map(|()| println!("| {work} | {:.0} |", f64::from(steps) / busy.unwrap_or(seconds)))
}

/// On n100 with its nets, and one thread.
pub fn speed(setting: &Setting) -> Result<()> {
    head(&["Work on n100", "Times a second"]);
    let (problem, _) = wire_problem(&setting.data, "n100")?;
    let mut stream = Stream::new(setting.seed, 0);
    let (pair, mut placement) = random_packing(&problem, &mut stream)?;
    let (mut evaluator, blocks) =
        (Evaluator::new(&problem, placement.clone())?, pair.positive.len());
    let (side, mut compactor) = (evaluator.measures().width as u64, Compactor::new(&problem)?);
    for (work, undoes) in [("Move a block", false), ("Move a block, and undo", true)] {
        row(work, 3_000_000, || {
            let to =
                PlacedBlock::at((stream.below_u64(side) as i64, stream.below_u64(side) as i64));
            let moved = evaluator.move_blocks([(stream.below(blocks), to)])?;
            Ok((moved, undoes && evaluator.undo()))
        })?;
    }
    row("Exchange two blocks, and undo", 2_000_000, || try_exchange(&mut evaluator, &mut stream))?;
    row("Compact a sequence pair", 300_000, || Ok(compactor.compact(&pair, &mut placement)?))?;
    row("Swap two entries of the pair, compact, move all, and undo", 100_000, {
        let (mut pair, mut evaluator) =
            (pair.clone(), Evaluator::new(&problem, placement.clone())?);
        let (stream, mut trial) = (&mut stream, placement.clone());
        move || {
            let [a, b] = [(); 2].map(|()| stream.below(blocks));
            pair.positive.swap(a, b);
            compactor.compact(&pair, &mut trial)?;
            pair.positive.swap(a, b);
            let moved = evaluator.move_blocks(trial.blocks().iter().copied().enumerate())?;
            Ok((moved, evaluator.undo()))
        }
    })?;
    row("`measure`", 30_000, || Ok(measure(&problem, &placement)?))
}
