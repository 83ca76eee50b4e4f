use num_bigint::BigUint;

use super::table::Weight;

/// An integer with `BITS <= 32` significant bits, whose sums are rounded up.
///
/// The high half is an exponent and the low half a mantissa, which has its top bit set unless the
/// exponent is 0. So the words compare as the numbers do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Ceiling<const BITS: u32>(u64);

impl<const BITS: u32> Ceiling<BITS> {
    const fn parts(word: u64) -> (u64, u64) {
        (word & 0xffff_ffff, word >> 32)
    }

    pub fn value(self) -> BigUint {
        let (mantissa, exponent) = Self::parts(self.0);
        BigUint::from(mantissa) << exponent
    }
}

impl<const BITS: u32> Weight for Ceiling<BITS> {
    const NONE: Self = Self(0);
    const UNIT: Self = Self(1);

    #[inline]
    fn plus(&self, other: &Self) -> Self {
        let (large, exponent) = Self::parts(self.0.max(other.0));
        let (small, small_exponent) = Self::parts(self.0.min(other.0));
        let shift = (exponent - small_exponent).min(32);
        let sum = large + ((small + (1 << shift) - 1) >> shift);
        let carry = sum >> BITS;
        Self((exponent + carry) << 32 | (sum + carry) >> carry)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sums_are_tight_upper_bounds<const BITS: u32>() {
        let mut rng = layout_core::Stream::new(2, 0);
        let mut pool = vec![Ceiling::<BITS>::NONE, Ceiling::UNIT];
        for _ in 0..3000 {
            let (a, b) = (pool[rng.below(pool.len())], pool[pool.len() - 1]);
            for (a, b) in [(a, b), (b, b)] {
                let (exact, sum) = (a.value() + b.value(), a.plus(&b));
                assert!(exact <= sum.value() && sum.value() <= &exact + (&exact >> (BITS - 2)));
                pool.push(sum);
            }
        }
    }

    #[test]
    fn a_sum_is_never_too_small_and_barely_too_large() {
        sums_are_tight_upper_bounds::<4>();
        sums_are_tight_upper_bounds::<32>();
    }
}
