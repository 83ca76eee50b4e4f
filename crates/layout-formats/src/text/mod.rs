//! From bytes to text, and from text to lines, words and numbers. Every reader stands on this.

mod decimal;
mod decode;
mod line;
mod lines;
mod scale;
mod scan;
mod words;

pub use decimal::{Decimal, DecimalError};
pub use decode::{MAX_TEXT_BYTES, read_text};
pub(crate) use line::{Line, is_wide_space};
pub(crate) use lines::{Lines, Syntax, has_line};
pub use scale::Scale;
pub(crate) use scale::gcd;
pub(crate) use words::Words;
