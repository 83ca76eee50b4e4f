use super::levels::{level_count, most_in_a_node, parting, path};
use crate::steiner::spanning_tree;
use crate::{Error, Problem};

/// A measured σ is rounded up to a multiple of one over this.
const SIGMA_STEPS: u32 = 1000;

/// The connections of one level of the quad-tree. Each of its figures takes constant time.
///
/// ```
/// use quadroute_bound::{Grid, Problem, RoutingDesign, estimate};
///
/// // One connection between opposite quadrants, and three between neighbours.
/// let nets = [[(0, 0), (3, 3)], [(0, 0), (3, 0)], [(0, 1), (0, 2)], [(1, 3), (2, 3)]];
/// let estimate = estimate(&Problem::new(&RoutingDesign::new(Grid::new(4, 4)?, nets)?)?);
/// let root = estimate.levels()[0];
/// assert_eq!((root.alpha(), root.beta(), root.omega()), (0.25, 0.75, 10.0));
/// assert_eq!(estimate.wire_length_at(0), Some(20.0));
/// # Ok::<(), quadroute_bound::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Level {
    /// L_i: the side of a quadrant, and the length of a cut line.
    pub side: u64,
    /// The connections between quadrants that touch.
    pub adjacent: u64,
    /// The connections between opposite quadrants.
    pub diagonal: u64,
    /// U_i: the most terminals of this level in one quadrant.
    pub most_terminals: u64,
}

impl Level {
    /// The level's own density: U_i / (2 L_i), rounded up.
    pub const fn density(&self) -> u64 {
        if self.side == 0 { 0 } else { self.most_terminals.div_ceil(self.side.saturating_mul(2)) }
    }

    /// α_i: the share of diagonal connections. Without connections it is 0.
    pub fn alpha(&self) -> f64 {
        shares(&[*self]).0
    }

    /// β_i: the share of adjacent connections. Without connections it is 0.
    pub fn beta(&self) -> f64 {
        shares(&[*self]).1
    }

    /// ω_i: the level's wire without detours, L_i (F_1 + 2 F_2) for F_1 adjacent and F_2 diagonal
    /// connections. It is measured between the centres of quadrants, so it is no bound.
    pub fn omega(&self) -> f64 {
        self.side as f64 * (self.adjacent as f64 + 2.0 * self.diagonal as f64)
    }
}

/// The paper's estimates for a design. They are no bounds, unless a method says so.
#[derive(Clone, Debug, PartialEq)]
pub struct Estimate {
    levels: Vec<Level>,
    sigma: f64,
}

/// The paper's estimates, with σ measured from the terminals.
///
/// The paper assumes that of the 2 L_i d0 level-i connections that may enter a quadrant, at most a
/// share σ goes on into any one node of the next level, and so on downwards. The measured σ is the
/// least, in thousandths, for which that is true of their terminals.
///
/// Time is O(p log p) for p pins, and linear where the pins are dense.
///
/// ```
/// use quadroute_bound::{Grid, Problem, RoutingDesign, estimate};
///
/// let design = RoutingDesign::new(Grid::new(64, 64)?, [[(0, 0), (63, 63)]; 64])?;
/// let measured = estimate(&Problem::new(&design)?);
/// assert_eq!((measured.level_density(), measured.sigma(), measured.density()), (1, 1.0, 64.0));
/// assert_eq!(measured.with_sigma(0.5)?.density(), 12.0); // The truth is 32.
/// # Ok::<(), quadroute_bound::Error>(())
/// ```
pub fn estimate(problem: &Problem) -> Estimate {
    let k = level_count(problem.design().grid()) as usize;
    // These are indexed by log2 of the quadrant's side. Below the last level, the smallest node
    // that counts has 2 × 2 cells.
    let (mut terminals, mut diagonal) = (vec![Vec::new(); k], vec![0; k]);
    let dropped_bits = |size: usize| 2 * size.min(1);
    for pins in problem.wires() {
        spanning_tree(pins, |a, b| {
            let size = parting(a, b) as usize;
            diagonal[size] += u64::from(((a.x ^ b.x) & (a.y ^ b.y)) >> size);
            terminals[size].extend([a, b].map(|end| path(end) >> dropped_bits(size)));
        });
    }
    let (mut levels, mut most_by_node_size) = (Vec::new(), Vec::new());
    for (size, mut paths) in terminals.into_iter().enumerate().rev() {
        let places = 1 << (2 * k - dropped_bits(size));
        let mut most = most_in_a_node(&mut paths, places, size.max(1) as u32);
        most.reverse();
        let (diagonal, connections) = (diagonal[size], paths.len() as u64 / 2);
        let (side, adjacent) = (1 << size, connections - diagonal);
        levels.push(Level { side, adjacent, diagonal, most_terminals: most[0] });
        most_by_node_size.push(most);
    }
    let mut estimate = Estimate { levels, sigma: 1.0 };
    let d0 = estimate.level_density() as f64;
    let holds = |sigma: f64| {
        estimate.levels.iter().zip(&most_by_node_size).all(|(level, most)| {
            let mut allowed = 2.0 * level.side as f64 * d0;
            most[1..].iter().all(|&terminals| {
                allowed *= sigma;
                terminals as f64 <= allowed
            })
        })
    };
    let mut sigmas = (0..SIGMA_STEPS).map(|step| f64::from(step) / f64::from(SIGMA_STEPS));
    estimate.sigma = sigmas.find(|&sigma| holds(sigma)).unwrap_or(1.0);
    estimate
}

impl Estimate {
    /// The same estimates under a σ of your own. Cho's case is 1/2.
    ///
    /// # Errors
    /// It is not from 0 to 1.
    pub fn with_sigma(self, sigma: f64) -> Result<Self, Error> {
        if (0.0..=1.0).contains(&sigma) {
            Ok(Self { sigma, ..self })
        } else {
            Err(Error::Sigma(sigma))
        }
    }

    /// σ, the propagation ratio.
    pub const fn sigma(&self) -> f64 {
        self.sigma
    }

    /// The k levels, from the root downwards.
    pub fn levels(&self) -> &[Level] {
        &self.levels
    }

    /// d0, the highest density of a level on its own.
    pub fn level_density(&self) -> u64 {
        self.levels.iter().map(Level::density).max().unwrap_or(0)
    }

    /// Theorem 2: the density on the cut lines of level i, 2 (1 + Σ_{l<i} (2σ)^l) d0, if there is
    /// such a level.
    pub fn density_at(&self, level: usize) -> Option<f64> {
        self.levels.get(level)?;
        let sum = (0..level).fold(0.0, |sum, _| 1.0 + 2.0 * self.sigma * sum);
        Some(2.0 * (1.0 + sum) * self.level_density() as f64)
    }

    /// Theorem 3: the peak density. It is 2 k d0 at σ = 1/2, and m d0 at σ = 1.
    pub fn density(&self) -> f64 {
        self.density_at(self.levels.len().saturating_sub(1)).unwrap_or(0.0)
    }

    /// The paper's wire space: the square of the peak density.
    pub fn wire_space(&self) -> f64 {
        self.density() * self.density()
    }

    /// α: the share of diagonal connections, over all levels. Without connections it is 0.
    pub fn alpha(&self) -> f64 {
        shares(&self.levels).0
    }

    /// β: the share of adjacent connections, over all levels. Without connections it is 0.
    pub fn beta(&self) -> f64 {
        shares(&self.levels).1
    }

    /// The paper's ceiling on [ω_i](Level::omega), (2α_i + β_i) m² d0, if there is such a level.
    pub fn wire_length_at(&self, level: usize) -> Option<f64> {
        let level = self.levels.get(level)?;
        Some((2.0 * level.alpha() + level.beta()) * self.wire_unit())
    }

    /// Theorem 4 as printed: (2α + β) k m² d0.
    pub fn wire_length(&self) -> f64 {
        (2.0 * self.alpha() + self.beta()) * self.levels.len() as f64 * self.wire_unit()
    }

    /// Theorem 4's form with detours, as printed: (3α + 2β) k m² d0.
    pub fn wire_length_with_detours(&self) -> f64 {
        (3.0 * self.alpha() + 2.0 * self.beta()) * self.levels.len() as f64 * self.wire_unit()
    }

    /// The sum over the levels of (4α_i + 3β_i) m² d0. This one is a bound: shortest routes of the
    /// connections are never longer.
    pub fn sound_wire_length(&self) -> f64 {
        let add = |sum, level: &Level| sum + 4.0 * level.alpha() + 3.0 * level.beta();
        self.levels.iter().fold(0.0, add) * self.wire_unit()
    }

    /// m² d0.
    fn wire_unit(&self) -> f64 {
        (1_u64 << (2 * self.levels.len())) as f64 * self.level_density() as f64
    }
}

fn shares(levels: &[Level]) -> (f64, f64) {
    let diagonal: u64 = levels.iter().map(|level| level.diagonal).sum();
    let adjacent: u64 = levels.iter().map(|level| level.adjacent).sum();
    let all = (diagonal + adjacent).max(1) as f64;
    (diagonal as f64 / all, adjacent as f64 / all)
}
