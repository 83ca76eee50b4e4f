//! One item of each of DEF's sections, from after its `-` up to its `;`.

use layout_core::{Orientation, Point};

use super::def::{Component, Def, End, Net, length, point, points};
use super::shapes::{between, bounding, centre, grown, placed, rectangles};
use super::statements::skip_extension;
use crate::text::Words;
use crate::{Cause, Decimal, ReadError};

const ORIGIN: Point = Point::new(0, 0);
pub(super) const PLACEMENTS: &[&str] = &["PLACED", "FIXED", "COVER"];
pub(super) const WIRINGS: &[&str] = &["ROUTED", "FIXED", "COVER"];

/// Moves to the keyword of the item's next option, unless it has no more.
#[inline]
pub(super) fn next_option(words: &mut Words<'_>) -> Result<bool, ReadError> {
    loop {
        while !words.is_any(&["+", ";", ""]) {
            words.advance();
        }
        let has_more = words.eat("+");
        if !words.is("BEGINEXT") {
            return Ok(has_more);
        }
        skip_extension(words)?;
    }
}

/// Takes `( x y )`, and stops at the orientation.
pub(super) fn placement(words: &mut Words<'_>) -> Result<(Point, Orientation), ReadError> {
    let at = point(words, ORIGIN)?;
    let turn = Orientation::from_name(words.peek());
    Ok((at, turn.ok_or_else(|| words.expected("an orientation"))?))
}

pub(super) fn skip_to_points(words: &mut Words<'_>) {
    while !words.is_any(&["(", ";", ""]) {
        words.advance();
    }
}

impl<'a> Def<'a> {
    pub(super) fn component(&mut self, words: &mut Words<'a>) -> Result<(), ReadError> {
        let (line, name, kind) =
            (words.line(), words.name("a component's name")?, words.name("a macro")?);
        let master = self.find_macro(kind).map_err(|cause| ReadError::at(line, cause))?;
        if !self.component_ids.insert(name).1 {
            return Err(ReadError::at(line, Cause::repeated("component", name)));
        }
        let (mut place, mut is_fixed, mut span) = (None, false, None);
        while next_option(words)? {
            let (start, is_placed) = (words.span().start, words.is_any(PLACEMENTS));
            if is_placed || words.is("UNPLACED") {
                is_fixed = words.is_any(&["FIXED", "COVER"]);
                span = Some(words.span());
                words.advance();
                // Some tools leave a position after UNPLACED.
                if is_placed || words.is("(") {
                    place = Some(placement(words)?).filter(|_| is_placed);
                    span = Some(start..words.span().end);
                }
            } else {
                self.floorplan.note_option(self.components.len(), words);
            }
        }
        let span = span.unwrap_or(words.span().start..words.span().start);
        self.components.push(Component { name, line, master, place, is_fixed, span });
        Ok(())
    }

    /// Notes the centre of its first shape.
    pub(super) fn pin(&mut self, words: &mut Words<'a>) -> Result<(), ReadError> {
        self.noted.pins.push(words.clone());
        let (name, mut shape, mut place) = (words.name("a pin's name")?, None, None);
        while next_option(words)? {
            if words.is_any(&["LAYER", "POLYGON"]) && shape.is_none() {
                skip_to_points(words);
                shape = bounding(points(words, ORIGIN)?).map(centre);
            } else if words.is_any(PLACEMENTS) && place.is_none() {
                words.advance();
                place = Some(placement(words)?);
            }
        }
        self.pins.insert(name, place.map(|place| placed(shape.unwrap_or(ORIGIN), ORIGIN, place)));
        Ok(())
    }

    /// Supply nets, and those that join a pin of every component, are no signals.
    pub(super) fn net(&mut self, words: &mut Words<'a>) -> Result<(), ReadError> {
        let (line, name) = (words.line(), words.name("a net's name")?);
        let (mut ends, mut is_signal) =
            (Vec::with_capacity(4), !name.eq_ignore_ascii_case("MUSTJOIN"));
        while words.eat("(") {
            let (owner, pin) = (words.name("a component")?, words.name("a pin")?);
            let mut on_component = |def: &mut Self, index: usize| {
                let master = def.components[index].master;
                let pin = def.find_macro_pin(master, pin)?;
                ends.push(End::Component(index, def.lef.macros[master].pin_centre(pin), pin));
                Ok(())
            };
            let found = match self.component_ids.find(owner) {
                Some(index) => on_component(self, index),
                None if owner == "*" => {
                    is_signal = false;
                    Ok(())
                }
                None if owner.eq_ignore_ascii_case("PIN") => {
                    self.find_pin(pin).map(|pin| ends.push(End::Pin(pin)))
                }
                None => {
                    self.find_similar_component(owner).and_then(|index| on_component(self, index))
                }
            };
            found.map_err(|cause| words.error(cause))?;
            if words.eat("+") {
                words.expect("SYNTHESIZED")?;
            }
            words.expect(")")?;
        }
        if !words.is_any(&["+", ";"]) {
            return Err(words.expected("\"(\", \"+\" or \";\""));
        }
        let (mut weight, mut rule) = (1.into(), None);
        while next_option(words)? {
            if words.eat("WEIGHT") {
                let read = |word: &str| word.parse().ok().filter(|w: &Decimal| w.digits() >= 0);
                weight = words.parse("a weight of 0 or more", read)?;
            }
            is_signal &= !(words.eat("USE") && words.is_any(&["POWER", "GROUND"]));
            if words.is_any(WIRINGS) {
                self.unread.routes.get_or_insert(words.line());
            } else if words.eat("NONDEFAULTRULE") {
                rule = Some(words.peek());
            }
        }
        if is_signal {
            self.nets.push(Net { name, line, weight, rule });
            self.ends.push(ends);
        } else {
            self.noted.unrouted_nets.insert(name);
        }
        Ok(())
    }

    /// Only its wiring matters, which takes tracks.
    pub(super) fn special_net(&mut self, words: &mut Words<'a>) -> Result<(), ReadError> {
        self.noted.special_nets.push(words.clone());
        words.name("a net's name")?;
        let (mut layer, mut width, mut last) = (None, 0, None);
        // Elsewhere `NEW` is only a name.
        let mut is_wiring = false;
        while !words.is_any(&[";", ""]) {
            let is_option = words.eat("+");
            if is_option && words.is("BEGINEXT") {
                skip_extension(words)?;
            } else if is_option && words.is_any(&["RECT", "POLYGON", "VIA"]) {
                let is_via = words.advance().eq_ignore_ascii_case("VIA");
                let own = if is_via { None } else { self.layer(words)? };
                skip_to_points(words);
                let shapes = rectangles(&points(words, ORIGIN)?);
                self.obstructions.extend(shapes.filter_map(|rect| Some((own?, rect))));
            } else if (is_wiring && words.is("NEW"))
                || (is_option && (words.is_any(WIRINGS) || words.is("SHIELD")))
            {
                if words.advance().eq_ignore_ascii_case("SHIELD") {
                    words.name("a net")?;
                }
                is_wiring = true;
                if !words.is_any(&["+", ";"]) {
                    (layer, width, last) = (self.layer(words)?, length(words, "a width")?, None);
                }
            } else if let (Some(layer), true) = (layer, words.is("(")) {
                for point in points(words, last.unwrap_or(ORIGIN))? {
                    let wire =
                        last.replace(point).map(|from| grown(between(from, point), width / 2));
                    self.obstructions.extend(wire.map(|rect| (layer, rect)));
                }
            } else if !words.is(";") {
                is_wiring &= !is_option || words.is_any(&["SHAPE", "STYLE", "MASK"]);
                layer = layer.filter(|_| is_wiring);
                words.advance();
            }
        }
        Ok(())
    }

    /// A blockage or a fill. One that only bars fill, or only guides a placer, blocks nothing.
    pub(super) fn blockage(&mut self, words: &mut Words<'a>) -> Result<(), ReadError> {
        self.noted.blockages.push(words.clone());
        let is_placement = words.eat("PLACEMENT");
        let layer = if words.eat("LAYER") { self.layer(words)? } else { None };
        let (mut owner, mut blocks, mut shapes) = (None, true, Vec::new());
        while !words.is_any(&[";", ""]) {
            if words.eat("COMPONENT") {
                owner = Some(words.name("a component")?);
            } else if words.eat("RECT") || words.eat("POLYGON") {
                shapes.extend(rectangles(&points(words, ORIGIN)?));
            } else {
                blocks &= !words.is_any(&["SOFT", "PARTIAL", "SLOTS", "FILLS"]);
                words.advance();
            }
        }
        if is_placement && !blocks {
            self.unread.soft_blockage.get_or_insert(words.line());
        }
        for rect in shapes.into_iter().filter(|_| blocks) {
            self.obstructions.extend(layer.map(|layer| (layer, rect)));
            self.keep_outs.extend(is_placement.then_some((rect, owner)));
        }
        Ok(())
    }
}
