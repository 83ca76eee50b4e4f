//! One lane's nets, and the exchange that keeps both lanes' edges the same.

use layout_core::collections::{Lists, Pool, paced};
use layout_core::{GridCell, NetId, Routes, Segment};

use super::edges::{Edges, TIE};
use crate::model::segments;
use crate::search::role::LANES;
use crate::search::worker::Worker;

/// The steps of committing a net's change.
const COMMIT_STEPS: usize = 60;
/// The steps of applying a change to the edges: for its net, and for each new edge.
const APPLY_STEPS: usize = 20;
const APPLY_EDGE_STEPS: usize = 6;
/// The same for judging one of the follower's changes.
const JUDGE_STEPS: usize = 50;
const JUDGE_EDGE_STEPS: usize = 9;
/// The steps of marking a net's tree as its best.
const MARK_STEPS: usize = 30;
/// The steps of turning a tree into segments: for the net, and for each edge.
const EXPORT_STEPS: usize = 30;
const EXPORT_EDGE_STEPS: usize = 14;
/// The steps of merging the lanes' routes: for each net, and for each segment.
const MERGE_STEPS: usize = 15;
const MERGE_SEGMENT_STEPS: usize = 6;

pub struct Net<'a> {
    pub pins: &'a [GridCell],
    /// No tree is shorter.
    pub length_bound: u32,
    /// The length of the shortest tree that was tried for it, whether or not that was kept.
    pub shortest_seen: u32,
    /// Visits in a row that gained nothing.
    pub fruitless_visits: u8,
    /// Whether `Nets::best_trees` holds its tree in the best routing.
    has_changed_since_best: bool,
}

/// A lane's changes since the last exchange: the old tree and then the new, for each net.
#[derive(Default)]
struct Batch {
    trees: Lists<u32>,
    pass_is_done: bool,
}

#[derive(Default)]
pub struct Nets<'a> {
    pub all: Vec<Net<'a>>,
    /// Each net's edges, as of the last exchange.
    pub trees: Pool,
    batch: Batch,
    /// The nets in `batch`.
    changed: Vec<usize>,
    /// The trees of the best routing, for the nets that have others now.
    best_trees: Lists<u32>,
    /// Those nets, each with the number of its list.
    changed_since_best: Vec<(usize, usize)>,
    pub reroutes: u64,
}

impl<'a> Nets<'a> {
    pub fn push(&mut self, pins: &'a [GridCell], length_bound: u32) {
        self.trees.add(&[]);
        self.all.push(Net {
            pins,
            length_bound,
            shortest_seen: u32::MAX,
            fruitless_visits: 0,
            has_changed_since_best: false,
        });
    }

    /// Queues a new tree for the next exchange. The caller has put it on the edges in place of the old.
    pub fn queue_change(&mut self, net: usize, tree: &[u32]) {
        self.batch.trees.push(self.trees[net].iter().copied());
        self.batch.trees.push(tree.iter().copied());
        self.changed.push(net);
    }

    /// Exchanges changes with the other lane, after which both have the same edges. All the
    /// leader's changes are kept. The follower's are then applied one by one, each only if it still
    /// costs no more than the old tree. Returns whether both lanes have ended their pass.
    pub async fn exchange(
        &mut self,
        pass_is_done: bool,
        edges: &mut Edges,
        worker: &mut Worker,
    ) -> bool {
        self.batch.pass_is_done = pass_is_done;
        let [leader, follower] = worker.all_gather(std::mem::take(&mut self.batch)).await;
        let changed = std::mem::take(&mut self.changed);
        if worker.is_leader() {
            for (&net, (_, new)) in changed.iter().zip(leader.changes()) {
                self.commit(net, new);
                worker.spend(COMMIT_STEPS).await;
            }
        } else {
            // The follower takes its own changes back, so that both lanes judge them alike.
            let undone = follower.changes().map(|(old, new)| (new, old));
            for (removed, added) in undone.chain(leader.changes()) {
                edges.rip_up(removed);
                edges.occupy(added);
                worker.spend(APPLY_STEPS + APPLY_EDGE_STEPS * added.len()).await;
            }
        }
        for (index, (old, new)) in follower.changes().enumerate() {
            edges.rip_up(old);
            let is_kept = old.is_empty() || edges.cost(new) <= edges.cost(old) + f64::from(TIE);
            edges.occupy(if is_kept { new } else { old });
            if is_kept && !worker.is_leader() {
                self.commit(changed[index], new);
            }
            worker.spend(JUDGE_STEPS + JUDGE_EDGE_STEPS * new.len()).await;
        }
        leader.pass_is_done && follower.pass_is_done
    }

    fn commit(&mut self, index: usize, tree: &[u32]) {
        let net = &mut self.all[index];
        net.shortest_seen = net.shortest_seen.min(tree.len() as u32);
        let old = &self.trees[index];
        if !old.is_empty() && !std::mem::replace(&mut net.has_changed_since_best, true) {
            self.changed_since_best.push((index, self.best_trees.len()));
            self.best_trees.push(old.iter().copied());
        }
        self.trees.set(index, tree);
        self.reroutes += 1;
    }

    /// Takes the trees as they stand for the best routing.
    pub async fn mark_best(&mut self, worker: &mut Worker) {
        self.best_trees = Lists::default();
        while let Some((net, _)) = self.changed_since_best.pop() {
            self.all[net].has_changed_since_best = false;
            worker.spend(MARK_STEPS).await;
        }
    }

    /// The best routing of both lanes' nets. Only the leader gets it.
    pub async fn best_routes(&mut self, edges: &Edges, worker: &mut Worker) -> Option<Routes> {
        paced::sort(&mut self.changed_since_best).await;
        let (mut own, mut copy) = (Lists::<Segment>::default(), Vec::new());
        let mut changed = self.changed_since_best.iter().peekable();
        for index in 0..self.all.len() {
            copy.clear();
            let left = changed.next_if(|(net, _)| *net == index);
            copy.extend(left.map_or(&self.trees[index], |&(_, list)| &self.best_trees[list]));
            own.push(segments(edges.numbering, &mut copy));
            worker.spend(EXPORT_STEPS + EXPORT_EDGE_STEPS * copy.len()).await;
        }
        let halves = worker.all_gather(own).await;
        if !worker.is_leader() {
            return None;
        }
        let mut routes = Lists::default();
        for net in (0..halves[0].len() + halves[1].len()).map(NetId::new) {
            let runs = &halves[net.index() % LANES][net.index() / LANES];
            routes.push(runs.iter().copied());
            worker.spend(MERGE_STEPS + MERGE_SEGMENT_STEPS * runs.len()).await;
        }
        Some(routes.into())
    }
}

impl Batch {
    fn changes(&self) -> impl Iterator<Item = (&[u32], &[u32])> {
        (0..self.trees.len() / 2).map(|at| (&self.trees[2 * at], &self.trees[2 * at + 1]))
    }
}
