//! Rectangles as electric charges on a grid of bins, and the field that drives them apart.

use layout_core::search::Lane;

use super::poisson::Poisson;
use crate::model::{Position, pair};
use crate::search::board::Board;
use crate::search::meter::Meter;
use crate::tuning::analytic::global::MOST_BINS_IN_A_SIDE;

/// A rectangle of even charge.
#[derive(Clone, Copy)]
pub struct Charge {
    /// Half of each side, in bins.
    reach: Position,
    density: f32,
}

pub struct Density {
    bins: [usize; 2],
    bin_size: Position,
    poisson: Poisson,
    /// The density of what never moves.
    fixed: Vec<f32>,
    /// The density, and then its potential.
    grid: Vec<f32>,
    /// The potential's gradient.
    slopes: Vec<[f32; 2]>,
}

/// The bins that a charge covers along one axis.
#[derive(Clone, Copy)]
struct Cover {
    first: usize,
    last: usize,
    ends: [f32; 2],
}

impl Cover {
    #[inline(always)]
    fn share(&self, bin: usize) -> f32 {
        let (low, high) = (bin as i32 as f32, bin as i32 as f32 + 1.0);
        (if high < self.ends[1] { high } else { self.ends[1] })
            - (if low > self.ends[0] { low } else { self.ends[0] })
    }
}

impl Density {
    /// An empty box of `size`, in about `count` bins.
    pub fn new(size: Position, count: f64) -> Self {
        let bins = pair(|axis| {
            let wanted = (count * size[axis] / size[1 - axis]).min(count * count).sqrt();
            ((wanted / 2_f64.sqrt()) as usize).clamp(4, MOST_BINS_IN_A_SIDE).next_power_of_two()
        });
        let (bin_size, count) = (pair(|axis| size[axis] / bins[axis] as f64), bins[0] * bins[1]);
        let (fixed, poisson) = (vec![0.0; count], Poisson::new(bins, bin_size));
        Self { bins, bin_size, poisson, grid: fixed.clone(), fixed, slopes: vec![[0.0; 2]; count] }
    }

    /// A rectangle with so much charge in all. One narrower than a bin is widened, since it would
    /// feel no force within that bin.
    pub fn charge(&self, size: Position, area: f64) -> Charge {
        let reach = pair(|axis| {
            (size[axis] / self.bin_size[axis]).max(1.0).min(self.bins[axis] as f64) / 2.0
        });
        let covered = 4.0 * reach[0] * reach[1] * self.bin_size[0] * self.bin_size[1];
        Charge { reach, density: (area / covered) as f32 }
    }

    #[inline(always)]
    fn covers(&self, charge: &Charge, centre: Position) -> [Cover; 2] {
        pair(|axis| {
            let (reach, bins) = (charge.reach[axis], self.bins[axis]);
            let at = (centre[axis] / self.bin_size[axis]).min(bins as f64 - reach).max(reach);
            let ends = [(at - reach) as f32, (at + reach) as f32];
            Cover {
                first: (ends[0] as i32 as usize).min(bins - 1),
                last: (ends[1] as i32 as usize).min(bins - 1),
                ends,
            }
        })
    }

    /// The work of adding a charge, or of finding the force on it.
    pub fn work(charge: &Charge) -> u64 {
        20 + ((2.0 * charge.reach[0] + 3.0) * (2.0 * charge.reach[1] + 1.0)) as u64
    }

    /// Blocks a rectangle for good, given its lower left and upper right corners. Returns the work.
    pub fn block(&mut self, [low, high]: [Position; 2]) -> u64 {
        let [across, up] = pair(|axis| {
            let ends = [low, high].map(|at| {
                (at[axis] / self.bin_size[axis]).clamp(0.0, self.bins[axis] as f64) as f32
            });
            let [first, last] = ends.map(|end| (end as usize).min(self.bins[axis] - 1));
            Cover { first, last, ends }
        });
        for y in up.first..=up.last {
            for x in across.first..=across.last {
                let bin = &mut self.fixed[y * self.bins[0] + x];
                *bin = (*bin + across.share(x) * up.share(y)).min(1.0);
            }
        }
        20 + 2 * ((up.last - up.first + 1) * (across.last - across.first + 1)) as u64
    }

    /// The area that is not blocked.
    pub fn free_area(&self) -> f64 {
        let bins: f64 = self.fixed.iter().map(|&blocked| f64::from(1.0 - blocked)).sum();
        bins * self.bin_size[0] * self.bin_size[1]
    }

    /// Takes away all but the blocked rectangles.
    pub fn clear(&mut self) {
        self.grid.copy_from_slice(&self.fixed);
    }

    #[inline]
    pub fn add(&mut self, charge: &Charge, centre: Position) {
        let [across, up] = self.covers(charge, centre);
        for y in up.first..up.last + 1 {
            let (row, density) = (&mut self.grid[y * self.bins[0]..], charge.density * up.share(y));
            for (x, bin) in (across.first..).zip(&mut row[across.first..=across.last]) {
                *bin += density * across.share(x);
            }
        }
    }

    /// Works out the field of all that was added.
    pub async fn solve(&mut self, lane: &mut Lane<Board>) {
        self.poisson.solve(&mut self.grid, &mut Meter(Some(lane))).await;
        let ([columns, rows], scale) = (self.bins, self.bin_size.map(|side| (0.5 / side) as f32));
        for (y, slopes) in self.slopes.chunks_exact_mut(columns).enumerate() {
            let row = |y: usize| &self.grid[y * columns..][..columns];
            let (below, own, above) =
                (row(y.saturating_sub(1)), row(y), row((y + 1).min(rows - 1)));
            for x in 0..columns {
                let rise = own[(x + 1).min(columns - 1)] - own[x.saturating_sub(1)];
                slopes[x] = [rise * scale[0], (above[x] - below[x]) * scale[1]];
            }
        }
        lane.spend(2 * self.grid.len() as u64).await;
    }

    /// The mean gradient of the potential over a charge.
    #[inline]
    pub fn slope(&self, charge: &Charge, centre: Position) -> Position {
        let ([across, up], mut sum) = (self.covers(charge, centre), [0.0; 2]);
        for y in up.first..up.last + 1 {
            let (row, height) = (&self.slopes[y * self.bins[0]..], up.share(y));
            for (x, slope) in (across.first..).zip(&row[across.first..=across.last]) {
                sum = pair(|axis| sum[axis] + height * across.share(x) * slope[axis]);
            }
        }
        pair(|axis| f64::from(sum[axis]) / (4.0 * charge.reach[0] * charge.reach[1]))
    }
}
