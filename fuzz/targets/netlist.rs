//! Every reader of netlists and graphs.
#![no_main]

use layout_formats::{Format, NetlistFormat, Terminals, read_circuit};

libfuzzer_sys::fuzz_target!(|text: &str| {
    NetlistFormat::detect("", text);
    for &format in NetlistFormat::ALL {
        let _ = read_circuit(text, format).map(|read| read.value.netlist(Terminals::Pads));
    }
});
