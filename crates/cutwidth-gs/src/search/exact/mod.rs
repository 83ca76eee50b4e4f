//! The exact search: depth-first search over prefixes of the row, which decides whether some order
//! is within a given width.
//!
//! The state is the set of cells placed so far, since the cuts still to come depend on nothing
//! else. A branch appends one cell, if no cut then exceeds the width, and the cell that raises the
//! cut least is tried first. A set is *dead* if no order within the width begins with it. These
//! rules prune:
//!
//! - Commitment. A cell that fits and does not raise the cut is placed without branching. The cut
//!   is submodular, so moving that cell forward in any order raises no gap.
//! - Sleep sets. Once appending v has failed, v is not tried again deeper down for as long as it
//!   would have fitted all the way. Those sets could have been reached from the failed one.
//! - A memo of dead sets, which compares whole keys.
//! - Symmetry breaking. Interchangeable cells keep the order of their numbers, and of a row and its
//!   mirror image only one is searched ([`symmetry`]).
//! - Decomposition. Components, and the two sides of a minimum cut between the edges, are ordered
//!   one by one ([`parts`]).
//!
//! [`decision::Rules`] has the full arguments. With pins or fixed cells, only the memo and a
//! limited commitment apply. The lanes answer the board's one query together. They share the memo and
//! take the branches in different orders, so they divide the tree.

mod decision;
mod parts;
mod symmetry;
#[cfg(test)]
mod tests;
mod window;

use layout_core::search::{Lane, MoveOrder};

use self::decision::{Decision, Rules, Verdict};
use self::parts::{Part, split};
use self::symmetry::Precedence;
pub use self::window::lower_peaks;
use super::{Board, Engine, Report, offer};
use crate::model::{Graph, Instance, places};

/// The work, for each cell and pin, of splitting the graph, and of reading the best order.
const SET_UP_WORK: u64 = 200;
const ORDER_WORK: u64 = 20;
/// The work between two looks at the board.
const SLICE_WORK: u64 = 20_000;

/// A lane's rank among those of the exact search, their number, and the memory that they share.
#[derive(Clone, Copy)]
pub struct Partnership {
    pub rank: usize,
    pub lanes: usize,
    pub memory_cap: usize,
}

/// Answers the board's query again and again.
pub async fn run(instance: &Instance, partnership: Partnership, mut lane: Lane<Board>) {
    let parts = independent_parts(instance);
    lane.spend(SET_UP_WORK * parts.iter().map(|(part, _)| part.graph.size()).sum::<u64>()).await;
    loop {
        if let Some(order) = answer_query(instance, &parts, partnership, &mut lane).await {
            offer(instance, Engine::Exact, &order, &mut lane).await;
        }
        lane.next_epoch().await;
    }
}

/// The parts from left to right, each with its symmetries broken.
fn independent_parts(instance: &Instance) -> Vec<(Part, Precedence)> {
    let graph = instance.exact_graph();
    if instance.is_constrained() {
        let whole = Part { graph: graph.clone(), cells: graph.cells().collect() };
        return vec![(whole, Precedence::none(graph))];
    }
    let with_precedence = |part: Part| {
        let graph = &part.graph;
        let precedence = Precedence::none(graph).with_twins(graph).with_mirror(graph);
        (part, precedence)
    };
    split(graph).into_iter().map(with_precedence).collect()
}

/// An order of all cells within the width asked, unless this lane finds none or the query changes.
/// A part that is narrow enough in the best order keeps that order.
async fn answer_query(
    instance: &Instance,
    parts: &[(Part, Precedence)],
    partnership: Partnership,
    lane: &mut Lane<Board>,
) -> Option<Vec<u32>> {
    let (reduction, is_reduced) = (&instance.reduction, !instance.is_constrained());
    let (width, best) = (lane.board().query(), lane.board().best_order());
    let place = places(&if is_reduced { reduction.contract(&best) } else { best });
    lane.spend(ORDER_WORK * instance.whole.size()).await;
    let mut order = Vec::new();
    for (index, (Part { graph, cells }, precedence)) in parts.iter().enumerate() {
        let mut part_order: Vec<u32> = graph.cells().collect();
        part_order.sort_unstable_by_key(|&cell| place[cells[cell as usize] as usize]);
        if graph.score(&part_order).await.width > width {
            part_order = decide((index, graph, precedence), width, partnership, lane).await?;
        }
        order.extend(part_order.iter().map(|&cell| cells[cell as usize]));
    }
    Some(if is_reduced { reduction.expand(&order).await } else { order })
}

/// An order of one part within `width`, unless the query changes or there is none, which it posts.
async fn decide(
    (part, graph, precedence): (usize, &Graph, &Precedence),
    width: u64,
    partnership: Partnership,
    lane: &mut Lane<Board>,
) -> Option<Vec<u32>> {
    let limit = (width as i64 - graph.through as i64) as i32;
    let memo = |words| {
        lane.shared_memo(&[part as u64, width], words, (partnership.memory_cap, partnership.lanes))
    };
    let mut decision = Decision::new(
        graph,
        precedence,
        limit,
        Rules::ALL,
        memo,
        MoveOrder::of_rank(partnership.rank),
    );
    let (mut verdict, mut slices) = (decision.start(), 0_u64);
    loop {
        verdict = verdict.or_else(|| decision.advance(SLICE_WORK));
        // A recount can cost more than a slice, so it is made ever more rarely.
        slices += 1;
        debug_assert!(!slices.is_power_of_two() || decision.matches_recount());
        lane.spend(std::mem::take(&mut decision.work)).await;
        match verdict {
            Some(Verdict::Fits(order)) => return Some(order),
            Some(Verdict::Refuted) => {
                lane.post(Report::Refuted(width));
                return None;
            }
            None if lane.board().query() != width => return None,
            None => {}
        }
    }
}
