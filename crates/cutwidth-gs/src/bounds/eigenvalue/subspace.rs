//! The positive part of a matrix that changes slowly, away from one direction.
//!
//! That part has a low rank, so only its eigenvectors are kept. Each call improves them by one step
//! of block steepest ascent: the best vectors in the span of the old ones and their residuals.

use layout_core::Stream;
use layout_core::search::Lane;

use super::lanczos::{eigenpairs, orthonormalise};
use super::matrix::{Matrix, TILE_ROWS, add_multiple, dot, vector_work};
use crate::search::Board;
use crate::tuning::eigenvalue::{FIRST_VECTORS, MAX_VECTORS, SPARE_VECTORS};

pub struct Subspace {
    /// The highest eigenvalues, in falling order, and their vectors as rows.
    values: Vec<f64>,
    vectors: Matrix,
}

impl Subspace {
    pub fn new(order: usize) -> Self {
        let count = FIRST_VECTORS.min(max_vectors(order));
        Self { values: vec![0.0; count], vectors: Matrix::zero(count, order) }
    }

    /// The positive eigenvalues, with their vectors.
    pub fn positive(&self) -> impl Iterator<Item = (f32, &[f32])> {
        let values = self.values.iter().map(|&value| value as f32);
        values.take_while(|&value| value > 0.0).zip(self.vectors.rows())
    }

    /// About the nearest positive semidefinite matrix that maps the unit vector `balance` to 0.
    pub async fn project(
        &mut self,
        matrix: &Matrix,
        balance: &[f32],
        stream: &mut Stream,
        lane: &mut Lane<Board>,
    ) -> Matrix {
        self.improve(matrix, balance, stream, lane).await;
        let mut factor = Matrix::zero(self.positive().count().max(1), matrix.columns);
        for (row, (value, vector)) in self.positive().enumerate() {
            add_multiple(&mut factor[row], value.sqrt(), vector);
        }
        product(&factor.transposed(), &factor, lane).await
    }

    async fn improve(
        &mut self,
        matrix: &Matrix,
        balance: &[f32],
        stream: &mut Stream,
        lane: &mut Lane<Board>,
    ) {
        let (order, count) = (matrix.columns, self.values.len());
        let mut basis = Matrix { columns: order, entries: balance.to_vec() };
        let mut images = Matrix::zero(0, order);
        let mut block = self.vectors.clone();
        for first in [1, 1 + count] {
            for row in 0..count {
                lane.spend(orthonormalise(&mut block[row], &basis.entries, stream)).await;
                basis.entries.extend(&block[row]);
            }
            block = product(&basis.some_rows(first, count), matrix, lane).await;
            images.entries.extend(&block.entries);
            for row in 0..count {
                let (image, vector) = (&mut block[row], &basis[first + row]);
                add_multiple(image, -dot(image, vector), vector);
            }
        }
        let basis = basis.some_rows(1, 2 * count);
        let mut restricted = Matrix::zero(2 * count, 2 * count);
        for (u, v) in (0..2 * count).flat_map(|u| (0..=u).map(move |v| (u, v))) {
            restricted[u][v] = dot(&basis[u], &images[v]);
            restricted[v][u] = restricted[u][v];
        }
        lane.spend((2 * count * (count + 8)) as u64 * vector_work(order)).await;

        let (values, mixtures) = eigenpairs(&restricted, 2 * count, stream, lane).await;
        let rank = values[..count].iter().filter(|&&value| value > 0.0).count();
        let kept = (rank + SPARE_VECTORS).next_multiple_of(TILE_ROWS).min(max_vectors(order));
        self.values = values[..kept].to_vec();
        self.vectors = product(&mixtures.some_rows(0, kept), &basis, lane).await;
    }
}

/// The vectors, their residuals and the balance must be independent.
fn max_vectors(order: usize) -> usize {
    MAX_VECTORS.min((order - 1) / 2 / TILE_ROWS * TILE_ROWS)
}

async fn product(left: &Matrix, right: &Matrix, lane: &mut Lane<Board>) -> Matrix {
    let product = left.times(right);
    lane.spend(left.product_work(right)).await;
    product
}
