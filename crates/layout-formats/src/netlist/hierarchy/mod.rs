//! Modules that instantiate each other, as BLIF, Verilog and Yosys have them.

mod flatten;
mod top;

use std::fmt;

pub(super) use flatten::flatten;
use layout_core::search::Lists;

use crate::ReadError;

/// One wire of a module.
pub(super) type Wire = u32;
/// Every constant. It is tied off beside its pin, so it is no net.
pub(super) const CONSTANT: Wire = 0;

/// A name, and an index if it is one bit of a vector.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Name<'a>(pub &'a str, pub Option<i64>);

impl Name<'_> {
    /// The name after `path`, made in `text`.
    pub fn after<'t>(self, path: &str, text: &'t mut String) -> &'t str {
        text.clear();
        text.extend([path, self.0]);
        text.extend(self.1.map(|index| format!("[{index}]")));
        text
    }
}

impl fmt::Display for Name<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.after("", &mut String::new()))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Direction {
    Input,
    Output,
    Both,
}

#[derive(Debug)]
pub(super) struct Port<'a> {
    pub name: &'a str,
    pub direction: Direction,
    /// The least significant first.
    pub wires: Vec<Wire>,
}

/// How an instance tells one of its ports.
#[derive(Clone, Copy, Debug)]
pub(super) enum Formal<'a> {
    Named(&'a str),
    Position(u32),
    Output,
}

/// One bit of a connection. `bit` is `None` if it has no other.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pin<'a> {
    pub formal: Formal<'a>,
    pub bit: Option<u32>,
    pub wire: Wire,
}

impl<'a> Pin<'a> {
    pub fn each(formal: Formal<'a>, wires: &[Wire]) -> impl Iterator<Item = Self> {
        let is_vector = wires.len() > 1;
        wires.iter().zip(0..).map(move |(&wire, bit)| Self {
            formal,
            bit: is_vector.then_some(bit),
            wire,
        })
    }
}

#[derive(Debug)]
pub(super) struct Instance<'a> {
    pub name: Name<'a>,
    pub kind: &'a str,
    pub line: Option<usize>,
}

/// What a module holds.
#[derive(Debug, Default)]
pub(super) enum Body<'a> {
    #[default]
    Gates,
    /// A library cell, whose inside does not matter.
    Cell,
    /// Something other than gates, for this reason. It may instantiate any of these words.
    Behaviour(ReadError, Vec<&'a str>),
}

#[derive(Debug)]
pub(super) struct Module<'a> {
    pub name: &'a str,
    pub line: Option<usize>,
    /// The file marks it as the top.
    pub is_top: bool,
    pub body: Body<'a>,
    pub ports: Vec<Port<'a>>,
    pub wires: Vec<Name<'a>>,
    /// Pairs of wires that are one.
    pub joins: Vec<[Wire; 2]>,
    pub instances: Vec<Instance<'a>>,
    pub pins: Lists<Pin<'a>>,
}

impl<'a> Module<'a> {
    pub fn new(name: &'a str, line: Option<usize>) -> Self {
        Self {
            name,
            line,
            is_top: false,
            body: Body::Gates,
            ports: Vec::new(),
            wires: vec![Name::default()],
            joins: Vec::new(),
            instances: Vec::new(),
            pins: Lists::default(),
        }
    }

    pub fn add_wire(&mut self, name: Name<'a>) -> Wire {
        self.wires.push(name);
        self.wires.len() as Wire - 1
    }

    pub fn add_instance(
        &mut self,
        instance: Instance<'a>,
        pins: impl IntoIterator<Item = Pin<'a>>,
    ) {
        self.instances.push(instance);
        self.pins.push(pins);
    }

    /// Adds a gate with numbered inputs. Without a name it takes that of the wire that it drives.
    pub fn add_gate(
        &mut self,
        (name, kind, line): (Option<&'a str>, &'a str, usize),
        inputs: &[Wire],
        output: Wire,
    ) {
        let name = name.map_or(self.wires[output as usize], |name| Name(name, None));
        let pin = |formal, wire| Pin { formal, bit: None, wire };
        let inputs = inputs.iter().zip(0..).map(|(&wire, at)| pin(Formal::Position(at), wire));
        let pins = inputs.chain([pin(Formal::Output, output)]);
        self.add_instance(Instance { name, kind, line: Some(line) }, pins);
    }
}
