//! The constants that were found by experiment. They decide how fast a good layout or bound is
//! found, never whether it is valid. Changing one changes the results for a given seed and work.
//!
//! # What they were tuned on
//!
//! The solver was developed against the 87 Harwell-Boeing graphs of CMPLIB and 22 ISCAS-85 and
//! ISCAS-89 circuits, with a shuffled grid of 100,000 cells for scale. No record says how a single
//! value was chosen, unless its comment does. So take them as a set that works on those families,
//! and none of them as an optimum. Those families have no weights, pins or fixed cells, so no
//! benchmark stands behind the constants for these.
//!
//! # Units
//!
//! *Work* is the budget's unit, about a nanosecond. A graph's *size* is its cells plus its pins. A
//! *sweep* is one move of each cell. A pair is a range to draw from, or a schedule's start and end.

pub mod eigenvalue;
pub mod race;
pub mod wide_flow;

/// Each lane's share of an epoch's work, relative to the others. Those of the annealing and of the
/// bounds are in [`race`].
pub mod shares {
    /// Polishing, while the best layout has not been polished.
    pub const POLISHING: u32 = 8;
    /// Polishing the same layout again, which is done only with pins or fixed cells.
    pub const REPEATED_POLISHING: u32 = 16;
    /// Each exact lane: in general, on a small netlist, and with pins or fixed cells.
    pub const EXACT: u32 = 1;
    pub const EXACT_SMALL: u32 = 32;
    pub const EXACT_CONSTRAINED: u32 = 12;
    /// Up to this many cells after the reduction, the exact search is the quickest way to a proof.
    pub const SMALL_CELLS: usize = 40;
}

/// What follows a round of the shared annealer, whose own constants are in layout-core.
pub mod anneal {
    /// The work for exact windows, for each of the round's sweeps and each unit of size.
    pub const WINDOW_WORK_PER_SWEEP: u64 = 10;
    /// With pins, one sweep on the true cost follows for this many of the round's.
    pub const SWEEPS_PER_PIN_SWEEP: u64 = 8;
}

/// Shortening the best layout's wire.
pub mod wire_polish {
    /// The sweeps for each new best layout.
    pub const SWEEPS: u64 = 24;
    /// The temperature, in units of wire: at first for each unit of mean weight, and in the end.
    pub const TEMPERATURE: (f64, f64) = (2.0, 0.05);
    /// The places that every move scans towards the cell's farthest neighbour, whatever the cost.
    pub const MIN_SCAN: usize = 8;
}

/// Polishing with pins or fixed cells. Temperatures are in mean weights.
pub mod constrained_polish {
    /// The sweeps of the first round, and the percentage by which each round is longer.
    pub const FIRST_SWEEPS: u64 = 8;
    pub const ROUND_GROWTH_PERCENT: u64 = 10;
    /// The first temperature is this, plus a uniform draw of up to the spread.
    pub const MIN_FIRST_TEMPERATURE: f64 = 0.1;
    pub const FIRST_TEMPERATURE_SPREAD: f64 = 2.0;
    /// The last temperature.
    pub const LAST_TEMPERATURE: f64 = 0.02;
    /// Near the peak, a gap's cost grows like its cut to this power.
    pub const EXPONENT: f64 = 32.0;
    /// The cost of a unit of wire, relative to a unit of cut at the peak.
    pub const WIRE_COST: f64 = 0.05;
    /// About the most cells in a short move's segment, and in a long one's.
    pub const SHORT_SEGMENT: usize = 12;
    pub const LONG_SEGMENT: usize = 1 << 10;
    /// One move in this many is long.
    pub const LONG_MOVE_ONE_IN: usize = 8;
    /// The relative frequencies of the four moves on a segment.
    pub const FIRST_TO_LAST: usize = 2;
    pub const LAST_TO_FIRST: usize = 2;
    pub const SWAP_ENDS: usize = 1;
    pub const REVERSE: usize = 1;
}

/// The exact search.
pub mod exact {
    /// Past this size the search never ends, and its set-up alone would delay a stop.
    pub const MAX_SIZE: u64 = 20_000;
    /// With pins or fixed cells, the width asked about is bound + (best - 1 - bound) / this.
    pub const GAP_DIVISOR: u64 = 4;
    /// The most comparisons of nets that go into looking for twins.
    pub const MAX_TWIN_COMPARISONS: usize = 1 << 20;
}

/// The exact search on a window round a widest gap. It was made for the ends of meshes.
pub mod window {
    /// A window reaches up to a random radius each way: this many cells, plus less than the spread.
    pub const MIN_RADIUS: usize = 4;
    pub const RADIUS_SPREAD: usize = 64;
    /// The most gaps by which a window is extended to the right, to end below the peak.
    pub const MAX_EXTENSION: usize = 64;
    /// The most work on one window.
    pub const MAX_WORK: u64 = 1_000_000;
    /// The most bytes in its memo.
    pub const MEMO_BYTES: usize = 1 << 18;
}

/// The part of a netlist that a bound looks at, unless it is the wide flow.
pub mod region {
    /// The most cells.
    pub const MAX_CELLS: usize = 2000;
    /// It grows from a cell beside a gap whose cut is below the peak by at most the peak over this.
    pub const NEAR_PEAK_DIVISOR: i32 = 16;
}

/// The bound from a dense part.
pub mod dense {
    /// Each step of the peeling removes one cell in this many.
    pub const PEEL_ONE_IN: usize = 100;
}

/// The landmark bound.
pub mod landmarks {
    /// The most pins in its region.
    pub const MAX_PINS: usize = 20_000;
    /// The work of each lane's first round. Rounds grow fourfold, so the two lanes' interleave.
    pub const FIRST_ROUNDS: [u64; 2] = [10_000_000, 20_000_000];
    pub const ROUND_GROWTH_PERCENT: u64 = 300;
    /// The limit skips ahead while the round has work left for this many refutations like the last.
    pub const SKIP_RESERVE: u64 = 1000;
    /// It then skips the gap to the best width over the first, but at most itself over the second.
    pub const SKIP_GAP_DIVISOR: u64 = 16;
    pub const SKIP_LIMIT_DIVISOR: u64 = 8;
    /// Needless landmarks are dropped after a refutation that took more than this work, if the
    /// round has work left for `MINIMISE_RESERVE` such refutations.
    pub const MINIMISE_WORK: u64 = 100_000;
    pub const MINIMISE_RESERVE: u64 = 30;
    /// In choosing the next landmark, what a unit of degree counts, in units of cut.
    pub const DEGREE_WEIGHT: f64 = 0.1;
}

/// The rounds of the flow bound. A *tree* is the shortest paths from one source.
pub mod flow {
    /// The most pins in its region.
    pub const MAX_PINS: usize = 200_000;
    /// The trees that optimise the traffic in the first round, their growth in each, and their
    /// most.
    pub const FIRST_TREES: u64 = 256;
    pub const ROUND_GROWTH_PERCENT: u64 = 50;
    pub const MAX_TREES: u64 = 1 << 24;
    /// The trees between two updates of all lengths.
    pub const TREES_PER_PHASE: u64 = 16;
    /// The sum of a round's gradient step sizes, on the logarithms of the shares: for fresh
    /// traffic, and for the best so far.
    pub const FRESH_TOTAL_STEP: f64 = 40.0;
    pub const REFINING_TOTAL_STEP: f64 = 20.0;
    /// The trees of a trial routing and of a full one, as percentages of the round's.
    pub const TRIAL_PERCENT: u64 = 50;
    pub const FULL_PERCENT: u64 = 150;
    /// A trial becomes a full routing if it is above this part of the best bound.
    pub const PROMISING_RATIO: f64 = 0.93;
    /// A node takes part if its degree is at least this times the width over the round's trees.
    pub const MIN_DEGREE_FACTOR: f64 = 16.0;
    /// Local traffic decays from the first node to the last by e to the power of up to this.
    pub const MAX_DECAY: f64 = 8.0;
    /// The first flow from edge to edge, relative to that between all other pairs.
    pub const FIRST_ACROSS: f64 = 0.5;
    /// The weight of the latest tree in the moving average of what one tree adds to the congestion.
    pub const TREE_AVERAGING: f64 = 0.03;
}

/// The gradient ascent on the flow's supplies and demands. A step size is a relative change in a
/// share, for each unit of gradient.
pub mod traffic {
    /// The factor in the sharpness of the lengths.
    pub const SHARPNESS_FACTOR: f64 = 32.0;
    /// The step size starts at this many times its mean, and falls linearly by `STEP_FALL` times
    /// it.
    pub const FIRST_STEP: f64 = 1.8;
    pub const STEP_FALL: f64 = 1.6;
    /// The largest step size, and the largest gradient either way.
    pub const MAX_STEP: f64 = 0.3;
    pub const MAX_GRADIENT: f64 = 3.0;
    /// Old flow, and old shares in the averaged result, fade by about e this many times in a round.
    pub const FADINGS: f64 = 8.0;
    /// The flow of the first tree. It is large, so that the peak congestion is above its floor of
    /// 1.
    pub const FIRST_AMOUNT: f64 = 1e6;
    /// The least share, relative to an even one. A share that has dwindled can so come back.
    pub const MIN_SHARE: f64 = 1e-3;
    /// The range of the flow from edge to edge, relative to that between all other pairs.
    pub const ACROSS: (f64, f64) = (1e-3, 30.0);
    /// Where the samplers of supply and of demand start, from 0 to 1, so that they draw apart.
    pub const SAMPLER_STARTS: [f64; 2] = [0.0, 0.3];
}

/// The routing that becomes the flow's certificate.
pub mod routing {
    /// The factor in the sharpness of the lengths.
    pub const SHARPNESS_FACTOR: f64 = 48.0;
    /// A tree carries one more unit for every so many trees before it.
    pub const TREES_PER_UNIT: u64 = 64;
    /// A source's step size is this over the times that it is expected to have been drawn.
    pub const STEP_FACTOR: f64 = 4.0;
    /// The largest step size, and the lowest gradient.
    pub const MAX_STEP: f64 = 0.3;
    pub const MIN_GRADIENT: f64 = -2.0;
}
