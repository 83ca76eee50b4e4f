//! What is asked of a gate matrix, and the arguments behind its bounds.

use std::fmt;

use crate::NetId;

/// What to minimise in a gate matrix.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
#[non_exhaustive]
pub enum GateObjective {
    /// The tracks, and then the wire at that count.
    #[default]
    TracksThenWire,
    /// The tracks alone.
    Tracks,
    /// The wire, in at most this many tracks.
    WireWithin(u64),
}

/// Lower bounds on the tracks and the wire of a gate matrix, each with its argument.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct GateCertificate {
    /// No layout has fewer tracks.
    pub track_bound: u64,
    /// Why not.
    pub track_argument: TrackArgument,
    /// No layout has less wire, among those within the track limit or, without a limit, those with
    /// no more tracks than the best.
    pub wire_bound: u64,
    /// Why not.
    pub wire_argument: WireArgument,
    /// For [`WireArgument::Search`], the groups of nets that were searched. No net is in two, and
    /// the bound is that of the pins plus their crossings. An empty list means one group of all
    /// nets.
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Vec::is_empty"))]
    pub wire_groups: Vec<WireGroup>,
    /// For [`WireArgument::Search`] on a problem without a track limit, the tracks of the best
    /// layout. Without it, a replay must show the bound on the wire for any number of tracks.
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub wire_tracks: Option<u64>,
}

/// Some nets of a gate matrix, on at most 64 different gates, and a bound on their wire.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct WireGroup {
    /// The nets.
    pub nets: Vec<NetId>,
    /// In every order they cross at least this many movable gates on which they have no pin, each
    /// counted with the net's weight.
    pub crossings: u64,
}

/// The argument behind a lower bound on the tracks of a gate matrix.
///
/// A *minor* merges each of some disjoint groups of nets, connected through movable gates, into one
/// net with the least of their weights, and drops the other nets. It never needs more tracks.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
#[non_exhaustive]
pub enum TrackArgument {
    /// So many nets touch or cross one column, whatever the order.
    #[default]
    Column,
    /// In the minor with these groups, each net and those that share a gate with it weigh so much.
    /// They all meet at the last gate of the net that finishes first.
    MinorDegree(Vec<Vec<NetId>>),
    /// An exhaustive search found no narrower order of the minor with these groups.
    MinorSearch(Vec<Vec<NetId>>),
    /// An exhaustive search found no narrower order.
    Search,
    /// An exhaustive search found no narrower order that keeps the [rules](crate::RowRules). The
    /// other arguments hold without them.
    ConstrainedSearch,
}

impl fmt::Display for TrackArgument {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Column => f.write_str("the fullest column"),
            Self::MinorDegree(nets) => write!(f, "the degrees of a minor of {} nets", nets.len()),
            Self::MinorSearch(nets) => {
                write!(f, "exhaustive search of a minor of {} nets", nets.len())
            }
            Self::Search => f.write_str("exhaustive search"),
            Self::ConstrainedSearch => f.write_str("exhaustive search under the rules"),
        }
    }
}

/// The argument behind a lower bound on the wire of a gate matrix.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
#[non_exhaustive]
pub enum WireArgument {
    /// Each net covers its own gates, and the columns that it crosses whatever the order.
    #[default]
    Pins,
    /// Dynamic programming over sets of gates, on the whole matrix or on disjoint groups of nets.
    Search,
}

impl fmt::Display for WireArgument {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Pins => "the pins",
            Self::Search => "search over sets of gates",
        })
    }
}
