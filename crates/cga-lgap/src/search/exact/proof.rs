//! One question to the exact search, from its start to its verdict.

use layout_core::Stream;

use super::depth_first::{Exhaustive, MoveOrder, depth_first};
use crate::model::NetGraph;
use crate::search::beam::beam;
use crate::search::net_orders::{Rules, Verdict};
use crate::search::subproblem::{Pause, search_on, set_up_work};
use crate::search::{Lane, Report};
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
    pub memory: usize,
    pub order: MoveOrder,
    /// What to post its nogoods under, if it trades them with the search in the other order.
    pub topic: Option<Topic>,
    /// All but the identity.
    pub symmetries: &'a [Vec<u32>],
    /// Whether beams look for a fit beside the search, which can take long to find one.
    pub has_beams: bool,
    /// It gives up after this much, with [`Verdict::Missed`].
    pub max_work: u64,
}

impl<'a> Proof<'a> {
    /// A search on its own, without symmetries, beams or an end to its work.
    pub fn new(graph: &'a NetGraph, limit: u64, memory: usize) -> Self {
        let (order, topic, symmetries) = (MoveOrder::BestFirst, None, &[]);
        Self {
            graph,
            limit,
            memory,
            order,
            topic,
            symmetries,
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
        let mut search = depth_first(graph, Rules::ALL, self.memory - beam_memory, self.order)?;
        search.use_symmetries(self.symmetries);
        search.start(limit as u32);
        let (mut work, mut beam_work, mut width, mut clique) = (0, 0, FIRST_WIDTH, None);
        let mut epoch = lane.board().epoch;
        while work < self.max_work {
            if let Pause::Ended(verdict) =
                search_on(&mut *search, limit, &mut epoch, &mut work, lane).await
            {
                return Some((verdict?, clique.unwrap_or_default()));
            }
            if let Some(topic) = self.topic {
                if lane.board().is_known_to_fit(topic) {
                    return Some((Verdict::Missed, Vec::new()));
                }
                exchange(&mut *search, topic, self.order, lane).await;
            }
            if work >= CLIQUE_WORK && clique.is_none() {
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
                    match search_on(&mut *beam, limit, &mut epoch, &mut beam_work, lane).await {
                        Pause::Ended(verdict) => break verdict?,
                        Pause::NewEpoch => {
                            if let Some(topic) = self.topic {
                                exchange(&mut *search, topic, self.order, lane).await;
                            }
                        }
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

/// Posts this search's new nogoods, and takes in the other's.
async fn exchange(
    search: &mut dyn Exhaustive,
    topic: Topic,
    order: MoveOrder,
    lane: &mut Lane<'_>,
) {
    lane.post(Report::Nogoods(topic, search.take_nogoods()));
    let news = lane.board().nogoods_for(order, topic);
    for nogoods in news {
        let mut next = 0;
        while next < nogoods.words.len() {
            lane.spend(search.learn(&nogoods, &mut next)).await;
        }
    }
}
