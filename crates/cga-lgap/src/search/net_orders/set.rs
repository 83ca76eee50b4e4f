//! Bit sets of a fixed length. They use plain loops and are always inlined, since they are the
//! exact search's inner loop.

use std::ops::{BitAnd, BitOr, BitXor, Sub};

use layout_core::collections::bits;

/// A set of up to 64 W nets.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Set<const W: usize>(pub [u64; W]);

impl<const W: usize> Set<W> {
    pub const EMPTY: Self = Self([0; W]);
    pub const FULL: Self = Self([!0; W]);

    #[inline(always)]
    pub fn with(mut self, net: usize) -> Self {
        bits::insert(&mut self.0, net);
        self
    }

    #[inline(always)]
    pub fn is_empty(self) -> bool {
        let mut any = 0;
        for word in &self.0 {
            any |= word;
        }
        any == 0
    }

    #[inline(always)]
    pub fn count(self) -> u32 {
        let mut count = 0;
        for word in &self.0 {
            count += word.count_ones();
        }
        count
    }

    /// A hash that is the same on every platform. Its high bits are the good ones.
    #[inline(always)]
    pub fn hash(self, seed: u64) -> u64 {
        let mix = |hash: u64, word: &u64| {
            (hash.rotate_left(29) ^ word ^ word >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15)
        };
        self.0.iter().fold(seed, mix)
    }

    pub fn members(self) -> impl Iterator<Item = usize> {
        bits::members(self.0)
    }

    /// Visits the members in rising order.
    #[inline(always)]
    pub fn for_each(self, mut visit: impl FnMut(usize)) {
        for at in 0..W {
            let mut word = self.0[at];
            while word != 0 {
                visit(64 * at + word.trailing_zeros() as usize);
                word &= word - 1;
            }
        }
    }
}

impl<const W: usize> FromIterator<usize> for Set<W> {
    fn from_iter<I: IntoIterator<Item = usize>>(nets: I) -> Self {
        nets.into_iter().fold(Self::EMPTY, Self::with)
    }
}

macro_rules! word_by_word {
    ($($operator:ident $method:ident |$a:ident, $b:ident| $word:expr,)*) => {$(
        impl<const W: usize> $operator for Set<W> {
            type Output = Self;

            #[inline(always)]
            fn $method(mut self, other: Self) -> Self {
                for at in 0..W {
                    let ($a, $b) = (self.0[at], other.0[at]);
                    self.0[at] = $word;
                }
                self
            }
        }
    )*};
}

word_by_word! {
    BitOr bitor |a, b| a | b,
    BitAnd bitand |a, b| a & b,
    BitXor bitxor |a, b| a ^ b,
    Sub sub |a, b| a & !b,
}
