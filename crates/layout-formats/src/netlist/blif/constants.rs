//! The names that tools give to a constant or an open pin, often without defining them.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::Warning;
use crate::error::quoted;
use crate::netlist::hierarchy::{Direction, Formal, Label, Module, Pin, Wire};

/// What a tool means by a signal's name.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Meaning {
    /// A constant, under a name that only a tool would choose.
    Constant,
    /// A constant, under a name that a designer might choose too.
    Rail,
    /// No connection, on an output pin as well as on an input.
    Open,
}

/// A signal with a tool's name, in the model with this index.
pub(super) type Suspect = (usize, Wire, Meaning);

#[inline]
pub(super) fn meaning(name: &str) -> Option<Meaning> {
    match name {
        // Yosys.
        "$false" | "$true" | "$undef"
        // Odin.
        | "ZERO_GND_ZERO" | "ONE_VCC_CNS" | "ZERO_PAD_ZERO"
        // ABC, and converters from Verilog.
        | "_const0_" | "_const1_" | "1'b0" | "1'b1" | "1'bx" | "1'bz" => Some(Meaning::Constant),
        "gnd" | "vcc" | "vdd" | "vss" | "GND" | "VCC" | "VDD" | "VSS" => Some(Meaning::Rail),
        // VTR.
        "unconn" | "hbpad" => Some(Meaning::Open),
        _ => name.starts_with("__vpr__unconn").then_some(Meaning::Open),
    }
}

/// Whether an instance of this type with a single pin only stands for a constant. SIS and ABC
/// write `.gate zero` and `.gate _const0_`, and Yosys may write `.subckt GND`.
pub(super) fn is_constant_type(kind: &str, is_library_gate: bool) -> bool {
    let is_any = |kinds: &[&str]| kinds.iter().any(|known| known.eq_ignore_ascii_case(kind));
    is_any(&["_const0_", "_const1_", "gnd", "vcc"]) || (is_library_gate && is_any(&["zero", "one"]))
}

/// Whether cell libraries use this name for an output.
fn is_output_name(pin: &str) -> bool {
    let stem = pin.split('[').next().unwrap_or(pin).to_ascii_lowercase();
    let stem = stem.trim_end_matches(|last: char| last.is_ascii_digit());
    stem.contains("out")
        || matches!(stem, "o" | "x" | "y" | "z" | "zn" | "q" | "qn" | "qb" | "q_n" | "co" | "sum")
}

/// How a model uses a signal with a tool's name.
#[derive(Default)]
struct Uses {
    /// It is an input, or a table, a latch or a connection drives it.
    is_defined: bool,
    is_output: bool,
    /// Only a tool would choose its name, so being an instance's last pin does not drive it.
    is_reserved: bool,
    /// The pins of instances that drive it.
    drivers: usize,
    sinks: usize,
}

/// For each model, the names of its outputs.
type Outputs<'a> = FxHashMap<&'a str, FxHashSet<&'a str>>;

/// Ties off each of these signals, unless its model makes a real signal of it.
pub(super) fn tie_off(modules: &mut [Module<'_>], suspects: &[Suspect]) -> Option<Warning> {
    let (mut outputs, mut guessed) = (None, None);
    for named in suspects.chunk_by(|a, b| a.0 == b.0) {
        let index = named[0].0;
        let unused =
            |meaning| Uses { is_reserved: meaning == Meaning::Constant, ..Uses::default() };
        let mut uses = named.iter().map(|&(_, wire, meaning)| (wire, unused(meaning))).collect();
        count_at_ports_and_joins(&modules[index], &mut uses);
        if uses.values().all(|uses| uses.is_defined) {
            continue;
        }
        let outputs = outputs.get_or_insert_with(|| outputs_of(modules));
        let module = &mut modules[index];
        count_at_pins(module, outputs, &mut uses);
        for &(_, wire, meaning) in named {
            let Uses { is_defined, is_output, drivers, sinks, .. } = uses[&wire];
            // A real signal has one driver.
            if is_defined || (drivers == 1 && (meaning != Meaning::Open || is_output)) {
                continue;
            }
            module.ties.push(wire);
            if meaning == Meaning::Rail || (drivers == 1 && sinks > 0) {
                guessed.get_or_insert(module.wires[wire as usize].0);
            }
        }
        rename_instances(module);
    }
    let note = |name| format!("{} is taken for a constant or an open pin, so no net", quoted(name));
    guessed.map(|name| Warning::new(None, note(name)))
}

fn outputs_of<'a>(modules: &[Module<'a>]) -> Outputs<'a> {
    let of = |module: &Module<'a>| {
        let ports = module.ports.iter().filter(|port| port.has(Direction::Output));
        (module.name, ports.map(|port| port.name).collect())
    };
    modules.iter().map(of).collect()
}

fn count_at_ports_and_joins(module: &Module<'_>, uses: &mut FxHashMap<Wire, Uses>) {
    for (wire, direction) in module.ports.iter().flat_map(|port| &port.bits) {
        if let Some(uses) = uses.get_mut(wire) {
            uses.is_defined |= *direction == Direction::Input;
            uses.is_output |= *direction == Direction::Output;
        }
    }
    for &[_, copy] in &module.joins {
        uses.entry(copy).and_modify(|uses| uses.is_defined = true);
    }
}

fn count_at_pins(module: &Module<'_>, outputs: &Outputs<'_>, uses: &mut FxHashMap<Wire, Uses>) {
    let is_named_output =
        |pin: Pin<'_>| matches!(pin.formal, Formal::Named(name) if is_output_name(name));
    for (index, instance) in module.instances.iter().enumerate() {
        if !module.pins(index).any(|pin| uses.contains_key(&pin.wire)) {
            continue;
        }
        // Where the file does not define a type, its pins' names tell, or else the last drives.
        let model = outputs.get(instance.kind);
        let last = (!module.pins(index).any(is_named_output)).then(|| module.pins(index).count());
        for (pin, position) in module.pins(index).zip(1..) {
            let Some(uses) = uses.get_mut(&pin.wire) else { continue };
            let drives = match (pin.formal, model) {
                (Formal::Output, _) => {
                    uses.is_defined = true;
                    true
                }
                (Formal::Position(_), _) => false,
                (Formal::Named(name), Some(model)) => model.contains(name),
                (Formal::Named(_), None) => {
                    is_named_output(pin)
                        || (last == Some(position) && (position == 1 || !uses.is_reserved))
                }
            };
            *(if drives { &mut uses.drivers } else { &mut uses.sinks }) += 1;
        }
    }
}

/// An instance that is named after a tied pin takes the name of its last real signal.
fn rename_instances(module: &mut Module<'_>) {
    let tied: FxHashSet<Wire> = module.ties.iter().copied().collect();
    for index in 0..module.instances.len() {
        if matches!(module.instances[index].label, Label::After(wire) if tied.contains(&wire)) {
            let last = module.pins(index).filter(|pin| !tied.contains(&pin.wire)).last();
            let instance = &mut module.instances[index];
            instance.label = last.map_or(Label::Own(instance.kind), |pin| Label::After(pin.wire));
        }
    }
}
