//! Names that do not look like names: pandas's numbers, and a last column of text.

use rustc_hash::{FxHashMap, FxHashSet};

use super::csv::Record;
use super::grid::{bit, entry};
use crate::Decimal;

/// What pandas calls an index column that has no name of its own.
const INDEX_HEADINGS: [&str; 3] = ["", "Unnamed: 0", "index"];

/// A whole number from 0 up, in any spelling.
fn count(field: &str) -> Option<usize> {
    field.replacen(',', ".", 1).parse::<Decimal>().ok()?.to_integer()?.try_into().ok()
}

fn is_count(field: &str) -> bool {
    count(field).is_some()
}

fn without_margin<'f, 'a>(fields: &'f [&'a str]) -> &'f [&'a str] {
    &fields[..fields.iter().rposition(|field| !field.is_empty()).map_or(0, |last| last + 1)]
}

/// Whether these are 0, 1, 2 and so on.
fn are_numbers(fields: &[&str]) -> bool {
    let fields = without_margin(fields);
    !fields.is_empty() && fields.iter().enumerate().all(|(at, field)| count(field) == Some(at))
}

fn all_differ<'a>(mut fields: impl Iterator<Item = &'a str>) -> bool {
    let mut seen = FxHashSet::default();
    fields.all(|field| seen.insert(field))
}

/// Whether these are the numbers that pandas gives to one or two columns or rows. Those of more
/// cannot pass for entries.
pub(super) fn are_first_numbers(fields: &[&str]) -> bool {
    matches!(without_margin(fields), ["0"] | ["0", "1"])
}

/// Whether the first column is an index, under a header whose first cell leaves room for one.
pub(super) fn has_index(header: &Record<'_>, body: &[Record<'_>]) -> bool {
    let column = body.iter().map(|record| record.field(0));
    let (corner, names) = (header.field(0), header.fields.get(1..).unwrap_or_default());
    (INDEX_HEADINGS.contains(&corner) || (!is_count(corner) && are_numbers(names)))
        && body.iter().all(|record| record.filled_from(header.fields.len()) == 0)
        && column.clone().all(|field| !field.is_empty())
        && (column.clone().any(|field| entry(field).is_none())
            || (column.clone().all(is_count) && all_differ(column)))
}

/// Whether this column, which follows a numbered index, holds names too. pandas writes its index
/// before a column of names, and before the index of a sheet that it has read and saved again.
pub(super) fn follows_index(header: &Record<'_>, body: &[Record<'_>], column: usize) -> bool {
    let fields = |column| body.iter().map(move |record| record.field(column));
    let has_names = fields(column).all(|field| !field.is_empty() && !is_count(field))
        && fields(column).any(|field| entry(field).is_none());
    fields(column - 1).all(is_count)
        && (has_names || header.field(column).starts_with(INDEX_HEADINGS[1]))
        && all_differ(fields(column))
}

/// Whether the first record is a header of column numbers, though it could be a row of entries.
/// The corner above an index tells, and so do entries that are spelled as floats or truth values.
pub(super) fn has_numbered_header(records: &[Record<'_>]) -> bool {
    let [header, body @ ..] = records else { return false };
    let is_spelled_out = |from: usize| {
        let mut entries = body.iter().flat_map(|record| &record.fields[from..]);
        entries.clone().any(|field| !field.is_empty())
            && entries.all(|field| field.is_empty() || (field.len() > 1 && entry(field).is_some()))
    };
    let is_corner = |field| {
        INDEX_HEADINGS.contains(&field)
            || (entry(field).is_none()
                && !is_count(field)
                && (is_spelled_out(1) || body.iter().all(|record| is_count(record.field(0)))))
    };
    !body.is_empty()
        && ((are_first_numbers(&header.fields) && is_spelled_out(0))
            || (are_numbers(&header.fields[1..])
                && is_corner(header.field(0))
                && has_index(header, body)))
}

/// Row names from the last column.
pub(super) struct LastColumn<'a> {
    pub column: usize,
    pub by_line: FxHashMap<usize, &'a str>,
}

/// Cuts off the last column if it names every row. Rows that begin with a name of their own keep
/// it, since the text after them is a note or a slip.
pub(super) fn take_last_column<'a>(
    records: &mut [Record<'a>],
    is_comment: impl Fn(&Record<'_>) -> bool,
) -> Option<LastColumn<'a>> {
    let upwards = records.iter().rev().filter(|record| !is_comment(record));
    let column = upwards.clone().next()?.fields.iter().rposition(|field| !field.is_empty())?;
    let is_text = |field: &str| {
        entry(field).is_none() && field.replacen(',', ".", 1).parse::<Decimal>().is_err()
    };
    // One of two will do, since a net may be called "x".
    if column == 0 || !upwards.clone().take(2).any(|record| is_text(record.field(column))) {
        return None;
    }
    let is_row = |record: &&Record<'_>| {
        (is_count(record.field(0)) || entry(record.field(0)).is_some())
            && (1..column).all(|at| entry(record.field(at)).is_some())
    };
    let mut rows = Vec::new();
    for record in upwards.take_while(is_row) {
        if record.field(column).is_empty() || record.filled_from(column) > 1 {
            return None;
        }
        rows.push(record);
    }
    let names = rows.iter().map(|record| record.field(column));
    let is_mark = |name: &str| entry(name).is_some();
    if !names.clone().any(is_text)
        || names.clone().any(|name| bit(name).is_some() || (name.len() > 1 && is_mark(name)))
        || (names.clone().any(is_mark) && !all_differ(names))
    {
        return None;
    }
    let by_line: FxHashMap<_, _> = rows.iter().map(|row| (row.line, row.field(column))).collect();
    for record in records {
        if by_line.contains_key(&record.line) || record.filled_from(0) > 1 {
            record.fields.truncate(column);
        }
    }
    Some(LastColumn { column, by_line })
}
