//! `.gr` files with their layers, route guides, and routes in the contests' form.

use layout_core::{Direction, GridEdge, LayerSegment, LayeredRoutes, NetId};
use layout_formats::*;
use proptest::prelude::*;

/// The net `a[0]` runs right on layer 3 and up on layer 2. `b` lies within one cell.
const GR: &str = "grid 3 2 3\nvertical capacity 0 9 0\nhorizontal capacity 4 0 12\n\
    minimum width 1 1 2\nminimum spacing 1 1 2\nvia spacing 0 0 0\n-15 -10 10 10\nnum net 2\n\
    a\\[0\\] 0 2 1\n-15 -10 1\n15 0 1\nb 1 2 1\n0 0 1\n1 1 2\n1\n0 0 3 1 0 3 4\n";
const ROUTES: [&[[u32; 6]]; 2] = [
    &[
        [0, 0, 0, 0, 0, 2],
        [0, 0, 2, 2, 0, 2],
        [2, 0, 1, 2, 0, 2],
        [2, 0, 1, 2, 1, 1],
        [2, 1, 0, 2, 1, 1],
    ],
    &[[1, 1, 0, 1, 1, 1]],
];

fn file(text: &str, range: LayerRange) -> RoutingFile {
    read_gr(text, &LayerSettings::default().with_range(range)).unwrap().value
}

fn routes() -> LayeredRoutes {
    ROUTES.iter().map(|net| net.iter().map(|&run| LayerSegment::from(run))).collect()
}

/// Each net's single steps, in order.
fn steps(routes: &LayeredRoutes) -> Vec<Vec<LayerSegment>> {
    let of_run = |run: &LayerSegment| {
        run.cells().zip(run.cells().skip(1)).map(|(a, b)| LayerSegment::new(a, b))
    };
    let mut nets: Vec<Vec<_>> =
        routes.nets().map(|net| net.iter().flat_map(of_run).collect()).collect();
    nets.iter_mut().for_each(|net| net.sort());
    nets
}

#[test]
fn a_gr_file_keeps_its_layers_apart_and_a_wide_net_takes_more_tracks() {
    let tracks = |range| {
        let design = file(GR, range).design;
        let edge = GridEdge::new(0, 0, Direction::Horizontal);
        design.layers().iter().map(|layer| layer.grid().capacity(edge).unwrap()).collect::<Vec<_>>()
    };
    assert_eq!([LayerRange::All, LayerRange::Auto].map(tracks), [[2, 0, 1], [0, 0, 1]]);
    let flat = read_routing(GR, RoutingFormat::Ispd).unwrap().value;
    assert_eq!(file(GR, LayerRange::All).design.grid(), flat.design.grid());
    assert_eq!(flat.counted_pin_layer.as_deref(), Some("1"));
    for (width, expected) in [(1, 1), (2, 2), (3, 2), (4, 3)] {
        let wide =
            read_routing(&GR.replace("b 1 2 1", &format!("b 1 2 {width}")), RoutingFormat::Ispd);
        assert_eq!(wide.unwrap().value.design.tracks(NetId::new(1)), expected);
    }
}

#[test]
fn both_forms_read_back_also_on_a_die_with_decimals() {
    let decimal = GR.replace("-15 -10 10 10", "-15.5 -10 10.25 9.5");
    for file in [GR, &decimal].map(|text| file(text, LayerRange::Auto)) {
        let contest = write_contest_routes(&file, &routes());
        assert_eq!(read_contest_routes(&contest, &file).unwrap(), routes());
        let guides = read_guides(&write_guides(&file, &routes()).unwrap(), &file).unwrap();
        assert_eq!(steps(&guides), steps(&routes()));
    }
}

#[test]
fn other_routers_ways_of_writing_give_the_same_routes() {
    let file = file(GR, LayerRange::Auto);
    // No count of segments, spaces, points off the cells' middles, and no net within one cell.
    let contest = "a[0] 0\r\n(-15, -10, 3) - (-6,-1,1)\r\n(-10,-5,3)-(10,-5,3)\r\n(10,-5,2)-(10,-5,3)\r\n\
                   (10,-5,2)-(10,5,2)\r\n(10,5,1)-(10,5,2)\r\n!";
    // Another order, a rectangle for each cell, and room above a pin.
    let guides = "b (\n-5 0 5 10 1\n-5 0 5 10 2\n-5 0 5 10 3\n)\na[0]\n(\n-15 -10 -5 0 1\n-15 -10 -5 0 2\n\
                  -15 -10 -5 0 3\n-5 -10 15 0 3\n5 -10 15 10 2\n5 0 15 10 1\n)\n";
    for read in [read_contest_routes(contest, &file), read_guides(guides, &file)] {
        assert_eq!(steps(&read.unwrap()), steps(&routes()));
    }
}

#[test]
fn faults_are_named_with_their_lines() {
    let file = file(GR, LayerRange::Auto);
    let texts = [write_contest_routes(&file, &routes()), write_guides(&file, &routes()).unwrap()];
    for (form, old, new, cause) in [
        (0, "b 1", "c 1", "no net \"c\""),
        (0, "b 1", "a[0] 1", "twice"),
        (0, "(0,5,2)", "(0,5,4)", "no layer 4"),
        (0, "(0,5,2)", "(0,50,2)", "beside the die"),
        (1, "-5 0 5 10 2", "-5 0 5 10 m2", "no routing layer \"m2\""),
        (1, "-5 0 5 10 2", "-5 0 5", "a coordinate"),
    ] {
        let read = [read_contest_routes, read_guides][form];
        let error = read(&texts[form].replace(old, new), &file).unwrap_err();
        assert!(error.line().is_some() && error.to_string().contains(cause), "{error}");
        assert!(read(texts[form].trim_end().trim_end_matches(['!', ')']), &file).is_err());
    }
    let stray = LayeredRoutes::from_iter([[LayerSegment::new((0, 0, 0), (0, 0, u32::MAX))]]);
    assert!(write_guides(&file, &stray).is_err());
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_changed_word_is_refused_or_keeps_every_segment_on_the_grid(
        is_guide in any::<bool>(),
        at in any::<prop::sample::Index>(),
        word in "-?[0-9]{1,22}|[0-9]e-?[0-9]{1,3}|.{0,3}",
    ) {
        let file = file(GR, LayerRange::Auto);
        let text = if is_guide { write_guides(&file, &routes())? } else { write_contest_routes(&file, &routes()) };
        let mut words: Vec<String> = text.split_inclusive([' ', '\n', ',']).map(String::from).collect();
        let changed = at.get_mut(&mut words);
        changed.replace_range(..changed.len() - 1, &word);
        if let Ok(read) = [read_contest_routes, read_guides][usize::from(is_guide)](&words.concat(), &file) {
            let mut ends = read.nets().flatten().flat_map(|run| [run.from, run.to]);
            prop_assert!(ends.all(|at| file.design.grid().contains(at.cell) && at.layer < 3));
        }
    }
}
