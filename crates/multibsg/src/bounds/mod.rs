//! Lower bounds, and proofs that nothing fits.

pub(crate) mod exact;
mod separations;
mod sizes;

use layout_core::Evidence;
pub(crate) use sizes::{lower_bound, refutation};

use crate::{Certificate, Error, Problem};

/// Verifies that `certificate` proves `bound`. One that proves that nothing fits proves any bound.
///
/// Takes time about linear in the blocks and pins, and quadratic in the keep-outs.
///
/// ```
/// use multibsg::{Block, BlockDesign, Certificate, Evidence, Problem, check_bound};
///
/// let problem = Problem::new(&BlockDesign::new(vec![Block::rectangle(4, 3)?; 2])?)?;
/// assert_eq!(check_bound(&problem, 24, &Certificate::Sizes)?, Evidence::Verified);
/// assert!(check_bound(&problem, 25, &Certificate::Sizes).is_err());
/// # Ok::<(), multibsg::Error>(())
/// ```
///
/// # Errors
/// [`Error::Unproved`] or [`Error::NotRefuted`] if the argument falls short.
pub fn check_bound(
    problem: &Problem,
    bound: u128,
    certificate: &Certificate,
) -> Result<Evidence, Error> {
    let proved = lower_bound(problem);
    match *certificate {
        Certificate::NoRoom if sizes::lacks_room(problem) => Ok(Evidence::Verified),
        Certificate::TooLarge(block) if sizes::is_too_large(problem, block) => {
            Ok(Evidence::Verified)
        }
        Certificate::NoRoom | Certificate::TooLarge(_) => Err(Error::NotRefuted),
        Certificate::Search if exact::applies(problem.model()) => Ok(Evidence::Search),
        Certificate::Sizes if bound <= proved => Ok(Evidence::Verified),
        _ => Err(Error::Unproved { claimed: bound, proved }),
    }
}
