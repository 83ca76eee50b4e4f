//! Labyrinth and `.gr` files, routes as text, and congestion maps.

use layout_core::{Direction, EdgeMap, Grid, GridCell, GridEdge, NetId, Routes, Segment};
use layout_formats::*;
use proptest::prelude::*;

const LABYRINTH: &str = "grid 4 3\nvertical capacity 1\nhorizontal capacity 2\nnum net 2\n\
                         a 0 2\n0 0\n3 2\nb 7 3\n1 1\n1 1\n2 0\n";
const ISPD: &str = "grid 3 2 3\nvertical capacity 0 9 0\nhorizontal capacity 4 0 12\n\
                    minimum width 1 1 2\nminimum spacing 1 1 2\nvia spacing 0 0 0\n-15 -10 10 10\n\
                    num net 1\nclk 0 2 1\n-15 -1 1\n15 0 3\n2\n0 0 1 1 0 1 0\n2 1 2 2 0 2 3\n";
const SAMPLES: [(&str, RoutingFormat); 2] =
    [(LABYRINTH, RoutingFormat::Labyrinth), (ISPD, RoutingFormat::Ispd)];

fn read(text: &str, format: RoutingFormat) -> RoutingFile {
    read_routing(text, format).unwrap().value
}

#[test]
fn labyrinth_gives_capacities_names_and_distinct_cells() {
    let file = read(LABYRINTH, RoutingFormat::Labyrinth);
    assert_eq!(file.design.grid(), &Grid::new(4, 3).unwrap().with_capacities(2, 1).unwrap());
    assert_eq!((file.names, file.numbers), (vec!["a".into(), "b".into()], vec![0, 7]));
    assert_eq!(file.design.net(NetId::new(1)), [(1, 1), (2, 0)].map(GridCell::from));
}

#[test]
fn layers_are_summed_in_whole_tracks_and_adjusted() {
    let file = read(ISPD, RoutingFormat::Ispd);
    let grid = file.design.grid();
    assert_eq!(Direction::ALL.map(|way| grid.default_capacity(way)), [Some(5), Some(4)]);
    let adjusted =
        [GridEdge::new(0, 0, Direction::Horizontal), GridEdge::new(2, 0, Direction::Vertical)];
    assert_eq!(grid.overrides(), [(adjusted[0], 3), (adjusted[1], 1)]);
    assert_eq!(file.design.net(NetId::new(0)), [(0, 0), (2, 1)].map(GridCell::from));

    let decimal = ISPD.replace("-15 -10 10 10", "-1.5 -1 1e0 1.0");
    let decimal = read(&decimal.replace("-15 -1 1\n15", "-1.5 -0.1 1\n0.5"), RoutingFormat::Ispd);
    assert!(decimal.design.nets().eq(file.design.nets()) && decimal.design.grid() == grid);
}

#[test]
fn files_as_people_save_them_read_the_same() {
    for (text, format) in SAMPLES {
        for saved in [
            text.replace('\n', "\r\n"),
            text.replace(' ', "\t"),
            text.replace('\n', " # a remark\n\n"),
            text.replace("grid", "GRID").replace("capacity", "Capacity"),
            format!("Our chip\ngrid of May\n{}", text.trim_end()),
        ] {
            assert!(RoutingFormat::ALL.iter().all(|it| it.recognises(&saved) == (*it == format)));
            assert_eq!(read(&saved, format), read(text, format), "{saved}");
        }
    }
}

#[test]
fn a_file_cut_short_is_an_error_and_a_low_count_a_warning() {
    for (text, format) in SAMPLES {
        for end in 0..text.len() - 1 {
            assert!(read_routing(&text[..end], format).is_err(), "{}", &text[..end]);
        }
    }
    let low = read_routing(&LABYRINTH.replace("net 2", "net 1"), RoutingFormat::Labyrinth).unwrap();
    assert_eq!((low.value.design.net_count(), low.warnings.len()), (2, 1));
}

#[test]
fn faults_are_named_with_their_lines() {
    for (sample, old, new, line, cause) in [
        (0, "3 2\n", "4 2\n", 7, "outside the grid"),
        (0, "grid 4", "grid 0", 1, "side"),
        (0, "grid 4", "grid 2000000000", 1, "columns"),
        (0, "net 2", "net 4000000000", 4, "nets"),
        (0, "vertical capacity 1\n", "", 3, "vertical capacity"),
        (1, "clk 0 2 1", "clk 0 2 -3", 9, "0 or more"),
        (1, "15 0 3", "16 0 3", 11, "outside the grid"),
        (1, "15 0 3", "15 0 4", 11, "no layer 4"),
        (1, "0 0 1 1 0 1", "0 0 1 2 0 1", 13, "neighbouring"),
        (1, "10 10\n", "0 10\n", 7, "not 0"),
    ] {
        let (text, format) = SAMPLES[sample];
        let error = read_routing(&text.replace(old, new), format).unwrap_err().to_string();
        assert!(error.contains(&format!("line {line}")) && error.contains(cause), "{error}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn routes_read_back_whatever_the_names(
        nets in prop::collection::vec(("(?s).{0,6}", prop::collection::vec(any::<[u32; 4]>(), 0..4)), 0..5),
    ) {
        let mut file = read(LABYRINTH, RoutingFormat::Labyrinth);
        file.names = nets.iter().map(|(name, _)| name.clone()).collect();
        let routes: Routes = nets.into_iter().map(|(_, runs)| runs.into_iter().map(Segment::from)).collect();
        prop_assert_eq!(read_routes(&write_routes(&file, &routes)).unwrap(), routes);
    }

    #[test]
    fn the_congestion_map_reads_back_exactly(values in any::<[u32; 17]>()) {
        let (file, mut left) = (read(LABYRINTH, RoutingFormat::Labyrinth), values.iter());
        let map = EdgeMap::from_fn(file.design.grid(), |_| f64::from(*left.next().unwrap()) / 7.0).unwrap();
        let text = write_congestion(&map);
        let nets = text.lines().skip(1).map(|row| row.split(',').nth(3).unwrap().parse::<f64>().unwrap());
        prop_assert!(nets.eq(map.iter().map(|(_, nets)| nets)));
    }

    #[test]
    fn a_changed_word_is_refused_or_keeps_every_pin_on_the_grid(
        sample in 0..2_usize,
        at in any::<prop::sample::Index>(),
        word in "-?[0-9]{1,22}|[0-9]e-?[0-9]{1,3}|.{0,3}",
    ) {
        let (text, format) = SAMPLES[sample];
        let mut words: Vec<String> = text.split_inclusive([' ', '\n']).map(String::from).collect();
        let changed = at.get_mut(&mut words);
        changed.replace_range(..changed.len() - 1, &word);
        if let Ok(Parsed { value: RoutingFile { design, .. }, .. }) = read_routing(&words.concat(), format) {
            prop_assert!(design.nets().flatten().all(|&pin| design.grid().contains(pin)));
        }
    }
}
