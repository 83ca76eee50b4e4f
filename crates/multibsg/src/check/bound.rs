//! The quick check of a bound.

use layout_core::{Evidence, PlacedBlock, Placement};

use super::room::die_bounds;
use super::{replay, sizes};
use crate::statement::Statement;
use crate::{Certificate, Error, Problem};

/// Verifies that `certificate` proves `bound`, if that needs no search. One that proves that nothing
/// fits proves any bound, and a bound of `u128::MAX` says that nothing fits.
///
/// A bound from a search gives [`Evidence::Search`], and [`verify`](crate::verify) replays it. Here
/// it is only held against a few plain packings.
///
/// It shares no code with the bounds, and takes about n log n steps for n corners, keep-outs and pins.
///
/// ```
/// use multibsg::{Block, BlockDesign, Certificate, Evidence, Problem, check_bound};
///
/// let problem = Problem::new(&BlockDesign::new(vec![Block::rectangle(4, 3)?; 2])?)?;
/// assert_eq!(check_bound(&problem, 24, &Certificate::Sizes)?, Evidence::Verified);
/// assert!(check_bound(&problem, 25, &Certificate::Sizes).is_err());
/// assert!(check_bound(&problem, u128::MAX, &Certificate::Search).is_err());
/// # Ok::<(), multibsg::Error>(())
/// ```
///
/// # Errors
/// [`Error::Unproved`] or [`Error::NotRefuted`] if the argument falls short, and [`Error::Beaten`]
/// if a plain packing is below the bound.
pub fn check_bound(
    problem: &Problem,
    bound: u128,
    certificate: &Certificate,
) -> Result<Evidence, Error> {
    let statement = problem.statement();
    let nothing_fits = |holds: bool| holds.then_some(Evidence::Verified).ok_or(Error::NotRefuted);
    match *certificate {
        Certificate::NoRoom => nothing_fits(sizes::lacks_room(statement)),
        Certificate::TooLarge(block) => nothing_fits(sizes::is_too_large(statement, block)),
        Certificate::Search if replay::is_small(statement) => {
            for count in 1..=sizes::movable(statement).count().max(1) {
                replay::require_no_better(statement, bound, &in_rows(statement, count))?;
            }
            Ok(Evidence::Search)
        }
        _ => match sizes::bound(statement) {
            proved if replay::reaches(proved, bound) && *certificate == Certificate::Sizes => {
                Ok(Evidence::Verified)
            }
            proved => Err(Error::Unproved { claimed: bound, proved }),
        },
    }
}

/// The movable blocks in rows of `count`, above the fixed ones. It need not be legal.
fn in_rows(statement: &Statement, count: usize) -> Placement {
    let (die, spacing) = (die_bounds(&statement.constraints), statement.constraints.spacing);
    let mut top = sizes::fixed_pieces(statement).fold(die.y0(), |y, it| y.max(it.y1() + spacing));
    let given = |index: usize| statement.fixed(index).copied().unwrap_or_default();
    let mut placed = Vec::from_iter((0..statement.design.blocks().len()).map(given));
    for row in Vec::from_iter(sizes::movable(statement)).chunks(count) {
        let (mut x, y) = (die.x0(), top);
        for &(index, block) in row {
            let turn = block.orientations().iter().next().unwrap_or_default();
            let mut size: [i64; 2] = block.size(None).unwrap_or_default().into();
            size.rotate_left(usize::from(turn.swaps_axes()));
            placed[index] = PlacedBlock::at((x, y)).with_orientation(turn);
            (x, top) = (x + size[0] + spacing, top.max(y + size[1] + spacing));
        }
    }
    Placement::new(placed)
}
