//! One pass of rip-up and reroute over a lane's nets.

use super::Router;
use super::edges::Totals;
use super::penalty::TIE;
use super::rerouter::{Job, Scope};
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

/// What one pass does.
#[derive(Clone, Copy)]
pub struct Plan {
    /// How far a path that overflows may stray, in cells. With `None`, nets only change layers.
    pub max_margin: Option<u32>,
    /// The share of the nets above their bounds that are visited even without congestion.
    pub shorten_share: f64,
    /// Whether the other nets stay as they are unless they overflow.
    pub only_overfull: bool,
}

impl Router {
    /// Reroutes each net that could gain.
    pub(super) async fn pass(&mut self, plan: Plan, worker: &mut Worker) -> Totals {
        self.next_sync = worker.steps() + self.sync_steps;
        let mut runs: Vec<usize> =
            (0..self.open_nets.len()).step_by(tuning::SHUFFLED_RUN).collect();
        self.rerouter.stream.shuffle(&mut runs);
        for at in runs.into_iter().flat_map(|run| run..run + tuning::SHUFFLED_RUN) {
            let Some(net) = self.open_nets.get(at).map(|&net| net as usize) else { continue };
            let reason = self.reason_to_reroute(net, plan);
            worker.spend(VISIT_STEPS + VISIT_EDGE_STEPS * self.nets.trees[net].len()).await;
            if let Some(reason) = reason {
                self.reroute(net, reason, plan.max_margin, worker).await;
            }
            self.exchange_if_due(worker).await;
        }
        let (passes, reroutes) =
            (worker.is_leader().into(), std::mem::take(&mut self.nets.reroutes));
        worker.lane.post(Report::Counted(Stats { passes, reroutes, ..Stats::default() }));
        self.finish_pass(worker).await
    }

    #[inline]
    fn reason_to_reroute(&mut self, index: usize, plan: Plan) -> Option<Reason> {
        let (net, tree) = (&self.nets.all[index], &self.nets.trees[index]);
        let stream = &mut self.rerouter.stream;
        if net.shortest_seen > net.length_bound && stream.chance(plan.shorten_share) {
            return Some(Reason::Length);
        }
        let (congestion, overflows) = self.edges.congestion(tree, net.demand);
        let is_content = congestion < TIE && tree.len() as u32 == net.shortest_seen;
        if is_content || (plan.only_overfull && !overflows) {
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
        max_margin: Option<u32>,
        worker: &mut Worker,
    ) {
        let Self { problem, rerouter, edges, nets, .. } = self;
        let (net, tree) = (&mut nets.all[index], &nets.trees[index]);
        let demand = net.demand;
        let job = Job { cells: problem.design().net(net.id), pins: &nets.pins[index], demand };
        edges.rip_up(tree, demand);
        let cost = edges.cost(tree, demand);
        let shortens = reason == Reason::Length;
        let rebuild = if shortens { tuning::REBUILD_TO_SHORTEN } else { tuning::REBUILD };
        let is_rebuilt =
            job.cells.len() > 3 && max_margin.is_some() && rerouter.stream.chance(rebuild);
        if is_rebuilt {
            rerouter.pattern_route(job, edges, worker).await;
        } else {
            rerouter.load(tree, job, worker).await;
        }
        if edges.numbering.has_choice() {
            rerouter.assign_layers(None, job, edges, worker).await;
        }
        let has_detour = tree.len() as u32 > net.shortest_seen;
        let all_paths =
            shortens || is_rebuilt || (has_detour && rerouter.stream.chance(tuning::ALL_PATHS));
        if let Some(max_margin) = max_margin {
            rerouter.reroute_paths(job, edges, Scope { max_margin, all_paths }, worker).await;
        }
        let gain = cost - edges.cost(&rerouter.route, demand);
        net.fruitless_visits =
            if gain > TIE.into() { 0 } else { net.fruitless_visits.saturating_add(1) };
        net.shortest_seen = net.shortest_seen.min(rerouter.route.len() as u32);
        worker.spend(REROUTE_STEPS + REROUTE_EDGE_STEPS * tree.len()).await;
        if gain > -f64::from(TIE) && rerouter.route[..] != *tree {
            edges.occupy(&rerouter.route, demand);
            nets.queue_change(index, &rerouter.route);
        } else {
            edges.occupy(tree, demand);
        }
    }
}
