//! Rows of 0 and 1, perhaps under a title and a line `rows columns`.

use layout_core::MAX_CELLS;

use super::grid::{Grid, bit};
use crate::text::{Line, Lines, Syntax};
use crate::{Cause, ReadError, Warning};

static SYNTAX: Syntax = Syntax::WORDS.comments(b"#%");
/// A matrix without rows has no text to stand for its columns.
const MAX_EMPTY_COLUMNS: usize = 1 << 16;

/// The digits of a row that is written without spaces.
fn packed<'a>(line: &Line<'a>) -> Option<&'a str> {
    let mut words = line.clone();
    words.next().filter(|word| words.is_done() && word.bytes().all(|byte| b"01".contains(&byte)))
}

fn is_row(line: &Line<'_>) -> bool {
    packed(line).is_some() || line.clone().all(|word| bit(word).is_some())
}

/// Skips the title, and takes the header if there is one. Two entries of 0 or 1 are a row if the
/// next line has two as well.
fn header<'a>(lines: &mut Lines<'a>) -> Option<Line<'a>> {
    let is_title = |line: Line<'_>| {
        let mut first = line.clone().take(2);
        // A row with a slip in it is no title, so it gets its own message.
        let entries = line.clone().filter(|word| bit(word).is_some()).count();
        !first.all(|word| word.parse::<crate::Decimal>().is_ok())
            && 2 * entries < line.clone().count()
            && packed(&line).is_none()
    };
    while lines.clone().next().is_some_and(is_title) {
        lines.next();
    }
    let mut ahead = lines.clone();
    let first = ahead.next().filter(|line| line.clone().take(3).count() == 2)?;
    let is_data = is_row(&first) && ahead.next().is_some_and(|line| line.take(3).count() == 2);
    if is_data { None } else { lines.next() }
}

pub(super) fn recognises(text: &str) -> bool {
    let mut lines = Lines::new(text, &SYNTAX);
    let has_header = header(&mut lines).is_some();
    match lines.clone().next() {
        // A short line may as well be an edge of a graph.
        Some(first) if first.clone().take(4).count() == 4 => is_row(&first),
        Some(_) => lines.all(|line| is_row(&line)),
        None => has_header && read(text).is_ok(),
    }
}

pub(super) fn read(text: &str) -> Result<Grid, ReadError> {
    let mut lines = Lines::new(text, &SYNTAX);
    let declared = match header(&mut lines) {
        Some(mut line) => {
            let rows = line.count_up_to("the number of rows", MAX_CELLS)?;
            let most = if rows == 0 { MAX_EMPTY_COLUMNS } else { MAX_CELLS };
            Some((rows, line.count_up_to("the number of columns", most)?, line.number()))
        }
        None => None,
    };
    let mut grid = Grid::default();
    for mut line in lines.by_ref() {
        match packed(&line) {
            Some(digits) => digits.bytes().for_each(|digit| grid.push(digit == b'1')),
            None => {
                while !line.is_done() {
                    grid.push(line.parse("0 or 1", bit)?);
                }
            }
        }
        grid.end_row(line.number())?;
    }
    let found = (grid.height(), grid.width);
    match declared {
        None if found.0 == 0 => return Err(lines.cut_short("its first row of 0 and 1")),
        None => grid.choices.push("no header".into()),
        Some((0, columns, _)) if found.0 == 0 => grid.width = columns,
        Some((rows, columns, _)) if found == (rows, columns) => {}
        Some((rows, columns, line)) if found == (columns, rows) => {
            let swapped = "the header gives the columns first, so the matrix may be transposed";
            grid.warnings.push(Warning::new(line, swapped));
        }
        Some((_, columns, line)) if found.0 > 0 && found.1 != columns => {
            let wrong =
                format!("the header declares {columns} columns, and the rows have {}", found.1);
            return Err(ReadError::at(line, Cause::Invalid(wrong)));
        }
        Some((rows, ..)) if found.0 < rows => {
            return Err(lines.cut_short(format_args!("row {} of {rows}", found.0 + 1)));
        }
        Some((rows, _, line)) => {
            let surplus = format!("the header declares {rows} rows; all {} were read", found.0);
            grid.warnings.push(Warning::new(line, surplus));
        }
    }
    Ok(grid)
}
