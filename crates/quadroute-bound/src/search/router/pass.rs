//! One pass of rip-up and reroute over a lane's nets.

use super::Router;
use super::edges::{TIE, Totals};
use super::rerouter::Scope;
use crate::search::board::{Report, Stats};
use crate::search::worker::Worker;
use crate::tuning::router as tuning;

/// The steps of deciding whether to reroute a net: for the net, and for each of its edges.
const VISIT_STEPS: usize = 25;
const VISIT_EDGE_STEPS: usize = 2;
/// The same for ripping it up and comparing its new tree with the old.
const REROUTE_STEPS: usize = 60;
const REROUTE_EDGE_STEPS: usize = 10;

/// Why a net is ripped up.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Reason {
    /// It pays for congestion, or is longer than a tree that was tried for it.
    Cost,
    /// No tree tried so far has met its Steiner bound, so a shorter one may exist.
    Length,
}

impl Router<'_> {
    /// Reroutes each net that could gain. A path that overflows may stray up to `max_margin` cells.
    /// `shorten_share` of the nets above their Steiner bound are visited even without congestion.
    pub(super) async fn pass(
        &mut self,
        max_margin: u32,
        shorten_share: f64,
        worker: &mut Worker,
    ) -> Totals {
        self.next_sync = worker.steps() + self.sync_steps;
        let mut runs: Vec<usize> =
            (0..self.multi_cell_nets.len()).step_by(tuning::SHUFFLED_RUN).collect();
        self.rerouter.stream.shuffle(&mut runs);
        for at in runs.into_iter().flat_map(|run| run..run + tuning::SHUFFLED_RUN) {
            let Some(net) = self.multi_cell_nets.get(at).map(|&net| net as usize) else { continue };
            let reason = self.reason_to_reroute(net, shorten_share);
            worker.spend(VISIT_STEPS + VISIT_EDGE_STEPS * self.nets.trees[net].len()).await;
            if let Some(reason) = reason {
                self.reroute(net, reason, max_margin, worker).await;
            }
            self.exchange_if_due(worker).await;
        }
        let (passes, reroutes) =
            (worker.is_leader().into(), std::mem::take(&mut self.nets.reroutes));
        worker.lane.post(Report::Counted(Stats { passes, reroutes, ..Stats::default() }));
        self.finish_pass(worker).await
    }

    #[inline]
    fn reason_to_reroute(&mut self, index: usize, shorten_share: f64) -> Option<Reason> {
        let (net, tree) = (&self.nets.all[index], &self.nets.trees[index]);
        let stream = &mut self.rerouter.stream;
        if net.shortest_seen > net.length_bound && stream.chance(shorten_share) {
            return Some(Reason::Length);
        }
        let (congestion, overflows) = self.edges.congestion(tree);
        if congestion < TIE && tree.len() as u32 == net.shortest_seen {
            return None;
        }
        // A net that has gained nothing for some visits is skipped more often.
        let most_skips =
            if overflows { tuning::MOST_SKIPS_IF_OVERFULL } else { tuning::MOST_SKIPS };
        (stream.below(1 + most_skips.min(net.fruitless_visits.into())) == 0).then_some(Reason::Cost)
    }

    /// Rips the net up, and puts back a tree that costs no more.
    async fn reroute(
        &mut self,
        index: usize,
        reason: Reason,
        max_margin: u32,
        worker: &mut Worker,
    ) {
        let Self { rerouter, edges, nets, .. } = self;
        let (net, tree) = (&mut nets.all[index], &nets.trees[index]);
        edges.rip_up(tree);
        let cost = edges.cost(tree);
        let shortens = reason == Reason::Length;
        let rebuild = if shortens { tuning::REBUILD_TO_SHORTEN } else { tuning::REBUILD };
        let is_rebuilt = net.pins.len() > 3 && rerouter.stream.chance(rebuild);
        if is_rebuilt {
            rerouter.pattern_route(net.pins, edges, worker).await;
        } else {
            rerouter.route.clear();
            rerouter.route.extend(tree);
            rerouter.prune_and_load(net.pins, worker).await;
        }
        let has_detour = tree.len() as u32 > net.shortest_seen;
        let all_paths =
            shortens || is_rebuilt || (has_detour && rerouter.stream.chance(tuning::ALL_PATHS));
        rerouter.reroute_paths(net.pins, edges, Scope { max_margin, all_paths }, worker).await;
        let gain = cost - edges.cost(&rerouter.route);
        net.fruitless_visits =
            if gain > TIE.into() { 0 } else { net.fruitless_visits.saturating_add(1) };
        net.shortest_seen = net.shortest_seen.min(rerouter.route.len() as u32);
        worker.spend(REROUTE_STEPS + REROUTE_EDGE_STEPS * tree.len()).await;
        if gain > -f64::from(TIE) && rerouter.route[..] != *tree {
            edges.occupy(&rerouter.route);
            nets.queue_change(index, &rerouter.route);
        } else {
            edges.occupy(tree);
        }
    }
}
