use std::fmt;

use super::{Derating, GridCell, GridEdge, Routes};
use crate::NetId;

/// What a router minimises first. Wire length comes second.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
#[non_exhaustive]
pub enum RoutingObjective {
    /// The tracks taken beyond each edge's capacity, summed over the edges of all layers.
    Overflow,
    /// The most tracks taken on one edge. Capacities are ignored.
    Density,
}

/// Whether a design can be routed within its capacities.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
pub enum Verdict {
    /// There are routes without overflow.
    Routable,
    /// More nets must cross a cut than it has tracks, or the same holds with weights on the edges.
    Unroutable,
    /// Neither has been found.
    Undecided,
}

impl Verdict {
    /// The verdict from a lower bound on the overflow, and the overflow of the best routes.
    pub const fn new(lower_bound: u64, overflow: Option<u64>) -> Self {
        match (lower_bound, overflow) {
            (1.., _) => Self::Unroutable,
            (0, Some(0)) => Self::Routable,
            (0, _) => Self::Undecided,
        }
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Routable => "routable",
            Self::Unroutable => "unroutable",
            Self::Undecided => "undecided",
        })
    }
}

/// A rectangle of cells, both corners included. It is never empty.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(from = "[u32; 4]", into = "[u32; 4]")
)]
pub struct Window([u32; 4]);

impl Window {
    /// The window with opposite corner cells (`x0`, `y0`) and (`x1`, `y1`), in either order.
    pub fn new(x0: u32, y0: u32, x1: u32, y1: u32) -> Self {
        Self([x0.min(x1), y0.min(y1), x0.max(x1), y0.max(y1)])
    }

    /// `[x0, y0, x1, y1]`: the lower left cell, then the upper right.
    pub const fn corners(self) -> [u32; 4] {
        self.0
    }

    /// Whether the cell is inside.
    #[inline]
    pub const fn contains(self, cell: GridCell) -> bool {
        let [x0, y0, x1, y1] = self.0;
        x0 <= cell.x && cell.x <= x1 && y0 <= cell.y && cell.y <= y1
    }
}

impl From<[u32; 4]> for Window {
    fn from([x0, y0, x1, y1]: [u32; 4]) -> Self {
        Self::new(x0, y0, x1, y1)
    }
}

impl From<Window> for [u32; 4] {
    fn from(window: Window) -> Self {
        window.0
    }
}

impl fmt::Display for Window {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [x0, y0, x1, y1] = self.0;
        write!(f, "x {x0}..{x1}, y {y0}..{y1}")
    }
}

/// The border of a window: the edges with one cell inside.
///
/// Each net with pins on both sides uses at least one of them, unless one of its pins lies on both
/// sides. A window that reaches three sides of the grid gives a straight cut.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Cut {
    /// The cells inside.
    pub window: Window,
    /// The nets that must cross the border, each counted for every track that it takes.
    pub nets: u64,
    /// The tracks of the border's edges. For the density objective, each edge counts as one.
    pub capacity: u64,
}

impl Cut {
    /// What this cut alone proves of the objective.
    pub const fn bound(&self, objective: RoutingObjective) -> u64 {
        match objective {
            RoutingObjective::Overflow => self.nets.saturating_sub(self.capacity),
            RoutingObjective::Density if self.capacity == 0 => 0,
            RoutingObjective::Density => self.nets.div_ceil(self.capacity),
        }
    }
}

/// The argument behind the lower bounds of a routing problem.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct RoutingCertificate {
    /// The proof. For overflow, the cuts share no edge, and their bounds add. For density, the
    /// highest bound counts.
    pub cuts: Vec<Cut>,
    /// The cuts that come nearest to a proof: distinct windows, from the most nets for a track
    /// downwards. They need not be overfull, and may span half the die. To see where to spread cells,
    /// ask for [hot spots](HotSpot).
    pub worst: Vec<Cut>,
    /// No routing is shorter: the sum of a bound on each net's Steiner tree.
    #[cfg_attr(feature = "serde", serde(rename = "wirelength"))]
    pub wire_bound: u64,
    /// No routing without overflow has a lower [score](super::RoutingMeasures::score). It is left
    /// out where the score is the wire length.
    #[cfg_attr(
        feature = "serde",
        serde(rename = "score", default, skip_serializing_if = "Option::is_none")
    )]
    pub score_bound: Option<u64>,
    /// A weighted cut: the edges whose weight is not 0, in rising order. Without `detours`, it proves
    /// an overflow where `cuts` prove less. Then no weight is above [`UNIT_WEIGHT`](Self::UNIT_WEIGHT).
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Vec::is_empty"))]
    pub weights: Vec<(GridEdge, u32)>,
    /// By `weights`, a routing without overflow is this much above both `wire_bound` and
    /// `score_bound`.
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "is_zero"))]
    pub detours: u64,
}

impl RoutingCertificate {
    /// The weight that stands for 1: one track of overflow, or one edge of wire.
    pub const UNIT_WEIGHT: u32 = 1 << 12;
    /// The highest weight, where they prove `detours`.
    pub const MAX_WEIGHT: u32 = 1 << 20;
}

#[cfg(feature = "serde")]
fn is_zero(count: &u64) -> bool {
    *count == 0
}

/// A place where routes are tight. Its edges are those with a cell in the window, on all layers.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct HotSpot {
    /// The cells.
    pub window: Window,
    /// The tracks taken beyond an edge's capacity.
    pub overflow: u64,
    /// The tracks taken.
    #[cfg_attr(feature = "serde", serde(rename = "use"))]
    pub used: u64,
    /// The tracks that the edges have, or 0 on a grid without capacities.
    pub capacity: u64,
    /// The nets whose routes take one of the edges, in order.
    pub nets: Vec<NetId>,
}

impl fmt::Display for HotSpot {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { window, overflow, used, capacity, nets } = self;
        write!(f, "{} nets take {used}", nets.len())?;
        match capacity | overflow {
            0 => write!(f, " tracks in {window}"),
            _ => write!(f, " of {capacity} tracks, with overflow {overflow}, in {window}"),
        }
    }
}

impl HotSpot {
    /// One with nothing counted yet.
    #[doc(hidden)]
    pub const fn new(window: Window) -> Self {
        Self { window, overflow: 0, used: 0, capacity: 0, nets: Vec::new() }
    }
}

/// How much of its tracks a design can spare. The share is held back on every layer, as by
/// [`RoutingDesign::derated`](super::RoutingDesign::derated).
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Headroom {
    /// The highest derating that was found to route, with routes that do not overflow under it.
    pub routable: Option<(Derating, Routes)>,
    /// The lowest derating that is proved not to route, with a cut that is overfull under it.
    pub unroutable: Option<(Derating, RoutingCertificate)>,
}
