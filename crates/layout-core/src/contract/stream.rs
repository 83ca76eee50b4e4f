use std::convert::Infallible;

use rand::{Rng, SeedableRng, TryRng};
use rand_chacha::ChaCha8Rng;

/// A seeded stream of random numbers (ChaCha8) that is the same on every platform.
///
/// Each pair of seed and index gives an independent stream. The methods here are our own, so a new
/// release of `rand` cannot change a seeded result. It is also a [`rand::Rng`].
///
/// ```
/// use layout_core::Stream;
///
/// let roll = Stream::new(1, 0).below(6);
/// assert!(roll < 6);
/// assert_eq!(Stream::new(1, 0).below(6), roll);
/// ```
#[derive(Clone, Debug)]
pub struct Stream(ChaCha8Rng);

impl Stream {
    /// Stream number `index` of `seed`.
    pub fn new(seed: u64, index: u64) -> Self {
        let mut key = [0; 32];
        key[..8].copy_from_slice(&seed.to_le_bytes());
        let mut generator = ChaCha8Rng::from_seed(key);
        generator.set_stream(index);
        Self(generator)
    }

    /// An exactly uniform integer in `0..bound`, or 0 if that range is empty.
    #[inline]
    pub fn below(&mut self, bound: usize) -> usize {
        let Ok(bound) = u32::try_from(bound) else {
            return self.below_u64(bound as u64) as usize;
        };
        // Lemire's method: reject the few products whose low half would favour some results.
        loop {
            let product = u64::from(self.0.next_u32()) * u64::from(bound);
            let low = product as u32;
            if low >= bound || low >= bound.wrapping_neg() % bound {
                return (product >> 32) as usize;
            }
        }
    }

    /// An exactly uniform integer in `0..bound`, or 0 if that range is empty.
    #[inline]
    pub fn below_u64(&mut self, bound: u64) -> u64 {
        loop {
            let product = u128::from(self.0.next_u64()) * u128::from(bound);
            let low = product as u64;
            if low >= bound || low >= bound.wrapping_neg() % bound {
                return (product >> 64) as u64;
            }
        }
    }

    /// A uniform number in (0, 1), with 32 random bits.
    #[inline]
    pub fn unit(&mut self) -> f64 {
        (f64::from(self.0.next_u32()) + 0.5) / 4_294_967_296.0
    }

    /// True with the given probability.
    #[inline]
    pub fn chance(&mut self, probability: f64) -> bool {
        self.unit() < probability
    }

    /// Puts `items` in a uniformly random order.
    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in (1..items.len()).rev() {
            items.swap(last, self.below(last + 1));
        }
    }
}

impl TryRng for Stream {
    type Error = Infallible;

    #[inline]
    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        self.0.try_next_u32()
    }

    #[inline]
    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        self.0.try_next_u64()
    }

    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        self.0.try_fill_bytes(bytes)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_zero_key_gives_chacha8s_published_test_vector() {
        let mut bytes = [0; 8];
        Stream::new(0, 0).fill_bytes(&mut bytes);
        assert_eq!(bytes, [0x3e, 0x00, 0xef, 0x2f, 0x89, 0x5f, 0x40, 0xd6]);
    }

    #[test]
    fn seeds_and_indices_give_different_streams() {
        let first = |seed, index| Stream::new(seed, index).next_u64();
        assert_ne!(first(0, 1), first(1, 0));
        assert_ne!(first(0, 0), first(0, 1));
    }

    #[test]
    fn ranges_are_covered_evenly() {
        let mut stream = Stream::new(3, 0);
        let mut seen = [0_u32; 3];
        (0..30_000).for_each(|_| seen[stream.below(3)] += 1);
        assert!(seen.iter().all(|count| count.abs_diff(10_000) < 400), "{seen:?}");
        assert_eq!((stream.below(0), stream.below_u64(0), stream.below(1)), (0, 0, 0));
    }
}
