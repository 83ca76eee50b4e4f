//! Bookshelf nodes, positions, nets and rows, with lines of `===` between them.
#![no_main]

use layout_formats::{GridSettings, PlacedBookshelf, aux_files};

libfuzzer_sys::fuzz_target!(|text: &str| {
    aux_files(text);
    let mut files = text.split("===\n");
    let mut next = || files.next().unwrap_or("");
    let _ = PlacedBookshelf::from_nodes(next()).and_then(|mut read| {
        read.value.read_positions(next())?;
        read.value.read_nets(next())?;
        read.value.read_rows(next())?;
        read.value.routing(&GridSettings::default().with_capacity(2, 3))
    });
});
