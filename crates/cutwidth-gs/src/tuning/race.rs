//! The shares of the annealing and of the bounds, in the units of [`shares`](super::shares). They
//! were chosen on the Harwell-Boeing graphs at 2e10 units of work.

/// The share of each lane of a bound, by how it stands to the highest of them.
pub struct Shares {
    /// Until it first reports.
    pub first: u32,
    pub leading: u32,
    /// While it has at least `near_percent` of the leader's bound.
    pub near: u32,
    pub near_percent: u64,
    /// While it is further behind: until the lane has done `trial_work`, and after that.
    pub on_trial: u32,
    pub trial_work: u64,
    pub far: u32,
}

pub const FLOW: Shares = Shares {
    first: 12,
    leading: 20,
    near: 10,
    near_percent: 88,
    on_trial: 8,
    trial_work: 300_000_000,
    far: 3,
};
pub const WIDE_FLOW: Shares = Shares {
    first: 16,
    leading: 24,
    near: 16,
    near_percent: 60,
    on_trial: 12,
    trial_work: 1_000_000_000,
    far: 6,
};
/// Landmarks catch up from further behind, since the others soon level off. On meshes of a few
/// hundred cells, they reach a quarter of the width in 2e8 units of work, and two thirds in 8e8.
pub const LANDMARKS: Shares = Shares {
    first: 16,
    leading: 16,
    near: 10,
    near_percent: 65,
    on_trial: 5,
    trial_work: 800_000_000,
    far: 1,
};
pub const EIGENVALUE: Shares = Shares {
    first: 20,
    leading: 24,
    near: 8,
    near_percent: 88,
    on_trial: 5,
    trial_work: 500_000_000,
    far: 2,
};

/// The work of a run before the eigenvalue bound starts: in all, and for each entry of its matrix.
pub const EIGENVALUE_DELAY: u64 = 20_000_000;
pub const EIGENVALUE_ENTRY_DELAY: u64 = 1000;

/// Each annealing lane. Landmarks lead on narrow rows, whose best order is soon found.
pub const ANNEALING: u32 = 16;
pub const ANNEALING_WHEN_LANDMARKS_LEAD: u32 = 8;
pub const ANNEALING_STALLED: u32 = 5;
/// The width has stalled once the run's work is this many times that at which it last fell, and at
/// least `MIN_STALL_WORK`.
pub const STALL_FACTOR: u64 = 4;
pub const MIN_STALL_WORK: u64 = 2_000_000_000;
