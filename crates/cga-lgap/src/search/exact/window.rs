//! Large-neighbourhood search: the exact search reorders a window of nets round a fullest column.
//!
//! On a long, thin graph annealing leaves a few peaks that only a whole group of moves removes.

use std::ops::Range;

use layout_core::Stream;
use layout_core::collections::{Lists, paced};
use layout_core::search::{LaneMemo, MoveOrder};

use super::depth_first::depth_first;
use crate::model::{Net, NetGraph};
use crate::search::Lane;
use crate::search::net_orders::{Rules, Verdict};
use crate::search::subproblem::set_up_work;
use crate::tuning::window::{MAX_NETS, MAX_RADIUS, MAX_WORK, MEMO_BYTES, MIN_RADIUS};

/// Lowers the highest loads of an order of all nets, from the left, for about `work_left` work.
/// Returns whether the order changed.
pub async fn lower_peaks(
    graph: &NetGraph,
    order: &mut [u32],
    mut work_left: u64,
    stream: &mut Stream,
    lane: &mut Lane<'_>,
) -> bool {
    let (mut profile, mut has_changed) = (Profile::new(graph, order).await, false);
    while work_left > 0 {
        let mut work = set_up_work(graph) / 8;
        let Some(window) = profile.draw_window(stream) else { break };
        let (part, nets) = profile.window_graph(graph, order, &window);
        let Some(mut search) = (nets.len() <= MAX_NETS)
            .then(|| {
                depth_first(
                    &part,
                    Rules::ALL,
                    |words| LaneMemo::private(words, MEMO_BYTES),
                    MoveOrder::BestFirst,
                )
            })
            .flatten()
        else {
            break;
        };
        search.start(profile.peak - 1);
        work += set_up_work(&part);
        let mut verdict = None;
        while verdict.is_none() && work < MAX_WORK {
            verdict = search.advance(&mut work, &mut 0);
        }
        if let Some(Verdict::Fits(first)) = verdict {
            let rest = (0..window.len() as u32).filter(|net| !first.contains(net));
            let reordered = first.iter().copied().chain(rest).map(|net| nets[net as usize]);
            order[window].iter_mut().zip(reordered).for_each(|(place, net)| *place = net);
            (profile, has_changed) = (Profile::new(graph, order).await, true);
            work += set_up_work(graph);
        }
        work_left = work_left.saturating_sub(work);
        lane.spend(work).await;
    }
    has_changed
}

/// The loads of an order of nets.
struct Profile {
    /// The places, from 1, at which each net is opened and at which it finishes. The left edge is 0.
    spans: Vec<(usize, usize)>,
    /// The load while the net at each place finishes.
    loads: Vec<u32>,
    peak: u32,
    /// The places of the nets that can finish.
    length: usize,
}

impl Profile {
    async fn new(graph: &NetGraph, order: &[u32]) -> Self {
        let mut spans: Vec<_> = graph
            .nets
            .iter()
            .map(|net| (if net.left { 0 } else { usize::MAX }, usize::MAX))
            .collect();
        let (mut loads, length) = (Vec::new(), graph.nets.iter().filter(|net| !net.right).count());
        let mut load: u32 = graph.nets.iter().filter(|net| net.left).map(|net| net.weight).sum();
        paced::each((1..).zip(&order[..length]), |(place, &net)| {
            for &other in &graph.neighbourhoods[net as usize] {
                if spans[other as usize].0 == usize::MAX {
                    spans[other as usize].0 = place;
                    load += graph.nets[other as usize].weight;
                }
            }
            loads.push(load);
            spans[net as usize].1 = place;
            load -= graph.nets[net as usize].weight;
        })
        .await;
        Self { spans, peak: loads.iter().copied().max().unwrap_or(0), loads, length }
    }

    /// Random places round the first of the highest loads.
    fn draw_window(&self, stream: &mut Stream) -> Option<Range<usize>> {
        let at = self.loads.iter().position(|&load| load == self.peak)?;
        let radius = MIN_RADIUS + stream.below(MAX_RADIUS - MIN_RADIUS);
        let [before, after] = [(); 2].map(|()| 1 + stream.below(radius));
        Some(at.saturating_sub(before)..self.length.min(at + after))
    }

    /// The graph of the nets that are open within the window, and their numbers in the whole. The
    /// window's own come first. What lies before and after it becomes the two edges.
    fn window_graph(
        &self,
        graph: &NetGraph,
        order: &[u32],
        window: &Range<usize>,
    ) -> (NetGraph, Vec<u32>) {
        let passes = |&net: &u32| {
            let (opened, finished) = self.spans[net as usize];
            opened <= window.end && finished > window.end
        };
        let own = order[window.clone()].iter().copied();
        let nets: Vec<u32> = own.chain((0..order.len() as u32).filter(passes)).collect();
        let mut number = vec![None; order.len()];
        (0..).zip(&nets).for_each(|(at, &net)| number[net as usize] = Some(at));
        let net = |(at, &net): (usize, &u32)| Net {
            weight: graph.nets[net as usize].weight,
            left: self.spans[net as usize].0 <= window.start,
            right: at >= window.len(),
        };
        let neighbours = |&net: &u32| {
            graph.neighbourhoods[net as usize].iter().filter_map(|&other| number[other as usize])
        };
        let neighbourhoods: Lists<u32> = nets.iter().take(MAX_NETS).map(neighbours).collect();
        (NetGraph { nets: nets.iter().enumerate().map(net).collect(), neighbourhoods }, nets)
    }
}
