//! Every reader of gate matrices.
#![no_main]

use layout_formats::{Format, MatrixFormat, MatrixRows, read_matrix};

libfuzzer_sys::fuzz_target!(|text: &str| {
    MatrixFormat::detect("", text);
    for &format in MatrixFormat::ALL {
        let _ = [MatrixRows::Nets, MatrixRows::Gates].map(|rows| read_matrix(text, format, rows));
    }
});
