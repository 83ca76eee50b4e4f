//! The search over every position of every block, under any rules: lemmas 11 and 12.
//!
//! `check` judges each whole placement. Those that it never sees start with blocks that no packing
//! below the bound has.

use layout_core::replay::{Halt, Meter};
use layout_core::{BlockId, BlockPin, PinOffset, PlacedBlock, Placement, Polygon, Rect, Shape};

use super::frame::{Frame, Spans, clash, spans};
use super::{reaches, require_no_better};
use crate::check::rules::Layout;
use crate::constraint::{Constraint, Relation};
use crate::statement::Statement;
use crate::{Error, Objective};

/// No certificate stands for a search of more blocks or corners, of more ways for one block to lie,
/// or of more placements before any pruning.
pub const MOST_BLOCKS: usize = 8;
const MOST_CORNERS: usize = 128;
const MOST_CHOICES: usize = 1 << 12;
const MOST_PLACEMENTS: f64 = 1e10;
/// The most that a choice and the lists of it take, for each corner of its block.
const CORNER_BYTES: usize = 128;

/// One way for a block to lie.
struct Choice {
    placed: PlacedBlock,
    outline: Polygon,
    pieces: Vec<Spans>,
    /// The far corner that it gives the box, and what its displacement adds to the value.
    far: [i64; 2],
    moved: u128,
}

struct Search<'a, 'b> {
    statement: &'a Statement,
    frame: Frame<'a>,
    bound: u128,
    /// The blocks so far.
    placed: Vec<PlacedBlock>,
    outlines: Vec<(BlockId, Polygon)>,
    meter: &'a mut Meter<'b>,
}

/// `too_much` is an area that keeps to the bound.
pub fn try_all(
    statement: &Statement,
    bound: u128,
    too_much: u128,
    meter: &mut Meter<'_>,
) -> Result<(), Halt<Error>> {
    let (frame, blocks) = (Frame::new(statement), statement.design.blocks());
    let window = frame.longest_sides(frame.least, too_much);
    let corners = |shape: &Shape| if let Shape::Hard(it) = shape { it.corners().len() } else { 4 };
    let corners: usize = blocks.iter().map(|block| corners(block.shape())).sum();
    if blocks.len() > MOST_BLOCKS || corners > MOST_CORNERS {
        return Err(Halt::Refuted(Error::NotExhausted));
    }
    meter.require_memory((MOST_CHOICES * corners * CORNER_BYTES) as u64)?;
    let choices = (0..blocks.len()).map(|block| choices(statement, &frame, block, window));
    let choices: Option<Vec<_>> = choices.collect();
    let count = |all: &Vec<Vec<Choice>>| all.iter().map(|own| own.len() as f64).product::<f64>();
    let choices = choices.filter(|all| count(all) <= MOST_PLACEMENTS);
    let choices = choices.ok_or(Halt::Refuted(Error::NotExhausted))?;
    let (least, lists) = (frame.least, Vec::from_iter(choices.iter().map(Vec::from_iter)));
    let (placed, outlines) = Default::default();
    Search { statement, frame, bound, placed, outlines, meter }.extend(&lists, least, 0)
}

impl Search<'_, '_> {
    /// Tries each of the next block's choices. `lists` has those of all the blocks to come.
    fn extend(
        &mut self,
        lists: &[Vec<&Choice>],
        far: [i64; 2],
        moved: u128,
    ) -> Result<(), Halt<Error>> {
        let (statement, block) = (self.statement, self.placed.len());
        let Some((own, later)) = lists.split_first() else {
            self.meter.spend(600 * block as u64)?;
            let whole = Placement::new(self.placed.iter().copied());
            return require_no_better(statement, self.bound, &whole).map_err(Halt::Refuted);
        };
        for choice in own {
            self.placed.push(choice.placed);
            self.outlines.push((block.into(), choice.outline.clone()));
            self.meter.spend(300 + 20 * later.iter().map(Vec::len).sum::<usize>() as u64)?;
            if !self.breaks_a_relation() {
                let (far, moved) = (farther(far, choice.far), moved + choice.moved);
                let left = |(other, list): (usize, &Vec<_>)| {
                    let both_fixed = statement.fixed(block).and(statement.fixed(other)).is_some();
                    let suits = |next: &&Choice| {
                        self.may_beat(farther(far, next.far), moved + next.moved)
                            && (both_fixed || !self.clash(choice, next))
                    };
                    Vec::from_iter(list.iter().copied().filter(suits))
                };
                let lists = Vec::from_iter((block + 1..).zip(later).map(left));
                if lists.iter().all(|list| !list.is_empty()) {
                    self.extend(&lists, far, moved)?;
                }
            }
            self.placed.pop();
            self.outlines.pop();
        }
        Ok(())
    }

    /// Whether a packing with at least this box and this displacement could be below the bound.
    fn may_beat(&self, far: [i64; 2], moved: u128) -> bool {
        let base = |area| self.statement.objective.value(area, 0).saturating_add(moved);
        let value = self.frame.least_area(far).map(|area| self.statement.penalised(base(area), 0));
        value.is_some_and(|value| !reaches(value, self.bound))
    }

    fn clash(&self, a: &Choice, b: &Choice) -> bool {
        let spacing = self.statement.constraints.spacing;
        a.pieces.iter().any(|a| b.pieces.iter().any(|b| clash(a, b, spacing)))
    }

    /// Lemma 12: whether the blocks so far break a required relation for good.
    fn breaks_a_relation(&self) -> bool {
        let (statement, last) = (self.statement, self.placed.len() - 1);
        let is_settled = |relation: &&Relation| match **relation {
            Relation::Boundary { block, .. } => block <= last && statement.fixed(block).is_none(),
            Relation::Abut(_)
            | Relation::SameShape(_)
            | Relation::Symmetry { .. }
            | Relation::Align { .. } => relation.blocks().iter().max() == Some(&last),
        };
        let layout = || Layout::new(statement, &self.placed, &self.outlines);
        statement.requires_relations()
            && statement.relations().filter(is_settled).any(|it| !layout().faults(it).is_empty())
    }
}

fn farther(a: [i64; 2], b: [i64; 2]) -> [i64; 2] {
    [a[0].max(b[0]), a[1].max(b[1])]
}

/// Each way for a block to lie on the grid, in its regions and in `window`. `None` if they are too many.
fn choices(
    statement: &Statement,
    frame: &Frame<'_>,
    block: usize,
    window: [i64; 2],
) -> Option<Vec<Choice>> {
    let choice = |placed: PlacedBlock| {
        let outline = statement.design.blocks()[block].outline(&placed).ok()?;
        let pieces = outline.rectangles().into_iter().map(|it| spans(it, frame.origin)).collect();
        // The least box already holds all that counts of a fixed block.
        let own = spans(outline.bounding_box(), frame.origin).map(|[_, high]| high);
        let far = if statement.fixed(block).is_some() { frame.least } else { own };
        let is_priced = |_: &_| statement.objective == Objective::Displacement;
        let (at, from) = (placed.position, statement.hint.get(&block.into()).filter(is_priced));
        let moved =
            from.map_or(0, |it| at.x.abs_diff(it.position.x) + at.y.abs_diff(it.position.y));
        Some(Choice { placed, outline, pieces, far, moved: moved.into() })
    };
    if let Some(&fixed) = statement.fixed(block) {
        return Some(Vec::from_iter(choice(fixed)));
    }
    let (origin, mut room, mut step) =
        ([frame.origin.x, frame.origin.y], window.map(|it| [0, it]), [1; 2]);
    let mut first = [0; 2];
    for constraint in &statement.list {
        if let Constraint::Grid { step: own, origin: on } = *constraint {
            (step, first) =
                (own, [0, 1].map(|axis| (on[axis] - origin[axis]).rem_euclid(own[axis])));
        } else if let Constraint::Region { block: own, region } = *constraint
            && own == block
        {
            let region = spans(region, frame.origin);
            room =
                [0, 1].map(|it| [room[it][0].max(region[it][0]), room[it][1].min(region[it][1])]);
        }
    }
    let lines = [0, 1].map(|axis| window[axis] / step[axis] + 1);
    (lines[0].saturating_mul(lines[1]) <= MOST_CHOICES as i64).then_some(())?;
    let mut choices = Vec::new();
    for (mut placed, bounds) in shapes(statement, block, window, step) {
        let along = |axis: usize, side: u64| {
            let lines = (first[axis]..=room[axis][1] - side as i64).step_by(step[axis] as usize);
            lines.filter(move |&at| at >= room[axis][0]).map(move |at| origin[axis] + at)
        };
        for at in
            along(0, bounds.width()).flat_map(|x| along(1, bounds.height()).map(move |y| (x, y)))
        {
            placed.position = at.into();
            choices.extend(choice(placed));
        }
        (choices.len() <= MOST_CHOICES).then_some(())?;
    }
    Some(choices)
}

/// Lemma 11: the orientations and soft sizes that a movable block needs, with their bounding boxes.
fn shapes(
    statement: &Statement,
    index: usize,
    window: [i64; 2],
    step: [i64; 2],
) -> Vec<(PlacedBlock, Rect)> {
    let (block, only_outline_counts) =
        (&statement.design.blocks()[index], only_outline_counts(statement, index));
    let (mut shapes, mut seen) = (Vec::new(), std::collections::BTreeSet::new());
    for turn in block.orientations().iter() {
        let (turned, axis) =
            (PlacedBlock::default().with_orientation(turn), usize::from(turn.swaps_axes()));
        let sides = |axis: usize| (1..=window[axis] / step[axis]).map(move |it| it * step[axis]);
        let ways = match block.shape() {
            Shape::Hard(_) => vec![turned],
            Shape::Soft(_) if statement.has_grid() => {
                let sizes =
                    sides(axis).flat_map(|width| sides(1 - axis).map(move |it| (width, it)));
                sizes.map(|(width, height)| turned.with_soft_size(width, height)).collect()
            }
            Shape::Soft(_) => sides(axis).map(|width| turned.with_soft_width(width)).collect(),
        };
        for placed in ways {
            let Ok(outline) = block.outline(&placed) else { continue };
            if seen.insert(outline.corners().to_vec()) || !only_outline_counts {
                shapes.push((placed, outline.bounding_box()));
            }
        }
    }
    shapes
}

/// Whether nothing tells two orientations of a block apart, if they give it one outline.
fn only_outline_counts(statement: &Statement, block: usize) -> bool {
    let is_off_centre = |pin: &BlockPin| match *pin {
        BlockPin::Block(id, offset) => id.index() == block && offset != PinOffset::Centre,
        BlockPin::Pad(_) => false,
    };
    let pins_turn = statement.design.nets().iter().flat_map(|net| net.pins()).any(is_off_centre);
    let tells_apart = |constraint: &Constraint| match *constraint {
        Constraint::Halo { block: own, .. } => own == block,
        Constraint::Relation(ref relation) => {
            pins_turn && matches!(relation, Relation::Symmetry { .. })
        }
        Constraint::OwnCost => true,
        Constraint::Grid { .. }
        | Constraint::Region { .. }
        | Constraint::PlainDie
        | Constraint::Obstacles
        | Constraint::FixedBlocks
        | Constraint::Spacing
        | Constraint::Aspect
        | Constraint::Penalty
        | Constraint::Hint => false,
    };
    !(pins_turn && statement.objective.weights().1 > 0 || statement.list.iter().any(tells_apart))
}
