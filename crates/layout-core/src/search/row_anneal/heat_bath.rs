//! The heat-bath insertion: a cell is taken out of its row, and put back at a place that is drawn with
//! its Boltzmann probability.

use super::GapCost;
use super::tuning::heat_bath::{CUTOFF, NOISE_SAMPLES};
use crate::Stream;
use crate::search::ln;

/// A move takes a random number below this. Its low bits say where to start in the table of noise,
/// and its high bits the stride.
pub const NOISE_SEEDS: usize = 1 << 30;

/// An order with the profile whose peak is to be lowered.
pub trait Row: Send + Sync {
    fn order(&self) -> &[u32];

    /// The cuts of its gaps, or the loads of its columns.
    fn profile(&self) -> &[i32];

    /// Moves `cell`, and returns the work. Whatever the cost on the way, it looks up to `min_scan`
    /// places towards the cell's farthest neighbours.
    fn heat_bath_move(
        &mut self,
        cell: u32,
        heat_bath: &HeatBath,
        min_scan: usize,
        noise_seed: usize,
    ) -> u64;

    /// Whether some cells are drawn towards fixed places, which they reach only in the end.
    fn has_fixed(&self) -> bool {
        false
    }

    /// Whether the incremental state equals a recount from the order. For debug assertions.
    fn matches_recount(&self) -> impl Future<Output = bool> + Send;
}

/// The distribution that a move draws from: a place of cost c has odds exp(-c / temperature).
#[derive(Clone, Debug)]
pub struct HeatBath {
    pub cost: GapCost,
    pub temperature: f64,
    /// The cost of each place by which a fixed cell is off.
    pub displacement_penalty: f64,
    /// Gumbel noise. The place with the least cost plus noise follows the Boltzmann distribution
    /// (the Gumbel-max trick), so a move needs no exponentials.
    noise: Vec<f64>,
}

impl HeatBath {
    /// Random numbers, each of which added to a cost makes the least sum a Boltzmann draw.
    #[inline]
    pub fn noise(&self, mut seed: usize) -> impl FnMut() -> f64 {
        let stride = seed >> 16 | 1;
        move || {
            seed = seed.wrapping_add(stride) % NOISE_SAMPLES;
            self.temperature * self.noise[seed]
        }
    }

    /// A place that costs this much more than the cell's own is not drawn.
    #[inline]
    pub fn cutoff(&self) -> f64 {
        CUTOFF * self.temperature
    }

    pub fn new(stream: &mut Stream) -> Self {
        let noise = (0..NOISE_SAMPLES).map(|_| ln(-ln(stream.unit()))).collect();
        Self { cost: GapCost::default(), temperature: 0.0, displacement_penalty: 0.0, noise }
    }
}
