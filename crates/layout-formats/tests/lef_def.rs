//! LEF and DEF, for packing and for routing.
#![cfg(feature = "lef-def")]

use layout_core::Direction::{Horizontal, Vertical};
use layout_core::{
    BlockPin, GridCell, GridEdge, Orientation, PackingRule, PinOffset, PlacedBlock, Placement,
    Point, Rect,
};
use layout_formats::{
    BlockFormat, Cause, Format, GridSettings, Lef, ScaledDesign, read_blocks, read_def,
};
use proptest::prelude::*;

const LEF: &str = include_str!("files/macros.lef");
const DEF: &str = include_str!("files/chip.def");

fn library() -> Lef {
    let mut lef = Lef::default();
    lef.read(LEF).unwrap();
    lef
}

fn blocks(def: &str) -> ScaledDesign {
    read_def(def, &library()).unwrap().value.blocks().unwrap().value.scale([]).unwrap().value
}

fn placed_def() -> String {
    let placed = DEF.replace("+ UNPLACED", "+ PLACED ( -10000 25000 ) N");
    placed.replace("elbow ;", "elbow + PLACED ( 15000 0 ) W ;")
}

#[test]
fn a_library_alone_gives_its_blocks_in_microns() {
    assert_eq!(
        [LEF, DEF].map(|text| BlockFormat::detect("", text).unwrap().name()),
        ["lef", "def"]
    );
    let read = read_blocks(LEF, BlockFormat::Lef).unwrap();
    assert!(read.warnings[0].message.starts_with("1 macros"));
    let design = read.value.scale([]).unwrap().value.design;
    let facts = design
        .blocks()
        .iter()
        .map(|b| (b.name().unwrap(), b.area(), b.orientations().iter().count()));
    assert_eq!(facts.collect::<Vec<_>>(), [("ram", 200, 4), ("elbow", 300, 8)]);
}

#[test]
fn an_overlap_that_is_not_one_piece_counts_as_the_box() {
    for second in ["-4 12 6 20", "16 10 17 11", "-4 0 -3 20 ; RECT -4 19 16 20 ; RECT 15 0 16 20"] {
        let read = read_blocks(&LEF.replace("-4 5 6 20", second), BlockFormat::Lef).unwrap();
        assert!(read.warnings[0].message.contains("no simple outline"));
        assert_eq!(read.value.scale([]).unwrap().value.design.blocks()[1].area(), 420);
    }
}

#[test]
fn a_design_gives_its_macros_die_obstacles_and_nets() {
    let ScaledDesign { design, constraints, units, .. } = blocks(DEF);
    assert_eq!((design.blocks().len(), units.scale().per_unit()), (4, 1));
    assert_eq!(constraints.origin(), Point::new(-10000, 0));
    let rom = PlacedBlock::at((-5000, 0)).with_orientation(Orientation::FS);
    assert_eq!(constraints.fixed.values().collect::<Vec<_>>(), [&rom]);
    let keep_outs = [Rect::new(44000, 0, 45000, 2500), Rect::new(-10000, 35000, -5000, 40000)];
    assert_eq!(constraints.keep_outs, keep_outs);
    let pads: Vec<Point> = design.pads().iter().map(|pad| pad.position()).collect();
    assert_eq!(pads, [Point::new(30000, 39800), Point::new(44300, 1100)]);
    assert_eq!(design.nets().iter().map(|net| net.pins().len()).collect::<Vec<_>>(), [3, 3]);
    let corner = PinOffset::FromCorner(Point::new(1000, 1000));
    assert_eq!(design.nets()[1].pins()[0], BlockPin::Block(3.into(), corner));
}

#[test]
fn a_nets_weight_is_read() {
    let weighted =
        |weight: &str| DEF.replace("+ USE SIGNAL", &format!("+ WEIGHT {weight} + USE SIGNAL"));
    let design = blocks(&weighted("7")).design;
    assert_eq!(design.nets().iter().map(|net| net.weight()).collect::<Vec<_>>(), [1, 7]);
    let error = read_def(&weighted("-1"), &library()).unwrap_err();
    assert!(error.to_string().contains("a weight of 0 or more"), "{error}");
}

#[test]
fn without_rows_macros_lie_on_the_manufacturing_grid() {
    for (grid, step) in [("0.0005", None), ("0.001", None), ("0.005", Some(5)), ("0.0025", Some(5))]
    {
        let mut lef = library();
        lef.read(&format!("MANUFACTURINGGRID {grid} ;")).unwrap();
        let draft = read_def(DEF, &lef).unwrap().value.blocks().unwrap().value;
        let grid = |step| PackingRule::Grid { step: (step, step).into(), origin: (0, 0).into() };
        assert_eq!(
            draft.scale([]).unwrap().value.constraints.rules,
            Vec::from_iter(step.map(grid))
        );
    }
}

#[test]
fn a_design_reads_the_same_however_it_is_saved() {
    for saved in [
        DEF.replace('\n', "\r\n").replace(' ', "\t"),
        DEF.replace(" ;", ";").replace("PLACE", "place").replace("END", "End"),
        format!("The chip\n{}", DEF.replace("( -5000 0 )", "( -5e3 0.0 )").trim_end()),
    ] {
        assert_eq!(blocks(&saved), blocks(DEF));
    }
}

#[test]
fn capacities_are_the_tracks_less_the_obstructions() {
    let (lef, text) = (library(), placed_def());
    let def = read_def(&text, &lef).unwrap().value;
    let file = def.routing(&GridSettings::default()).unwrap().value;
    let grid = file.design.grid();
    assert_eq!((grid.columns(), grid.rows(), file.layers), (5, 4, 2));
    let edges = [
        (0, 1, Horizontal),
        (0, 0, Horizontal),
        (0, 2, Horizontal),
        (0, 0, Vertical),
        (4, 0, Vertical),
        (4, 1, Vertical),
    ];
    // Free; under a macro; half under one; over one; the wide last column, with and past its stripe.
    let capacities =
        edges.map(|(x, y, direction)| grid.capacity(GridEdge::new(x, y, direction)).unwrap());
    assert_eq!(capacities, [10, 0, 5, 5, 5, 7]);
    assert_eq!(file.names, ["bus", "link"]);
    assert_eq!(file.design.net(1.into()), [(0, 0), (4, 0)].map(GridCell::from));

    let given =
        def.routing(&GridSettings::default().with_cell_size(5000, 20000).with_capacity(3, 4));
    let given = given.unwrap().value.design;
    assert_eq!(
        (given.grid().columns(), given.grid().capacity(GridEdge::new(0, 0, Vertical))),
        (11, Some(4))
    );
}

#[test]
fn faults_name_their_line_and_cause() {
    let lef = library();
    for (old, new, line, cause) in [
        ("dsp elbow", "dsp knee", 18, "no LEF file has the macro \"knee\""),
        ("- tap", "- rom", 19, "defined twice"),
        ("( u1 a )", "( u1 z )", 38, "no pin \"inv/z\""),
        ("( u1 a )", "( u2 a )", 38, "no component \"u2\""),
        ("( -5000 0 ) FS", "( -5000.5 0 ) FS", 13, "a whole x"),
        ("( -5000 0 ) FS", "( 9e30 0 ) FS", 13, "at most"),
        ("MICRONS 1000", "MICRONS 0", 4, "a micron must have"),
    ] {
        let error = read_def(&DEF.replace(old, new), &lef).unwrap_err();
        assert!(error.line() == Some(line) && error.to_string().contains(cause), "{error}");
    }
    let unplaced = read_def(DEF, &lef).unwrap().value.routing(&GridSettings::default());
    assert!(unplaced.unwrap_err().to_string().contains("is not placed"));
    let short = read_def(&DEF.replace("COMPONENTS 6", "COMPONENTS 7"), &lef).unwrap().warnings;
    assert!(short[0].message.contains("the file has 6"));
}

#[test]
fn a_file_cut_anywhere_is_an_error() {
    let lef = library();
    for end in 0..DEF.trim_end().len() {
        assert!(read_def(&DEF[..end], &lef).is_err(), "{end}");
    }
    let cut = Lef::default().read(&LEF[..LEF.find("END ram").unwrap()]).unwrap_err();
    assert!(matches!(cut.cause(), Cause::CutShort(_)));
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 64,
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_written_placement_reads_back(places in prop::array::uniform3((-9999..9999_i64, 0..9999_i64, 0..8_usize))) {
        let (lef, scaled) = (library(), blocks(DEF));
        let moved = places.map(|(x, y, turn)| PlacedBlock::at((x, y)).with_orientation(Orientation::ALL[turn]));
        let all: Vec<PlacedBlock> = scaled.constraints.fixed.values().copied().chain(moved).collect();
        let def = read_def(DEF, &lef).unwrap().value;
        let text = def.write_placement(&scaled, &Placement::new(all.clone())).unwrap();
        let read_back = blocks(&text.replace("PLACED", "FIXED")).constraints.fixed;
        prop_assert_eq!(read_back.into_values().collect::<Vec<_>>(), all);
        prop_assert!(def.write_placement(&scaled, &Placement::new([moved[0]; 4])).is_err());
    }
}
