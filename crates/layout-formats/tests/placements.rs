//! The course `.block` form, YAL, and placed Bookshelf.

use layout_core::{BlockPin, Die, GridCell, PinOffset, Point};
use layout_formats::BlockFormat::{self, Course, Yal};
use layout_formats::{
    Companion, Format, GridSettings, Parsed, PlacedBookshelf, ReadError, RoutingFile, read_blocks,
};

const COURSE: &str =
    "Outline: 9 6.5\nNumBlocks: 2\nNumTerminals: 1\n\na 4 3\nb 2 1.5\nclk terminal 0 6\n";
const YAL: &str = "/* two; modules */\nMODULE ram;\n TYPE GENERAL;\n DIMENSIONS 6 1 6 4 2 4 2 1;\n IOLIST;\n  \
    p B 2 2 1 METAL2;\n  q B 6 3 1 METAL2 CURRENT 0.1;\n ENDIOLIST;\nENDMODULE;\nMODULE top;\n TYPE PARENT;\n \
    IOLIST;\n  x PB 0 0 1 METAL2;\n  x PB 9 9 1 METAL2;\n ENDIOLIST;\n NETWORK;\n  a ram x\n y;\n  b ram y;\n \
    ENDNETWORK;\nENDMODULE;\n";

#[test]
fn a_course_file_gives_its_outline_blocks_and_terminals() {
    for text in
        [COURSE.into(), format!("Homework\r\n{}", COURSE.replace('\n', " \r\n").to_lowercase())]
    {
        assert_eq!(BlockFormat::detect("", &text), Some(Course));
        let mut draft = read_blocks(&text, Course).unwrap().value;
        assert!(draft.read(Companion::Nets, "\n").unwrap().warnings[0].message.contains("empty"));
        draft.read(Companion::Nets, "NumNets: 1\nNetDegree: 2\na\nclk\n").unwrap();
        let scaled = draft.scale([]).unwrap().value;
        assert_eq!(
            (scaled.design.block_area(), scaled.design.pads()[0].position()),
            (1500, Point::new(0, 60))
        );
        assert_eq!(scaled.constraints.die, Die::rectangle(90, 65).unwrap());
    }
}

#[test]
fn yal_instances_take_their_signals_in_the_order_of_the_pins() {
    assert_eq!(BlockFormat::detect("", &format!("A title\n{YAL}")), Some(Yal));
    let design = read_blocks(YAL, Yal).unwrap().value.scale([]).unwrap().value.design;
    let pin =
        |block: usize, x, y| BlockPin::Block(block.into(), PinOffset::FromCorner(Point::new(x, y)));
    let pads = [0, 1].map(|pad: usize| BlockPin::Pad(pad.into()));
    assert_eq!((design.block_area(), design.blocks()[1].name()), (24, Some("b")));
    assert_eq!(design.nets()[0].pins(), [pin(0, 0, 1), pads[0], pads[1]]);
    assert_eq!(design.nets()[1].pins(), [pin(0, 4, 2), pin(1, 0, 1)]);
}

#[test]
fn faults_in_blocks_name_their_line_and_cause() {
    for (format, text, line, cause) in [
        (Course, COURSE.replace("b 2 1.5\n", ""), 2, "the file has 1"),
        (Course, COURSE.replace("clk terminal 0 6\n", ""), 3, "the file has 0"),
        (Course, COURSE.replace("a 4", "a -4"), 5, "positive"),
        (Yal, YAL.replace("b ram", "b rom"), 19, "no module \"rom\""),
        (Yal, YAL.replace("b ram y", "b ram y y y"), 19, "3 signals for 2 pins"),
        (Yal, YAL.replace(" ENDNETWORK;\nENDMODULE;\n", ""), 19, "ends before"),
    ] {
        let error = read_blocks(&text, format).unwrap_err();
        assert!(error.line() == Some(line) && error.to_string().contains(cause), "{error}");
    }
}

const NODES: &str =
    "UCLA nodes 1.0\nNumNodes : 3\nNumTerminals : 1\na 6.0 1\nb 6 1\npad 0 0 terminal\n";
const POSITIONS: &str = "UCLA pl 1.0\na -4.5 0 : N\nb 0 4 : FN\npad 8 8 : N /FIXED\n";
const NETS: &str = "NumNets : 1\nNumPins : 3\nNetDegree : 3 clk\na O : 2.5 0\nb I : 2.5 0\npad I\n";
const ROWS: &str = "UCLA scl 1.0\nNumRows : 1\nCoreRow Horizontal\nCoordinate : 0\nHeight : 1\n\
    Sitespacing : 0.5\nSubrowOrigin : -4.5 NumSites : 26\nEnd\n";

fn placed([nodes, positions, nets, rows]: [&str; 4]) -> Result<Parsed<RoutingFile>, ReadError> {
    let mut design = PlacedBookshelf::from_nodes(nodes)?.value;
    design.read_positions(positions)?;
    design.read_nets(nets)?;
    design.read_rows(rows)?;
    design.routing(&GridSettings::default())
}

#[test]
fn an_empty_file_of_rows_is_cut_short() {
    let error = placed([NODES, POSITIONS, NETS, ""]).unwrap_err();
    assert!(error.to_string().contains("ends before its first row"), "{error}");
    assert!(placed([NODES, POSITIONS, NETS, "NumRows : 0\n"]).is_ok());
}

#[test]
fn pins_lie_where_their_nodes_and_offsets_put_them() {
    let read = placed([NODES, POSITIONS, NETS, ROWS]).unwrap();
    let (file, cells) = (read.value, [(1, 0), (1, 1), (2, 1)].map(GridCell::from));
    assert_eq!((file.design.net(0.into()), &file.names[0][..]), (&cells[..], "clk"));
    assert_eq!(
        (file.design.tiling().die().corners(), file.scale.per_unit()),
        ([-45, 0, 85, 80], 10)
    );
    assert!(read.warnings.is_empty());

    let cornered = placed([NODES, POSITIONS, &NETS.replace("2.5 0", "5.5 0.5"), ROWS]).unwrap();
    assert!(cornered.warnings[0].message.contains("lower left corner"));
    assert_eq!(cornered.value.design, file.design);
}

#[test]
fn a_placement_that_is_missing_or_cut_short_is_refused() {
    let last = |text: &'static str| &text[..text.trim_end().rfind('\n').unwrap()];
    for (files, cause) in [
        ([last(NODES), POSITIONS, NETS, ROWS], "3 nodes are declared"),
        ([NODES, last(POSITIONS), NETS, ROWS], "\"pad\" has no position"),
        ([NODES, POSITIONS, last(NETS), ROWS], "3 pins of this net"),
        ([NODES, POSITIONS, "", ROWS], "its first net"),
        ([NODES, POSITIONS, NETS, last(ROWS)], "1 rows are declared"),
        ([NODES, "a 0 0\nb 0 0\npad 0 0\n", NETS, ROWS], "not placed"),
    ] {
        assert!(placed(files).unwrap_err().to_string().contains(cause), "{cause}");
    }
}
