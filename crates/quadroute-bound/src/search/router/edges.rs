//! The use, the history cost and the present cost of every edge.

use layout_core::{Direction, Grid};

use crate::model::Numbering;
use crate::search::worker::Worker;

/// The steps of setting up an edge, and one with a capacity of its own.
const EDGE_STEPS: usize = 2;
const OVERRIDE_STEPS: usize = 10;

/// Edges are worked on in chunks of this many between two awaits.
const CHUNK: usize = 1 << 14;
/// Costs that differ by less count as equal.
pub const TIE: f32 = 1.0 / 256.0;

/// The cost of congestion. Beside its length of 1, the last net on an edge pays
/// `history + slope * (nets - capacity)`, but at least 0 and at most `cap`.
#[derive(Clone, Copy)]
pub struct Penalty {
    pub slope: f32,
    pub cap: f32,
    /// Whether the history costs count. They are kept either way.
    pub uses_history: bool,
}

impl Penalty {
    #[inline(always)]
    fn cost(self, history: f32, excess: i32) -> f32 {
        let congestion = if self.uses_history { history } else { 0.0 } + self.slope * excess as f32;
        let congestion = if congestion < self.cap { congestion } else { self.cap };
        1.0 + if congestion > 0.0 { congestion } else { 0.0 }
    }
}

/// The measures of the routing as it stands.
#[derive(Clone, Copy, Debug, Default)]
pub struct Totals {
    pub overflow: u64,
    /// The most nets on one edge, where all edges have one capacity.
    pub density: u64,
    pub length: u64,
}

pub struct Edges {
    pub numbering: Numbering,
    /// Nets less capacity.
    excess: Vec<i32>,
    /// The history costs, which are the Lagrange multipliers of the capacities.
    histories: Vec<f32>,
    /// What one more net would pay.
    pub costs: Vec<f32>,
    penalty: Penalty,
    length: u64,
}

impl Edges {
    /// Empty edges with the grid's capacities. Without `has_capacities` each has capacity 0, to
    /// which a round for density adds its target.
    pub async fn new(
        grid: &Grid,
        has_capacities: bool,
        penalty: Penalty,
        worker: &mut Worker,
    ) -> Self {
        let numbering = Numbering::new(grid);
        let count = 2 * numbering.cells as usize;
        let (excess, histories, costs) = (vec![0; count], vec![0.0; count], vec![0.0; count]);
        let mut edges = Self { numbering, excess, histories, costs, penalty, length: 0 };
        if has_capacities {
            for (way, half) in Direction::ALL.into_iter().zip(edges.excess.chunks_mut(count / 2)) {
                for chunk in half.chunks_mut(CHUNK) {
                    chunk.fill(-(grid.default_capacity(way).unwrap_or(0) as i32));
                    worker.spend(EDGE_STEPS * chunk.len()).await;
                }
            }
            for &(edge, tracks) in grid.overrides() {
                edges.excess[numbering.edge(edge) as usize] = -(tracks as i32);
                worker.spend(OVERRIDE_STEPS).await;
            }
        }
        edges.update_all(penalty, |_, _| {}, worker).await;
        edges
    }

    /// Puts a net's tree on the edges.
    #[inline]
    pub fn occupy(&mut self, tree: &[u32]) {
        self.add(tree, 1);
    }

    /// Takes it off again.
    #[inline]
    pub fn rip_up(&mut self, tree: &[u32]) {
        self.add(tree, -1);
    }

    #[inline]
    fn add(&mut self, tree: &[u32], change: i32) {
        for edge in tree.iter().map(|&edge| edge as usize) {
            self.excess[edge] += change;
            self.costs[edge] = self.penalty.cost(self.histories[edge], self.excess[edge] + 1);
        }
        self.length = self.length.wrapping_add_signed(i64::from(change) * tree.len() as i64);
    }

    /// What a tree that is not on the edges would pay.
    #[inline]
    pub fn cost(&self, tree: &[u32]) -> f64 {
        tree.iter().map(|&edge| f64::from(self.costs[edge as usize])).sum()
    }

    /// What a tree that is on the edges pays beyond its length, and whether one of them is overfull.
    #[inline]
    pub fn congestion(&self, tree: &[u32]) -> (f32, bool) {
        tree.iter().fold((0.0, false), |(congestion, overfull), &edge| {
            let (history, excess) = (self.histories[edge as usize], self.excess[edge as usize]);
            (congestion + (self.penalty.cost(history, excess) - 1.0), overfull | (excess > 0))
        })
    }

    /// Whether one more net would overflow.
    #[inline]
    pub fn is_full(&self, edge: u32) -> bool {
        self.excess[edge as usize] >= 0
    }

    /// Lets `change` alter each edge's history cost and excess, and applies a new penalty.
    pub async fn update_all(
        &mut self,
        penalty: Penalty,
        change: impl Fn(&mut f32, &mut i32),
        worker: &mut Worker,
    ) {
        self.penalty = penalty;
        let runs = self.histories.chunks_mut(CHUNK).zip(self.excess.chunks_mut(CHUNK));
        for ((histories, excess), costs) in runs.zip(self.costs.chunks_mut(CHUNK)) {
            for ((history, excess), cost) in histories.iter_mut().zip(excess).zip(costs) {
                change(history, excess);
                *cost = penalty.cost(*history, *excess + 1);
            }
            worker.spend(histories.len()).await;
        }
    }

    /// Whether each edge's cost is what its history cost and its excess give.
    pub fn is_consistent(&self) -> bool {
        let fresh = self
            .histories
            .iter()
            .zip(&self.excess)
            .map(|(&history, &excess)| self.penalty.cost(history, excess + 1));
        fresh.eq(self.costs.iter().copied())
    }

    /// Counts over all edges. `capacity` is what each was given, for the density objective.
    pub async fn totals(&self, capacity: i32, worker: &mut Worker) -> Totals {
        let mut totals = Totals { length: self.length, ..Totals::default() };
        for chunk in self.excess.chunks(CHUNK) {
            let (overflow, worst) = chunk.iter().fold((0, -capacity), |(sum, worst), &excess| {
                (sum + excess.max(0) as u64, worst.max(excess))
            });
            totals.overflow += overflow;
            totals.density = totals.density.max((worst + capacity) as u64);
            worker.spend(chunk.len()).await;
        }
        totals
    }
}
