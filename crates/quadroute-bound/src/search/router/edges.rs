//! The use, the history cost and the present cost of every edge. Vias have no capacity, and always
//! cost the same.

use layout_core::{Direction, GridCell, RoutingDesign};

use super::penalty::{Demand, Penalty};
use crate::model::{Numbering, Region};
use crate::search::worker::Worker;

/// The steps of setting up an edge, and one with a capacity of its own.
const EDGE_STEPS: usize = 2;
const OVERRIDE_STEPS: usize = 10;
/// The steps of pricing an edge for a net that is not plain.
const REPRICE_STEPS: usize = 6;

/// Edges are worked on in chunks of this many between two awaits.
const CHUNK: usize = 1 << 14;
/// A via counts in the score as an edge does.
pub const VIA_COST: f32 = 1.0;

/// The measures of the routing as it stands.
#[derive(Clone, Copy, Debug, Default)]
pub struct Totals {
    pub overflow: u64,
    /// The most tracks taken on one edge, where all edges have one capacity.
    pub density: u64,
    /// The edges and the vias, each net's times its priority.
    pub score: u64,
}

pub struct Edges {
    pub numbering: Numbering,
    /// The tracks taken, less the capacity.
    excess: Vec<i32>,
    /// The history costs, which are the Lagrange multipliers of the capacities.
    histories: Vec<f32>,
    /// What one more plain net would pay.
    pub costs: Vec<f32>,
    penalty: Penalty,
    score: u64,
}

impl Edges {
    /// Empty edges with the design's capacities. A lone plane of its direction has those of all
    /// layers. Without `has_capacities` each has capacity 0, to which a round for density adds its
    /// target.
    pub async fn new(
        (design, numbering): (&RoutingDesign, Numbering),
        has_capacities: bool,
        penalty: Penalty,
        worker: &mut Worker,
    ) -> Self {
        let count = numbering.first_via as usize;
        let mut excess = vec![0; count];
        let planes = numbering.planes.iter().zip(excess.chunks_mut(numbering.cells as usize));
        for (&(layer, way), plane) in planes.filter(|_| has_capacities) {
            let own = design.layers().get(layer as usize).filter(|_| numbering.has_choice());
            let grid = own.map_or(design.grid(), |layer| layer.grid());
            for chunk in plane.chunks_mut(CHUNK) {
                chunk.fill(-(grid.default_capacity(way).unwrap_or(0) as i32));
                worker.spend(EDGE_STEPS * chunk.len()).await;
            }
            for (edge, tracks) in grid.overrides().iter().filter(|(edge, _)| edge.direction == way)
            {
                plane[numbering.cell(edge.from) as usize] = -(*tracks as i32);
                worker.spend(OVERRIDE_STEPS).await;
            }
        }
        let (histories, costs) = (vec![0.0; count], vec![0.0; count]);
        let mut edges = Self { numbering, excess, histories, costs, penalty, score: 0 };
        edges.update_all(penalty, |_, _| {}, worker).await;
        edges
    }

    /// Puts a net's tree on the edges.
    #[inline]
    pub fn occupy(&mut self, tree: &[u32], demand: Demand) {
        self.add(tree, demand, 1);
    }

    /// Takes it off again.
    #[inline]
    pub fn rip_up(&mut self, tree: &[u32], demand: Demand) {
        self.add(tree, demand, -1);
    }

    #[inline]
    fn add(&mut self, tree: &[u32], demand: Demand, sign: i32) {
        for edge in tree.iter().map(|&edge| edge as usize) {
            if let Some(excess) = self.excess.get_mut(edge) {
                *excess += sign * i32::from(demand.tracks);
                self.costs[edge] = self.penalty.cost(self.histories[edge], *excess + 1);
            }
        }
        let weight = i64::from(sign) * i64::from(demand.priority);
        self.score = self.score.wrapping_add_signed(weight * tree.len() as i64);
    }

    /// What a net that is not on the edges would pay for one.
    #[inline]
    pub fn price(&self, edge: u32, demand: Demand) -> f32 {
        match self.costs.get(edge as usize) {
            None => VIA_COST,
            Some(&cost) if demand == Demand::PLAIN => cost,
            Some(_) => self.fresh_price(edge as usize, demand),
        }
    }

    fn fresh_price(&self, edge: usize, demand: Demand) -> f32 {
        let excess = self.excess[edge] + i32::from(demand.tracks);
        self.penalty.cost_for(demand, self.histories[edge], excess)
    }

    /// What a tree that is not on the edges would pay.
    #[inline]
    pub fn cost(&self, tree: &[u32], demand: Demand) -> f64 {
        tree.iter().map(|&edge| f64::from(self.price(edge, demand))).sum()
    }

    /// Makes `costs` those of `demand` within a region, for a maze. They must be made plain again.
    pub async fn reprice(&mut self, region: Region, demand: Demand, worker: &mut Worker) {
        let GridCell { x, y } = region.low.cell;
        for layer in (region.low.layer..).take(region.depth) {
            for first in Direction::ALL.map(|way| self.numbering.plane(layer, way)) {
                let Some(first) = first else { continue };
                for y in (y..).take(region.height) {
                    let start = (first + self.numbering.cell(GridCell::new(x, y))) as usize;
                    for edge in start..start + region.width {
                        self.costs[edge] = self.fresh_price(edge, demand);
                    }
                    worker.spend(REPRICE_STEPS * region.width).await;
                }
            }
        }
    }

    /// What a tree that is on the edges pays beyond its length, and whether one of them is overfull.
    #[inline]
    pub fn congestion(&self, tree: &[u32], demand: Demand) -> (f32, bool) {
        let wires = tree.iter().filter(|&&edge| edge < self.numbering.first_via);
        wires.fold((0.0, false), |(congestion, overfull), &edge| {
            let (history, excess) = (self.histories[edge as usize], self.excess[edge as usize]);
            let cost = self.penalty.cost_for(demand, history, excess);
            (congestion + (cost - 1.0), overfull | (excess > 0))
        })
    }

    /// Whether a net that is not on the edge would overflow it.
    #[inline]
    pub fn is_full(&self, edge: u32, demand: Demand) -> bool {
        self.excess.get(edge as usize).is_some_and(|excess| excess + i32::from(demand.tracks) > 0)
    }

    /// The tracks taken beyond an edge's capacity.
    #[inline]
    pub fn overflow(&self, edge: u32) -> u64 {
        self.excess.get(edge as usize).map_or(0, |&excess| excess.max(0) as u64)
    }

    /// The overflow that a tree that is not on the edges would add.
    pub fn added_overflow(&self, tree: &[u32], demand: Demand) -> u64 {
        let (tracks, excess) = (i32::from(demand.tracks), tree.iter().filter_map(|&edge| self.excess.get(edge as usize)));
        excess.map(|excess| (excess + tracks).clamp(0, tracks) as u64).sum()
    }

    /// The edges and the vias, each net's times its priority.
    pub fn score(&self) -> u64 {
        self.score
    }

    pub fn histories(&self) -> &[f32] {
        &self.histories
    }

    /// Raises one edge's history cost by `step` for each track of its overflow.
    pub fn raise_history(&mut self, edge: u32, step: f32) {
        let (rise, edge) = (step * self.overflow(edge) as f32, edge as usize);
        self.histories[edge] = (self.histories[edge] + rise).min(self.penalty.cap);
        self.costs[edge] = self.fresh_price(edge, Demand::PLAIN);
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
        (0..self.costs.len()).all(|edge| self.costs[edge] == self.fresh_price(edge, Demand::PLAIN))
    }

    /// Counts over all edges. `capacity` is what each was given, for the density objective.
    pub async fn totals(&self, capacity: i32, worker: &mut Worker) -> Totals {
        let mut totals = Totals { score: self.score, ..Totals::default() };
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
