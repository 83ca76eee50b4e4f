//! Netlists and graphs.

mod bench;
mod blif;
mod cell_library;
mod cell_table;
mod circuit;
mod cmplib;
mod dimacs;
mod edge_list;
mod hierarchy;
mod hmetis;
mod matrix_market;
mod metis;
mod numbered;
mod order;
mod supplies;
mod verilog;
#[cfg(feature = "json")]
mod yosys;

pub use cell_library::{CellLibrary, read_cell_library};
pub use circuit::{Circuit, Terminals};
pub use order::write_order;

use crate::format::by_name_or_content;
use crate::{Format, Parsed, ReadError};

/// The formats that hold a netlist or a graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum NetlistFormat {
    /// ISCAS `.bench`.
    Bench,
    /// CMPLIB: a title, then `n n m` and edges, or an adjacency matrix.
    Cmplib,
    /// hMETIS `.hgr`, or a PACE hypergraph, which has the same ending.
    Hmetis,
    /// Berkeley Logic Interchange Format.
    Blif,
    /// Gate-level Verilog.
    Verilog,
    /// The JSON that Yosys writes. Reading it needs the feature `json`.
    Yosys,
    /// A square Matrix Market matrix in coordinate form, as the graph of its entries.
    MatrixMarket,
    /// A DIMACS graph: `p edge n m`, then `e u v`. Also a PACE graph or hypergraph.
    Dimacs,
    /// Two names and perhaps a weight on each line.
    EdgeList,
    /// A METIS graph: `vertices edges [fmt [ncon]]`, then the neighbours of each vertex.
    Metis,
}

impl Format for NetlistFormat {
    const ALL: &'static [Self] = &[
        Self::Yosys,
        Self::MatrixMarket,
        Self::Blif,
        Self::Verilog,
        Self::Bench,
        Self::Dimacs,
        Self::Metis,
        Self::Cmplib,
        Self::Hmetis,
        Self::EdgeList,
    ];

    fn name(self) -> &'static str {
        match self {
            Self::Bench => "bench",
            Self::Cmplib => "cmplib",
            Self::Hmetis => "hmetis",
            Self::Blif => "blif",
            Self::Verilog => "verilog",
            Self::Yosys => "yosys",
            Self::MatrixMarket => "matrix-market",
            Self::Dimacs => "dimacs",
            Self::EdgeList => "edges",
            Self::Metis => "metis",
        }
    }

    fn extensions(self) -> &'static [&'static str] {
        match self {
            Self::Bench => &["bench"],
            Self::Cmplib => &["rnd"],
            Self::Hmetis => &["hgr"],
            Self::Blif => &["blif", "eblif"],
            Self::Verilog => &["v", "vg", "sv"],
            Self::Yosys => &["json"],
            Self::MatrixMarket => &["mtx", "mm"],
            Self::Dimacs => &["col", "clq", "dimacs", "gr"],
            Self::EdgeList => &["edges", "edgelist", "el"],
            Self::Metis => &["graph", "mgraph", "metis"],
        }
    }

    fn recognises(self, text: &str) -> bool {
        match self {
            Self::Bench => bench::recognises(text),
            Self::Cmplib => cmplib::recognises(text),
            Self::Hmetis => hmetis::recognises(text),
            Self::Blif => blif::recognises(text),
            Self::Verilog => verilog::recognises(text),
            Self::MatrixMarket => matrix_market::recognises(text),
            Self::Dimacs => dimacs::recognises(text),
            Self::EdgeList => edge_list::recognises(text),
            Self::Metis => metis::recognises(text),
            Self::Yosys => text.trim_start().starts_with('{') && text.contains("\"modules\""),
        }
    }

    fn detect(file_name: &str, text: &str) -> Option<Self> {
        match by_name_or_content(file_name, text)? {
            // Graphs in any format are saved as ".graph".
            Self::Metis if !metis::is_likely(text) => {
                by_name_or_content("", text).or(Some(Self::Metis))
            }
            format => Some(format),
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
        NetlistFormat::Blif => blif::read(text),
        NetlistFormat::Verilog => verilog::read(text),
        NetlistFormat::MatrixMarket => matrix_market::read(text),
        NetlistFormat::Dimacs => dimacs::read(text),
        NetlistFormat::EdgeList => edge_list::read(text),
        NetlistFormat::Metis => metis::read(text),
        #[cfg(feature = "json")]
        NetlistFormat::Yosys => yosys::read(text),
        #[cfg(not(feature = "json"))]
        NetlistFormat::Yosys => Err(crate::Cause::Unsupported(
            "reading JSON needs layout-formats' `json` feature".into(),
        )
        .into()),
    }
}
