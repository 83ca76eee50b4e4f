//! The exact search. Two lanes answer one question, each from its own end of the first branches.

mod decision;
mod parts;
mod question;
mod symmetry;
#[cfg(test)]
mod tests;
mod window;

use layout_core::search::Lane;

use self::decision::{Decision, Rules, Verdict};
use self::parts::{Part, split};
pub use self::question::{End, Question, Refuted};
use self::symmetry::Precedence;
pub use self::window::mend;
use super::{Board, Engine, Report, offer};
use crate::Problem;
use crate::model::{Graph, places};

/// Past this many cells and pins the search never ends, and its set-up alone would delay a stop.
const LARGEST: u64 = 20_000;

pub fn applies(problem: &Problem) -> bool {
    let graph = if problem.is_constrained() { &problem.whole } else { &problem.reduction.graph };
    graph.size() <= LARGEST
}

pub async fn run(problem: &Problem, end: End, memory_cap: usize, mut lane: Lane<Board>) {
    let (whole, reduction, constrained) =
        (&problem.whole, &problem.reduction, problem.is_constrained());
    let parts = match constrained {
        true => vec![Part { graph: whole.clone(), cells: whole.cells().collect() }],
        false => split(&reduction.graph),
    };
    let symmetries = |Part { graph, .. }: &Part| match constrained {
        true => Precedence::none(graph),
        false => Precedence::none(graph).with_twins(graph).with_mirror(graph),
    };
    let precedences: Vec<Precedence> = parts.iter().map(symmetries).collect();
    lane.spend(200 * parts.iter().map(|part| part.graph.size()).sum::<u64>()).await;
    'questions: loop {
        let (width, best) = (lane.board().question().width, lane.board().best_order());
        let best = if constrained { best } else { reduction.contract(&best) };
        let place = places(&best);
        lane.spend(20 * whole.size()).await;
        let mut order = Vec::new();
        for (index, (Part { graph, cells }, precedence)) in
            parts.iter().zip(&precedences).enumerate()
        {
            let mut part: Vec<u32> = graph.cells().collect();
            part.sort_unstable_by_key(|&cell| place[cells[cell as usize] as usize]);
            if graph.score(&part).await.width > width {
                let asked = Refuted { width, part: index, end, branches: 0, of: 0 };
                match decide((graph, precedence), asked, memory_cap, &mut lane).await {
                    Some(narrower) => part = narrower,
                    None => {
                        lane.next_epoch().await;
                        continue 'questions;
                    }
                }
            }
            order.extend(part.iter().map(|&cell| cells[cell as usize]));
        }
        let order = if constrained { order } else { reduction.expand(&order).await };
        offer(problem, Engine::Exact, &order, &mut lane).await;
        lane.next_epoch().await;
    }
}

/// An order of one part within the width asked, unless there is none or the question has changed.
async fn decide(
    part: (&Graph, &Precedence),
    mut refuted: Refuted,
    memory_cap: usize,
    lane: &mut Lane<Board>,
) -> Option<Vec<u32>> {
    let limit = (refuted.width as i64 - part.0.through as i64) as i32;
    let mut decision = Decision::new(part, limit, Rules::ALL, memory_cap);
    refuted.of = match decision.open() {
        Ok(branches) => branches,
        Err(Verdict::Fits(order)) => return Some(order),
        Err(Verdict::Refuted) => 0,
    };
    while refuted.branches < refuted.of {
        let mut verdict = decision.begin(match refuted.end {
            End::Front => refuted.branches,
            End::Back => refuted.of - 1 - refuted.branches,
        });
        while verdict.is_none() {
            while verdict.is_none() && decision.work < 20_000 {
                verdict = decision.advance();
            }
            lane.spend(std::mem::take(&mut decision.work)).await;
            if lane.board().question().width != refuted.width {
                return None;
            }
        }
        if let Some(Verdict::Fits(order)) = verdict {
            return Some(order);
        }
        refuted.branches += 1;
        lane.post(Report::Refuted(refuted));
    }
    lane.post(Report::Refuted(refuted));
    None
}
