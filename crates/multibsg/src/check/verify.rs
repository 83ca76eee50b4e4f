use std::ops::ControlFlow;

use layout_core::replay::{Halt, metered};
use layout_core::{Evidence, Monitor, Placement, Verification};

use super::{check_bound, replay, sizes};
use crate::{Certificate, Error, Options, Problem, Progress};

/// Confirms or refutes that `certificate` proves that no packing has a value below `bound`, unless
/// the [budget](Verification#budget) of `options` ends first.
///
/// To confirm [`Status::Infeasible`](crate::Status::Infeasible), give a bound of `u128::MAX`, which
/// says that nothing fits.
///
/// A bound from a search is replayed by a checker that shares no code with the engines. That takes
/// exponential time at worst, usually less than the search took, and little memory.
///
/// ```
/// use multibsg::{Block, BlockDesign, Certificate, Options, Problem, Verification, verify};
///
/// let squares = BlockDesign::new([Block::rectangle(3, 3)?, Block::rectangle(2, 2)?])?;
/// let problem = Problem::new(&squares)?;
/// let verified = |bound| verify(&problem, bound, &Certificate::Search, &Options::default());
/// assert_eq!(verified(15), Verification::Confirmed);
/// assert!(matches!(verified(16), Verification::Refuted(_)));
/// # Ok::<(), multibsg::Error>(())
/// ```
pub fn verify(
    problem: &Problem,
    bound: u128,
    certificate: &Certificate,
    options: &Options,
) -> Verification<Error> {
    verify_with(problem, bound, certificate, options, |_: &Progress<'_>| ControlFlow::Continue(()))
}

/// As [`verify`], with a monitor that sees the work done and can stop the check.
pub fn verify_with(
    problem: &Problem,
    bound: u128,
    certificate: &Certificate,
    options: &Options,
    monitor: impl Monitor<Placement, u128>,
) -> Verification<Error> {
    let statement = problem.statement();
    metered(options, problem.design().blocks().len(), bound, monitor, |meter| {
        let evidence = check_bound(problem, bound, certificate).map_err(Halt::Refuted)?;
        if evidence == Evidence::Verified || replay::reaches(sizes::bound(statement), bound) {
            return Ok(());
        }
        replay::run(statement, bound, meter)
    })
}
