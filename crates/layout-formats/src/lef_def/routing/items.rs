//! Reads the metal of a DEF's items, from the places that the first reading has noted.

use layout_core::{Orientation, Point, Rect};
use rustc_hash::FxHashMap;

use super::painter::{Painter, Shape, Source, moved};
use crate::ReadError;
use crate::lef_def::def::{Def, length, points};
use crate::lef_def::def_sections::{PLACEMENTS, WIRINGS, next_option, placement, skip_to_points};
use crate::lef_def::definitions::Definition;
use crate::lef_def::figure::{Figure, array_counts};
use crate::lef_def::statements::skip_extension;
use crate::text::Words;

const ORIGIN: Point = Point::new(0, 0);

/// One of the design's own pins.
pub(super) struct DesignPin<'a> {
    pub name: &'a str,
    pub line: usize,
    pub net: Option<&'a str>,
    pub is_supply: bool,
    /// Whether its net is left to a special router.
    pub is_special: bool,
    /// Those of all its placed ports. A port without any is a point, on the lowest routed layer.
    pub shapes: Vec<Shape>,
}

/// Reads the items of `VIAS` or `NONDEFAULTRULES`, whose headings are `sections`.
pub(super) fn definitions<'a, T>(
    def: &Def<'a>,
    sections: &[Words<'a>],
    read: impl Fn(Definition<'a, &dyn Fn(&str) -> Option<usize>>) -> Option<T>,
) -> FxHashMap<&'a str, T> {
    let layer = |name: &str| def.lef.layers.find(name, def.ignores_case());
    let mut defined = FxHashMap::default();
    for mut words in sections.iter().cloned() {
        while words.skip_past(";").is_ok() && words.eat("-") {
            let (name, body) = (words.advance(), words.clone());
            while let Ok(true) = next_option(&mut words) {}
            let definition =
                Definition { words: body, end: words.span().start, length, layer: &layer as _ };
            defined.extend(read(definition).map(|read| (name, read)));
        }
    }
    defined
}

/// Reads figures, and paints them.
pub(super) struct Reader<'a, 'p> {
    pub def: &'a Def<'a>,
    pub painter: &'p mut Painter<'a>,
    /// For each place in the stack, the layer's number in the library.
    pub ids: &'p [Option<usize>],
}

impl<'a> Reader<'a, '_> {
    fn layer(&self, words: &mut Words<'a>) -> Result<Option<usize>, ReadError> {
        Ok(self.def.lef.layers.find(words.name("a layer")?, self.def.ignores_case()))
    }

    /// The shapes of one figure, which are one piece of metal.
    fn piece(&mut self, figure: &Figure) -> Result<Vec<Shape>, ReadError> {
        let mut shapes = Vec::new();
        self.painter.paint(figure, Source::Design, &mut shapes)?;
        Ok(shapes)
    }

    /// Takes a layer, whatever stands before the points, and the points of a rectangle or polygon.
    fn area(&mut self, words: &mut Words<'a>) -> Result<Vec<Shape>, ReadError> {
        let layer = self.layer(words)?;
        skip_to_points(words);
        let corners = points(words, ORIGIN)?;
        layer.map_or(Ok(Vec::new()), |layer| self.piece(&Figure::area(layer, &corners)))
    }

    /// Takes a via's name, perhaps an orientation, and the points at which it stands.
    fn vias(&mut self, words: &mut Words<'a>) -> Result<Vec<Vec<Shape>>, ReadError> {
        let (name, mut turn) = (words.name("a via")?, Orientation::N);
        while !words.is_any(&["(", ";", ""]) {
            turn = Orientation::from_name(words.advance()).unwrap_or(turn);
        }
        let places = points(words, ORIGIN)?.into_iter();
        places.map(|at| self.piece(&Figure::Via { name: name.into(), at, turn })).collect()
    }

    pub fn pin(&mut self, mut words: Words<'a>, lowest: u32) -> Result<DesignPin<'a>, ReadError> {
        let (line, name) = (words.line(), words.name("a pin's name")?);
        let mut pin = DesignPin {
            name,
            line,
            net: None,
            is_supply: false,
            is_special: false,
            shapes: Vec::new(),
        };
        let (mut port, mut place) = (Vec::new(), None);
        loop {
            let has_more = next_option(&mut words)?;
            if !has_more || words.eat("PORT") {
                if let Some(place) = place.take() {
                    port.extend(port.is_empty().then_some((lowest, Rect::default())));
                    pin.shapes.extend(port.iter().map(|&shape| moved(shape, ORIGIN, place)));
                }
                port.clear();
            } else if words.eat("NET") {
                pin.net = Some(words.name("a net")?);
            } else if words.eat("SPECIAL") {
                pin.is_special = true;
            } else if words.eat("USE") {
                pin.is_supply = words.is_any(&["POWER", "GROUND"]);
            } else if words.eat("LAYER") || words.eat("POLYGON") {
                port.extend(self.area(&mut words)?);
            } else if words.eat("VIA") {
                port.extend(self.vias(&mut words)?.into_iter().flatten());
            } else if words.is_any(PLACEMENTS) {
                words.advance();
                place = place.or(Some(placement(&mut words)?));
            }
            if !has_more {
                return Ok(pin);
            }
        }
    }

    /// A blockage or a fill. One that only bars fill or slots, or only guides a placer, has no metal.
    pub fn blockage(&mut self, mut words: Words<'a>) -> Result<Vec<Shape>, ReadError> {
        if words.eat("VIA") {
            return Ok(self.vias(&mut words)?.concat());
        }
        let layer = if words.eat("LAYER") { self.layer(&mut words)? } else { None };
        let mut shapes = Vec::new();
        while let Some(layer) = layer.filter(|_| !words.is_any(&[";", ""])) {
            if words.eat("COMPONENT") {
                words.advance();
            } else if words.eat("RECT") || words.eat("POLYGON") {
                shapes.extend(self.piece(&Figure::area(layer, &points(&mut words, ORIGIN)?))?);
            } else if ["SLOTS", "FILLS"].iter().any(|word| words.peek().eq_ignore_ascii_case(word))
            {
                return Ok(Vec::new());
            } else {
                words.advance();
            }
        }
        Ok(shapes)
    }

    /// A special net's name, and each piece of its metal.
    pub fn special_net(
        &mut self,
        mut words: Words<'a>,
    ) -> Result<(&'a str, Vec<Vec<Shape>>), ReadError> {
        let (name, mut pieces) = (words.name("a net's name")?, Vec::new());
        while next_option(&mut words)? {
            if words.eat("RECT") || words.eat("POLYGON") {
                pieces.push(self.area(&mut words)?);
            } else if words.eat("VIA") {
                pieces.extend(self.vias(&mut words)?);
            } else if words.is_any(WIRINGS) || words.is("SHIELD") {
                if words.advance().eq_ignore_ascii_case("SHIELD") {
                    words.name("a net")?;
                }
                while !words.is_any(&["+", ";", ""]) {
                    self.path(&mut words, &mut pieces)?;
                    words.eat("NEW");
                }
            }
        }
        Ok((name, pieces))
    }

    /// Takes a layer, a width and the points and vias that follow, up to `NEW` or the next option.
    fn path(
        &mut self,
        words: &mut Words<'a>,
        pieces: &mut Vec<Vec<Shape>>,
    ) -> Result<(), ReadError> {
        let (mut layer, width) = (self.layer(words)?, Some(length(words, "a width")?));
        let mut run: Vec<(Point, Option<i64>)> = Vec::new();
        loop {
            skip_path_options(words)?;
            let last = run.last().map_or(ORIGIN, |&(at, _)| at);
            if words.is("(") {
                run.push(extended_point(words, last)?);
                continue;
            }
            // A via stands at the last point, and the path goes on from there on its other layer.
            let points = std::mem::replace(&mut run, vec![(last, None)]).into_boxed_slice();
            if let Some(layer) = layer.filter(|_| points.len() > 1) {
                pieces.push(self.piece(&Figure::Path { layer, width, points, is_flush: true })?);
            }
            if words.is_any(&["NEW", "+", ";", ""]) {
                return Ok(());
            }
            let name = words.advance().into();
            let turn = Orientation::from_name(words.peek()).inspect(|_| _ = words.advance());
            let mut via = Figure::Via { name, at: last, turn: turn.unwrap_or(Orientation::N) };
            if words.eat("DO") {
                let counts = array_counts(words)?;
                let step = Point::new(length(words, "a step")?, length(words, "a step")?);
                via = Figure::Array { figure: via.into(), counts, step };
            }
            let pads = self.piece(&via)?;
            layer = pads
                .iter()
                .filter_map(|pad| self.ids[pad.0 as usize])
                .find(|&id| Some(id) != layer);
            pieces.push(pads);
        }
    }
}

/// Skips masks, shapes, styles and extensions, which may stand within a path.
fn skip_path_options(words: &mut Words<'_>) -> Result<(), ReadError> {
    loop {
        let mut ahead = words.clone();
        let is_option = ahead.eat("+");
        if is_option && ahead.is("BEGINEXT") {
            skip_extension(&mut ahead)?;
        } else if ahead.eat("MASK") || (is_option && (ahead.eat("SHAPE") || ahead.eat("STYLE"))) {
            ahead.name("a value")?;
        } else {
            return Ok(());
        }
        *words = ahead;
    }
}

/// Takes `( x y )` or `( x y extension )`.
fn extended_point(words: &mut Words<'_>, last: Point) -> Result<(Point, Option<i64>), ReadError> {
    let mut third = words.clone();
    let point = crate::lef_def::def::point(words, last)?;
    (0..3).for_each(|_| _ = third.advance());
    Ok((point, (!third.is(")")).then(|| length(&mut third, "an extension")).transpose()?))
}
