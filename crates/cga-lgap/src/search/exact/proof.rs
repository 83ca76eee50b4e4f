//! One question to the exact search, from its start to its verdict.

use layout_core::search::{LaneMemo, MoveOrder};
use layout_core::{DEFAULT_LANES, Stream};

use super::depth_first::depth_first;
use crate::model::NetGraph;
use crate::search::Lane;
use crate::search::beam::beam;
use crate::search::net_orders::{Rules, Verdict};
use crate::search::subproblem::{Pause, search_on, set_up_work};
use crate::tuning::beam::FIRST_WIDTH;
use crate::tuning::exact::{BEAM_MEMORY_DIVISOR, CLIQUE_WORK, WORK_PER_BEAM_WORK};

/// A component, or the minor of it that has so many nets. Lanes that work together make the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Topic {
    pub component: usize,
    pub nets: usize,
    pub limit: u64,
}

/// Asks whether a graph fits in `limit` tracks.
pub struct Proof<'a> {
    pub graph: &'a NetGraph,
    pub limit: u64,
    /// The memory of all lanes that ask this together, their number, and this one's rank among them.
    pub memory: usize,
    pub lanes: usize,
    pub rank: usize,
    /// What those lanes share their memo under.
    pub topic: Option<Topic>,
    /// All but the identity.
    pub symmetries: &'a [Vec<u32>],
    /// Whether beams look for a fit beside the search, which can take long to find one.
    pub has_beams: bool,
    /// It gives up after this much on the default lanes, with [`Verdict::Missed`].
    pub max_work: u64,
}

impl<'a> Proof<'a> {
    /// A search on its own, without symmetries, beams or an end to its work.
    pub fn new(graph: &'a NetGraph, limit: u64, memory: usize) -> Self {
        Self {
            graph,
            limit,
            memory,
            lanes: 1,
            rank: 0,
            topic: None,
            symmetries: &[],
            has_beams: false,
            max_work: u64::MAX,
        }
    }

    /// The verdict, and the clique that a refutation rests on. None if other lanes have settled the
    /// limit, or the graph is too large.
    pub async fn run(
        &self,
        stream: &mut Stream,
        lane: &mut Lane<'_>,
    ) -> Option<(Verdict, Vec<u32>)> {
        let &Self { graph, limit, .. } = self;
        lane.spend(set_up_work(graph)).await;
        let beam_memory = if self.has_beams { self.memory / BEAM_MEMORY_DIVISOR } else { 0 };
        let (memory, beam_memory) = (self.memory - beam_memory, beam_memory / self.lanes);
        let memo = |words| match self.topic {
            Some(Topic { component, nets, limit }) => lane.shared_memo(
                &[component as u64, nets as u64, limit],
                words,
                (memory, self.lanes),
            ),
            None => LaneMemo::private(words, memory),
        };
        let mut search = depth_first(graph, Rules::ALL, memo, MoveOrder::of_rank(self.rank))?;
        let own_part =
            |work: u64| work / self.lanes.max(DEFAULT_LANES) as u64 * DEFAULT_LANES as u64;
        search.use_symmetries(self.symmetries);
        search.start(limit as u32);
        let (mut work, mut beam_work, mut width, mut clique) = (0, 0, FIRST_WIDTH, None);
        let mut epoch = lane.board().epoch;
        while work < own_part(self.max_work) {
            if let Pause::Ended(verdict) =
                search_on(&mut *search, limit, &mut epoch, &mut work, lane).await
            {
                return Some((verdict?, clique.unwrap_or_default()));
            }
            if self.topic.is_some_and(|topic| lane.board().is_known_to_fit(topic)) {
                return Some((Verdict::Missed, Vec::new()));
            }
            if work >= own_part(CLIQUE_WORK) && clique.is_none() {
                let (nets, work) = search.use_clique();
                if !clique.insert(nets).is_empty() {
                    search.start(limit as u32);
                }
                lane.spend(work).await;
            }
            while self.has_beams && WORK_PER_BEAM_WORK * beam_work < work {
                let mut beam = beam(graph, width, beam_memory, stream.below_u64(u64::MAX))?;
                beam.start(limit as u32);
                (beam_work, width) = (beam_work + set_up_work(graph), width.saturating_mul(2));
                lane.spend(set_up_work(graph)).await;
                let verdict = loop {
                    let pause =
                        search_on(&mut *beam, limit, &mut epoch, &mut beam_work, lane).await;
                    if let Pause::Ended(verdict) = pause {
                        break verdict?;
                    }
                };
                if verdict != Verdict::Missed {
                    return Some((verdict, Vec::new()));
                }
            }
        }
        Some((Verdict::Missed, Vec::new()))
    }
}
