use layout_core::{
    AspectRange, MAX_BLOCKS, MAX_COORDINATE, MAX_CORNERS, Orientation, Orientations, PackingError,
};
use rustc_hash::FxHashMap;

use crate::text::Line;
use crate::{Cause, Decimal, ReadError};

pub(crate) type Corner = [Decimal; 2];

/// A design as its files give it, in names and exact decimals. Once every file is read,
/// [`scale`](Self::scale) chooses database units for it.
#[derive(Clone, Debug, Default)]
pub struct BlockDraft {
    pub(crate) blocks: Vec<DraftBlock>,
    pub(crate) pads: Vec<DraftPad>,
    pub(crate) nets: Vec<DraftNet>,
    /// The corners of the die, where the format has one.
    pub(crate) die: Option<Vec<Corner>>,
    names: FxHashMap<String, Owner>,
}

#[derive(Clone, Debug)]
pub(crate) struct DraftBlock {
    pub name: String,
    /// Where the main file defines it.
    pub line: usize,
    pub shape: DraftShape,
    pub orientations: Orientations,
    pub fixed: Option<Fixed>,
}

#[derive(Clone, Debug)]
pub(crate) enum DraftShape {
    Hard(Vec<Corner>),
    Soft(Decimal, AspectRange),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Fixed {
    pub position: Corner,
    pub orientation: Orientation,
    pub soft_width: Option<Decimal>,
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

/// Where a pin lies, from the centre of its block's bounding box.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Offset {
    Centre,
    Length(Corner),
    Percent(Corner),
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
    ) -> Result<(), ReadError> {
        if self.blocks.len() == MAX_BLOCKS {
            return Err(ReadError::at(line, PackingError::TooManyBlocks));
        }
        if self.names.insert(name.into(), Owner::Block(self.blocks.len())).is_some() {
            return Err(ReadError::at(line, Cause::repeated("name", name)));
        }
        let (name, orientations) = (name.into(), Orientations::ALL);
        self.blocks.push(DraftBlock { name, line, shape, orientations, fixed: None });
        Ok(())
    }

    /// Real files list a pad once for each place where it appears, so a repeat is the same pad.
    pub(crate) fn add_pad(&mut self, name: &str) -> Result<usize, Cause> {
        match *self.names.entry(name.into()).or_insert(Owner::Pad(self.pads.len())) {
            Owner::Block(_) => Err(Cause::repeated("name", name)),
            Owner::Pad(pad) => {
                if pad == self.pads.len() {
                    self.pads.push(DraftPad { name: name.into(), position: None });
                }
                Ok(pad)
            }
        }
    }

    pub(crate) fn find(&self, name: &str) -> Option<Owner> {
        self.names.get(name).copied()
    }
}

/// Takes a coordinate or a length.
pub(crate) fn length(line: &mut Line<'_>, what: &str) -> Result<Decimal, ReadError> {
    let length: Decimal = line.parse(what, |word| word.parse().ok())?;
    if length.to_f64().abs() > MAX_COORDINATE as f64 {
        return Err(line.error(Cause::Limit { what: "a coordinate", limit: MAX_COORDINATE as u64 }));
    }
    Ok(length)
}

/// Takes `(x, y)`, where brackets are punctuation and commas are spaces.
pub(crate) fn corner(line: &mut Line<'_>) -> Result<Corner, ReadError> {
    line.expect("(")?;
    let corner = [length(line, "a corner's x")?, length(line, "a corner's y")?];
    line.expect(")").map(|()| corner)
}

/// Takes as many corners as there are.
pub(crate) fn corners(line: &mut Line<'_>) -> Result<Vec<Corner>, ReadError> {
    let mut corners = vec![corner(line)?];
    while line.peek() == Some("(") {
        if corners.len() > 4 * MAX_CORNERS {
            return Err(line.error(layout_core::PolygonError::TooManyCorners));
        }
        corners.push(corner(line)?);
    }
    Ok(corners)
}

/// Whether only a comment is left. A `#` inside a name starts none.
pub(crate) fn is_over(line: &Line<'_>) -> bool {
    line.peek().is_none_or(|word| word.starts_with('#'))
}

/// Demands that only a comment is left.
pub(crate) fn end(line: &Line<'_>) -> Result<(), ReadError> {
    if is_over(line) { Ok(()) } else { line.end() }
}
