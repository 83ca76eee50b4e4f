//! Every reader of routing grids, and routes as text.
#![no_main]

use layout_formats::{Format, RoutingFormat, read_routes, read_routing};

libfuzzer_sys::fuzz_target!(|text: &str| {
    RoutingFormat::detect("", text);
    RoutingFormat::ALL.iter().for_each(|&format| drop(read_routing(text, format)));
    let _ = read_routes(text);
});
