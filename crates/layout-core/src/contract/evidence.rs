use std::fmt;

/// How far a crate's `check_bound` could confirm a bound that it did not reject.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[must_use = "a bound that rests on search has not been verified"]
#[non_exhaustive]
pub enum Evidence {
    /// The certificate was recounted from the problem, and proves the bound.
    Verified,
    /// The bound rests on an exhaustive search, which `check_bound` does not replay. The crate's
    /// `verify` does.
    Search,
}

impl fmt::Display for Evidence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Verified => "verified",
            Self::Search => "proved by search, so not recounted",
        })
    }
}
