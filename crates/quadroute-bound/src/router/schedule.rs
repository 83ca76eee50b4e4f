//! Rounds of negotiation, each slower and so better than the last.
//!
//! This is the augmented Lagrangian method. An edge's price rises while it is overfull and falls
//! while it has room, and the slope of the penalty grows until nothing overflows.

use super::{Router, Tariff, knob};
use crate::Objective;
use crate::search::Partner;

pub const FIRST_TARIFF: Tariff = Tariff { slope: 0.5, ceiling: 1e4, priced: false };
/// One edge of overflow outweighs any detour that a frame is likely to hold.
const STRICT: Tariff = Tariff { slope: 4096.0, ceiling: 4096.0, priced: false };
/// Posting routes costs a part of a pass, so it waits for this many.
const PASSES_UNPUBLISHED: u32 = 4;

#[derive(Default)]
pub struct Schedule {
    rounds: u32,
    /// The highest density that a round has failed to reach since the last try at the bound.
    missed: Option<u64>,
}

impl Router<'_> {
    /// Negotiates until nothing overflows or prices no longer help, and then takes back the detours
    /// that are not needed. `least` is the lower bound on the objective.
    pub async fn round(&mut self, least: u64, partner: &mut Partner) {
        let round = self.schedule.rounds;
        self.schedule.rounds += 1;
        let target = self.next_target(least);
        let raised = target - std::mem::replace(&mut self.target, target);
        let growth = 1.0
            + (0..round.min(8))
                .fold(knob(8, 0.3), |rate, _| rate * knob(9, 0.35))
                .max(knob(18, 0.005));
        let mut slope = if round == 0 { knob(10, 0.5) } else { knob(11, 0.1) };
        let objective = self.objective;
        let tariff = move |slope: f32| {
            let ceiling = match objective {
                Objective::Overflow => knob(12, 20.0) + knob(13, 10.0) * slope,
                Objective::Density => f32::MAX,
            };
            Tariff { slope, ceiling, priced: true }
        };
        let keep = knob(14, 0.3);
        let restart = |price: &mut f32, excess: &mut i32| {
            (*price, *excess) = (*price * keep, *excess - raised);
        };
        self.edges.revise(tariff(slope), restart, partner).await;
        let mut passes = 0;
        loop {
            let reach = (knob(15, 8.0) + knob(19, 4.0) * slope) as u32;
            let curiosity =
                if round == 0 { 0.0 } else { knob(16, 0.1) as f64 / f64::from(1.0 + slope) };
            let tally = self.pass(reach, curiosity, partner).await;
            passes += 1;
            if partner.is_first() && knob(31, 0.0) > 1.0 {
                eprintln!("  slope {slope:.2} {tally:?} work {}", partner.work() / 500_000);
            }
            self.publish_if_due(tally.overflow == 0, partner).await;
            if tally.overflow == 0 || slope > knob(20, 100.0) {
                break;
            }
            let step = knob(17, 0.3) * slope;
            slope *= if slope > knob(21, 3.0) { growth.max(knob(22, 1.05)) } else { growth };
            let next = tariff(slope);
            let adjust = |price: &mut f32, excess: &mut i32| {
                *price = (*price + step * *excess as f32).clamp(0.0, next.ceiling);
            };
            self.edges.revise(next, adjust, partner).await;
        }
        self.edges.revise(STRICT, |_, _| {}, partner).await;
        for _ in 0..2 {
            self.nets.all.iter_mut().for_each(|net| net.idle = 0);
            let t =
                self.pass(knob(23, 30.0) as u32, if round == 0 { 0.0 } else { 0.5 }, partner).await;
            if partner.is_first() && knob(31, 0.0) > 0.0 {
                eprintln!(
                    "round {round} target {target} passes {passes} slope {slope:.2} {t:?} best {:?} work {}",
                    self.best,
                    partner.work() / 500_000
                );
            }
        }
        self.publish(partner).await;
        if self.best.0 > target as u64 {
            self.schedule.missed = Some(target as u64);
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
