//! MiniZinc data with one two-dimensional array, as `[| 1, 0 | 0, 1 |]` or `array2d(..)`.

use std::borrow::Cow;

use super::grid::{Grid, bit};
use crate::error::quoted;
use crate::text::{Line, Lines, Syntax};
use crate::{Cause, ReadError, Warning};

static SYNTAX: Syntax = Syntax::WORDS.comments(b"%#").punctuation(b"=;[]|()").separators(b",");

/// The words of a text, across its lines.
struct Words<'a> {
    lines: Lines<'a>,
    line: Line<'a>,
}

impl<'a> Words<'a> {
    fn is_done(&mut self) -> bool {
        if self.line.is_done()
            && let Some(line) = self.lines.next()
        {
            self.line = line;
        }
        self.line.is_done()
    }

    /// The line with the next word, which must be there.
    fn at(&mut self, what: &str) -> Result<&mut Line<'a>, ReadError> {
        if self.is_done() { Err(self.lines.cut_short(what)) } else { Ok(&mut self.line) }
    }

    fn eat(&mut self, word: &str) -> bool {
        !self.is_done() && self.line.eat(word)
    }

    fn expect(&mut self, word: &str) -> Result<(), ReadError> {
        self.at(&quoted(word))?.expect(word)
    }

    /// Takes entries up to `end`, and calls `each` after every one.
    fn entries(
        &mut self,
        grid: &mut Grid,
        end: &str,
        mut each: impl FnMut(&mut Grid, usize) -> Result<(), ReadError>,
    ) -> Result<(), ReadError> {
        let entry = |word| if word == end { Some(None) } else { bit(word).map(Some) };
        while let Some(is_one) = self.at("the end of the array")?.parse("0 or 1", entry)? {
            grid.push(is_one);
            each(grid, self.line.number())?;
        }
        Ok(())
    }

    /// Reads the rest of `[| .. | .. |]`.
    fn rows(&mut self) -> Result<Grid, ReadError> {
        let mut grid = Grid::default();
        while !self.eat("]") {
            self.entries(&mut grid, "|", |_, _| Ok(()))?;
            if grid.column() > 0 {
                grid.end_row(self.line.number())?;
            }
        }
        Ok(grid)
    }

    /// Reads the rest of `array2d(1..c, 1..p, [..])`.
    fn reshaped(&mut self, numbers: &[(&str, usize, usize)]) -> Result<Grid, ReadError> {
        let value = |word: &str| {
            let named = numbers.iter().find(|(name, ..)| *name == word);
            word.parse().ok().or(named.map(|&(_, value, _)| value))
        };
        self.expect("(")?;
        let mut size = || {
            let what = "a range such as 1..9, whose ends are numbers or are set above";
            let mut range = String::new();
            while range.len() < 200
                && range.split_once("..").is_none_or(|(_, high)| high.is_empty())
            {
                range += self.at(what)?.name(what)?;
            }
            let ends = range.split_once("..").and_then(|(low, high)| value(low).zip(value(high)));
            let size =
                ends.and_then(|(low, high): (usize, usize)| high.checked_add(1)?.checked_sub(low));
            size.ok_or_else(|| {
                self.line.error(Cause::Expected { what: what.into(), found: quoted(&range) })
            })
        };
        let (height, width, mut grid) = (size()?, size()?, Grid::default());
        self.expect("[")?;
        self.entries(&mut grid, "]", |grid, line| match grid.column() == width {
            true => grid.end_row(line),
            false => Ok(()),
        })?;
        if (grid.height(), grid.column()) != (height, 0) {
            let wrong = format!("the array does not have {height} times {width} entries");
            return Err(self.line.error(Cause::Invalid(wrong)));
        }
        self.expect(")").map(|()| grid)
    }
}

/// The text with its strings emptied, and only the line ends of its block comments.
fn without_blocks(text: &str) -> Result<Cow<'_, str>, ReadError> {
    if !text.contains("/*") && !text.contains('"') {
        return Ok(text.into());
    }
    let (mut kept, mut rest) = (String::new(), text);
    while let Some(start) = rest.find(['/', '"', '%', '#']) {
        kept += &rest[..start];
        rest = &rest[start..];
        let end = match rest.as_bytes() {
            [b'/', b'*', ..] => rest[2..].find("*/").map(|at| at + 4),
            [b'/', ..] => Some(1),
            [b'"', ..] => Some(rest[1..].find(['"', '\r', '\n']).map_or(rest.len(), |at| at + 2)),
            _ => Some(rest.find(['\r', '\n']).unwrap_or(rest.len())),
        };
        let unclosed = || Cause::CutShort("the end of a comment".into());
        let end = end.ok_or_else(|| ReadError::at(kept.lines().count().max(1), unclosed()))?;
        kept.push(if end == 1 && rest.starts_with('/') { '/' } else { ' ' });
        kept.extend(rest[..end].chars().filter(|at| matches!(at, '\r' | '\n')));
        rest = &rest[end..];
    }
    Ok((kept + rest).into())
}

pub(super) fn recognises(text: &str) -> bool {
    let is_assignment = |mut line: Line<'_>| line.nth(1) == Some("=");
    (text.contains("[|") || text.contains("array2d"))
        && Lines::new(text, &SYNTAX).any(is_assignment)
}

pub(super) fn read(text: &str) -> Result<Grid, ReadError> {
    /// More numbers than this are no model's sizes.
    const MAX_NUMBERS: usize = 64;
    let text = without_blocks(text)?;
    let mut lines = Lines::new(&text, &SYNTAX);
    let is_title = |line: &Line<'_>| line.clone().all(|word| word != "=");
    let line =
        lines.find(|line| !is_title(line)).ok_or_else(|| lines.cut_short("an assignment"))?;
    let mut words = Words { lines, line };
    let (mut found, mut numbers, mut warnings) = (None, Vec::new(), Vec::new());
    while !words.is_done() {
        let (name, line) = (words.line.name("a name")?, words.line.number());
        words.expect("=")?;
        let grid = match () {
            () if words.eat("array2d") => Some(words.reshaped(&numbers)?),
            () if words.eat("[") && words.eat("|") => Some(words.rows()?),
            () => None,
        };
        if let Some(grid) = grid {
            if let Some((other, _)) = found.replace((name, grid)) {
                let both =
                    format!("both {} and {} are matrices; keep one", quoted(other), quoted(name));
                return Err(ReadError::at(line, Cause::Invalid(both)));
            }
            if !words.is_done() {
                words.expect(";")?;
            }
            continue;
        }
        let mut value = Vec::new();
        while !words.is_done() && !words.eat(";") {
            value.push(words.line.parse("\";\"", |word| Some(word).filter(|&word| word != "="))?);
        }
        match value[..] {
            [word]
                if numbers.len() < MAX_NUMBERS
                    && let Ok(size) = word.parse() =>
            {
                numbers.push((name, size, line))
            }
            _ => warnings.push(Warning::new(line, format!("{} is ignored", quoted(name)))),
        }
    }
    let (_, mut grid) = found.ok_or_else(|| words.lines.cut_short("a two-dimensional array"))?;
    for (name, size, line) in numbers {
        let (height, width) = (grid.height(), grid.width);
        let message = match name {
            "c" if size != height => format!("c is {size}; all {height} rows were read"),
            "p" if size != width => format!("p is {size}; all {width} columns were read"),
            _ if size == height || size == width => continue,
            _ => format!("{} is ignored", quoted(name)),
        };
        warnings.push(Warning::new(line, message));
    }
    grid.warnings = warnings;
    Ok(grid)
}
