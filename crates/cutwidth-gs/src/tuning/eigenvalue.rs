//! The eigenvalue bound. The values were chosen on the Harwell-Boeing graphs: can__161, gre_216a,
//! lund_b, bcsstk04, gent113, impcol_a, will199, and the west, str and shl families. A *step* is one iteration
//! of the relaxation.

/// The most pins in the region that the part is taken from, and the most cells in the part. At this
/// size the longest product of matrices takes about five milliseconds.
pub const MAX_PINS: usize = 400_000;
pub const MAX_CELLS: usize = 800;
/// The most triangles: pairs times cells. A denser part does without, and gains little from them.
pub const MAX_TRIANGLES: usize = 3_000_000;
/// What a net of the mean weight counts in the certificate. Finer amounts take more digits.
pub const SCALE: u64 = 4096;

/// The steps of the first round, and the percentage by which each round is longer.
pub const FIRST_STEPS: u64 = 40;
pub const ROUND_GROWTH_PERCENT: u64 = 40;
/// An attempt ends with a round of at least this many steps that gains less than `MIN_GAIN` of the
/// bound. Every second attempt adds as many steps again.
pub const MIN_STALLED_STEPS: u64 = 100;
pub const MIN_GAIN: f64 = 0.003;
/// Within this many tracks of raising the best bound, that takes `PATIENCE` times the steps.
pub const WITHIN_REACH: f64 = 0.25;
pub const PATIENCE: f64 = 8.0;
/// It ends after this part of them if `CATCH_UP` times the round's gain would not bring it to `NEAR`
/// times the best bound.
pub const HOPELESS_AGE: f64 = 0.5;
pub const CATCH_UP: f64 = 3.0;
pub const NEAR: f64 = 0.95;
/// The part of the first weights that follows the degrees, where the rest follows the flow.
pub const DEGREE_PART: f32 = 0.05;
/// Fading weights fall by e to the power of up to this over the length of the row.
pub const MAX_DECAY: f64 = 8.0;
/// The first diagonal, in degrees below 0.
pub const FIRST_DIAGONAL: f32 = 0.7;

/// The penalty at the start of the first round, and the factor by which it falls within each.
pub const FIRST_PENALTY: f64 = 100.0;
pub const PENALTY_FALL: f64 = 3.0;
/// The range for what lowering the diagonal costs after a round, as a part of the width. Outside it,
/// the next round's penalty changes by `PENALTY_CHANGE`.
pub const LOSS: (f64, f64) = (0.01, 0.04);
pub const PENALTY_CHANGE: f64 = 1.5;

/// The step size of the weights at the start of a round. It falls linearly to 0.
pub const BALANCE_STEP: f64 = 0.4;
/// The most for that step size times the steps, so that long rounds settle.
pub const MAX_BALANCE_TRAVEL: f64 = 60.0;
/// How much the penalty damps that step.
pub const BALANCE_DAMPING: f32 = 0.3;
/// An eigenvector with this part of the trace gets half the step.
pub const SMALL_EIGENVALUE: f32 = 0.05;

/// The factor on the step of the triangles' multipliers.
pub const OVER_RELAXATION: f32 = 1.5;
/// The most Newton steps for a pair's length, and the relative change at which they end.
pub const MAX_NEWTON_STEPS: u64 = 6;
pub const NEWTON_TOLERANCE: f32 = 0.002;

/// The eigenvectors that are tracked: at first, at most, and beyond those with a positive value.
/// Each is a multiple of four.
pub const FIRST_VECTORS: usize = 16;
pub const MAX_VECTORS: usize = 64;
pub const SPARE_VECTORS: usize = 4;

/// The Lanczos steps that estimate the second eigenvalue.
pub const LANCZOS_STEPS: usize = 96;
/// The part of the width that is first held in reserve for the error of that estimate, the factor by
/// which it grows after a factorisation fails, and the most factorisations.
pub const FIRST_RESERVE: f64 = 1e-4;
pub const RESERVE_GROWTH: f64 = 2.0;
pub const MAX_FACTORISATIONS: usize = 6;
/// The part of the way down to the next whole bound by which the diagonal is lowered.
pub const SPENT_SLACK: f64 = 0.9;
