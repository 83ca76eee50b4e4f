//! What a net pays for congestion.

use layout_core::{NetId, RoutingDesign};

use crate::tuning::router::LAST_SLOPE;

/// Costs that differ by less count as equal.
pub const TIE: f32 = 1.0 / 256.0;

/// The tracks that a net takes, and its priority.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Demand {
    pub tracks: u16,
    pub priority: u16,
}

impl Demand {
    /// That of nearly every net.
    pub const PLAIN: Self = Self { tracks: 1, priority: 1 };

    pub fn of(design: &RoutingDesign, net: NetId) -> Self {
        Self { tracks: design.tracks(net) as u16, priority: design.priority(net) as u16 }
    }
}

/// The cost of congestion. Beside its length of 1, the last track taken on an edge pays
/// `history + slope * (tracks taken - capacity)`, but at least 0 and at most `cap`.
#[derive(Clone, Copy)]
pub struct Penalty {
    pub slope: f32,
    pub cap: f32,
    /// Whether the history costs count. They are kept either way.
    pub uses_history: bool,
}

impl Penalty {
    /// What a plain net pays for an edge, if that has this excess with it.
    #[inline(always)]
    pub fn cost(self, history: f32, excess: i32) -> f32 {
        let congestion = if self.uses_history { history } else { 0.0 } + self.slope * excess as f32;
        let congestion = if congestion < self.cap { congestion } else { self.cap };
        1.0 + if congestion > 0.0 { congestion } else { 0.0 }
    }

    /// The same for any net. Each of its tracks pays for congestion, and that is divided by its
    /// priority, so that a length still costs 1. A priority fades as the slope grows, since in the
    /// end less overflow is worth any detour.
    #[inline]
    pub fn cost_for(self, demand: Demand, history: f32, excess: i32) -> f32 {
        if demand == Demand::PLAIN {
            return self.cost(history, excess);
        }
        // The tracks that pay nothing come first, then those on the slope, then those at the cap.
        let history = f64::from(if self.uses_history { history } else { 0.0 });
        let (slope, cap, last) = (f64::from(self.slope), f64::from(self.cap), f64::from(excess));
        let up_to = |cost: f64| {
            ((cost - history) / slope).floor().clamp(last - f64::from(demand.tracks), last)
        };
        let (free, sloped) = (up_to(0.0), up_to(cap));
        let on_slope = (sloped - free) * (history + slope * (free + sloped + 1.0) / 2.0);
        let priority = f32::from(demand.priority).min(LAST_SLOPE / self.slope).max(1.0);
        1.0 + (on_slope + (last - sloped) * cap) as f32 / priority
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_bus_pays_what_its_tracks_would_one_by_one() {
        let penalty = Penalty { slope: 0.75, cap: 4.0, uses_history: true };
        for (history, excess, tracks) in [(0.0, 3, 2), (1.6, 9, 14), (3.9, -2, 7), (0.0, -1, 4)] {
            let each =
                (0..tracks).map(|before| penalty.cost(history, excess - i32::from(before)) - 1.0);
            let paid = penalty.cost_for(Demand { tracks, priority: 2 }, history, excess) - 1.0;
            assert!((2.0 * paid - each.sum::<f32>()).abs() < 1e-4, "{history} {excess} {tracks}");
        }
    }
}
