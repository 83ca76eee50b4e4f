//! Large-neighbourhood search: the exact search reorders a window of cells round a widest gap.
//!
//! Annealing leaves a few peaks that only a whole group of moves removes, such as at the end of a
//! mesh.

use std::ops::Range;

use layout_core::Stream;
use layout_core::collections::paced;
use layout_core::search::Lane;
use layout_core::search::{LaneMemo, MoveOrder};

use super::decision::{Decision, Rules, Verdict};
use super::symmetry::Precedence;
use crate::model::{Graph, HypergraphBuilder, Net};
use crate::search::Board;
use crate::tuning::window::{MAX_EXTENSION, MAX_WORK, MEMO_BYTES, MIN_RADIUS, RADIUS_SPREAD};

/// The work of the cut profile, for each cell and pin.
const PROFILE_WORK: u64 = 15;
/// The work of a window's graph: for each net, and for each of its pins.
const NET_WORK: u64 = 200;
const PIN_WORK: u64 = 10;

/// Lowers the widest gaps of `order`, from the left, for about `work_left` work. The graph has no
/// pins or fixed cells.
pub async fn lower_peaks(
    graph: &Graph,
    order: &mut [u32],
    mut work_left: u64,
    stream: &mut Stream,
    lane: &mut Lane<Board>,
) {
    let (mut cuts, mut place) = (Vec::new(), vec![0; order.len()]);
    let (mut peak, mut gap, mut changed) = (0, 0, true);
    while work_left > 0 {
        let mut work = 0;
        if changed {
            cuts = graph.cuts(order).await;
            order.iter().enumerate().for_each(|(at, &cell)| place[cell as usize] = at);
            peak = cuts.iter().copied().max().unwrap_or(0);
            gap = cuts.iter().position(|&cut| cut == peak).unwrap_or(0);
            work += PROFILE_WORK * graph.size();
        }
        let Some(window) = draw_window(&cuts, gap, stream) else { return lane.spend(work).await };
        let part = window_graph(graph, (order, &place), &window, cuts[window.start], &mut work);
        let narrower = reorder(&part, peak - 1 - part.through as i32, &mut work);
        changed = narrower.is_some();
        if let Some(inner) = narrower {
            let cells: Vec<u32> =
                inner.iter().map(|&at| order[window.start + at as usize]).collect();
            order[window].copy_from_slice(&cells);
        }
        work_left = work_left.saturating_sub(work);
        lane.spend(work).await;
    }
}

/// Random places round `gap`, the first of the widest. Reordering them cannot change the gaps at
/// the window's two ends, so both must be narrower, and there may be no such window.
fn draw_window(cuts: &[i32], gap: usize, stream: &mut Stream) -> Option<Range<usize>> {
    let radius = MIN_RADIUS + stream.below(RADIUS_SPREAD);
    let min_end = (cuts.len() - 1).min(gap + 1 + stream.below(radius));
    let end = (min_end..cuts.len()).take(MAX_EXTENSION).find(|&end| cuts[end] < cuts[gap])?;
    (gap > 0).then(|| gap.saturating_sub(1 + stream.below(radius))..end)
}

/// The window's cells, with all others merged into the edges. `entering` is the cut before it.
fn window_graph(
    graph: &Graph,
    (order, place): (&[u32], &[usize]),
    window: &Range<usize>,
    mut entering: i32,
    work: &mut u64,
) -> Graph {
    let cells = &order[window.clone()];
    let mut builder = HypergraphBuilder::new(cells.len(), 0);
    for net in graph.nets_on(cells) {
        let places = graph.cells_of(net).iter().map(|&cell| place[cell as usize]);
        let Net { left, right, weight } = graph.net(net);
        let left = left || places.clone().any(|at| at < window.start);
        let right = right || places.clone().any(|at| at >= window.end);
        entering -= weight * i32::from(left);
        *work += NET_WORK + PIN_WORK * places.len() as u64;
        let inside = places.filter(|at| window.contains(at)).map(|at| (at - window.start) as u32);
        builder.add(Net { left, right, weight }, inside);
    }
    let mut part = paced::complete(builder.finish());
    // What is left of the cut passes over the window without touching it.
    part.through += entering as u64;
    part.into()
}

/// An order of the window with no cut above `limit`, if a short search finds one.
fn reorder(part: &Graph, limit: i32, work: &mut u64) -> Option<Vec<u32>> {
    let precedence = Precedence::none(part);
    let memo = |words| LaneMemo::private(words, MEMO_BYTES);
    let mut decision =
        Decision::new(part, &precedence, limit, Rules::ALL, memo, MoveOrder::BestFirst);
    let order = match decision.start().or_else(|| decision.advance(MAX_WORK)) {
        Some(Verdict::Fits(order)) => Some(order),
        _ => None,
    };
    debug_assert!(decision.matches_recount());
    *work += decision.work;
    order
}
