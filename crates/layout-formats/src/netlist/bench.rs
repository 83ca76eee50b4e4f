//! ISCAS `.bench`: `INPUT(a)`, `OUTPUT(y)` and `y = NAND(a, b)`, one a line.

use layout_core::{NetId, Side};

use super::Circuit;
use super::circuit::CircuitBuilder;
use crate::error::quoted;
use crate::text::{Line, Lines, Syntax};
use crate::{Cause, Parsed, ReadError, Warning};

static SYNTAX: Syntax = Syntax::WORDS.comments(b"#").punctuation(b"()=").separators(b",;");

pub(super) fn recognises(text: &str) -> bool {
    Lines::new(text, &SYNTAX).take(20).any(|mut line| {
        let port = line.clone().eat("input") || line.clone().eat("output");
        match line.nth(1) {
            Some("(") => port,
            Some("=") => line.nth(1) == Some("("),
            _ => false,
        }
    })
}

#[derive(Default)]
struct Reader<'a> {
    circuit: CircuitBuilder<'a>,
    /// For each net, the line that first names it while nothing drives it.
    undriven: Vec<Option<usize>>,
}

pub(super) fn read(text: &str) -> Result<Parsed<Circuit>, ReadError> {
    let mut lines = Lines::new(text, &SYNTAX);
    let is_title = |line: &Line<'_>| !line.clone().any(|word| matches!(word, "(" | "="));
    let mut reader = Reader::default();
    for line in lines.by_ref().skip_while(is_title) {
        reader.statement(line)?;
    }
    if reader.undriven.is_empty() {
        return Err(lines.cut_short("its first input or gate"));
    }
    // The format has no end mark, so a signal without a driver is the only sign of a cut file.
    let mut loose = reader.undriven.iter().enumerate().filter_map(|(net, at)| Some((net, (*at)?)));
    let warning = loose.next().map(|(net, line)| {
        let (name, others) = (quoted(reader.circuit.net_name(net.into())), loose.count());
        let others = if others > 0 { format!(" or {others} more") } else { String::new() };
        Warning::new(line, format!("nothing drives {name}{others}; is the file cut short?"))
    });
    Ok(Parsed::new(reader.circuit.finish()?, warning.into_iter().collect()))
}

impl<'a> Reader<'a> {
    fn statement(&mut self, mut line: Line<'a>) -> Result<(), ReadError> {
        let first = line.name("INPUT, OUTPUT or a signal")?;
        if line.eat("=") {
            return self.gate(first, line);
        }
        let side = match first {
            word if word.eq_ignore_ascii_case("input") => Side::Left,
            word if word.eq_ignore_ascii_case("output") => Side::Right,
            _ => return Err(line.expected("\"=\"")),
        };
        line.expect("(")?;
        let net = self.signal(line.name("a signal")?, &line, side == Side::Left);
        self.circuit.port(net, side);
        line.expect(")")?;
        line.end()
    }

    fn gate(&mut self, output: &'a str, mut line: Line<'a>) -> Result<(), ReadError> {
        let cell = self.circuit.cell(output).map_err(|cause: Cause| line.error(cause))?;
        let kind = line.name("a gate type")?;
        // ABC writes `y = LUT 0x8 (a, b)`, and constants as `y = gnd`.
        if kind.eq_ignore_ascii_case("lut") && line.peek() != Some("(") {
            line.name("a truth table")?;
        }
        let constant = ["gnd", "vdd"].iter().any(|name| kind.eq_ignore_ascii_case(name));
        if !(constant && line.is_done()) {
            line.expect("(")?;
            while !line.eat(")") {
                let net = self.signal(line.name("a signal or \")\"")?, &line, false);
                self.circuit.connect(cell, net);
            }
        }
        let net = self.signal(output, &line, true);
        self.circuit.connect(cell, net);
        line.end()
    }

    fn signal(&mut self, name: &'a str, line: &Line<'_>, driven: bool) -> NetId {
        let net = self.circuit.net(name);
        if net.index() == self.undriven.len() {
            self.undriven.push(Some(line.number()));
        }
        if driven {
            self.undriven[net.index()] = None;
        }
        net
    }
}
