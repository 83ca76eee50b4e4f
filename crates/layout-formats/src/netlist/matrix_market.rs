//! Matrix Market's coordinate form. An entry off the diagonal is an edge, whatever its value.

use super::{Circuit, numbered};
use crate::text::{Line, Lines, Syntax};
use crate::{Cause, Parsed, ReadError};

static SYNTAX: Syntax = Syntax::WORDS.comments(b"%#");
static BANNER: Syntax = Syntax::WORDS.separators(b"%");

fn banner(text: &str) -> Option<Line<'_>> {
    Lines::new(text, &BANNER).take(10).find(|line| line.clone().eat("matrixmarket"))
}

pub(super) fn recognises(text: &str) -> bool {
    banner(text).is_some()
}

pub(super) fn read(text: &str) -> Result<Parsed<Circuit>, ReadError> {
    let mut values = None;
    if let Some(mut banner) = banner(text) {
        banner.next();
        banner.expect("matrix")?;
        if banner.eat("array") {
            let cause = "a dense array is not read; save the matrix in coordinate form";
            return Err(banner.error(Cause::Unsupported(cause.into())));
        }
        banner.expect("coordinate")?;
        values =
            Some(if banner.eat("pattern") { 0 } else { 1 + usize::from(banner.eat("complex")) });
    }
    let mut lines = Lines::new(text, &SYNTAX);
    lines.skip_title();
    let mut header = lines.expect("its size")?;
    let count = numbered::cell_count(&mut header, text)?;
    let columns: u64 = header.integer("the number of columns")?;
    if columns != count as u64 {
        let cause = format!("a graph needs a square matrix, and this is {count} x {columns}");
        return Err(header.error(Cause::Invalid(cause)));
    }
    let declared = header.count_up_to("the number of entries", layout_core::MAX_PINS)?;
    header.end()?;
    let mut edges = Vec::new();
    for mut line in lines.by_ref() {
        edges.push([numbered::cell(&mut line, count)?, numbered::cell(&mut line, count)?]);
        for _ in 0..*values.get_or_insert_with(|| line.clone().count()) {
            line.name("a value")?;
        }
        line.end()?;
    }
    let warnings = numbered::compare_count(&lines, "value", declared, edges.len())?;
    Ok(Parsed::new(numbered::simple_graph(count, edges)?, warnings))
}
