//! Every reader of routing grids and of routes. What follows a line of `===` is read as routes for
//! the `.gr` file before it.
#![no_main]

use layout_formats::{
    Format, LayerRange, LayerSettings, RoutingFormat, read_contest_routes, read_gr, read_guides,
    read_route_hint, read_routes, read_routing, write_contest_routes,
};

libfuzzer_sys::fuzz_target!(|text: &str| {
    RoutingFormat::detect("", text);
    RoutingFormat::ALL.iter().for_each(|&format| drop(read_routing(text, format)));
    let _ = read_routes(text);
    let (grid, routes) = text.split_once("===\n").unwrap_or((text, ""));
    let Ok(file) = read_gr(grid, &LayerSettings::default().with_range(LayerRange::All)) else {
        return;
    };
    let _ = read_route_hint(routes, &file.value);
    for routes in
        [read_guides, read_contest_routes].iter().flat_map(|read| read(routes, &file.value))
    {
        read_contest_routes(&write_contest_routes(&file.value, &routes), &file.value).unwrap();
    }
});
