//! The lanes of a run, and what each of them does.

use layout_core::DEFAULT_LANES;

/// What one lane does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// The exact search, for one track fewer than the best, with its rank among the lanes that share it.
    Exact(usize),
    /// The bounds on the tracks from minors.
    Minors,
    /// The beam search, for one track fewer than the best.
    Beam,
    /// Multilevel annealing, for fewer tracks.
    TrackAnnealing(Items),
    /// Annealing for less wire. Such lanes differ only in their random streams.
    WireAnnealing,
    /// The bound on the wire, which also finds the least wire of small components.
    WireBound,
}

/// What an annealer puts in order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Items {
    Gates,
    /// The nets, in the order in which they finish.
    Nets,
}

/// The lanes, which are the same for every problem: one that is not needed gets no share of the
/// work. A lane's place in this list picks its random stream, so reordering the list changes
/// results. Each extra lane adds to the exact search and to both kinds of annealing.
pub fn roles(extra_lanes: usize) -> Vec<Role> {
    let mut roles = vec![
        Role::Exact(0),
        Role::Exact(1),
        Role::Minors,
        Role::Beam,
        Role::TrackAnnealing(Items::Gates),
        Role::TrackAnnealing(Items::Nets),
        Role::WireAnnealing,
        Role::WireAnnealing,
        Role::WireBound,
    ];
    for rank in (DEFAULT_LANES..).take(extra_lanes) {
        let items = [Items::Gates, Items::Nets][rank % 2];
        roles.extend([Role::Exact(rank), Role::TrackAnnealing(items), Role::WireAnnealing]);
    }
    roles
}
