//! A bound on the tracks from minors of the net graph.
//!
//! The tracks are the pathwidth of the net graph plus one, and no minor has a higher pathwidth than
//! the graph. Greedy contraction gives a sequence of ever smaller minors ([`contraction`]). The
//! highest minimum degree among them is a first bound, known as the contraction degeneracy bound.
//! A large component is also searched for a [`tree`] and a [`mesh`], which degrees do not see.
//!
//! The exact search then runs on ever larger minors. While it refutes the bound on a minor, the
//! bound rises, and once the minor fits, a larger one is taken. Small minors have far fewer states
//! than the whole. The last minor is the whole component, where a fit is a layout.

mod contraction;
mod mesh;
mod tree;

use layout_core::collections::Lists;
use layout_core::{Stream, TrackArgument};

pub use self::contraction::Contraction;
use crate::model::{Instance, NetGraph};
use crate::search::exact::Proof;
use crate::search::net_orders::{MAX_NETS, Verdict};
use crate::search::subproblem::{Subproblem, Task, set_up_work};
use crate::search::{Lane, Report, TrackBound, offer};
use crate::tuning::minors::{
    MAX_SEARCH_ONLY_NETS, MAX_STRIDE_DIVISOR, MESH_ATTEMPTS, SIZE_GROWTH_DIVISOR, STRIDES_PER_TRACK,
};

/// Raises the bound on the largest component that is too full, until the bound meets the best.
pub async fn run(instance: &Instance, memory: usize, lane: Lane<'_>) {
    let mut minors = Minors { memory, bound: 0, stream: lane.stream(), lane };
    'tasks: while let Some(Task { overfull, .. }) = Task::next(instance, &mut minors.lane).await {
        let gates = |&component: &usize| instance.components.columns(component).len();
        let Some(component) = overfull.into_iter().max_by_key(gates) else { return };
        let Some(whole) = Subproblem::new(instance, component, usize::MAX, &mut minors.lane).await
        else {
            return;
        };
        let (graph, ids) = (&whole.graph, |groups: &Lists<u32>| whole.net_ids(instance, groups));
        let contraction = Contraction::new(graph, &mut minors.stream, &mut minors.lane).await;
        let (count, mut size) = (graph.nets.len(), contraction.degree_bound_size);
        let argument = TrackArgument::MinorDegree(ids(&contraction.groups(size).await));
        minors.post(TrackBound::new(contraction.degree_bound, argument));
        if count > MAX_SEARCH_ONLY_NETS {
            let (tracks, groups) = tree::find(graph, &mut minors.lane).await;
            minors.post(TrackBound::new(tracks, TrackArgument::Tree(ids(&groups))));
            for _ in 0..MESH_ATTEMPTS {
                let (tracks, paths) = mesh::find(graph, &mut minors.stream, &mut minors.lane).await;
                minors
                    .post(TrackBound::new(tracks, TrackArgument::Mesh(paths.each_ref().map(ids))));
            }
        }
        let mut nets = Vec::new();
        while size < count {
            size = (size + 1 + size / SIZE_GROWTH_DIVISOR).min(count);
            if size > MAX_NETS {
                return;
            }
            let groups = contraction.groups(size).await;
            let minor = graph.minor(&groups).await;
            minors.lane.spend(set_up_work(graph)).await;
            let bound = |limit, clique: &[u32]| whole.minor_bound(instance, limit, &groups, clique);
            match minors.raise_until_fit(&minor, bound).await {
                Some(found) => nets = found,
                None => continue 'tasks,
            }
        }
        if !nets.is_empty() {
            let mut order = minors.lane.board().best.order.clone();
            whole.reorder(instance, &nets, &mut order).await;
            offer(&mut minors.lane, instance, &order).await;
        }
    }
}

struct Minors<'a> {
    memory: usize,
    /// The highest bound that is known, which the board may not have yet.
    bound: u64,
    stream: Stream,
    lane: Lane<'a>,
}

impl Minors<'_> {
    fn post(&mut self, bound: TrackBound) {
        if bound.tracks > self.bound {
            self.bound = bound.tracks;
            self.lane.post(Report::TrackBound(bound));
        }
    }

    /// Raises the bound until `minor` fits in that many tracks. Returns the order in which its nets
    /// then finish, or None if the bound meets the best layout first. `refuted` makes the bound from
    /// a limit and the clique of its proof.
    async fn raise_until_fit(
        &mut self,
        minor: &NetGraph,
        refuted: impl Fn(u64, &[u32]) -> TrackBound,
    ) -> Option<Vec<u32>> {
        // Under heavy weights a track at a time would take too long, so the limit gallops ahead.
        let mut stride = 0;
        loop {
            let tracks = {
                let best = &self.lane.board().best;
                self.bound = best.track_bound().max(self.bound);
                best.tracks()
            };
            if self.bound >= tracks {
                return None;
            }
            let limit = (self.bound + stride / STRIDES_PER_TRACK).min(tracks - 1);
            let proof = Proof { has_beams: true, ..Proof::new(minor, limit, self.memory) };
            match proof.run(&mut self.stream, &mut self.lane).await {
                Some((Verdict::Refuted, clique)) => {
                    stride = (2 * stride + 1).min(limit / MAX_STRIDE_DIVISOR);
                    self.post(refuted(limit, &clique));
                }
                Some((Verdict::Fits(_), _)) if limit > self.bound => stride = 0,
                Some((Verdict::Fits(nets), _)) => return Some(nets),
                Some((Verdict::Missed, _)) | None => {}
            }
        }
    }
}
