//! Finds the matrix in a spreadsheet: under its title, beside its names, without its margins.

use rustc_hash::FxHashSet;

use super::csv::{Record, records};
use super::grid::{Grid, entry};
use super::labels;
use crate::error::quoted;
use crate::{Cause, ReadError, Warning};

/// Whether these cells are names, and not entries with a slip among them: some are no entries, and
/// none is 0 or 1, unless all differ and are numbers.
fn are_names<'a>(fields: impl Iterator<Item = &'a str> + Clone) -> bool {
    let mut filled = fields.filter(|field| !field.is_empty());
    let mut seen = FxHashSet::default();
    filled.clone().any(|field| entry(field).is_none())
        && (filled.clone().all(|field| field != "0" && field != "1")
            || filled.all(|field| field.parse::<u64>().is_ok() && seen.insert(field)))
}

fn is_comment(record: &Record<'_>) -> bool {
    let is_prose = |field: &&str| field.is_empty() || entry(field).is_none();
    record.fields[0].starts_with(['#', '%']) && record.fields.iter().all(is_prose)
}

pub(super) fn recognises(text: &str) -> bool {
    read(text).is_ok_and(|grid| grid.width > 1 && grid.has_ones())
}

/// Splits off the rows of the matrix, and says whether the last record left may name the columns.
fn split_body<'a>(records: &mut Vec<Record<'a>>) -> (Vec<Record<'a>>, bool) {
    let is_indexed = records.last().is_some_and(|last| entry(last.field(0)).is_none());
    // A row of the matrix has entries after its first filled cell, which may be its name.
    let is_heading = |record: &Record<'_>| {
        let mut filled = record.fields.iter().copied().filter(|field| !field.is_empty());
        let first = filled.next().unwrap_or("");
        let is_count = |field: &str| field.parse::<u64>().is_ok();
        match filled.clone().next() {
            None => entry(first).is_none(),
            Some(_) if is_count(first) => {
                // In `7,0,1` the first number is an index, unless a blank corner stands before it.
                (record.field(0).is_empty()
                    || filled.clone().any(|field| entry(field).is_none())
                    || !is_indexed)
                    && are_names([first].into_iter().chain(filled))
            }
            Some(_) => are_names(filled),
        }
    };
    let top = records.iter().take_while(|record| is_heading(record)).count();
    // Under the column names, a lone name is a row without ones.
    let filled = records[..top].iter().map(|record| record.filled_from(0));
    let widest = filled.enumerate().max_by_key(|&(_, filled)| filled);
    let header = widest.filter(|&(_, filled)| filled > 1).map(|(at, _)| at);
    let mut body = records.split_off(header.map_or(top, |at| at + 1));
    body.retain(|record| !is_comment(record));
    if header.is_none() && labels::has_numbered_header(&body) {
        records.push(body.remove(0));
        return (body, true);
    }
    (body, header.is_some())
}

pub(super) fn read(text: &str) -> Result<Grid, ReadError> {
    let mut records = records(text)?;
    let last_column = labels::take_last_column(&mut records, is_comment);
    let (body, has_header) = split_body(&mut records);
    let last_line = records.last().map_or(1, |record| record.line);
    let width = body.iter().map(|record| record.fields.len()).max();
    let width = width.ok_or_else(|| {
        ReadError::at(last_line, Cause::CutShort("its first row of 0 and 1".into()))
    })?;

    let mut used = vec![false; width];
    for record in &body {
        used.iter_mut().zip(&record.fields).for_each(|(used, field)| *used |= !field.is_empty());
    }
    let first = used.iter().position(|&used| used).unwrap_or(0);
    let end = used.iter().rposition(|&used| used).map_or(0, |last| last + 1);
    let has_labels = are_names(body.iter().map(|record| record.field(first)))
        || (has_header && records.last().is_some_and(|header| labels::has_index(header, &body)));
    let mut first = first + usize::from(has_labels);
    if let Some(header) = records.last().filter(|_| has_header && has_labels) {
        while first < end && labels::follows_index(header, &body, first) {
            first += 1;
        }
    }

    let mut grid = Grid::default();
    let mut columns: Vec<usize> = (first..end).collect();
    // A title with a delimiter in it names too few of the columns to be their header.
    let names = records.pop_if(|record| has_header && 2 * record.filled_from(0) > end - first);
    if let Some(mut names) = names {
        // R leaves out the corner above the row names.
        if has_labels && names.fields.len() + 1 == width && !names.field(first - 1).is_empty() {
            names.fields.insert(0, "");
        }
        let named = |&column: &usize| !names.field(column).is_empty();
        if let Some(column) = (first..end).find(|column| used[*column] && !named(column)) {
            let nameless = format!("column {} has entries and no name", column + 1);
            return Err(ReadError::at(names.line, Cause::Invalid(nameless)));
        }
        columns = (if has_labels { first } else { 0 }..names.fields.len()).filter(named).collect();
        grid.column_names = Some(columns.iter().map(|&at| name(names.field(at))).collect());
        grid.choices.push(format!("column names in line {}", names.line));
    }
    if let Some(labels::LastColumn { column, by_line }) = last_column {
        let label = |record: &Record<'_>| name(by_line.get(&record.line).unwrap_or(&""));
        grid.row_names = Some(body.iter().map(label).collect());
        grid.choices.push(format!("row names in column {}", column + 1));
    } else if has_labels {
        let label = |(row, record): (usize, &Record<'_>)| match record.field(first - 1) {
            "" => (row + 1).to_string(),
            label => name(label),
        };
        grid.row_names = Some(body.iter().enumerate().map(label).collect());
        grid.choices.push(format!("row names in column {first}"));
    }
    if let Some(title) = records.last() {
        grid.choices.push(format!("a title down to line {}", title.line));
    }
    if grid.column_names.is_none() {
        grid.warnings.extend(doubt(&body, first, has_labels));
    }
    fill(grid, &body, &columns, end)
}

/// In a sheet without column names, a first row or column of `0, 1` may be pandas's numbers.
fn doubt(body: &[Record<'_>], first: usize, has_labels: bool) -> Option<Warning> {
    let [top, second, rest @ ..] = body else { return None };
    let (part, numbers) = if labels::are_first_numbers(top.fields.get(first..)?) {
        ("row", "column")
    } else if !has_labels && rest.is_empty() && [top.field(0), second.field(0)] == ["0", "1"] {
        ("column", "row")
    } else {
        return None;
    };
    let note = format!(
        "the first {part} is read as entries, and could be {numbers} numbers; \
         name the {numbers}s to settle it"
    );
    Some(Warning::new(top.line, note))
}

/// Reads these columns of the body. No row has an entry from column `end` on.
fn fill(
    mut grid: Grid,
    body: &[Record<'_>],
    columns: &[usize],
    end: usize,
) -> Result<Grid, ReadError> {
    grid.width = columns.len();
    // Only a sheet that leaves its zeros blank may leave them off the end of a row.
    let writes_zeros = body.iter().any(|record| record.fields[1..].contains(&"0"));
    for record in body {
        if writes_zeros && record.fields.len() < end {
            let short = format!("the row has {} cells, and others have {end}", record.fields.len());
            return Err(ReadError::at(record.line, Cause::Invalid(short)));
        }
        for (column, field) in columns.iter().map_while(|&at| Some((at, *record.fields.get(at)?))) {
            grid.push(entry(field).ok_or_else(|| {
                let what = format!("0, 1 or a blank in column {}", column + 1);
                ReadError::at(record.line, Cause::Expected { what, found: quoted(field) })
            })?);
        }
        grid.end_short_row(record.line)?;
    }
    Ok(grid)
}

fn name(field: &str) -> String {
    field.replace("\"\"", "\"")
}
