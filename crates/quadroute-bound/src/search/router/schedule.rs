//! Rounds of negotiated congestion. Later ones raise the costs more slowly, which routes better.
//!
//! This is the augmented Lagrangian method. After each pass, an edge's history cost rises if it is
//! overfull and falls if it has room. The slope, which is the cost of each net beyond capacity,
//! grows until nothing overflows or the round gives up. For the least density, every edge gets one
//! target capacity, and the rounds bisect on it.
//!
//! A steep slope freezes the nets, so the last overflows of a tight design may stay. A round that
//! *insists* stops raising it early. It then moves only the nets that overflow, and lets history
//! costs only rise, until the centre of the congestion is dear enough to push through nets out.
//! A round that *presses* starts with a steep slope, so that length hardly counts, and moves the
//! history costs slowly. It finds less overflow where some must stay.

use super::Router;
use super::pass::Plan;
use super::penalty::Penalty;
use crate::Objective;
use crate::search::worker::Worker;
use crate::tuning::layers;
use crate::tuning::router::{self as tuning, Round};

/// Only length and overflow cost, and history does not.
pub const NO_OVERFLOW: Penalty =
    Penalty { slope: tuning::CLEANUP_SLOPE, cap: tuning::CLEANUP_SLOPE, uses_history: false };

/// While overflow remains, the kinds of round take turns in this order.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Kind {
    Insisting,
    Shortening,
    #[default]
    Pressing,
}

/// What the rounds so far have been.
#[derive(Default)]
pub struct Schedule {
    has_begun: bool,
    last_kind: Kind,
    pressing_rounds: usize,
    shortening_rounds: usize,
    failed_density_rounds: usize,
    /// The highest density that a round has failed to reach since the last try at the bound.
    missed: Option<u64>,
}

fn nth(rounds: &[Round], index: usize) -> Round {
    rounds[index.min(rounds.len() - 1)]
}

impl Router {
    /// Tries for a routing without overflow in a few passes, before any bound is known.
    pub async fn hurry(&mut self, worker: &mut Worker) {
        self.schedule.has_begun = true;
        self.begin(&layers::FIRST_ROUND, 0, worker).await;
        self.negotiate(&layers::FIRST_ROUND, layers::HURRIED_PASSES, worker).await;
        self.post_best(worker).await;
    }

    /// Runs the next round, and posts the best routing. `lower_bound` is on the objective.
    pub async fn round(&mut self, lower_bound: u64, worker: &mut Worker) {
        let target = self.next_target(lower_bound);
        let lowers_density = self.problem.objective() == Objective::Density
            && self.schedule.has_begun
            && (target as u64) < self.best.0;
        let round = self.next_round(lower_bound, lowers_density);
        self.begin(&round, target, worker).await;
        self.negotiate(&round, usize::MAX, worker).await;
        // Of routes that are not posted, only the overflow matters.
        if self.posts || self.best.0 > 0 {
            self.clean_up(&round, worker).await;
        }
        self.post_best(worker).await;
        if self.best.0 > target as u64 {
            self.schedule.missed = Some(target as u64);
            self.schedule.failed_density_rounds += usize::from(lowers_density);
        }
    }

    fn next_round(&mut self, lower_bound: u64, lowers_density: bool) -> Round {
        let may_route = self.problem.objective() == Objective::Overflow && lower_bound == 0;
        let schedule = &mut self.schedule;
        if !std::mem::replace(&mut schedule.has_begun, true) {
            return tuning::FIRST_ROUND;
        } else if lowers_density {
            return nth(&tuning::DENSITY_ROUNDS, schedule.failed_density_rounds);
        }
        let may_gain = self.problem.objective() == Objective::Overflow && self.best.0 > lower_bound;
        schedule.last_kind = match schedule.last_kind {
            Kind::Pressing if may_gain && may_route => Kind::Insisting,
            Kind::Shortening if may_gain => Kind::Pressing,
            _ => Kind::Shortening,
        };
        if schedule.last_kind == Kind::Insisting {
            return tuning::INSISTING_ROUND;
        } else if schedule.last_kind == Kind::Pressing {
            schedule.pressing_rounds += 1;
            return nth(&tuning::PRESSING_ROUNDS, schedule.pressing_rounds - 1);
        }
        schedule.shortening_rounds += 1;
        if self.problem.design().layers().is_empty() || !may_route {
            nth(&tuning::SHORTENING_ROUNDS, schedule.shortening_rounds - 1)
        } else {
            nth(&layers::SHORTENING_ROUNDS, schedule.shortening_rounds - 1)
        }
    }

    /// The density to aim for: the bound, then halfway from the last miss to the best so far. Where
    /// nothing lies between, one round shortens the wire at the best density, and it starts over.
    fn next_target(&mut self, lower_bound: u64) -> i32 {
        if self.problem.objective() == Objective::Overflow {
            return 0;
        }
        let best = self.best.0;
        let target = match self.schedule.missed {
            Some(missed) if missed < best => (missed + best).div_ceil(2),
            _ => lower_bound,
        };
        if target == best {
            self.schedule.missed = None;
        }
        target as i32
    }

    /// Gives the edges the new target capacity, and forgets some of their history.
    async fn begin(&mut self, round: &Round, target: i32, worker: &mut Worker) {
        let added_capacity = target - std::mem::replace(&mut self.target, target);
        let restart = |history: &mut f32, excess: &mut i32| {
            (*history, *excess) = (*history * round.history_kept, *excess - added_capacity);
        };
        self.edges.update_all(self.penalty(round.first_slope, round.cap), restart, worker).await;
    }

    /// Passes with a growing slope, until nothing overflows or the slope has its last value.
    async fn negotiate(&mut self, round: &Round, most_passes: usize, worker: &mut Worker) {
        let (mut slope, mut least, mut patience) = (round.first_slope, u64::MAX, tuning::PATIENCE);
        let insists_at =
            |slope, patience| round.insists && slope >= tuning::INSISTING_SLOPE && patience > 0;
        for _ in 0..most_passes {
            let [least_margin, margin_for_slope] = tuning::OVERFLOW_MARGIN;
            let share = if round.shortens { tuning::SHORTEN_SHARE } else { 0.0 };
            let is_insisting = insists_at(slope, patience);
            let plan = Plan {
                max_margin: Some((least_margin + margin_for_slope * slope) as u32),
                shorten_share: if is_insisting { 0.0 } else { share / f64::from(1.0 + slope) },
                only_overfull: is_insisting || (round.insists && !round.shortens),
            };
            let overflow = self.pass(plan, worker).await.overflow;
            self.post_if_due(overflow == 0, worker).await;
            if overflow == 0 || slope > tuning::LAST_SLOPE {
                return;
            }
            let step =
                slope * if is_insisting { tuning::INSISTING_STEP } else { round.history_step };
            if is_insisting {
                patience = if overflow < least { tuning::PATIENCE } else { patience - 1 };
                least = least.min(overflow);
            } else {
                slope *= round.growth[usize::from(slope > tuning::STEEP_SLOPE || patience == 0)];
            }
            let (mut next, mut floor) = (self.penalty(slope, round.cap), i32::MIN);
            if insists_at(slope, patience) {
                (next.cap, floor) = (next.cap * tuning::INSISTING_CAP_FACTOR, 0);
            }
            self.move_histories(next, step, floor, worker).await;
        }
    }

    /// Moves each history cost by `step` times its edge's excess, which counts as at least `floor`.
    pub(super) async fn move_histories(
        &mut self,
        next: Penalty,
        step: f32,
        floor: i32,
        worker: &mut Worker,
    ) {
        let adjust = |history: &mut f32, excess: &mut i32| {
            *history = (*history + step * floor.max(*excess) as f32).clamp(0.0, next.cap);
        };
        self.edges.update_all(next, adjust, worker).await;
    }

    /// Follows a first assignment of layers. The nets negotiate for layers alone, then those that
    /// still overflow take whichever have room, and then all may change their paths once.
    pub async fn settle(&mut self, worker: &mut Worker) {
        self.schedule.has_begun = true;
        let mut plan = Plan { max_margin: None, shorten_share: 0.0, only_overfull: false };
        let (mut slope, mut overflow) = (layers::SETTLING_SLOPE, u64::MAX);
        while slope < tuning::INSISTING_SLOPE && overflow > 0 {
            let step = layers::SETTLING_STEP * slope;
            self.move_histories(self.penalty(slope, tuning::OVERFLOW_CAP), step, i32::MIN, worker)
                .await;
            overflow = self.pass(plan, worker).await.overflow;
            slope *= layers::SETTLING_GROWTH;
        }
        self.edges.update_all(NO_OVERFLOW, |_, _| {}, worker).await;
        plan.only_overfull = true;
        let mut before = u64::MAX;
        while overflow > 0 && overflow < std::mem::replace(&mut before, overflow) {
            self.nets.forget_visits();
            overflow = self.pass(plan, worker).await.overflow;
        }
        self.post_best(worker).await;
        if self.posts {
            (plan.max_margin, plan.only_overfull) = (Some(tuning::USUAL_MARGIN), false);
            self.nets.forget_visits();
            self.pass(plan, worker).await;
            self.post_best(worker).await;
        }
    }

    /// Passes in which length and overflow cost and history does not, which removes needless detours.
    async fn clean_up(&mut self, round: &Round, worker: &mut Worker) {
        self.edges.update_all(NO_OVERFLOW, |_, _| {}, worker).await;
        let plan = Plan {
            max_margin: Some(tuning::CLEANUP_MARGIN),
            shorten_share: if round.shortens { tuning::CLEANUP_SHORTEN_SHARE } else { 0.0 },
            only_overfull: false,
        };
        for _ in 0..tuning::CLEANUP_PASSES {
            self.nets.forget_visits();
            self.pass(plan, worker).await;
        }
    }

    fn penalty(&self, slope: f32, [least_cap, cap_for_slope]: [f32; 2]) -> Penalty {
        // Total overflow counts an edge's tenth extra net as its first, so the cost must level off.
        let cap = match self.problem.objective() {
            Objective::Overflow => least_cap + cap_for_slope * slope,
            _ => f32::MAX,
        };
        Penalty { slope, cap, uses_history: true }
    }

    async fn post_if_due(&mut self, at_once: bool, worker: &mut Worker) {
        if let Some(passes) = &mut self.passes_unposted {
            *passes += 1;
            if at_once || worker.part_of(*passes as usize) > tuning::PASSES_UNPOSTED {
                self.post_best(worker).await;
            }
        }
    }
}
