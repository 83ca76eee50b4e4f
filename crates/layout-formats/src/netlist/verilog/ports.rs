//! A module's list of ports. Its entries may name signals that are declared further down, so they
//! get their wires once the whole module is read.

use rustc_hash::{FxHashMap, FxHashSet};

use super::signals::Scope;
use super::tokens::{Kind, Tokens};
use crate::error::quoted;
use crate::netlist::hierarchy::{CONSTANT, Direction, Port, Wire};
use crate::{Cause, ReadError};

pub(super) const DIRECTIONS: &[&str] = &["input", "output", "inout"];

/// The direction of each signal that is declared with one.
pub(super) type Directions<'a> = FxHashMap<&'a str, Direction>;

/// One entry of the list.
pub(super) enum Entry<'a> {
    /// A whole signal, which gives the port its name.
    Signal(&'a str),
    /// `{a, b[1:0]}`, `.name(a)` or nothing at all. Only an ANSI list gives it a direction.
    Expression { name: &'a str, direction: Option<Direction>, start: Tokens<'a> },
}

impl<'a> Scope<'_, 'a> {
    pub fn direction(&mut self) -> Option<Direction> {
        let mut kinds =
            DIRECTIONS.iter().zip([Direction::Input, Direction::Output, Direction::Both]);
        kinds.find(|(word, _)| self.tokens.eat(word)).map(|(_, direction)| direction)
    }

    /// Takes the list with its parentheses, if there is one.
    pub fn port_list(
        &mut self,
        directions: &mut Directions<'a>,
    ) -> Result<Vec<Entry<'a>>, ReadError> {
        let (mut entries, mut direction) = (Vec::new(), None);
        if !self.tokens.eat("(") || self.tokens.eat(")") {
            return Ok(entries);
        }
        loop {
            let stated = self.direction();
            direction = stated.or(direction);
            if self.tokens.eat(".") {
                let name = self.tokens.name("a port")?;
                self.tokens.expect("(")?;
                entries.push(Entry::Expression { name, direction, start: self.skip_expression()? });
                self.tokens.expect(")")?;
            } else if stated.is_some() || (direction.is_some() && self.tokens.is_name()) {
                let names = self.declaration(direction, directions)?;
                entries.extend(names.into_iter().map(Entry::Signal));
                // A declaration takes the comma after it.
                if self.tokens.is_any(DIRECTIONS) || self.tokens.is(".") {
                    continue;
                }
            } else {
                entries.push(self.unnamed_entry()?);
            }
            if self.tokens.eat(")") {
                return Ok(entries);
            } else if !self.tokens.eat(",") && !self.tokens.is_name() {
                return Err(self.tokens.expected("a port or \")\""));
            }
        }
    }

    fn unnamed_entry(&mut self) -> Result<Entry<'a>, ReadError> {
        let start = self.tokens.clone();
        if self.tokens.is_name() {
            let name = self.tokens.advance();
            if !self.tokens.is("[") {
                return Ok(Entry::Signal(name));
            }
        } else if !self.tokens.is_any(&["{", ",", ")"]) {
            return Err(self.tokens.expected("a port or \")\""));
        }
        self.skip_expression()?;
        Ok(Entry::Expression { name: "", direction: None, start })
    }

    /// Moves to the comma or parenthesis that ends an expression, and returns where it began.
    fn skip_expression(&mut self) -> Result<Tokens<'a>, ReadError> {
        let (start, mut depth) = (self.tokens.clone(), 0_usize);
        while depth > 0 || !self.tokens.is_any(&[",", ")"]) {
            if self.tokens.kind == Kind::End || self.tokens.is(";") {
                return Err(self.tokens.expected("\")\""));
            }
            depth += usize::from(self.tokens.is_any(&["(", "{", "["]));
            depth = depth.saturating_sub(usize::from(self.tokens.is_any(&[")", "}", "]"])));
            self.tokens.advance();
        }
        Ok(start)
    }

    /// Gives the module its ports.
    pub fn add_ports(
        &mut self,
        entries: Vec<Entry<'a>>,
        directions: &Directions<'a>,
    ) -> Result<(), ReadError> {
        let (mut ports, mut names) = (Vec::new(), FxHashSet::default());
        for entry in entries {
            // A wire within an expression may have no direction.
            let fallback = matches!(entry, Entry::Expression { .. }).then_some(Direction::Both);
            let (name, direction, wires) = match entry {
                Entry::Signal(name) => {
                    (name, directions.get(name).copied(), self.declare(name, None)?)
                }
                Entry::Expression { name, direction, start } => {
                    (name, direction, self.wires_at(start)?)
                }
            };
            let with_direction = |wire: Wire| {
                let signal = self.module.wires[wire as usize].0;
                let direction = direction.or_else(|| directions.get(signal).copied());
                let direction = direction.or((wire == CONSTANT).then_some(Direction::Output));
                direction.or(fallback).map(|direction| (wire, direction)).ok_or_else(|| {
                    let lacking = format!("the port {} needs a direction", quoted(signal));
                    ReadError::near(self.module.line, Cause::Invalid(lacking))
                })
            };
            let bits = wires.into_iter().map(with_direction).collect::<Result<_, _>>()?;
            // In `(a, a)` only its position tells the second port.
            ports.push(Port { name: if names.insert(name) { name } else { "" }, bits });
        }
        self.module.ports = ports;
        Ok(())
    }

    /// The wires of the expression at `start`, from the least significant.
    fn wires_at(&mut self, start: Tokens<'a>) -> Result<Vec<Wire>, ReadError> {
        if start.is_any(&[",", ")"]) {
            return Ok(Vec::new());
        }
        let end = std::mem::replace(self.tokens, start);
        let wires = self.wiring(&[",", ")"]).and_then(|wires| {
            wires.ok_or_else(|| self.tokens.not_gates("a port that is computed"))
        });
        *self.tokens = end;
        wires
    }
}
