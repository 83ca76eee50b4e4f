//! Mends a routing after some nets have changed, and moves as few others as it can.
//!
//! Each changed net takes the shortest tree that has room. If edges are then overfull, the nets on
//! them give way where they have room, and last they negotiate. The work follows the size of the
//! change, and one lane does it.

mod routing;
mod tiles;

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use layout_core::{LayerSegment, NetId, Routes, RoutingDesign};

use super::edges::Edges;
use super::nets;
use super::penalty::{Demand, Penalty, TIE};
use super::rerouter::{Job, Rerouter, Scope};
use super::schedule::NO_OVERFLOW;
use crate::model::{ChangingNets, Numbering, Terminals, each_terminal};
use crate::search::{Report, Worker};
use crate::tuning::repair::{HISTORY_KEPT, HISTORY_STEP, NETS_FOR_A_KEPT_ONE, PATIENCE, SLOPE};
use crate::tuning::router as tuning;
use crate::{Objective, Problem};
use routing::Routing;

/// The steps of changing a net's tree: for the net, and for each edge.
const CHANGE_STEPS: usize = 60;
const CHANGE_EDGE_STEPS: usize = 12;
/// The same for seeing whether it overflows.
const LOOK_STEPS: usize = 25;
const LOOK_EDGE_STEPS: usize = 2;

const NEGOTIATING: Penalty =
    Penalty { slope: SLOPE, cap: tuning::CLEANUP_SLOPE, uses_history: true };

/// The hint, repaired and posted, if the objective is overflow and it serves enough of the nets.
pub async fn keep_hint(problem: &Problem, hint: &Routes, worker: &mut Worker) -> Option<Routes> {
    let (design, mut kept) = (problem.design(), None);
    let has_its_layers = design.layers().is_empty() || hint.layered().is_some();
    if worker.is_leader() && has_its_layers && problem.objective() == Objective::Overflow {
        let (nets, mut repair) = (ChangingNets::new(design), Repair::new(design, worker).await);
        let served = repair.load(&nets, hint, worker).await;
        if served * NETS_FOR_A_KEPT_ONE >= served + repair.waiting.len() {
            // A negotiation may take long, so the first routing is posted before it.
            for enough in [u64::MAX, 0] {
                if kept.is_none() || repair.routing.overflow > enough {
                    repair.run(&nets, enough, worker).await;
                    let score = (repair.routing.overflow, repair.routing.edges.score());
                    let routes = kept.insert(repair.routes(design, worker).await).clone();
                    worker.lane.post(Report::KeptRoutes(score, routes));
                }
            }
        }
    }
    (*worker.all_gather(|team| &team.routes, kept).await[0]).clone()
}

/// A routing and its prices. A run may be dropped at any await, if [`recover`](Self::recover) follows.
pub struct Repair {
    routing: Routing,
    rerouter: Rerouter,
    terminals: Terminals,
    /// The nets whose trees may not fit their pins.
    pub waiting: BTreeSet<NetId>,
    /// The trees that nets had before, if they have been changed since this was last emptied.
    earlier: BTreeMap<u32, Vec<u32>>,
    /// Whether a run was dropped, so that the edges' costs and the rerouter may be in any state.
    was_dropped: bool,
}

impl Repair {
    /// One without nets.
    pub async fn new(design: &RoutingDesign, worker: &mut Worker) -> Self {
        let edges = Edges::new((design, Numbering::new(design)), true, NO_OVERFLOW, worker).await;
        let rerouter = Rerouter::new(&edges.numbering, worker.lane.stream());
        let (terminals, waiting, earlier) = Default::default();
        Self {
            routing: Routing::new(edges),
            rerouter,
            terminals,
            waiting,
            earlier,
            was_dropped: false,
        }
    }

    /// The overflow and the score, if every net has its tree.
    pub fn measures(&self) -> Option<(u64, u64)> {
        self.waiting.is_empty().then(|| (self.routing.overflow, self.routing.edges.score()))
    }

    /// Takes the trees of `routes` wherever they join the pins, and returns how many of them have an
    /// edge. The other nets wait. A frozen net that has a tree is left as it is.
    pub async fn load(
        &mut self,
        nets: &ChangingNets,
        routes: &Routes,
        worker: &mut Worker,
    ) -> usize {
        self.reset(worker).await;
        let (mut served, had_nets) = (0, self.routing.net_count() > 0);
        for net in (0..nets.count()).map(NetId::new) {
            let index = net.index() as u32;
            if nets.frozen.contains(&net) && !self.routing.tree(index).is_empty() {
                continue;
            }
            let Self { routing, rerouter, terminals, .. } = self;
            let job = job(nets, net, terminals);
            let serves = !needs_wire(job)
                || rerouter.take_given((routes, net), job, &routing.edges.numbering, worker).await;
            let tree = if serves && needs_wire(job) { &rerouter.route[..] } else { &[] };
            if had_nets {
                self.earlier.entry(index).or_insert_with(|| routing.tree(index).to_vec());
            }
            routing.set(index, job.demand, tree);
            served += usize::from(!tree.is_empty());
            worker.spend(CHANGE_STEPS + CHANGE_EDGE_STEPS * tree.len()).await;
            if serves {
                self.waiting.remove(&net)
            } else {
                self.waiting.insert(net)
            };
        }
        served
    }

    /// Gives each waiting net a tree, and lowers the overflow until it is `enough` or no longer falls.
    pub async fn run(&mut self, nets: &ChangingNets, enough: u64, worker: &mut Worker) {
        self.reset(worker).await;
        self.route_waiting(nets, worker).await;
        let mut before = u64::MAX;
        while self.routing.overflow > enough
            && self.routing.overflow < std::mem::replace(&mut before, self.routing.overflow)
        {
            self.pass(nets, false, worker).await;
        }
        if self.routing.overflow > enough {
            self.negotiate(nets, enough, worker).await;
            self.undo_needless_changes(nets, worker).await;
        }
    }

    /// Follows a run that may have been dropped, and goes back to its best routing.
    pub fn recover(&mut self, was_dropped: bool) {
        while self.routing.roll_back_one().is_some() {}
        self.was_dropped |= was_dropped;
    }

    async fn reset(&mut self, worker: &mut Worker) {
        if self.was_dropped {
            self.routing.edges.update_all(NO_OVERFLOW, |_, _| {}, worker).await;
            self.rerouter = Rerouter::new(&self.routing.edges.numbering, worker.lane.stream());
            self.was_dropped = false;
        }
        self.rerouter.stream = worker.lane.stream();
    }

    /// First all the trees that no longer fit are taken away, so that their tracks are free.
    async fn route_waiting(&mut self, nets: &ChangingNets, worker: &mut Worker) {
        for net in self.waiting.clone() {
            let Self { routing, rerouter, terminals, .. } = self;
            let (index, job) = (net.index() as u32, job(nets, net, terminals));
            self.earlier.entry(index).or_insert_with(|| routing.tree(index).to_vec());
            rerouter.route.clear();
            if needs_wire(job) {
                rerouter.load(routing.tree(index), job, worker).await;
            }
            let serves = !needs_wire(job) || rerouter.tree.joins(job.pins);
            routing.set(index, job.demand, if serves { &rerouter.route } else { &[] });
            if serves {
                self.waiting.remove(&net);
            }
            worker.spend(CHANGE_STEPS).await;
        }
        while let Some(&net) = self.waiting.first() {
            let Self { routing, rerouter, terminals, .. } = self;
            let job = job(nets, net, terminals);
            rerouter.first_tree(None, net, job, &routing.edges, worker).await;
            let scope = Scope { max_margin: tuning::CLEANUP_MARGIN, all_paths: true };
            rerouter.reroute_paths(job, &mut routing.edges, scope, worker).await;
            routing.set(net.index() as u32, job.demand, &rerouter.route);
            self.waiting.remove(&net);
            worker.spend(CHANGE_STEPS + CHANGE_EDGE_STEPS * rerouter.route.len()).await;
        }
    }

    /// Reroutes the nets on overfull edges, those that have changed anyway first. Unless it
    /// `negotiates`, a new tree must lower the overflow.
    async fn pass(&mut self, nets: &ChangingNets, negotiates: bool, worker: &mut Worker) {
        let (overfull, mut users) = (self.routing.overfull_edges(), BTreeSet::new());
        for &edge in overfull.iter().filter(|_| negotiates) {
            self.routing.edges.raise_history(edge, HISTORY_STEP);
        }
        for &net in self.routing.nets_near(&overfull).flatten() {
            if self.routing.overflows(net) && !nets.frozen.contains(&NetId::new(net as usize)) {
                users.insert(net);
            }
            worker.spend(LOOK_STEPS + LOOK_EDGE_STEPS * self.routing.tree(net).len()).await;
        }
        let mut users = Vec::from_iter(users);
        self.rerouter.stream.shuffle(&mut users);
        let (changed, others): (Vec<u32>, _) =
            users.iter().partition(|net| self.earlier.contains_key(net));
        for net in changed.into_iter().chain(others) {
            if self.routing.overflows(net) {
                self.reroute(nets, net, negotiates, worker).await;
            }
        }
    }

    async fn reroute(
        &mut self,
        nets: &ChangingNets,
        net: u32,
        negotiates: bool,
        worker: &mut Worker,
    ) {
        let Self { routing, rerouter, terminals, .. } = self;
        let job = job(nets, NetId::new(net as usize), terminals);
        routing.lift(net);
        rerouter.load(routing.tree(net), job, worker).await;
        if routing.edges.numbering.has_choice() {
            rerouter.assign_layers(None, job, &routing.edges, worker).await;
        }
        let scope = Scope { max_margin: tuning::CLEANUP_MARGIN, all_paths: false };
        rerouter.reroute_paths(job, &mut routing.edges, scope, worker).await;
        let (old, new) = (routing.tree(net), &rerouter.route[..]);
        let improves = match negotiates {
            true => {
                routing.edges.cost(new, job.demand) + f64::from(TIE)
                    < routing.edges.cost(old, job.demand)
            }
            false => {
                routing.edges.added_overflow(new, job.demand)
                    < routing.edges.added_overflow(old, job.demand)
            }
        };
        if improves {
            self.earlier.entry(net).or_insert_with(|| old.to_vec());
            routing.replace(net, new);
        }
        routing.put_back();
        if !negotiates {
            routing.keep();
        }
        worker.spend(CHANGE_STEPS + CHANGE_EDGE_STEPS * new.len()).await;
    }

    /// Raises the prices of overfull edges pass by pass, and ends with the best routing that it saw.
    async fn negotiate(&mut self, nets: &ChangingNets, enough: u64, worker: &mut Worker) {
        self.routing
            .edges
            .update_all(NEGOTIATING, |history, _| *history *= HISTORY_KEPT, worker)
            .await;
        let (mut least, mut patience) = (self.routing.overflow, PATIENCE);
        while least > enough && patience > 0 {
            self.pass(nets, true, worker).await;
            patience -= 1;
            if self.routing.overflow < least {
                (least, patience) = (self.routing.overflow, PATIENCE);
                self.routing.keep();
            }
        }
        while let Some(edges) = self.routing.roll_back_one() {
            worker.spend(CHANGE_STEPS + CHANGE_EDGE_STEPS * edges).await;
        }
        self.routing.edges.update_all(NO_OVERFLOW, |_, _| {}, worker).await;
    }

    /// Gives each net its earlier tree again, where that still fits its pins and adds no overflow.
    async fn undo_needless_changes(&mut self, nets: &ChangingNets, worker: &mut Worker) {
        let Self { routing, rerouter, terminals, earlier, .. } = self;
        for (&net, old) in earlier.iter().filter(|(_, old)| !old.is_empty()) {
            let job = job(nets, NetId::new(net as usize), terminals);
            if !needs_wire(job) || nets.frozen.contains(&NetId::new(net as usize)) {
                continue;
            }
            rerouter.load(old, job, worker).await;
            routing.lift(net);
            let [old, new] = [&rerouter.route, routing.tree(net)]
                .map(|tree| routing.edges.added_overflow(tree, job.demand));
            if rerouter.tree.joins(job.pins) && old <= new {
                routing.replace(net, &rerouter.route);
                routing.keep();
            }
            routing.put_back();
            worker.spend(CHANGE_STEPS + CHANGE_EDGE_STEPS * rerouter.route.len()).await;
        }
    }

    /// The nets whose edges have changed since the last call, in order.
    pub fn take_rerouted(&mut self) -> Vec<NetId> {
        let mut earlier = std::mem::take(&mut self.earlier);
        earlier.retain(|&net, old| {
            let mut new = self.routing.tree(net).to_vec();
            new.sort_unstable();
            old.sort_unstable();
            *old != new
        });
        earlier.into_keys().map(|net| NetId::new(net as usize)).collect()
    }

    /// One net's tree as straight runs.
    pub fn route(&self, net: NetId) -> Vec<LayerSegment> {
        let mut tree = self.routing.tree(net.index() as u32).to_vec();
        self.routing.edges.numbering.segments(&mut tree).collect()
    }

    pub async fn routes(&self, design: &RoutingDesign, worker: &mut Worker) -> Routes {
        let trees = (0..self.routing.net_count() as u32).map(|net| self.routing.tree(net));
        let runs = nets::segments(trees, &self.routing.edges.numbering, worker).await;
        nets::routes(&[Arc::new(runs)], !design.layers().is_empty(), worker).await
    }
}

fn job<'a>(nets: &'a ChangingNets, net: NetId, terminals: &'a mut Terminals) -> Job<'a> {
    let (design, net) = nets.get(net);
    Job { cells: design.net(net), pins: terminals.of(design, net), demand: Demand::of(design, net) }
}

fn needs_wire(job: Job<'_>) -> bool {
    each_terminal(job.pins).nth(1).is_some()
}
