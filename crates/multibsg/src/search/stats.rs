use std::fmt;

/// A method that [`solve`](crate::solve) can give part of its budget to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Engine {
    /// Rows of blocks, which give a first packing at once.
    Shelves,
    /// Best-fit on a skyline, in a box just smaller than the best.
    Skyline,
    /// Annealing on coordinates from a global placement, with a rising penalty for overlap.
    Overlap,
    /// The paper's annealer.
    MultiBsg,
    /// Branch and bound, for a handful of blocks.
    Exact,
    /// Overlap annealing with a price on broken rules, and then a legaliser. It honours everything.
    Rules,
    /// Every position of every block, for a tiny problem with rules.
    Enumeration,
    /// Beam search for a packing of rectangles that leaves a strip or a die no dead space.
    Tiling,
    /// A global placement from the nets, which is legalised and then refined.
    Analytic,
}

impl fmt::Display for Engine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Shelves => "shelves",
            Self::Skyline => "skyline",
            Self::Overlap => "overlap annealing",
            Self::MultiBsg => "multi-BSG",
            Self::Exact => "exact search",
            Self::Rules => "annealing with rules",
            Self::Enumeration => "enumeration",
            Self::Tiling => "tiling",
            Self::Analytic => "analytic placement",
        })
    }
}

/// How a run went.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stats {
    /// The engine that found the best packing. `None` if that is the caller's, or there is none.
    pub found_by: Option<Engine>,
    /// How often the best packing improved.
    pub improvements: u64,
    /// The work of each engine that could honour the constraints, and so took part.
    pub work: Vec<(Engine, u64)>,
    /// How many states of the multi-BSG were compacted.
    pub compactions: u64,
}
