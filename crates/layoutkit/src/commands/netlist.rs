//! Reading a netlist, for the commands that take one.

use clap::ValueEnum;
use layout_core::Netlist;
use layout_formats::{Terminals, read_circuit};

use crate::failure::Failure;
use crate::input::Input;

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
    let circuit = input.accept(read_circuit(&input.text, input.format(format)?))?;
    input.or_refuse(circuit.netlist(terminals))
}
