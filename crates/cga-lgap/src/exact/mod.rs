//! Searches over the order in which nets finish, after Chu and Stuckey (CP 2009).
//!
//! A state is the set S of finished nets. Let O(S) be S, the nets that share a gate with S, and the
//! nets from the left edge. Finishing a net c places its remaining gates, and takes
//! w(O(S + c)) - w(S) tracks. Any order of gates takes that many at c's last column, if S is the nets
//! that finish before c. So the best order of nets gives the fewest tracks.

mod beam;
mod depth_first;
mod moves;
mod set;
#[cfg(test)]
mod tests;

use beam::Beam;
use depth_first::DepthFirst;
pub use moves::Rules;

use crate::model::NetGraph;

/// The most nets that these searches take.
pub const MAX_NETS: usize = 1024;

#[derive(Debug, PartialEq, Eq)]
pub enum Verdict {
    /// Finishing these nets in turn, and then the rest in any order, keeps within the limit.
    Fits(Vec<u32>),
    /// No order does.
    Refuted,
    /// The search was not exhaustive, and found nothing.
    Missed,
}

/// A set of finished nets from which no order keeps within `limit` tracks.
#[derive(Clone, Debug)]
pub struct DeadEnd {
    limit: u32,
    finished: Vec<u64>,
}

/// Asks whether a graph fits in so many tracks, a few microseconds at a time.
pub trait Decider: Send {
    fn start(&mut self, limit: u32);

    /// Adds to the counts of work and of states.
    fn advance(&mut self, work: &mut u64, states: &mut u64) -> Option<Verdict>;

    /// The dead ends since the last call that took long to prove.
    fn take_dead_ends(&mut self) -> Vec<DeadEnd> {
        Vec::new()
    }

    /// Takes in what another search of the same graph has proved.
    fn learn(&mut self, _dead_end: &DeadEnd) {}
}

/// Builds a search on the shortest bit sets that hold the graph, if any do.
macro_rules! sized {
    ($search:ident, $graph:expr, $($argument:expr),*) => {
        Some(match $graph.nets.len() {
            0..=64 => Box::new($search::<1>::new($graph, $($argument),*)),
            65..=128 => Box::new($search::<2>::new($graph, $($argument),*)),
            129..=256 => Box::new($search::<4>::new($graph, $($argument),*)),
            257..=512 => Box::new($search::<8>::new($graph, $($argument),*)),
            513..=MAX_NETS => Box::new($search::<16>::new($graph, $($argument),*)),
            _ => return None,
        })
    };
}

/// The exhaustive search. Two that help each other should differ in `worst_first`.
pub fn depth_first(
    graph: &NetGraph,
    rules: Rules,
    memory: usize,
    worst_first: bool,
) -> Option<Box<dyn Decider>> {
    sized!(DepthFirst, graph, rules, memory, worst_first)
}

/// The beam search, which keeps `width` states of each size if `memory` holds them.
pub fn beam(graph: &NetGraph, width: usize, memory: usize, salt: u64) -> Option<Box<dyn Decider>> {
    sized!(Beam, graph, width, memory, salt)
}
