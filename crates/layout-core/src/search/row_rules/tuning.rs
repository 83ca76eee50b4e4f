//! The constants of the engines for rules. They are set by judgement, and not tuned on any set.

/// The work that the search for a legal order may take, beside a share for each cell and rule:
/// when a problem is made, and within a run.
pub const FIRST_REPAIR_WORK: u64 = 200_000_000;
pub const LATER_REPAIR_WORK: u64 = 100_000;
pub const REPAIR_WORK_PER_ITEM: u64 = 1000;
/// The cap on that search's table, in bytes.
pub const REPAIR_TABLE_BYTES: usize = 8 << 20;

/// The most cells on which the exact search runs.
pub const MAX_EXACT_CELLS: usize = 1024;

/// The sweeps of the first round of annealing, and the growth from round to round.
pub const FIRST_SWEEPS: u64 = 8;
pub const ROUND_GROWTH_PERCENT: u64 = 15;
/// The range of a round's first temperature, and its last, in a typical net's wire over one cell.
pub const FIRST_TEMPERATURE: (f64, f64) = (0.5, 8.0);
pub const LAST_TEMPERATURE: f64 = 0.2;
/// The price of a typical net above the goal at one cell, in the same unit.
pub const EXCESS_PRICE: f64 = 4.0;
/// The rounds that shorten the wire after the tracks are proved, where wire only breaks ties.
pub const POLISHING_ROUNDS: u64 = 12;
/// The most cells in a short move and in a long one, and how rare the long ones are.
pub const SHORT_SEGMENT: usize = 12;
pub const LONG_SEGMENT: usize = 512;
pub const LONG_MOVE_ONE_IN: usize = 8;

/// A lane's share of the work, on the scale of the solvers' own shares.
pub const SHARE: u32 = 8;
