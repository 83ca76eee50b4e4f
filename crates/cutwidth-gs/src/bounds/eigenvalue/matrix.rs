//! Dense linear algebra in `f32`.
//!
//! Every sum has a fixed order, and only the basic operations and the square root are used, so the
//! results are the same on every platform. The loops are shaped for the compiler to vectorise.

use std::ops::{Index, IndexMut};

/// A row is a whole number of blocks of this many entries.
pub const LANES: usize = 8;
/// A product is made this many rows at a time.
pub const TILE_ROWS: usize = 4;

#[derive(Clone, Debug)]
pub struct Matrix {
    pub columns: usize,
    pub entries: Vec<f32>,
}

impl Matrix {
    pub fn zero(rows: usize, columns: usize) -> Self {
        Self { columns, entries: vec![0.0; rows * columns] }
    }

    pub fn row_count(&self) -> usize {
        self.entries.len() / self.columns
    }

    pub fn rows(&self) -> impl Iterator<Item = &[f32]> {
        self.entries.chunks_exact(self.columns)
    }

    /// The rows `u` and `v`, where u < v.
    pub fn two_rows(&mut self, u: usize, v: usize) -> (&mut [f32], &mut [f32]) {
        let (before, after) = self.entries.split_at_mut(v * self.columns);
        (&mut before[u * self.columns..][..self.columns], &mut after[..self.columns])
    }

    /// The matrix of `count` of its rows, from `first` on.
    pub fn some_rows(&self, first: usize, count: usize) -> Self {
        let entries = self.entries[first * self.columns..][..count * self.columns].to_vec();
        Self { columns: self.columns, entries }
    }

    pub fn transposed(&self) -> Self {
        let mut transposed = Self::zero(self.columns, self.row_count());
        for (u, row) in self.rows().enumerate() {
            row.iter().enumerate().for_each(|(v, &entry)| transposed[v][u] = entry);
        }
        transposed
    }

    pub fn times_vector(&self, vector: &[f32]) -> Vec<f32> {
        self.rows().map(|row| dot(row, vector)).collect()
    }

    /// The product. The rows of `self` come in whole tiles, and those of `other` in whole blocks.
    pub fn times(&self, other: &Self) -> Self {
        debug_assert!(self.row_count().is_multiple_of(TILE_ROWS));
        debug_assert!(self.columns == other.row_count() && other.columns.is_multiple_of(LANES));
        let mut product = Self::zero(self.row_count(), other.columns);
        // Each factor is stored four times over, which saves the inner loop a shuffle.
        let spread = |rows: &[f32], at| std::array::from_fn(|r| [rows[r * self.columns + at]; 4]);
        let tiles = self.entries.chunks_exact(TILE_ROWS * self.columns);
        let tiles: Vec<Vec<_>> =
            tiles.map(|rows| (0..self.columns).map(|at| spread(rows, at)).collect()).collect();
        let mut blocks = Vec::new();
        for block in 0..other.columns / LANES {
            blocks.clear();
            blocks.extend(other.rows().map(|row| row.as_chunks::<LANES>().0[block]));
            for (tile, factors) in tiles.iter().enumerate() {
                for (row, sums) in (tile * TILE_ROWS..).zip(tile_product(factors, &blocks)) {
                    product[row].as_chunks_mut().0[block] = sums;
                }
            }
        }
        product
    }

    /// The work of [`times`](Self::times).
    pub fn product_work(&self, other: &Self) -> u64 {
        (self.entries.len() * other.columns / 11
            + self.row_count() * other.columns / 2
            + other.entries.len() / 2) as u64
    }
}

impl Index<usize> for Matrix {
    type Output = [f32];

    #[inline]
    fn index(&self, row: usize) -> &[f32] {
        &self.entries[row * self.columns..][..self.columns]
    }
}

impl IndexMut<usize> for Matrix {
    #[inline]
    fn index_mut(&mut self, row: usize) -> &mut [f32] {
        &mut self.entries[row * self.columns..][..self.columns]
    }
}

/// Inlined, this loop no longer keeps its sums in registers.
#[inline(never)]
fn tile_product(
    factors: &[[[f32; 4]; TILE_ROWS]],
    blocks: &[[f32; LANES]],
) -> [[f32; LANES]; TILE_ROWS] {
    let mut sums = [[0.0; LANES]; TILE_ROWS];
    for (factors, block) in factors.iter().zip(blocks) {
        for row in 0..TILE_ROWS {
            for lane in 0..LANES {
                sums[row][lane] += factors[row][lane % 4] * block[lane];
            }
        }
    }
    sums
}

#[inline]
pub fn dot(a: &[f32], b: &[f32]) -> f32 {
    total(dot_by_lane(a, b))
}

/// Inlined, this loop is no longer vectorised.
#[inline(never)]
fn dot_by_lane(a: &[f32], b: &[f32]) -> [f32; LANES] {
    let mut sums = [0.0; LANES];
    for (a, b) in a.as_chunks::<LANES>().0.iter().zip(b.as_chunks::<LANES>().0) {
        for lane in 0..LANES {
            sums[lane] += a[lane] * b[lane];
        }
    }
    sums
}

#[inline]
pub fn total([a, b, c, d, e, f, g, h]: [f32; LANES]) -> f32 {
    ((a + e) + (b + f)) + ((c + g) + (d + h))
}

/// The work of a dot product, or of adding a multiple of a vector.
pub fn vector_work(length: usize) -> u64 {
    12 + length as u64 / 7
}

#[inline]
pub fn add_multiple(vector: &mut [f32], factor: f32, other: &[f32]) {
    vector.iter_mut().zip(other).for_each(|(entry, other)| *entry += factor * other);
}

/// Scales a vector to length 1, unless it is all but 0, and returns the length that it had.
pub fn normalise(vector: &mut [f32]) -> f32 {
    let length = dot(vector, vector).sqrt();
    let factor = if length > 1e-15 { 1.0 / length } else { 0.0 };
    vector.iter_mut().for_each(|entry| *entry *= factor);
    length
}
