//! Rounds of negotiation, each slower and so better than the last.
//!
//! This is the augmented Lagrangian method. An edge's price rises while it is overfull and falls
//! while it has room, and the slope of the penalty grows until nothing overflows.

use super::{Router, Tariff};
use crate::Objective;
use crate::search::Partner;

pub const FIRST_TARIFF: Tariff = Tariff { slope: 0.5, ceiling: 1e4, priced: false };
/// One edge of overflow outweighs any detour that a frame is likely to hold.
const STRICT: Tariff = Tariff { slope: 4096.0, ceiling: 4096.0, priced: false };
const STRICT_REACH: u32 = 30;
/// What the slope is multiplied by after each pass, round by round.
const GROWTH: [f32; 4] = [1.105, 1.037, 1.013, 1.005];
/// The same for the rounds that try for a lower density, miss by miss.
const TRIAL_GROWTH: [f32; 3] = [1.06, 1.03, 1.015];
/// Past this slope little wire is saved, so it may grow faster.
const STEEP_SLOPE: f32 = 3.0;
const LAST_SLOPE: f32 = 100.0;
/// A price keeps this share into a new round.
const PRICE_KEPT: f32 = 0.3;
/// Posting routes costs a part of a pass, so it waits for this many.
const PASSES_UNPUBLISHED: u32 = 4;

/// The course of one round.
struct Pace {
    first_slope: f32,
    /// The slope's factor for each pass: up to the steep slope, and past it.
    growth: [f32; 2],
    /// After a pass, a price moves by this share of the penalty.
    price_step: f32,
    /// Whether nets without congestion look for shorter trees.
    is_curious: bool,
}

#[derive(Default)]
pub struct Schedule {
    has_begun: bool,
    /// The later rounds that shortened wire, and the trials that missed their density.
    refinements: usize,
    failed_trials: usize,
    /// The highest density that a round has failed to reach since the last try at the bound.
    missed: Option<u64>,
}

impl Schedule {
    /// The first round hurries to the verdict. A trial cares only for reaching its density. The
    /// others start gently, which gives short wire.
    fn next_pace(&mut self, is_trial: bool) -> Pace {
        let nth = |rates: &[f32], round: usize| rates[round.min(rates.len() - 1)];
        if !std::mem::replace(&mut self.has_begun, true) {
            let first_slope = FIRST_TARIFF.slope;
            Pace { first_slope, growth: [1.3; 2], price_step: 0.3, is_curious: false }
        } else if is_trial {
            let growth = [nth(&TRIAL_GROWTH, self.failed_trials); 2];
            Pace { first_slope: STEEP_SLOPE, growth, price_step: 0.7, is_curious: false }
        } else {
            let rate = nth(&GROWTH, self.refinements);
            self.refinements += 1;
            Pace {
                first_slope: 0.1,
                growth: [rate, rate.max(1.05)],
                price_step: 0.3,
                is_curious: true,
            }
        }
    }
}

impl Router<'_> {
    /// Negotiates until nothing overflows or prices no longer help, and then takes back the detours
    /// that are not needed. `least` is the lower bound on the objective.
    pub async fn round(&mut self, least: u64, partner: &mut Partner) {
        let target = self.next_target(least);
        let raised = target - std::mem::replace(&mut self.target, target);
        let is_trial = self.objective == Objective::Density
            && self.schedule.has_begun
            && (target as u64) < self.best.0;
        let pace = self.schedule.next_pace(is_trial);
        let mut slope = pace.first_slope;
        let objective = self.objective;
        let tariff = move |slope: f32| {
            // Total overflow is linear in an edge's excess, so its toll must level off.
            let ceiling = match objective {
                Objective::Overflow => 20.0 + 10.0 * slope,
                _ => f32::MAX,
            };
            Tariff { slope, ceiling, priced: true }
        };
        let restart = |price: &mut f32, excess: &mut i32| {
            (*price, *excess) = (*price * PRICE_KEPT, *excess - raised);
        };
        self.edges.revise(tariff(slope), restart, partner).await;
        let curiosity = f64::from(pace.is_curious);
        loop {
            let reach = (8.0 + 4.0 * slope) as u32;
            let tally = self.pass(reach, 0.1 * curiosity / f64::from(1.0 + slope), partner).await;
            self.publish_if_due(tally.overflow == 0, partner).await;
            if tally.overflow == 0 || slope > LAST_SLOPE {
                break;
            }
            let step = pace.price_step * slope;
            slope *= pace.growth[usize::from(slope > STEEP_SLOPE)];
            let next = tariff(slope);
            let adjust = |price: &mut f32, excess: &mut i32| {
                *price = (*price + step * *excess as f32).clamp(0.0, next.ceiling);
            };
            self.edges.revise(next, adjust, partner).await;
        }
        self.edges.revise(STRICT, |_, _| {}, partner).await;
        for _ in 0..2 {
            self.nets.all.iter_mut().for_each(|net| net.idle = 0);
            self.pass(STRICT_REACH, 0.5 * curiosity, partner).await;
        }
        self.publish(partner).await;
        if self.best.0 > target as u64 {
            self.schedule.missed = Some(target as u64);
            self.schedule.failed_trials += usize::from(is_trial);
        }
    }

    /// The density to aim for: the bound, then halfway from the last miss to the best so far. Where
    /// nothing lies between, it starts over.
    fn next_target(&mut self, least: u64) -> i32 {
        if self.objective == Objective::Overflow {
            return 0;
        }
        let best = self.best.0;
        let target = match self.schedule.missed {
            Some(missed) if missed < best => (missed + best).div_ceil(2),
            _ => least,
        };
        if target == best {
            self.schedule.missed = None;
        }
        target as i32
    }

    async fn publish_if_due(&mut self, at_once: bool, partner: &mut Partner) {
        if let Some(passes) = &mut self.unpublished {
            *passes += 1;
            if at_once || *passes > PASSES_UNPUBLISHED {
                self.publish(partner).await;
            }
        }
    }
}
