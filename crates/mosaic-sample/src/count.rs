use num_bigint::BigUint;

use crate::class::Padded;
use crate::error::require_faces;
use crate::walk::State;
use crate::{Class, Error};

/// The most faces for which a [`Class`] is counted, ranked and unranked.
pub const MAX_COUNTED_FACES: usize = 200_000;

impl Class {
    /// The number of floorplans in the class. Takes O(f) operations on numbers of O(f) bits.
    ///
    /// ```
    /// let count = mosaic_sample::Class::new(20)?.count()?;
    /// assert_eq!(count.to_string(), "29949238543316");
    /// # Ok::<(), mosaic_sample::Error>(())
    /// ```
    ///
    /// # Errors
    /// There are more than [`MAX_COUNTED_FACES`] faces.
    pub fn count(&self) -> Result<BigUint, Error> {
        Ok(self.countable()?.counts().map(|(_, count)| count).sum())
    }

    pub(crate) fn countable(&self) -> Result<Padded, Error> {
        require_faces(self.faces(), MAX_COUNTED_FACES, "exact counts and ranks")?;
        Ok(self.padded())
    }
}

impl Padded {
    /// Each number of vertical segments, rising, with its count.
    pub fn counts(&self) -> impl Iterator<Item = (u64, BigUint)> {
        let first = *self.q.start();
        let mut count = self.state(first).count();
        self.q.clone().map(move |q| {
            if q > first {
                let growth = self.state(q - 1).growth();
                count *= growth.yes;
                count /= growth.all;
            }
            (q, count.clone())
        })
    }
}

impl State {
    fn count(self) -> BigUint {
        let Self { p, q, a, b } = self;
        if p == 0 || q == 0 {
            return BigUint::ONE;
        }
        let m = p + q;
        let paths = binomial(m + 2, q + 1) * binomial(m - a, p) * binomial(m - b, q);
        paths * self.d() * ((a + 1) * (b + 1)) / ((m + 1) * (m + 2)) / ((m - a) * (m - b))
    }
}

/// The ways to choose `k` of `n`, for `k <= n`.
pub(crate) fn binomial(n: u64, k: u64) -> BigUint {
    (0..k.min(n - k)).fold(BigUint::ONE, |ways, i| ways * (n - i) / (i + 1))
}
