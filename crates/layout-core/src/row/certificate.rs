/// The argument behind a lower bound on the width of a row.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(tag = "argument", rename_all = "snake_case")
)]
#[non_exhaustive]
pub enum WidthCertificate {
    /// The nets that reach one edge all cross the outer gap there, and half the nets of a cell
    /// cross a gap beside it.
    Degree,
    /// An exhaustive search found no narrower order.
    Search,
}

impl std::fmt::Display for WidthCertificate {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(match self {
            Self::Degree => "degrees",
            Self::Search => "exhaustive search",
        })
    }
}
