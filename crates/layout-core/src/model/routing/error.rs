use super::{
    GridCell, GridEdge, LayerSegment, MAX_CAPACITY, MAX_GRID_CELLS, MAX_GRID_SIDE, MAX_NET_WEIGHT,
    Segment,
};
use crate::{MAX_COORDINATE, NetId, PackingError, Point};

/// Why data is no routing grid, no design on one, or no routes.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum RoutingError {
    /// A side of the grid is 0, or above [`MAX_GRID_SIDE`].
    #[error("a grid's side must be from 1 to {MAX_GRID_SIDE} cells, not {0}")]
    Side(u64),
    /// The job needs memory for every cell, and there are more than [`MAX_GRID_CELLS`].
    #[error(
        "a grid of {columns} x {rows} is too large to hold; the limit is {MAX_GRID_CELLS} cells"
    )]
    GridTooLarge {
        /// The grid's width.
        columns: u32,
        /// The grid's height.
        rows: u32,
    },
    /// The die has no area, or is out of range.
    #[error("the die must have an area, and lie within {MAX_COORDINATE} of the origin")]
    Die,
    /// A cell's side or a track pitch is 0, negative or out of range.
    #[error("a cell's side or a pitch must be from 1 to {MAX_COORDINATE}, not {0}")]
    Step(i64),
    /// A capacity is above [`MAX_CAPACITY`].
    #[error("a capacity may be at most {MAX_CAPACITY} tracks, not {0}")]
    Capacity(u64),
    /// The grid has no such edge.
    #[error("the grid has no {0}")]
    Edge(GridEdge),
    /// An edge's own capacity, or a blockage, was given where nothing has a capacity.
    #[error("the grid has no capacities to adjust")]
    NoCapacities,
    /// A pin's cell is not in the grid.
    #[error("{net} has a pin in cell {cell}, outside the grid")]
    OutsideGrid {
        /// The net.
        net: NetId,
        /// The pin's cell.
        cell: GridCell,
    },
    /// A pin is not on the die.
    #[error("{net} has a pin at ({}, {}), outside the die", point.x, point.y)]
    OutsideDie {
        /// The net.
        net: NetId,
        /// The pin.
        point: Point,
    },
    /// A count is past its limit.
    #[error("there may be at most {limit} {what}")]
    TooMany {
        /// What is counted.
        what: &'static str,
        /// The most that there may be.
        limit: usize,
    },
    /// A segment is slanted, or leaves the grid.
    #[error("{net} has the segment {segment}, which is slanted or leaves the grid")]
    Segment {
        /// The net.
        net: NetId,
        /// The segment.
        segment: Segment,
    },
    /// The placement does not fit its design.
    #[error(transparent)]
    Placement(#[from] PackingError),
    /// The design has no layer with this number.
    #[error("there is no layer {0}; layers count from 0")]
    Layer(u32),
    /// The design has no such net.
    #[error("there is no {0}")]
    UnknownNet(NetId),
    /// A net's tracks or priority are 0, or above [`MAX_NET_WEIGHT`].
    #[error(
        "the tracks and the priority of {net} must be from 1 to {MAX_NET_WEIGHT}, not {weight}"
    )]
    NetWeight {
        /// The net.
        net: NetId,
        /// What it was given.
        weight: u64,
    },
    /// The share of a derating is not from 0 to 1.
    #[error("the share of the tracks to hold back must be from 0 to 1, not {0}")]
    Derating(f64),
    /// A segment is slanted, or leaves the grid or its layers.
    #[error("{net} has the segment {segment}, which is slanted or leaves the grid or its layers")]
    LayerSegment {
        /// The net.
        net: NetId,
        /// The segment.
        segment: LayerSegment,
    },
    /// The design has layers, and the routes have none.
    #[error("the design has layers, and the routes have none")]
    RoutesWithoutLayers,
}
