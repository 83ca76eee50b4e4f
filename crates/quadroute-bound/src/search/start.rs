//! Where a run stands before its first epoch.

use layout_core::Routes;
use layout_core::search::Standing;

use crate::{Certificate, Error, Objective, Problem, check};

/// The quick bounds on length, and the caller's start once it has passed the checker.
pub fn standing(
    problem: &Problem,
    start: Option<&Routes>,
) -> Result<Standing<Routes, Certificate>, Error> {
    let mut standing = Standing::new(0, problem.first_certificate.clone());
    if let Some(routes) = start {
        let (value, score) = score(problem, routes)?;
        let is_flat = problem.design().layers().is_empty();
        standing.offer(
            value,
            score,
            if is_flat { routes.without_layers() } else { routes.clone() },
        );
    }
    raise_score_bound(&mut standing);
    Ok(standing)
}

/// Takes the bound on the score from the certificate. A routing that overflows may run on a layer
/// without tracks and save its vias, so until there is one that does not, only the wire counts.
/// Detours are proved only once there is one.
pub fn raise_score_bound(standing: &mut Standing<Routes, Certificate>) {
    let Certificate { wire_bound, score_bound, detours, .. } = *standing.certificate();
    let may_overflow =
        standing.value() != Some(0) && standing.best().is_none_or(|best| best.layered().is_some());
    standing.raise_secondary_bound(
        score_bound.filter(|_| !may_overflow).unwrap_or(wire_bound) + detours,
    );
}

/// The objective and the score of `routes`, by the checker.
pub fn score(problem: &Problem, routes: &Routes) -> Result<(u64, u64), Error> {
    let measures = check(problem, routes)?;
    let value = match problem.objective() {
        Objective::Overflow => measures.overflow.unwrap_or(0),
        _ => measures.density,
    };
    Ok((value, measures.score))
}
