//! What a [`LayeredBuilder`](super::LayeredBuilder) is given: layers of metal, and pins on them.

use super::{GridEdge, Tracks};
use crate::Rect;

/// The tracks and obstructions of one layer. Without tracks, it holds only pins and vias.
///
/// A wire keeps to its track from the middle of one cell to the middle of the next, and to the
/// die's rim in an outer cell. So an edge's capacity is its tracks that no obstruction touches
/// anywhere along that stretch.
///
/// What is obstructed on all layers with tracks is a wall. Where walls cut a cell into pieces, only
/// the tracks through one piece count: that with the cell's middle, or else the largest.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MetalLayer {
    pub(super) name: String,
    pub(super) tracks: Vec<Tracks>,
    pub(super) obstructions: Vec<Rect>,
    pub(super) wire_width: u64,
    pub(super) overrides: Vec<(GridEdge, u32)>,
}

impl MetalLayer {
    /// A layer without tracks or obstructions.
    pub fn new(name: impl Into<String>) -> Self {
        let (tracks, obstructions, overrides) = Default::default();
        Self { name: name.into(), tracks, obstructions, wire_width: 0, overrides }
    }

    /// Adds tracks, which give the layer their direction. Tracks that coincide count once.
    #[must_use]
    pub fn with_tracks(mut self, tracks: Tracks) -> Self {
        self.tracks.push(tracks);
        self
    }

    /// Adds obstructions. They may overlap, and reach beyond the die.
    #[must_use]
    pub fn with_obstructions(mut self, obstructions: impl IntoIterator<Item = Rect>) -> Self {
        self.obstructions.extend(obstructions);
        self
    }

    /// Sets the width of a wire, 0 by default. An obstruction also takes the tracks within half of
    /// it.
    #[must_use]
    pub fn with_wire_width(self, wire_width: u64) -> Self {
        Self { wire_width, ..self }
    }

    /// Gives edges these capacities, whatever their tracks and obstructions. The last one for an
    /// edge counts.
    #[must_use]
    pub fn with_capacities(mut self, edges: impl IntoIterator<Item = (GridEdge, u32)>) -> Self {
        self.overrides.extend(edges);
        self
    }
}

/// The shapes of one pin, over all its ports.
///
/// It is reached in each cell that a shape overlaps, on that shape's layer. Where an obstruction
/// takes the track behind a shape, as at the side of a macro, it is also reached from the next cell
/// along the free end of that track. It is not reached from its own cell if a wall on all layers
/// parts it from the cell's middle, but from the nearest cells on its side.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MetalPin {
    pub(super) shapes: Vec<(u32, Rect)>,
    pub(super) is_reached_by_via: bool,
}

impl MetalPin {
    /// The pin with these shapes, each with the number of its layer. A shape may be a point.
    pub fn new(shapes: impl IntoIterator<Item = (u32, Rect)>) -> Self {
        Self { shapes: shapes.into_iter().collect(), is_reached_by_via: false }
    }

    /// Marks a pin that wires come down to, such as a standard cell's. The metal beside it is then
    /// no reason to reach it from the next cell, unless that is a wall on all layers.
    #[must_use]
    pub fn reached_by_via(self) -> Self {
        Self { is_reached_by_via: true, ..self }
    }
}
