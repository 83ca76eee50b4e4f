//! The constants that were found by experiment. They decide how fast a good layout or bound is
//! found, never whether it is valid. Changing one changes the results for a given seed and work.
//!
//! # What they were tuned on
//!
//! The solver was developed against 25 VLSI gate matrices (among them the 11 circuits of Oliveira
//! and Lorena's paper), 46 instances of the open-stacks challenge, Chu and Stuckey's 200 random
//! instances, 19 large ones and 56 graphs. No record says how a single value was chosen, unless its comment
//! or its module's does. So take them as a set that works on those families, and none of them as an
//! optimum. Those families have no weights, terminals or boundary gates.
//!
//! # Units
//!
//! A *sweep* is as many moves as there are items to order. The *gap* is the best layout's tracks
//! less the bound. A pair is a geometric schedule's start and end.

/// Each lane's share of an epoch's work, relative to the others, while its goal is open.
pub mod shares {
    /// The shares of each lane of a kind, of those that work on the tracks.
    #[derive(Clone, Copy, Debug)]
    pub struct Shares {
        pub exact: u32,
        pub minors: u32,
        pub beam: u32,
        pub annealing: u32,
        /// What the beam or an annealer gets on top, if it was the last to save a track.
        pub leader: u32,
    }

    /// The bound is *near* once the gap is at most the tracks over this. Only then is a proof in
    /// reach.
    pub const NEAR_GAP_DIVISOR: u64 = 5;
    /// The layout has *stalled* once the work since it last improved is this for each pair of nets,
    /// and also the work before over the divisor.
    pub const STALL_WORK: u64 = 20_000;
    pub const STALL_DIVISOR: u64 = 2;
    /// While the bound is far; once it is near; and once the layout has stalled too.
    pub const FAR: Shares = Shares { exact: 1, minors: 4, beam: 5, annealing: 12, leader: 6 };
    pub const IMPROVING: Shares = Shares { exact: 6, minors: 4, beam: 6, annealing: 7, leader: 4 };
    pub const PROVING: Shares = Shares { exact: 18, minors: 3, beam: 2, annealing: 2, leader: 0 };
    /// Each lane that anneals for less wire, and the bound on the wire.
    pub const WIRE: u32 = 5;
}

/// Each engine's share of the memory cap, in parts of the total.
pub mod memory {
    pub const EXACT: usize = 6;
    pub const MINORS: usize = 2;
    pub const BEAM: usize = 1;
    pub const WIRE_BOUND: usize = 1;
    pub const TOTAL: usize = EXACT + MINORS + BEAM + WIRE_BOUND;
    /// What the search under rules adds to the total.
    pub const RULES: usize = 3;
}

/// Simulated annealing.
pub mod anneal {
    /// One round's cooling.
    #[derive(Clone, Copy, Debug)]
    pub struct Schedule {
        /// The temperature, in mean net weights.
        pub temperature: (f64, f64),
        /// The cost of a unit of load above the track limit, in units of wire.
        pub penalty: (f64, f64),
    }

    /// The schedules that the rounds take in turn, when they look for less wire.
    pub const WIRE_SCHEDULES: &[Schedule] = &[
        Schedule { temperature: (5.0, 0.4), penalty: (2.0, 6.0) },
        Schedule { temperature: (30.0, 0.4), penalty: (4.0, 6.0) },
        Schedule { temperature: (15.0, 0.4), penalty: (10.0, 20.0) },
    ];
    /// The sweeps of the first round, and the percentage by which each round is longer.
    pub const FIRST_SWEEPS: u64 = 4;
    pub const ROUND_GROWTH_PERCENT: u64 = 20;
    /// The most places that an item may go in one move.
    pub const MAX_SCAN: usize = 512;
    /// For fewer tracks, a long round starts the finest level hotter than the shared annealer would,
    /// by its sweeps over the first of these and at most by the second. A short one could not
    /// recover. Tuned on ibm01, and on Frinhani's random matrices of 400 to 1,000 gates.
    pub const SWEEPS_PER_TEMPERATURE_FACTOR: f64 = 12.0;
    pub const MAX_TEMPERATURE_FACTOR: f64 = 3.0;
    /// The degree, in mean weights, that sets the temperatures for an order of nets. Tuned on the
    /// same random matrices.
    pub const NET_ORDER_DEGREE: f64 = 9.0;
}

/// The beam search. The credits and the shortlist were made for random instances of 100 nets and
/// more, on which a beam that ranks by load alone stalls a track or two above the optimum.
pub mod beam {
    /// The states that the first beam expands in each layer.
    pub const FIRST_WIDTH: usize = 2;
    /// After a miss, the width grows by itself over this.
    pub const WIDTH_GROWTH_DIVISOR: usize = 2;
    /// A state's moves are those of this many nets, the ones that open least.
    pub const BRANCHES: usize = 24;
    /// The states of least load that are ranked with their credits, for each that is expanded.
    pub const SHORTLIST: usize = 4;
    /// The most bytes in a layer's shortlist. Sorting more would hold up a stop.
    pub const LAYER_BYTES: usize = 1 << 22;
    /// The credit for a net that would open nothing, in quarters of the mean net weight: the least,
    /// and how many values from there on a beam draws from.
    pub const MIN_CREDIT_QUARTERS: u64 = 6;
    pub const CREDIT_CHOICES: u64 = 8;
    /// The percentage of its credit that a net keeps for each net that it would open: the least,
    /// and how many values from there on a beam draws from.
    pub const MIN_KEPT_PERCENT: u64 = 79;
    pub const KEPT_CHOICES: u64 = 12;
    /// The credit stops falling after this many values.
    pub const CREDIT_LEVELS: usize = 32;
}

/// The exact search.
pub mod exact {
    /// The work of a plain search of a whole component, before symmetries and minors come in.
    pub const SHORT_SEARCH_WORK: u64 = 10_000_000;
    /// The most work for finding symmetries.
    pub const SYMMETRY_WORK: u64 = 30_000_000;
    /// With this many symmetries the whole component is searched, since a minor has none.
    pub const MIN_WHOLE_GROUP_ORDER: usize = 8;
    /// The next minor has one more net, plus the last one's nets over this. A fit is found far
    /// sooner than a proof, whose work grows fast with each net. Tuned on Chu and Stuckey's instances.
    pub const MINOR_GROWTH_DIVISOR: usize = 48;
    /// The search of a minor does this much work for each unit that beams spend on finding a fit.
    pub const WORK_PER_BEAM_WORK: u64 = 10;
    /// Those beams take its memory over this.
    pub const BEAM_MEMORY_DIVISOR: usize = 8;
    /// A search picks its clique once it has taken this much work.
    pub const CLIQUE_WORK: u64 = 15_000_000;
    /// The states of each size in one of the samples that pick it, and the work for them all.
    pub const SAMPLE_WIDTH: usize = 4;
    pub const SAMPLE_WORK: u64 = 6_000_000;
    /// The nets from which a clique is grown, the most frequent first.
    pub const CLIQUE_STARTS: usize = 32;
    /// The most symmetries in use. Each adds to the cost of every state.
    pub const MAX_GROUP_ORDER: usize = 256;
    /// A symmetry is used only if it moves at least the nets over this. A local one maps few
    /// states to others.
    pub const MIN_MOVED_DIVISOR: usize = 2;
}

/// The windows that the exact search reorders. Tuned on the pathwidth of the Harwell-Boeing power
/// networks.
pub mod window {
    /// A window reaches up to a radius to each side of a peak, which is drawn between these nets.
    pub const MIN_RADIUS: usize = 8;
    pub const MAX_RADIUS: usize = 100;
    /// The most nets in a window and across it. Wider layouts get no windows.
    pub const MAX_NETS: usize = 256;
    /// The most work and memory for one window.
    pub const MAX_WORK: u64 = 1_000_000;
    pub const MEMO_BYTES: usize = 1 << 20;
    /// The work for all windows after a round of annealing, for each move of that round.
    pub const WORK_PER_MOVE: u64 = 200;
}

/// The graph of the nets.
pub mod net_graph {
    /// A graph with more entries in its neighbourhoods is not built, and the searches over gate
    /// orders work alone.
    pub const MAX_ENTRIES: usize = 1 << 23;
}

/// The bound from minors.
pub mod minors {
    /// The next minor has one more net, plus the last one's nets over this.
    pub const SIZE_GROWTH_DIVISOR: usize = 16;
    /// A stride doubles with each refutation, and the limit skips one track for this much of it.
    pub const STRIDES_PER_TRACK: u64 = 8;
    /// The stride is at most the limit over this.
    pub const MAX_STRIDE_DIVISOR: u64 = 8;
    /// Trees and meshes are sought in components of more nets than this. In smaller ones the search
    /// passes their bounds at once.
    pub const MAX_SEARCH_ONLY_NETS: usize = 64;
    /// The sets of four corners from which a mesh is sought.
    pub const MESH_ATTEMPTS: usize = 3;
}

/// The bound on the wire. A width is the sets of gates that are kept in each layer.
pub mod wire_bound {
    /// The first width, the factor from each pass to the next, and the largest width.
    pub const FIRST_WIDTH: usize = 16;
    pub const WIDTH_GROWTH: usize = 4;
    pub const MAX_WIDTH: usize = 1 << 18;
    /// The most gates in a group of nets: at a width of 1, and more for each doubling of the width.
    pub const GROUP_GATES: usize = 2;
    pub const GROUP_GATES_PER_DOUBLING: usize = 2;
    /// The most nets that are considered for joining a group at one time.
    pub const MAX_CANDIDATES: usize = 256;
}

/// Our addition to the paper's genetic algorithm, without which a trial stalls once its bases are
/// local optima. The paper's own parameters are in its module.
pub mod genetic {
    /// The chance that a base that is a structure is perturbed before its descent.
    pub const PERTURBATION_CHANCE: f64 = 0.75;
    /// The random reversals in a perturbation.
    pub const PERTURBATION_REVERSALS: u32 = 2;
}
