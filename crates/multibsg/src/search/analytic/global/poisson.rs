//! Poisson's equation on a grid of bins with closed sides, by the discrete cosine transform.

use std::f64::consts::PI;

use layout_core::search::cos;

use crate::model::Position;
use crate::search::meter::Meter;

/// Grids are stored row by row. Both counts of bins are powers of two.
pub struct Poisson {
    bins: [usize; 2],
    /// What each wave of the density is multiplied by, stored column by column.
    gains: Vec<f32>,
    /// Entry `half + i` is 1 / (2 cos((i + 1/2) pi / (2 half))), for each power of two `half`.
    secants: Vec<f32>,
    scratch: Vec<f32>,
}

impl Poisson {
    pub fn new(bins: [usize; 2], bin_size: Position) -> Self {
        let eigenvalues = |axis: usize| {
            let of_wave = |wave: usize| 2.0 - 2.0 * cos(PI * wave as f64 / bins[axis] as f64);
            Vec::from_iter(
                (0..bins[axis]).map(|wave| of_wave(wave) / (bin_size[axis] * bin_size[axis])),
            )
        };
        let (across, up) = (eigenvalues(0), eigenvalues(1));
        let mut gains = Vec::new();
        // The transforms are not normalised, and count a constant wave half as much as the others.
        let share =
            |axis: usize, wave: usize| if wave == 0 { 1.0 } else { 2.0 } / bins[axis] as f64;
        for (x, across) in across.iter().enumerate() {
            gains.extend(
                up.iter()
                    .enumerate()
                    .map(|(y, up)| (share(0, x) * share(1, y) / (across + up)) as f32),
            );
        }
        // The mean density exerts no force.
        gains[0] = 0.0;
        let secant = |at: usize| {
            let half = 1_usize << at.max(1).ilog2();
            (0.5 / cos((at as f64 - half as f64 + 0.5) * PI / (2 * half) as f64)) as f32
        };
        let secants = (0..bins[0].max(bins[1])).map(secant).collect();
        Self { bins, scratch: vec![0.0; gains.len()], gains, secants }
    }

    /// Replaces a density by its potential.
    pub async fn solve(&mut self, grid: &mut [f32], meter: &mut Meter<'_>) {
        let ([columns, rows], scratch, secants) = (self.bins, &mut self.scratch, &self.secants);
        let work = grid.len() as u64 * u64::from(2 + grid.len().ilog2()) / 4;
        forward(grid, scratch, columns, secants);
        transpose(grid, scratch, columns);
        meter.spend(work).await;
        forward(scratch, grid, rows, secants);
        scratch.iter_mut().zip(&self.gains).for_each(|(wave, gain)| *wave *= gain);
        meter.spend(work).await;
        inverse(scratch, grid, rows, secants);
        transpose(scratch, grid, rows);
        meter.spend(work).await;
        inverse(grid, scratch, columns, secants);
        meter.spend(work).await;
    }
}

fn transpose(from: &[f32], to: &mut [f32], width: usize) {
    let height = from.len() / width;
    for (x, column) in to.chunks_exact_mut(height).enumerate() {
        column.iter_mut().zip(from.chunks_exact(width)).for_each(|(own, row)| *own = row[x]);
    }
}

/// Lee's fast DCT-II of each column. It works on whole rows, so that the loops vectorise.
fn forward(rows: &mut [f32], scratch: &mut [f32], width: usize, secants: &[f32]) {
    let half = rows.len() / width / 2;
    if half == 0 {
        return;
    }
    let ((low, high), (sums, differences)) =
        (rows.split_at_mut(half * width), scratch.split_at_mut(half * width));
    for (i, secant) in secants[half..2 * half].iter().enumerate() {
        let (a, b) = (&low[i * width..][..width], &high[(half - 1 - i) * width..][..width]);
        let (sum, difference) =
            (&mut sums[i * width..][..width], &mut differences[i * width..][..width]);
        for x in 0..width {
            (sum[x], difference[x]) = (a[x] + b[x], (a[x] - b[x]) * secant);
        }
    }
    forward(sums, low, width, secants);
    forward(differences, high, width, secants);
    for (i, pair) in rows.chunks_exact_mut(2 * width).enumerate() {
        let (even, odd) = pair.split_at_mut(width);
        even.copy_from_slice(&sums[i * width..][..width]);
        odd.copy_from_slice(&differences[i * width..][..width]);
        odd.iter_mut().zip(&differences[(i + 1) * width..]).for_each(|(own, next)| *own += next);
    }
}

/// The transpose of [`forward`], which is the DCT-III.
fn inverse(rows: &mut [f32], scratch: &mut [f32], width: usize, secants: &[f32]) {
    let half = rows.len() / width / 2;
    if half == 0 {
        return;
    }
    let (evens, odds) = scratch.split_at_mut(half * width);
    for i in 0..half {
        evens[i * width..][..width].copy_from_slice(&rows[2 * i * width..][..width]);
        let odd = &mut odds[i * width..][..width];
        odd.copy_from_slice(&rows[(2 * i + 1) * width..][..width]);
        if i > 0 {
            odd.iter_mut()
                .zip(&rows[(2 * i - 1) * width..])
                .for_each(|(own, before)| *own += before);
        }
    }
    let (low, high) = rows.split_at_mut(half * width);
    inverse(evens, low, width, secants);
    inverse(odds, high, width, secants);
    for (i, secant) in secants[half..2 * half].iter().enumerate() {
        let (even, odd) = (&evens[i * width..][..width], &odds[i * width..][..width]);
        let (a, b) = (&mut low[i * width..][..width], &mut high[(half - 1 - i) * width..][..width]);
        for x in 0..width {
            (a[x], b[x]) = (even[x] + odd[x] * secant, even[x] - odd[x] * secant);
        }
    }
}

#[cfg(test)]
mod tests {
    use layout_core::Stream;
    use layout_core::collections::paced;

    use super::*;

    #[test]
    fn the_potential_meets_the_difference_equation() {
        let mut stream = Stream::new(1, 0);
        for (bins, size) in [([4, 4], [1.0, 1.0]), ([32, 8], [2.0, 0.5]), ([4, 64], [3.0, 7.0])] {
            let density = Vec::from_iter((0..bins[0] * bins[1]).map(|_| stream.unit() as f32));
            let mean = density.iter().sum::<f32>() / density.len() as f32;
            let mut grid = density.clone();
            paced::complete(Poisson::new(bins, size).solve(&mut grid, &mut Meter(None)));
            for (x, y) in (0..bins[0]).flat_map(|x| (0..bins[1]).map(move |y| (x, y))) {
                let at =
                    |x: usize, y: usize| grid[y.min(bins[1] - 1) * bins[0] + x.min(bins[0] - 1)];
                let across = 2.0 * at(x, y) - at(x.saturating_sub(1), y) - at(x + 1, y);
                let up = 2.0 * at(x, y) - at(x, y.saturating_sub(1)) - at(x, y + 1);
                let found = across / (size[0] * size[0]) as f32 + up / (size[1] * size[1]) as f32;
                assert!(
                    (found - (density[y * bins[0] + x] - mean)).abs() < 5e-3,
                    "{bins:?} at {x}, {y}"
                );
            }
        }
    }
}
