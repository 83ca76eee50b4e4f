//! Bookshelf nodes, positions, nets, rows and weights, with lines of `===` between them.
#![no_main]

use layout_core::Placement;
use layout_formats::{GridSettings, PlacedBookshelf, aux_files};

libfuzzer_sys::fuzz_target!(|text: &str| {
    aux_files(text);
    let mut files = text.split("===\n");
    let mut next = || files.next().unwrap_or("");
    let read = PlacedBookshelf::from_nodes(next()).and_then(|mut read| {
        read.value.read_positions(next())?;
        read.value.read_nets(next())?;
        read.value.read_rows(next())?;
        read.value.read_weights(next())?;
        Ok(read.value)
    });
    let Ok(mut design) = read else { return };
    let _ = design.routing(&GridSettings::default().with_capacity(2, 3));
    for draft in [design.blocks(), design.blocks_and_cells()] {
        let Ok(scaled) = draft.and_then(|draft| draft.value.scale([])) else { continue };
        let (blocks, fixed) = (scaled.value.design.blocks().len(), &scaled.value.constraints.fixed);
        let place = |block: usize| fixed.get(&block.into()).copied().unwrap_or_default();
        if let Ok(written) =
            design.write_placement(&scaled.value, &Placement::new((0..blocks).map(place)))
        {
            design.read_positions(&written).unwrap();
        }
    }
});
