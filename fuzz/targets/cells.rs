//! A cell description, then after a line of `===` a Verilog netlist.
#![no_main]

use layout_formats::{NetlistFormat, Terminals, read_cell_library, read_circuit};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let (cells, netlist) = text.split_once("===\n").unwrap_or((text, ""));
    let Ok(library) = read_cell_library(cells) else { return };
    assert_eq!(read_cell_library(&library.to_string()).as_ref(), Ok(&library));
    let _ = read_circuit(netlist, NetlistFormat::Verilog)
        .and_then(|read| read.value.with_cells(&library)?.value.netlist(Terminals::Pads));
});
