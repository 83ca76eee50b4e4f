use std::panic::AssertUnwindSafe;
use std::sync::{Arc, OnceLock};

use layout_core::{
    BlockDesign, BlockId, MAX_COORDINATE, PackingConstraints, PackingError, PlacedBlock, Point,
    PolygonError,
};

use crate::check::contradiction;
use crate::model::Model;
use crate::search::initial::Initial;
use crate::statement::Statement;
use crate::{Cost, Error, Objective};

/// With a penalty, a value this many times the first bound must still fit in a `u128`.
const VALUE_HEADROOM: u128 = 1 << 24;

/// Blocks to pack, what the packing must respect, and what to minimise. Validated and immutable.
///
/// Each way to make one takes time about linear in the corners and pins. Where wire counts, that
/// includes a first placement from the nets, so set such an objective last.
///
/// ```
/// use multibsg::{Block, BlockDesign, BlockNet, Die, Objective, PackingConstraints, Problem};
///
/// let design = BlockDesign::new([Block::rectangle(4, 3)?, Block::rectangle(2, 3)?])?
///     .with_nets([], [BlockNet::new([0, 1])])?;
/// let problem = Problem::new(&design)?
///     .with_constraints(PackingConstraints::default().with_die(Die::rectangle(8, 8)?))?
///     .with_objective(Objective::WireLength)?;
/// assert_eq!(problem.design().blocks().len(), 2);
/// # Ok::<(), multibsg::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Problem {
    model: Arc<Model>,
    /// Made here, so that a run has an answer however soon it is stopped.
    pub(crate) initial: Arc<Initial>,
    every_orientation: Arc<OnceLock<Model>>,
}

impl Problem {
    /// The least area for `design`, on a free die.
    ///
    /// # Errors
    /// [`Error::Misplaced`] if a block is wider or taller than the coordinate limit.
    pub fn new(design: &BlockDesign) -> Result<Self, Error> {
        for (index, block) in design.blocks().iter().enumerate() {
            let (width, height) = block.size(None)?;
            let corner = Point::new(width, height);
            if !corner.is_in_range() {
                let cause = PolygonError::OutOfRange(corner);
                return Err(Error::Misplaced(BlockId::new(index), cause.into()));
            }
        }
        Self::of(Statement::new(Arc::new(design.clone())))
    }

    fn of(statement: Statement) -> Result<Self, Error> {
        let statement = statement.completed()?;
        for (&id, placed) in &statement.constraints.fixed {
            let block = statement.design.block(id).ok_or(PackingError::UnknownBlock(id))?;
            block.outline(placed).map_err(|cause| Error::Misplaced(id, cause))?;
        }
        contradiction::require_none(&statement)?;
        let model = Arc::new(Model::new(Arc::new(statement)));
        let initial = Arc::new(Initial::new(&model));
        if !model.requires_relations() && initial.lower_bound.checked_mul(VALUE_HEADROOM).is_none()
        {
            return Err(Error::Weights);
        }
        Ok(Self { model, initial, every_orientation: Arc::default() })
    }

    /// The same problem under `constraints`, in place of any that it had.
    ///
    /// # Errors
    /// A length is out of range, or a fixed block does not exist. [`Error::Rule`] for a malformed
    /// rule, and [`Error::Contradiction`] for required rules that plainly cannot hold. Other rules
    /// that cannot hold give a run without a fit.
    pub fn with_constraints(self, constraints: PackingConstraints) -> Result<Self, Error> {
        Self::of(Statement { constraints, ..self.statement().clone() })
    }

    /// The same problem with a hint: where some of the blocks lay before the design changed. It
    /// replaces any earlier hint.
    ///
    /// Unlike a start, a hint may be illegal or partial. An orientation or a soft width that its block
    /// cannot take is ignored. A run then legalises and refines the hint, and starts afresh only
    /// while that has given no fit. Where wire counts, the blocks that it lacks are placed from their
    /// nets. With [`Objective::Displacement`] it moves the blocks least.
    ///
    /// ```
    /// use multibsg::{Block, BlockDesign, Objective, Options, PlacedBlock, Problem, solve};
    ///
    /// // The first block has grown, and now overlaps the second.
    /// let design = BlockDesign::new([Block::rectangle(6, 6)?, Block::rectangle(4, 4)?])?;
    /// let problem = Problem::new(&design)?
    ///     .with_hint([(0, PlacedBlock::at((0, 0))), (1, PlacedBlock::at((5, 0)))])?
    ///     .with_objective(Objective::Displacement)?;
    /// assert_eq!(solve(&problem, &Options::default())?.value(), Some(1));
    /// # Ok::<(), multibsg::Error>(())
    /// ```
    ///
    /// # Errors
    /// A block does not exist, or a position is beyond the coordinate limit.
    pub fn with_hint(
        self,
        hint: impl IntoIterator<Item = (impl Into<BlockId>, PlacedBlock)>,
    ) -> Result<Self, Error> {
        let valid = |(id, placed): (BlockId, PlacedBlock)| match self.design().block(id) {
            None => Err(Error::from(PackingError::UnknownBlock(id))),
            Some(_) if placed.position.is_in_range() => Ok((id, placed)),
            Some(_) => Err(Error::Misplaced(id, PolygonError::OutOfRange(placed.position).into())),
        };
        let hint = hint
            .into_iter()
            .map(|(id, placed)| valid((id.into(), placed)))
            .collect::<Result<_, _>>()?;
        Self::of(Statement { hint, ..self.statement().clone() })
    }

    /// The same problem with a cost of your own added to the objective, in place of any that it had.
    /// [`Cost`] has an example.
    ///
    /// # Errors
    /// None today. A later release may refuse a cost with some other part of a problem.
    pub fn with_cost(self, cost: impl Cost + 'static) -> Result<Self, Error> {
        let cost: Box<dyn Cost> = Box::new(cost);
        Self::of(Statement {
            cost: Some(Arc::new(AssertUnwindSafe(cost))),
            ..self.statement().clone()
        })
    }

    /// The same problem with another objective.
    ///
    /// # Errors
    /// [`Error::Weights`] if a mixed objective has no weight, or could overflow.
    pub fn with_objective(self, objective: Objective) -> Result<Self, Error> {
        let weight: u128 = self.design().nets().iter().map(|net| u128::from(net.weight())).sum();
        let side = 2 * MAX_COORDINATE as u128;
        // A pin lies at most ten sides from its block's centre.
        let most = objective.value(side * side, weight.saturating_mul(64 * side));
        let has_no_weight = objective.weights() == (0, 0) && objective != Objective::Displacement;
        if has_no_weight || most == u128::MAX {
            return Err(Error::Weights);
        }
        Self::of(Statement { objective, ..self.statement().clone() })
    }

    /// A mixed objective under which a percent of area and a percent of wire length cost about
    /// `1 - wire_share` and `wire_share`. The share is clamped to that range.
    pub fn mixed_objective(&self, wire_share: f64) -> Objective {
        let share = if wire_share.is_nan() { 0.5 } else { wire_share.clamp(0.0, 1.0) };
        let area = self.design().block_area().max(1) as f64;
        let weight: f64 = self.design().nets().iter().map(|net| net.weight() as f64).sum();
        // A well placed net is about half as long as the chip is wide.
        let twice_wire = (weight * area.sqrt()).max(1.0);
        let (for_area, for_wire) = ((1.0 - share) / area, share / twice_wire);
        let scale = (1_u64 << 30) as f64 / for_area.max(for_wire);
        let whole = |weight: f64| (weight * scale).ceil() as u64;
        Objective::Mixed { area: whole(for_area), wire: whole(for_wire) }
    }

    /// The blocks, pads and nets.
    pub fn design(&self) -> &BlockDesign {
        &self.model.design
    }

    /// What a packing must respect.
    pub fn constraints(&self) -> &PackingConstraints {
        &self.model.constraints
    }

    /// What is minimised.
    pub fn objective(&self) -> Objective {
        self.model.objective
    }

    pub(crate) fn statement(&self) -> &Statement {
        &self.model
    }

    pub(crate) fn model(&self) -> &Model {
        &self.model
    }

    /// Made on first use, since only the paper's own moves need it.
    pub(crate) fn model_with_every_orientation(&self) -> &Model {
        self.every_orientation.get_or_init(|| self.model.with_every_orientation())
    }
}
