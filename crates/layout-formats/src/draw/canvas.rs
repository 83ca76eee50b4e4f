use svg::Node;
use svg::node::element::{Circle, Element, Path, Rectangle, Text, Title};

use crate::printable;

pub(super) const INK: &str = "#1f2937";
pub(super) const FAINT: &str = "#d1d5db";
pub(super) const ALARM: &str = "#dc2626";
/// Strong colours for wires, and pale ones for areas with text on them.
const STROKES: [&str; 6] = ["#2563eb", "#059669", "#b45309", "#7c3aed", "#0891b2", "#be185d"];
const FILLS: [&str; 8] =
    ["#bfdbfe", "#bbf7d0", "#fde68a", "#ddd6fe", "#a5f3fc", "#fbcfe8", "#fed7aa", "#d9f99d"];
const MARGIN: f64 = 16.0;
const HEADING: f64 = 28.0;

pub(super) fn stroke_colour(index: usize) -> &'static str {
    STROKES[index % STROKES.len()]
}

pub(super) fn fill_colour(index: usize) -> &'static str {
    FILLS[index % FILLS.len()]
}

/// About how wide `text` is at a font size of 1.
pub(super) fn text_width(text: &str) -> f64 {
    0.62 * text.chars().count() as f64
}

/// Where a text lies about its point. It is always centred across its line.
#[derive(Clone, Copy)]
pub(super) enum Anchor {
    Start,
    Middle,
    End,
    /// It reads upwards, and ends at the point.
    Below,
}

/// A white picture with a heading. Coordinates are pixels from the top left under the heading.
pub(super) struct Canvas {
    document: svg::Document,
}

/// Two places after the point are enough, and keep files small.
fn short(value: f64) -> f64 {
    (value * 100.0).round() / 100.0
}

impl Canvas {
    pub fn new(width: f64, height: f64, heading: &str) -> Self {
        let width = (width.max(14.0 * text_width(heading)) + 2.0 * MARGIN).ceil();
        let height = (height + HEADING + 2.0 * MARGIN).ceil();
        let (left, top) = (-MARGIN, -MARGIN - HEADING);
        let document = svg::Document::new()
            .set("width", width)
            .set("height", height)
            .set("viewBox", (left, top, width, height))
            .set("font-family", "sans-serif")
            .add(Title::new(printable(heading)));
        let mut canvas = Self { document };
        canvas.add(rectangle((left, top), (width, height), "white"));
        canvas.text((0.0, 6.0 - HEADING), 14.0, Anchor::Start, heading);
        canvas
    }

    /// Adds one of the shapes below, perhaps with more attributes.
    pub fn add(&mut self, shape: impl Into<Element>) {
        self.document.append(shape.into());
    }

    /// Adds a shape whose name shows under the pointer.
    pub fn add_named(&mut self, shape: impl Into<Element>, name: &str) {
        let mut element = shape.into();
        element.append(Title::new(printable(name)));
        self.add(element);
    }

    pub fn text(&mut self, (x, y): (f64, f64), size: f64, anchor: Anchor, text: &str) {
        let mut text = Text::new(printable(text))
            .set("x", short(x))
            .set("y", short(y + 0.35 * size))
            .set("font-size", short(size))
            .set("fill", INK);
        match anchor {
            Anchor::Start => {}
            Anchor::Middle => text.assign("text-anchor", "middle"),
            Anchor::End | Anchor::Below => text.assign("text-anchor", "end"),
        }
        if let Anchor::Below = anchor {
            text.assign("transform", format!("rotate(-90 {} {})", short(x), short(y)));
        }
        self.add(text);
    }

    pub fn finish(self) -> String {
        format!("{}\n", self.document)
    }
}

pub(super) fn rectangle((x, y): (f64, f64), (width, height): (f64, f64), fill: &str) -> Rectangle {
    Rectangle::new()
        .set("x", short(x))
        .set("y", short(y))
        .set("width", short(width))
        .set("height", short(height))
        .set("fill", fill)
}

pub(super) fn dot((x, y): (f64, f64), radius: f64, fill: &str) -> Circle {
    Circle::new().set("cx", short(x)).set("cy", short(y)).set("r", radius).set("fill", fill)
}

/// Unfilled lines, each through its points.
pub(super) fn lines(
    lines: impl IntoIterator<Item = impl IntoIterator<Item = (f64, f64)>>,
    colour: &str,
    width: f64,
) -> Path {
    let mut data = String::new();
    for (index, (x, y)) in lines.into_iter().flat_map(|line| line.into_iter().enumerate()) {
        data += &format!("{}{} {}", if index == 0 { 'M' } else { 'L' }, short(x), short(y));
    }
    Path::new().set("d", data).set("fill", "none").set("stroke", colour).set("stroke-width", width)
}
