use super::BlockId;
use crate::{Point, Rect};

/// What a packer minimises.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
#[non_exhaustive]
pub enum PackingObjective {
    /// The [`area`](PackingMeasures::area) of the box.
    #[default]
    Area,
    /// The weighted half-perimeter wire length, in half units:
    /// [`twice_wire_length`](PackingMeasures::twice_wire_length).
    WireLength,
    /// A weighted sum of the other two.
    Mixed {
        /// The cost of a unit of area.
        area: u64,
        /// The cost of half a unit of wire.
        wire: u64,
    },
    /// The [`displacement`](PackingMeasures::displacement) from the problem's hint.
    Displacement,
}

impl PackingObjective {
    /// The cost of a unit of area, and of half a unit of wire.
    pub const fn weights(self) -> (u64, u64) {
        match self {
            Self::Area => (1, 0),
            Self::WireLength => (0, 1),
            Self::Mixed { area, wire } => (area, wire),
            Self::Displacement => (0, 0),
        }
    }

    /// What area and wire add to the objective. It saturates at `u128::MAX`.
    pub const fn value(self, area: u128, twice_wire_length: u128) -> u128 {
        let (for_area, for_wire) = self.weights();
        (area.saturating_mul(for_area as u128))
            .saturating_add(twice_wire_length.saturating_mul(for_wire as u128))
    }
}

/// The size and the wire length of a placement.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct PackingMeasures {
    /// The lower left corner of the box: the constraints' [`origin`](crate::PackingConstraints::origin).
    pub origin: Point,
    /// The width of the least box from the origin that holds the blocks.
    pub width: i64,
    /// The height of that box.
    pub height: i64,
    /// Width times height. In a [strip](crate::Die::Width), the strip's width counts.
    pub area: u128,
    /// The sum of the blocks' areas.
    pub block_area: u128,
    /// Twice the weighted half-perimeter wire length, so that pins on half units count exactly.
    pub twice_wire_length: u128,
    /// The objective, with the caller's own cost and the penalty for broken rules.
    pub value: u128,
    /// The sum of the Manhattan distances between each hinted block's lower left corner and its
    /// hint.
    #[cfg_attr(feature = "serde", serde(default))]
    pub displacement: u128,
    /// The caller's own cost, if the problem has one.
    #[cfg_attr(feature = "serde", serde(default))]
    pub own_cost: Option<u128>,
    /// How many [counts](crate::BrokenRule) of rules are broken.
    #[cfg_attr(feature = "serde", serde(default))]
    pub broken: u64,
}

impl PackingMeasures {
    /// The least box from the origin that holds the blocks: a die to route them on.
    pub fn bounding_box(&self) -> Rect {
        let Point { x, y } = self.origin;
        Rect::new(x, y, x.saturating_add(self.width), y.saturating_add(self.height))
    }

    /// The part of the area that no block covers, from 0 to 1.
    pub fn dead_space(&self) -> f64 {
        self.area.saturating_sub(self.block_area) as f64 / self.area.max(1) as f64
    }
}

/// The argument behind a packing's lower bound, or behind the claim that nothing fits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
#[non_exhaustive]
pub enum PackingCertificate {
    /// The box holds the blocks' area, each single block and the fixed blocks. Each net spans its
    /// fixed pins, and the least distance between two of its blocks.
    Sizes,
    /// Nothing fits: the blocks have more area than the die has room.
    NoRoom,
    /// Nothing fits: this block is wider or taller than the die, however it is turned.
    TooLarge(BlockId),
    /// Every way to keep the blocks apart was tried.
    Search,
}
