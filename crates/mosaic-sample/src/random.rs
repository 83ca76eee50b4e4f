//! Exact random choices. They read only raw words from the generator, so a seeded result does not
//! depend on how a release of `rand` samples ranges.

use std::ops::RangeInclusive;

use num_bigint::BigUint;
use rand::Rng;

/// The probability `yes / all`, with `yes <= all` and `0 < all < 2^127`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Odds {
    pub yes: u128,
    pub all: u128,
}

impl Odds {
    pub const fn inverse(self) -> Self {
        Self { yes: self.all, all: self.yes }
    }

    /// Whether a uniform real number in [0, 1) is below the probability. Its digits are drawn only
    /// until the answer is certain.
    #[inline]
    pub fn toss<R: Rng + ?Sized>(self, rng: &mut R) -> bool {
        let Self { mut yes, all } = self;
        if all >> 96 != 0 {
            return self.toss_by_bits(rng);
        }
        loop {
            let (target, drawn) = (yes << 32, u128::from(rng.next_u32()) * all);
            yes = target.wrapping_sub(drawn);
            if yes >= all {
                return drawn < target;
            }
        }
    }

    /// The same in base 2, which needs only one spare bit.
    #[cold]
    fn toss_by_bits<R: Rng + ?Sized>(self, rng: &mut R) -> bool {
        let Self { mut yes, all } = self;
        loop {
            let word = rng.next_u32();
            for place in 0..32 {
                yes <<= 1;
                let digit = yes >= all;
                if digit != (word >> place & 1 == 1) {
                    return digit;
                }
                yes -= if digit { all } else { 0 };
            }
        }
    }
}

/// A uniform integer in `0..=most`.
pub(crate) fn up_to<R: Rng + ?Sized>(most: u64, rng: &mut R) -> u64 {
    let mask = u64::MAX.checked_shr(most.leading_zeros()).unwrap_or(0);
    loop {
        let drawn = rng.next_u64() & mask;
        if drawn <= most {
            return drawn;
        }
    }
}

/// Where log-concave counts are greatest. `growth(q)` is count(q + 1) / count(q).
pub(crate) fn mode(range: RangeInclusive<u64>, growth: impl Fn(u64) -> Odds) -> u64 {
    let (mut low, mut high) = range.into_inner();
    while low < high {
        let middle = low.midpoint(high);
        let growth = growth(middle);
        if growth.yes > growth.all {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    low
}

/// A number in proportion to such counts. It proposes one uniformly, and keeps it with probability
/// count(q) / count(mode). That is a product of ratios of neighbours, none above 1.
pub(crate) fn log_concave<R: Rng + ?Sized>(
    range: RangeInclusive<u64>,
    mode: u64,
    growth: impl Fn(u64) -> Odds,
    rng: &mut R,
) -> u64 {
    let (least, most) = range.into_inner();
    loop {
        let proposed = least + up_to(most - least, rng);
        if (mode..proposed).all(|q| growth(q).toss(rng))
            && (proposed..mode).rev().all(|q| growth(q).inverse().toss(rng))
        {
            return proposed;
        }
    }
}

/// A uniform integer below `bound`, which is positive.
pub(crate) fn big_below<R: Rng + ?Sized>(bound: &BigUint, rng: &mut R) -> BigUint {
    let words = bound.bits().div_ceil(32);
    loop {
        let digits = (0..words).map(|_| rng.next_u32()).collect();
        let drawn = BigUint::new(digits) >> (32 * words - bound.bits());
        if drawn < *bound {
            return drawn;
        }
    }
}

/// Puts `items` in a uniformly random order.
pub(crate) fn shuffle<T, R: Rng + ?Sized>(items: &mut [T], rng: &mut R) {
    for index in 1..items.len() {
        items.swap(index, up_to(index as u64, rng) as usize);
    }
}

#[cfg(test)]
mod tests {
    use std::convert::Infallible;

    use layout_core::Stream;

    use super::*;

    /// Gives the words of a list.
    struct Script(std::vec::IntoIter<u32>);

    impl rand::TryRng for Script {
        type Error = Infallible;

        fn try_next_u32(&mut self) -> Result<u32, Infallible> {
            Ok(self.0.next().expect("the coin read too many words"))
        }

        fn try_next_u64(&mut self) -> Result<u64, Infallible> {
            unreachable!("a coin reads 32-bit words")
        }

        fn try_fill_bytes(&mut self, _: &mut [u8]) -> Result<(), Infallible> {
            unreachable!("a coin reads 32-bit words")
        }
    }

    #[test]
    fn a_coin_reads_on_while_the_words_match_its_expansion() {
        const THIRD: u32 = 0x5555_5555;
        let toss = |words: Vec<u32>| Odds { yes: 1, all: 3 }.toss(&mut Script(words.into_iter()));
        assert!(toss(vec![THIRD - 1]));
        assert!(!toss(vec![THIRD + 1]));
        assert!(toss(vec![THIRD, THIRD, THIRD - 1]));
        assert!(!toss(vec![THIRD, THIRD, THIRD + 1]));
    }

    #[test]
    fn coins_of_every_width_have_their_probability() {
        let mut rng = Stream::new(1, 0);
        for shift in [0, 60, 93, 94, 124] {
            let mut heads = |yes: u128| {
                let odds = Odds { yes: yes << shift, all: 7 << shift };
                (0..70_000).filter(|_| odds.toss(&mut rng)).count()
            };
            assert_eq!((heads(0), heads(7)), (0, 70_000));
            assert!(heads(2).abs_diff(20_000) < 500, "shift {shift}");
        }
    }
}
