//! Lemma 3.1.

use num_bigint::BigUint;

use crate::count::binomial;
use crate::error::require_faces;
use crate::{Error, MAX_COUNTED_FACES};

/// |C(f, r)|: the floorplans with f faces and r vertical segments. Takes O(f) operations on numbers
/// of O(f) bits.
///
/// ```
/// assert_eq!(mosaic_sample::yamanaka_nakano::count_by_segments(5, 2)?, 50_u32.into());
/// # Ok::<(), mosaic_sample::Error>(())
/// ```
///
/// # Errors
/// `faces` is 0 or above [`MAX_COUNTED_FACES`].
pub fn count_by_segments(faces: usize, segments: usize) -> Result<BigUint, Error> {
    require_faces(faces, MAX_COUNTED_FACES, "exact counts and ranks")?;
    if segments >= faces {
        return Ok(BigUint::ZERO);
    }
    let (choose, r) = (|k| binomial(faces as u64 + 1, k), segments as u64);
    Ok(choose(r) * choose(r + 1) * choose(r + 2) / (choose(1) * choose(2)))
}

/// |C(f, n, w, r)|: the floorplans with f faces, n of them on the north side and w on the west, and
/// r vertical segments. Takes O(f) operations on numbers of O(f) bits.
///
/// ```
/// assert_eq!(mosaic_sample::yamanaka_nakano::count_by_sides(6, 3, 2, 3)?, 25_u32.into());
/// # Ok::<(), mosaic_sample::Error>(())
/// ```
///
/// # Errors
/// `faces` is 0 or above [`MAX_COUNTED_FACES`].
pub fn count_by_sides(
    faces: usize,
    north: usize,
    west: usize,
    segments: usize,
) -> Result<BigUint, Error> {
    require_faces(faces, MAX_COUNTED_FACES, "exact counts and ranks")?;
    if north > faces || west > faces || segments >= faces {
        return Ok(BigUint::ZERO);
    }
    let choose = |n: usize, k: usize| binomial(n as u64, k as u64);
    Ok(sum_over_segments(faces, north, west, segments..=segments, choose))
}

/// The sum of |C(f, n, w, r)| over some r below f. `choose(n, k)` is called only with `k <= n`.
pub(super) fn sum_over_segments(
    faces: usize,
    north: usize,
    west: usize,
    segments: impl Iterator<Item = usize>,
    choose: impl Fn(usize, usize) -> BigUint,
) -> BigUint {
    let choose = |n: i64, k: i64| match (n, k) {
        (-1, -1) => BigUint::ONE,
        _ if (0..=n).contains(&k) => choose(n as usize, k as usize),
        _ => BigUint::ZERO,
    };
    let [f, n, w] = [faces, north, west].map(|number| number as i64);
    let term = |r: i64| {
        let all = choose(f - n - 1, f - r - 2) * choose(f - w - 1, r - 1);
        let crossing = choose(f - n - 1, f - r - 1) * choose(f - w - 1, r);
        if all > crossing { choose(f + 1, r + 1) * (all - crossing) } else { BigUint::ZERO }
    };
    segments.map(|r| term(r as i64)).sum::<BigUint>() * (w * n) as u64 / (f * (f + 1)) as u64
}
