//! Reading a netlist, for the commands that take one.

pub mod explain;
mod hint;
mod ignored;

use clap::ValueEnum;
pub use hint::HintFlag;
pub use ignored::{IgnoreFlag, with_ignored};
use layout_formats::{Circuit, Format, NetlistFormat, Terminals, read_circuit};

use crate::failure::Failure;
use crate::flags::value_name;
use crate::input::Input;
use crate::summary::Summary;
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

/// Adds the line that says what became of the inputs and outputs.
pub fn with_terminals(summary: Summary, terminals: Terminals) -> Summary {
    let flag = TerminalsFlag::value_variants().iter().find(|&&flag| terminals == flag.into());
    summary.line("terminals", flag.map(value_name).unwrap_or_default())
}

pub fn circuit(input: &Input, flag: Option<&str>) -> Result<Circuit, Failure> {
    use NetlistFormat::{EdgeList, Hmetis, Metis};

    let format: NetlistFormat = input.format(flag)?;
    // These are bare numbers or names, so one can pass for another.
    let is_bare = matches!(format, Hmetis | Metis | EdgeList);
    if is_bare && flag.is_none() && NetlistFormat::detect(&input.name(), "") != Some(format) {
        let is_both = format == Metis && Hmetis.recognises(&input.text);
        let other = if is_both { ", though it is valid hmetis too" } else { "" };
        let (name, format) = (input.name(), format.name());
        terminal::note(format_args!(
            "warning: {name}: read as {format}{other}; --format can say otherwise"
        ));
    }
    input.accept(read_circuit(&input.text, format))
}
