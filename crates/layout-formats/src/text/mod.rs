//! From bytes to text, and from text to lines, words and numbers. Every reader stands on this.

mod decimal;
mod decode;
mod line;
mod lines;
mod scale;

pub use decimal::{Decimal, DecimalError};
pub use decode::{MAX_TEXT_BYTES, read_text};
pub(crate) use line::Line;
pub(crate) use lines::{Lines, Syntax};
pub use scale::Scale;
