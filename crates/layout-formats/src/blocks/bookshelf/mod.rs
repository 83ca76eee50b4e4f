//! The GSRC Bookshelf floorplanning formats.

mod blocks;
mod nets;
pub(super) mod positions;
mod write;

pub use blocks::{read, recognises};
pub(crate) use nets::Weights;
pub use write::write_pl;

use super::draft::{BlockDraft, is_over};
use crate::text::{Line, Lines, Syntax};
use crate::{Cause, Parsed, ReadError, Warning};

/// For all but a line's first word, since a name may hold any of these.
static FIELDS: Syntax = Syntax::WORDS.punctuation(b"():=%").separators(b",");

/// A file that adds to a Bookshelf `.blocks` file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Companion {
    /// `.pl`: where the pads are, and the blocks that are marked `/FIXED`.
    Positions,
    /// `.nets`.
    Nets,
    /// `.wts`: the weights of named nets. Read it after the nets.
    Weights,
}

impl Companion {
    /// The ending of such a file's name, without a dot.
    pub fn extension(self) -> &'static str {
        match self {
            Self::Positions => "pl",
            Self::Nets => "nets",
            Self::Weights => "wts",
        }
    }
}

impl BlockDraft {
    /// Adds what a companion file says, in time linear in the text.
    ///
    /// # Errors
    /// The text is not in that format, is cut short, or names something that does not exist. The
    /// draft may then hold a part of it.
    pub fn read(&mut self, companion: Companion, text: &str) -> Result<Parsed<()>, ReadError> {
        let warnings = match companion {
            Companion::Positions => positions::read(self, text),
            Companion::Nets => nets::read(self, text),
            Companion::Weights => nets::read_weights(self, text),
        };
        let empty = content(text).next().is_none().then(|| Warning::new(None, "the file is empty"));
        Ok(Parsed::new((), warnings?.into_iter().chain(empty).collect()))
    }
}

/// The lines that hold data: no comments, and no banner such as `UCSC blocks 1.0`. Each tool puts
/// its own maker first, and Parquet calls a `.pl` file `UMICH blocks 1.0`.
pub(crate) fn content(text: &str) -> impl Iterator<Item = Line<'_>> {
    let is_banner = |line: &Line<'_>| {
        let mut line = line.clone();
        line.next().is_some()
            && ["blocks", "nets", "nodes", "pl", "scl", "wts"].iter().any(|kind| line.eat(kind))
            && (is_over(&line)
                || line
                    .next()
                    .is_some_and(|version| version.contains(|c: char| c.is_ascii_digit())))
    };
    let lines = Lines::new(text, &Syntax::WORDS).filter(|line| !is_over(line));
    // A title may stand above the banner.
    let head = lines.clone().take(5).position(|line| is_banner(&line));
    lines.skip(head.map_or(0, |banner| banner + 1))
}

/// What follows `keyword` and its colon, if the line starts so.
#[inline(always)]
pub(crate) fn after<'a>(line: &Line<'a>, keyword: &str) -> Option<Line<'a>> {
    let mut line = line.starts_like(keyword).then(|| line.under(&FIELDS))?;
    line.eat(keyword).then(|| {
        line.eat(":");
        line
    })
}

/// A line's name, and its other words.
#[inline]
pub(crate) fn split<'a>(mut line: Line<'a>) -> (&'a str, Line<'a>) {
    (line.next().unwrap_or_default(), line.under(&FIELDS))
}

/// A count from a file's head, with its line.
pub(crate) type Declared = Option<(usize, u128)>;

/// Adds the count after `keyword` to `declared`, and says whether the line starts so.
#[inline(always)]
pub(crate) fn declares(
    line: &Line<'_>,
    keyword: &str,
    declared: &mut Declared,
) -> Result<bool, ReadError> {
    let Some(mut rest) = after(line, keyword) else { return Ok(false) };
    let count: u64 = rest.integer("a count")?;
    *declared = Some((line.number(), declared.map_or(0, |(_, sum)| sum) + u128::from(count)));
    Ok(true)
}

pub(crate) fn miscount(declared: Declared, found: usize, what: &str) -> Option<Warning> {
    let (line, count) = declared.filter(|&(_, count)| count != found as u128)?;
    Some(Warning::new(line, format!("{count} {what} are declared, and the file has {found}")))
}

/// With fewer than declared, the file has been cut short.
pub(crate) fn require_count(
    declared: Declared,
    found: usize,
    what: &str,
) -> Result<Option<Warning>, ReadError> {
    match (declared, miscount(declared, found, what)) {
        (Some((line, count)), Some(short)) if count > found as u128 => {
            Err(ReadError::at(line, Cause::Invalid(short.message)))
        }
        (_, warning) => Ok(warning),
    }
}
