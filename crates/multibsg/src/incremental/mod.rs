//! The measures of a placement, kept up to date as blocks move.
//!
//! With a [`Compactor`](crate::compact::Compactor), it makes the loop of a floorplanner:
//!
//! ```
//! use multibsg::{Block, BlockDesign, PlacedBlock, Placement, Problem, SequencePair};
//! use multibsg::{compact::Compactor, incremental::Evaluator};
//!
//! let blocks = [Block::rectangle(4, 1)?, Block::rectangle(4, 2)?, Block::rectangle(2, 3)?];
//! let problem = Problem::new(&BlockDesign::new(blocks)?)?;
//! let mut pair = SequencePair { positive: vec![0, 1, 2], negative: vec![0, 1, 2] };
//! let mut trial = Placement::new([PlacedBlock::default(); 3]);
//! let mut compactor = Compactor::new(&problem)?;
//! compactor.compact(&pair, &mut trial)?;
//! let mut evaluator = Evaluator::new(&problem, trial.clone())?;
//! for (a, b) in [(0, 1), (1, 2)] {
//!     let before = evaluator.measures().value;
//!     pair.negative.swap(a, b);
//!     compactor.compact(&pair, &mut trial)?;
//!     if evaluator.move_blocks(trial.blocks().iter().copied().enumerate())?.value > before {
//!         pair.negative.swap(a, b);
//!         evaluator.undo();
//!     }
//! }
//! assert_eq!(multibsg::check(&problem, evaluator.placement())?.area, 18);
//! # Ok::<(), multibsg::Error>(())
//! ```

mod extent;
mod lengths;

use extent::Extent;
use layout_core::{BlockId, Die, PackingError, PlacedBlock, Placement, Point, PolygonError};
use lengths::Lengths;

use crate::constraint::Constraint;
use crate::model::Model;
use crate::{Error, Measures, Objective, Problem, measure};

/// Moves blocks, measures the placement again, and takes the move back: the inner loop of an
/// annealer.
///
/// Its measures are exact, and equal those of [`measure`]. Like that function it does not judge:
/// blocks may overlap, leave the die, or take a forbidden orientation. The box runs from the origin,
/// so whatever lies left of it or below adds no area. Get legal positions from a
/// [`Compactor`](crate::compact::Compactor), or price overlap yourself, and [`check`](crate::check)
/// the result. Only [`new`](Self::new) allocates.
///
/// A [`Cost`](crate::Cost) of your own is followed through its [`change`](crate::Cost::change) where
/// that answers, and so is as exact as that.
///
/// ```
/// use multibsg::incremental::Evaluator;
/// use multibsg::{Block, BlockDesign, BlockNet, Objective, PlacedBlock, Placement, Problem};
///
/// let design = BlockDesign::new(vec![Block::rectangle(4, 3)?; 2])?
///     .with_nets([], [BlockNet::new([0, 1])])?;
/// let problem = Problem::new(&design)?.with_objective(Objective::WireLength)?;
/// let start = Placement::new([PlacedBlock::at((0, 0)), PlacedBlock::at((10, 0))]);
/// let mut evaluator = Evaluator::new(&problem, start)?;
/// assert_eq!(evaluator.measures().twice_wire_length, 20);
///
/// let moved = evaluator.move_blocks([(1, PlacedBlock::at((0, 3)))])?;
/// assert_eq!((moved.value, moved.area), (6, 24));
/// evaluator.undo();
/// assert_eq!(evaluator.measures(), multibsg::measure(&problem, evaluator.placement())?);
/// assert_eq!(evaluator.measures().value, 20);
/// # Ok::<(), multibsg::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Evaluator<'a> {
    model: &'a Model,
    /// By block: its item, unless it is fixed.
    item_of: Vec<Option<usize>>,
    placement: Placement,
    /// By item: its size before the turn.
    sizes: Vec<(i64, i64)>,
    lengths: Lengths,
    extent: Extent,
    measures: Measures,
    /// The measures before the last move, while that can be taken back.
    before: Option<Measures>,
    /// The items of that move, each once, as they were.
    moved: Vec<(usize, PlacedBlock, (i64, i64))>,
    has_moved: Vec<bool>,
}

impl<'a> Evaluator<'a> {
    /// Starts from `placement`. Takes O(p log p) time for p pins, and one [`measure`].
    ///
    /// # Errors
    /// As [`measure`]; [`Error::Moved`] if a fixed block is not in its place; or
    /// [`Error::UnsupportedBy`] for a problem with [rules](crate::PackingRule), whose broken counts
    /// it does not follow.
    pub fn new(problem: &'a Problem, placement: Placement) -> Result<Self, Error> {
        let model = problem.model();
        if model.list.iter().any(is_rule) {
            return Err(Error::UnsupportedBy { part: "the evaluator", constraint: "rules" });
        }
        let (measures, items) = (measure(problem, &placement)?, model.items.len());
        let mut evaluator = Self {
            model,
            item_of: model.items_by_block(),
            placement,
            sizes: vec![(0, 0); items],
            lengths: Lengths::new(model),
            extent: Extent::new(model),
            measures,
            before: None,
            moved: Vec::with_capacity(items),
            has_moved: vec![false; items],
        };
        for block in 0..evaluator.item_of.len() {
            let placed = evaluator.placement.blocks()[block];
            let size = evaluator.validated_size(block.into(), &placed)?;
            if let Some(item) = evaluator.item_of[block] {
                evaluator.put(item, placed, size);
                evaluator.lengths.move_pins(item, &placed, size);
            }
        }
        evaluator.lengths.update();
        Ok(evaluator)
    }

    /// Where the blocks lie.
    pub fn placement(&self) -> &Placement {
        &self.placement
    }

    /// What they measure there. [`value`](Measures::value) is the problem's objective.
    pub fn measures(&self) -> Measures {
        self.measures
    }

    /// Makes one move, of any number of blocks, and returns the new measures.
    ///
    /// It takes time linear in the pins of the nets that change, and O(log n) for each block that
    /// does. A block that stays as it is costs one comparison, so a whole placement may be given:
    /// `placement.blocks().iter().copied().enumerate()`.
    ///
    /// # Errors
    /// A block does not exist, is fixed elsewhere, cannot take its soft width, or would lie beyond
    /// the coordinate limit. No block has then moved, and the move before can no longer be undone.
    pub fn move_blocks(
        &mut self,
        moves: impl IntoIterator<Item = (impl Into<BlockId>, PlacedBlock)>,
    ) -> Result<Measures, Error> {
        self.moved.drain(..).for_each(|(item, ..)| self.has_moved[item] = false);
        self.lengths.commit();
        self.before = Some(self.measures);
        let mut is_own_cost_known = true;
        for (block, to) in moves {
            if let Err(error) = self.move_block(block.into(), to, &mut is_own_cost_known) {
                self.undo();
                return Err(error);
            }
        }
        self.remeasure(is_own_cost_known);
        Ok(self.measures)
    }

    /// Takes back the last [move](Self::move_blocks), in less time than that took, and says whether
    /// there was one. It goes only one move back.
    pub fn undo(&mut self) -> bool {
        let Some(before) = self.before.take() else { return false };
        while let Some((item, placed, size)) = self.moved.pop() {
            self.put(item, placed, size);
            self.lengths.restore_pins(item, &placed, size);
            self.has_moved[item] = false;
        }
        self.lengths.undo();
        self.measures = before;
        true
    }

    fn move_block(
        &mut self,
        block: BlockId,
        to: PlacedBlock,
        is_own_cost_known: &mut bool,
    ) -> Result<(), Error> {
        let Some(&from) = self.placement.get(block) else {
            return Err(PackingError::UnknownBlock(block).into());
        };
        if from == to {
            return Ok(());
        }
        let size = self.validated_size(block, &to)?;
        let Some(item) = self.item_of[block.index()] else { return Ok(()) };
        if !std::mem::replace(&mut self.has_moved[item], true) {
            self.moved.push((item, from, self.sizes[item]));
        }
        let measures = &mut self.measures;
        if let Some(hinted) = self.model.hint.get(&block).map(|hinted| hinted.position) {
            let distance =
                |at: Point| u128::from(at.x.abs_diff(hinted.x) + at.y.abs_diff(hinted.y));
            measures.displacement += distance(to.position);
            measures.displacement -= distance(from.position);
        }
        if let Some(cost) = self.model.cost.as_ref().filter(|_| *is_own_cost_known) {
            let change = cost.change(&self.placement, block, &to);
            measures.own_cost =
                measures.own_cost.map(|own| own.saturating_add_signed(change.unwrap_or(0)));
            *is_own_cost_known = change.is_some();
        }
        self.put(item, to, size);
        self.lengths.move_pins(item, &to, size);
        Ok(())
    }

    /// The size of `id` before its turn, if it can lie as `placed` says.
    fn validated_size(&self, id: BlockId, placed: &PlacedBlock) -> Result<(i64, i64), Error> {
        let block = &self.model.design.blocks()[id.index()];
        let size = block.placed_size(placed).map_err(|cause| Error::Misplaced(id, cause))?;
        for corner in [placed.position, far_corner(placed, size)] {
            if !corner.is_in_range() {
                return Err(Error::Misplaced(id, PolygonError::OutOfRange(corner).into()));
            }
        }
        let has_left = |fixed: &PlacedBlock| {
            (fixed.position, fixed.orientation) != (placed.position, placed.orientation)
                || block.placed_size(fixed) != Ok(size)
        };
        match self.model.fixed(id.index()).is_some_and(has_left) {
            true => Err(Error::Moved(id)),
            false => Ok(size),
        }
    }

    fn put(&mut self, item: usize, placed: PlacedBlock, size: (i64, i64)) {
        self.placement.blocks_mut()[self.model.items[item].block] = placed;
        self.sizes[item] = size;
        let (far, origin) = (far_corner(&placed, size), self.model.origin);
        self.extent.set(item, [far.x - origin.x, far.y - origin.y]);
    }

    fn remeasure(&mut self, is_own_cost_known: bool) {
        let (model, measures) = (self.model, &mut self.measures);
        let [width, height] = self.extent.get();
        let counted = if let Die::Width(strip) = model.constraints.die { strip } else { width };
        (measures.width, measures.height) = (width, height);
        measures.area = counted as u128 * height as u128;
        measures.twice_wire_length = self.lengths.update();
        if let Some(cost) = model.cost.as_ref().filter(|_| !is_own_cost_known) {
            measures.own_cost = Some(cost.cost(&self.placement));
        }
        let base = match model.objective {
            Objective::Displacement => measures.displacement,
            objective => objective.value(measures.area, measures.twice_wire_length),
        };
        measures.value = model.penalised(base.saturating_add(measures.own_cost.unwrap_or(0)), 0);
    }
}

/// The upper right corner of a block that has this size before its turn.
fn far_corner(placed: &PlacedBlock, (width, height): (i64, i64)) -> Point {
    let (across, up) =
        if placed.orientation.swaps_axes() { (height, width) } else { (width, height) };
    Point::new(placed.position.x.saturating_add(across), placed.position.y.saturating_add(up))
}

/// Whether the measures count it when it is broken.
fn is_rule(constraint: &Constraint) -> bool {
    match constraint {
        Constraint::Grid { .. }
        | Constraint::Halo { .. }
        | Constraint::Region { .. }
        | Constraint::Relation(_) => true,
        Constraint::PlainDie
        | Constraint::Obstacles
        | Constraint::FixedBlocks
        | Constraint::Spacing
        | Constraint::Aspect
        | Constraint::Penalty
        | Constraint::Hint
        | Constraint::OwnCost => false,
    }
}
