//! Which of a file's layers are routed on, and how much of each.

use std::collections::BTreeMap;
use std::fmt;
use std::ops::Range;
use std::str::FromStr;

use layout_core::{Derating, RoutingDesign};

use crate::error::quoted;
use crate::{Cause, ReadError, Warning};

/// The layers to route on. As text it is `auto`, `all` or `FIRST:LAST`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(
    feature = "json",
    derive(serde::Serialize, serde::Deserialize),
    serde(try_from = "String", into = "String")
)]
#[non_exhaustive]
pub enum LayerRange {
    /// All but the lowest, which holds the cells' pins.
    Auto,
    /// All.
    All,
    /// From one to another, both included. Each is a name, or else a number from 1.
    Between(String, String),
}

impl FromStr for LayerRange {
    type Err = ReadError;

    fn from_str(text: &str) -> Result<Self, ReadError> {
        match text.split_once(':').map(|(first, last)| (first.trim(), last.trim())) {
            Some((first, last)) if !first.is_empty() && !last.is_empty() => {
                Ok(Self::Between(first.into(), last.into()))
            }
            None if text.trim().eq_ignore_ascii_case("auto") => Ok(Self::Auto),
            None if text.trim().eq_ignore_ascii_case("all") => Ok(Self::All),
            _ => {
                let what = "auto, all, or two layers such as metal2:metal6".into();
                Err(Cause::Expected { what, found: quoted(text) }.into())
            }
        }
    }
}

impl fmt::Display for LayerRange {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Auto => f.pad("auto"),
            Self::All => f.pad("all"),
            Self::Between(first, last) => write!(f, "{first}:{last}"),
        }
    }
}

impl TryFrom<String> for LayerRange {
    type Error = ReadError;

    fn try_from(text: String) -> Result<Self, ReadError> {
        text.parse()
    }
}

impl From<LayerRange> for String {
    fn from(range: LayerRange) -> Self {
        range.to_string()
    }
}

/// How a file's layers are taken. By default all their tracks are summed into two dimensions.
///
/// ```
/// use layout_core::Derating;
/// use layout_formats::{LayerRange, LayerSettings};
///
/// let settings = LayerSettings::default()
///     .with_range(LayerRange::Auto)
///     .with_derating(Derating::percent(30))
///     .with_layer_derating("metal2", Derating::percent(90));
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "json", derive(serde::Serialize, serde::Deserialize), serde(default))]
#[non_exhaustive]
pub struct LayerSettings {
    /// The layers to route on, with vias.
    pub range: Option<LayerRange>,
    /// The share that is held back on each layer without one of its own.
    pub derating: Derating,
    /// The layers that have one, by name or number.
    pub layer_deratings: BTreeMap<String, Derating>,
}

impl LayerSettings {
    /// Routes on these layers.
    #[must_use]
    pub fn with_range(self, range: LayerRange) -> Self {
        Self { range: Some(range), ..self }
    }

    /// Holds back this share of every layer.
    #[must_use]
    pub fn with_derating(self, derating: Derating) -> Self {
        Self { derating, ..self }
    }

    /// Holds back this share of one layer instead.
    #[must_use]
    pub fn with_layer_derating(mut self, layer: impl Into<String>, derating: Derating) -> Self {
        self.layer_deratings.insert(layer.into(), derating);
        self
    }

    /// The layers that keep their tracks, among those with these names.
    pub(crate) fn routed(&self, names: &[&str]) -> Result<Range<usize>, ReadError> {
        let range = match &self.range {
            None | Some(LayerRange::All) => return Ok(0..names.len()),
            Some(LayerRange::Auto) => 1..names.len(),
            Some(LayerRange::Between(first, last)) => find(names, first)?..find(names, last)? + 1,
        };
        let why = match self.range {
            _ if !range.is_empty() => return Ok(range),
            Some(LayerRange::Auto) => "there is no layer above the lowest, so route on all",
            _ => "the first layer of the range lies above its last",
        };
        Err(Cause::Invalid(why.into()).into())
    }

    /// Derates a design that has layers, and sums them unless there is a range.
    pub(crate) fn apply(
        &self,
        mut design: RoutingDesign,
        warnings: &mut Vec<Warning>,
    ) -> Result<RoutingDesign, ReadError> {
        let names: Vec<&str> = design.layers().iter().map(|layer| layer.name()).collect();
        let mut deratings = vec![None; names.len()];
        for (name, &derating) in &self.layer_deratings {
            let layer = find(&names, name)?;
            if deratings[layer].replace(derating).is_some() {
                return Err(Cause::repeated("derating of the layer", name).into());
            }
            if !design.layers()[layer].has_tracks() {
                let text = format!(
                    "the layer {} is not routed on, so its derating changes nothing",
                    quoted(name)
                );
                warnings.push(Warning::new(None, text));
            }
        }
        if self.derating != Derating::default() || !self.layer_deratings.is_empty() {
            design = design.derated(|layer| deratings[layer as usize].unwrap_or(self.derating));
        }
        Ok(if self.range.is_some() { design } else { design.without_layers() })
    }
}

/// The layer with this name, or with this name in another case, or with this number from 1.
pub(super) fn find(names: &[&str], name: &str) -> Result<usize, Cause> {
    let numbered = || name.parse::<usize>().ok()?.checked_sub(1).filter(|&at| at < names.len());
    let similar = || names.iter().position(|own| own.eq_ignore_ascii_case(name));
    names.iter().position(|&own| own == name).or_else(similar).or_else(numbered).ok_or_else(|| {
        let all = names.iter().map(|name| quoted(name)).collect::<Vec<_>>().join(", ");
        Cause::Invalid(format!("there is no routing layer {}; there are {all}", quoted(name)))
    })
}
