//! YAL, the form of the MCNC benchmarks: modules with their pins, and a parent that connects them.

use layout_core::MAX_CORNERS;
use rustc_hash::FxHashMap;

use super::draft::{self, BlockDraft, Corner, DraftNet, DraftPad, DraftShape, Offset, Owner};
use crate::text::Words;
use crate::{Cause, Parsed, ReadError, Warning};

#[derive(Default)]
struct Module<'a> {
    name: &'a str,
    line: usize,
    is_parent: bool,
    corners: Vec<Corner>,
    pins: Vec<(&'a str, Option<Corner>)>,
    /// Each instance's line, and its words: its name, its module and its signals.
    network: Vec<(usize, Vec<&'a str>)>,
}

fn start(text: &str) -> Words<'_> {
    let mut words = Words::new(text);
    words.skip_title(&["MODULE"]);
    words
}

pub fn recognises(text: &str) -> bool {
    let mut words = start(text);
    words.eat("MODULE")
        && words.name("").is_ok()
        && words.eat(";")
        && words.is_any(&["TYPE", "DIMENSIONS"])
}

pub fn read(text: &str) -> Result<Parsed<BlockDraft>, ReadError> {
    let (mut words, mut modules, mut warnings) = (start(text), Vec::new(), Vec::new());
    while modules.is_empty() || !words.is_done() {
        modules.push(module(&mut words, &mut warnings)?);
    }
    warnings.truncate(20);
    let mut by_name = FxHashMap::default();
    if let Some(second) =
        modules.iter().find(|module| by_name.insert(module.name, *module).is_some())
    {
        return Err(ReadError::at(second.line, Cause::repeated("module", second.name)));
    }
    let mut draft = BlockDraft::default();
    match modules.iter().filter(|module| module.is_parent).collect::<Vec<_>>()[..] {
        [] => {
            warnings.push(Warning::new(
                None,
                "there is no PARENT, so each module is one block, without nets",
            ));
            for module in &modules {
                draft.add_block(
                    module.name,
                    module.line,
                    DraftShape::Hard(module.corners.clone()),
                )?;
            }
        }
        [parent] => {
            let note = "the parent's outline is not taken for a die";
            warnings.extend((!parent.corners.is_empty()).then(|| Warning::new(parent.line, note)));
            connect(parent, &by_name, &mut draft)?;
        }
        [_, second, ..] => {
            return Err(ReadError::at(
                second.line,
                Cause::Unsupported("only one PARENT is read".into()),
            ));
        }
    }
    Ok(Parsed::new(draft, warnings))
}

fn corner(words: &mut Words<'_>) -> Result<Corner, ReadError> {
    let mut length = |what| {
        let length = words.parse(what, |word| word.parse().ok())?;
        draft::in_range(length).map_err(|cause| words.error(cause))
    };
    Ok([length("x")?, length("y")?])
}

fn module<'a>(words: &mut Words<'a>, warnings: &mut Vec<Warning>) -> Result<Module<'a>, ReadError> {
    words.expect("MODULE")?;
    let mut module =
        Module { line: words.line(), name: words.name("a module's name")?, ..Module::default() };
    words.expect(";")?;
    while !words.eat("ENDMODULE") {
        if words.eat("TYPE") {
            module.is_parent = words.name("a type")?.eq_ignore_ascii_case("PARENT");
        } else if words.eat("DIMENSIONS") {
            while !words.is(";") && module.corners.len() <= 4 * MAX_CORNERS {
                module.corners.push(corner(words)?);
            }
        } else if words.eat("IOLIST") {
            words.expect(";")?;
            while !words.eat("ENDIOLIST") {
                let name = words.name("\"ENDIOLIST\"")?;
                words.name("a terminal's type")?;
                let position = words.is_at_number().then(|| corner(words)).transpose()?;
                if position.is_none() && !module.is_parent {
                    warnings
                        .push(Warning::new(words.line(), "a pin without x and y is at the centre"));
                }
                module.pins.push((name, position));
                words.skip_past(";")?;
            }
        } else if words.eat("NETWORK") {
            words.expect(";")?;
            while !words.eat("ENDNETWORK") {
                let (line, mut entry) = (words.line(), vec![words.name("\"ENDNETWORK\"")?]);
                while entry.len() < 2 || !words.eat(";") {
                    entry.push(words.name("a module or a signal")?);
                }
                module.network.push((line, entry));
            }
        } else if words.is_any(&["PLACEMENT", "CRITICALNETS"]) {
            let (line, section) = (words.line(), words.advance().to_ascii_uppercase());
            warnings.push(Warning::new(line, format!("{section} is ignored")));
            words.skip_past(&format!("END{section}"))?;
        } else {
            return Err(words.expected("TYPE, DIMENSIONS, IOLIST, NETWORK or ENDMODULE"));
        }
        words.expect(";")?;
    }
    words.eat(";");
    Ok(module)
}

/// An instance's signals go to its module's pins in order. A pad is on the net of its own name.
fn connect(
    parent: &Module<'_>,
    modules: &FxHashMap<&str, &Module<'_>>,
    draft: &mut BlockDraft,
) -> Result<(), ReadError> {
    let mut pins = Vec::new();
    for (line, entry) in &parent.network {
        let (name, kind, signals) = (entry[0], entry[1], &entry[2..]);
        let module = modules
            .get(kind)
            .ok_or_else(|| ReadError::at(*line, Cause::unknown("module", kind)))?;
        if signals.len() > module.pins.len() {
            let cause = format!("{} signals for {} pins", signals.len(), module.pins.len());
            return Err(ReadError::at(*line, Cause::Invalid(cause)));
        }
        let owner = Owner::Block(draft.block_count());
        draft.add_block(name, module.line, DraftShape::Hard(module.corners.clone()))?;
        let offsets =
            module.pins.iter().map(|(_, at)| (owner, at.map_or(Offset::Centre, Offset::At)));
        pins.extend(signals.iter().zip(offsets));
    }
    for (name, position) in &parent.pins {
        pins.push((name, (Owner::Pad(draft.pads.len()), Offset::Centre)));
        draft.pads.push(DraftPad { name: (*name).into(), position: *position });
    }
    let mut nets = FxHashMap::default();
    for (&signal, pin) in pins {
        let net = *nets.entry(signal).or_insert_with(|| {
            draft.nets.push(DraftNet {
                name: Some(signal.into()),
                pins: Vec::new(),
                weight: 1.into(),
            });
            draft.nets.len() - 1
        });
        draft.nets[net].pins.push(pin);
    }
    Ok(())
}
