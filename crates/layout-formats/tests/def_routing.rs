//! The metal of a placed DEF: what takes tracks, where pins are reached, and the grid and the layers.
#![cfg(feature = "lef-def")]

use layout_core::{Derating, Direction, GridEdge, NetId, RoutingDesign, Window};
use layout_formats::{GridSettings, LayerSettings, Lef, Parsed, ReadError, RoutingFile, read_def};

/// The cells come first, and name the upper layer before it is defined.
const CELLS: &str = "MACRO bar CLASS BLOCK ; SIZE 10 BY 10 ; ORIGIN 1 0 ;
  PIN p PORT LAYER v ; RECT -1 4 0 5 ; END PORT LAYER h ; RECT 8 4 9 5 ; END END p
  OBS LAYER h ; @ END END bar";
const TECH: &str = "LAYER h TYPE ROUTING ; DIRECTION HORIZONTAL ; PITCH 1 ; WIDTH 0.2 ; END h
  LAYER cut TYPE CUT ; END cut
  LAYER v TYPE ROUTING ; DIRECTION VERTICAL ; PITCH 2 ; WIDTH 0.2 ; END v
  VIA hv DEFAULT LAYER h ; RECT -0.1 -1 0.1 1 ; LAYER cut ; RECT -9 -9 9 9 ; LAYER v ; RECT -0.1 -0.1 0.1 0.1 ; END hv
  NONDEFAULTRULE wide LAYER h WIDTH 0.4 ; END h LAYER v WIDTH 0.2 ; SPACING 5 ; END v END wide";
/// Four cells in a row, with ten horizontal tracks from y = 50 to 950.
const HEAD: &str = "DESIGN row ; UNITS DISTANCE MICRONS 100 ; DIEAREA ( 0 0 ) ( 4000 1000 ) ;
  GCELLGRID X 0 DO 5 STEP 1000 ; GCELLGRID Y 0 DO 2 STEP 1000 ;";

fn read(
    body: &str,
    obstruction: &str,
    grid: GridSettings,
    range: &str,
) -> Result<Parsed<RoutingFile>, ReadError> {
    let (mut lef, mut layers) = (Lef::default(), LayerSettings::default());
    [&CELLS.replace('@', obstruction), TECH].iter().try_for_each(|text| lef.read(text))?;
    layers.range = (!range.is_empty()).then(|| range.parse()).transpose()?;
    read_def(&format!("{HEAD} {body} END DESIGN"), &lef)?.value.layered_routing(&grid, &layers)
}

fn design(body: &str) -> RoutingDesign {
    read(body, "", GridSettings::default(), "all").unwrap().value.design
}

/// The edges' stretches are 0 to 1500, 1500 to 2500, and 2500 to 4000.
fn free(design: &RoutingDesign) -> [u32; 3] {
    [0, 1, 2].map(|x| design.grid().capacity(GridEdge::new(x, 0, Direction::Horizontal)).unwrap())
}

/// Each pin's columns and layers.
fn pins(design: &RoutingDesign, net: usize) -> Vec<Vec<(u32, u32)>> {
    design.pins(NetId::new(net)).map(|pin| pin.map(|at| (at.cell.x, at.layer)).collect()).collect()
}

#[test]
fn special_wires_have_their_true_shapes() {
    let vias = "VIAS 2 ; - own + RECT h + MASK 1 ( -10 -200 ) ( 10 200 ) + RECT v ( 0 0 ) ( 1 1 ) ;
      - made + VIARULE r + CUTSIZE 20 20 + LAYERS h cut v + CUTSPACING 80 80 + ENCLOSURE 5 50 0 0 + ROWCOL 3 1 ; END VIAS";
    for (wiring, expected) in [
        ("ROUTED h 400 ( 2000 0 ) ( * 300 )", [10, 7, 10]),
        ("ROUTED h 400 + SHAPE STRIPE ( 2000 0 ) MASK 2 ( * 300 200 )", [10, 5, 10]),
        ("FIXED h 400 ( 100 300 ) ( 1400 * ) ( * 400 )", [6, 6, 10]),
        (
            "ROUTED h 20 ( 0 50 ) ( 2000 * ) hv ( * 1000 ) NEW v 20 ( 3000 0 ) hv ( * 500 )",
            [9, 8, 5],
        ),
        ("ROUTED h 40 ( 1000 0 ) ( 2000 1000 )", [5, 5, 10]),
        ("ROUTED h 0 ( 2000 500 ) own", [10, 6, 10]),
        ("ROUTED h 0 ( 2000 550 ) own E", [10, 9, 10]),
        ("ROUTED h 0 ( 1000 500 ) made DO 2 BY 1 STEP 2000 0", [6, 10, 6]),
        ("SHIELD n h 20 ( 0 50 ) ( 900 * ) + VIA own N ( 2000 0 ) ( 3000 0 )", [9, 8, 8]),
        ("POLYGON h ( 1000 0 ) ( 2000 0 ) ( 1000 1000 )", [0, 5, 10]),
        ("ROUTED + SHAPE RING + RECT h ( 3900 0 ) ( 4000 100 )", [10, 10, 9]),
    ] {
        let body = format!(
            "{vias} SPECIALNETS 1 ; - vdd ( * vdd ) + {wiring} + USE POWER ; END SPECIALNETS"
        );
        assert_eq!(free(&design(&body)), expected, "{wiring}");
    }
}

#[test]
fn a_macros_obstructions_have_their_true_shapes() {
    for (obstruction, turn, expected) in [
        ("PATH 0 2.5 2 2.5 ;", "N", [9, 10, 10]),
        ("WIDTH 4 ; PATH 0 3 3 3 ;", "N", [6, 6, 10]),
        ("WIDTH 4 ; LAYER h ; PATH 0 2.5 ;", "S", [10, 9, 10]),
        ("RECT ITERATE 0 0.4 1 0.6 DO 1 BY 3 STEP 0 4 ;", "N", [7, 10, 10]),
        ("POLYGON -1 0 9 0 -1 10 ;", "N", [0, 5, 10]),
        ("VIA 7 5 hv ;", "N", [10, 8, 10]),
    ] {
        let body = format!("COMPONENTS 1 ; - u bar + FIXED ( 1000 0 ) {turn} ; END COMPONENTS");
        let file = read(&body, obstruction, GridSettings::default(), "").unwrap().value;
        assert_eq!(free(&file.design), expected, "{obstruction}");
    }
}

#[test]
fn walls_the_dies_shape_and_repeated_tracks_all_count() {
    let wall =
        "BLOCKAGES 1 ; - LAYER h + COMPONENT u RECT ( 1600 0 ) ( 1700 1000 ) ; END BLOCKAGES";
    for (body, expected) in [
        (wall, [10, 0, 10]),
        (&wall.replace("COMPONENT u", "FILLS"), [10; 3]),
        ("FILLS 1 ; - VIA hv ( 100 500 ) ; END FILLS", [8, 10, 10]),
        (
            "PINS 1 ; - vdd + NET vdd + USE POWER + LAYER h ( 0 0 ) ( 9 300 ) + FIXED ( 0 0 ) N ; END PINS",
            [7, 10, 10],
        ),
        (
            "DIEAREA ( 0 0 ) ( 4000 0 ) ( 4000 300 ) ( 2600 300 ) ( 2600 1000 ) ( 0 1000 ) ;",
            [10, 10, 3],
        ),
        ("DIEAREA ( 0 0 ) ( 4000 0 ) ( 2000 1000 ) ( 0 1000 ) ;", [10, 7, 0]),
        ("TRACKS Y 50 DO 4 STEP 100 LAYER h ; TRACKS Y 50 DO 3 STEP 200 LAYER h ;", [5; 3]),
    ] {
        assert_eq!(free(&design(body)), expected, "{body}");
    }
    let fewer = read(wall, "", GridSettings::default().with_capacity(3, 3), "").unwrap().value;
    assert_eq!(free(&fewer.design), [3, 0, 3]);
}

#[test]
fn a_pin_has_all_its_ports_and_joins_what_it_touches() {
    let body = |wiring: &str| {
        format!(
            "COMPONENTS 1 ; - u bar + FIXED ( 1000 0 ) N ; END COMPONENTS PINS 3 ;
             - a + NET n + PORT + LAYER h ( 0 0 ) ( 50 50 ) + FIXED ( 0 0 ) N + PORT + LAYER v ( 0 0 ) ( 50 50 ) + FIXED ( 3000 0 ) N ;
             - z + NET n + POLYGON h ( 0 0 ) ( 50 0 ) ( 50 50 ) ( 0 50 ) + FIXED ( 2000 450 ) N ; - lone + NET m ; END PINS
             SPECIALNETS 1 ; - n {wiring} ; END SPECIALNETS NETS 1 ; - n ( u p ) ( PIN a ) ; END NETS"
        )
    };
    let (a, p, z) = (vec![(0, 0), (3, 1)], vec![(1, 0), (1, 1)], vec![(2, 0)]);
    let touching = vec![(1, 0), (1, 1), (2, 0)];
    assert_eq!(pins(&design(&body("")), 0), [a.clone(), p.clone(), touching.clone(), z.clone()]);
    // A wire that touches no pin joins nothing. One that goes through a via joins both layers.
    assert_eq!(
        pins(&design(&body("+ ROUTED v 20 ( 500 0 ) ( * 900 )")), 0),
        [a.clone(), p.clone(), touching, z.clone()]
    );
    let joined = pins(&design(&body("+ ROUTED v 20 ( 3020 0 ) ( * 470 ) hv ( 2040 * )")), 0);
    assert!(joined.iter().any(|pin| [&a, &p, &z].into_iter().flatten().all(|at| pin.contains(at))));
}

#[test]
fn rules_give_tracks_and_weights_give_priorities() {
    let body =
        "NONDEFAULTRULES 1 ; - own + HARDSPACING + LAYER h WIDTH 320 ; END NONDEFAULTRULES NETS 3 ;
      - a + NONDEFAULTRULE wide ; - b + NONDEFAULTRULE own + WEIGHT 6 ; - c + WEIGHT 0 ; END NETS";
    let weights = |range| {
        let design = read(body, "", GridSettings::default(), range).unwrap().value.design;
        [0, 1, 2].map(NetId::new).map(|net| (design.tracks(net), design.priority(net)))
    };
    assert_eq!(["all", "h:h"].map(weights), [[(3, 1), (4, 6), (1, 1)], [(2, 1), (4, 6), (1, 1)]]);
    let unknown = read(&body.replace("RULE wide", "RULE vast"), "", GridSettings::default(), "");
    assert!(
        unknown.unwrap().warnings.iter().any(|warning| warning.message.contains("rule \"vast\""))
    );
}

#[test]
fn a_weight_that_is_no_priority_takes_the_nearest_with_a_warning() {
    for (weight, priority, is_changed) in
        [("1024", 1024, false), ("5000", 1024, true), ("2.4", 2, true), ("0", 1, true)]
    {
        let body = format!("NETS 1 ; - a + WEIGHT {weight} ; END NETS");
        let Parsed { value, warnings, .. } = read(&body, "", GridSettings::default(), "").unwrap();
        let is_warned = warnings.iter().any(|warning| warning.message.contains("WEIGHT"));
        assert_eq!((value.design.priority(NetId::new(0)), is_warned), (priority, is_changed));
    }
}

#[test]
fn a_derating_of_a_layer_that_is_not_routed_on_gets_a_warning() {
    let (mut lef, text) = (Lef::default(), format!("{HEAD} END DESIGN"));
    lef.read(TECH).unwrap();
    let def = read_def(&text, &lef).unwrap().value;
    let is_warned = |layer| {
        let layers = LayerSettings::default().with_range("h:h".parse().unwrap());
        let layers = layers.with_layer_derating(layer, Derating::percent(50));
        let warnings = def.layered_routing(&GridSettings::default(), &layers).unwrap().warnings;
        warnings.iter().any(|warning| warning.message.contains("changes nothing"))
    };
    assert_eq!(["h", "v"].map(is_warned), [false, true]);
}

#[test]
fn with_layers_the_grid_has_the_offsets_of_gcellgrid() {
    let borders = |lines: &str, range| {
        let Parsed { value, warnings, .. } =
            read(lines, "", GridSettings::default(), range).unwrap();
        let tiling = *value.design.tiling();
        let left = |x| tiling.area_of(Window::new(x, 0, x, 0)).x0();
        let is_uneven = warnings.iter().any(|warning| warning.message.contains("several sizes"));
        ((1..tiling.columns()).map(left).collect::<Vec<_>>(), is_uneven)
    };
    let (near, far) = ("GCELLGRID X 100 DO 6 STEP 700 ;", "GCELLGRID X 400 DO 6 STEP 700 ;");
    assert_eq!(borders(near, "all"), (vec![800, 1500, 2200, 2900, 3600], false));
    assert_eq!(borders(far, "all"), (vec![400, 1100, 1800, 2500, 3200], false));
    assert_eq!(borders(far, ""), (vec![700, 1400, 2100, 2800], false));
    assert!(borders(&format!("{far} GCELLGRID X 1234 DO 1 STEP 1 ;"), "all").1);
}

#[test]
fn layers_are_chosen_and_derated_by_name_or_number() {
    let runs = |range| {
        let design = read("", "", GridSettings::default(), range)?.value.design;
        let runs = design.layers().iter().map(|of| Direction::ALL.iter().any(|&way| of.runs(way)));
        Ok::<Vec<bool>, ReadError>(runs.collect())
    };
    assert_eq!(
        ["auto", "H:1", "all"].map(|range| runs(range).unwrap()),
        [[false, true], [true, false], [true; 2]]
    );
    for (range, cause) in
        [("v:h", "lies above"), ("h:m9", "there are \"h\", \"v\""), ("h", "metal2:metal6")]
    {
        assert!(runs(range).unwrap_err().to_string().contains(cause), "{range}");
    }
    let (mut lef, text) = (Lef::default(), format!("{HEAD} END DESIGN"));
    lef.read(TECH).unwrap();
    let layers = LayerSettings::default().with_derating(Derating::percent(90));
    let layers = layers.with_layer_derating("1", Derating::percent(25));
    let file =
        read_def(&text, &lef).unwrap().value.layered_routing(&GridSettings::default(), &layers);
    assert_eq!(free(&file.unwrap().value.design), [7; 3]);
}

#[test]
fn metal_past_the_limit_is_refused_and_an_unknown_via_is_named() {
    let wires =
        |path: &str| format!("SPECIALNETS 1 ; - vdd + ROUTED h 20 {path} ; END SPECIALNETS");
    let vast = wires("( 0 0 ) hv DO 100000 BY 100000 STEP 1 1");
    assert!(
        read(&vast, "", GridSettings::default(), "").unwrap_err().to_string().contains("at most")
    );
    let unknown = read(&wires("( 0 0 ) v9 ( 0 900 )"), "", GridSettings::default(), "").unwrap();
    assert!(unknown.warnings.iter().any(|warning| warning.message.contains("\"v9\"")));
}

#[test]
fn special_nets_go_by_their_plain_names_and_special_pins_make_no_signal() {
    let pins = "PINS 2 ; - a + NET n[0] @ + FIXED ( 0 50 ) N ; - z + NET n[0] @ + FIXED ( 4000 50 ) N ; END PINS";
    assert_eq!(["", "+ SPECIAL"].map(|word| design(&pins.replace('@', word)).net_count()), [1, 0]);
    let wired = r"SPECIALNETS 1 ; - n\[0\] + ROUTED h 20 ( 0 50 ) ( 4000 * ) ; END SPECIALNETS NETS 1 ; - n[0] ; END NETS";
    let wired = design(&format!("{} {wired}", pins.replace('@', "")));
    assert!(wired.pins(NetId::new(0)).any(|pin| pin.count() == 4));
}
