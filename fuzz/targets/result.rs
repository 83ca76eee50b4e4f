//! Saved results. One that opens can be written and opened again.
#![no_main]

use layout_formats::{
    CutwidthRecord, FloorplanCountRecord, FloorplanRecord, GatesRecord, PackRecord, Record,
    RouteRecord, Saved,
};

fn reopen<R: Record>(text: &str) {
    if let Ok(saved) = Saved::<R>::from_json(text) {
        Saved::<R>::from_json(&saved.to_json().unwrap()).unwrap();
    }
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    reopen::<CutwidthRecord>(text);
    reopen::<GatesRecord>(text);
    reopen::<FloorplanRecord>(text);
    reopen::<FloorplanCountRecord>(text);
    reopen::<PackRecord>(text);
    reopen::<RouteRecord>(text);
});
