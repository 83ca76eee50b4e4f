//! The witness: Steiner trees laid by patterns, and then rerouted under negotiated prices.
//!
//! Each lane owns every other net and has its own copy of the edges. The lanes reroute for a short
//! while, swap their changes, and so again agree. Every decision on the schedule rests on that
//! shared state, so both take it alike.

mod edges;
mod field;
mod moves;
mod nets;
mod schedule;
mod tree;

use layout_core::Routes;

use crate::search::{Partner, Report, Stats};
use crate::steiner::half_perimeter;
use crate::{Objective, Problem};
use edges::{Edges, Tally, Tariff};
use field::TIE;
use moves::{Mender, Zeal};
use nets::Nets;
use schedule::Schedule;

/// The lanes work this long for each pin of the design between two exchanges, within limits.
const QUANTUM_PER_PIN: u64 = 15;
/// The chance that a net is built afresh: in the search for a shorter tree, and otherwise.
const ANEW_IF_CURIOUS: f64 = 0.3;
const ANEW: f64 = 0.05;
/// The chance that every path of a net with a detour is tried.
const THOROUGH: f64 = 0.3;

pub struct Router<'a> {
    objective: Objective,
    edges: Edges,
    nets: Nets<'a>,
    mender: Mender,
    /// The nets with wire, in the order of the next pass.
    order: Vec<u32>,
    /// The work between two exchanges.
    quantum: u64,
    /// For the density objective, the capacity that every edge is given.
    target: i32,
    /// The objective and the length of the best routing.
    best: (u64, u64),
    /// The passes since the best routing was first newer than the board's.
    unpublished: Option<u32>,
    schedule: Schedule,
}

impl<'a> Router<'a> {
    /// Gives every net a tree, from `start` or by patterns, and posts the routes.
    pub async fn new(problem: &'a Problem, start: Option<&Routes>, partner: &mut Partner) -> Self {
        let (design, objective) = (problem.design(), problem.objective());
        let judged = objective == Objective::Overflow;
        let edges = Edges::new(design.grid(), judged, schedule::FIRST_TARIFF, partner).await;
        let mut router = Self {
            objective,
            mender: Mender::new(edges.shape, partner.lane.stream()),
            edges,
            nets: Nets::default(),
            order: Vec::new(),
            quantum: (QUANTUM_PER_PIN * design.pin_count() as u64).clamp(300_000, 8_000_000),
            target: 0,
            best: (u64::MAX, u64::MAX),
            unpublished: None,
            schedule: Schedule::default(),
        };
        let mut due = partner.work() + router.quantum;
        for (index, (net, pins)) in partner.nets(design).enumerate() {
            router.nets.push(pins, half_perimeter(pins) as u32);
            partner.spend(30).await;
            if pins.len() > 1 {
                router.order.push(index as u32);
                let Self { mender, edges, nets, .. } = &mut router;
                match start {
                    Some(routes) => {
                        let given = routes.net(net).iter().flat_map(|segment| segment.edges());
                        mender.route.clear();
                        mender.route.extend(given.map(|edge| edges.shape.edge(edge)));
                        mender.load(pins, partner).await;
                    }
                    None => mender.pattern(pins, edges, partner).await,
                }
                edges.add(&mender.route, 1);
                nets.propose(index, &mender.route);
                router.exchange_if_due(&mut due, partner).await;
            }
        }
        router.finish_pass(partner).await;
        router.publish(partner).await;
        router
    }

    /// Takes each net's Steiner bound: a net that meets it needs no search for a shorter tree.
    pub fn set_shortest(&mut self, bounds: Vec<u32>) {
        self.nets.all.iter_mut().zip(bounds).for_each(|(net, bound)| net.bound = bound);
    }

    /// Offers each net that could gain a cheaper tree. `curiosity` is the share of the nets that
    /// are searched in case they have a shorter tree than any so far.
    async fn pass(&mut self, reach: u32, curiosity: f64, partner: &mut Partner) -> Tally {
        let mut due = partner.work() + self.quantum;
        // Runs of nets are shuffled, not single ones, which is kinder to the cache.
        let mut runs: Vec<usize> = (0..self.order.len()).step_by(16).collect();
        self.mender.stream.shuffle(&mut runs);
        for at in runs.into_iter().flat_map(|run| run..run + 16) {
            if let Some(&net) = self.order.get(at) {
                self.visit(net as usize, reach, curiosity, partner).await;
                self.exchange_if_due(&mut due, partner).await;
            }
        }
        let (passes, reroutes) =
            (partner.is_first().into(), std::mem::take(&mut self.nets.reroutes));
        partner.lane.post(Report::Counted(Stats { passes, reroutes, ..Stats::default() }));
        self.finish_pass(partner).await
    }

    async fn visit(&mut self, index: usize, reach: u32, curiosity: f64, partner: &mut Partner) {
        let Self { mender, edges, nets, .. } = self;
        let (net, tree) = (&mut nets.all[index], &nets.trees[index]);
        let (toll, overflows) = edges.toll(tree);
        partner.spend(25 + 2 * tree.len()).await;
        let detour = tree.len() as u32 - net.shortest;
        let is_curious = net.shortest > net.bound && mender.stream.chance(curiosity);
        let is_content = toll < TIE && detour == 0;
        // A net that has found nothing for some time is visited less often.
        let patience = if overflows { 1 } else { 6 };
        if !is_curious && (is_content || mender.stream.below(1 + patience.min(net.idle.into())) > 0)
        {
            return;
        }
        edges.add(tree, -1);
        let cost = edges.cost(tree);
        let anew = net.pins.len() > 3
            && mender.stream.chance(if is_curious { ANEW_IF_CURIOUS } else { ANEW });
        if anew {
            mender.pattern(net.pins, edges, partner).await;
        } else {
            mender.route.clear();
            mender.route.extend(tree);
            mender.load(net.pins, partner).await;
        }
        let thorough = is_curious || anew || (detour > 0 && mender.stream.chance(THOROUGH));
        mender.mend(net.pins, edges, Zeal { reach, thorough }, partner).await;
        let gain = cost - edges.cost(&mender.route);
        net.idle = if gain > TIE.into() { 0 } else { net.idle.saturating_add(1) };
        net.shortest = net.shortest.min(mender.route.len() as u32);
        partner.spend(60 + 10 * tree.len()).await;
        if gain > -f64::from(TIE) && mender.route[..] != *tree {
            edges.add(&mender.route, 1);
            nets.propose(index, &mender.route);
        } else {
            edges.add(tree, 1);
        }
    }

    async fn exchange_if_due(&mut self, due: &mut u64, partner: &mut Partner) {
        if partner.work() >= *due {
            self.nets.exchange(false, &mut self.edges, partner).await;
            *due = partner.work() + self.quantum;
        }
    }

    /// Waits for the other lane to end its pass, and keeps the routing if it is the best.
    async fn finish_pass(&mut self, partner: &mut Partner) -> Tally {
        while !self.nets.exchange(true, &mut self.edges, partner).await {}
        let tally = self.edges.tally(self.target, partner).await;
        let value = match self.objective {
            Objective::Overflow => tally.overflow,
            _ => tally.worst,
        };
        if (value, tally.length) < self.best {
            self.best = (value, tally.length);
            self.nets.mark_best(partner).await;
            self.unpublished.get_or_insert(0);
        }
        tally
    }

    async fn publish(&mut self, partner: &mut Partner) {
        if self.unpublished.take().is_some()
            && let Some(routes) = self.nets.best_routes(&self.edges, partner).await
        {
            partner.lane.post(Report::Routes(self.best, routes));
        }
    }
}
