//! The lanes of a run, and what each of them does.

use std::fmt;

use layout_core::DEFAULT_LANES;

use crate::model::Instance;
use crate::tuning;

/// A method that [`solve`](crate::solve) gives part of its budget to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Engine {
    /// Multilevel annealing on the cut profile.
    Annealing,
    /// Local search from the best layout: for less wire, and for pins and fixed cells.
    Polishing,
    /// The exact search, which finds a narrower layout or proves that there is none.
    Exact,
    /// The bounds from dense parts and from a multicommodity flow.
    Flow,
    /// The bound from an exact search over a few of the cells.
    Landmarks,
    /// The bound from an eigenvalue of a matrix of the nets.
    Eigenvalue,
}

impl fmt::Display for Engine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Annealing => "annealing",
            Self::Polishing => "polishing",
            Self::Exact => "exact search",
            Self::Flow => "flow",
            Self::Landmarks => "landmarks",
            Self::Eigenvalue => "eigenvalue",
        })
    }
}

/// What one lane does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// Multilevel annealing. Such lanes differ only in their random streams.
    Annealing,
    /// Shortens the best layout's wire.
    WirePolishing,
    /// Refines the best layout under its pins and fixed cells.
    ConstrainedPolishing,
    /// The bounds from dense parts and from a multicommodity flow.
    Flow,
    /// The flow on regions that grow to the whole of a large netlist.
    WideFlow,
    /// The landmark bound, with this much work allowed in its first round.
    Landmarks { first_round: u64 },
    /// The eigenvalue bound.
    Eigenvalue,
    /// The exact search, with its rank among the lanes that share it.
    Exact { rank: usize },
}

impl Role {
    /// Whether the lane takes a part of the memory cap. The exact search pools those of its first two.
    pub fn has_table(self) -> bool {
        matches!(
            self,
            Self::WideFlow
                | Self::Landmarks { .. }
                | Self::Eigenvalue
                | Self::Exact { rank: ..DEFAULT_LANES }
        )
    }

    pub fn engine(self) -> Engine {
        match self {
            Self::Annealing => Engine::Annealing,
            Self::WirePolishing | Self::ConstrainedPolishing => Engine::Polishing,
            Self::Flow | Self::WideFlow => Engine::Flow,
            Self::Landmarks { .. } => Engine::Landmarks,
            Self::Eigenvalue => Engine::Eigenvalue,
            Self::Exact { .. } => Engine::Exact,
        }
    }
}

/// The lanes for an instance. A lane's place in this list picks its random stream, so reordering
/// the list changes results. Each extra lane adds to the annealing and to the exact search.
pub fn roles(instance: &Instance, extra_lanes: usize) -> Vec<Role> {
    if instance.whole.cell_count() == 0 {
        return Vec::new();
    }
    let polishing =
        if instance.is_constrained() { Role::ConstrainedPolishing } else { Role::WirePolishing };
    let lanes = DEFAULT_LANES + extra_lanes;
    let mut roles = vec![Role::Annealing; lanes];
    roles.extend([polishing, Role::Flow]);
    if instance.whole.cell_count() > tuning::region::MAX_CELLS {
        roles.push(Role::WideFlow);
    }
    roles
        .extend(tuning::landmarks::FIRST_ROUNDS.map(|first_round| Role::Landmarks { first_round }));
    if instance.exact_graph().size() <= tuning::exact::MAX_SIZE {
        roles.extend((0..lanes).map(|rank| Role::Exact { rank }));
    }
    roles.push(Role::Eigenvalue);
    roles
}
