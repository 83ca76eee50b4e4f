//! The constants of analytic placement.
//!
//! Unless a section says otherwise, they were tuned on the wire length of GSRC n100 and n300 with 10%
//! white space, of clustered Ariane, and of shuffled meshes of 2,025 and 19,600 blocks.

use crate::search::analytic::Settings;
use crate::search::overlap::schedule::Schedule;

/// The first round of legalising first, in moves for each item. It fits in a quick effort.
pub const FIRST_COLD_SWEEPS: u64 = 12;
/// That of annealing first, which is rarely rid of overlap any sooner.
pub const FIRST_WARM_SWEEPS: u64 = 300;
/// How much longer each round is than the last, in percent.
pub const ROUND_GROWTH: u64 = 200;
/// Refining the best packing is this many times shorter than the round.
pub const REFINE_DIVISOR: u64 = 4;
/// An anneal with fewer moves for each item gains nothing, and is left out.
pub const FEWEST_SWEEPS: u64 = 20;

/// The global placement that is legalised as it is, and so is spread well.
pub const FOR_LEGALISING: Settings = Settings {
    steps_for_a_sweep: 2.0,
    inflation: 1.3,
    bins: 8.0,
    last_price: 12.0,
    last_smoothing: 1.0,
};
/// The one that is annealed.
pub const FOR_ANNEALING: Settings = Settings {
    steps_for_a_sweep: 0.2,
    inflation: 1.1,
    bins: 8.0,
    last_price: 4.4,
    last_smoothing: 0.7,
};

/// The anneal of a global placement. A hotter one would undo it.
pub const WARM: Schedule = Schedule {
    phase_ends: [0.0, 0.4, 0.86, 1.0],
    temperatures: [0.055, 0.065, 0.028, 0.0018],
    prices: [5.0, 11.0, 29.0, 90.0],
    weights_from: 0.0,
    weight_rises: [0.046, 0.046, 0.092],
    overlapping_share: 0.45,
    overtime: 0.25,
};
/// The anneal of a packing.
pub const COLD: Schedule = Schedule {
    phase_ends: [0.0, 0.5, 0.9, 1.0],
    temperatures: [0.009, 0.009, 0.009, 0.001],
    prices: [16.0, 16.0, 16.0, 180.0],
    weights_from: 0.0,
    weight_rises: [0.006, 0.006, 0.012],
    overlapping_share: 0.47,
    overtime: 0.25,
};
/// One with fewer sweeps than this has no time to drive overlap out again, and so raises its price
/// in proportion.
pub const COLD_SWEEPS: f64 = 160.0;

/// A round makes one global placement for this many sweeps, and keeps the best,
pub const SWEEPS_FOR_A_PLACEMENT: u64 = 500;
/// but at most this many.
pub const MOST_PLACEMENTS: u64 = 8;
/// The same for skylines,
pub const SWEEPS_FOR_A_SKYLINE: u64 = 12;
pub const MOST_SKYLINES: u64 = 64;
/// each but the first with the wanted places shaken over this many typical sides.
pub const SHAKE: f64 = 0.5;
/// In a fuller box than this, the nearest free places are too far away to look for.
pub const MOST_FILL_FOR_NEAREST: f64 = 0.83;
/// In an emptier one, a skyline is tried only if they were not found.
pub const LEAST_FILL_FOR_SKYLINE: f64 = 0.6;

pub mod embedding {
    /// The white space of the window that it fills.
    pub const WHITE_SPACE: f64 = 0.6;
    /// That for a first packing on a skyline.
    pub const SKYLINE_WHITE_SPACE: f64 = 0.06;
    /// A net with more pins, such as a clock, does not make its items neighbours.
    pub const MOST_PINS_FOR_A_HOP: usize = 32;
    pub const PIVOTS: usize = 8;
    /// A connected part is tried at this many angles, and mirrored,
    pub const TURNS: usize = 24;
    /// on the nets of about this many of its items,
    pub const SAMPLED_ITEMS: usize = 128;
    /// and at most this many of each.
    pub const SAMPLED_NETS: usize = 4;
    /// How often it averages twice and spreads.
    pub const AVERAGING_ROUNDS: usize = 4;
}

pub mod global {
    /// A placement has at least this many steps,
    pub const FEWEST_STEPS: u64 = 20;
    /// at most this many more for each item along a side of a square of them,
    pub const STEPS_FOR_A_ROW: u64 = 11;
    /// and at most this many in all.
    pub const MOST_STEPS: u64 = 600;
    /// One with fewer steps than this has fewer bins, in proportion.
    pub const STEPS_FOR_ALL_BINS: f64 = 100.0;
    /// White space multiplies the bins by up to this.
    pub const MOST_BINS_FOR_WHITE_SPACE: f64 = 4.0;
    /// With more, one transform would delay a stop.
    pub const MOST_BINS_IN_A_SIDE: usize = 1024;
    /// Fillers are as large as the median item, or larger if there would be more than this many for
    /// each item.
    pub const MOST_FILLERS_FOR_AN_ITEM: f64 = 1.0;
    /// The range from which the first price is drawn, in the unit of the last over the number of items.
    pub const FIRST_PRICES: [f64; 2] = [1.0, 5.0];
    /// The first smoothing, as a share of the box's longer side.
    pub const FIRST_SMOOTHING: f64 = 0.3;
    pub const MOMENTUM: f64 = 0.9;
    /// The bound on an item's curvature has these factors on its net weight over the smoothing, and on
    /// its priced charge.
    pub const WIRE_CURVATURE: f64 = 2.0;
    pub const FIELD_CURVATURE: f64 = 2.0;
    /// The share of the steps after which items are oriented, and pin offsets count.
    pub const ORIENT_AT: f64 = 0.6;
}

pub mod nearest {
    /// Items whose areas are within this factor count as being of one size.
    pub const CLASS_RATIO: u64 = 5;
    /// It gives up once the mean item has tried this many places,
    pub const TRIES_FOR_AN_ITEM: u64 = 400;
    /// or this many in the first packing,
    pub const FIRST_TRIES_FOR_AN_ITEM: u64 = 20;
    /// counted as if there were this many more items,
    pub const SPARE_ITEMS: u64 = 100;
    /// or once one item has tried this many.
    pub const MOST_TRIES: u32 = 4096;
    /// A search goes round one box at most this often.
    pub const VISITS_TO_A_BOX: u32 = 3;
}

/// Tuned on n100 to n300 and the mesh of 2,025 blocks with 2 to 10% white space. Costs are in typical
/// sides.
pub mod guided {
    /// A gap chooses among this many rows' worth of items,
    pub const WINDOW_ROWS: f64 = 6.9;
    /// but within these numbers.
    pub const WINDOW_LENGTHS: [usize; 2] = [8, 1024];
    /// What a distance across costs, relative to one up.
    pub const ACROSS: f64 = 1.1;
    /// An item comes earlier by this share of its side,
    pub const EARLINESS: f64 = 0.28;
    /// and by this share times the weight of fit, since large items are the hardest to fit at the end.
    pub const FIT_EARLINESS: f64 = 0.92;
    /// What it costs to leave a gap empty, beside the waste,
    pub const RAISE_COST: f64 = 1.8;
    /// or less in proportion, if the gap is shallower than this.
    pub const SHALLOW: f64 = 0.23;

    /// A fit has this cost for wasting the mean item's area beside the item,
    pub const WASTE_BESIDE: f64 = 8.0;
    /// and this for wasting it above.
    pub const WASTE_ABOVE: f64 = 4.9;
    /// It gains this for closing the gap,
    pub const CLOSE_BONUS: f64 = 0.39;
    /// and this for ending level with a neighbour or the top.
    pub const LEVEL_BONUS: f64 = 0.57;
    /// Ending nearly level gains this share of that,
    pub const NEARLY_LEVEL: f64 = 0.62;
    /// which falls to nothing at a step of this many typical sides.
    pub const LEVEL_TOLERANCE: f64 = 0.17;
    /// Ending level with the other neighbour as well gains this share.
    pub const SECOND_LEVEL: f64 = 0.72;

    /// This many typical sides of the box's height are kept for the ragged top.
    pub const TOP_RESERVE: f64 = 0.19;
    /// This share of the other white space may be wasted on the way up,
    pub const WASTE_SHARE: f64 = 0.7;
    /// but at most this share of the items' area.
    pub const MOST_WASTE: f64 = 0.24;
    /// The weight of fit, where nothing may be wasted and nothing has been.
    pub const FIT_WEIGHT: f64 = 2.2;
    /// Its logarithm falls by this times the share that may be wasted,
    pub const CREDIT: f64 = 24.0;
    /// rises by this for a row's area of waste beyond that share,
    pub const FEEDBACK: f64 = 39.0;
    /// and changes within these limits.
    pub const FEEDBACK_RANGE: [f64; 2] = [-3.4, 1.6];

    /// However short the round, this many items are packed again in search of a fit.
    pub const FEWEST_REPACKS: u64 = 1000;
    /// In the first packing this many are for each item, since the skyline's fit would ignore the nets,
    pub const FIRST_REPACKS_FOR_AN_ITEM: u64 = 600;
    /// but at most this many in all.
    pub const MOST_FIRST_REPACKS: u64 = 100_000;
    /// What is packed again has at least this many steps,
    pub const SHORTEST_SUFFIX: f64 = 24.0;
    /// and at first at most this many rows' worth.
    pub const SUFFIX_ROWS: f64 = 8.1;
    /// It is packed this often,
    pub const TRIES_FOR_A_PREFIX: usize = 7;
    /// with noise of up to this on each cost,
    pub const NOISE: f64 = 1.6;
    /// and this times the weight of fit.
    pub const FIT_NOISE: f64 = 0.32;
    /// The temperature of the area that is left over, in areas of the mean item.
    pub const TEMPERATURE: f64 = 0.053;
}

/// Chosen by looking at Ariane.
pub mod macros {
    /// A design with this many soft items is a chip,
    pub const FEWEST_CLUSTERS: usize = 16;
    /// and its macros are the items with this many times the area of any soft one.
    pub const MACRO_AREA: f64 = 2.0;
    /// A gap beside a macro is a sliver if it is narrower than this share of its shorter side.
    pub const SLIVER: f64 = 0.3;
    /// Neighbours are levelled if they are out of line by less than this share of a side.
    pub const OUT_OF_LINE: f64 = 0.25;
    /// Both are worth this many times the force on the mean item.
    pub const TIDY_FORCE: f64 = 3.0;

    /// A macro slides outwards to close a gap of up to this many times its own side,
    pub const SLIDE_REACH: f64 = 1.25;
    /// this often along each axis.
    pub const SLIDES: usize = 3;
    /// Free space is mapped in tiles of this many times the side of the mean cluster,
    pub const TILE_SIDE: f64 = 1.0;
    /// but with at most this many in a row.
    pub const MOST_TILES_IN_A_SIDE: i64 = 256;
    /// A part of it that holds less than this share of the clusters is a pocket.
    pub const LEAST_SHARE_IN_A_ROOM: f64 = 0.1;
}
