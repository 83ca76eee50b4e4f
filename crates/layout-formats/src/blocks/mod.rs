//! Blocks to pack, with their pads and nets.
//!
//! A reader fills a [`BlockDraft`] with names and exact decimals. A new format needs a variant of
//! [`BlockFormat`], and a module beside `bookshelf` with `recognises` and `read`.

pub(crate) mod bookshelf;
pub(crate) mod chip;
mod corner_list;
mod course;
pub(crate) mod draft;
pub(crate) mod hint;
mod places;
mod scaled;
pub(crate) mod units;
mod yal;

pub use bookshelf::{Companion, write_pl};
pub use draft::BlockDraft;
pub use hint::PackHint;
pub use scaled::ScaledDesign;
pub(crate) use scaled::block_name;
pub use units::PackingUnits;

use crate::text::has_line;
use crate::{Cause, Format, Parsed, ReadError};

/// The formats that hold blocks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum BlockFormat {
    /// Bookshelf `.blocks`, with hard and soft blocks and terminals. It has [companions](Companion).
    Bookshelf,
    /// A line of corners `(x,y)` for each block, each perhaps under a title.
    CornerList,
    /// The `.block` form of university courses, with its outline. Its nets are a [`Companion`].
    Course,
    /// YAL, the form of the MCNC benchmarks.
    Yal,
    /// The macros of a LEF library. Reading it needs the feature `lef-def`.
    Lef,
    /// A DEF design. It needs its library, so `read_def` reads it and [`read_blocks`] does not.
    Def,
    /// A mixed-size Bookshelf design, by its `.aux` or `.nodes` file. It has several files, so
    /// [`PlacedBookshelf`](crate::PlacedBookshelf) reads it and [`read_blocks`] does not.
    Nodes,
}

impl Format for BlockFormat {
    const ALL: &'static [Self] = &[
        Self::Bookshelf,
        Self::Nodes,
        Self::Course,
        Self::Yal,
        Self::Def,
        Self::Lef,
        Self::CornerList,
    ];

    fn name(self) -> &'static str {
        match self {
            Self::Bookshelf => "bookshelf",
            Self::CornerList => "corners",
            Self::Course => "block",
            Self::Yal => "yal",
            Self::Lef => "lef",
            Self::Def => "def",
            Self::Nodes => "nodes",
        }
    }

    fn extensions(self) -> &'static [&'static str] {
        match self {
            Self::Bookshelf => &["blocks", "hardblocks"],
            Self::CornerList => &[],
            Self::Course => &["block"],
            Self::Yal => &["yal"],
            Self::Lef => &["lef"],
            Self::Def => &["def"],
            Self::Nodes => &["aux", "nodes"],
        }
    }

    fn recognises(self, text: &str) -> bool {
        match self {
            Self::Bookshelf => bookshelf::recognises(text),
            Self::CornerList => corner_list::recognises(text),
            Self::Course => course::recognises(text),
            Self::Yal => yal::recognises(text),
            Self::Lef => has_line(text, "MACRO", usize::MAX),
            Self::Def => has_line(text, "DESIGN", 100),
            Self::Nodes => crate::routing::bookshelf::recognises(text),
        }
    }
}

impl BlockFormat {
    /// The files that may lie beside one of this format, in the order in which to read them.
    pub fn companions(self) -> &'static [Companion] {
        match self {
            Self::Bookshelf => &[Companion::Positions, Companion::Nets, Companion::Weights],
            Self::Course => &[Companion::Nets],
            _ => &[],
        }
    }
}

/// Reads blocks, in time linear in the text.
///
/// ```
/// use layout_formats::{BlockFormat, Companion, read_blocks};
///
/// let text = "ram hardrectilinear 4 (0, 0) (0, 2) (1.5, 2) (1.5, 0)\nclk terminal\n";
/// let mut draft = read_blocks(text, BlockFormat::Bookshelf)?.value;
/// draft.read(Companion::Positions, "clk 0 7\n")?;
/// draft.read(Companion::Nets, "NetDegree : 2\nram B\nclk B\n")?;
/// let scaled = draft.scale([])?.value;
/// assert_eq!((scaled.units.scale().per_unit(), scaled.design.block_area()), (10, 300));
/// # Ok::<(), layout_formats::ReadError>(())
/// ```
///
/// # Errors
/// The text is not in this format, is cut short, or is past a limit.
pub fn read_blocks(text: &str, format: BlockFormat) -> Result<Parsed<BlockDraft>, ReadError> {
    match format {
        BlockFormat::Bookshelf => bookshelf::read(text),
        BlockFormat::CornerList => corner_list::read(text),
        BlockFormat::Course => course::read(text),
        BlockFormat::Yal => yal::read(text),
        #[cfg(feature = "lef-def")]
        BlockFormat::Lef => {
            let mut lef = crate::Lef::default();
            lef.read(text).and_then(|()| lef.blocks())
        }
        #[cfg(not(feature = "lef-def"))]
        BlockFormat::Lef => {
            Err(Cause::Unsupported("reading LEF needs layout-formats' `lef-def` feature".into())
                .into())
        }
        BlockFormat::Nodes => {
            Err(Cause::Unsupported("a .nodes file needs its nets and rows".into()).into())
        }
        BlockFormat::Def => {
            Err(Cause::Unsupported("a DEF file needs its LEF library".into()).into())
        }
    }
}
