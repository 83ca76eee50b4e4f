use std::fmt;

use super::BlockId;
use crate::{Point, Rect};

/// The most blocks in one [`PackingRule`]: 1,024.
pub const MAX_RULE_BLOCKS: usize = 1 << 10;

/// A rule of a real floorplan. Lengths are in database units.
///
/// The first three kinds are always required. The other five are required too, unless the
/// constraints have a [`penalty`](crate::PackingConstraints::penalty). A block's sides and centre
/// are those of its bounding box, as placed.
///
/// ```
/// use layout_core::{BoxSide, PackingConstraints, PackingRule};
///
/// let constraints = PackingConstraints::default()
///     .with_rule(PackingRule::Grid { step: (4, 10).into(), origin: (0, 0).into() })
///     .with_rule(PackingRule::Boundary { block: 0.into(), sides: vec![BoxSide::Left] })
///     .with_rule(PackingRule::Abut(vec![1.into(), 2.into()]));
/// assert_eq!(constraints.rules[2].to_string(), "the abutment of block 1 and block 2");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
#[non_exhaustive]
pub enum PackingRule {
    /// Each movable block's lower left corner lies on this grid, and a movable soft block's sides
    /// are multiples of its steps. There may be one grid.
    Grid {
        /// The distance between its lines, along x and along y.
        step: Point,
        /// A point on it.
        origin: Point,
    },
    /// The block, grown by its halo, lies in the die and overlaps no other grown block. A halo may
    /// enter a keep-out, and does not count in the packing's box. A block may have one. That of a
    /// fixed block has only to keep clear of the movable ones.
    Halo {
        /// The block.
        block: BlockId,
        /// Left, bottom, right and top, before any turn. They turn with the block.
        margins: [i64; 4],
    },
    /// The block lies inside a rectangle.
    Region {
        /// The block.
        block: BlockId,
        /// The rectangle.
        region: Rect,
    },
    /// The block touches these sides of the die's bounding box or, if the die is no outline, of the
    /// packing's box. It is broken once, however many sides are missed.
    Boundary {
        /// The block.
        block: BlockId,
        /// The sides.
        sides: Vec<BoxSide>,
    },
    /// The blocks are one piece, joined by shared stretches of edge. It is broken once for each
    /// extra piece.
    Abut(Vec<BlockId>),
    /// The blocks have equal width and height. It is broken once for each extra shape.
    SameShape(Vec<BlockId>),
    /// The blocks are symmetric about one axis, which may lie anywhere.
    ///
    /// A pair's outlines are mirror images. So are its pins, if that can be had by giving one of
    /// the two another allowed orientation with the same outline.
    Symmetry {
        /// The blocks that mirror each other.
        pairs: Vec<[BlockId; 2]>,
        /// The blocks whose centre lies on the axis.
        centred: Vec<BlockId>,
        /// Its direction.
        axis: SymmetryAxis,
    },
    /// One edge of all the blocks is level.
    Align {
        /// The blocks.
        blocks: Vec<BlockId>,
        /// The edge.
        edge: AlignedEdge,
    },
}

/// A side of a box.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
pub enum BoxSide {
    /// The least x.
    Left,
    /// The least y.
    Bottom,
    /// The greatest x.
    Right,
    /// The greatest y.
    Top,
}

/// The direction of an axis of symmetry.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
pub enum SymmetryAxis {
    /// Pairs lie side by side.
    Vertical,
    /// Pairs lie one above the other.
    Horizontal,
    /// The packer chooses.
    #[default]
    Either,
}

/// What aligned blocks have level.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "kebab-case")
)]
pub enum AlignedEdge {
    /// The least x.
    Left,
    /// The least y.
    Bottom,
    /// The greatest x.
    Right,
    /// The greatest y.
    Top,
    /// The x of the centre.
    #[cfg_attr(feature = "serde", serde(alias = "center-x"))]
    CentreX,
    /// The y of the centre.
    #[cfg_attr(feature = "serde", serde(alias = "center-y"))]
    CentreY,
}

/// One count of a rule that a placement breaks.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct BrokenRule {
    /// The rule's index in [`rules`](crate::PackingConstraints::rules).
    pub rule: usize,
    /// The blocks at fault: those of the extra piece or shape, or else all that the rule names. For
    /// a grid, one block that is off it.
    pub blocks: Vec<BlockId>,
}

impl BrokenRule {
    /// The rule with this index, broken by these blocks.
    pub fn new(rule: usize, blocks: impl IntoIterator<Item = BlockId>) -> Self {
        Self { rule, blocks: blocks.into_iter().collect() }
    }
}

impl PackingRule {
    /// The blocks that it names, in their order.
    pub fn blocks(&self) -> Vec<BlockId> {
        match self {
            Self::Grid { .. } => Vec::new(),
            Self::Halo { block, .. }
            | Self::Region { block, .. }
            | Self::Boundary { block, .. } => vec![*block],
            Self::Abut(blocks) | Self::SameShape(blocks) | Self::Align { blocks, .. } => {
                blocks.clone()
            }
            Self::Symmetry { pairs, centred, .. } => [pairs.as_flattened(), centred].concat(),
        }
    }

    pub(super) fn blocks_mut(&mut self) -> Vec<&mut BlockId> {
        match self {
            Self::Grid { .. } => Vec::new(),
            Self::Halo { block, .. }
            | Self::Region { block, .. }
            | Self::Boundary { block, .. } => vec![block],
            Self::Abut(blocks) | Self::SameShape(blocks) | Self::Align { blocks, .. } => {
                blocks.iter_mut().collect()
            }
            Self::Symmetry { pairs, centred, .. } => {
                pairs.iter_mut().flatten().chain(centred).collect()
            }
        }
    }
}

/// Its kind and its blocks, such as "the region of block 3".
impl fmt::Display for PackingRule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        /// A longer list of blocks is cut short.
        const SHOWN: usize = 6;
        f.write_str(match self {
            Self::Grid { .. } => "the grid",
            Self::Halo { .. } => "the halo",
            Self::Region { .. } => "the region",
            Self::Boundary { .. } => "the boundary",
            Self::Abut(_) => "the abutment",
            Self::SameShape(_) => "the same shape",
            Self::Symmetry { .. } => "the symmetry",
            Self::Align { .. } => "the alignment",
        })?;
        let blocks = self.blocks();
        for (index, block) in blocks.iter().enumerate().take(SHOWN) {
            let before = match index {
                0 => " of",
                _ if index + 1 == blocks.len() => " and",
                _ => ",",
            };
            write!(f, "{before} {block}")?;
        }
        if blocks.len() > SHOWN { write!(f, " and {} more", blocks.len() - SHOWN) } else { Ok(()) }
    }
}
