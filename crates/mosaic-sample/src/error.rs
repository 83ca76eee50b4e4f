use layout_core::{FloorplanError, PackingError, Point};

/// Why a class, a conversion or a fit was refused.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Zero faces were asked for.
    #[error("a floorplan needs at least one face")]
    NoFaces,
    /// The size is past a stated limit.
    #[error("{faces} faces are too many: the limit for {task} is {limit}")]
    TooManyFaces {
        /// The size asked for.
        faces: usize,
        /// The largest size allowed.
        limit: usize,
        /// What the limit applies to.
        task: &'static str,
    },
    /// A side cannot be touched by that many faces.
    #[error("from 1 to {faces} faces can touch the {side} side, not {touching}")]
    ImpossibleSide {
        /// The size of the floorplan.
        faces: usize,
        /// `"north"` or `"west"`.
        side: &'static str,
        /// The number asked for.
        touching: usize,
    },
    /// Each side's number is possible, but not both at once.
    #[error(
        "no floorplan of {faces} faces has {north} on the north side and {west} on the west: \
         the two must add up to between 3 and {}", faces + 1
    )]
    ImpossibleSides {
        /// The size of the floorplan.
        faces: usize,
        /// The faces asked for on the north side.
        north: usize,
        /// The faces asked for on the west side.
        west: usize,
    },
    /// No floorplan of the class has that many vertical segments.
    #[error("these floorplans have from {least} to {most} vertical segments, not {segments}")]
    ImpossibleSegments {
        /// The number asked for.
        segments: usize,
        /// The fewest possible.
        least: usize,
        /// The most possible.
        most: usize,
    },
    /// The paper has no classification tree for a given number of vertical segments.
    #[error("the classification tree cannot fix the number of vertical segments")]
    NoTreeForSegments,
    /// The floorplan is not one of the class.
    #[error("the floorplan is not in this class")]
    NotInClass,
    /// The rank is not below the class's count.
    #[error("the rank is not below the number of floorplans in the class")]
    RankOutOfRange,
    /// The label with this index covers no face, or more than lie along that side.
    #[error("label {0} covers no face, or more faces than lie along that side")]
    BadLabel(usize),
    /// This value is repeated or too large.
    #[error("not a permutation of 0..n: {0} is repeated or too large")]
    NotPermutation(usize),
    /// The values up to this one hold the pattern 2-41-3 or 3-14-2.
    #[error("not a Baxter permutation: the values up to {0} hold the pattern 2-41-3 or 3-14-2")]
    NotBaxter(usize),
    /// The three lists of a corner block list differ in their number of blocks.
    #[error("the three parts of the corner block list do not agree on the number of blocks")]
    UnevenCornerBlockList,
    /// A code stops in the middle of a label, or lacks its end mark.
    #[error("the code is cut short, or has bytes after its end mark")]
    BadCode,
    /// Four faces meet at this point, so the segments there are ambiguous.
    #[error("four faces meet at ({}, {})", .0.x, .0.y)]
    Crossing(Point),
    /// A side of the box, or the least side, is not from 1 to 2^40.
    #[error("a side must be from 1 to 2^40 units long, not {0}")]
    BadLength(i64),
    /// The floorplan does not fit the box.
    #[error("the box is too small: this floorplan needs {width} x {height}")]
    BoxTooSmall {
        /// The least width that would do.
        width: u128,
        /// The least height that would do.
        height: u128,
    },
    /// A block may not be made of that many faces.
    #[error("a block can be made of 1 to {limit} faces, not {0}", limit = crate::MAX_BLOCK_FACES)]
    BadBlockFaces(usize),
    /// Rectangles are no floorplan.
    #[error(transparent)]
    Floorplan(#[from] FloorplanError),
    /// The blocks are no packing instance.
    #[error(transparent)]
    Packing(#[from] PackingError),
    /// The flip is not one of the floorplan as it is now.
    #[error("the floorplan has no such flip")]
    NoSuchFlip,
    /// There is not one area for each face.
    #[error("there are {areas} areas for {faces} faces")]
    AreaCount {
        /// The areas given.
        areas: usize,
        /// The faces of the floorplan.
        faces: usize,
    },
    /// The face with this index is asked to have no area.
    #[error("face {0} must have an area above 0")]
    ZeroArea(usize),
    /// A tolerance is not above 0 and below 1.
    #[error("a tolerance must be above 0 and below 1, not {0}")]
    BadTolerance(f64),
    /// With whole coordinates, the face with this index is further from its area than the tolerance.
    #[error("face {0} misses its area by more than the tolerance: give the box finer units")]
    AreaMissed(usize),
}

/// Accepts from 1 to `limit` faces.
pub(crate) fn require_faces(faces: usize, limit: usize, task: &'static str) -> Result<(), Error> {
    match faces {
        0 => Err(Error::NoFaces),
        _ if faces > limit => Err(Error::TooManyFaces { faces, limit, task }),
        _ => Ok(()),
    }
}
