use std::fmt;
use std::sync::Arc;

use super::{Direction, GridCell, GridEdge, LayerSegment, LayeredRoutes};
use crate::NetId;
use crate::collections::{Lists, paced};

/// A straight run of wire between the centres of two cells.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(from = "[u32; 4]", into = "[u32; 4]")
)]
pub struct Segment {
    /// One end.
    pub from: GridCell,
    /// The other end.
    pub to: GridCell,
}

impl Segment {
    /// The segment between two cells.
    pub fn new(from: impl Into<GridCell>, to: impl Into<GridCell>) -> Self {
        Self { from: from.into(), to: to.into() }
    }

    /// Whether its ends share a row or a column.
    pub const fn is_straight(self) -> bool {
        self.from.x == self.to.x || self.from.y == self.to.y
    }

    /// The edges that it uses, from left to right or upwards. A slanted segment has none.
    pub fn edges(self) -> impl Iterator<Item = GridEdge> + Clone {
        let (low, high) = (self.from.min(self.to), self.from.max(self.to));
        let length = if self.is_straight() { (high.x - low.x) + (high.y - low.y) } else { 0 };
        (0..length).map(move |step| match low.y == high.y {
            true => GridEdge::new(low.x + step, low.y, Direction::Horizontal),
            false => GridEdge::new(low.x, low.y + step, Direction::Vertical),
        })
    }
}

impl From<[u32; 4]> for Segment {
    fn from([x0, y0, x1, y1]: [u32; 4]) -> Self {
        Self::new((x0, y0), (x1, y1))
    }
}

impl From<Segment> for [u32; 4] {
    fn from(Segment { from, to }: Segment) -> Self {
        [from.x, from.y, to.x, to.y]
    }
}

impl fmt::Display for Segment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} to {}", self.from, self.to)
    }
}

/// The segments of every net, in the design's order.
///
/// It is only a claim: the router's `check` says whether they join the pins. A net uses an edge
/// once, however many of its segments cover it. Clones share the data.
///
/// Routes that were made [from](LayeredRoutes) layered ones keep those, and are their view from
/// above. Serde saves only that view, so save [`layered`](Self::layered) where there is one.
///
/// ```
/// use layout_core::{NetId, Routes, Segment};
///
/// let routes: Routes = [[Segment::new((0, 0), (3, 0)), Segment::new((3, 0), (3, 2))]].into_iter().collect();
/// assert_eq!(routes.net(NetId::new(0)).iter().flat_map(|run| run.edges()).count(), 5);
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Routes(Arc<Lists<Segment>>, Option<LayeredRoutes>);

impl Routes {
    /// How many nets have a route, empty ones included.
    pub fn net_count(&self) -> usize {
        self.0.len()
    }

    /// A net's segments. Empty if there is no such net.
    pub fn net(&self, net: NetId) -> &[Segment] {
        &self.0[net.index()]
    }

    /// Every net's segments.
    pub fn nets(&self) -> impl ExactSizeIterator<Item = &[Segment]> + Clone {
        self.0.iter()
    }

    /// The same routes with their layers and vias, if they have any.
    pub const fn layered(&self) -> Option<&LayeredRoutes> {
        self.1.as_ref()
    }

    /// The view from above alone.
    #[must_use]
    pub fn without_layers(&self) -> Self {
        Self(self.0.clone(), None)
    }

    /// A net's segments on the layers. If the routes have none, they lie on layer 0.
    #[doc(hidden)]
    pub fn on_layers(&self, net: NetId) -> impl Iterator<Item = LayerSegment> + Clone {
        let (flat, layered) = match self.layered() {
            Some(layered) => (&[][..], layered.net(net)),
            None => (self.net(net), &[][..]),
        };
        let raised = |&Segment { from: a, to: b }| LayerSegment::new((a.x, a.y, 0), (b.x, b.y, 0));
        flat.iter().map(raised).chain(layered.iter().copied())
    }

    /// As `from`, with pauses.
    #[doc(hidden)]
    pub async fn from_layered_paced(layered: LayeredRoutes) -> Self {
        let mut flat = Lists::default();
        paced::each(layered.nets(), |net| {
            flat.push(net.iter().map(|run| run.flat()).filter(|run| run.from != run.to));
        })
        .await;
        Self(Arc::new(flat), Some(layered))
    }
}

impl From<LayeredRoutes> for Routes {
    fn from(layered: LayeredRoutes) -> Self {
        paced::complete(Self::from_layered_paced(layered))
    }
}

#[doc(hidden)]
impl From<Lists<Segment>> for Routes {
    fn from(lists: Lists<Segment>) -> Self {
        Self(Arc::new(lists), None)
    }
}

impl<L: IntoIterator<Item = Segment>> FromIterator<L> for Routes {
    fn from_iter<I: IntoIterator<Item = L>>(nets: I) -> Self {
        Lists::from_iter(nets).into()
    }
}

#[cfg(feature = "serde")]
impl serde::Serialize for Routes {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Lists::serialize(&self.0, serializer)
    }
}

#[cfg(feature = "serde")]
impl<'de> serde::Deserialize<'de> for Routes {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Lists::deserialize(deserializer).map(Self::from)
    }
}

/// What routes come to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct RoutingMeasures {
    /// The tracks taken beyond each edge's capacity, summed over the edges of all layers. `None`
    /// without capacities.
    pub overflow: Option<u64>,
    /// The most tracks taken on one edge, on all layers together.
    pub density: u64,
    /// The edges used, once for each net and layer.
    pub wire_length: u64,
    /// The steps from one layer to the next.
    pub vias: u64,
    /// The wire length plus the vias, with each net's counted as many times as its priority. This
    /// is the router's second objective.
    pub score: u64,
}

impl RoutingMeasures {
    /// These three measures, of routes without vias or priorities.
    #[doc(hidden)]
    pub const fn new(overflow: Option<u64>, density: u64, wire_length: u64) -> Self {
        Self { overflow, density, wire_length, vias: 0, score: wire_length }
    }
}

/// What routes take of one layer. All are in tracks, summed over its edges.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct LayerUse {
    /// The free tracks.
    pub capacity: u64,
    /// The tracks taken.
    #[cfg_attr(feature = "serde", serde(rename = "use"))]
    pub used: u64,
    /// Those taken beyond an edge's capacity.
    pub overflow: u64,
}
