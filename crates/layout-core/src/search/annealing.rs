//! Annealing schedules that never read a budget or a clock, on portable arithmetic.

use crate::Stream;

/// e to the `x`, with the same bits on every platform.
#[inline]
pub fn exp(x: f64) -> f64 {
    libm::exp(x)
}

/// The natural logarithm, with the same bits on every platform.
#[inline]
pub fn ln(x: f64) -> f64 {
    libm::log(x)
}

/// The cosine, with the same bits on every platform.
pub fn cos(x: f64) -> f64 {
    libm::cos(x)
}

/// The Metropolis rule: whether to take a move that raises the cost by `rise`.
#[inline]
pub fn accepts(rise: f64, temperature: f64, stream: &mut Stream) -> bool {
    // Past 22 the chance is below the stream's resolution.
    rise <= 0.0 || (rise < 22.0 * temperature && stream.chance(exp(-rise / temperature)))
}

/// A geometric schedule between two positive values, such as temperatures or penalties.
///
/// ```
/// let cooling = layout_core::search::Cooling::new(100.0, 1.0);
/// assert!((cooling.at(0.5) - 10.0).abs() < 1e-9);
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Cooling {
    start: f64,
    log_ratio: f64,
}

impl Cooling {
    /// The schedule from `start` to `end`.
    pub fn new(start: f64, end: f64) -> Self {
        Self { start, log_ratio: ln(end / start) }
    }

    /// The value when `progress`, from 0 to 1, of the round is done.
    pub fn at(&self, progress: f64) -> f64 {
        self.start * exp(self.log_ratio * progress)
    }
}

/// The lengths of ever longer rounds. Whenever the run ends, a fixed part of all its work has gone
/// into the last finished round, so no engine needs to know its budget.
///
/// ```
/// let lengths: Vec<u64> = layout_core::search::Rounds::new(100, 50).take(3).collect();
/// assert_eq!(lengths, [100, 150, 225]);
/// ```
#[derive(Clone, Debug)]
pub struct Rounds {
    length: u64,
    growth_percent: u64,
}

impl Rounds {
    /// Rounds that start at `first` and grow by `growth_percent` each, rounded up.
    pub fn new(first: u64, growth_percent: u64) -> Self {
        Self { length: first.max(1), growth_percent }
    }
}

impl Iterator for Rounds {
    type Item = u64;

    fn next(&mut self) -> Option<u64> {
        let growth = self.length.saturating_mul(self.growth_percent).div_ceil(100);
        let next = self.length.saturating_add(growth);
        Some(std::mem::replace(&mut self.length, next))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rises_are_taken_at_the_boltzmann_rate() {
        let mut stream = Stream::new(0, 0);
        let taken = (0..20_000).filter(|_| accepts(2.0, 2.0, &mut stream)).count();
        assert!(taken.abs_diff(7358) < 300, "{taken}");
        assert!(accepts(0.0, 0.0, &mut stream) && !accepts(1.0, 0.0, &mut stream));
    }
}
