//! The router: pattern routing, and then rip-up and reroute under negotiated congestion.
//!
//! Each net first gets a Steiner tree of L shapes. A *pass* then visits the nets in random order.
//! A net that pays for congestion or has a detour is ripped up, its paths are rerouted by a maze
//! search, and the new tree is kept if it costs no more. A *round* is a series of passes in which
//! congestion gets dearer; see [`schedule`].
//!
//! Each lane owns every other net and has its own copy of the edges. The lanes reroute for a short
//! while, exchange their changes, and so agree again. The leader's changes always stand, and one of
//! the follower's is dropped if they have made it cost more than the old tree. Every decision on the
//! schedule rests on the agreed state, so both lanes take it alike.

mod edges;
mod maze;
mod nets;
mod pass;
mod reconnect;
mod rerouter;
mod schedule;

use layout_core::Routes;

use super::board::Report;
use super::start;
use super::worker::Worker;
use crate::steiner::half_perimeter;
use crate::tuning::router as tuning;
use crate::{Objective, Problem};
use edges::{Edges, Penalty, Totals};
use nets::Nets;
use rerouter::Rerouter;
use schedule::Schedule;

/// The steps of listing a net.
const NET_STEPS: usize = 30;

pub struct Router<'a> {
    problem: &'a Problem,
    edges: Edges,
    nets: Nets<'a>,
    rerouter: Rerouter,
    /// The nets that have pins in more than one cell, by their index in `nets`.
    multi_cell_nets: Vec<u32>,
    /// The steps between two exchanges, and the lane's step count at which the next is due.
    sync_steps: u64,
    next_sync: u64,
    /// For the density objective, the capacity that every edge is given.
    target: i32,
    /// The objective and the length of the best routing.
    best: (u64, u64),
    /// The passes since a routing was found that the board lacks. `None` if it has the best.
    passes_unposted: Option<u32>,
    schedule: Schedule,
}

impl<'a> Router<'a> {
    /// Gives every net a tree, from `start` or by pattern routing, and posts the routes.
    pub async fn new(problem: &'a Problem, start: Option<&Routes>, worker: &mut Worker) -> Self {
        let design = problem.design();
        let has_capacities = problem.objective() == Objective::Overflow;
        let slope = tuning::FIRST_ROUND.first_slope;
        let penalty = Penalty { slope, cap: tuning::FIRST_CAP, uses_history: false };
        let edges = Edges::new(design.grid(), has_capacities, penalty, worker).await;
        let sync_steps = tuning::SYNC_STEPS_FOR_A_PIN * design.pin_count() as u64;
        let sync_steps = sync_steps.clamp(tuning::FEWEST_SYNC_STEPS, tuning::MOST_SYNC_STEPS);
        let mut router = Self {
            problem,
            rerouter: Rerouter::new(edges.numbering, worker.lane.stream()),
            edges,
            nets: Nets::default(),
            multi_cell_nets: Vec::new(),
            sync_steps,
            next_sync: worker.steps() + sync_steps,
            target: 0,
            best: (u64::MAX, u64::MAX),
            passes_unposted: None,
            schedule: Schedule::default(),
        };
        router.route_all(start, worker).await;
        router.finish_pass(worker).await;
        router.post_best(worker).await;
        router
    }

    async fn route_all(&mut self, start: Option<&Routes>, worker: &mut Worker) {
        for (index, (net, pins)) in worker.nets(self.problem.design()).enumerate() {
            let Self { rerouter, edges, nets, multi_cell_nets, .. } = self;
            nets.push(pins, half_perimeter(pins) as u32);
            worker.spend(NET_STEPS).await;
            if pins.len() <= 1 {
                continue;
            }
            multi_cell_nets.push(index as u32);
            match start {
                Some(routes) => {
                    let given = routes.net(net).iter().flat_map(|segment| segment.edges());
                    rerouter.route.clear();
                    rerouter.route.extend(given.map(|edge| edges.numbering.edge(edge)));
                    rerouter.prune_and_load(pins, worker).await;
                }
                None => rerouter.pattern_route(pins, edges, worker).await,
            }
            edges.occupy(&rerouter.route);
            nets.queue_change(index, &rerouter.route);
            self.exchange_if_due(worker).await;
        }
    }

    /// Takes each net's Steiner bound: a net that meets it needs no search for a shorter tree.
    pub fn set_length_bounds(&mut self, bounds: Vec<u32>) {
        self.nets.all.iter_mut().zip(bounds).for_each(|(net, bound)| net.length_bound = bound);
    }

    async fn exchange_if_due(&mut self, worker: &mut Worker) {
        if worker.steps() >= self.next_sync {
            self.nets.exchange(false, &mut self.edges, worker).await;
            self.next_sync = worker.steps() + self.sync_steps;
        }
    }

    /// Waits for the other lane to end its pass, and keeps the routing if it is the best.
    async fn finish_pass(&mut self, worker: &mut Worker) -> Totals {
        while !self.nets.exchange(true, &mut self.edges, worker).await {}
        debug_assert!(self.edges.is_consistent());
        let totals = self.edges.totals(self.target, worker).await;
        let value = match self.problem.objective() {
            Objective::Overflow => totals.overflow,
            _ => totals.density,
        };
        if (value, totals.length) < self.best {
            self.best = (value, totals.length);
            self.nets.mark_best(worker).await;
            self.passes_unposted.get_or_insert(0);
        }
        totals
    }

    /// Posts the best routing, unless the board has it.
    async fn post_best(&mut self, worker: &mut Worker) {
        if self.passes_unposted.take().is_some()
            && let Some(routes) = self.nets.best_routes(&self.edges, worker).await
        {
            debug_assert_eq!(start::score(self.problem, &routes), Ok(self.best));
            worker.lane.post(Report::Routes(self.best, routes));
        }
    }
}
