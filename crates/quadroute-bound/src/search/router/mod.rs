//! The router: pattern routing, and then rip-up and reroute under negotiated congestion.
//!
//! Each net first gets a Steiner tree of L shapes. A *pass* then visits the nets in random order.
//! A net that pays for congestion or has a detour is ripped up, its wires get their cheapest layers,
//! its paths are rerouted by a maze search, and the new tree is kept if it costs no more. A *round*
//! is a series of passes in which congestion gets dearer; see [`schedule`].
//!
//! The lanes take the nets in turn, and each has its own copy of the edges. They reroute for a short
//! while, exchange their changes, and so agree again. The leader's changes always stand, and another
//! lane's is dropped if those before it have made it cost more than the old tree. Every decision on
//! the schedule rests on the agreed state, so all lanes take it alike.

mod assignment;
mod edges;
mod maze;
mod nets;
mod pass;
mod penalty;
mod prices;
mod reconnect;
pub mod repair;
mod rerouter;
mod schedule;

use layout_core::Routes;
use layout_core::collections::paced;

use super::board::Report;
use super::start;
use super::worker::Worker;
use crate::bounds::length::{NetBound, QuickBound};
use crate::model::{Numbering, Terminals, each_terminal};
use crate::tuning::router as tuning;
use crate::{Objective, Problem};
use edges::{Edges, Totals};
pub use nets::Batch;
use nets::Nets;
use penalty::{Demand, Penalty};
use rerouter::{Job, Rerouter};
use schedule::Schedule;

/// The steps of listing a net.
const NET_STEPS: usize = 30;

/// Where a router takes its first trees from.
pub enum Source<'a> {
    /// The caller's routes, as far as they join the pins, and else pattern routing.
    Given(Option<&'a Routes>),
    /// Pattern routing, for the design as seen from above and without its priorities.
    Relaxed,
    /// The best routing of a router for the same nets, on the cheapest layers.
    Best(&'a mut Router),
}

pub struct Router {
    problem: Problem,
    edges: Edges,
    nets: Nets,
    rerouter: Rerouter,
    /// The nets that need a route, by their index in `nets`.
    open_nets: Vec<u32>,
    /// The steps between two exchanges, and the lane's step count at which the next is due.
    sync_steps: u64,
    next_sync: u64,
    /// For the density objective, the capacity that every edge is given.
    target: i32,
    /// The objective and the score of the best routing.
    pub best: (u64, u64),
    /// Whether its routings are answers to the caller's problem, and so go to the board.
    posts: bool,
    /// The passes since a routing was found that the board lacks. `None` if it has the best.
    passes_unposted: Option<u32>,
    schedule: Schedule,
}

impl Router {
    /// Gives every net a tree. If it `posts`, the board gets the routes.
    pub async fn new(
        (problem, numbering): (&Problem, Numbering),
        source: Source<'_>,
        posts: bool,
        worker: &mut Worker,
    ) -> Self {
        let design = problem.design();
        let has_capacities = problem.objective() == Objective::Overflow;
        let (penalty, stream) = match &source {
            Source::Given(_) | Source::Relaxed => {
                let slope = tuning::FIRST_ROUND.first_slope;
                let penalty = Penalty { slope, cap: tuning::FIRST_CAP, uses_history: false };
                (penalty, worker.lane.stream())
            }
            Source::Best(other) => (schedule::NO_OVERFLOW, other.rerouter.stream.clone()),
        };
        let edges = Edges::new((design, numbering), has_capacities, penalty, worker).await;
        let sync_steps = tuning::SYNC_STEPS_FOR_A_PIN * design.pin_count() as u64;
        let sync_steps = sync_steps.clamp(tuning::FEWEST_SYNC_STEPS, tuning::MOST_SYNC_STEPS);
        let sync_steps = worker.part_of(sync_steps as usize) as u64;
        let mut router = Self {
            problem: problem.clone(),
            rerouter: Rerouter::new(&edges.numbering, stream),
            schedule: Schedule::default(),
            edges,
            nets: Nets::default(),
            open_nets: Vec::new(),
            sync_steps,
            next_sync: worker.steps() + sync_steps,
            target: 0,
            best: (u64::MAX, u64::MAX),
            posts,
            passes_unposted: None,
        };
        match source {
            Source::Given(routes) => router.route_all(routes, false, worker).await,
            Source::Relaxed => router.route_all(None, true, worker).await,
            Source::Best(other) => router.assign_all(other, worker).await,
        }
        router.finish_pass(worker).await;
        router.post_best(worker).await;
        router
    }

    async fn route_all(&mut self, given: Option<&Routes>, is_relaxed: bool, worker: &mut Worker) {
        let design = self.problem.design().clone();
        let (mut terminals, mut bound) = (Terminals::default(), QuickBound::new(&design));
        for (index, (net, cells)) in worker.nets(&design).enumerate() {
            let Self { rerouter, edges, nets, open_nets, .. } = self;
            let demand = Demand::of(&design, net);
            let job = match is_relaxed {
                false => Job { cells, pins: terminals.of(&design, net), demand },
                true => Job {
                    cells,
                    pins: terminals.flat(&design, net),
                    demand: Demand { priority: 1, ..demand },
                },
            };
            nets.push(net, job, bound.of(net).total() as u32);
            worker.spend(NET_STEPS).await;
            if each_terminal(job.pins).nth(1).is_none() {
                continue;
            }
            open_nets.push(index as u32);
            rerouter.first_tree(given, net, job, edges, worker).await;
            edges.occupy(&rerouter.route, job.demand);
            nets.queue_change(index, &rerouter.route);
            self.exchange_if_due(worker).await;
        }
    }

    /// Gives layers to the best trees of another router. The nets with the least wire for each pin
    /// choose first, since the low layers save them the most vias for each track.
    async fn assign_all(&mut self, other: &mut Self, worker: &mut Worker) {
        other.nets.index_best().await;
        let (design, mut order) = (self.problem.design().clone(), Vec::new());
        for (index, net) in other.nets.all.iter().enumerate() {
            let (job, length) = (other.nets.job(&design, index), other.nets.best_tree(index).len());
            self.nets.push(net.id, job, net.length_bound);
            self.nets.all[index].shortest_seen = length as u32;
            let for_a_pin =
                4 * length / (job.cells.len() * usize::from(job.demand.priority)).max(1);
            // Neighbours in the list are often neighbours on the die, so each lane starts elsewhere.
            let place = (index + other.nets.all.len() * worker.rank / worker.lanes())
                % other.nets.all.len();
            order.extend((length > 0).then_some((for_a_pin as u32, place as u32, index as u32)));
            worker.spend(NET_STEPS).await;
        }
        self.open_nets.clone_from(&other.open_nets);
        paced::sort(&mut order).await;
        for index in order.into_iter().map(|(.., index)| index as usize) {
            let job = other.nets.job(&design, index);
            other.rerouter.load(other.nets.best_tree(index), job, worker).await;
            self.rerouter
                .assign_layers(Some(&other.rerouter.tree.nodes), job, &self.edges, worker)
                .await;
            self.edges.occupy(&self.rerouter.route, job.demand);
            self.nets.queue_change(index, &self.rerouter.route);
            self.exchange_if_due(worker).await;
        }
    }

    /// Frees most of the memory of a router that is about to be replaced.
    pub fn free_nets(&mut self) {
        (self.nets, self.open_nets) = Default::default();
    }

    /// Takes the bound on each net's edges and vias: a net that meets it needs no search for a
    /// shorter tree.
    pub fn set_length_bounds(&mut self, bounds: &[NetBound]) {
        self.nets
            .all
            .iter_mut()
            .zip(bounds)
            .for_each(|(net, bound)| net.length_bound = bound.total);
    }

    async fn exchange_if_due(&mut self, worker: &mut Worker) {
        if worker.steps() >= self.next_sync {
            self.nets.exchange(false, &mut self.edges, worker).await;
            self.next_sync = worker.steps() + self.sync_steps;
        }
    }

    /// Waits for the other lanes to end their pass, and keeps the routing if it is the best.
    async fn finish_pass(&mut self, worker: &mut Worker) -> Totals {
        while !self.nets.exchange(true, &mut self.edges, worker).await {}
        debug_assert!(self.edges.is_consistent());
        let totals = self.edges.totals(self.target, worker).await;
        let value = match self.problem.objective() {
            Objective::Overflow => totals.overflow,
            _ => totals.density,
        };
        if (value, totals.score) < self.best {
            self.best = (value, totals.score);
            self.nets.mark_best(worker).await;
            self.passes_unposted = self.passes_unposted.or(self.posts.then_some(0));
        }
        totals
    }

    /// The best routing of all lanes' nets. Only the leader gets it.
    pub async fn best_routes(&mut self, worker: &mut Worker) -> Option<Routes> {
        let has_layers = !self.problem.design().layers().is_empty();
        let routes = self.nets.best_routes(&self.edges.numbering, has_layers, worker).await?;
        debug_assert_eq!(start::score(&self.problem, &routes), Ok(self.best));
        Some(routes)
    }

    /// Posts the best routing, unless the board has it.
    async fn post_best(&mut self, worker: &mut Worker) {
        if self.passes_unposted.take().is_some()
            && let Some(routes) = self.best_routes(worker).await
        {
            worker.lane.post(Report::Routes(self.best, routes));
        }
    }
}
