//! Compaction of blocks by a [`SequencePair`].
//!
//! A floorplan from the crate mosaic-sample converts to one: `mosaic.sequence_pair().into()`. Its
//! face i stands for block i. The placement can then be a [start](layout_core::Options::with_start)
//! of [`solve`](crate::solve), or a [hint](Problem::with_hint) if it may not fit the die.

use layout_core::{BlockId, PackingError, Placement, Point, SequencePair};

use crate::constraint::Constraint;
use crate::model::{Model, Pair};
use crate::{Error, Problem};

/// Pushes blocks left and down as far as a sequence pair allows.
///
/// The blocks do not overlap, keep the problem's spacing, and start at its
/// [origin](crate::PackingConstraints::origin). Whether they also lie within the die and the aspect
/// range is for [`check`](crate::check) to say. A polygon counts as its bounding box; a
/// [`MultiBsg`](crate::multi_bsg::MultiBsg) lets such blocks interlock. Only [`new`](Self::new)
/// allocates.
///
/// ```
/// use multibsg::compact::Compactor;
/// use multibsg::{Block, BlockDesign, Options, PlacedBlock, Placement, Problem, SequencePair};
///
/// let blocks = [Block::rectangle(4, 1)?, Block::rectangle(3, 2)?, Block::rectangle(2, 3)?];
/// let problem = Problem::new(&BlockDesign::new(blocks)?)?;
/// // Block 0 is above block 1, and block 2 is to the right of both.
/// let pair = SequencePair { positive: vec![0, 1, 2], negative: vec![1, 0, 2] };
/// let mut placement = Placement::new([PlacedBlock::default(); 3]);
/// assert_eq!(Compactor::new(&problem)?.compact(&pair, &mut placement)?, (6, 3));
/// assert_eq!(placement.blocks()[0].position, (0, 2).into());
///
/// let outcome = multibsg::solve(&problem, &Options::default().with_start(placement))?;
/// assert!(outcome.value() <= Some(18));
/// # Ok::<(), multibsg::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Compactor<'a> {
    model: &'a Model,
    /// By block: its place in the negative order, its size with the spacing, and its position.
    ranks: Vec<usize>,
    sizes: Vec<Pair>,
    positions: Vec<Pair>,
    /// A Fenwick tree over the negative order, of how far the blocks so far reach.
    reach: Vec<i64>,
}

impl<'a> Compactor<'a> {
    /// A compactor for the blocks of `problem`. Takes linear time.
    ///
    /// # Errors
    /// [`Error::UnsupportedBy`] for fixed blocks, keep-outs, a die that is no rectangle, or rules.
    pub fn new(problem: &'a Problem) -> Result<Self, Error> {
        let (model, count) = (problem.model(), problem.design().blocks().len());
        if let Some(constraint) = model.list.iter().find_map(|it| unsupported(model, it)) {
            return Err(Error::UnsupportedBy { part: "a sequence pair", constraint });
        }
        let (sizes, positions) = (vec![[0; 2]; count], vec![[0; 2]; count]);
        Ok(Self { model, ranks: vec![0; count], sizes, positions, reach: vec![0; count] })
    }

    /// Sets the positions in `placement`, and returns the width and the height of the packing. Each
    /// block keeps the orientation and the soft width that it has there, so give it one of its
    /// [`orientations`](crate::Block::orientations) first. Takes O(n log n) time for n blocks.
    ///
    /// # Errors
    /// An order does not have each block once, the placement has another number of blocks, a block
    /// cannot take its orientation or soft width, or the packing reaches beyond the coordinate
    /// limit. The placement is then unchanged.
    pub fn compact(
        &mut self,
        pair: &SequencePair,
        placement: &mut Placement,
    ) -> Result<(i64, i64), Error> {
        // The first call only checks its order.
        self.rank(&pair.positive)?;
        self.rank(&pair.negative)?;
        self.read_sizes(placement)?;
        // Before a block in both orders are those to its left. With the positive one reversed,
        // they are those below it.
        let extent = [self.push(0, pair.positive.iter()), self.push(1, pair.positive.iter().rev())];
        let (size, origin) = (size_in_range(self.model, extent)?, self.model.origin);
        for (placed, [x, y]) in placement.blocks_mut().iter_mut().zip(&self.positions) {
            placed.position = Point::new(origin.x + x, origin.y + y);
        }
        Ok(size.into())
    }

    fn rank(&mut self, order: &[usize]) -> Result<(), Error> {
        const ABSENT: usize = usize::MAX;
        self.ranks.fill(ABSENT);
        for (rank, &block) in order.iter().enumerate() {
            let Some(slot) = self.ranks.get_mut(block) else {
                return Err(PackingError::UnknownBlock(block.into()).into());
            };
            if std::mem::replace(slot, rank) != ABSENT {
                return Err(Error::Sequence(block.into()));
            }
        }
        let missing = self.ranks.iter().position(|&rank| rank == ABSENT);
        missing.map_or(Ok(()), |block| Err(Error::Sequence(block.into())))
    }

    fn read_sizes(&mut self, placement: &Placement) -> Result<(), Error> {
        let (blocks, spacing) = (self.model.design.blocks(), self.model.constraints.spacing);
        let (placed, expected) = (placement.blocks().len(), blocks.len());
        if placed != expected {
            return Err(PackingError::BlockCount { placed, expected }.into());
        }
        for (index, (block, placed)) in blocks.iter().zip(placement.blocks()).enumerate() {
            let id = BlockId::new(index);
            if !block.orientations().contains(placed.orientation) {
                return Err(Error::Orientation(id));
            }
            let (width, height) =
                block.placed_size(placed).map_err(|it| Error::Misplaced(id, it))?;
            let size =
                if placed.orientation.swaps_axes() { [height, width] } else { [width, height] };
            self.sizes[index] = size.map(|side| side + spacing);
        }
        Ok(())
    }

    /// Puts each block past those that precede it both in `order` and in the negative order, and
    /// returns how far they all reach.
    fn push<'b>(&mut self, axis: usize, order: impl Iterator<Item = &'b usize>) -> i64 {
        self.reach.fill(0);
        let mut extent = 0;
        for &block in order {
            let (mut node, mut position) = (self.ranks[block], 0);
            while node > 0 {
                position = position.max(self.reach[node - 1]);
                node &= node - 1;
            }
            let (mut node, far) = (self.ranks[block], position + self.sizes[block][axis]);
            while let Some(reach) = self.reach.get_mut(node) {
                *reach = far.max(*reach);
                node |= node + 1;
            }
            self.positions[block][axis] = position;
            extent = extent.max(far);
        }
        extent
    }
}

/// The size of a packing that reaches `extent` with its spacing, all in database units.
pub(crate) fn size_in_range(model: &Model, extent: Pair) -> Result<Pair, Error> {
    let size @ [width, height] = extent.map(|side| (side - model.constraints.spacing).max(0));
    let far = Point::new(model.origin.x + width, model.origin.y + height);
    far.is_in_range().then_some(size).ok_or(Error::OutOfRange("a side of the packing"))
}

/// What to call a constraint that pushing blocks left and down cannot honour.
pub(crate) fn unsupported(model: &Model, constraint: &Constraint) -> Option<&'static str> {
    match constraint {
        Constraint::PlainDie
        | Constraint::Spacing
        | Constraint::Aspect
        | Constraint::Hint
        | Constraint::OwnCost => None,
        Constraint::FixedBlocks => Some("fixed blocks"),
        Constraint::Obstacles if !model.constraints.fixed.is_empty() => Some("fixed blocks"),
        Constraint::Obstacles => {
            (!model.obstacles.is_empty()).then_some("keep-outs, or a die that is no rectangle")
        }
        Constraint::Grid { .. }
        | Constraint::Halo { .. }
        | Constraint::Region { .. }
        | Constraint::Relation(_)
        | Constraint::Penalty => Some("rules"),
    }
}
