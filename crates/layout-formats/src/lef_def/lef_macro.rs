//! A LEF macro: its box, its pins and its obstructions.

use layout_core::{Orientation, Orientations, Point, Rect};

use super::figure::Figure;
use super::lef_geometry::{eat_unnamed_end, geometry, point};
use super::lef_layer::Layers;
use super::lef_words::length;
use super::shapes::{between, centre, ends};
use super::statements::{eat_end, is_at_top_level, skip_extension, skip_section};
use crate::blocks::chip::areas::outline;
use crate::error::quoted;
use crate::text::Words;
use crate::{Cause, ReadError, Warning};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Class {
    Block,
    /// A standard cell, or a macro without a class.
    Cell,
    Pad,
    Ring,
    /// Others may lie under it.
    Cover,
}

const CLASSES: [(&str, Class); 4] =
    [("BLOCK", Class::Block), ("PAD", Class::Pad), ("RING", Class::Ring), ("COVER", Class::Cover)];

/// Lengths are in steps, from the lower left corner of its box.
#[derive(Clone, Debug)]
pub(super) struct Macro {
    pub name: String,
    /// The number of its file, from 0, and its line there.
    pub file: usize,
    pub line: usize,
    /// Why it cannot be used. Only its name and its class are then known.
    pub fault: Option<ReadError>,
    pub class: Class,
    pub size: Point,
    pub orientations: Orientations,
    /// In the order of their names.
    pins: Vec<Pin>,
    /// The boxes of its obstructions and supply pins, by layer.
    pub obstructions: Vec<(usize, Rect)>,
    /// The same as they are drawn. Figures count from `origin`.
    pub metal: Vec<Figure>,
    pub origin: Point,
}

#[derive(Clone, Debug)]
struct Pin {
    name: Box<str>,
    /// That of its first port.
    centre: Option<Point>,
    figures: Vec<Figure>,
}

impl Macro {
    pub fn new(line: usize, name: &str, file: usize) -> Self {
        let (class, size, orientations) = (Class::Cell, Point::new(0, 0), Orientations::AS_DRAWN);
        let (fault, pins, obstructions, metal, origin) = Default::default();
        Self {
            name: name.into(),
            file,
            line,
            fault,
            class,
            size,
            orientations,
            pins,
            obstructions,
            metal,
            origin,
        }
    }

    /// Reads from after its name to the end of its section. An error leaves `words` within it.
    pub fn read(&mut self, words: &mut Words<'_>, layers: &mut Layers) -> Result<(), ReadError> {
        while !eat_end(words, &self.name)? {
            if words.eat("PIN") {
                self.read_pin(words, layers)?;
            } else if words.eat("OBS") {
                geometry(words, "OBS", layers, (&mut self.obstructions, &mut self.metal))?;
            } else if words.eat("DENSITY") {
                while !eat_unnamed_end(words, "DENSITY") {
                    words.skip_past(";")?;
                }
            } else if words.eat("TIMING") {
                skip_section(words, "TIMING", &[])?;
            } else if words.is("BEGINEXT") {
                skip_extension(words)?;
            } else if words.is("MACRO") {
                return Err(words.expected(&format!("END {:.60}", self.name)));
            } else {
                if words.eat("CLASS") {
                    let named = CLASSES.iter().find(|(name, _)| words.is(name));
                    self.class = named.map_or(Class::Cell, |&(_, class)| class);
                } else if words.eat("ORIGIN") {
                    self.origin = point(words)?;
                } else if words.eat("SIZE") {
                    self.size.x = length(words, "a width")?;
                    words.expect("BY")?;
                    self.size.y = length(words, "a height")?;
                } else if words.eat("SYMMETRY") {
                    self.orientations = symmetry(words)?;
                }
                words.skip_past(";")?;
            }
        }
        if self.size.x <= 0 || self.size.y <= 0 {
            let cause = format!("{} has no positive SIZE", quoted(&self.name));
            self.fault = Some(ReadError::at(self.line, Cause::Invalid(cause)));
        }
        let origin = self.origin;
        let shift = |point: Point| Point::new(point.x + origin.x, point.y + origin.y);
        self.pins.iter_mut().for_each(|pin| pin.centre = pin.centre.map(shift));
        self.pins.sort_by(|a, b| a.name.cmp(&b.name));
        self.obstructions.shrink_to_fit();
        for (_, rect) in &mut self.obstructions {
            let [low, high] = ends(*rect).map(shift);
            *rect = between(low, high);
        }
        Ok(())
    }

    /// Skips the section of a macro that has a fault, from after its name. Returns false if the file
    /// is cut short in it.
    pub fn skip(&mut self, words: &mut Words<'_>) -> bool {
        (self.pins, self.obstructions, self.metal) = Default::default();
        while !words.is_done() && !words.is("MACRO") {
            let before = words.clone();
            if words.eat("CLASS") {
                self.class = if words.is("BLOCK") { Class::Block } else { self.class };
            } else if !words.eat("END") {
                words.advance();
            } else if words.is("LIBRARY") {
                *words = before;
                return true;
            } else if words.eat(&self.name)
                // A pin may have the macro's name, and another `END` may follow either.
                && (words.is_done() || (is_at_top_level(words) && !words.is("END")))
            {
                return true;
            }
        }
        !words.is_done()
    }

    fn read_pin(&mut self, words: &mut Words<'_>, layers: &mut Layers) -> Result<(), ReadError> {
        let name = words.name("a pin's name")?;
        let (first, mut position, mut is_supply) = (self.obstructions.len(), None, false);
        let mut figures = Vec::new();
        while !eat_end(words, name)? {
            if words.eat("PORT") {
                geometry(words, "PORT", layers, (&mut self.obstructions, &mut figures))?;
                let shapes = self.obstructions[first..].iter().map(|&(_, rect)| rect);
                position = position.or_else(|| shapes.reduce(Rect::hull).map(centre));
            } else {
                is_supply |= words.eat("USE") && words.is_any(&["POWER", "GROUND"]);
                words.skip_past(";")?;
            }
        }
        if is_supply {
            self.metal.extend(figures.iter().cloned());
        } else {
            self.obstructions.truncate(first);
        }
        figures.shrink_to_fit();
        self.pins.push(Pin { name: name.into(), centre: position, figures });
        Ok(())
    }

    /// The number of the last pin with this name.
    pub fn pin(&self, name: &str) -> Option<u32> {
        let last_named = |name: &str| {
            let last = self.pins.partition_point(|pin| *pin.name <= *name).checked_sub(1);
            last.filter(|&pin| *self.pins[pin].name == *name)
        };
        // DEF may escape a bus's brackets where LEF does not.
        last_named(name).or_else(|| last_named(&name.replace('\\', ""))).map(|pin| pin as u32)
    }

    /// Each name, with the number that [`pin`](Self::pin) gives for it.
    pub fn pins(&self) -> impl Iterator<Item = (&str, u32)> {
        let is_last =
            |&at: &usize| self.pins.get(at + 1).is_none_or(|next| next.name != self.pins[at].name);
        (0..self.pins.len()).filter(is_last).map(|at| (&*self.pins[at].name, at as u32))
    }

    /// A pin without shapes is at the macro's centre.
    pub fn pin_centre(&self, pin: u32) -> Point {
        self.pins[pin as usize].centre.unwrap_or(Point::new(self.size.x / 2, self.size.y / 2))
    }

    pub fn pin_figures(&self, pin: u32) -> &[Figure] {
        &self.pins[pin as usize].figures
    }

    /// The union of its shapes on the overlap layer, if that is a simple outline.
    pub fn overlap(&self, layers: &Layers, warnings: &mut Vec<Warning>) -> Option<Vec<Point>> {
        let overlap = self.obstructions.iter().filter(|(layer, _)| layers[*layer].is_overlap);
        let overlap: Vec<Rect> = overlap.map(|&(_, rect)| rect).collect();
        let corners = outline(&overlap);
        if corners.is_none() && !overlap.is_empty() {
            let name = quoted(&self.name);
            let text = format!("the OVERLAP of {name} is no simple outline, so its box counts");
            warnings.push(Warning::new(None, text));
        }
        corners
    }
}

fn symmetry(words: &mut Words<'_>) -> Result<Orientations, ReadError> {
    let mut given = [false; 3];
    while !words.is(";") {
        let which =
            |word: &str| ["X", "Y", "R90"].iter().position(|name| name.eq_ignore_ascii_case(word));
        given[words.parse("X, Y or R90", which)?] = true;
    }
    Ok(match given {
        [false, false, false] => Orientations::AS_DRAWN,
        [true, false, false] => [Orientation::N, Orientation::FS].into_iter().collect(),
        [false, true, false] => [Orientation::N, Orientation::FN].into_iter().collect(),
        [true, true, false] => {
            Orientation::ALL.into_iter().filter(|turn| !turn.swaps_axes()).collect()
        }
        [false, false, true] => Orientations::ROTATIONS,
        _ => Orientations::ALL,
    })
}
