//! One lane's nets, and the exchange that keeps all lanes' edges the same.

use std::sync::Arc;

use layout_core::collections::{Lists, Pool, paced};
use layout_core::{LayerSegment, NetId, Routes, RoutingDesign};

use super::edges::Edges;
use super::penalty::{Demand, TIE};
use super::rerouter::Job;
use crate::model::{Access, Numbering};
use crate::search::worker::Worker;

/// The steps of committing a net's change.
const COMMIT_STEPS: usize = 60;
/// The steps of applying a change to the edges: for its net, and for each new edge.
const APPLY_STEPS: usize = 20;
const APPLY_EDGE_STEPS: usize = 6;
/// The same for judging a change.
const JUDGE_STEPS: usize = 50;
const JUDGE_EDGE_STEPS: usize = 9;
/// How many edges of another lane's changes are fetched at a time.
const FETCHED_TOGETHER: usize = 512;
/// The steps of marking a net's tree as its best.
const MARK_STEPS: usize = 30;
/// The steps of turning a tree into segments: for the net, and for each edge.
const EXPORT_STEPS: usize = 30;
const EXPORT_EDGE_STEPS: usize = 14;
/// The steps of merging the lanes' routes: for each net, and for each segment.
const MERGE_STEPS: usize = 15;
const MERGE_SEGMENT_STEPS: usize = 6;

pub struct Net {
    pub id: NetId,
    pub demand: Demand,
    /// No tree is shorter. Here a via counts in a length as an edge does.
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
pub struct Batch {
    trees: Lists<u32>,
    demands: Vec<Demand>,
    pass_is_done: bool,
}

#[derive(Default)]
pub struct Nets {
    pub all: Vec<Net>,
    pub pins: Lists<Access>,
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

impl Nets {
    pub fn push(&mut self, id: NetId, job: Job<'_>, length_bound: u32) {
        self.pins.push(job.pins.iter().copied());
        self.trees.add(&[]);
        self.all.push(Net {
            id,
            demand: job.demand,
            length_bound,
            shortest_seen: u32::MAX,
            fruitless_visits: 0,
            has_changed_since_best: false,
        });
    }

    pub fn job<'a>(&'a self, design: &'a RoutingDesign, index: usize) -> Job<'a> {
        let Net { id, demand, .. } = self.all[index];
        Job { cells: design.net(id), pins: &self.pins[index], demand }
    }

    /// Makes every net due for its next visit.
    pub fn forget_visits(&mut self) {
        self.all.iter_mut().for_each(|net| net.fruitless_visits = 0);
    }

    /// Queues a new tree for the next exchange. The caller has put it on the edges in place of the old.
    pub fn queue_change(&mut self, net: usize, tree: &[u32]) {
        self.batch.trees.push(self.trees[net].iter().copied());
        self.batch.trees.push(tree.iter().copied());
        self.batch.demands.push(self.all[net].demand);
        self.changed.push(net);
    }

    /// Exchanges changes with the other lanes, after which all have the same edges. All the leader's
    /// changes are kept. The others' are then applied one by one, each only if it still costs no more
    /// than the old tree. Returns whether all lanes have ended their pass.
    pub async fn exchange(
        &mut self,
        pass_is_done: bool,
        edges: &mut Edges,
        worker: &mut Worker,
    ) -> bool {
        self.batch.pass_is_done = pass_is_done;
        let batches =
            worker.all_gather(|team| &team.changes, std::mem::take(&mut self.batch)).await;
        let changed = std::mem::take(&mut self.changed);
        if worker.is_leader() {
            for (&net, (_, new, _)) in changed.iter().zip(batches[0].changes()) {
                self.commit(net, new);
                worker.spend(COMMIT_STEPS).await;
            }
        } else {
            // It takes its own changes back, so that all lanes judge them alike.
            let undone =
                batches[worker.rank].changes().map(|(old, new, demand)| (new, old, demand));
            for (removed, added, demand) in undone.chain(batches[0].changes()) {
                edges.rip_up(removed, demand);
                edges.occupy(added, demand);
                worker.spend(APPLY_STEPS + APPLY_EDGE_STEPS * added.len()).await;
            }
        }
        for (rank, batch) in batches.iter().enumerate().skip(1) {
            let (mut passed, mut fetched) = (0, 0);
            for (index, (old, new, demand)) in batch.changes().enumerate() {
                passed += old.len() + new.len();
                if passed > fetched && rank != worker.rank {
                    let ahead = &batch.trees.items()[fetched..];
                    edges.fetch(&ahead[..ahead.len().min(FETCHED_TOGETHER)]);
                    fetched += FETCHED_TOGETHER;
                }
                edges.rip_up(old, demand);
                let is_kept = old.is_empty()
                    || edges.cost(new, demand) <= edges.cost(old, demand) + f64::from(TIE);
                edges.occupy(if is_kept { new } else { old }, demand);
                if is_kept && rank == worker.rank {
                    self.commit(changed[index], new);
                }
                worker.spend(JUDGE_STEPS + JUDGE_EDGE_STEPS * new.len()).await;
            }
        }
        batches.iter().all(|batch| batch.pass_is_done)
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

    /// Prepares for [`best_tree`](Self::best_tree), until the next change.
    pub async fn index_best(&mut self) {
        paced::sort(&mut self.changed_since_best).await;
    }

    /// A net's tree in the best routing.
    pub fn best_tree(&self, index: usize) -> &[u32] {
        if !self.all[index].has_changed_since_best {
            return &self.trees[index];
        }
        let at = self.changed_since_best.partition_point(|&(net, _)| net < index);
        &self.best_trees[self.changed_since_best[at].1]
    }

    /// The best routing of all lanes' nets. Only the leader gets it.
    pub async fn best_routes(
        &mut self,
        numbering: &Numbering,
        has_layers: bool,
        worker: &mut Worker,
    ) -> Option<Routes> {
        self.index_best().await;
        let own =
            segments((0..self.all.len()).map(|index| self.best_tree(index)), numbering, worker)
                .await;
        let parts = worker.all_gather(|team| &team.segments, own).await;
        if worker.is_leader() { Some(routes(&parts, has_layers, worker).await) } else { None }
    }
}

/// Each tree as straight runs.
pub async fn segments<'a>(
    trees: impl Iterator<Item = &'a [u32]>,
    numbering: &Numbering,
    worker: &mut Worker,
) -> Lists<LayerSegment> {
    let (mut runs, mut copy) = (Lists::default(), Vec::new());
    for tree in trees {
        tree.clone_into(&mut copy);
        runs.push(numbering.segments(&mut copy));
        worker.spend(EXPORT_STEPS + EXPORT_EDGE_STEPS * copy.len()).await;
    }
    runs
}

/// The routes of the nets that the `parts` have in turn.
pub async fn routes(
    parts: &[Arc<Lists<LayerSegment>>],
    has_layers: bool,
    worker: &mut Worker,
) -> Routes {
    match has_layers {
        false => interleaved(parts, LayerSegment::flat, worker).await.into(),
        true => {
            Routes::from_layered_paced(interleaved(parts, |run| run, worker).await.into()).await
        }
    }
}

/// The lanes' segments in the order of the design's nets.
async fn interleaved<T>(
    parts: &[Arc<Lists<LayerSegment>>],
    convert: impl Fn(LayerSegment) -> T,
    worker: &mut Worker,
) -> Lists<T> {
    let (nets, runs) = parts
        .iter()
        .fold((0, 0), |(nets, runs), part| (nets + part.len(), runs + part.items().len()));
    let mut routes = Lists::with_capacity(nets, runs);
    for index in 0..parts[0].len() {
        let before = routes.items().len();
        for part in parts.iter().take_while(|part| index < part.len()) {
            routes.push(part[index].iter().map(|&run| convert(run)));
        }
        worker
            .spend(
                MERGE_STEPS * parts.len() + MERGE_SEGMENT_STEPS * (routes.items().len() - before),
            )
            .await;
    }
    routes
}

impl Batch {
    fn changes(&self) -> impl Iterator<Item = (&[u32], &[u32], Demand)> {
        let change =
            |(at, &demand): (usize, _)| (&self.trees[2 * at], &self.trees[2 * at + 1], demand);
        self.demands.iter().enumerate().map(change)
    }
}
