//! Read and write netlists, blocks, routing grids and layoutkit results.

mod blocks;
mod blocks_writer;
#[cfg(feature = "svg")]
mod draw;
mod error;
mod format;
#[cfg(feature = "lef-def")]
mod lef_def;
mod matrix;
mod netlist;
mod printable;
#[cfg(feature = "json")]
mod result;
mod routing;
mod text;

pub use blocks::{
    BlockDraft, BlockFormat, Companion, PackingUnits, ScaledDesign, read_blocks, write_pl,
};
pub use blocks_writer::{BlocksError, write_blocks};
#[cfg(feature = "svg")]
pub use draw::*;
pub use error::{Cause, Parsed, ReadError, Warning};
pub use format::Format;
#[cfg(feature = "lef-def")]
pub use lef_def::{Def, Lef, read_def};
pub use matrix::*;
pub use netlist::{
    CellLibrary, Circuit, NetlistFormat, Terminals, read_cell_library, read_circuit, write_order,
};
pub use printable::printable;
#[cfg(feature = "json")]
pub use result::*;
pub use routing::*;
pub use text::{Decimal, DecimalError, MAX_TEXT_BYTES, Scale, read_text};
