//! Which bound leads, and so how the bounds and the annealing share the work.
//!
//! Each bound is the best on some netlists and useless on others, and all start slowly. So each has
//! a trial. The one that leads gets most, one that is near it gets enough to overtake, and none
//! ever rests.

use super::role::Role;
use crate::tuning::eigenvalue::MAX_CELLS;
use crate::tuning::race::{self as tuning, Shares};

/// The progress of a run's engines.
#[derive(Clone, Debug, Default)]
pub struct Race {
    /// The highest bound that each method has reached, if it has reported one.
    flow: Option<u64>,
    wide_flow: Option<u64>,
    landmarks: Option<u64>,
    eigenvalue: Option<u64>,
    /// A short run would end before the eigenvalue's first round does, and so leaves it out.
    eigenvalue_delay: u64,
    lane_work: Vec<u64>,
    /// The work of all lanes: so far, and when the width last fell.
    work: u64,
    work_at_width: u64,
    width: u64,
}

impl Race {
    pub fn new(cell_count: usize) -> Self {
        let entries = cell_count.min(MAX_CELLS).pow(2) as u64;
        let eigenvalue_delay = tuning::EIGENVALUE_DELAY + tuning::EIGENVALUE_ENTRY_DELAY * entries;
        Self { eigenvalue_delay, ..Self::default() }
    }

    pub fn record(&mut self, role: Role, bound: u64) {
        let highest = match role {
            Role::Flow => &mut self.flow,
            Role::WideFlow => &mut self.wide_flow,
            Role::Landmarks { .. } => &mut self.landmarks,
            Role::Eigenvalue => &mut self.eigenvalue,
            _ => return,
        };
        *highest = Some(bound).max(*highest);
    }

    pub fn end_epoch(&mut self, lane_work: &[u64], width: u64) {
        lane_work.clone_into(&mut self.lane_work);
        self.work = lane_work.iter().copied().fold(0, u64::saturating_add);
        if std::mem::replace(&mut self.width, width) != width {
            self.work_at_width = self.work;
        }
    }

    /// The share of a lane that anneals or works on a bound.
    pub fn share(&self, lane: usize, role: Role) -> u32 {
        match role {
            Role::Flow => self.bound_share(lane, self.flow, &tuning::FLOW),
            Role::WideFlow => self.bound_share(lane, self.wide_flow, &tuning::WIDE_FLOW),
            Role::Landmarks { .. } => self.bound_share(lane, self.landmarks, &tuning::LANDMARKS),
            Role::Eigenvalue if self.work < self.eigenvalue_delay => 0,
            Role::Eigenvalue => self.bound_share(lane, self.eigenvalue, &tuning::EIGENVALUE),
            _ => self.annealing_share(),
        }
    }

    /// Annealing gives way to the bounds once the width has stood for most of a long run.
    fn annealing_share(&self) -> u32 {
        let patience = self.work_at_width.saturating_mul(tuning::STALL_FACTOR);
        if self.work > patience.max(tuning::MIN_STALL_WORK) {
            tuning::ANNEALING_STALLED
        } else if self.landmarks >= self.leading() {
            tuning::ANNEALING_WHEN_LANDMARKS_LEAD
        } else {
            tuning::ANNEALING
        }
    }

    fn bound_share(&self, lane: usize, bound: Option<u64>, shares: &Shares) -> u32 {
        let is_on_trial = self.lane_work.get(lane).is_none_or(|&work| work < shares.trial_work);
        let Some((bound, leading)) = bound.zip(self.leading()) else { return shares.first };
        if bound == leading {
            shares.leading
        } else if bound.saturating_mul(100) >= leading.saturating_mul(shares.near_percent) {
            shares.near
        } else if is_on_trial {
            shares.on_trial
        } else {
            shares.far
        }
    }

    fn leading(&self) -> Option<u64> {
        self.flow.max(self.wide_flow).max(self.landmarks).max(self.eigenvalue)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_bound_that_trails_has_its_trial_and_then_gives_way() {
        let (mut race, landmarks) = (Race::new(100), Role::Landmarks { first_round: 1 });
        assert_eq!(race.share(0, Role::Eigenvalue), 0);
        race.record(Role::Flow, 100);
        race.record(landmarks, 10);
        assert_eq!(race.share(0, landmarks), tuning::LANDMARKS.on_trial);
        race.end_epoch(&[tuning::LANDMARKS.trial_work], 200);
        assert_eq!(race.share(0, landmarks), tuning::LANDMARKS.far);
        assert_eq!(race.share(1, Role::Eigenvalue), tuning::EIGENVALUE.first);
        race.record(landmarks, 101);
        assert_eq!(race.share(0, landmarks), tuning::LANDMARKS.leading);
        assert_eq!(race.share(1, Role::Flow), tuning::FLOW.near);
    }

    #[test]
    fn annealing_gets_its_share_back_when_the_width_falls() {
        let mut race = Race::new(100);
        race.record(Role::Flow, 10);
        let shares = [(1, 50), (tuning::MIN_STALL_WORK + 1, 50), (tuning::MIN_STALL_WORK + 2, 49)];
        let shares = shares.map(|(work, width)| {
            race.end_epoch(&[work], width);
            race.share(0, Role::Annealing)
        });
        assert_eq!(shares, [tuning::ANNEALING, tuning::ANNEALING_STALLED, tuning::ANNEALING]);
    }
}
