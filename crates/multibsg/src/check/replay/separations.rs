//! The search over the sides on which rectangles part, for hard blocks and without rules: lemmas 8
//! to 10.
//!
//! A case is a set of lower limits on differences of coordinates. Its *least solution* puts each
//! block as far left and as low as they allow. Where two rectangles then clash, the case splits by
//! the side on which they part. Where none do, the next block is added in each of its outlines.

use std::cmp::Reverse;

use layout_core::replay::Meter;
use layout_core::{Block, Orientation, PlacedBlock, Placement, Point, Stop};

use super::frame::{Frame, Spans, clash, spans};
use crate::check::sizes;
use crate::statement::Statement;

pub const MOST_BLOCKS: usize = 12;
/// Beside the blocks' lower left corners, the points are the origin and the box's far corner.
const ORIGIN: usize = MOST_BLOCKS;
const FAR: usize = MOST_BLOCKS + 1;
const POINTS: usize = MOST_BLOCKS + 2;
/// Stands for no limit. Sums with real lengths stay below half of it, and do not overflow.
const NONE: i64 = i64::MIN / 4;

/// On `axis`, the point `to` lies at least `length` beyond `from`.
#[derive(Clone, Copy)]
struct Limit {
    axis: usize,
    from: usize,
    to: usize,
    length: i64,
}

#[derive(Clone)]
struct Case {
    /// By axis, `from` and `to`: the greatest limit that follows from those required.
    least: [[[i64; POINTS]; POINTS]; 2],
    /// The outline that each block so far has taken.
    outlines: [usize; MOST_BLOCKS],
    blocks: usize,
}

impl Case {
    fn position(&self, point: usize) -> [i64; 2] {
        [self.least[0][ORIGIN][point], self.least[1][ORIGIN][point]]
    }

    /// Whether the limit can hold too, in a box with sides of at most `longest`.
    fn admits(&self, Limit { axis, from, to, length }: Limit, longest: [i64; 2]) -> bool {
        let least = &self.least[axis];
        least[to][from] + length <= 0
            && least[ORIGIN][from] + length + least[to][FAR] <= longest[axis]
    }

    /// Adds a limit that contradicts none.
    fn require(&mut self, Limit { axis, from, to, length }: Limit) {
        let onwards = self.least[axis][to];
        for row in &mut self.least[axis] {
            let through = row[from] + length;
            if row[from] > NONE / 2 && through > row[to] {
                row.iter_mut()
                    .zip(onwards)
                    .for_each(|(own, rest)| *own = (through + rest).max(*own));
            }
        }
    }
}

/// A movable block: its index, and the rectangles and an orientation of each distinct outline.
struct Movable {
    index: usize,
    outlines: Vec<Vec<Spans>>,
    orientations: Vec<Orientation>,
}

impl Movable {
    fn new((index, block): (usize, &Block)) -> Self {
        let pieces = |turn: Orientation| {
            let outline = block.outline(&PlacedBlock::default().with_orientation(turn));
            let rects = outline.iter().flat_map(|outline| outline.rectangles());
            (Vec::from_iter(rects.map(|rect| spans(rect, Point::default()))), turn)
        };
        let mut ways = Vec::from_iter(block.orientations().iter().map(pieces));
        ways.sort_by(|a, b| a.0.cmp(&b.0));
        ways.dedup_by(|a, b| a.0 == b.0);
        let (outlines, orientations) = ways.into_iter().unzip();
        Self { index, outlines, orientations }
    }
}

/// A rectangle where the least solution has it, the point that it moves with, and the distance that
/// blocks keep from it.
type Piece = (Spans, usize, i64);

/// Blocks without a clash, whose box might have less area than `too_much`. `None` if there are none.
pub fn find(
    statement: &Statement,
    too_much: u128,
    meter: &mut Meter<'_>,
) -> Result<Option<Placement>, Stop> {
    let (frame, mut blocks) = (Frame::new(statement), Vec::from_iter(sizes::movable(statement)));
    blocks.sort_by_key(|(_, block)| Reverse(block.area()));
    let blocks = Vec::from_iter(blocks.into_iter().map(Movable::new));
    let mut pieces = Vec::from_iter(frame.obstacles().into_iter().map(|it| (it.0, ORIGIN, it.1)));
    let unrelated = std::array::from_fn(|a| std::array::from_fn(|b| if a == b { 0 } else { NONE }));
    let mut root = Case { least: [unrelated; 2], outlines: [0; MOST_BLOCKS], blocks: 0 };
    (0..2).for_each(|axis| {
        root.require(Limit { axis, from: ORIGIN, to: FAR, length: frame.least[axis] })
    });
    let (obstacles, mut open) = (pieces.len(), vec![root]);
    while let Some(case) = open.pop() {
        meter.spend(250)?;
        meter.require_memory((2 * open.len() * size_of::<Case>()) as u64)?;
        if frame.least_area(case.position(FAR)).is_none_or(|area| area >= too_much) {
            continue;
        }
        pieces.truncate(obstacles);
        for (point, block) in blocks.iter().enumerate().take(case.blocks) {
            let at = case.position(point);
            let moved = |own: &Spans| [0, 1].map(|axis| own[axis].map(|side| side + at[axis]));
            let own = block.outlines[case.outlines[point]].iter();
            pieces.extend(own.map(|own| (moved(own), point, statement.constraints.spacing)));
        }
        let longest = frame.longest_sides(case.position(FAR), too_much);
        match tightest_clash(&case, &pieces, obstacles, longest, meter)? {
            Some(ways) => split(case, ways, longest, &mut open),
            None if case.blocks < blocks.len() => add_block(&case, &blocks, &mut open),
            None => return Ok(Some(placement(statement, frame.origin, &case, &blocks))),
        }
    }
    Ok(None)
}

/// The four ways to part two pieces that clash. Any such pair would do, and the one with the fewest
/// ways left keeps the cases few.
fn tightest_clash(
    case: &Case,
    pieces: &[Piece],
    obstacles: usize,
    longest: [i64; 2],
    meter: &mut Meter<'_>,
) -> Result<Option<[Limit; 4]>, Stop> {
    let (mut fewest, mut tightest) = (usize::MAX, None);
    for (index, b) in pieces.iter().enumerate().skip(obstacles) {
        meter.spend(4 * index as u64)?;
        for a in pieces[..index].iter().filter(|a| a.1 != b.1 && clash(&a.0, &b.0, a.2)) {
            let before = |axis: usize, &(first, from, _): &Piece, &(second, to, _): &Piece| {
                let apart = case.position(to)[axis] - case.position(from)[axis];
                Limit { axis, from, to, length: apart + first[axis][1] + a.2 - second[axis][0] }
            };
            let ways = [before(0, a, b), before(1, a, b), before(0, b, a), before(1, b, a)];
            let left = ways.iter().filter(|&&way| case.admits(way, longest)).count();
            if left < fewest {
                (fewest, tightest) = (left, Some(ways));
            }
        }
    }
    Ok(tightest)
}

/// Lemma 9: a case for each way, in which the ways before it do not hold.
fn split(mut rest: Case, ways: [Limit; 4], longest: [i64; 2], open: &mut Vec<Case>) {
    for way in ways {
        if !rest.admits(way, longest) {
            continue;
        }
        let mut case = rest.clone();
        case.require(way);
        open.push(case);
        let opposite = Limit { from: way.to, to: way.from, length: 1 - way.length, ..way };
        if !rest.admits(opposite, longest) {
            return;
        }
        rest.require(opposite);
    }
}

/// A case for each outline of the next block.
fn add_block(case: &Case, blocks: &[Movable], open: &mut Vec<Case>) {
    let (point, outlines) = (case.blocks, &blocks[case.blocks].outlines);
    for (outline, pieces) in outlines.iter().enumerate() {
        let mut next = Case { blocks: point + 1, ..case.clone() };
        next.outlines[point] = outline;
        for axis in 0..2 {
            let length = pieces.iter().fold(0, |far, piece| piece[axis][1].max(far));
            next.require(Limit { axis, from: ORIGIN, to: point, length: 0 });
            next.require(Limit { axis, from: point, to: FAR, length });
        }
        // Lemma 10: blocks with the same outlines lie in order from the left.
        if let Some(twin) = (0..point).rfind(|&other| blocks[other].outlines == *outlines) {
            next.require(Limit { axis: 0, from: twin, to: point, length: 0 });
        }
        open.push(next);
    }
}

fn placement(statement: &Statement, origin: Point, case: &Case, blocks: &[Movable]) -> Placement {
    let given = |index: usize| statement.fixed(index).copied().unwrap_or_default();
    let mut placed = Vec::from_iter((0..statement.design.blocks().len()).map(given));
    for (point, block) in blocks.iter().enumerate() {
        let ([x, y], turn) = (case.position(point), block.orientations[case.outlines[point]]);
        placed[block.index] = PlacedBlock::at((origin.x + x, origin.y + y)).with_orientation(turn);
    }
    Placement::new(placed)
}
