//! Routes in the form of the ISPD 2007 and 2008 contests.

use std::fmt::Write;

use layout_core::{LayerCell, LayerSegment, LayeredRoutes, NetId, Point, Window};

use super::RoutingFile;
use super::net_names::{OtherNets, UnnamedNets, word_for};
use crate::text::{Line, Lines, Syntax};
use crate::{Cause, Decimal, ReadError};

static HEADER: Syntax = Syntax::WORDS;
static SEGMENT: Syntax = Syntax::WORDS.punctuation(b"(),");

/// For each net, a line with its name, number and count of segments, a line for each segment, and
/// `!`. A segment joins the middles of two cells, in the file's coordinates, with layers from 1.
///
/// ```
/// use layout_core::{LayerSegment, LayeredRoutes};
/// use layout_formats::{LayerRange, LayerSettings, read_contest_routes, read_gr, write_contest_routes};
///
/// let gr = "grid 3 1 1\nvertical capacity 0\nhorizontal capacity 4\nminimum width 1\n\
///     minimum spacing 1\n0 0 10 10\nnum net 1\nclk 7 2\n1 1 1\n29 9 1\n0\n";
/// let file = read_gr(gr, &LayerSettings::default().with_range(LayerRange::All))?.value;
/// let routes = LayeredRoutes::from_iter([[LayerSegment::new((0, 0, 0), (2, 0, 0))]]);
/// let text = write_contest_routes(&file, &routes);
/// assert_eq!(text, "clk 7 1\n(5,5,1)-(25,5,1)\n!\n");
/// assert_eq!(read_contest_routes(&text, &file)?, routes);
/// # Ok::<(), layout_formats::ReadError>(())
/// ```
pub fn write_contest_routes(file: &RoutingFile, routes: &LayeredRoutes) -> String {
    let mut text = String::new();
    for (net, segments) in routes.nets().enumerate() {
        let number = file.numbers.get(net).copied().unwrap_or(net as u64);
        // Writing to a string cannot fail.
        let _ = writeln!(text, "{} {number} {}", word_for(file, net), segments.len());
        for segment in segments {
            for (LayerCell { cell, layer }, after) in [(segment.from, '-'), (segment.to, '\n')] {
                let area =
                    file.design.tiling().area_of(Window::new(cell.x, cell.y, cell.x, cell.y));
                let [x, y] = [(area.x0(), area.x1()), (area.y0(), area.y1())]
                    .map(|(low, high)| file.scale.to_file(low + (high - low) / 2));
                let _ = write!(text, "({x},{y},{}){after}", u64::from(layer) + 1);
            }
        }
        text += "!\n";
    }
    text
}

/// Reads the routes of any router for the design in `file`, in time linear in the text.
///
/// Nets are found by name, and may come in any order. One that is left out has no wire, and only the
/// vias between its pins if they all lie in one cell.
///
/// # Errors
/// The text is not of this form or is cut short, a net is unknown or repeated, or a point is beside
/// the die or on no layer.
pub fn read_contest_routes(text: &str, file: &RoutingFile) -> Result<LayeredRoutes, ReadError> {
    read(text, file, OtherNets::Refused)
}

pub(super) fn read(
    text: &str,
    file: &RoutingFile,
    others: OtherNets,
) -> Result<LayeredRoutes, ReadError> {
    let design = &file.design;
    let mut unnamed = UnnamedNets::new(file, 0..design.net_count());
    let (mut lines, mut nets) = (Lines::new(text, &HEADER), vec![Vec::new(); design.net_count()]);
    while let Some(mut header) = lines.next() {
        let net = unnamed
            .take(header.name("a net's name")?, others)
            .map_err(|cause| header.error(cause))?;
        header.integer::<u64>("the net's number")?;
        loop {
            let mut line = lines.expect("the \"!\" that ends a net")?.under(&SEGMENT);
            if line.eat("!") {
                line.end()?;
                break;
            }
            let from = end(&mut line, file)?;
            line.expect("-")?;
            let segment = LayerSegment::new(from, end(&mut line, file)?);
            net.into_iter().for_each(|net| nets[net].push(segment));
            line.end()?;
        }
    }
    for (net, segments) in nets.iter_mut().enumerate().filter(|(_, given)| given.is_empty()) {
        let pins = design.pins(NetId::new(net)).flatten();
        let stack = pins.clone().min().zip(pins.max());
        let stack = stack.filter(|(low, high)| low.cell == high.cell && low != high);
        segments.extend(stack.map(|(low, high)| LayerSegment::new(low, high)));
    }
    Ok(nets.into_iter().collect())
}

fn end(line: &mut Line<'_>, file: &RoutingFile) -> Result<LayerCell, ReadError> {
    let mut coordinate = |before, what| {
        line.expect(before)?;
        line.parse(what, |word| file.scale.floor_to_database(word.parse::<Decimal>().ok()?))
    };
    let point = Point::new(coordinate("(", "an x")?, coordinate(",", "a y")?);
    line.expect(",")?;
    let (layer, layers) = (line.integer::<u32>("a layer")?, file.design.layers().len().max(1));
    line.expect(")")?;
    let why = match file.design.tiling().cell_at(point) {
        Some(cell) if (1..=layers).contains(&(layer as usize)) => {
            return Ok(LayerCell { cell, layer: layer - 1 });
        }
        Some(_) => format!("there is no layer {layer}: they count from 1 to {layers}"),
        None => "the point is beside the die".into(),
    };
    Err(line.error(Cause::Invalid(why)))
}
