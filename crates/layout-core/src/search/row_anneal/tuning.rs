//! The annealer's constants. They decide how fast a good order is found, never whether it is valid.
//!
//! They were tuned for cutwidth, on the 87 Harwell-Boeing graphs of CMPLIB, 22 ISCAS circuits and a
//! shuffled grid of 100,000 cells. No record says how a single value was chosen. A *sweep* is one move
//! of each cell. A pair is a range to draw from, or a schedule's start and end.

/// The rounds of an annealing lane.
pub mod anneal {
    /// A round has this many sweeps, plus one for every `SWEEP_GROWTH_DIVISOR` made before it.
    pub const FIRST_SWEEPS: u64 = 6;
    pub const SWEEP_GROWTH_DIVISOR: u64 = 24;
    /// The rounds that start from scratch, before any reuses an elite order.
    pub const FRESH_ROUNDS: u64 = 3;
    /// How many of its best orders a lane keeps.
    pub const ELITE_SIZE: usize = 4;
}

/// One cooling. Each round draws its own values from the ranges here, log-uniformly. Temperatures
/// are in units of the geometric mean of a net's weight and a cell's degree.
pub mod cooling {
    /// The range of the first temperature.
    pub const FIRST_TEMPERATURE: (f64, f64) = (0.3, 20.0);
    /// The last temperature.
    pub const LAST_TEMPERATURE: f64 = 0.05;
    /// The ranges of the first and the last exponent: near the peak, a gap's cost grows like its
    /// cut to that power.
    pub const FIRST_EXPONENT: (f64, f64) = (1.0, 16.0);
    pub const LAST_EXPONENT: (f64, f64) = (10.0, 100.0);
    /// The range of the least rise in the cut that multiplies the cost's slope by e, in mean
    /// weights.
    pub const MIN_SCALE: (f64, f64) = (0.2, 1.0);
    /// The range of the cost of a unit of wire, relative to a unit of cut at the peak.
    pub const WIRE_COST: (f64, f64) = (0.003, 0.3);
    /// The cost of each place by which a fixed cell is off: at first in mean degrees, and in the
    /// end in maximum degrees.
    pub const DISPLACEMENT_PENALTY: (f64, f64) = (0.1, 4.0);
    /// The most times that the temperature and the cost are updated.
    pub const MAX_STAGES: u64 = 200;
    /// One move in this many is long: it scans up to `LONG_SCAN` places towards the cell's farthest
    /// neighbour, however high the cost on the way.
    pub const LONG_MOVE_ONE_IN: usize = 8;
    pub const LONG_SCAN: usize = 1000;
    /// In ranking orders of one width, a gap counts 2^this times less for each track below the
    /// peak.
    pub const RANK_DECAY_BITS: i32 = 2;
}

/// The heat-bath move, and the cost of a gap.
pub mod heat_bath {
    /// A place that costs this many temperatures more than the cell's own is not drawn.
    pub const CUTOFF: f64 = 8.0;
    /// The most places that a move scans each way, unless it is long. A cell that no net holds
    /// would otherwise scan the whole row.
    pub const MAX_SCAN: usize = 256;
    /// The entries in the table of Gumbel noise.
    pub const NOISE_SAMPLES: usize = 1 << 9;
    /// The most entries in the table of gap costs.
    pub const MAX_COST_ENTRIES: i32 = 1 << 15;
    /// The steepest slope of the cost above the peak, relative to that at the peak.
    pub const MAX_SLOPE: f64 = 20.0;
    /// Below the peak, a relative slope under this counts as 0.
    pub const MIN_SLOPE: f64 = 1e-9;
}

/// Coarsening and refinement.
pub mod multilevel {
    /// Coarsening ends at this many cells.
    pub const COARSEST_CELLS: usize = 16;
    /// It also ends at a level that keeps more than this percentage of the cells.
    pub const MAX_KEPT_PERCENT: usize = 95;
    /// A net with more ends says little about which two cells belong together, and is not rated.
    pub const MAX_RATED_ENDS: usize = 32;
    /// A pair's rating is raised at random by up to this part of itself.
    pub const RATING_NOISE: f32 = 0.2;
    /// Algebraic distances guide the matching in a graph of at least the first number of cells, at
    /// each level of at least the second. They take this many passes. Tuned on ibm01.
    pub const MIN_RELAXED_CELLS: (usize, usize) = (2000, 100);
    pub const RELAXATION_PASSES: u32 = 20;
    /// The most levels of a V-cycle, which coarsens a given order.
    pub const MAX_V_CYCLE_LEVELS: usize = 4;
    /// A V-cycle matches cells that are at most this many places apart, plus the cells over
    /// `MATCH_DISTANCE_DIVISOR`.
    pub const MATCH_DISTANCE: u32 = 2;
    pub const MATCH_DISTANCE_DIVISOR: u32 = 16;
    /// A level with 1/k of the cells gets this times the square root of k times the round's sweeps.
    pub const COARSE_SWEEP_FACTOR: f64 = 0.4;
    /// A coarse level's exponent goes from the round's first to the greater of that and this.
    pub const MIN_COARSE_EXPONENT: f64 = 4.0;
    /// From this many cells on, a projected order is smoothed before it is annealed.
    pub const MIN_SMOOTHED_CELLS: usize = 1000;
    /// The barycentre passes before each test of whether smoothing still shortens the wire.
    pub const SMOOTHING_PASSES: [u32; 4] = [1, 3, 8, 20];
    /// The weight of a cell's own position in its barycentre, in units of net weight.
    pub const SELF_WEIGHT: f32 = 1e-3;
}

/// The annealed bisection. Tuned on Frinhani's random matrices of 400 to 1,000 gates.
pub mod bisection {
    /// The chance that a round from scratch starts with one: while the last did better than coarsening, and else.
    pub const CHANCE_LEADING: f64 = 0.7;
    pub const CHANCE_TRAILING: f64 = 0.15;
    /// The first and the last temperature, in the units of [`cooling`](super::cooling).
    pub const TEMPERATURE: (f64, f64) = (0.21, 0.065);
    /// Its sweeps for each sweep of the round.
    pub const SWEEP_FACTOR: u64 = 60;
    /// The cost of having all the mass on one side, in mean weights for each unit of mass.
    pub const STIFFNESS: f32 = 2.0;
    /// The barycentre passes that order each half.
    pub const SMOOTHING_PASSES: u32 = 6;
}
