use std::collections::BTreeMap;

use super::{AspectRange, BlockId, PackingError, PackingRule, PlacedBlock};
use crate::{Point, Polygon, Rect};

/// The room that blocks may take.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
#[non_exhaustive]
pub enum Die {
    /// Everything above and to the right of the origin.
    #[default]
    Free,
    /// A strip from x = 0 to this width, open at the top. Its area counts the whole width.
    Width(i64),
    /// A fixed outline.
    Outline(Polygon),
}

impl Die {
    /// The outline from (0, 0) to (`width`, `height`).
    ///
    /// # Errors
    /// As [`Polygon::rectangle`].
    pub fn rectangle(width: i64, height: i64) -> Result<Self, PackingError> {
        Ok(Self::Outline(Polygon::rectangle(width, height)?))
    }
}

/// What a packing must respect, besides having no overlap.
///
/// The default asks for nothing. The packer validates them together with the design.
///
/// ```
/// use layout_core::{Die, PackingConstraints, PlacedBlock, Rect};
/// let constraints = PackingConstraints::default()
///     .with_die(Die::rectangle(100, 80)?)
///     .with_fixed(0, PlacedBlock::at((60, 0)))
///     .with_keep_out(Rect::new(0, 0, 10, 10))
///     .with_spacing(2);
/// assert_eq!(constraints.fixed.len(), 1);
/// # Ok::<(), layout_core::PackingError>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(default))]
#[non_exhaustive]
pub struct PackingConstraints {
    /// The room that blocks may take.
    pub die: Die,
    /// The range of width over height of the least box from the [`origin`](Self::origin) that
    /// holds the blocks.
    pub aspect: Option<AspectRange>,
    /// Blocks that must lie just so. Their sets of allowed orientations do not apply. They may
    /// overlap each other and leave the die. Only their parts within the die's bounding box count in
    /// the packing's box.
    pub fixed: BTreeMap<BlockId, PlacedBlock>,
    /// Rectangles that no movable block may enter. Blocks may touch them.
    pub keep_outs: Vec<Rect>,
    /// The least distance between two blocks, in x or in y. It does not apply to the die's edge,
    /// to keep-outs, or between two fixed blocks.
    pub spacing: i64,
    /// A grid, halos, regions, and rules on how blocks lie to the boundary and to each other.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Vec::is_empty"))]
    pub rules: Vec<PackingRule>,
    /// Turns the rules other than the grid, halos and regions into preferences. Each count of a
    /// broken one adds this many millionths to the objective.
    ///
    /// So that this is exact, every value and bound is then in millionths of its usual unit.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Option::is_none"))]
    pub penalty: Option<u64>,
}

impl PackingConstraints {
    /// Sets the [`die`](Self::die).
    #[must_use]
    pub fn with_die(self, die: Die) -> Self {
        Self { die, ..self }
    }

    /// Sets the [`aspect`](Self::aspect) range.
    #[must_use]
    pub fn with_aspect(self, aspect: AspectRange) -> Self {
        Self { aspect: Some(aspect), ..self }
    }

    /// Adds a [`fixed`](Self::fixed) block, or moves it if it is fixed already.
    #[must_use]
    pub fn with_fixed(mut self, block: impl Into<BlockId>, placed: PlacedBlock) -> Self {
        self.fixed.insert(block.into(), placed);
        self
    }

    /// Adds one of the [`keep_outs`](Self::keep_outs).
    #[must_use]
    pub fn with_keep_out(mut self, keep_out: Rect) -> Self {
        self.keep_outs.push(keep_out);
        self
    }

    /// Sets the [`spacing`](Self::spacing).
    #[must_use]
    pub fn with_spacing(self, spacing: i64) -> Self {
        Self { spacing, ..self }
    }

    /// Adds one of the [`rules`](Self::rules).
    #[must_use]
    pub fn with_rule(mut self, rule: PackingRule) -> Self {
        self.rules.push(rule);
        self
    }

    /// Sets the [`penalty`](Self::penalty): 40,000 makes each broken rule cost 4%.
    #[must_use]
    pub fn with_penalty(self, millionths: u64) -> Self {
        Self { penalty: Some(millionths), ..self }
    }

    /// The corner from which a packing's box is measured: the lower left of an outline's bounding
    /// box; else (0, 0), moved left or down as far as a fixed block needs and the die allows.
    pub fn origin(&self) -> Point {
        let positions = self.fixed.values().map(|placed| placed.position);
        let least = positions.fold(Point::default(), |a, b| Point::new(a.x.min(b.x), a.y.min(b.y)));
        match &self.die {
            Die::Free => least,
            Die::Width(_) => Point::new(0, least.y),
            Die::Outline(outline) => {
                let bounds = outline.bounding_box();
                Point::new(bounds.x0(), bounds.y0())
            }
        }
    }
}
