//! MiniZinc data with one two-dimensional array, as `[| 1, 0 | 0, 1 |]` or `array2d(..)`.

use std::borrow::Cow;

use super::dzn_sizes::Sizes;
use super::grid::{Grid, bit};
use crate::error::quoted;
use crate::text::{Line, Lines, Syntax};
use crate::{Cause, ReadError};

static SYNTAX: Syntax = Syntax::WORDS.comments(b"%#").punctuation(b"=;[]|()").separators(b",");

const INDEX_SET: &str = "a range such as 1..9, whose ends are numbers or are set in the file";

/// The words of a text, across its lines.
#[derive(Clone)]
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

    /// Takes an index set: a range such as `1..c`, or a name.
    fn index_set(&mut self) -> Result<String, ReadError> {
        let mut set = String::new();
        while set.is_empty()
            || set.ends_with("..")
            || (!self.is_done() && self.line.starts_like("..") && !set.contains(".."))
        {
            set += self.at(INDEX_SET)?.name(INDEX_SET)?;
        }
        Ok(set)
    }

    /// Reads the rest of `array2d(1..c, 1..p, [..])`.
    fn reshaped(&mut self, sizes: &mut Sizes<'_>) -> Result<Grid, ReadError> {
        self.expect("(")?;
        let mut size = || {
            let set = self.index_set()?;
            sizes.of(&set).ok_or_else(|| {
                self.line.error(Cause::Expected { what: INDEX_SET.into(), found: quoted(&set) })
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

    /// Whether the file has set the sizes of the `array2d` that begins here.
    fn has_sizes(mut self, sizes: &mut Sizes<'_>) -> bool {
        self.eat("(") && (0..2).all(|_| self.index_set().is_ok_and(|set| sizes.of(&set).is_some()))
    }

    /// Takes the words up to the end of an item.
    fn value(&mut self, mut each: impl FnMut(&'a str)) -> Result<(), ReadError> {
        while !self.is_done() && !self.eat(";") {
            each(self.line.parse("\";\"", |word| Some(word).filter(|&word| word != "="))?);
        }
        Ok(())
    }

    fn end_item(&mut self) -> Result<(), ReadError> {
        if self.is_done() { Ok(()) } else { self.expect(";") }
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

enum Matrix<'a> {
    Read(Grid),
    /// An `array2d` whose sizes may be set further down.
    Pending(Words<'a>),
}

pub(super) fn read(text: &str) -> Result<Grid, ReadError> {
    let text = without_blocks(text)?;
    let mut lines = Lines::new(&text, &SYNTAX);
    // Lines above the first assignment are a title. Its name may have a line to itself.
    let line = loop {
        let line = lines.next().ok_or_else(|| lines.cut_short("an assignment"))?;
        let is_assigned = || lines.clone().next().is_some_and(|mut next| next.eat("="));
        if line.clone().any(|word| word == "=") || is_assigned() {
            break line;
        }
    };
    let mut words = Words { lines, line };
    let (mut found, mut sizes) = (None, Sizes::default());
    while !words.is_done() {
        let (name, line) = (words.line.name("a name")?, words.line.number());
        words.expect("=")?;
        let is_reshaped = words.eat("array2d");
        let matrix = if is_reshaped && !words.clone().has_sizes(&mut sizes) {
            let start = words.clone();
            words.value(drop)?;
            Matrix::Pending(start)
        } else if is_reshaped || (words.eat("[") && words.eat("|")) {
            let grid = if is_reshaped { words.reshaped(&mut sizes) } else { words.rows() }?;
            words.end_item()?;
            Matrix::Read(grid)
        } else {
            let mut value = Vec::new();
            words.value(|word| value.push(word))?;
            sizes.assign(name, &value, line);
            continue;
        };
        if let Some((other, _)) = found.replace((name, matrix)) {
            let both =
                format!("both {} and {} are matrices; keep one", quoted(other), quoted(name));
            return Err(ReadError::at(line, Cause::Invalid(both)));
        }
    }
    let mut grid = match found.ok_or_else(|| words.lines.cut_short("a two-dimensional array"))?.1 {
        Matrix::Read(grid) => grid,
        Matrix::Pending(mut start) => {
            let grid = start.reshaped(&mut sizes)?;
            start.end_item().map(|()| grid)?
        }
    };
    grid.warnings = sizes.warnings(grid.height(), grid.width);
    Ok(grid)
}
