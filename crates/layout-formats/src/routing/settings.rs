//! How a placement is cut into a grid.

use layout_core::{Direction, Rect, RoutingBuilder, Tiling, Tracks};

use crate::{Cause, Decimal, ReadError, Scale};

/// With nothing else to go by, the die's longer side has this many cells.
const CELLS_A_SIDE: u64 = 64;

/// The grid to lay over a placement. What is left out comes from the files.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "json", derive(serde::Serialize, serde::Deserialize), serde(default))]
#[non_exhaustive]
pub struct GridSettings {
    /// A cell's width and height, in the file's units. Those of a DEF are database units, not microns.
    pub cell_size: Option<[Decimal; 2]>,
    /// The horizontal and the vertical tracks through a cell, in place of any that the files give.
    pub capacity: Option<[u32; 2]>,
}

impl GridSettings {
    /// Sets a cell's width and height.
    #[must_use]
    pub fn with_cell_size(self, width: impl Into<Decimal>, height: impl Into<Decimal>) -> Self {
        Self { cell_size: Some([width.into(), height.into()]), ..self }
    }

    /// Sets the tracks through a cell.
    #[must_use]
    pub fn with_capacity(self, horizontal: u32, vertical: u32) -> Self {
        Self { capacity: Some([horizontal, vertical]), ..self }
    }

    /// The die in cells of the given size, and else of the size that is `usual` for the files.
    pub(crate) fn tiling(
        &self,
        die: Rect,
        usual: [Option<i64>; 2],
        scale: Scale,
    ) -> Result<Tiling, ReadError> {
        let side =
            |axis: usize| match self.cell_size {
                None => Ok(usual[axis]
                    .unwrap_or(die.width().max(die.height()).div_ceil(CELLS_A_SIDE) as i64)),
                Some(size) => scale.to_database(size[axis]).ok_or_else(|| {
                    Cause::Invalid(format!(
                        "a cell size of {} does not fit the file's units",
                        size[axis]
                    ))
                }),
            };
        Ok(Tiling::new(die, side(0)?, side(1)?)?)
    }

    /// A builder on that [`tiling`](Self::tiling), with any tracks that are given.
    pub(crate) fn builder(
        &self,
        die: Rect,
        usual: [Option<i64>; 2],
        scale: Scale,
    ) -> Result<RoutingBuilder, ReadError> {
        let (width, height) = self.tiling(die, usual, scale)?.cell_size();
        let mut builder = RoutingBuilder::new(die, width, height)?;
        for (direction, count) in
            Direction::ALL.into_iter().zip(self.capacity.into_iter().flatten())
        {
            builder.add_tracks(Tracks::per_cell(direction, count), []);
        }
        Ok(builder)
    }
}
