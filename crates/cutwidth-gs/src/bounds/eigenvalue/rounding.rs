//! Turns the relaxation's multipliers into a certificate.
//!
//! The triangles are rounded to whole numbers, and the diagonal is lowered until the second
//! eigenvalue is negative. Every entry is a whole number below 2^53, and so exact in an `f64`.

use layout_core::search::Lane;
use layout_core::{Stream, WidthMatrix};

use super::lanczos::eigenpairs;
use super::matrix::Matrix;
use super::part::Part;
use super::relaxation::Relaxation;
use crate::search::Board;
use crate::tuning::eigenvalue as tuning;

/// The certificate's w wᵀ counts in 1 / this of an entry.
const BALANCE_UNIT: f64 = (1 << 20) as f64;
/// The checker holds back 1/16 on the diagonal. We hold back more, and a part of each entry that is
/// far above the rounding errors of Cholesky's method, so it accepts whatever passes here.
const MARGIN: f64 = 0.125;
const RELATIVE_MARGIN: f64 = 1e-9;
/// Up to this diagonal entry, the checker's remainders stay within its margin.
const MAX_DIAGONAL: f64 = (1_u64 << 43) as f64;
/// A run of triangles ends at this many zeros, which take as much room as starting another.
const RUN_GAP: usize = 12;
/// The work of a triangle, and of an entry of the matrix.
const TRIANGLE_WORK: u64 = 3;
const ENTRY_WORK: u64 = 5;

/// The matrix with whole triangles, before its diagonal is lowered.
pub struct Rounded<'a> {
    part: &'a Part,
    relaxation: &'a Relaxation,
    /// The rows, each up to the diagonal.
    rows: Vec<Vec<f64>>,
    sum: f64,
    /// The two highest eigenvalues of the scaled matrix, and the vector of the highest.
    values: [f64; 2],
    vector: Vec<f32>,
}

impl<'a> Rounded<'a> {
    pub async fn new(
        part: &'a Part,
        relaxation: &'a Relaxation,
        stream: &mut Stream,
        lane: &mut Lane<Board>,
    ) -> Self {
        let (count, order) = (part.cells.len(), relaxation.scaling.len());
        let mut rows: Vec<Vec<f64>> = (0..count).map(|u| vec![0.0; u + 1]).collect();
        part.pairs.iter().for_each(|pair| rows[pair.v][pair.u] = pair.weight as f64);
        for fan in &relaxation.triangles.fans {
            let (u, v) = (fan.u, fan.v);
            for (s, amount) in
                amounts(relaxation, &fan.multipliers).enumerate().filter(|it| it.1 != 0)
            {
                rows[v][u] -= f64::from(amount).abs();
                rows[u.max(s)][u.min(s)] -= f64::from(amount);
                rows[v.max(s)][v.min(s)] += f64::from(amount);
            }
            lane.spend(TRIANGLE_WORK * count as u64).await;
        }
        let (mut scaled, mut sum) = (Matrix::zero(order, order), 0.0);
        for (u, row) in rows.iter_mut().enumerate() {
            let scaling = |v: usize| {
                f64::from(relaxation.scaling[u] * relaxation.scaling[v]) * relaxation.unit
            };
            row[u] = f64::from(relaxation.multiplier[u][u]) * scaling(u);
            for (v, entry) in row.iter().enumerate() {
                scaled[u][v] = (entry / scaling(v)) as f32;
                scaled[v][u] = scaled[u][v];
            }
            sum += 2.0 * row[..u].iter().sum::<f64>();
            lane.spend(ENTRY_WORK * u as u64).await;
        }
        let (values, vectors) =
            eigenpairs(&scaled, tuning::LANCZOS_STEPS.min(order), stream, lane).await;
        Self {
            part,
            relaxation,
            rows,
            sum,
            values: [values[0], values[1]],
            vector: vectors[0].to_vec(),
        }
    }

    /// The bound that the matrix is expected to give, in tracks and before it is rounded up.
    pub fn estimate(&self) -> f64 {
        self.value(&self.diagonal(self.values[1]))
    }

    /// What lowering the diagonal costs, in widths of the part.
    pub fn loss(&self) -> f64 {
        self.values[1] / 4.0
    }

    /// A bound above `floor`, with its certificate.
    ///
    /// The second eigenvalue is only estimated, and from below. So the diagonal is lowered nearly as
    /// far as the bound, which is whole, allows. If that is too little, lower bounds are tried.
    pub async fn certify(&self, floor: u64, lane: &mut Lane<Board>) -> Option<(u64, WidthMatrix)> {
        let (estimate, width) =
            (self.estimate(), self.relaxation.unit / f64::from(self.part.scale));
        let mut reserve = tuning::FIRST_RESERVE * width;
        for _ in 0..tuning::MAX_FACTORISATIONS {
            let slack = estimate - ((estimate - reserve).ceil() - 1.0);
            let shift = self.values[1] + 4.0 * tuning::SPENT_SLACK * slack / width;
            let diagonal = self.diagonal(shift);
            let bound = self.value(&diagonal).ceil() as u64;
            if bound <= floor {
                return None;
            }
            let balance = self.balance();
            if self.is_definite(&diagonal, &balance, lane).await {
                let (cells, scale) = (self.part.cells.clone(), self.part.scale);
                let diagonal = diagonal.iter().map(|&entry| entry as i64).collect();
                let triangles = self.runs(lane).await;
                return Some((bound, WidthMatrix { cells, scale, triangles, diagonal, balance }));
            }
            reserve = tuning::RESERVE_GROWTH * slack;
        }
        None
    }

    /// The diagonal that lowers every eigenvalue of the scaled matrix by `shift`.
    fn diagonal(&self, shift: f64) -> Vec<f64> {
        let Relaxation { scaling, unit, .. } = self.relaxation;
        let entry = |u: usize| self.rows[u][u] - shift * unit * f64::from(scaling[u] * scaling[u]);
        (0..self.rows.len()).map(|u| (entry(u) - MARGIN).floor()).collect()
    }

    /// A vector whose square takes away the highest eigenvalue, twice over.
    fn balance(&self) -> Vec<i32> {
        let Relaxation { scaling, unit, .. } = self.relaxation;
        let length = (2.0 * (self.values[0] - self.values[1]) * unit * BALANCE_UNIT).sqrt();
        let entry = |u: usize| (length * f64::from(self.vector[u] * scaling[u])).round() as i32;
        (0..self.rows.len()).map(entry).collect()
    }

    /// The division may round a value down to a whole number, but never up past one.
    fn value(&self, diagonal: &[f64]) -> f64 {
        let highest = diagonal.iter().copied().fold(0.0, f64::max);
        (self.sum + diagonal.iter().sum::<f64>() - highest) / (4.0 * f64::from(self.part.scale))
    }

    /// Whether w wᵀ - B is positive definite, with the margins, by Cholesky's method.
    async fn is_definite(&self, diagonal: &[f64], balance: &[i32], lane: &mut Lane<Board>) -> bool {
        let mut factor: Vec<Vec<f64>> = Vec::new();
        for (u, entries) in self.rows.iter().enumerate() {
            let square = |v: usize| f64::from(balance[u]) * f64::from(balance[v]) / BALANCE_UNIT;
            let mut row = Vec::with_capacity(u + 1);
            for (v, above) in factor.iter().enumerate() {
                row.push((square(v) - entries[v] - dot(&row, &above[..v])) / above[v]);
            }
            lane.spend(u as u64 * (2 * ENTRY_WORK + u as u64 / 8)).await;
            let size = square(u) + diagonal[u].abs();
            let pivot = square(u) - diagonal[u] - MARGIN - RELATIVE_MARGIN * size - dot(&row, &row);
            if !(pivot > 0.0 && size < MAX_DIAGONAL) {
                return false;
            }
            row.push(pivot.sqrt());
            factor.push(row);
        }
        true
    }

    /// The triangles, without their longer stretches of zeros.
    async fn runs(&self, lane: &mut Lane<Board>) -> Vec<(u16, u16, u16, Vec<i32>)> {
        let mut runs = Vec::new();
        for fan in &self.relaxation.triangles.fans {
            let amounts: Vec<i32> = amounts(self.relaxation, &fan.multipliers).collect();
            let used: Vec<usize> = (0..amounts.len()).filter(|&s| amounts[s] != 0).collect();
            for run in used.chunk_by(|a, b| b - a <= RUN_GAP) {
                let amounts = amounts[run[0]..=run[run.len() - 1]].to_vec();
                runs.push((fan.u as u16, fan.v as u16, run[0] as u16, amounts));
            }
            lane.spend(TRIANGLE_WORK * amounts.len() as u64).await;
        }
        runs
    }
}

/// A fan's amounts, each rounded to the nearest whole number. Those of the padding are 0.
fn amounts<'a>(
    relaxation: &'a Relaxation,
    multipliers: &'a [f32],
) -> impl Iterator<Item = i32> + 'a {
    let half_unit = relaxation.unit as f32 / 2.0;
    let exact =
        multipliers.iter().zip(&relaxation.scaling).map(move |(it, by)| it * by * half_unit);
    exact.map(|amount| (amount + 0.5_f32.copysign(amount)) as i32)
}

/// The dot product of two slices of one length, in four sums that can run side by side.
fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a, rest_a), (b, rest_b)) = (a.as_chunks::<4>(), b.as_chunks::<4>());
    let mut sums = [0.0; 4];
    for (a, b) in a.iter().zip(b) {
        sums = std::array::from_fn(|at| sums[at] + a[at] * b[at]);
    }
    sums.into_iter().chain(rest_a.iter().zip(rest_b).map(|(a, b)| a * b)).sum()
}
