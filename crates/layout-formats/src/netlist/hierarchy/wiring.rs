//! Which wires are one, once every module is expanded.

use layout_core::collections::DisjointSets;
use rustc_hash::FxHashMap;

use super::top::Library;
use super::{CONSTANT, Formal, Module, Name, Wire};
use crate::netlist::cell_table::OUTPUT_PIN;
use crate::{Cause, ReadError};

/// One expansion of a module.
pub(super) struct Scope<'m, 'a> {
    pub module: &'m Module<'a>,
    /// What stands before its names.
    pub path: String,
    /// What is added to the numbers of its wires.
    pub first: Wire,
}

pub(super) struct Wiring<'m, 'a> {
    /// Each comes before those inside it, which are in the order of their instances.
    pub scopes: Vec<Scope<'m, 'a>>,
    /// For each wire, the outermost that it is joined to.
    pub roots: Vec<Wire>,
    /// The same, until `new` ends.
    joined: DisjointSets,
}

/// For each module, its ports by name.
type Ports<'a> = [FxHashMap<&'a str, usize>];

impl<'m, 'a> Wiring<'m, 'a> {
    pub fn new(library: &Library<'m, 'a>, top: &'m Module<'a>) -> Result<Self, ReadError> {
        let by_name = |module: &Module<'a>| module.ports.iter().map(|p| p.name).zip(0..).collect();
        let ports: Vec<_> = library.modules.iter().map(by_name).collect();
        let (scopes, roots, joined) = Default::default();
        let mut wiring = Self { scopes, roots, joined };
        wiring.expand(library, &ports, top, String::new())?;
        wiring.roots = std::mem::take(&mut wiring.joined).into_roots();
        Ok(wiring)
    }

    /// The wire's name with its path, made in `text` if need be.
    pub fn name<'t>(&'t self, wire: Wire, text: &'t mut String) -> &'t str {
        let scope = &self.scopes[self.scopes.partition_point(|scope| scope.first <= wire) - 1];
        scope.module.wires[(wire - scope.first) as usize].after(&scope.path, text)
    }

    fn join(&mut self, a: Wire, b: Wire) {
        self.joined.join(a as usize, b as usize);
    }

    /// Adds a scope, and returns its first wire.
    fn expand(
        &mut self,
        library: &Library<'m, 'a>,
        ports: &Ports<'a>,
        module: &'m Module<'a>,
        path: String,
    ) -> Result<Wire, ReadError> {
        let (first, scope) = (self.joined.add(module.wires.len()) as Wire, self.scopes.len());
        self.scopes.push(Scope { module, path, first });
        self.join(CONSTANT, first + CONSTANT);
        module.joins.iter().for_each(|&[a, b]| self.join(first + a, first + b));
        module.ties.iter().for_each(|&wire| self.join(CONSTANT, first + wire));
        for (index, instance) in module.instances.iter().enumerate() {
            let Some(child) = library.expansion(instance.kind) else { continue };
            let inner = &library.modules[child];
            let path = format!("{}{}/", self.scopes[scope].path, module.name_of(instance));
            let offset = self.expand(library, ports, inner, path)?;
            for pin in module.pins(index) {
                let (port, name) = match pin.formal {
                    Formal::Named(name) => (ports[child].get(name).copied(), Name(name, None)),
                    Formal::Position(at) => {
                        (Some(at as usize), Name("", 1_i32.checked_add_unsigned(at)))
                    }
                    Formal::Output => (None, Name(OUTPUT_PIN, None)),
                };
                let port = port.and_then(|port| inner.ports.get(port)).ok_or_else(|| {
                    let cause = Cause::unknown("port", &format!("{}.{name}", inner.name));
                    ReadError::near(instance.line.map(Into::into), cause)
                })?;
                if let Some(&(wire, _)) = port.bits.get(pin.bit.unwrap_or(0) as usize) {
                    self.join(first + pin.wire, offset + wire);
                }
            }
        }
        Ok(first)
    }
}
