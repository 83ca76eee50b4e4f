//! Files with a problem line: DIMACS graphs (`p edge n m`, then `e u v`), shortest-path arcs, and
//! the graphs and hypergraphs of the PACE challenges.

use layout_core::MAX_NETS;
use layout_core::collections::Lists;

use super::{Circuit, numbered};
use crate::text::{Line, Lines, Syntax};
use crate::{Cause, Parsed, ReadError, Warning};

static SYNTAX: Syntax = Syntax::WORDS.comments(b"%#");

fn is_header(line: &Line<'_>) -> bool {
    let mut line = line.clone();
    if !line.eat("p") {
        return false;
    }
    let counts = if line.clone().eat("ocr") { 3..=4 } else { 2..=2 };
    line.next().is_some() && line.is_at_number() && counts.contains(&line.count())
}

fn is_comment(line: &Line<'_>) -> bool {
    line.starts_with('c') || line.starts_with('C')
}

pub(super) fn recognises(text: &str) -> bool {
    Lines::new(text, &SYNTAX).filter(|line| !is_comment(line)).take(5).any(|line| is_header(&line))
}

/// Whether a problem line comes before the first line of numbers.
pub(super) fn has_leading_header(text: &str) -> bool {
    Lines::new(text, &SYNTAX).take_while(|line| !line.is_at_number()).any(|line| is_header(&line))
}

pub(super) fn read(text: &str) -> Result<Parsed<Circuit>, ReadError> {
    let mut lines = Lines::new(text, &SYNTAX);
    let header = lines.find(|line| is_header(line) || line.clone().eat("e"));
    let mut header = header.ok_or_else(|| lines.cut_short("its header, \"p edge\""))?;
    header.expect("p")?;
    let problem = header.name("the kind of problem")?.to_ascii_lowercase();
    if problem == "cnf" {
        return Err(header.error(Cause::Unsupported("this is a formula, not a graph".into())));
    }
    let mut count = numbered::cell_count(&mut header, text)?;
    if problem == "ocr" {
        // A bipartite graph gives the size of each side.
        count += numbered::cell_count(&mut header, text)?;
    }
    let declared = header.count_up_to("the number of edges", MAX_NETS)?;
    if problem == "ocr" && !header.is_done() {
        // After a cutwidth in the header comes an order that has it.
        for mut line in lines.by_ref().filter(|line| !is_comment(line)).take(count) {
            numbered::cell(&mut line, count)?;
            line.end()?;
        }
    }
    let is_pair = |line: Line<'_>| is_comment(&line) || line.count() == 2;
    match problem.as_str() {
        "htd" => hypergraph(lines, count, declared, true),
        // Sets that are all pairs are a graph, and saved results count its nets in a graph's order.
        "hs" if !lines.clone().all(is_pair) => hypergraph(lines, count, declared, false),
        _ => graph(lines, count, declared, header.number()),
    }
}

fn graph(
    mut lines: Lines<'_>,
    count: usize,
    mut declared: usize,
    header_line: usize,
) -> Result<Parsed<Circuit>, ReadError> {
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
        warnings.push(Warning::new(header_line, text));
        declared /= 2;
    }
    warnings.extend(numbered::compare_count(&lines, "edge", declared, edges.len())?);
    Ok(Parsed::new(numbered::simple_graph(count, edges)?, warnings))
}

/// A line for each hyperedge, which may start with its own number.
fn hypergraph(
    mut lines: Lines<'_>,
    count: usize,
    declared: usize,
    is_numbered: bool,
) -> Result<Parsed<Circuit>, ReadError> {
    let (mut nets, mut cells) = (Lists::default(), Vec::new());
    for mut line in lines.by_ref().filter(|line| !is_comment(line)) {
        if is_numbered {
            line.integer::<u64>("a hyperedge's number")?;
        }
        while !line.is_done() {
            cells.push(numbered::cell(&mut line, count)?);
        }
        nets.push(cells.drain(..));
    }
    let warnings = numbered::compare_count(&lines, "hyperedge", declared, nets.len())?;
    Ok(Parsed::new(Circuit::plain(numbered::netlist(count, &nets)?), warnings))
}
