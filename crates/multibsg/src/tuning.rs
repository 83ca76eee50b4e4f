//! The constants that were found by experiment.
//!
//! They were tuned on the designs in the scoreboard's `packing` tables, and each section names its
//! own. No record says that a value is the best one, only that it gives the published figures.
//! Changing any of them changes seeded results.
//!
//! A *typical side* is the side of a square with the mean item's area.

pub mod analytic;

/// The first shelves are as wide as a box with this many times the area of the items' boxes.
pub const SHELF_AREA: f64 = 1.1;
/// While they are more than this many times as tall as wide,
pub const SHELF_ASPECT: f64 = 1.5;
/// the next of these factors on that width is tried. Both were tuned on 5 to 60 combs.
pub const SHELF_WIDTHS: [f64; 4] = [1.0, 1.15, 1.3, 1.5];

/// With more items than this, memory is slower than arithmetic. They are then numbered along their
/// nets, and annealed in that order. Tuned on meshes of 2,025 to 202,500 blocks.
pub const MOST_ITEMS_IN_CACHE: usize = 4096;

/// Where wire counts, the model's unit is so fine that a typical side has at least this many.
pub const WIRE_STEPS_IN_A_SIDE: i64 = 32;

/// How many of the smallest items are tried, to stretch a box into the aspect range.
pub const STRETCH_CANDIDATES: usize = 16;

/// Each lane's part of an epoch, relative to the others. Tuned on the MCNC and GSRC rectangles.
pub mod shares {
    /// For an engine that is made for the objective, or holds the best packing.
    pub const FULL: u32 = 32;
    /// For one that sometimes wins.
    pub const REDUCED: u32 = 8;
    /// For the enumeration, which settles a tiny problem outright.
    pub const ENUMERATION: u32 = 256;
    /// For one that rarely does.
    pub const LEAST: u32 = 1;
    /// Up to this many items the multi-BSG sometimes wins, as it does on xerox.
    pub const SMALL_DESIGN: usize = 16;
    /// Up to this many items, annealing under rules beats analytic placement on relations and soft
    /// blocks. Tuned on FloorSet-lite and the ICCAD 2023 designs.
    pub const MOST_FOR_RULES: usize = 256;
    /// The second analytic lane waits for this much work for each item, so that the first one can
    /// finish a round within a quick effort.
    pub const HEAD_START: u64 = 30_000;
    /// The work for each item that goes into a nearer miss, once it is proved that nothing fits.
    pub const MISS_WORK: u64 = 2_000_000;
    /// The most items that count towards that work.
    pub const MISS_ITEMS: usize = 100;
}

/// The exact search. Tuned on apte, xerox and hp, which have 9 to 11 blocks.
pub mod exact {
    /// The most rectangles in all items and obstacles. A node takes time quadratic in them.
    pub const MOST_PIECES: usize = 256;
    /// The enumeration takes at most this many blocks,
    pub const MOST_ENUMERATED_BLOCKS: usize = 8;
    /// with at most this many corners in all,
    pub const MOST_ENUMERATED_CORNERS: usize = 128;
    /// this many ways to lie for each block,
    pub const MOST_CHOICES: usize = 1 << 12;
    /// and this many placements, before any pruning. These four keep it within seconds.
    pub const MOST_PLACEMENTS: f64 = 1e10;
    /// How many nodes are expanded between two looks at the board's best area.
    pub const NODES_BETWEEN_LOOKS: u64 = 64;
}

/// The moves and weights of overlap annealing. Tuned on the wire length of GSRC n100, n200 and n300, in square dies with
/// 10% white space.
pub mod overlap {
    /// Temperature, price and weights change once a stage. A stage has this many moves for each
    /// item, as far as the next two limits allow.
    pub const SWEEPS_IN_A_STAGE: u64 = 6;
    /// The fewest stages in an anneal.
    pub const FEWEST_STAGES: u64 = 24;
    /// The most. Longer anneals have longer stages.
    pub const MOST_STAGES: u64 = 2000;

    /// After each stage, a weight keeps this share of its excess over 1.
    pub const WEIGHT_DECAY: f32 = 0.985;
    /// An excess below this is dropped.
    pub const LEAST_EXCESS_WEIGHT: f32 = 0.005;
    /// No excess grows beyond this.
    pub const MOST_EXCESS_WEIGHT: f32 = 1e6;
    /// The most weights that are stored. Beyond that pairs share them, which guides the search
    /// less well but hides no overlap.
    pub const MOST_WEIGHTS: usize = 1 << 18;

    /// With more boxes than this, buckets are a quicker index than bit masks. Tuned on meshes.
    pub const MOST_FOR_STRIPS: usize = 3000;

    /// How many moves in a row are tried on one item, so that its present cost is summed once.
    pub const MOVES_IN_A_BURST: u64 = 4;
    /// The share of an overlapping item's moves that are jumps.
    pub const JUMP_SHARE: f64 = 0.1;
    /// The ranges of a jump, in typical sides. Each is as likely, and the last is the whole box.
    pub const JUMP_RANGES: [f64; 4] = [2.0, 4.0, 8.0, 1e3];
    /// How often each other move is drawn, relative to the rest. The two kinds of shift are
    /// multiples of 3: a third goes along x, a third along y, and a third along both.
    pub const SHIFTS: usize = 9;
    pub const SHIFTS_TO_CONTACT: usize = 3;
    pub const TURNS: usize = 2;
    pub const SWAPS: usize = 7;

    /// The range of a shift is adjusted so that this share of the shifts is accepted.
    pub const ACCEPTANCE_RATE: f64 = 0.2;
    /// The longest range of a shift, in typical sides.
    pub const MOST_SHIFT_RANGE: f64 = 8.0;
    /// A shift to contact has this many times that range.
    pub const CONTACT_RANGE: f64 = 2.0;
    /// It backs out of at most this many neighbours.
    pub const MOST_CONTACTS: usize = 8;
    /// How many typical sides away a partner for a swap is looked for.
    pub const SWAP_RANGE: f64 = 1.8;
    /// The side of the window in which it is looked for, in typical sides.
    pub const SWAP_WINDOW: f64 = 0.5;
    /// A swapped item takes another variant if its long axis is not its partner's. With this chance
    /// it does the opposite.
    pub const SWAP_CROSSWISE: f64 = 0.1;
    /// A swap is rejected on its wires alone, unless losing this share of the item's overlap would
    /// pay for them.
    pub const SWAP_OVERLAP_GAIN: f64 = 0.5;

    /// Where area counts too, a round's box has white space from the first share to the sum of both.
    pub const MIXED_WHITE_SPACE: [f64; 2] = [0.04, 0.1];
    /// Its longer side is then at most this many times its shorter.
    pub const MIXED_ASPECT: f64 = 1.5;
    /// And one round in this many takes the whole outline, if there is one.
    pub const WHOLE_DIE_PERIOD: usize = 3;
    /// The white space of the box where only wire counts, and the die has no outline.
    pub const WIRE_WHITE_SPACE: f64 = 0.3;
}

/// The skyline search. Tuned on the dead space of the MCNC and GSRC rectangles within 2:1, and of
/// the rectilinear MCNC, mpw and FloorSet designs. The rules for priority and cavities were tuned
/// on jigsaws of up to 5,000 blocks.
pub mod skyline {
    /// The work of packing one item once. Work below counts in *packings*: that for all items.
    pub const ITEM_WORK: u64 = 80;
    /// The first round's work, in packings.
    pub const FIRST_PACKINGS: u64 = 4;
    /// How much longer each round is than the last, in percent.
    pub const ROUND_GROWTH: u64 = 20;
    /// Rounds stop growing at this many packings.
    pub const MOST_PACKINGS: u64 = 1_000_000;
    /// A round's trials, as a percentage of the square root of its packings.
    pub const TRIALS_PERCENT: usize = 15;
    /// The most trials in a round.
    pub const MOST_TRIALS: usize = 256;
    /// How many widths are drawn for each trial wanted, since some leave no box.
    pub const DRAWS_FOR_A_TRIAL: usize = 8;

    /// At first, a box has this share less dead space than the best packing.
    pub const FIRST_SHRINK: f64 = 0.5;
    /// What is left of that share after a box is not filled.
    pub const SHRINK_DECAY: f64 = 0.7;
    /// From this share down, a box is just one unit smaller than the best.
    pub const LEAST_SHRINK: f64 = 0.02;

    /// How many of the latest winners new trials may inherit from.
    pub const ELITE: usize = 6;
    /// The chance that a new trial's width comes from such a parent.
    pub const INHERIT_WIDTH: f64 = 0.3;
    /// The chance that it is then the very same.
    pub const SAME_WIDTH: f64 = 0.4;
    /// Otherwise it differs by at most the width divided by this.
    pub const WIDTH_CHANGE_DIVISOR: i64 = 32;
    /// The chance that a new trial takes the parent's order and rules.
    pub const INHERIT_ORDER: f64 = 0.5;

    /// A random width is that of a box of at most this many times the items' area.
    pub const MOST_BOX_AREA: f64 = 1.25;
    /// The same, among obstacles.
    pub const MOST_BOX_AREA_WITH_OBSTACLES: f64 = 1e3;
    /// The chance that the width is drawn with a bias to narrow boxes.
    pub const NARROW_BIAS: f64 = 0.5;
    /// A width of up to this many items is rounded to the sum of a row of them.
    pub const MOST_IN_A_ROW: usize = 8;
    /// With soft blocks, a box is tried if it has this share of the items' area.
    pub const SOFT_AREA_SHARE: f64 = 0.9;

    /// Lengths that count as equal differ by at most a typical side divided by this.
    pub const TOLERANCE_DIVISOR: f64 = 32.0;
    /// How many tolerances a trial draws from, each half the one before.
    pub const TOLERANCES: usize = 3;
    /// At this many items, half of the new trials give the bulkiest items priority.
    pub const PRIORITY_ITEMS: f64 = 400.0;
    /// The most that have priority, as a share of the order.
    pub const MOST_PRIORITY_SHARE: f64 = 0.4;
    /// At this many items, half of the new trials keep cavities open.
    pub const OPEN_CAVITY_ITEMS: f64 = 50.0;
    /// The chance that such a trial allows cavities of any size.
    pub const UNLIMITED_CAVITY: f64 = 0.2;

    /// The temperature of annealing within a box, in areas of the mean item.
    pub const TEMPERATURE: f64 = 0.05;
    /// How many moves are tried after one prefix of the packing.
    pub const MOVES_FOR_A_PREFIX: usize = 12;
    /// The chance that the prefix is empty.
    pub const EMPTY_PREFIX: f64 = 0.1;
    /// The fewest steps that are packed again. Fewer have too few ways to go.
    pub const SHORTEST_SUFFIX: f64 = 8.0;
    /// The share of the moves that force a step, in place of swapping two ranks.
    pub const FORCED_SHARE: f64 = 0.3;
    /// How many random items are tried for a forced step.
    pub const FORCED_TRIES: usize = 4;
    /// The chance that a swap takes one of the first [`EARLY_STEPS`] after the prefix.
    pub const EARLY_SWAP: f64 = 0.5;
    pub const EARLY_STEPS: usize = 3;
    /// A gap looks at this many words of 64 ranks at most, so that huge inputs take linear time.
    pub const MOST_WORDS_FOR_A_GAP: usize = 512;
}

/// The beam search for a tiling. Tuned on the perfect strips of Hopper and Turton, and of Burke,
/// Kendall and Whitwell. Costs count in the value of the mean tile.
pub mod tiling {
    /// The most items. Twice this many tiles, and as many shapes, must count in 16 bits.
    pub const MOST_ITEMS: usize = 4096;
    /// The nodes in a level of the first round's beam.
    pub const FIRST_BEAM: u64 = 4;
    /// How much wider each round is than the last, in percent.
    pub const BEAM_GROWTH: u64 = 10;
    /// Beams stop growing at this width,
    pub const WIDEST_BEAM: usize = 2048;
    /// or at this many nodes in all levels. Many narrower tries do as well as one wide one.
    pub const MOST_NODES: usize = 1 << 18;
    /// The most segments of a skyline, which bounds a node's memory.
    pub const MOST_SEGMENTS: usize = 64;

    /// A tile's value is its area to a power from this range,
    pub const AREA_POWERS: [f64; 2] = [0.15, 0.5];
    /// and up to this share more, at random.
    pub const VALUE_NOISE: f64 = 0.1;
    /// The range of the cost of each segment of the skyline.
    pub const SEGMENT_COSTS: [f64; 2] = [0.1, 0.5];
    /// The cost of leaving one unit of a valley's width,
    pub const NARROW_COST: f64 = 2.0;
    /// in this share of the rounds.
    pub const NARROW_COST_CHANCE: f64 = 0.25;
}

/// The choices that the paper leaves open. Tuned on ami33, ami33_lt_Ma and mpw1.
pub mod multi_bsg {
    /// Beyond this many items it has never been seen to win, and `solve` leaves it out.
    pub const MOST_ITEMS: usize = 40;
    /// Likewise if a block has more rectangles than this.
    pub const MOST_PIECES: usize = 4;
    /// The default rooms for each item, where all are rectangles.
    pub const ROOMS_FOR_A_RECTANGLE: f64 = 1.6;
    /// The same with other outlines, whose notches can be entered only past empty rooms.
    pub const ROOMS_FOR_A_POLYGON: f64 = 3.0;
    /// The default first and last temperature, as shares of the cost for each item.
    pub const TEMPERATURES: (f64, f64) = (0.15, 0.015);
    /// How many temperatures a round has.
    pub const STAGES: u64 = 100;
    /// In the first round, a stage has a move for this many items.
    pub const ITEMS_FOR_A_FIRST_MOVE: u64 = 4;
    /// That length in tenths, for the lane in `solve`.
    pub const SOLE_LANE_TENTHS: u64 = 10;
    /// The same for the two lanes of the paper's own run, which so finish their rounds in turn.
    pub const FIRST_TENTHS: [u64; 2] = [10, 13];
    /// How much longer each round is than the last, in percent.
    pub const ROUND_GROWTH: u64 = 60;
    /// A stage has at most this many moves times the cube of the items. Few items are better
    /// served by many short rounds.
    pub const MOST_MOVES_FACTOR: u64 = 10;
    /// How often each move is drawn, relative to the rest. One that does not apply becomes a far
    /// interchange.
    pub const RESHAPES: usize = 2;
    pub const FLIPS: usize = 3;
    pub const NEAR_INTERCHANGES: usize = 2;
    pub const FAR_INTERCHANGES: usize = 3;
    /// A near interchange goes at most this many rooms along each axis.
    pub const NEAR_ROOMS: usize = 2;
    /// The share of an item's moves that also set the junctions round it to open its notches.
    pub const OPEN_NOTCHES: f64 = 0.9;
    /// The cost of leaving the die, relative to that of as much more area.
    pub const OUTSIDE_PENALTY: f64 = 3.0;
}

/// Symmetry islands. Tuned on two analog circuits of 65 and 110 blocks.
pub mod islands {
    /// A group's islands are drawn until they have this many pairs in all,
    pub const DRAWN_PAIRS: usize = 2000;
    /// or this many are drawn.
    pub const MOST_DRAWS: usize = 300;
    /// How many of them become variants.
    pub const KEPT: usize = 12;
    /// The chance that a pair lies across the others of its island.
    pub const OWN_TURN: f64 = 0.1;
    /// What a notch of an island counts as, relative to room that is lost.
    pub const NOTCH_WEIGHT: f64 = 0.2;
    /// How many shapes of a soft block on a grid the skyline chooses from.
    pub const SOFT_SHAPES_ON_A_GRID: i64 = 7;
}

/// Annealing under rules. Tuned on FloorSet-lite, the ICCAD 2023 designs, and n100 with one grown
/// block. A *force* is the cost of moving the mean item by one unit.
pub mod rules {
    use crate::search::overlap::schedule::Schedule;

    /// The moves for each item in the first round of each lane.
    pub const FIRST_SWEEPS: [u64; 2] = [40, 55];
    /// How much longer each round is than the last, in percent.
    pub const ROUND_GROWTH: u64 = 60;
    /// If a hint has given no fit after this many rounds, random starts are tried too.
    pub const HINT_ROUNDS: usize = 4;
    /// Up to this many items, a run with a hint does not start from shelves.
    pub const MOST_ITEMS_WITHOUT_SHELVES: usize = 256;
    /// The share of the schedule that is skipped for a hint.
    pub const HINT_FROM: f64 = 0.5;
    /// How often a round reheats the best packing.
    pub const REHEATS: usize = 3;
    /// The length of a reheat, relative to the round's anneal.
    pub const REHEAT_LENGTH: f64 = 0.2;
    /// The least and the greatest share of the schedule that a reheat skips.
    pub const REHEAT_FROM: [f64; 2] = [0.1, 0.7];
    /// The same under relations, which a hot reheat would break again.
    pub const RELATION_REHEAT_FROM: [f64; 2] = [0.45, 0.85];
    /// Each anneal draws a factor on its temperature and prices from this range, since a few heavy
    /// nets make the mean force a poor guide.
    pub const STRENGTHS: [f64; 2] = [0.15, 0.7];
    /// The same under relations, which need higher prices.
    pub const RELATION_STRENGTHS: [f64; 2] = [0.5, 1.2];
    /// The same for displacement, where a block may have to jump far.
    pub const DISPLACEMENT_STRENGTHS: [f64; 2] = [1.0, 8.0];
    /// It leaves some overlap to the legaliser.
    pub const SCHEDULE: Schedule = Schedule {
        phase_ends: [0.0, 0.5, 0.92, 1.0],
        temperatures: [0.2, 0.12, 0.04, 0.005],
        prices: [1.5, 5.0, 20.0, 40.0],
        weights_from: 0.15,
        weight_rises: [0.03; 3],
        overlapping_share: 0.2,
        overtime: 0.0,
    };
    /// For each unit by which a relation is missed, in forces, at the ends of the phases.
    pub const RELATION_PRICES: [f64; 4] = [0.5, 1.5, 4.0, 8.0];
    /// A relation that is missed by more than this many typical sides
    pub const RELATION_TOLERANCE: f64 = 0.1;
    /// gains this share of weight in a stage,
    pub const RELATION_RISE: f64 = 0.02;
    /// up to this weight.
    pub const MOST_RELATION_WEIGHT: f64 = 8.0;
    /// Any other keeps this share of its weight above 1.
    pub const RELATION_DECAY: f64 = 0.97;
    /// How often an anneal goes on after the legaliser has failed.
    pub const REPAIRS: usize = 2;
    /// The length of such a repair, relative to the anneal.
    pub const REPAIR_LENGTH: f64 = 0.15;
    /// The share of the schedule that it skips.
    pub const REPAIR_FROM: f64 = 0.85;
    /// The factor by which it raises the price of overlap.
    pub const REPAIR_PRICE_RISE: f64 = 5.0;
    /// The last price of overlap is multiplied by this after an anneal that needed repair,
    pub const PRICE_RISE: f64 = 1.3;
    /// and by this after any other,
    pub const PRICE_FALL: f64 = 0.93;
    /// up to this factor in all.
    pub const MOST_PRICE_FACTOR: f64 = 4.0;
    /// The force is at least the price of this many typical sides of area.
    pub const AREA_FORCE: f64 = 0.25;
    /// The pull towards a hint under any objective but displacement, in forces.
    pub const ANCHOR_FORCE: f64 = 0.5;
    /// Under displacement, a turn away from the hint costs as much as a move of this many typical
    /// sides, and a change of a side this share of as long a move.
    pub const RESHAPE_PRICE: f64 = 0.25;
    /// The stretch of common edge that abutting blocks aim for, in typical sides.
    pub const LEAST_STRETCH: f64 = 0.1;
    /// The share of the bursts that keep an item on its sides of the boundary.
    pub const TO_BOUNDARY: f64 = 0.9;
    /// The share of a soft item's moves that change one side a little.
    pub const STRETCH_SHARE: f64 = 0.15;
    /// The chance that a swapped soft item is shaped to its partner's place.
    pub const TAKE_PARTNERS_SHAPE: f64 = 0.8;
}

/// The box of an anneal under rules. Tuned on FloorSet-lite. White space is relative to the items'
/// area, and a pair is its least value and its spread.
pub mod boxes {
    /// For soft items.
    pub const WHITE_SPACE: [f64; 2] = [0.02, 0.02];
    /// What is added if all are hard.
    pub const HARD_WHITE_SPACE: [f64; 2] = [0.02, 0.1];
    /// While nothing has fitted, some boxes have up to this much.
    pub const MOST_WHITE_SPACE: f64 = 0.5;
    /// Where area does not count.
    pub const FREE_WHITE_SPACE: f64 = 0.3;
    /// The chance that a box takes the best packing's width over height,
    pub const INHERIT_RATIO: f64 = 0.7;
    /// to within this factor.
    pub const SPREAD_ABOUT_BEST: f64 = 1.08;
    /// The factor for one that takes that of the pads,
    pub const SPREAD_ABOUT_PADS: f64 = 1.15;
    /// and for one without either.
    pub const SPREAD_ABOUT_A_SQUARE: f64 = 1.5;
    /// A reheat changes that ratio by up to this share,
    pub const REHEAT_SPREAD: f64 = 0.02;
    /// and takes away up to this share of the white space.
    pub const REHEAT_SHRINK: f64 = 0.6;
    /// The chance that one of two sides that preferences decide is ignored.
    pub const FREE_A_SIDE: f64 = 0.3;
}

/// The legaliser. Tuned on FloorSet-lite and the ICCAD 2023 designs. Lengths are in typical sides.
pub mod legaliser {
    /// It runs one iteration for each sweep of the anneal, but at least this many,
    pub const FEWEST_ITERATIONS: u64 = 150;
    /// and at most this many.
    pub const MOST_ITERATIONS: u64 = 1500;
    /// How often the order of neighbours is chosen.
    pub const SEPARATIONS: usize = 12;
    /// The violation at which a row gains one force in an iteration, at first
    pub const FIRST_GIVE: f64 = 0.05;
    /// and at last.
    pub const LAST_GIVE: f64 = 0.002;
    /// The step size of a cost term's force, relative to its weight over the give.
    pub const DIFFERENCE_STEP: f64 = 0.25;
    /// Pieces this near each other are kept apart.
    pub const NEIGHBOUR_REACH: f64 = 0.5;
    /// It gives up if the mean piece of a large design has more neighbours than this.
    pub const MOST_NEIGHBOURS: usize = 48;
    /// An item may leave an obstacle on a side that lacks up to this much room.
    pub const OBSTACLE_SPARE: f64 = 0.3;
    /// The room beside a soft side, beyond one step of the grid.
    pub const ROUNDING_ALLOWANCE: f64 = 5e-4;
    /// The least stretch of common edge between abutting blocks.
    pub const CONTACT_STRETCH: f64 = 0.01;
    /// A preference is worth pulling for over this distance.
    pub const PREFERENCE_REACH: f64 = 0.3;
    /// One that is missed by more, two thirds of the way through, is given up.
    pub const GIVE_UP_DISTANCE: f64 = 0.02;
    /// The rounding tries to keep one that is missed by less than this.
    pub const KEEP_DISTANCE: f64 = 0.05;
}

/// Clusters of standard cells, on Ariane. A *mean* cluster has the cells' area over the count.
pub mod clusters {
    /// How many clusters a large design gets.
    pub const COUNT: usize = 1000;
    /// A smaller one gets one for so many cells,
    pub const CELLS_IN_A_CLUSTER: usize = 20;
    /// but at least this many, if it has the cells.
    pub const FEWEST: usize = 32;
    /// Under a least spacing there are so few that each has a square of this many spacings a side.
    pub const LEAST_SIDE_IN_SPACINGS: f64 = 4.0;
    /// The share of a cluster that its cells fill, where there is room.
    pub const DENSITY: f64 = 0.8;
    /// Clusters take at most this share of what macros and obstacles leave of a die or a region.
    pub const MOST_FILL: f64 = 0.8;
    /// The most for a cluster's longer side over its shorter.
    pub const MAX_ASPECT: f64 = 3.0;
    /// A net with more pins says little about which cells belong together, and is slow to rate.
    pub const MOST_RATED_PINS: usize = 64;
    /// A cluster grows to at most this many mean ones.
    pub const AREA_CAP: f64 = 1.5;
    /// One that ends below this share of a mean one joins another,
    pub const SMALL_AREA: f64 = 0.3;
    /// which may then grow to this many.
    pub const LAST_AREA_CAP: f64 = 1.8;
    /// A level has at most this share fewer nodes than the one before.
    pub const MOST_SHRINK: f64 = 0.4;
    /// Coarsening ends with a level that has not even this share fewer.
    pub const LEAST_SHRINK: f64 = 0.02;
}
