//! Expands the top module into one circuit.

use layout_core::search::{Lists, NameTable, Names};
use layout_core::{NetId, Side};
use rustc_hash::FxHashMap;

use super::top::Library;
use super::{CONSTANT, Direction, Formal, Instance, Module, Name, Pin, Wire};
use crate::netlist::Circuit;
use crate::netlist::cell_table::{CellTable, OUTPUT_PIN, Word};
use crate::{Cause, Parsed, ReadError, Warning};

struct Flat<'l, 'a> {
    library: &'l Library<'l, 'a>,
    /// For each module, its ports by name.
    ports: Vec<FxHashMap<&'a str, usize>>,
    /// The path of each expanded instance.
    paths: Vec<String>,
    wires: Vec<(usize, Name<'a>)>,
    /// Joined wires, as a forest whose roots are the outermost.
    parent: Vec<Wire>,
    cell_names: NameTable,
    /// For each cell, how many have asked for its name.
    namesakes: Vec<u32>,
    kinds: Vec<&'a str>,
    pins: Lists<(Word, Wire)>,
    table: CellTable,
}

/// The circuit of the top module, with the others expanded inside it. Their cells and nets are named
/// by their paths, as in `alu/add/n3`.
pub(in crate::netlist) fn flatten(
    modules: &[Module<'_>],
    mut warnings: Vec<Warning>,
) -> Result<Parsed<Circuit>, ReadError> {
    let mut library = Library::new(modules)?;
    let top = &modules[library.top(&mut warnings)?];
    let mut flat = Flat {
        library: &library,
        ports: modules.iter().map(|m| m.ports.iter().map(|p| p.name).zip(0..).collect()).collect(),
        paths: Vec::new(),
        wires: Vec::new(),
        parent: Vec::new(),
        cell_names: NameTable::default(),
        namesakes: Vec::new(),
        kinds: Vec::new(),
        pins: Lists::default(),
        table: CellTable::default(),
    };
    flat.expand(top, String::new())?;
    if top.ports.iter().any(|port| port.direction == Direction::Both) {
        warnings.push(Warning::new(top.line, "inout ports count as inputs"));
    }
    Ok(Parsed::new(flat.finish(top)?, warnings))
}

impl<'a> Flat<'_, 'a> {
    fn root(&mut self, mut wire: Wire) -> Wire {
        while self.parent[wire as usize] != wire {
            let above = self.parent[self.parent[wire as usize] as usize];
            self.parent[wire as usize] = above;
            wire = above;
        }
        wire
    }

    fn join(&mut self, a: Wire, b: Wire) {
        let (a, b) = (self.root(a), self.root(b));
        self.parent[a.max(b) as usize] = a.min(b);
    }

    /// Adds a copy of `module`, and returns what is added to the numbers of its wires.
    fn expand(&mut self, module: &Module<'a>, path: String) -> Result<Wire, ReadError> {
        let (first, scope) = (self.wires.len() as Wire, self.paths.len());
        self.paths.push(path);
        self.wires.extend(module.wires.iter().map(|&name| (scope, name)));
        self.parent.extend(first..self.wires.len() as Wire);
        self.join(CONSTANT, first + CONSTANT);
        module.joins.iter().for_each(|&[a, b]| self.join(first + a, first + b));
        let mut text = String::new();
        for (instance, pins) in module.instances.iter().zip(module.pins.iter()) {
            let name = instance.name.after(&self.paths[scope], &mut text);
            let Some(child) = self.library.expansion(instance.kind) else {
                self.add_cell(name, instance, pins, first);
                continue;
            };
            let inner = &self.library.modules[child];
            let offset = self.expand(inner, format!("{name}/"))?;
            for pin in pins {
                let (port, name) = match pin.formal {
                    Formal::Named(name) => (self.ports[child].get(name).copied(), Name(name, None)),
                    Formal::Position(at) => (Some(at as usize), Name("", Some(i64::from(at) + 1))),
                    Formal::Output => (None, Name(OUTPUT_PIN, None)),
                };
                let port = port.and_then(|port| inner.ports.get(port)).ok_or_else(|| {
                    let cause = Cause::unknown("port", &format!("{}.{name}", inner.name));
                    ReadError::near(instance.line, cause)
                })?;
                if let Some(&wire) = port.wires.get(pin.bit.unwrap_or(0) as usize) {
                    self.join(first + pin.wire, offset + wire);
                }
            }
        }
        Ok(first)
    }

    fn add_cell(&mut self, name: &str, instance: &Instance<'a>, pins: &[Pin<'a>], first: Wire) {
        let (library, table) = (self.library, &mut self.table);
        let ports =
            library.find(instance.kind).map_or(&[][..], |index| &library.modules[index].ports);
        self.pins.push(pins.iter().map(|pin| {
            let mut word = match pin.formal {
                Formal::Named(name) => table.word(name),
                Formal::Output => table.word(OUTPUT_PIN),
                Formal::Position(at) => match ports.get(at as usize) {
                    Some(port) => table.word(port.name),
                    None => table.numbered(at as usize),
                },
            };
            if let Some(bit) = pin.bit {
                word = table.word(&format!("{:.200}[{bit}]", table.text(word)));
            }
            (word, first + pin.wire)
        }));
        self.kinds.push(instance.kind);
        // Two drivers of one signal are both named after it. The second becomes `name#2`.
        let (first, mut is_new) = self.cell_names.insert(name);
        while !is_new {
            self.namesakes[first] += 1;
            is_new = self.cell_names.insert(&format!("{name}#{}", self.namesakes[first])).1;
        }
        self.namesakes.push(1);
    }

    fn finish(mut self, top: &Module<'a>) -> Result<Circuit, ReadError> {
        let roots: Vec<Wire> = (0..self.wires.len() as Wire).map(|wire| self.root(wire)).collect();
        let (mut nets, mut net_names) = (vec![None; roots.len()], Names::default());
        let mut text = String::new();
        // A net is named after the first of its wires to be asked for, so the ports come first.
        let mut net = |wire: Wire| {
            let (root, (scope, name)) = (roots[wire as usize], self.wires[wire as usize]);
            (root != CONSTANT).then(|| {
                *nets[root as usize].get_or_insert_with(|| {
                    net_names.push(name.after(&self.paths[scope], &mut text));
                    NetId::new(net_names.len() - 1)
                })
            })
        };
        let mut ports = Vec::new();
        for port in &top.ports {
            let side = if port.direction == Direction::Output { Side::Right } else { Side::Left };
            ports.extend(port.wires.iter().filter_map(|&wire| Some((net(wire)?, side))));
        }
        for (kind, pins) in self.kinds.iter().zip(self.pins.iter()) {
            let connected = |&(pin, wire): &(Word, Wire)| Some((pin, net(roots[wire as usize])?));
            self.table.push(kind, pins.iter().filter_map(connected));
        }
        Circuit::named(self.table, [self.cell_names.names(), &net_names], ports)
    }
}
