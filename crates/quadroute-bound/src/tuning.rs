//! The constants that were found by experiment.
//!
//! Unless a section says otherwise, they were tuned on the ISPD98 circuits, in the scoreboard's
//! `routing` tables. No record says that a value is the best one, only that it gives the published
//! figures. Changing any of them changes seeded results.
//!
//! Costs count in the length of one grid edge. A *step* is the engines' own unit of work.

/// For the size of an effort's budget, this many grid cells count as one net.
pub const CELLS_FOR_A_NET: usize = 16;

/// The routers work this many times as long as the team for the bounds: while that scans windows and
/// bounds lengths, and while it seeks a weighted cut. `solve`'s docs state the first.
pub const ROUTING_FOR_BOUNDING: i64 = 5;
pub const ROUTING_FOR_WEIGHING: i64 = 3;

/// The router.
pub mod router {
    /// The steps that a lane takes between two exchanges, for each pin of the design. With more
    /// than two lanes, this and its limits shrink in proportion.
    pub const SYNC_STEPS_FOR_A_PIN: u64 = 15;
    /// The fewest, so that waiting for the other lanes costs little.
    pub const FEWEST_SYNC_STEPS: u64 = 300_000;
    /// The most, so that few changes conflict.
    pub const MOST_SYNC_STEPS: u64 = 8_000_000;
    /// Nets are shuffled in runs of this many, which keeps them in the cache.
    pub const SHUFFLED_RUN: usize = 16;
    /// Posting routes costs a part of a pass, so a better routing waits this many passes for it.
    /// One lane does it, so with more than two the wait grows in proportion.
    pub const PASSES_UNPOSTED: usize = 4;

    /// A net that has gained nothing in n visits is skipped n times in n + 1, up to this n.
    pub const MOST_SKIPS: usize = 6;
    /// The same for a net on an overfull edge.
    pub const MOST_SKIPS_IF_OVERFULL: usize = 1;
    /// The chance that a net of four pins or more is pattern routed afresh before it is improved.
    pub const REBUILD: f64 = 0.05;
    /// The same when the net is visited to look for a shorter tree.
    pub const REBUILD_TO_SHORTEN: f64 = 0.3;
    /// The chance that a net with a detour has all its paths rerouted, not only the costly ones.
    pub const ALL_PATHS: f64 = 0.3;
    /// The chance that a Steiner point is ripped up with its three paths, in place of one path.
    pub const MOVE_STEINER_POINT: f64 = 0.5;
    /// A huge net gets no more than this many edges rewritten in one visit.
    pub const MOST_REWRITTEN: usize = 1 << 22;
    /// In cells, the widest margin of the maze round a path that does not overflow.
    pub const USUAL_MARGIN: u32 = 4;
    /// The same for one that does: the first number, plus the second times the slope.
    pub const OVERFLOW_MARGIN: [f32; 2] = [8.0, 4.0];

    /// How one round of negotiation goes. The *slope* is the cost of an edge for each net beyond
    /// its capacity.
    #[derive(Clone, Copy)]
    pub struct Round {
        pub first_slope: f32,
        /// The slope's factor after each pass: up to [`STEEP_SLOPE`], and past it.
        pub growth: [f32; 2],
        /// After a pass, a history cost moves by this times the slope times the edge's excess.
        pub history_step: f32,
        /// The share of a history cost that is kept into the round.
        pub history_kept: f32,
        /// Whether nets without congestion look for shorter trees too.
        pub shortens: bool,
        /// Whether the slope waits at [`INSISTING_SLOPE`] while the overflow falls.
        pub insists: bool,
        /// The most that congestion adds to an edge's cost, in the form of [`OVERFLOW_CAP`].
        pub cap: [f32; 2],
    }

    /// Past this slope little wire is saved, so it may grow faster.
    pub const STEEP_SLOPE: f32 = 3.0;
    /// A round that still overflows at this slope ends.
    pub const LAST_SLOPE: f32 = 100.0;

    /// The first round hurries to the verdict.
    pub const FIRST_ROUND: Round = Round {
        first_slope: 0.5,
        growth: [1.3; 2],
        history_step: 0.3,
        history_kept: 0.3,
        shortens: false,
        insists: false,
        cap: OVERFLOW_CAP,
    };

    /// Later rounds start gently, which gives short wire. Each is about three times slower than the
    /// one before, and the last repeats.
    pub const SHORTENING_ROUNDS: [Round; 4] = [
        shortening(1.105, 1.105),
        shortening(1.037, 1.05),
        shortening(1.013, 1.05),
        shortening(1.005, 1.05),
    ];

    const fn shortening(gentle: f32, steep: f32) -> Round {
        Round { first_slope: 0.1, growth: [gentle, steep], shortens: true, ..FIRST_ROUND }
    }

    /// The rounds that try for a lower density do not search for shorter trees. Each failure
    /// moves on to the next.
    pub const DENSITY_ROUNDS: [Round; 3] =
        [for_density(1.06), for_density(1.03), for_density(1.015)];

    const fn for_density(growth: f32) -> Round {
        Round { first_slope: STEEP_SLOPE, growth: [growth; 2], history_step: 0.7, ..FIRST_ROUND }
    }

    /// The round for a design that is neither routed nor refuted. It and the next four constants were
    /// tuned on ibex, from `routing/layers`.
    pub const INSISTING_ROUND: Round =
        Round { first_slope: INSISTING_SLOPE, history_kept: 1.0, insists: true, ..FIRST_ROUND };
    /// The slope at which a round insists.
    pub const INSISTING_SLOPE: f32 = 2.0;
    /// Its history step meanwhile.
    pub const INSISTING_STEP: f32 = 0.5;
    /// The factor on its cap meanwhile.
    pub const INSISTING_CAP_FACTOR: f32 = 5.0;
    /// It stops insisting after this many passes without a lower overflow.
    pub const PATIENCE: u32 = 40;

    /// The rounds for overflow that the others have left. The last repeats. They were tuned on the
    /// congested designs of `routing/weights`.
    pub const PRESSING_ROUNDS: [Round; 3] = [pressing(1.025), pressing(1.01), pressing(1.005)];

    const fn pressing(growth: f32) -> Round {
        Round {
            first_slope: 5.0,
            growth: [growth; 2],
            history_step: 0.1,
            history_kept: 1.0,
            cap: [100.0, 0.0],
            ..FIRST_ROUND
        }
    }

    /// The most that congestion adds to an edge's cost, while the nets get their first routes.
    pub const FIRST_CAP: f32 = 1e4;
    /// The same in a round for least overflow: the first number, plus the second times the slope.
    pub const OVERFLOW_CAP: [f32; 2] = [20.0, 10.0];
    /// The share of the nets that look for a shorter tree in a pass. It is divided by 1 + slope.
    pub const SHORTEN_SHARE: f64 = 0.1;

    /// How many passes end a round, to remove the detours that only history costs asked for.
    pub const CLEANUP_PASSES: usize = 2;
    /// Their cost of overflow, which outweighs any detour that a maze is likely to hold.
    pub const CLEANUP_SLOPE: f32 = 4096.0;
    /// Their widest margin, in cells.
    pub const CLEANUP_MARGIN: u32 = 30;
    /// Their share of the nets that look for a shorter tree.
    pub const CLEANUP_SHORTEN_SHARE: f64 = 0.5;
}

/// The repair of routes after a change. These were tuned on `routing/session`.
pub mod repair {
    /// A hint is repaired if it serves at least one net in this many. Otherwise it only gives the
    /// router its first routes. A session starts afresh by the same rule.
    pub const NETS_FOR_A_KEPT_ONE: usize = 2;
    /// The side of the tiles by which the nets on an edge are found, in cells.
    pub const TILE_SIDE: u32 = 8;
    /// The slope of a negotiation, and its history step. A gentle slope would let settled nets give
    /// up their detours, and the overflow would spread.
    pub const SLOPE: f32 = 16.0;
    pub const HISTORY_STEP: f32 = 2.0;
    /// It ends after this many passes without a lower overflow.
    pub const PATIENCE: u32 = 80;
    /// The share of a price that is kept from one negotiation to the next.
    pub const HISTORY_KEPT: f32 = 0.5;
}

/// Weighted cuts. These were tuned on `routing/weights`.
pub mod weighted {
    /// They are sought on designs with at most this many cells, and pins.
    pub const MOST_CELLS: u64 = 1 << 18;
    pub const MOST_PINS: usize = 1 << 20;
    /// Nets with more cells of pins than this add nothing. The checker has its own copy, as of the
    /// next, and confirms saved results only while it reaches as much.
    pub const MOST_NET_CELLS: usize = 128;
    /// The nodes that a terminal's set may take in, in its first turn. It doubles with each.
    pub const FIRST_QUOTA: usize = 4;

    /// How the prices are found for one form of the bound.
    pub struct Pricing {
        /// The price, in edges of wire, that is a weight of 1.
        pub unit: f32,
        /// The highest price.
        pub cap: f32,
        /// The slope in the first series of passes, and its factor from one to the next.
        pub first_slope: f32,
        pub decay: f32,
        /// The history step, and the widest margin of a maze.
        pub step: f32,
        pub margin: u32,
    }

    pub const OVERFLOW: Pricing = Pricing {
        unit: 4096.0,
        cap: 4096.0,
        first_slope: 256.0,
        decay: 0.6,
        step: 1.0,
        margin: 60,
    };
    pub const WIRE: Pricing =
        Pricing { unit: 1.0, cap: 64.0, first_slope: 0.3, decay: 0.6, step: 0.5, margin: 12 };
    /// The passes of the first series, and the percentage by which each is longer than the last.
    pub const FIRST_PASSES: usize = 12;
    pub const PASS_GROWTH_PERCENT: usize = 40;
    /// A series counts as a gain if it adds a quarter of a track or edge, and the bound over this.
    pub const GAIN_DIVISOR: i128 = 100;
    /// It ends after so many series in a row without one, or after so many in all.
    pub const PATIENCE: usize = 2;
    pub const MOST_SERIES: usize = 14;
}

/// The scan of windows. The limits let every ISPD98 file be scanned in full. The scales for larger
/// grids were tuned on the generated designs of `routing/scale`.
pub mod windows {
    /// The whole grid is scanned on at least this many lines each way, and at most this many.
    pub const FEWEST_LINES: u32 = 48;
    pub const MOST_LINES: u32 = 1024;
    /// Between the two, it gets as many as keep the windows within this many for each pin,
    pub const WINDOWS_FOR_A_PIN: u64 = 1000;
    /// and within this many in all,
    pub const MOST_WINDOWS: u64 = 400_000_000;
    /// and the pins times the lines on the shorter side within this.
    pub const MOST_PIN_VISITS: u64 = 60_000_000;
    /// If those are too few, it is then scanned in overlapping tiles, of this many lines each way.
    pub const TILE_LINES: u32 = 24;
    /// Tiles start this many lines apart. It must be a power of two.
    pub const TILE_STEP: u32 = 16;
    /// The ratio between one scale's line spacing and the next. It must be a power of two.
    pub const SCALE_RATIO: u32 = 4;
    /// How many of the worst windows then have their sides moved to the best cell.
    pub const REFINED: usize = 8;
    /// A window is a candidate if its utilisation is at least this share of the highest so far.
    pub const CANDIDATE_SHARE: f64 = 0.75;
    /// How many candidates a lane keeps by utilisation, and how many more by overflow.
    pub const SHORTLIST: usize = 1 << 13;
    /// Two windows are not both ranked if they mostly overlap, unless one has this many times the
    /// area of the other.
    pub const DISTINCT_AREA_RATIO: u64 = 16;
}

/// Steiner and spanning trees. These keep one net within some milliseconds. check/replay has its own
/// copies of those that set a bound, and confirms saved results only while it reaches as much.
pub mod steiner {
    /// The most pins for the dual ascent.
    pub const MOST_ASCENT_PINS: usize = 160;
    /// The most nodes of its Hanan grid.
    pub const MOST_ASCENT_NODES: usize = 64 * 80;
    /// In the ascent, a set keeps its turn until its entering arcs exceed the next set's by those
    /// divided by this.
    pub const TURN_MARGIN_DIVISOR: usize = 4;
    /// Until it has been raised once in its turn, it may have this many times as many.
    pub const FIRST_RAISE_FACTOR: usize = 2;
    /// The most pins of a larger net whose spanning tree bounds it.
    pub const MOST_SPANNED_PINS: usize = 1 << 14;
    /// The most pins that are joined by insertion at one go, since that takes quadratic time.
    pub const MOST_INSERTED_PINS: usize = 128;
    /// Up to this many pins, Prim's method for a spanning tree is faster than Kruskal's.
    pub const MOST_PINS_FOR_PRIM: usize = 128;
    /// The most pins of a [`steiner::tree`](crate::steiner::tree) that are grown at one go, in
    /// quadratic time. It is the most that a byte can number, with their Steiner points. The
    /// module's docs state it.
    pub const MOST_GROWN_PINS: usize = 128;
    /// Up to this many, they get shorter arrays, which are quicker to clear. Nearly all nets of the
    /// ISPD98 files are within it.
    pub const FEW_GROWN_PINS: usize = 24;
}

/// Routing with layers. These were tuned on the placed designs of `routing/layers`.
pub mod layers {
    use super::router::{self, Round};

    /// The first round hurries to a routing, and so goes before the scan of windows.
    pub const FIRST_ROUND: Round =
        Round { growth: [1.4, 1.3], history_step: 0.5, insists: true, ..router::FIRST_ROUND };
    /// The scan gets its turn after this many passes.
    pub const HURRIED_PASSES: usize = 40;

    /// The nets first negotiate for layers at this slope. It grows by this factor after each pass, up
    /// to the slope at which a round insists, with this history step.
    pub const SETTLING_SLOPE: f32 = 0.35;
    pub const SETTLING_GROWTH: f32 = 1.23;
    pub const SETTLING_STEP: f32 = 0.5;

    /// A pass on all layers takes long, so the rounds that lower the score start steeper than those
    /// without layers, and keep more history. The last repeats.
    pub const SHORTENING_ROUNDS: [Round; 4] = [
        shortening(0.5, 1.25, 1.0),
        shortening(0.25, 1.12, 0.8),
        shortening(0.15, 1.05, 0.6),
        shortening(0.1, 1.02, 0.5),
    ];

    const fn shortening(first_slope: f32, gentle: f32, history_kept: f32) -> Round {
        let growth = [gentle, 1.3];
        Round {
            first_slope,
            growth,
            history_step: 0.3,
            history_kept,
            shortens: true,
            insists: true,
            cap: router::OVERFLOW_CAP,
        }
    }

    /// A maze takes in this many layers above and below those of the paths that it replaces.
    pub const LAYER_MARGIN: u32 = 2;
    /// While the pooled tracks overflow, this many rounds go to them before the layers get a turn.
    pub const POOLED_ROUNDS_ALONE: usize = 3;
}
