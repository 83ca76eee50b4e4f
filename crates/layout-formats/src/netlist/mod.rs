//! Netlists and graphs.

mod bench;
mod circuit;
mod cmplib;
mod hmetis;
mod numbered;
mod order;

pub use circuit::{Circuit, Terminals};
pub use order::write_order;

use crate::{Format, Parsed, ReadError};

/// The formats that hold a netlist or a graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum NetlistFormat {
    /// ISCAS `.bench`.
    Bench,
    /// CMPLIB: a title, then `n n m` and edges, or an adjacency matrix.
    Cmplib,
    /// hMETIS `.hgr`.
    Hmetis,
}

impl Format for NetlistFormat {
    const ALL: &'static [Self] = &[Self::Bench, Self::Cmplib, Self::Hmetis];

    fn name(self) -> &'static str {
        match self {
            Self::Bench => "bench",
            Self::Cmplib => "cmplib",
            Self::Hmetis => "hmetis",
        }
    }

    fn extensions(self) -> &'static [&'static str] {
        match self {
            Self::Bench => &["bench"],
            Self::Cmplib => &["rnd"],
            Self::Hmetis => &["hgr"],
        }
    }

    fn recognises(self, text: &str) -> bool {
        match self {
            Self::Bench => bench::recognises(text),
            Self::Cmplib => cmplib::recognises(text),
            Self::Hmetis => hmetis::recognises(text),
        }
    }
}

/// Reads a netlist or a graph, in time linear in the text.
///
/// ```
/// use layout_formats::{NetlistFormat, Terminals, read_circuit};
///
/// let text = "INPUT(a)\nOUTPUT(y)\nb = NOT(a)\ny = AND(a, b)\n";
/// let netlist = read_circuit(text, NetlistFormat::Bench)?.value.netlist(Terminals::Sides)?;
/// assert_eq!((netlist.cell_count(), netlist.net_count()), (2, 3));
/// # Ok::<(), layout_formats::ReadError>(())
/// ```
///
/// # Errors
/// The text is not in this format, is cut short, or is past a limit.
pub fn read_circuit(text: &str, format: NetlistFormat) -> Result<Parsed<Circuit>, ReadError> {
    match format {
        NetlistFormat::Bench => bench::read(text),
        NetlistFormat::Cmplib => cmplib::read(text),
        NetlistFormat::Hmetis => hmetis::read(text),
    }
}
