//! Placed designs whose cells are moved and written back.

use layout_formats::*;
use proptest::prelude::*;

const NODES: &str = "a 3 2\nb 6 2\nc 1.5 2\npad 0 0 terminal\n";
const POSITIONS: &str = "a -4 0 : N\nb 2 2 : FS\nc 9 0 : E\npad 20 8 : N /FIXED\n";
const NETS: &str =
    "NetDegree : 3 clk\na O\nb I : 2 0.5\npad I\nNetDegree : 3\nb O : -3 0\nc I\nb I\n";
const ROWS: &str = "CoreRow Horizontal\nCoordinate : 2\nHeight : 2\nSitespacing : 1\nSiteorient : FS\n\
    SubrowOrigin : -30 NumSites : 60\nEnd\n\
    CoreRow Horizontal\nCoordinate : 0\nSiteorient : 1\nSubrowOrigin : -30 NumSites : 50\nEnd\n";

fn bookshelf(nodes: &str, positions: &str) -> PlacedBookshelf {
    let mut files = PlacedBookshelf::from_nodes(nodes).unwrap().value;
    files.read_positions(positions).unwrap();
    files.read_nets(NETS).unwrap();
    files.read_rows(ROWS).unwrap();
    files
}

fn pins(design: &PlacedDesign, net: usize) -> Vec<(Option<usize>, i64, i64)> {
    let pins = design.pins(net.into());
    pins.map(|pin| (pin.cell.map(CellId::index), pin.position.x, pin.position.y)).collect()
}

fn rows(design: &PlacedDesign) -> Vec<([i64; 4], i64, Option<Orientation>)> {
    design.rows().iter().map(|row| (row.outline.corners(), row.step.x, row.orientation)).collect()
}

/// Moves of the first three cells.
fn moves(reach: i64) -> impl Strategy<Value = Vec<(usize, (i64, i64), Orientation)>> {
    let turn = prop::sample::select(Orientation::ALL.to_vec());
    prop::collection::vec((0..3_usize, (1..reach, -reach..reach), turn), 0..8)
}

fn assert_on_the_grid_of(routing: &RoutingFile, design: &PlacedDesign) {
    for net in design.netlist().nets() {
        let mut cells = Vec::from_iter(design.pins_on_grid(net, routing));
        cells.sort_unstable();
        cells.dedup();
        assert_eq!(cells, routing.design.net(net));
        assert_eq!(design.netlist().net_name(net), routing.names[net.index()]);
    }
}

fn seeded() -> ProptestConfig {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(1);
    ProptestConfig { rng_seed, failure_persistence: None, ..ProptestConfig::default() }
}

#[test]
fn bookshelf_gives_its_cells_pins_and_rows_in_the_coarsest_whole_units() {
    let design = bookshelf(NODES, POSITIONS).placed().unwrap().value;
    assert_eq!((design.scale().per_unit(), design.die().corners()), (4, [-120, 0, 120, 32]));
    let turned = design.cells()[2];
    assert_eq!((turned.size, turned.outline().corners()), (Point::new(6, 8), [36, 0, 44, 6]));
    assert_eq!(pins(&design, 0), [(Some(0), -10, 4), (Some(1), 28, 10), (Some(3), 80, 32)]);
    assert_eq!(design.netlist().nets_of(1.into()), [0, 1].map(NetId::new));
    assert_eq!((design.netlist().cell_name(3.into()), pins(&design, 2)), ("pad".into(), vec![]));
    let expected = [([-120, 0, 80, 8], 4, None), ([-120, 8, 120, 16], 4, Some(Orientation::FS))];
    assert_eq!(rows(&design), expected);
}

#[test]
fn a_refused_move_changes_nothing() {
    let before = bookshelf(NODES, POSITIONS).placed().unwrap().value;
    let (mut design, near, far) = (before.clone(), Point::new(1, 1), Point::new(0, i64::MIN));
    for (cell, to, error) in [
        (4, near, MoveError::UnknownCell(4.into())),
        (3, near, MoveError::Fixed(3.into())),
        (0, far, MoveError::OutOfRange(far, 1 << 38)),
    ] {
        assert_eq!(design.move_cell(CellId::new(cell), to, Orientation::S), Err(error));
    }
    assert_eq!(design, before);
}

#[test]
fn an_unplaced_node_and_the_design_of_another_file_are_refused() {
    let error = bookshelf(NODES, "a 1 1\n").placed().unwrap_err();
    assert!(error.to_string().contains("\"b\" has no position"), "{error}");
    let more = bookshelf(&format!("{NODES}d 1 1\n"), &format!("{POSITIONS}d 1 1\n"));
    let shifted = bookshelf(NODES, &POSITIONS.replace("20 8", "20 9"));
    for (other, cause) in [(more, "other cells"), (shifted, "\"pad\" is fixed")] {
        let written = bookshelf(NODES, POSITIONS).write_cells(&other.placed().unwrap().value);
        assert!(written.unwrap_err().to_string().contains(cause), "{cause}");
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn moved_nodes_are_read_back_and_routed_where_they_are(moves in moves(200)) {
        let mut files = bookshelf(NODES, POSITIONS);
        let mut design = files.placed().unwrap().value;
        for (cell, to, turn) in moves {
            design.move_cell(cell.into(), to.into(), turn).unwrap();
        }
        files.read_positions(&files.write_cells(&design).unwrap()).unwrap();
        let read = files.placed().unwrap().value;
        prop_assert_eq!(read.cells(), design.cells());
        let routing = files.routing(&GridSettings::default().with_cell_size(3, 2)).unwrap();
        assert_on_the_grid_of(&routing.value, &design);
    }
}

#[cfg(feature = "lef-def")]
mod def {
    use super::*;

    const DEF: &str = "DESIGN d ; UNITS DISTANCE MICRONS 100 ; DIEAREA ( 0 -900 ) ( 2000 900 ) ;
      ROW r1 core 0 200 FS DO 40 BY 1 STEP 50 0 ; ROW r0 core 100 0 N DO 10 BY 1 ;
      COMPONENTS 4 ; - a inv + PLACED (  0 0 ) N ; - b inv + PLACED ( 300 200 ) FS + WEIGHT 2 ;
        - c inv + PLACED ( 600 0 ) W ; - tap inv + FIXED ( 900 0 ) N ; END COMPONENTS
      PINS 1 ; - in + NET n + FIXED ( 0 500 ) N ; END PINS
      NETS 3 ; - VDD ( * p ) + USE POWER ; - n ( PIN in ) ( a p ) ( b p ) ; - m ( c p ) ( tap p ) ;
      END NETS END DESIGN";

    fn library() -> Lef {
        let mut lef = Lef::default();
        let text = "LAYER m1 TYPE ROUTING ; DIRECTION HORIZONTAL ; PITCH 0.2 ; END m1
            SITE core SIZE 0.5 BY 2 ; END core
            MACRO inv SIZE 1 BY 2 ; PIN p PORT LAYER m1 ; RECT 0.1 0.2 0.3 0.4 ; END END p END inv";
        lef.read(text).unwrap();
        lef
    }

    fn placed(text: &str) -> Result<PlacedDesign, ReadError> {
        Ok(read_def(text, &library())?.value.placed()?.value)
    }

    #[test]
    fn a_def_gives_its_cells_pins_and_rows() {
        let design = placed(DEF).unwrap();
        let fixed = Vec::from_iter(design.cells().iter().map(|cell| cell.is_fixed));
        assert_eq!((fixed, design.netlist().net_count()), (vec![false, false, false, true], 2));
        assert_eq!(design.cells()[2].outline().corners(), [600, 0, 800, 100]);
        assert_eq!(pins(&design, 0), [(None, 0, 500), (Some(0), 20, 30), (Some(1), 320, 370)]);
        let (upright, flipped) = (Some(Orientation::N), Some(Orientation::FS));
        let expected = [([100, 0, 600, 200], 50, upright), ([0, 200, 2000, 400], 50, flipped)];
        assert_eq!(rows(&design), expected);
        assert_eq!(read_def(DEF, &library()).unwrap().value.write_cells(&design).unwrap(), DEF);

        let unlisted = placed(&DEF.replace("( PIN in )", "")).unwrap();
        assert_eq!(pins(&unlisted, 0)[2..], [(None, 0, 500)]);
    }

    #[test]
    fn what_is_not_placed_is_named() {
        for (place, name) in [("+ PLACED ( 600 0 ) W", "\"c\""), ("+ FIXED ( 0 500 ) N", "\"in\"")]
        {
            let error = placed(&DEF.replace(place, "")).unwrap_err();
            assert!(error.line().is_some() && error.to_string().contains(name), "{error}");
        }
    }

    proptest! {
        #![proptest_config(seeded())]

        #[test]
        fn moved_components_are_read_back_and_routed_where_they_are(moves in moves(1500)) {
            let (lef, mut design) = (library(), placed(DEF).unwrap());
            for (cell, to, turn) in moves {
                design.move_cell(cell.into(), to.into(), turn).unwrap();
            }
            let text = read_def(DEF, &lef).unwrap().value.write_cells(&design).unwrap();
            prop_assert_eq!(&placed(&text).unwrap(), &design);
            let grid = GridSettings::default().with_cell_size(70, 90);
            let routing = read_def(&text, &lef).unwrap().value.routing_at_centres(&grid).unwrap();
            assert_on_the_grid_of(&routing.value, &design);
        }
    }
}
