//! Routes as text, laid out as the ISPD contests' results but in cells and without layers.

use std::fmt::Write;

use layout_core::collections::Lists;
use layout_core::{GridCell, Routes, Segment};

use super::RoutingFile;
use super::net_names::word_for;
use crate::ReadError;
use crate::text::{Line, Lines, Syntax};

static HEADER: Syntax = Syntax::WORDS;
static SEGMENT: Syntax = Syntax::WORDS.punctuation(b"(),-");

/// For each net, a line with its name, number and count of segments, a line for each segment, and
/// `!`.
///
/// White space in a name becomes `_`, and control characters are escaped.
///
/// ```
/// use layout_core::{Grid, Routes, RoutingDesign, Segment};
/// use layout_formats::{RoutingFile, read_routes, write_routes};
///
/// let file = RoutingFile::new(RoutingDesign::new(Grid::new(4, 4)?, [[(0, 2), (3, 2)]])?);
/// let routes: Routes = [[Segment::new((0, 2), (3, 2))]].into_iter().collect();
/// let text = write_routes(&file, &routes);
/// assert_eq!(text, "1 0 1\n(0,2)-(3,2)\n!\n");
/// assert_eq!(read_routes(&text)?, routes);
/// # Ok::<(), layout_formats::ReadError>(())
/// ```
pub fn write_routes(file: &RoutingFile, routes: &Routes) -> String {
    let mut text = String::new();
    for (net, segments) in routes.nets().enumerate() {
        let name = word_for(file, net);
        let number = file.numbers.get(net).copied().unwrap_or(net as u64);
        // Writing to a string cannot fail.
        let _ = writeln!(text, "{name} {number} {}", segments.len());
        for Segment { from, to } in segments {
            let _ = writeln!(text, "({},{})-({},{})", from.x, from.y, to.x, to.y);
        }
        text += "!\n";
    }
    text
}

/// Reads what [`write_routes`] writes. Nets count in the order of the text, whatever their names.
///
/// # Errors
/// The text is not of this form, or is cut short.
pub fn read_routes(text: &str) -> Result<Routes, ReadError> {
    read(text, |_| {})
}

/// The same, and `named` gets each net's name.
pub(super) fn read(text: &str, mut named: impl FnMut(&str)) -> Result<Routes, ReadError> {
    let (mut lines, mut nets, mut segments) = (Lines::new(text, &HEADER), Lists::default(), vec![]);
    while let Some(mut header) = lines.next() {
        named(header.name("a net's name")?);
        header.integer::<u64>("the net's number")?;
        for _ in 0..header.integer::<u64>("the number of segments")? {
            let mut line = lines.expect("a segment")?.under(&SEGMENT);
            let from = cell(&mut line)?;
            line.expect("-")?;
            segments.push(Segment::new(from, cell(&mut line)?));
            line.end()?;
        }
        header.end()?;
        let mut last = lines.expect("the \"!\" that ends a net")?;
        last.expect("!").and_then(|()| last.end())?;
        nets.push(segments.drain(..));
    }
    Ok(nets.into())
}

fn cell(line: &mut Line<'_>) -> Result<GridCell, ReadError> {
    line.expect("(")?;
    let x = line.integer("a column")?;
    line.expect(",")?;
    let y = line.integer("a row")?;
    line.expect(")")?;
    Ok(GridCell::new(x, y))
}
