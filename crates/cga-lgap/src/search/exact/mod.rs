//! The exact search: Chu and Stuckey's depth-first search for the fewest open stacks, which decides
//! whether a component fits in a given number of tracks.
//!
//! The state is the set of finished nets, and a move finishes one more ([`super::net_orders`]). A
//! state is *dead* if no order from it keeps within the limit. These rules prune:
//!
//! - Free moves. A net that would open nothing is finished at once, which only lowers later loads.
//! - The subset rule. A move is skipped if another opens a subset of its nets. The other move, and
//!   then this one, reach the same state in no more tracks.
//! - Commitment. A move is the only one tried if each net that it opens is matched to a different
//!   neighbour, no lighter, that it finishes. By submodularity, making it first raises no later
//!   load. This corrects the published "definite move", which compares only counts and is unsound.
//! - The old-move rule. A move that has failed is not tried again deeper down, for as long as it
//!   could have been made first. It would reach a state that follows from a dead one.
//! - A memo of dead states, which compares whole keys. The lanes share it and take the moves in
//!   different orders, so they divide the tree and each state is expanded about once.
//! - Symmetry. A search that takes long looks for symmetries of the graph, and then treats a state
//!   and its images as one. Without any, it still skips half of the mirrored orders ([`clique`]).
//!
//! A long search of a graph with few symmetries takes the smallest minor that does not fit, which
//! has far fewer states.
//!
//! The full argument for each rule is beside its code, and each is tested alone against brute
//! force.

mod clique;
mod depth_first;
mod images;
mod open_weights;
mod proof;
mod symmetry;
#[cfg(test)]
mod tests;
mod window;

use layout_core::{NetId, Stream, TrackArgument};

pub use self::proof::{Proof, Topic};
use self::symmetry::Group;
pub use self::window::lower_peaks;
use super::net_orders::{MAX_NETS, Verdict};
use super::subproblem::{Subproblem, Task, set_up_work};
use super::{Lane, Report, TrackBound, offer};
use crate::bounds::minors::Contraction;
use crate::model::Instance;
use crate::tuning::exact::{
    MIN_WHOLE_GROUP_ORDER, MINOR_GROWTH_DIVISOR, SHORT_SEARCH_WORK, SYMMETRY_WORK,
};

/// Asks for one track fewer than the best, until that is refuted. It has this `rank` among the `lanes`
/// that do so, which share the `memory`.
pub async fn run(
    instance: &Instance,
    (rank, lanes): (usize, usize),
    memory: usize,
    mut lane: Lane<'_>,
) {
    let (mut stream, mut current) = (lane.stream(), None::<Component>);
    'tasks: while let Some(task) = Task::next(instance, &mut lane).await {
        let Task { goal, order: mut gates, overfull } = task;
        for index in overfull {
            if current.as_ref().is_none_or(|component| component.whole.component != index) {
                let whole = Subproblem::new(instance, index, MAX_NETS, &mut lane).await;
                current = whole.map(|whole| Component {
                    instance,
                    whole,
                    rank,
                    lanes,
                    memory,
                    aids: None,
                });
            }
            let Some(component) = &mut current else { return };
            match component.decide(goal, &mut stream, &mut lane).await {
                Some(Ok(nets)) => component.whole.reorder(instance, &nets, &mut gates).await,
                Some(Err(bound)) => return lane.post(Report::TrackBound(bound)),
                None => continue 'tasks,
            }
        }
        offer(&mut lane, instance, &gates).await;
    }
}

/// One lane's search of one component.
struct Component<'a> {
    instance: &'a Instance,
    whole: Subproblem,
    rank: usize,
    lanes: usize,
    memory: usize,
    /// What a long search needs, once a short one has not been enough.
    aids: Option<(Group, Contraction)>,
}

impl Component<'_> {
    /// An order of the nets within `limit`, or the proof that there is none. None if other lanes
    /// have settled the limit.
    async fn decide(
        &mut self,
        limit: u64,
        stream: &mut Stream,
        lane: &mut Lane<'_>,
    ) -> Option<Result<Vec<u32>, TrackBound>> {
        let Self { instance, ref whole, rank, lanes, memory, ref mut aids } = *self;
        let (graph, count) = (&whole.graph, whole.graph.nets.len());
        let topic = |nets| Topic { component: whole.component, nets, limit };
        let mut proof =
            Proof { rank, lanes, topic: Some(topic(count)), ..Proof::new(graph, limit, memory) };
        let id = |net| whole.net_id(instance, net);
        let (group, contraction) = match aids {
            Some(aids) => aids,
            None => match (Proof { max_work: SHORT_SEARCH_WORK, ..proof }).run(stream, lane).await?
            {
                (Verdict::Fits(nets), _) => return Some(Ok(nets)),
                (Verdict::Refuted, clique) => return Some(Err(searched(limit, clique, &[], id))),
                (Verdict::Missed, _) => {
                    let (group, work) = symmetry::find(graph, SYMMETRY_WORK).await;
                    lane.spend(work).await;
                    // All lanes need the same minors, so the stream is not the lane's own.
                    let contraction = Contraction::new(graph, &mut Stream::new(0, 0), lane).await;
                    aids.insert((group, contraction))
                }
            },
        };
        let has_few_symmetries = group.elements.len() + 1 < MIN_WHOLE_GROUP_ORDER;
        let mut size = if has_few_symmetries { contraction.degree_bound_size } else { count };
        while size < count {
            let groups = contraction.groups(size).await;
            let minor = graph.minor(&groups).await;
            lane.spend(set_up_work(graph)).await;
            let proof = Proof { graph: &minor, topic: Some(topic(size)), has_beams: true, ..proof };
            if !lane.board().is_known_to_fit(topic(size)) {
                if let (Verdict::Refuted, clique) = proof.run(stream, lane).await? {
                    return Some(Err(whole.minor_bound(instance, limit, &groups, &clique)));
                }
                lane.post(Report::MinorFits(topic(size)));
            }
            size += 1 + size / MINOR_GROWTH_DIVISOR;
        }
        proof.symmetries = &group.elements;
        match proof.run(stream, lane).await? {
            (Verdict::Fits(nets), _) => Some(Ok(nets)),
            (Verdict::Refuted, clique) => Some(Err(searched(limit, clique, &group.generators, id))),
            (Verdict::Missed, _) => None,
        }
    }
}

/// The bound from a whole component that does not fit in `limit`.
fn searched(
    limit: u64,
    clique: Vec<u32>,
    generators: &[Vec<u32>],
    id: impl Fn(u32) -> NetId,
) -> TrackBound {
    let moved = |map: &Vec<u32>| {
        let pairs = (0..).zip(map).filter(|&(net, &image)| net != image);
        pairs.map(|(net, &image)| [id(net), id(image)]).collect()
    };
    let symmetries = generators.iter().map(moved).collect();
    let clique = clique.into_iter().map(&id).collect();
    TrackBound { symmetries, clique, ..TrackBound::new(limit + 1, TrackArgument::Search) }
}
