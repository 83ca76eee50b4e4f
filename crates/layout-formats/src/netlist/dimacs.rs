//! DIMACS graphs: `p edge n m`, then `e u v`. Shortest-path arcs and PACE's bare pairs are read too.

use layout_core::MAX_NETS;

use super::{Circuit, numbered};
use crate::text::{Line, Lines, Syntax};
use crate::{Cause, Parsed, ReadError, Warning};

static SYNTAX: Syntax = Syntax::WORDS.comments(b"%#");

fn is_header(line: &Line<'_>) -> bool {
    let mut line = line.clone();
    line.eat("p") && line.next().is_some() && line.is_at_number() && line.count() == 2
}

fn is_comment(line: &Line<'_>) -> bool {
    line.starts_with('c') || line.starts_with('C')
}

pub(super) fn recognises(text: &str) -> bool {
    Lines::new(text, &SYNTAX).filter(|line| !is_comment(line)).take(5).any(|line| is_header(&line))
}

pub(super) fn read(text: &str) -> Result<Parsed<Circuit>, ReadError> {
    let mut lines = Lines::new(text, &SYNTAX);
    let header = lines.find(|line| is_header(line) || line.clone().eat("e"));
    let mut header = header.ok_or_else(|| lines.cut_short("its header, \"p edge\""))?;
    header.expect("p")?;
    if header.eat("cnf") {
        return Err(header.error(Cause::Unsupported("this is a formula, not a graph".into())));
    }
    header.next();
    let count = numbered::cell_count(&mut header, text)?;
    let mut declared = header.count_up_to("the number of edges", MAX_NETS)?;
    let (mut edges, mut weighted) = (Vec::new(), None);
    for mut line in lines.by_ref().filter(|line| !is_comment(line)) {
        if line.eat("e") || line.eat("a") || line.is_at_number() {
            edges.push([numbered::cell(&mut line, count)?, numbered::cell(&mut line, count)?]);
            if line.is_at_number() {
                weighted = weighted.or(Some(line.number()));
                line.next();
            }
            line.end()?;
        } else if !["n", "d", "v", "x"].iter().any(|kind| line.eat(kind)) {
            return Err(line.expected("an edge"));
        }
    }
    let mut warnings = Vec::new();
    warnings.extend(weighted.map(|line| Warning::new(line, "edge weights are ignored")));
    if declared > 0 && declared == 2 * edges.len() {
        let text = format!("the header declares {declared} edges, twice as many as there are");
        warnings.push(Warning::new(header.number(), text));
        declared /= 2;
    }
    warnings.extend(numbered::compare_count(&lines, "edge", declared, edges.len())?);
    Ok(Parsed::new(numbered::simple_graph(count, edges)?, warnings))
}
