use super::Decimal;

/// The finest scale divides this, so that a length, and an area too, is an exact [`Decimal`].
const FINEST: u64 = 10_u64.pow(18);

/// How many database units make one unit of a file.
///
/// ```
/// use layout_formats::{Decimal, Scale};
///
/// let side: Decimal = "2.25".parse()?;
/// let scale = Scale::ONE.refined_for(side).unwrap();
/// assert_eq!((scale.per_unit(), scale.to_database(side)), (4, Some(9)));
/// assert_eq!(scale.to_file(9), side);
/// # Ok::<(), layout_formats::DecimalError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Scale(u64);

impl Scale {
    /// The file's units are the database's.
    pub const ONE: Self = Self(1);

    /// The scale with `per_unit` database units to the file's unit, if that divides 10^18.
    pub fn new(per_unit: u64) -> Option<Self> {
        (per_unit > 0 && FINEST.is_multiple_of(per_unit)).then_some(Self(per_unit))
    }

    /// Database units in one unit of the file.
    pub fn per_unit(self) -> u64 {
        self.0
    }

    /// The coarsest multiple of this scale in which `length` is whole, if there is one.
    pub fn refined_for(self, length: Decimal) -> Option<Self> {
        let one = 10_u128.pow(length.places());
        let needed = one / gcd(one, length.digits().unsigned_abs());
        let factor = needed / gcd(needed, self.0.into());
        Self::new(u64::try_from(factor).ok()?.checked_mul(self.0)?)
    }

    /// A length of the file in database units, if it is whole in them and fits.
    pub fn to_database(self, length: Decimal) -> Option<i64> {
        let (scaled, one) =
            (length.digits().checked_mul(self.0.into())?, 10_i128.pow(length.places()));
        i64::try_from(scaled / one).ok().filter(|_| scaled % one == 0)
    }

    /// A length of the file in database units, rounded down.
    pub(crate) fn floor_to_database(self, length: Decimal) -> Option<i64> {
        let scaled = length.digits().checked_mul(self.0.into())?;
        scaled.div_euclid(10_i128.pow(length.places())).try_into().ok()
    }

    /// A length in the file's units, exactly.
    pub fn to_file(self, length: i64) -> Decimal {
        // An i64 times at most 10^18 fits, with at most 18 places.
        self.divide(length.into(), 1).unwrap_or_default()
    }

    /// A measure of `dimensions` 1 (a long length) or 2 (an area) in the file's units, exactly, if
    /// a [`Decimal`] holds it.
    pub fn divide(self, measure: i128, dimensions: u32) -> Option<Decimal> {
        // The scale is a product of twos and fives, and the more numerous set the places.
        let twos = self.0.trailing_zeros();
        let places = twos.max((self.0 >> twos).ilog(5));
        let factor = i128::from(10_u64.pow(places) / self.0).checked_pow(dimensions)?;
        Decimal::new(measure.checked_mul(factor)?, places.checked_mul(dimensions)?)
    }
}

pub(crate) fn gcd(a: u128, b: u128) -> u128 {
    if b == 0 { a } else { gcd(b, a % b) }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn a_refined_scale_carries_a_length_there_and_back(
            digits in -1_000_000_i128..1_000_000, places in 0..7_u32, start in 0..4_u32,
        ) {
            let length = Decimal::new(digits, places).unwrap();
            let scale = Scale::new(2_u64.pow(start)).unwrap().refined_for(length).unwrap();
            prop_assert_eq!(scale.to_file(scale.to_database(length).unwrap()), length);
        }
    }

    #[test]
    fn inexact_conversions_are_refused() {
        let tenth: Decimal = "0.1".parse().unwrap();
        assert_eq!((Scale::new(3), Scale::new(0), Scale(4).to_database(tenth)), (None, None, None));
        assert_eq!(Scale(4).divide(1, 2).unwrap().to_string(), "0.0625");
        assert_eq!(Scale(1 << 18).to_file(i64::MIN).to_string(), "-35184372088832");
    }
}
