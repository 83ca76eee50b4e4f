use std::fmt;

use super::RoutingError;

const WHOLE: u32 = 1_000_000_000;

/// The share of a layer's tracks that is held back, from 0 to 1, as a decimal of up to nine places.
///
/// ```
/// use layout_core::Derating;
///
/// let derating = Derating::new(0.9)?;
/// assert_eq!([20, 19, 3, 0].map(|tracks| derating.kept(tracks)), [2, 1, 1, 0]);
/// # Ok::<(), layout_core::RoutingError>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(try_from = "f64", into = "f64")
)]
pub struct Derating(u32);

impl Derating {
    /// Holds back `share`, which is rounded to nine places. So 0.9 is exactly nine tenths.
    ///
    /// # Errors
    /// The share is not from 0 to 1.
    pub fn new(share: f64) -> Result<Self, RoutingError> {
        if !(0.0..=1.0).contains(&share) {
            return Err(RoutingError::Derating(share));
        }
        Ok(Self((share * f64::from(WHOLE)).round() as u32))
    }

    /// Holds back so many hundredths, and all from 100 on.
    pub fn percent(percent: u32) -> Self {
        Self(percent.min(100) * (WHOLE / 100))
    }

    /// The share that is held back.
    pub fn share(self) -> f64 {
        f64::from(self.0) / f64::from(WHOLE)
    }

    /// What an edge keeps of its tracks, rounded down. One that had any keeps at least one, unless
    /// all are held back.
    pub fn kept(self, tracks: u32) -> u32 {
        let kept = u64::from(tracks) * u64::from(WHOLE - self.0) / u64::from(WHOLE);
        (kept as u32).max(u32::from(tracks > 0 && self.0 < WHOLE))
    }
}

impl TryFrom<f64> for Derating {
    type Error = RoutingError;

    fn try_from(share: f64) -> Result<Self, RoutingError> {
        Self::new(share)
    }
}

impl From<Derating> for f64 {
    fn from(derating: Derating) -> Self {
        derating.share()
    }
}

/// As a percentage, such as `45%`.
impl fmt::Display for Derating {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}%", f64::from(self.0) / f64::from(WHOLE / 100))
    }
}
