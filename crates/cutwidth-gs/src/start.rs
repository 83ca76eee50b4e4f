//! What every algorithm knows before it searches.

use layout_core::TrackLayout;

use crate::bounds::degree_bound;
use crate::gurari_sudborough::kang_order;
use crate::{Certificate, Error, Options, Problem};

pub type Standing = layout_core::search::Standing<TrackLayout, Certificate>;

/// The degree bound, and the better of the caller's start and Kang's order.
pub fn standing(problem: &Problem, options: &Options) -> Result<Standing, Error> {
    let given = options.start().map(|start| problem.validated(start.order().iter().copied()));
    let mut standing = Standing::new(degree_bound(&problem.whole), Certificate::Degree);
    for order in given.transpose()?.into_iter().chain([kang_order(&problem.whole)]) {
        let (score, layout) = problem.scored_layout(&order);
        standing.offer(score.width, score.wire, layout);
    }
    Ok(standing)
}
