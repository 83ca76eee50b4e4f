use std::borrow::Cow;

use layout_core::collections::NameTable;
use layout_core::{
    AspectRange, MAX_BLOCKS, MAX_COORDINATE, MAX_CORNERS, Orientation, Orientations, PackingError,
};

use super::chip::Chip;
use crate::error::quoted;
use crate::text::Line;
use crate::{Cause, Decimal, ReadError};

pub(crate) type Corner = [Decimal; 2];

/// A short file can use one outline many times, so their corners have a limit of their own.
const MAX_TOTAL_CORNERS: usize = 1 << 23;

/// A design as its files give it, in names and exact decimals.
///
/// Once every file is read, [`scale`](Self::scale) chooses database units for it.
#[derive(Clone, Debug, Default)]
pub struct BlockDraft {
    pub(crate) blocks: Vec<DraftBlock>,
    pub(crate) pads: Vec<DraftPad>,
    pub(crate) nets: Vec<DraftNet>,
    /// The corners of the die, where the format has one.
    pub(crate) die: Option<Vec<Corner>>,
    /// Two opposite corners of each place where no block may lie.
    pub(crate) keep_outs: Vec<[Corner; 2]>,
    /// What a DEF or a Bookshelf placement adds.
    pub(crate) chip: Option<Box<Chip>>,
    names: NameTable,
    owners: Vec<Owner>,
    corner_count: usize,
}

#[derive(Clone, Debug)]
pub(crate) struct DraftBlock {
    /// Its number among the draft's names.
    name: usize,
    /// Where the main file defines it.
    pub line: usize,
    pub shape: DraftShape,
    pub orientations: Orientations,
    pub fixed: Option<Box<Fixed>>,
}

#[derive(Clone, Debug)]
pub(crate) enum DraftShape {
    Hard(Vec<Corner>),
    /// A hard block of this width and height, which needs no allocation.
    Rectangle(Corner),
    Soft(Decimal, AspectRange),
}

impl DraftShape {
    /// A soft block has none.
    pub fn corners(&self) -> Cow<'_, [Corner]> {
        match self {
            Self::Hard(corners) => corners.into(),
            Self::Rectangle(size) => rectangle(*size).into(),
            Self::Soft(..) => Cow::default(),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Fixed {
    pub position: Corner,
    pub orientation: Orientation,
    /// A soft block's width and height after its turn.
    pub soft_size: Option<Corner>,
}

impl Fixed {
    /// A soft block's width before its turn.
    pub fn soft_width(&self) -> Option<Decimal> {
        self.soft_size.map(|size| size[usize::from(self.orientation.swaps_axes())])
    }
}

/// A pad without a position is left out of its nets.
#[derive(Clone, Debug)]
pub(crate) struct DraftPad {
    pub name: String,
    pub position: Option<Corner>,
}

#[derive(Clone, Debug)]
pub(crate) struct DraftNet {
    pub name: Option<String>,
    pub pins: Vec<(Owner, Offset)>,
    pub weight: Decimal,
}

/// What a name stands for, by its index.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Owner {
    Block(usize),
    Pad(usize),
}

/// Where a pin lies: from the centre of its block's bounding box, or `At` a point of its outline's plane.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Offset {
    Centre,
    Length(Corner),
    Percent(Corner),
    At(Corner),
}

impl BlockDraft {
    /// How many blocks it has.
    pub fn block_count(&self) -> usize {
        self.blocks.len()
    }

    /// Whether its files give a die.
    pub fn has_die(&self) -> bool {
        self.die.is_some()
    }

    pub(crate) fn add_block(
        &mut self,
        name: &str,
        line: usize,
        shape: DraftShape,
    ) -> Result<&mut DraftBlock, ReadError> {
        self.corner_count += match &shape {
            DraftShape::Hard(corners) => corners.len(),
            DraftShape::Rectangle(_) => 4,
            DraftShape::Soft(..) => 0,
        };
        if self.corner_count > MAX_TOTAL_CORNERS {
            let (what, limit) = ("the corners of all blocks", MAX_TOTAL_CORNERS as u64);
            return Err(ReadError::at(line, Cause::Limit { what, limit }));
        }
        if self.blocks.len() == MAX_BLOCKS {
            return Err(ReadError::at(line, PackingError::TooManyBlocks));
        }
        if !self.names.insert(name).1 {
            return Err(ReadError::at(line, Cause::repeated("name", name)));
        }
        self.owners.push(Owner::Block(self.blocks.len()));
        let (name, orientations) = (self.owners.len() - 1, Orientations::ALL);
        Ok(self.blocks.push_mut(DraftBlock { name, line, shape, orientations, fixed: None }))
    }

    /// Real files list a pad once for each place where it appears, so a repeat is the same pad.
    pub(crate) fn add_pad(&mut self, name: &str) -> Result<usize, Cause> {
        let (number, is_new) = self.names.insert(name);
        self.owners.extend(is_new.then_some(Owner::Pad(self.pads.len())));
        match self.owners[number] {
            Owner::Block(_) => Err(Cause::repeated("name", name)),
            Owner::Pad(pad) => {
                if pad == self.pads.len() {
                    self.pads.push(DraftPad { name: name.into(), position: None });
                }
                Ok(pad)
            }
        }
    }

    /// Returns a warning if the pad already lies elsewhere.
    pub(crate) fn place_pad(&mut self, pad: usize, at: Corner) -> Option<String> {
        let DraftPad { name, position } = &mut self.pads[pad];
        let stays = *position.get_or_insert(at) != at;
        stays.then(|| format!("the terminal {} keeps its first position", quoted(name)))
    }

    pub(crate) fn name_of(&self, block: &DraftBlock) -> &str {
        self.names.names().get(block.name).unwrap_or_default()
    }

    pub(crate) fn find(&self, name: &str) -> Option<Owner> {
        self.names.find(name).map(|number| self.owners[number])
    }
}

/// Takes a coordinate or a length.
#[inline]
pub(crate) fn length(line: &mut Line<'_>, what: &str) -> Result<Decimal, ReadError> {
    in_range(line.parse(what, |word| word.parse().ok())?).map_err(|cause| line.error(cause))
}

#[inline]
pub(crate) fn in_range(length: Decimal) -> Result<Decimal, Cause> {
    let is_short = length.digits().unsigned_abs() <= MAX_COORDINATE as u128;
    if !is_short && length.to_f64().abs() > MAX_COORDINATE as f64 {
        return Err(Cause::Limit { what: "a coordinate", limit: MAX_COORDINATE as u64 });
    }
    Ok(length)
}

/// The corners of a rectangle from the origin.
pub(crate) fn rectangle([width, height]: Corner) -> Vec<Corner> {
    let zero = Decimal::default();
    vec![[zero, zero], [width, zero], [width, height], [zero, height]]
}

/// Takes `(x, y)`, where brackets are punctuation and commas are spaces.
pub(crate) fn corner(line: &mut Line<'_>) -> Result<Corner, ReadError> {
    line.expect("(")?;
    let corner = [length(line, "a corner's x")?, length(line, "a corner's y")?];
    line.expect(")").map(|()| corner.map(Decimal::without_float_error))
}

/// Takes as many corners as there are.
pub(crate) fn corners(line: &mut Line<'_>) -> Result<Vec<Corner>, ReadError> {
    let mut corners = Vec::with_capacity(4);
    while corners.is_empty() || line.starts_with('(') {
        if corners.len() > 4 * MAX_CORNERS {
            return Err(line.error(layout_core::PolygonError::TooManyCorners));
        }
        corners.push(corner(line)?);
    }
    Ok(corners)
}

/// Whether only a comment is left. A `#` inside a name starts none.
#[inline]
pub(crate) fn is_over(line: &Line<'_>) -> bool {
    line.is_done() || line.starts_with('#')
}

/// Demands that only a comment is left.
pub(crate) fn end(line: &Line<'_>) -> Result<(), ReadError> {
    if is_over(line) { Ok(()) } else { line.end() }
}
