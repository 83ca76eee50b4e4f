//! A first order from an annealed bisection.
//!
//! In a graph without local structure the peak lies in the middle of the row, where coarsening leaves
//! it well above the least cut. A cell changes sides far more cheaply than it moves along a row, so
//! the two halves are annealed on their own.

use super::coarsen::{barycentres, sorted_by_position};
use super::tuning::bisection as tuning;
use super::{Annealer, Hypergraph, Units};
use crate::collections::{Lists, paced};
use crate::search::{Board, Cooling, ln};

/// The work of trying a cell, for each of its pins, and of a barycentre pass for each cell and pin.
const CELL_WORK: u64 = 5;
const PIN_WORK: u64 = 2;
const BARYCENTRE_WORK: u64 = 6;
/// The cells that are tried between two reports of work.
const BATCH: usize = 1 << 10;
/// The entries in the table of thresholds, which is a prime so that each sweep reads it anew.
const THRESHOLDS: usize = 4099;

/// An order whose two halves have a small cut between them.
pub async fn order(
    annealer: &mut Annealer<impl Board>,
    graph: &Hypergraph,
    sweeps: u64,
) -> Vec<u32> {
    let Annealer { stream, lane, .. } = annealer;
    let mut sides =
        Sides::new(graph, (0..graph.cell_count()).map(|_| stream.chance(0.5)).collect()).await;
    let Units { weight, degree, .. } = Units::of(graph).await;
    let unit = (weight * degree).sqrt();
    let cooling = Cooling::new(tuning::TEMPERATURE.0 * unit, tuning::TEMPERATURE.1 * unit);
    let thresholds: Vec<f32> = (0..THRESHOLDS).map(|_| -ln(stream.unit()) as f32).collect();
    let sweeps = sweeps * tuning::SWEEP_FACTOR;
    for sweep in 0..sweeps {
        let temperature = cooling.at(sweep as f64 / sweeps as f64) as f32;
        for first in (0..graph.cell_count()).step_by(BATCH) {
            let cells = first..graph.cell_count().min(first + BATCH);
            let drawn = &thresholds[stream.below(THRESHOLDS - BATCH)..];
            lane.spend(sides.sweep(cells, temperature, drawn)).await;
        }
    }
    // Smoothing puts the cells that lie deep in their half at its far end.
    let mut positions: Vec<f32> =
        sides.is_right.iter().map(|&is_right| u8::from(is_right).into()).collect();
    for _ in 0..tuning::SMOOTHING_PASSES {
        positions = barycentres(graph, &positions, 1.0).await;
        lane.spend(BARYCENTRE_WORK * graph.size()).await;
    }
    let cells = sorted_by_position(&positions).await;
    let by_side = cells.iter().map(|&cell| (usize::from(sides.is_right[cell as usize]), cell));
    Lists::grouped_paced(2, by_side).await.items().to_vec()
}

struct Sides<'a> {
    graph: &'a Hypergraph,
    is_right: Vec<bool>,
    /// Each net's ends on the left and on the right.
    counts: Vec<[u32; 2]>,
    /// What each cell adds to the number of independent cycles. The halves are balanced in this,
    /// since chains and trees cost nothing on either side.
    masses: Vec<f32>,
    /// The mass on the right less that on the left, and the cost of its square.
    imbalance: f32,
    stiffness: f32,
}

impl<'a> Sides<'a> {
    async fn new(graph: &'a Hypergraph, is_right: Vec<bool>) -> Self {
        let count = |net: u32| {
            let mut count = [graph.net(net).left.into(), graph.net(net).right.into()];
            graph
                .cells_of(net)
                .iter()
                .for_each(|&cell| count[usize::from(is_right[cell as usize])] += 1);
            count
        };
        let counts = paced::collect((0..graph.nets.len() as u32).map(count)).await;
        let mass = |cell| {
            let shares = graph.nets_of(cell).iter().map(|&net| 1.0 - 1.0 / graph.ends(net) as f32);
            (shares.sum::<f32>() - 1.0).max(0.0)
        };
        let masses: Vec<f32> = paced::collect(graph.cells().map(mass)).await;
        let signed =
            masses.iter().zip(&is_right).map(|(&mass, &right)| if right { mass } else { -mass });
        let (imbalance, total) = (signed.sum(), masses.iter().sum::<f32>().max(1.0));
        let stiffness = tuning::STIFFNESS * graph.mean_weight() as f32 / total;
        Self { graph, is_right, counts, masses, imbalance, stiffness }
    }

    /// Gives each cell a Metropolis move to the other side, and returns the work. It is taken if the
    /// cost rises by less than the temperature times the cell's threshold.
    fn sweep(
        &mut self,
        cells: std::ops::Range<usize>,
        temperature: f32,
        thresholds: &[f32],
    ) -> u64 {
        let (graph, mut work) = (self.graph, 0);
        for (cell, &threshold) in cells.zip(thresholds) {
            let (nets, from) = (&graph.nets_of[cell], usize::from(self.is_right[cell]));
            let change = |&net: &u32| {
                let count = self.counts[net as usize];
                graph.net(net).weight
                    * (i32::from(count[1 - from] == 0) - i32::from(count[from] == 1))
            };
            let imbalance = self.imbalance + (2.0 - 4.0 * from as f32) * self.masses[cell];
            let rise = nets.iter().map(change).sum::<i32>() as f32
                + self.stiffness * (imbalance * imbalance - self.imbalance * self.imbalance);
            if rise < temperature * threshold {
                for &net in nets {
                    self.counts[net as usize][from] -= 1;
                    self.counts[net as usize][1 - from] += 1;
                }
                (self.is_right[cell], self.imbalance) = (from == 0, imbalance);
            }
            work += CELL_WORK + PIN_WORK * nets.len() as u64;
        }
        work
    }
}
