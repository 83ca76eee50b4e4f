//! What the lanes that search net orders share: they take one component at a time, and ask whether
//! it fits in so many tracks.

use layout_core::collections::Lists;
use layout_core::{NetId, TrackArgument};

use super::net_orders::{Decider, Verdict};
use super::{Lane, Report, TrackBound};
use crate::model::{Instance, NetGraph, Submatrix};

/// The work of setting up a search: in all, for each entry of the graph, and for each net.
const SET_UP_WORK: u64 = 2000;
const ENTRY_WORK: u64 = 3;
const NET_WORK: u64 = 30;
/// The work of looking at the board after a slice.
const BOARD_WORK: u64 = 100;

/// What it takes to save a track.
pub struct Task {
    /// One track fewer than the best.
    pub goal: u64,
    /// The best order.
    pub order: Vec<u32>,
    /// Its components that take more tracks than the goal, from left to right.
    pub overfull: Vec<usize>,
}

impl Task {
    /// The task as the next epoch finds it, unless no track is left to save.
    pub async fn next(instance: &Instance, lane: &mut Lane<'_>) -> Option<Self> {
        // What was posted last must be on the board first.
        lane.next_epoch().await;
        let (goal, order) = {
            let best = &lane.board().best;
            (best.track_goal()?, best.order.clone())
        };
        let (loads, components) = (instance.matrix.loads(&order).await, &instance.components);
        let is_overfull = |&component: &usize| {
            loads[components.columns(component)].iter().any(|&load| u64::from(load) > goal)
        };
        let overfull = (0..components.count()).filter(is_overfull).collect();
        lane.spend(instance.matrix.pass_work()).await;
        Some(Self { goal, order, overfull })
    }
}

/// One component of the matrix, ready to be searched.
pub struct Subproblem {
    pub component: usize,
    pub submatrix: Submatrix,
    pub graph: NetGraph,
}

impl Subproblem {
    /// None if the component has more than `max_nets` nets, or too large a graph.
    pub async fn new(
        instance: &Instance,
        component: usize,
        max_nets: usize,
        lane: &mut Lane<'_>,
    ) -> Option<Self> {
        let submatrix = instance.components.submatrix(&instance.matrix, component).await;
        lane.spend(3 * submatrix.matrix.pass_work()).await;
        if submatrix.nets.len() > max_nets {
            return None;
        }
        Some(Self { component, graph: NetGraph::new(&submatrix.matrix, lane).await?, submatrix })
    }

    /// The netlist's id of a net of the graph.
    pub fn net_id(&self, instance: &Instance, net: u32) -> NetId {
        instance.fixed_part.nets[self.submatrix.nets[net as usize] as usize]
    }

    /// The groups of a minor, with the netlist's ids.
    pub fn net_ids(&self, instance: &Instance, groups: &Lists<u32>) -> Vec<Vec<NetId>> {
        let id = |&net: &u32| self.net_id(instance, net);
        groups.iter().map(|nets| nets.iter().map(id).collect()).collect()
    }

    /// The bound from a minor that does not fit in `limit`. The clique is one of the minor's.
    pub fn minor_bound(
        &self,
        instance: &Instance,
        limit: u64,
        groups: &Lists<u32>,
        clique: &[u32],
    ) -> TrackBound {
        let argument = match groups.len() == self.graph.nets.len() {
            true => TrackArgument::Search,
            false => TrackArgument::MinorSearch(self.net_ids(instance, groups)),
        };
        let clique = clique.iter().map(|&group| self.net_id(instance, groups[group as usize][0]));
        TrackBound { clique: clique.collect(), ..TrackBound::new(limit + 1, argument) }
    }

    /// Reorders this component's columns of `order`, so that these nets finish in turn.
    pub async fn reorder(&self, instance: &Instance, nets: &[u32], order: &mut [u32]) {
        let columns = &mut order[instance.components.columns(self.component)];
        self.submatrix.place(&self.submatrix.matrix.gate_order(nets).await, columns);
    }
}

/// The work of building a search on a graph.
pub fn set_up_work(graph: &NetGraph) -> u64 {
    let (entries, nets) = (graph.neighbourhoods.items().len(), graph.nets.len());
    SET_UP_WORK + ENTRY_WORK * entries as u64 + NET_WORK * nets as u64
}

/// Runs a search until it ends, or other lanes have settled `limit`.
pub async fn decide(search: &mut dyn Decider, limit: u64, lane: &mut Lane<'_>) -> Option<Verdict> {
    search.start(limit as u32);
    let mut epoch = lane.board().epoch;
    loop {
        if let Pause::Ended(verdict) = search_on(search, limit, &mut epoch, &mut 0, lane).await {
            return verdict;
        }
    }
}

/// Why a search paused.
pub enum Pause {
    /// It has a verdict, or other lanes have settled its limit.
    Ended(Option<Verdict>),
    NewEpoch,
}

/// Searches until the end of `epoch` at most, and updates that and `total_work`.
pub async fn search_on(
    search: &mut dyn Decider,
    limit: u64,
    epoch: &mut u64,
    total_work: &mut u64,
    lane: &mut Lane<'_>,
) -> Pause {
    let mut states = 0;
    loop {
        let mut work = BOARD_WORK;
        let verdict = search.advance(&mut work, &mut states);
        *total_work += work;
        lane.spend(work).await;
        let board = lane.board();
        if verdict.is_some() || std::mem::replace(epoch, board.epoch) != board.epoch {
            lane.post(Report::NetSets(states));
            let is_open = (board.best.track_bound()..board.best.tracks()).contains(&limit);
            return if is_open && verdict.is_none() {
                Pause::NewEpoch
            } else {
                Pause::Ended(verdict)
            };
        }
    }
}
