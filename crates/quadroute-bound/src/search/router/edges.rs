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

/// The two are kept together, since on a large grid each look at an edge misses the cache.
#[derive(Clone, Copy, Default)]
struct Load {
    /// The tracks taken, less the capacity.
    excess: i32,
    /// The history cost, which is the Lagrange multiplier of the capacity.
    history: f32,
}

pub struct Edges {
    pub numbering: Numbering,
    loads: Vec<Load>,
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
        let mut loads = vec![Load::default(); count];
        let planes = numbering.planes.iter().zip(loads.chunks_mut(numbering.cells as usize));
        for (&(layer, way), plane) in planes.filter(|_| has_capacities) {
            let own = design.layers().get(layer as usize).filter(|_| numbering.has_choice());
            let grid = own.map_or(design.grid(), |layer| layer.grid());
            for chunk in plane.chunks_mut(CHUNK) {
                chunk.fill(Load {
                    excess: -(grid.default_capacity(way).unwrap_or(0) as i32),
                    history: 0.0,
                });
                worker.spend(EDGE_STEPS * chunk.len()).await;
            }
            for (edge, tracks) in grid.overrides().iter().filter(|(edge, _)| edge.direction == way)
            {
                plane[numbering.cell(edge.from) as usize].excess = -(*tracks as i32);
                worker.spend(OVERRIDE_STEPS).await;
            }
        }
        let mut edges = Self { numbering, loads, costs: vec![0.0; count], penalty, score: 0 };
        edges.update_all(penalty, |_, _| {}, worker).await;
        edges
    }

    /// Puts a net's tree on the edges.
    #[inline]
    pub fn occupy(&mut self, tree: &[u32], demand: Demand) {
        self.add(tree, demand, 1);
    }

    /// Reads these edges, so that their cache misses overlap and the changes that follow are quick.
    #[inline]
    pub fn fetch(&self, edges: &[u32]) {
        let last = self.costs.len() - 1;
        let read = |&edge: &u32| {
            let edge = last.min(edge as usize);
            self.loads[edge].excess as u32 | self.costs[edge].to_bits()
        };
        std::hint::black_box(edges.iter().map(read).fold(0, |any, bits| any | bits));
    }

    /// Takes it off again.
    #[inline]
    pub fn rip_up(&mut self, tree: &[u32], demand: Demand) {
        self.add(tree, demand, -1);
    }

    #[inline]
    fn add(&mut self, tree: &[u32], demand: Demand, sign: i32) {
        for edge in tree.iter().map(|&edge| edge as usize) {
            if let Some(Load { excess, history }) = self.loads.get_mut(edge) {
                *excess += sign * i32::from(demand.tracks);
                self.costs[edge] = self.penalty.cost(*history, *excess + 1);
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
        let Load { excess, history } = self.loads[edge];
        self.penalty.cost_for(demand, history, excess + i32::from(demand.tracks))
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
            let Load { excess, history } = self.loads[edge as usize];
            let cost = self.penalty.cost_for(demand, history, excess);
            (congestion + (cost - 1.0), overfull | (excess > 0))
        })
    }

    /// Whether a net that is not on the edge would overflow it.
    #[inline]
    pub fn is_full(&self, edge: u32, demand: Demand) -> bool {
        self.loads.get(edge as usize).is_some_and(|load| load.excess + i32::from(demand.tracks) > 0)
    }

    /// The tracks taken beyond an edge's capacity.
    #[inline]
    pub fn overflow(&self, edge: u32) -> u64 {
        self.loads.get(edge as usize).map_or(0, |load| load.excess.max(0) as u64)
    }

    /// The overflow that a tree that is not on the edges would add.
    pub fn added_overflow(&self, tree: &[u32], demand: Demand) -> u64 {
        let (tracks, loads) = (
            i32::from(demand.tracks),
            tree.iter().filter_map(|&edge| self.loads.get(edge as usize)),
        );
        loads.map(|load| (load.excess + tracks).clamp(0, tracks) as u64).sum()
    }

    /// The edges and the vias, each net's times its priority.
    pub fn score(&self) -> u64 {
        self.score
    }

    pub fn histories(&self) -> impl ExactSizeIterator<Item = f32> {
        self.loads.iter().map(|load| load.history)
    }

    /// Raises one edge's history cost by `step` for each track of its overflow.
    pub fn raise_history(&mut self, edge: u32, step: f32) {
        let (rise, edge) = (step * self.overflow(edge) as f32, edge as usize);
        self.loads[edge].history = (self.loads[edge].history + rise).min(self.penalty.cap);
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
        for (loads, costs) in self.loads.chunks_mut(CHUNK).zip(self.costs.chunks_mut(CHUNK)) {
            for (Load { excess, history }, cost) in loads.iter_mut().zip(costs) {
                change(history, excess);
                *cost = penalty.cost(*history, *excess + 1);
            }
            worker.spend(loads.len()).await;
        }
    }

    /// Whether each edge's cost is what its history cost and its excess give.
    pub fn is_consistent(&self) -> bool {
        (0..self.costs.len()).all(|edge| self.costs[edge] == self.fresh_price(edge, Demand::PLAIN))
    }

    /// Counts over all edges. `capacity` is what each was given, for the density objective.
    pub async fn totals(&self, capacity: i32, worker: &mut Worker) -> Totals {
        let mut totals = Totals { score: self.score, ..Totals::default() };
        for chunk in self.loads.chunks(CHUNK) {
            let (overflow, worst) =
                chunk.iter().fold((0, -capacity), |(sum, worst), &Load { excess, .. }| {
                    (sum + excess.max(0) as u64, worst.max(excess))
                });
            totals.overflow += overflow;
            totals.density = totals.density.max((worst + capacity) as u64);
            worker.spend(chunk.len()).await;
        }
        totals
    }
}
