//! The search space of the exact and the beam search: the order in which nets finish, after Chu and
//! Stuckey (CP 2009), who call it customer search.
//!
//! A state is the set S of finished nets. Let O(S), the *opened* nets, be S, the nets that share a
//! gate with S, and the nets from the left edge. Finishing a net c places its remaining gates, and
//! takes w(O(S + c)) - w(S) tracks, where w is the weight. Any order of gates takes that many at
//! c's last column, if S is the nets that finish before c. So the best order of nets gives the
//! fewest tracks. A net to the right edge never finishes.

mod decider;
mod moves;
mod set;

pub use decider::{Decider, SLICE_WORK, Verdict};
pub use moves::{Move, MoveGenerator, Rules, State};
pub use set::Set;

/// The most nets that these searches take.
pub const MAX_NETS: usize = 1024;

/// Builds a search on the shortest bit sets that hold the graph, if any do.
macro_rules! on_shortest_sets {
    ($search:ident, $graph:expr, $($argument:expr),*) => {
        Some(match $graph.nets.len() {
            0..=64 => Box::new($search::<1>::new($graph, $($argument),*)),
            65..=128 => Box::new($search::<2>::new($graph, $($argument),*)),
            129..=256 => Box::new($search::<4>::new($graph, $($argument),*)),
            257..=512 => Box::new($search::<8>::new($graph, $($argument),*)),
            513..=$crate::search::net_orders::MAX_NETS => Box::new($search::<16>::new($graph, $($argument),*)),
            _ => return None,
        })
    };
}
pub(super) use on_shortest_sets;
