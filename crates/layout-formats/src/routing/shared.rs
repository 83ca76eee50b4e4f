//! What Labyrinth and `.gr` files have in common: the `grid` line and the list of nets.

use layout_core::{MAX_GRID_SIDE, MAX_NETS, MAX_PINS, RoutingDesign, RoutingError};

use super::RoutingFile;
use crate::error::quoted;
use crate::text::{Line, Lines, Syntax};
use crate::{Cause, Parsed, ReadError, Warning};

pub(super) static SYNTAX: Syntax = Syntax::WORDS.comments(b"#");
/// A title above the header has at most this many lines.
const TITLE_LINES: usize = 100;

/// What follows the word `grid`, and the lines after that.
pub(super) fn grid_line(text: &str) -> Result<(Line<'_>, Lines<'_>), ReadError> {
    let mut lines = Lines::new(text, &SYNTAX);
    let first = lines.clone().expect("its grid line")?;
    let is_header =
        |mut line| (Line::eat(&mut line, "grid") && line.is_at_number()).then_some(line);
    let found = lines.by_ref().take(TITLE_LINES).find_map(is_header);
    Ok((found.ok_or_else(|| first.expected("\"grid\" and its size"))?, lines))
}

/// Takes the columns and rows.
pub(super) fn grid_size(line: &mut Line<'_>) -> Result<[i64; 2], ReadError> {
    let mut side = |what| match line.count_up_to(what, MAX_GRID_SIDE as usize)? {
        0 => Err(line.error(RoutingError::Side(0))),
        side => Ok(side as i64),
    };
    Ok([side("the number of columns")?, side("the number of rows")?])
}

/// Takes the next line if it starts with these two words, and gives the rest of it.
pub(super) fn keyed<'a>(lines: &mut Lines<'a>, key: [&str; 2]) -> Option<Line<'a>> {
    let mut ahead = lines.clone();
    let mut line = ahead.next()?;
    key.iter().all(|word| line.eat(word)).then(|| {
        *lines = ahead;
        line
    })
}

/// The error for a next line that is not `what`.
pub(super) fn missing(lines: &Lines<'_>, what: &str) -> ReadError {
    lines.clone().next().map_or_else(|| lines.cut_short(what), |line| line.expected(what))
}

/// The nets of a file, on their way into a design.
pub(super) struct Nets {
    pub warnings: Vec<Warning>,
    names: Vec<String>,
    numbers: Vec<u64>,
}

impl Nets {
    /// Reads from `num net` to the end, or to a line of one word. `header_end` takes what follows a
    /// net's number of pins, `pin` a pin's line, and `add` the pins of each net in turn.
    pub fn read<'a, P>(
        lines: &mut Lines<'a>,
        mut header_end: impl FnMut(&mut Line<'a>) -> Result<(), ReadError>,
        pin: impl Fn(&mut Line<'a>) -> Result<P, ReadError>,
        mut add: impl FnMut(&[P]) -> Result<(), RoutingError>,
    ) -> Result<Self, ReadError> {
        let count = keyed(lines, ["num", "net"]).or_else(|| keyed(lines, ["num", "nets"]));
        let mut count = count.ok_or_else(|| missing(lines, "\"num net\""))?;
        let declared = count.count_up_to("the number of nets", MAX_NETS)?;
        count.end()?;
        let (warnings, names, numbers, mut pins): (_, _, _, Vec<_>) = Default::default();
        let mut nets = Self { warnings, names, numbers };
        loop {
            let mut ahead = lines.clone();
            let Some(mut header) = ahead.next() else { break };
            let name = header.name("a net's name")?;
            if header.is_done() && name.bytes().all(|byte| byte.is_ascii_digit()) {
                break;
            }
            *lines = ahead;
            nets.numbers.push(header.integer("the net's number")?);
            let pin_count = header.count_up_to("the number of pins", MAX_PINS)?;
            header_end(&mut header)?;
            header.end()?;
            for index in 1..=pin_count {
                let Some(mut line) = lines.next() else {
                    let name = quoted(name);
                    return Err(lines.cut_short(format_args!("pin {index} of the net {name}")));
                };
                pins.push(pin(&mut line)?);
                line.end()?;
            }
            add(&pins).map_err(|error| header.error(error))?;
            pins.clear();
            nets.names.push(name.into());
        }
        let found = nets.names.len();
        if found < declared && lines.clone().next().is_none() {
            return Err(lines.cut_short(format_args!("net {} of {declared}", found + 1)));
        }
        if found != declared {
            let message = format!("the header declares {declared} nets; all {found} were read");
            nets.warnings.push(Warning::new(count.number(), message));
        }
        Ok(nets)
    }

    pub fn finish(self, design: RoutingDesign) -> Parsed<RoutingFile> {
        let Self { warnings, names, numbers } = self;
        Parsed::new(RoutingFile { names, numbers, ..RoutingFile::new(design) }, warnings)
    }
}

/// The error for a pin that no cell holds.
pub(super) fn outside(line: &Line<'_>, [columns, rows]: [i64; 2]) -> ReadError {
    line.error(Cause::Invalid(format!("the pin is outside the grid of {columns} x {rows} cells")))
}
