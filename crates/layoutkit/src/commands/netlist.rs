//! Reading a netlist, for the commands that take one.

use clap::ValueEnum;
use layout_core::Netlist;
use layout_formats::{Circuit, Format, NetlistFormat, Terminals, read_circuit};

use crate::failure::Failure;
use crate::input::Input;
use crate::terminal;

#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum TerminalsFlag {
    /// Input nets run to the left edge, and output nets to the right
    Sides,
    /// A net joins only its cells
    None,
    /// Each input and output is one more movable cell
    Pads,
}

impl From<TerminalsFlag> for Terminals {
    fn from(flag: TerminalsFlag) -> Self {
        match flag {
            TerminalsFlag::Sides => Self::Sides,
            TerminalsFlag::None => Self::None,
            TerminalsFlag::Pads => Self::Pads,
        }
    }
}

pub fn read(input: &Input, format: Option<&str>, terminals: Terminals) -> Result<Netlist, Failure> {
    input.or_refuse(circuit(input, format)?.netlist(terminals))
}

pub fn circuit(input: &Input, flag: Option<&str>) -> Result<Circuit, Failure> {
    let format: NetlistFormat = input.format(flag)?;
    // These two are bare numbers or names, so one can pass for the other.
    let is_bare = matches!(format, NetlistFormat::Hmetis | NetlistFormat::EdgeList);
    if is_bare && flag.is_none() && NetlistFormat::detect(&input.name(), "") != Some(format) {
        let (name, format) = (input.name(), format.name());
        terminal::note(format_args!(
            "warning: {name}: read as {format}; --format can say otherwise"
        ));
    }
    input.accept(read_circuit(&input.text, format))
}
