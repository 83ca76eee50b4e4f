//! The public checks of a placement.

use layout_core::collections::paced;
use layout_core::{BrokenRule, Placement};

use super::placement;
use crate::{Error, Measures, Problem};

/// Verifies every constraint exactly, and measures the placement.
///
/// Takes about n log n steps for n corners, n steps for each keep-out, and k²
/// for each abutment of k blocks.
///
/// ```
/// use multibsg::{Block, BlockDesign, Error, PlacedBlock, Placement, Problem, check};
///
/// let problem = Problem::new(&BlockDesign::new(vec![Block::rectangle(4, 3)?; 2])?)?;
/// let pair = |x| Placement::new([PlacedBlock::at((0, 0)), PlacedBlock::at((x, 0))]);
/// assert_eq!(check(&problem, &pair(4))?.area, 24);
/// assert_eq!(check(&problem, &pair(3)), Err(Error::Overlap(0.into(), 1.into())));
/// # Ok::<(), Error>(())
/// ```
///
/// # Errors
/// The first broken constraint, with the blocks that break it. A broken preference is no error, and
/// counts in the value.
pub fn check(problem: &Problem, placement: &Placement) -> Result<Measures, Error> {
    paced::complete(placement::check(problem.statement(), placement))
}

/// Measures a placement without judging it, as for a [nearest miss](crate::Outcome::nearest_miss).
/// Takes time linear in the corners and pins.
///
/// ```
/// use multibsg::{Block, BlockDesign, PlacedBlock, Placement, Problem, check, measure};
///
/// let problem = Problem::new(&BlockDesign::new(vec![Block::rectangle(4, 3)?; 2])?)?;
/// let overlapping = Placement::new([PlacedBlock::at((0, 0)), PlacedBlock::at((1, 0))]);
/// assert!(check(&problem, &overlapping).is_err());
/// assert_eq!(measure(&problem, &overlapping)?.width, 5);
/// # Ok::<(), multibsg::Error>(())
/// ```
///
/// # Errors
/// The placement has another number of blocks, or a block cannot lie where it is put.
pub fn measure(problem: &Problem, placement: &Placement) -> Result<Measures, Error> {
    paced::complete(placement::measure(problem.statement(), placement))
}

/// The rules that a placement breaks, required or preferred, with an entry for each count. It takes
/// the time of [`check`].
///
/// ```
/// use multibsg::{Block, BlockDesign, PackingConstraints, PackingRule, PlacedBlock, Placement};
/// use multibsg::{Problem, broken_rules};
///
/// let abut = PackingConstraints::default().with_rule(PackingRule::Abut(vec![0.into(), 1.into()]));
/// let design = BlockDesign::new(vec![Block::rectangle(4, 3)?; 2])?;
/// let problem = Problem::new(&design)?.with_constraints(abut)?;
/// let pair = |x, y| Placement::new([PlacedBlock::at((0, 0)), PlacedBlock::at((x, y))]);
/// assert_eq!(broken_rules(&problem, &pair(4, 2))?, []);
/// assert_eq!(broken_rules(&problem, &pair(4, 3))?[0].blocks, [1.into()]);
/// # Ok::<(), multibsg::Error>(())
/// ```
///
/// # Errors
/// As [`measure`].
pub fn broken_rules(problem: &Problem, placement: &Placement) -> Result<Vec<BrokenRule>, Error> {
    paced::complete(placement::broken_rules(problem.statement(), placement))
}
