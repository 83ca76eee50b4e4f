//! The cell description: each type's pins from left to right.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use layout_core::{CellId, CellPins, NetId};

use super::cell_table::CellTable;
use crate::error::quoted;
use crate::text::{Line, Lines, Syntax};
use crate::{Cause, ReadError, Warning};

static SYNTAX: Syntax = Syntax::WORDS.comments(b"#").separators(b",;");
const MAX_PINS: usize = 1024;

/// How the pins of each type of cell lie, for the pin-level model of a row.
///
/// `cell` gives a type and its pins from left to right. After it, each `commute` lists pins that may
/// trade nets, and `nomirror` forbids mirroring. Where a netlist tells pins by position, a gate's
/// inputs are `1`, `2` and so on, and its output is `out`. Letter case does not matter.
///
/// ```
/// use layout_formats::{NetlistFormat, Terminals, read_cell_library, read_circuit};
///
/// let library = read_cell_library("cell NAND 1 out 2\ncommute 1 2\n")?;
/// let text = "INPUT(a)\nINPUT(b)\ny = NAND(a, b)\n";
/// let circuit = read_circuit(text, NetlistFormat::Bench)?.value.with_cells(&library)?.value;
/// assert!(circuit.netlist(Terminals::Sides)?.has_pins());
/// assert_eq!(read_cell_library(&library.to_string())?, library);
/// # Ok::<(), layout_formats::ReadError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(
    feature = "json",
    derive(serde::Serialize, serde::Deserialize),
    serde(try_from = "String", into = "String")
)]
pub struct CellLibrary {
    types: BTreeMap<String, CellType>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct CellType {
    pins: Vec<String>,
    /// For each pin, the first that it commutes with.
    groups: Vec<usize>,
    mirrorable: bool,
}

/// Reads a cell description; [`CellLibrary`] has the format and an example.
///
/// # Errors
/// A line is none of the three kinds, names an unknown pin, or repeats a type or a pin; or a type
/// has over 1,024 pins.
pub fn read_cell_library(text: &str) -> Result<CellLibrary, ReadError> {
    let mut lines = Lines::new(text, &SYNTAX);
    let (mut types, mut last) = (BTreeMap::new(), String::new());
    let is_title =
        |line: &Line<'_>| !["cell", "commute", "nomirror"].iter().any(|k| line.clone().eat(k));
    for mut line in lines.by_ref().skip_while(is_title) {
        if line.eat("cell") {
            last = line.name("a cell type")?.to_lowercase();
            if types.insert(last.clone(), CellType::read(line.clone())?).is_some() {
                return Err(line.error(Cause::repeated("cell type", &last)));
            }
            continue;
        }
        let cell: &mut CellType = types.get_mut(&last).ok_or_else(|| line.expected("\"cell\""))?;
        if line.eat("commute") {
            cell.commute(line)?;
        } else if line.eat("nomirror") {
            cell.mirrorable = false;
            line.end()?;
        } else {
            return Err(line.expected("\"cell\", \"commute\" or \"nomirror\""));
        }
    }
    if types.is_empty() {
        Err(lines.cut_short("its first cell"))
    } else {
        Ok(CellLibrary { types })
    }
}

impl CellType {
    fn read(line: Line<'_>) -> Result<Self, ReadError> {
        let pins: Vec<String> = line.clone().take(MAX_PINS + 1).map(str::to_lowercase).collect();
        let mut seen = BTreeSet::new();
        if pins.len() > MAX_PINS {
            return Err(line.error(Cause::Limit { what: "a cell's pins", limit: MAX_PINS as u64 }));
        } else if let Some(pin) = pins.iter().find(|&pin| !seen.insert(pin)) {
            return Err(line.error(Cause::repeated("pin", pin)));
        }
        Ok(Self { groups: (0..pins.len()).collect(), pins, mirrorable: true })
    }

    fn position(&self, pin: &str) -> Option<usize> {
        let pin = pin.to_lowercase();
        self.pins.iter().position(|own| *own == pin)
    }

    fn commute(&mut self, line: Line<'_>) -> Result<(), ReadError> {
        let mut joined = BTreeSet::new();
        for pin in line.clone() {
            let unknown = || line.error(Cause::unknown("pin", pin));
            joined.insert(self.groups[self.position(pin).ok_or_else(unknown)?]);
        }
        let first = *joined.first().ok_or_else(|| line.expected("a pin"))?;
        self.groups.iter_mut().filter(|group| joined.contains(group)).for_each(|g| *g = first);
        Ok(())
    }

    /// The pins of one cell, from its connections by position. An open pin takes no place.
    fn arrange(&self, mut connected: Vec<(usize, NetId)>) -> CellPins {
        connected.sort_unstable();
        let mut by_group: Vec<(usize, usize)> =
            connected.iter().map(|&(position, _)| self.groups[position]).zip(0..).collect();
        by_group.sort_unstable();
        let pins = CellPins::new(connected.iter().map(|&(_, net)| net));
        let groups = by_group.chunk_by(|a, b| a.0 == b.0).filter(|group| group.len() > 1);
        groups.fold(pins.with_mirroring(self.mirrorable), |pins, group| {
            pins.with_commutative(group.iter().map(|&(_, pin)| pin))
        })
    }
}

/// The pins of each cell whose type is described, and a warning if some type is not.
pub(super) type Described = (Vec<(CellId, CellPins)>, Option<Warning>);

impl CellLibrary {
    pub(super) fn describe(&self, table: &CellTable) -> Result<Described, Cause> {
        let (mut described, mut missing) = (Vec::new(), BTreeSet::new());
        for (cell, (&kind, pins)) in table.kinds.iter().zip(table.pins.iter()).enumerate() {
            let kind = table.text(kind);
            let Some(layout) = self.types.get(&kind.to_lowercase()) else {
                missing.insert(kind);
                continue;
            };
            let place = |&(pin, net): &(u32, NetId)| {
                let pin = table.text(pin);
                layout.position(pin).map(|position| (position, net)).ok_or_else(|| {
                    let (kind, pin) = (quoted(kind), quoted(pin));
                    Cause::Invalid(format!("the description of {kind} lacks its pin {pin}"))
                })
            };
            let connected = pins.iter().map(place).collect::<Result<_, _>>()?;
            described.push((CellId::new(cell), layout.arrange(connected)));
        }
        if described.is_empty() {
            return Err(Cause::Invalid("no cell of the netlist has a type described here".into()));
        }
        let warning = missing.first().map(|first| {
            let (first, count) = (quoted(first), missing.len());
            let text =
                format!("types not described, whose pins all commute: {count}, such as {first}");
            Warning::new(None, text)
        });
        Ok((described, warning))
    }
}

/// Writes the description in the form that [`read_cell_library`] reads.
impl fmt::Display for CellLibrary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (name, CellType { pins, groups, mirrorable }) in &self.types {
            writeln!(f, "cell {name} {}", pins.join(" "))?;
            for first in 0..pins.len() {
                let group = pins.iter().zip(groups).filter(|&(_, &group)| group == first);
                let group: Vec<&str> = group.map(|(pin, _)| pin.as_str()).collect();
                if group.len() > 1 {
                    writeln!(f, "commute {}", group.join(" "))?;
                }
            }
            f.write_str(if *mirrorable { "" } else { "nomirror\n" })?;
        }
        Ok(())
    }
}

impl TryFrom<String> for CellLibrary {
    type Error = ReadError;

    fn try_from(text: String) -> Result<Self, ReadError> {
        read_cell_library(&text)
    }
}

impl From<CellLibrary> for String {
    fn from(library: CellLibrary) -> Self {
        library.to_string()
    }
}
