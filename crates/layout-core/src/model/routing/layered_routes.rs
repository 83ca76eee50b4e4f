use std::fmt;
use std::sync::Arc;

use super::{GridEdge, LayerCell, Segment};
use crate::NetId;
use crate::collections::Lists;

/// A straight run of wire on one layer, or a stack of vias in one cell.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(from = "[u32; 6]", into = "[u32; 6]")
)]
pub struct LayerSegment {
    /// One end.
    pub from: LayerCell,
    /// The other end.
    pub to: LayerCell,
}

impl LayerSegment {
    /// The segment between two cells.
    pub fn new(from: impl Into<LayerCell>, to: impl Into<LayerCell>) -> Self {
        Self { from: from.into(), to: to.into() }
    }

    /// Whether its ends differ in at most one of column, row and layer.
    pub const fn is_straight(self) -> bool {
        let (a, b) = (self.from, self.to);
        (a.cell.x != b.cell.x) as u8 + (a.cell.y != b.cell.y) as u8 + (a.layer != b.layer) as u8
            <= 1
    }

    /// The same run without its layer. A stack of vias becomes a point.
    pub const fn flat(self) -> Segment {
        Segment { from: self.from.cell, to: self.to.cell }
    }

    /// The edges that it uses, on the layer of its ends. A stack of vias has none.
    pub fn edges(self) -> impl Iterator<Item = GridEdge> + Clone {
        if self.is_straight() { self.flat() } else { Segment::default() }.edges()
    }

    /// The cells that it passes, from the lower end, both ends included. A slanted segment has none.
    pub fn cells(self) -> impl Iterator<Item = LayerCell> + Clone {
        let (low, high) = (self.from.min(self.to), self.from.max(self.to));
        let ends = [(low.cell.x, high.cell.x), (low.cell.y, high.cell.y), (low.layer, high.layer)];
        let length = ends.iter().map(|&(a, b)| a.abs_diff(b)).max().unwrap_or(0);
        (0..=length).filter(move |_| self.is_straight()).map(move |step| {
            let [x, y, layer] = ends.map(|(a, b)| if a == b { a } else { a + step });
            LayerCell::new(x, y, layer)
        })
    }
}

impl From<[u32; 6]> for LayerSegment {
    fn from([x0, y0, layer0, x1, y1, layer1]: [u32; 6]) -> Self {
        Self::new((x0, y0, layer0), (x1, y1, layer1))
    }
}

impl From<LayerSegment> for [u32; 6] {
    fn from(LayerSegment { from, to }: LayerSegment) -> Self {
        [from.cell.x, from.cell.y, from.layer, to.cell.x, to.cell.y, to.layer]
    }
}

impl fmt::Display for LayerSegment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} to {}", self.from, self.to)
    }
}

/// The wires and vias of every net, in the design's order. Clones share the data.
///
/// The router takes and gives them within [`Routes`](super::Routes), which add the two-dimensional
/// view.
///
/// ```
/// use layout_core::{LayerSegment, LayeredRoutes, NetId, Routes, Segment};
///
/// let net = [LayerSegment::new((0, 0, 0), (0, 0, 1)), LayerSegment::new((0, 0, 1), (3, 0, 1))];
/// let routes = Routes::from(LayeredRoutes::from_iter([net]));
/// assert_eq!(routes.net(NetId::new(0)), [Segment::new((0, 0), (3, 0))]);
/// assert_eq!(routes.layered().map(|layered| layered.net(NetId::new(0))), Some(&net[..]));
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(transparent))]
pub struct LayeredRoutes(Arc<Lists<LayerSegment>>);

impl LayeredRoutes {
    /// How many nets have a route, empty ones included.
    pub fn net_count(&self) -> usize {
        self.0.len()
    }

    /// A net's segments. Empty if there is no such net.
    pub fn net(&self, net: NetId) -> &[LayerSegment] {
        &self.0[net.index()]
    }

    /// Every net's segments.
    pub fn nets(&self) -> impl ExactSizeIterator<Item = &[LayerSegment]> + Clone {
        self.0.iter()
    }
}

#[doc(hidden)]
impl From<Lists<LayerSegment>> for LayeredRoutes {
    fn from(lists: Lists<LayerSegment>) -> Self {
        Self(Arc::new(lists))
    }
}

impl<L: IntoIterator<Item = LayerSegment>> FromIterator<L> for LayeredRoutes {
    fn from_iter<I: IntoIterator<Item = L>>(nets: I) -> Self {
        Lists::from_iter(nets).into()
    }
}
