//! The shapes of a LEF macro's ports and obstructions.

use layout_core::{Orientation, Point, Rect};

use super::figure::{Figure, array_counts};
use super::lef_layer::Layers;
use super::lef_words::length;
use super::shapes::{between, bounding, ends, rectangles};
use crate::ReadError;
use crate::text::Words;

/// Takes `x y`, perhaps in brackets.
pub(super) fn point(words: &mut Words<'_>) -> Result<Point, ReadError> {
    words.eat("(");
    let point = Point::new(length(words, "x")?, length(words, "y")?);
    words.eat(")");
    Ok(point)
}

/// Takes the `END` of a section that has no name, if that comes next. Some writers repeat `keyword`
/// after it, which could also start the next such section.
#[inline]
pub(super) fn eat_unnamed_end(words: &mut Words<'_>, keyword: &str) -> bool {
    let line = words.line();
    if !words.eat("END") {
        return false;
    }
    if words.is(keyword) && words.line() == line {
        let mut ahead = words.clone();
        ahead.advance();
        if ahead.line() > line && !ahead.is_any(&["LAYER", "CLASS", "VIA"]) {
            *words = ahead;
        }
    }
    true
}

/// Reads up to the end of the section `keyword`. Each shape goes to `figures` as it is drawn, and to
/// `boxes` as rectangles, where a path, a slanted polygon and an array count as their box.
pub(super) fn geometry(
    words: &mut Words<'_>,
    keyword: &str,
    layers: &mut Layers,
    (boxes, figures): (&mut Vec<(usize, Rect)>, &mut Vec<Figure>),
) -> Result<(), ReadError> {
    let (mut points, mut layer, mut width) = (Vec::new(), None, None);
    while !eat_unnamed_end(words, keyword) {
        if words.eat("LAYER") {
            (layer, width) = (Some(layers.id(words.name("a layer")?)), None);
        } else if words.eat("WIDTH") {
            width = length(&mut words.clone(), "a width").ok();
        } else if words.eat("VIA") {
            // Packing has no use for a via, so one that cannot be read is no fault of the macro.
            figures.extend(via(&mut words.clone()).ok());
        } else if words.is_any(&["RECT", "POLYGON", "PATH"]) {
            let layer = layer.ok_or_else(|| words.expected("\"LAYER\""))?;
            let is_path = words.advance().eq_ignore_ascii_case("PATH");
            skip_modifiers(words);
            points.clear();
            while points.is_empty() || !words.is_any(&[";", "DO"]) {
                points.push(point(words)?);
            }
            let along = || points.iter().map(|&at| (at, None)).collect();
            let figure = match is_path {
                true => Figure::Path { layer, width, points: along(), is_flush: false },
                false => Figure::area(layer, &points),
            };
            let figure = repeated(words, figure)?;
            if let Figure::Array { counts: [columns, rows], step, .. } = figure {
                let reach = |count: u32, step: i64| {
                    step.saturating_mul((count - 1).into()).clamp(-1 << 38, 1 << 38)
                };
                let last =
                    |p: &Point| Point::new(p.x + reach(columns, step.x), p.y + reach(rows, step.y));
                let all = points.iter().copied().chain(points.iter().map(last));
                points = bounding(all).into_iter().flat_map(ends).collect();
            }
            figures.push(figure);
            match points[..] {
                [a, b] => boxes.push((layer, between(a, b))),
                _ => boxes.extend(rectangles(&points).map(|rect| (layer, rect))),
            }
        }
        words.skip_past(";")?;
    }
    Ok(())
}

fn skip_modifiers(words: &mut Words<'_>) {
    while words.eat("ITERATE") || (words.eat("MASK") && words.name("a mask").is_ok()) {}
}

fn via(words: &mut Words<'_>) -> Result<Figure, ReadError> {
    skip_modifiers(words);
    let (at, name) = (point(words)?, words.name("a via")?.into());
    repeated(words, Figure::Via { name, at, turn: Orientation::N })
}

/// The figure, or an array of it if a `DO` comes next.
fn repeated(words: &mut Words<'_>, figure: Figure) -> Result<Figure, ReadError> {
    if !words.eat("DO") {
        return Ok(figure);
    }
    Ok(Figure::Array { figure: figure.into(), counts: array_counts(words)?, step: point(words)? })
}
