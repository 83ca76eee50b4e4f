//! The semidefinite programme, by the alternating direction method of multipliers.
//!
//! X stands for x xᵀ. One step makes it positive semidefinite with X w = 0, and the next gives it a
//! unit diagonal and keeps the triangle inequalities. What the second step moves is added to the
//! multiplier B, which becomes the certificate's matrix. Between the steps, w climbs the gradient of
//! the bound.
//!
//! With q for the scaling, X(u, v) is stored times q(u) q(v), B(u, v) over that, and w(u) over q(u).
//! B counts in widths of the part. The vectors are padded with zeros to whole blocks.

use layout_core::Stream;
use layout_core::search::Lane;

use super::matrix::{LANES, Matrix, add_multiple, dot, normalise};
use super::part::Part;
use super::subspace::Subspace;
use super::triangles::Triangles;
use crate::search::Board;
use crate::tuning::eigenvalue as tuning;

/// The least order at which a subspace has room for its vectors.
const MIN_ORDER: usize = 24;
/// The work of a step's passes over the matrices, for each entry.
const ENTRY_WORK: u64 = 2;
/// The most Newton steps in sharing out the diagonal's slack.
const MAX_DIAGONAL_STEPS: usize = 20;

pub struct Relaxation {
    cell_count: usize,
    /// What a unit of B is in the certificate.
    pub unit: f64,
    /// A unit vector that grows with the cells' degrees.
    pub scaling: Vec<f32>,
    pub triangles: Triangles,
    pub multiplier: Matrix,
    balance: Vec<f32>,
    point: Matrix,
    subspace: Subspace,
}

impl Relaxation {
    /// Starts with `weights` for w. The triangles are left out if there are over `max_triangles`.
    pub fn new(part: &Part, weights: &[f32], max_triangles: usize) -> Self {
        let cell_count = part.cells.len();
        let (order, unit) =
            (cell_count.next_multiple_of(LANES).max(MIN_ORDER), part.width() as f64);
        let mut scaling: Vec<f32> =
            part.degrees.iter().map(|&degree| (degree.max(1) as f32).sqrt().sqrt()).collect();
        scaling.resize(order, 0.0);
        normalise(&mut scaling);
        let (mut multiplier, mut balance) = (Matrix::zero(order, order), vec![0.0; order]);
        let scaled = |weight: u64, u: usize, v: usize| {
            (weight as f64 / unit) as f32 / (scaling[u] * scaling[v])
        };
        for pair in &part.pairs {
            multiplier[pair.u][pair.v] = scaled(pair.weight, pair.u, pair.v);
            multiplier[pair.v][pair.u] = multiplier[pair.u][pair.v];
        }
        for (u, &degree) in part.degrees.iter().enumerate() {
            multiplier[u][u] = -tuning::FIRST_DIAGONAL * scaled(degree, u, u);
            balance[u] = weights[u] / scaling[u];
        }
        normalise(&mut balance);
        let pairs = if part.pairs.len() * order <= max_triangles { &part.pairs[..] } else { &[] };
        let (triangles, point, subspace) =
            (Triangles::new(pairs, order), Matrix::zero(order, order), Subspace::new(order));
        Self { cell_count, unit, scaling, triangles, multiplier, balance, point, subspace }
    }

    /// One iteration. A high `penalty` moves B fast, and a low one keeps it near to a certificate.
    pub async fn step(
        &mut self,
        penalty: f32,
        balance_step: f32,
        stream: &mut Stream,
        lane: &mut Lane<Board>,
    ) {
        self.move_balance(penalty, balance_step);
        let mut trial = self.point.clone();
        add_multiple(&mut trial.entries, 1.0 / penalty, &self.multiplier.entries);
        let point = self.subspace.project(&trial, &self.balance, stream, lane).await;
        // The second step starts as far beyond the new point as the old one lies before it.
        let mut start = std::mem::replace(&mut self.point, point);
        start
            .entries
            .iter_mut()
            .zip(&self.point.entries)
            .for_each(|(old, new)| *old = 2.0 * new - *old);
        trial.entries.copy_from_slice(&start.entries);
        self.restore_diagonal(&mut trial, penalty);
        self.triangles.sweep(&mut trial, &self.scaling, penalty, stream, lane).await;
        add_multiple(&mut trial.entries, -1.0, &start.entries);
        for u in 0..self.cell_count {
            let column = trial.rows().map(|row| row[u]);
            for ((entry, moved), mirrored) in
                self.multiplier[u].iter_mut().zip(&trial[u]).zip(column)
            {
                *entry += 0.5 * penalty * (moved + mirrored);
            }
        }
        lane.spend(ENTRY_WORK * trial.entries.len() as u64).await;
    }

    /// The bound's gradient in w is X B w. Each eigenvector of X gets a step of its own, which is
    /// damped where turning it would swing B.
    fn move_balance(&mut self, penalty: f32, step: f32) {
        let prices = self.multiplier.times_vector(&self.balance);
        let own = dot(&prices, &self.balance).abs().max(1.0);
        for (value, vector) in self.subspace.positive() {
            let gain = value / (value + tuning::SMALL_EIGENVALUE);
            let stiffness = own + tuning::BALANCE_DAMPING * penalty * value;
            add_multiple(&mut self.balance, step * gain * dot(vector, &prices) / stiffness, vector);
        }
        normalise(&mut self.balance);
    }

    /// Projects the diagonal on 1. It may fall short by 1 in all, for the cell at the row's middle.
    fn restore_diagonal(&self, point: &mut Matrix, penalty: f32) {
        // Each entry's shortfall without its multiplier, and how readily it gives way.
        let entry = |u: usize| {
            let square = self.scaling[u] * self.scaling[u];
            (
                1.0 - (point[u][u] - self.multiplier[u][u] / penalty) / square,
                1.0 / (square * square),
            )
        };
        let entries: Vec<(f32, f32)> = (0..self.cell_count).map(entry).collect();
        let mut price = 0.0;
        for _ in 0..MAX_DIAGONAL_STEPS {
            let short = entries.iter().map(|&(short, give)| (short - price * give, give));
            let short = short.filter(|&(short, _)| short > 0.0);
            let (total, slope) =
                short.fold((0.0, 0.0), |sums, (short, give)| (sums.0 + short, sums.1 + give));
            if total <= 1.0001 {
                break;
            }
            price += (total - 1.0) / slope;
        }
        for (u, (short, give)) in entries.into_iter().enumerate() {
            point[u][u] =
                self.scaling[u] * self.scaling[u] * (1.0 - (short - price * give).max(0.0));
        }
    }
}
