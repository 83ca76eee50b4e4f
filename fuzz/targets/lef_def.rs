//! A LEF library, then after a line of `===` a DEF design.
#![no_main]

use layout_core::Placement;
use layout_formats::{GridSettings, LayerRange, LayerSettings, Lef, read_def};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let ((library, design), mut lef) =
        (text.split_once("===\n").unwrap_or((text, "")), Lef::default());
    let Ok(def) = lef.read(library).and_then(|()| read_def(design, &lef)) else { return };
    let (grid, layers) = (GridSettings::default(), LayerSettings::default());
    let _ = def.value.routing_at_centres(&grid);
    let _ = def.value.layered_routing(&grid, &layers.with_range(LayerRange::All));
    let _ = def.value.to_hint();
    for draft in [def.value.blocks(), def.value.blocks_and_cells()] {
        let Ok(scaled) = draft.and_then(|draft| draft.value.scale([])) else { continue };
        let (blocks, fixed) = (scaled.value.design.blocks().len(), &scaled.value.constraints.fixed);
        let place = |block: usize| fixed.get(&block.into()).copied().unwrap_or_default();
        if let Ok(written) =
            def.value.write_placement(&scaled.value, &Placement::new((0..blocks).map(place)))
        {
            read_def(&written, &lef).unwrap();
        }
    }
});
