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
    /// For [`TrackArgument::Search`], symmetries of the matrix, each as its moved nets with their
    /// images. They only shorten a replay, which tests each one and ignores a false one.
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Vec::is_empty"))]
    pub symmetries: Vec<Vec<[NetId; 2]>>,
    /// For a search, nets that share gates in pairs, or one net from each of such groups of its
    /// minor. With them a replay skips mirrored orders. It tests them too.
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Vec::is_empty"))]
    pub clique: Vec<NetId>,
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
    /// The minor with these groups holds a tree that needs so many tracks of its lightest net. Two
    /// groups that share a gate need two. A longer list is a centre and then three such lists of one
    /// length, each of which shares a gate with the centre. It needs one track more than they do.
    Tree(Vec<Vec<NetId>>),
    /// Two minors, in which each group of one shares a gate with each group of the other. All groups
    /// of one of them cover one column, so the lighter minor's weight is a bound.
    Mesh([Vec<Vec<NetId>>; 2]),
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
            Self::Tree(nets) => write!(f, "a tree of {} nets", nets.len()),
            Self::Mesh([rows, columns]) => {
                write!(f, "a mesh of {} by {} paths", rows.len(), columns.len())
            }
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
