use crate::CellId;

/// The argument behind a lower bound on the width of a row.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(tag = "argument", rename_all = "snake_case")
)]
#[non_exhaustive]
pub enum WidthCertificate {
    /// The nets that reach one edge all cross the outer gap there, and half the nets of a cell
    /// cross a gap beside it.
    Degree,
    /// Count each of these cells' neighbours among them, by nets of two cells. For any s, the first
    /// or the last s of them in a row have half the links of the 2s poorest, and all but s (s - 1) of
    /// those cross one gap.
    DensePart {
        /// The cells.
        cells: Vec<CellId>,
    },
    /// More flow crosses the middle of any row than fewer nets could carry.
    Flow(WidthFlow),
    /// A search found that, in every order of these cells alone, the least cut between those on the
    /// left and those on the right reaches the bound somewhere.
    Landmarks {
        /// The cells.
        cells: Vec<CellId>,
    },
    /// An exhaustive search found no narrower order.
    Search,
    /// An exhaustive search found no narrower order that keeps the [rules](crate::RowRules). The
    /// other arguments hold without them.
    ConstrainedSearch,
    /// A matrix that undercounts every cut has at most one positive eigenvalue, so the sum of its
    /// entries bounds the cut at the middle of any row.
    Eigenvalue(WidthMatrix),
}

impl std::fmt::Display for WidthCertificate {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Degree => f.pad("degrees"),
            Self::DensePart { cells } => f.pad(&format!("a dense part of {} cells", cells.len())),
            Self::Flow(_) => f.pad("a flow"),
            Self::Landmarks { cells } => f.pad(&format!("a search over {} cells", cells.len())),
            Self::Search => f.pad("exhaustive search"),
            Self::ConstrainedSearch => f.pad("exhaustive search under the rules"),
            Self::Eigenvalue(matrix) => {
                f.pad(&format!("an eigenvalue of {} cells", matrix.cells.len()))
            }
        }
    }
}

/// A multicommodity flow, as the steps that route it along shortest paths.
///
/// Its nodes are the `cells`, numbered from 0, then the left edge and the right edge. Two nodes are
/// joined by each net that has both, unless it weighs 0 or runs from edge to edge. A step
/// `(source, amount)` sends `amount` times its `demand` to every node. The source after the last
/// node stands for the two edges: it sends `amount` times half the total demand, rounded up, from
/// the left edge to the right.
///
/// A net's congestion is the flow through it over its weight. Let x be that over the highest
/// congestion when the phase began, or over 1 if that is more. The net's length is
/// 1 + (x - 1) `sharpness` / 1024, clamped to 0.75..=2, squared six times, divided by the weight,
/// and rounded from `f64` to `f32`. Distances are `f32` sums. Nodes settle by distance and then by
/// number, try their nets in rising order, and keep the first of equally short paths. Lengths only
/// choose the paths: the bound is counted from the flows, in integers.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct WidthFlow {
    /// The cells that the flow may pass.
    pub cells: Vec<CellId>,
    /// The demand of each node.
    pub demand: Vec<u32>,
    /// Each phase's `sharpness`, and its steps.
    pub phases: Vec<(u16, Vec<(u32, u32)>)>,
}

/// A symmetric matrix B of whole numbers, with a row and a column for each of the `cells`.
///
/// Take each net of at most 8 cells that does not run from edge to edge, and let k of them be among
/// the `cells`. It adds its weight times `scale` over ⌊k² / 4⌋, rounded down, to the entry of each
/// two of those. The `triangles` then move weight between entries, and last the `diagonal` is set.
///
/// With w for `balance`, w wᵀ / 2²⁰ - B - I / 16 must be positive definite. The width is then at
/// least the sum of B, less its highest diagonal entry if that is positive, over 4 `scale`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct WidthMatrix {
    /// The cells, of which there are at most 1,024. The other fields number them from 0.
    pub cells: Vec<CellId>,
    /// What a unit of net weight counts in the matrix.
    pub scale: u32,
    /// Runs `(u, v, first, amounts)`, with an amount t for each cell s from `first` on. It takes |t|
    /// from the entry of u and v, and moves t from that of u and s to that of v and s.
    pub triangles: Vec<(u16, u16, u16, Vec<i32>)>,
    /// Each cell's diagonal entry.
    pub diagonal: Vec<i64>,
    /// Each cell's weight in finding the middle of a row.
    pub balance: Vec<i32>,
}
