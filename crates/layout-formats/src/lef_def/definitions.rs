//! Vias and non-default rules. LEF and DEF define them in the same words, apart from punctuation.
//!
//! Only routing needs them, so what cannot be read here is left out, and is missed only where it is
//! used.

use layout_core::{Point, Rect};

use super::figure::Figure;
use crate::ReadError;
use crate::text::Words;

/// Takes a length, in the file's own way.
pub(super) type Length = fn(&mut Words<'_>, &str) -> Result<i64, ReadError>;

/// The wires of a non-default rule on one layer. What is not given is 0.
#[derive(Clone, Copy, Debug)]
pub(super) struct WireRule {
    pub layer: usize,
    pub width: i64,
    pub spacing: i64,
}

/// The words of one definition, up to the offset `end`.
pub(super) struct Definition<'a, L> {
    pub words: Words<'a>,
    pub end: usize,
    pub length: Length,
    /// The number of a layer, if it is known.
    pub layer: L,
}

impl<L: FnMut(&str) -> Option<usize>> Definition<'_, L> {
    fn is_done(&self) -> bool {
        self.words.is_done() || self.words.span().start >= self.end
    }

    fn next_layer(&mut self) -> Option<usize> {
        (self.layer)(self.words.advance())
    }

    /// Takes the numbers that come next, whether or not they stand in brackets.
    fn lengths(&mut self) -> Option<Vec<i64>> {
        let mut lengths = Vec::new();
        loop {
            if self.words.is_at_number() {
                lengths.push((self.length)(&mut self.words, "a length").ok()?);
            } else if self.words.eat("*") {
                lengths.push(*lengths.get(lengths.len().checked_sub(2)?)?);
            } else if !(self.words.eat("(") || self.words.eat(")")) {
                return Some(lengths);
            }
        }
    }

    fn exactly<const COUNT: usize>(&mut self) -> Option<[i64; COUNT]> {
        self.lengths()?.try_into().ok()
    }

    /// A via's shapes: those that it lists, or the two pads that its rule's parameters give.
    pub fn via(mut self) -> Option<Vec<Figure>> {
        let (mut figures, mut layer, mut pads) = (Vec::new(), None, [None; 2]);
        let (mut cut, mut gap, mut origin, mut cuts) = ([0; 2], [0; 2], [0; 2], [1; 2]);
        let (mut enclosures, mut offsets) = ([0; 4], [0; 4]);
        while !self.is_done() {
            match self.words.advance().to_ascii_uppercase().as_str() {
                "LAYER" => layer = self.next_layer(),
                "RECT" | "POLYGON" => {
                    if !self.words.is_at_number() && !self.words.is_any(&["(", "MASK"]) {
                        layer = self.next_layer();
                        self.words.eat("+");
                    }
                    if self.words.eat("MASK") {
                        self.words.advance();
                    }
                    let lengths = self.lengths()?;
                    let points: Vec<_> =
                        lengths.chunks_exact(2).map(|at| Point::new(at[0], at[1])).collect();
                    figures.extend(layer.map(|layer| Figure::area(layer, &points)));
                }
                "LAYERS" => {
                    let [bottom, _, top] = [(); 3].map(|()| self.next_layer());
                    pads = [bottom, top];
                }
                "CUTSIZE" => cut = self.exactly()?,
                "CUTSPACING" => gap = self.exactly()?,
                "ORIGIN" => origin = self.exactly()?,
                "ENCLOSURE" => enclosures = self.exactly()?,
                "OFFSET" => offsets = self.exactly()?,
                "ROWCOL" => {
                    let [rows, columns] = [(); 2].map(|()| self.words.advance().parse::<u16>());
                    cuts = [columns.ok()?, rows.ok()?].map(i64::from);
                }
                _ => {}
            }
        }
        for (pad, layer) in pads.into_iter().enumerate() {
            let [[x0, x1], [y0, y1]] = [0, 1].map(|axis| {
                let half = (cuts[axis] * (cut[axis] + gap[axis]) - gap[axis]) / 2;
                let reach = half.clamp(0, 1 << 38) + enclosures[2 * pad + axis];
                [-reach, reach].map(|side| origin[axis] + offsets[2 * pad + axis] + side)
            });
            figures.extend(layer.map(|layer| Figure::Rect(layer, Rect::new(x0, y0, x1, y1))));
        }
        Some(figures)
    }

    /// A non-default rule's wires.
    pub fn rule(mut self) -> Vec<WireRule> {
        let (mut rules, mut is_known) = (Vec::new(), false);
        while !self.is_done() {
            let word = self.words.advance().to_ascii_uppercase();
            if word == "LAYER" {
                let layer = self.next_layer();
                is_known = layer.is_some();
                rules.extend(layer.map(|layer| WireRule { layer, width: 0, spacing: 0 }));
            } else if let (true, "WIDTH" | "SPACING") = (is_known, word.as_str())
                && let (Some([length]), Some(rule)) = (self.exactly(), rules.last_mut())
            {
                *(if word == "WIDTH" { &mut rule.width } else { &mut rule.spacing }) = length;
            }
        }
        rules
    }
}
