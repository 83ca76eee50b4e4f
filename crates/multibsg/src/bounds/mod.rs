//! Lower bounds from the sizes of blocks, and proofs that nothing fits.

mod area;
mod fit;
mod wire;

use layout_core::BlockId;

use crate::Certificate;

use crate::constraint::Constraint;
use crate::model::Model;

/// Whether soft blocks may have other shapes than their plain ones. Every other constraint only
/// takes packings away or adds to their cost, so the bounds here hold without regard to it.
fn adds_soft_shapes(model: &Model) -> bool {
    model.list.iter().any(|constraint| match constraint {
        Constraint::Grid { .. } => true,
        Constraint::Halo { .. }
        | Constraint::Region { .. }
        | Constraint::Relation(_)
        | Constraint::PlainDie
        | Constraint::Obstacles
        | Constraint::FixedBlocks
        | Constraint::Spacing
        | Constraint::Aspect
        | Constraint::Penalty
        | Constraint::Hint
        | Constraint::OwnCost => false,
    })
}

/// The objective at the bounds on area and on wire length.
pub fn lower_bound(model: &Model) -> u128 {
    let on_grid = adds_soft_shapes(model);
    let nets = model.design.nets().iter().filter(|_| model.objective.weights().1 > 0);
    let wire =
        nets.map(|net| u128::from(net.weight()) * wire::least_twice_length(model, net, on_grid));
    model.penalised(model.objective.value(area::least_area(model, on_grid), wire.sum()), 0)
}

/// A proof that nothing fits, if there is a simple one.
pub fn refutation(model: &Model) -> Option<Certificate> {
    let (on_grid, mut blocks) =
        (adds_soft_shapes(model), (0..model.design.blocks().len()).map(BlockId::new));
    let too_large = blocks.find(|&block| fit::is_too_large(model, block, on_grid));
    too_large.map(Certificate::TooLarge).or(fit::lacks_room(model).then_some(Certificate::NoRoom))
}
