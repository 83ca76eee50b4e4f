//! The use and the price of every edge.

use layout_core::{Direction, Grid, GridCell, GridEdge};

use crate::search::Partner;

/// Edges are worked on in runs of this many between two awaits.
const RUN: usize = 1 << 14;

/// Numbers cells row by row, and edges by their first cell: all horizontal, then all vertical.
#[derive(Clone, Copy)]
pub struct Shape {
    pub columns: u32,
    pub rows: u32,
    pub cells: u32,
}

impl Shape {
    pub fn new(grid: &Grid) -> Self {
        Self { columns: grid.columns(), rows: grid.rows(), cells: grid.columns() * grid.rows() }
    }

    #[inline]
    pub fn cell(self, at: GridCell) -> u32 {
        at.y * self.columns + at.x
    }

    #[inline]
    pub fn edge(self, edge: GridEdge) -> u32 {
        self.cell(edge.from) + edge.direction as u32 * self.cells
    }

    #[inline]
    pub fn ends(self, edge: u32) -> (u32, u32, Direction) {
        match edge.checked_sub(self.cells) {
            None => (edge, edge + 1, Direction::Horizontal),
            Some(cell) => (cell, cell + self.columns, Direction::Vertical),
        }
    }
}

/// How dear congestion is. Beside its length of 1, the last net on an edge pays
/// `price + slope * (nets - capacity)`, but at least 0 and at most `ceiling`.
#[derive(Clone, Copy)]
pub struct Tariff {
    pub slope: f32,
    pub ceiling: f32,
    /// Whether the prices count. They are kept either way.
    pub priced: bool,
}

impl Tariff {
    #[inline(always)]
    fn cost(self, price: f32, excess: i32) -> f32 {
        let toll = if self.priced { price } else { 0.0 } + self.slope * excess as f32;
        let toll = if toll < self.ceiling { toll } else { self.ceiling };
        1.0 + if toll > 0.0 { toll } else { 0.0 }
    }
}

/// What the edges come to.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tally {
    pub overflow: u64,
    /// The greatest excess of an edge, or 0.
    pub worst: u64,
    pub length: u64,
}

pub struct Edges {
    pub shape: Shape,
    /// Nets less capacity.
    excess: Vec<i32>,
    prices: Vec<f32>,
    /// What one more net would pay.
    pub costs: Vec<f32>,
    tariff: Tariff,
    length: u64,
}

impl Edges {
    /// Empty edges with the grid's capacities, or else with none.
    pub async fn new(grid: &Grid, judged: bool, tariff: Tariff, partner: &mut Partner) -> Self {
        let shape = Shape::new(grid);
        let count = 2 * shape.cells as usize;
        let (excess, prices, costs) = (vec![0; count], vec![0.0; count], vec![0.0; count]);
        let mut edges = Self { shape, excess, prices, costs, tariff, length: 0 };
        if judged {
            for (way, half) in Direction::ALL.into_iter().zip(edges.excess.chunks_mut(count / 2)) {
                for run in half.chunks_mut(RUN) {
                    run.fill(-(grid.default_capacity(way).unwrap_or(0) as i32));
                    partner.spend(2 * run.len()).await;
                }
            }
            for &(edge, tracks) in grid.overrides() {
                edges.excess[shape.edge(edge) as usize] = -(tracks as i32);
                partner.spend(10).await;
            }
        }
        edges.revise(tariff, |_, _| {}, partner).await;
        edges
    }

    /// Lays a tree, or with a `change` of -1 lifts it.
    #[inline]
    pub fn add(&mut self, tree: &[u32], change: i32) {
        for edge in tree.iter().map(|&edge| edge as usize) {
            self.excess[edge] += change;
            self.costs[edge] = self.tariff.cost(self.prices[edge], self.excess[edge] + 1);
        }
        self.length = self.length.wrapping_add_signed(i64::from(change) * tree.len() as i64);
    }

    /// What a tree that is lifted would pay.
    #[inline]
    pub fn cost(&self, tree: &[u32]) -> f64 {
        tree.iter().map(|&edge| f64::from(self.costs[edge as usize])).sum()
    }

    /// What a tree that is laid pays beyond its length, and whether it is on an overfull edge.
    #[inline]
    pub fn toll(&self, tree: &[u32]) -> (f32, bool) {
        tree.iter().fold((0.0, false), |(toll, overfull), &edge| {
            let (price, excess) = (self.prices[edge as usize], self.excess[edge as usize]);
            (toll + (self.tariff.cost(price, excess) - 1.0), overfull | (excess > 0))
        })
    }

    /// Whether one more net would overflow.
    #[inline]
    pub fn is_full(&self, edge: u32) -> bool {
        self.excess[edge as usize] >= 0
    }

    /// Lets `change` alter each edge's price and excess, and applies a new tariff.
    pub async fn revise(
        &mut self,
        tariff: Tariff,
        change: impl Fn(&mut f32, &mut i32),
        partner: &mut Partner,
    ) {
        self.tariff = tariff;
        let runs = self.prices.chunks_mut(RUN).zip(self.excess.chunks_mut(RUN));
        for ((prices, excess), costs) in runs.zip(self.costs.chunks_mut(RUN)) {
            for ((price, excess), cost) in prices.iter_mut().zip(excess).zip(costs) {
                change(price, excess);
                *cost = tariff.cost(*price, *excess + 1);
            }
            partner.spend(prices.len()).await;
        }
    }

    /// With `capacity` added to every excess for `worst` alone.
    pub async fn tally(&self, capacity: i32, partner: &mut Partner) -> Tally {
        let mut tally = Tally { length: self.length, ..Tally::default() };
        for run in self.excess.chunks(RUN) {
            let (overflow, worst) = run.iter().fold((0, -capacity), |(sum, worst), &excess| {
                (sum + excess.max(0) as u64, worst.max(excess))
            });
            tally.overflow += overflow;
            tally.worst = tally.worst.max((worst + capacity) as u64);
            partner.spend(run.len()).await;
        }
        tally
    }
}
