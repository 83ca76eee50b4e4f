//! What each lane of a run does.

use layout_core::DEFAULT_LANES;

use super::stats::Engine;
use super::tiling;
use crate::model::{Model, Pair};
use crate::tuning;
use crate::tuning::analytic::{FIRST_COLD_SWEEPS, FIRST_WARM_SWEEPS};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Skyline,
    /// Analytic placement, in the way that the engine stands for. Its first round has this many moves
    /// for each item.
    Analytic {
        engine: Engine,
        first_sweeps: u64,
    },
    /// Its first round is this many tenths of the usual length.
    MultiBsg {
        first_tenths: u64,
    },
    /// It has this rank among the lanes that divide the tree.
    Exact {
        rank: usize,
    },
    /// Its first round has this many moves for each item.
    Rules {
        first_sweeps: u64,
    },
    Enumeration,
    /// It fills a box of this size. The area is that of the box one row taller, if the die has room.
    Tiling {
        size: Pair,
        next_area: Option<u128>,
    },
}

impl Role {
    pub fn engine(self) -> Engine {
        match self {
            Self::Skyline => Engine::Skyline,
            Self::Analytic { engine, .. } => engine,
            Self::MultiBsg { .. } => Engine::MultiBsg,
            Self::Exact { .. } => Engine::Exact,
            Self::Rules { .. } => Engine::Rules,
            Self::Enumeration => Engine::Enumeration,
            Self::Tiling { .. } => Engine::Tiling,
        }
    }
}

/// Which of the engines that do not always run can honour the problem, and are worth running on it.
pub struct Applicable {
    pub skyline: bool,
    pub multi_bsg: bool,
    pub exact: bool,
    pub enumeration: bool,
}

/// The lanes of [`solve`](crate::solve). Lanes of one engine lie together. Each extra
/// lane adds to the skyline, to the annealing for wire and under rules, and to the exact search.
pub fn roles(model: &Model, applicable: &Applicable, extra_lanes: usize) -> Vec<Role> {
    let (mut roles, lanes) = (Vec::new(), DEFAULT_LANES + extra_lanes);
    if !model.items.is_empty() {
        if applicable.skyline {
            roles.extend(std::iter::repeat_n(Role::Skyline, lanes));
        }
        if model.counts_wire() {
            // A warm anneal would throw the macros of a chip out of order, and lose a hint.
            let may_anneal = model.macros.is_empty() && model.hint.is_empty();
            let second = if may_anneal { Engine::Overlap } else { Engine::Analytic };
            roles
                .push(Role::Analytic { engine: Engine::Analytic, first_sweeps: FIRST_COLD_SWEEPS });
            let warm = Role::Analytic { engine: second, first_sweeps: FIRST_WARM_SWEEPS };
            roles.extend(std::iter::repeat_n(warm, lanes - 1));
        }
        if model.rules.is_some() {
            let sweeps = tuning::rules::FIRST_SWEEPS.into_iter().cycle().take(lanes);
            roles.extend(sweeps.map(|first_sweeps| Role::Rules { first_sweeps }));
        }
        if applicable.multi_bsg {
            roles.push(Role::MultiBsg { first_tenths: tuning::multi_bsg::SOLE_LANE_TENTHS });
        }
    }
    if applicable.exact {
        roles.extend((0..if extra_lanes > 0 { lanes } else { 1 }).map(|rank| Role::Exact { rank }));
    }
    roles.extend(applicable.enumeration.then_some(Role::Enumeration));
    if let Some(size) = tiling::target(model) {
        roles.push(Role::Tiling { size, next_area: model.area_at([size[0], size[1] + 1]) });
    }
    roles
}
