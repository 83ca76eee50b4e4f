//! METIS graphs: `vertices edges [fmt [ncon]]`, then a line for each vertex with its neighbours.

use layout_core::collections::Lists;
use layout_core::{CellId, MAX_NETS, MAX_TOTAL_WEIGHT, Netlist};

use super::{Circuit, dimacs, matrix_market, numbered};
use crate::text::{Line, Lines, Syntax};
use crate::{Cause, Parsed, ReadError, Warning};

/// An empty line is a vertex and a comment is none, so the tokenizer must not drop comments.
static SYNTAX: Syntax = Syntax::WORDS.punctuation(b"%#");

/// The neighbours of each vertex in rising order, with the weights of the edges to them.
type Adjacency = Lists<(CellId, u32)>;

struct Header {
    line: usize,
    vertices: usize,
    edges: usize,
    /// The size and the weights that stand before each vertex's neighbours.
    vertex_numbers: usize,
    has_edge_weights: bool,
}

/// The vertices' lines, before they are compared with each other and with the header.
struct Listing<'a> {
    header: Header,
    /// At the end of the text.
    lines: Lines<'a>,
    /// Whether an empty line is a vertex.
    counts_empty: bool,
    adjacency: Adjacency,
    line_of: Vec<usize>,
    warning: Option<Warning>,
}

fn is_done(line: &Line<'_>) -> bool {
    line.is_done() || line.starts_with('%') || line.starts_with('#')
}

fn header<'a>(text: &'a str) -> Result<(Header, Lines<'a>), ReadError> {
    let mut lines = Lines::new(text, &SYNTAX);
    lines.skip_title();
    let mut line = lines.expect("its header")?;
    let vertices = numbered::cell_count(&mut line, text)?;
    let edges = line.count_up_to("the number of edges", MAX_NETS)?;
    let code = |word: &str| u8::from_str_radix(word, 2).ok().filter(|&code| code < 8);
    let code = if is_done(&line) { 0 } else { line.parse("up to three digits 0 or 1", code)? };
    let [has_sizes, has_weights, has_edge_weights] = [4, 2, 1].map(|digit| code & digit != 0);
    let weights = match is_done(&line) {
        true => 1,
        false => line.count_up_to("the number of weights of a vertex", u16::MAX.into())?.max(1),
    };
    if !is_done(&line) {
        return Err(line.expected("the end of the line"));
    } else if weights > 1 && !has_weights {
        let cause = format!("the header gives each vertex {weights} weights, and its code none");
        return Err(line.error(Cause::Invalid(cause)));
    }
    let vertex_numbers = usize::from(has_sizes) + if has_weights { weights } else { 0 };
    Ok((Header { line: line.number(), vertices, edges, vertex_numbers, has_edge_weights }, lines))
}

/// Each edge is listed from both ends, and as often as declared. Other formats hardly ever pass.
pub(super) fn recognises(text: &str) -> bool {
    read(text).is_ok_and(|read| read.warnings.is_empty() && read.value.net_count() > 0)
}

/// Whether the text is meant for METIS, though it may be cut short or have a slip: most edges are
/// listed from both ends. Another format's own header would pass for a title, so there must be none.
pub(super) fn is_likely(text: &str) -> bool {
    let is_mostly_symmetric = |Listing { adjacency, line_of, .. }| {
        let (mut both_ends, mut one_end) = (0, 0);
        for (vertex, &(other, _)) in adjacency.pairs() {
            match weight_back(&adjacency, vertex, other) {
                Some(_) => both_ends += 1,
                None => one_end += usize::from(other.index() < line_of.len()),
            }
        }
        // In a small, dense hypergraph, half of them may be so by chance.
        3 * one_end <= both_ends
    };
    !dimacs::has_leading_header(text)
        && !matrix_market::recognises(text)
        && listing(text).is_ok_and(is_mostly_symmetric)
}

fn filled_lines(lines: Lines<'_>) -> usize {
    lines.filter(|line| !is_done(line)).count()
}

fn listing(text: &str) -> Result<Listing<'_>, ReadError> {
    let (header, mut lines) = header(text)?;
    // Where every vertex has a filled line, the empty ones are only spacing.
    let counts_empty = header.vertex_numbers == 0 && filled_lines(lines.clone()) < header.vertices;
    let (mut adjacency, mut line_of, mut warning) = (Adjacency::default(), Vec::new(), None);
    let (mut previous, mut neighbours) = (header.line, Vec::new());
    for mut line in lines.by_ref() {
        let empty_lines = previous + 1..line.number();
        for empty in empty_lines.filter(|_| counts_empty).take(header.vertices - line_of.len()) {
            adjacency.push([]);
            line_of.push(empty);
        }
        previous = line.number();
        if is_done(&line) {
            continue;
        } else if line_of.len() == header.vertices {
            let cause = format!("the header declares only {} vertices", header.vertices);
            return Err(line.error(Cause::Invalid(cause)));
        }
        header.read_vertex(&mut line, &mut neighbours)?;
        let listed = neighbours.len();
        neighbours.retain(|&(other, _)| other.index() != line_of.len());
        neighbours.sort_unstable();
        neighbours.dedup();
        if neighbours.len() < listed {
            let note = "loops are ignored, and a repeated neighbour counts once";
            warning.get_or_insert_with(|| Warning::new(line.number(), note));
        }
        adjacency.push(neighbours.drain(..));
        line_of.push(line.number());
    }
    Ok(Listing { header, lines, counts_empty, adjacency, line_of, warning })
}

pub(super) fn read(text: &str) -> Result<Parsed<Circuit>, ReadError> {
    let Listing { header, lines, counts_empty, adjacency, line_of, warning } = listing(text)?;
    // The empty lines of the last vertices are easily lost, but then no edge is missing.
    let found = adjacency.items().len() / 2;
    if line_of.len() < header.vertices && (!counts_empty || found < header.edges) {
        let (next, all) = (line_of.len() + 1, header.vertices);
        return Err(lines.cut_short(format_args!("vertex {next} of {all}")));
    }
    check_symmetry(&adjacency, &line_of)?;
    let miscount = (found != header.edges).then(|| {
        let note = format!("the header declares {} edges; all {found} were read", header.edges);
        Warning::new(header.line, note)
    });
    let edges = || adjacency.pairs().filter(|&(vertex, &(other, _))| vertex < other.index());
    let ends = edges().map(|(vertex, &(other, _))| [CellId::new(vertex), other]);
    let netlist = Netlist::new(header.vertices, ends)?
        .with_weights(edges().map(|(_, &(_, weight))| weight))?;
    Ok(Parsed::new(Circuit::plain(netlist), warning.into_iter().chain(miscount).collect()))
}

impl Header {
    fn read_vertex(
        &self,
        line: &mut Line<'_>,
        neighbours: &mut Vec<(CellId, u32)>,
    ) -> Result<(), ReadError> {
        for _ in 0..self.vertex_numbers {
            line.integer::<u64>("a vertex's size or weight")?;
        }
        while !is_done(line) {
            let other = numbered::cell(line, self.vertices)?;
            let weight = match self.has_edge_weights {
                true => line.count_up_to("an edge's weight", MAX_TOTAL_WEIGHT as usize)? as u32,
                false => 1,
            };
            neighbours.push((other, weight));
        }
        Ok(())
    }
}

/// The weight with which `other` lists `vertex`, if it does.
fn weight_back(adjacency: &Adjacency, vertex: usize, other: CellId) -> Option<u32> {
    let back = &adjacency[other.index()];
    back.binary_search_by_key(&vertex, |(cell, _)| cell.index()).ok().map(|at| back[at].1)
}

fn check_symmetry(adjacency: &Adjacency, line_of: &[usize]) -> Result<(), ReadError> {
    for (vertex, &(other, weight)) in adjacency.pairs() {
        let (from, to) = (vertex + 1, other.index() + 1);
        let cause = match weight_back(adjacency, vertex, other) {
            Some(same) if same == weight => continue,
            Some(unlike) => {
                format!("the edge from {from} to {to} weighs both {weight} and {unlike}")
            }
            None => format!(
                "vertex {from} lists {to}, and {to} does not list {from}: this is no METIS graph, \
                 though it may be hMETIS"
            ),
        };
        return Err(ReadError::at(line_of[vertex], Cause::Invalid(cause)));
    }
    Ok(())
}
