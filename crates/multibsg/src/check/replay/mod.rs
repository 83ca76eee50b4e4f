//! Replays of the exhaustive searches. Each looks for a packing below the bound.

mod frame;
mod positions;
mod separations;

use layout_core::collections::paced;
use layout_core::replay::{Halt, Meter};
use layout_core::{Placement, Shape};

use super::{placement, sizes};
use crate::Error;
use crate::constraint::Constraint;
use crate::statement::Statement;

/// Beyond the area of any box.
const ANY_AREA: u128 = 1 << 84;

/// Whether either search could have been made.
pub fn is_small(statement: &Statement) -> bool {
    can_separate(statement) || statement.design.blocks().len() <= positions::MOST_BLOCKS
}

fn can_separate(statement: &Statement) -> bool {
    let mut movable = sizes::movable(statement).enumerate();
    movable.all(|(rank, (_, block))| {
        rank < separations::MOST_BLOCKS && matches!(block.shape(), Shape::Hard(_))
    })
}

/// Whether a packing of this value keeps to the bound. None does if that says that nothing fits.
pub fn reaches(value: u128, bound: u128) -> bool {
    value >= bound && bound < u128::MAX
}

/// Fails if `packing` is legal and below the bound.
pub fn require_no_better(
    statement: &Statement,
    bound: u128,
    packing: &Placement,
) -> Result<(), Error> {
    match paced::complete(placement::check(statement, packing)) {
        Ok(found) if !reaches(found.value, bound) => Err(Error::Beaten { value: found.value }),
        _ => Ok(()),
    }
}

/// Ends without an error only if no packing is below `bound`.
pub fn run(statement: &Statement, bound: u128, meter: &mut Meter<'_>) -> Result<(), Halt<Error>> {
    // Lemma 6: a box of this area or more keeps to the bound.
    let value = |area: u128| statement.penalised(statement.objective.value(area, 0), 0);
    let too_much = sizes::first(ANY_AREA, |area| reaches(value(area), bound));
    if can_separate(statement) {
        let Some(packing) = separations::find(statement, too_much, meter)? else { return Ok(()) };
        require_no_better(statement, bound, &packing).map_err(Halt::Refuted)?;
    }
    if !statement.list.iter().any(is_beyond_separations) {
        return Err(Halt::Refuted(Error::NotExhausted));
    }
    positions::try_all(statement, bound, too_much, meter)
}

/// Whether the search by separations ignores the constraint.
fn is_beyond_separations(constraint: &Constraint) -> bool {
    match constraint {
        Constraint::PlainDie
        | Constraint::Obstacles
        | Constraint::FixedBlocks
        | Constraint::Spacing
        | Constraint::Aspect => false,
        Constraint::Grid { .. }
        | Constraint::Halo { .. }
        | Constraint::Region { .. }
        | Constraint::Relation(_)
        | Constraint::Penalty
        | Constraint::Hint
        | Constraint::OwnCost => true,
    }
}
