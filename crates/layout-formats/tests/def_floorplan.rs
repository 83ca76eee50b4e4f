//! What a DEF asks of its macros' places: rows, halos, regions and groups.
#![cfg(feature = "lef-def")]

use layout_core::{Die, Orientation, PackingRule, PlacedBlock, Placement, Point, Polygon, Rect};
use layout_formats::{Lef, ScaledDesign, read_def};
use proptest::prelude::*;

const LEF: &str = "
    LAYER edge TYPE OVERLAP ; END edge
    SITE unit CLASS CORE ; SIZE 2 BY 10 ; END unit
    SITE tall CLASS CORE ; SIZE 2 BY 20 ; END tall
    SITE io CLASS PAD ; SIZE 1 BY 30 ; END io
    MACRO ram CLASS BLOCK BLACKBOX ; SIZE 20 BY 20 ; PIN p END p END ram
    MACRO inset CLASS BLOCK ; SIZE 30 BY 35 ; SYMMETRY X Y ; OBS LAYER edge ; RECT 3 12 26 22 ; END END inset
    MACRO seal CLASS RING ; SIZE 10 BY 10 ; END seal
    MACRO bond CLASS PAD INOUT ; SIZE 5 BY 5 ; END bond
    MACRO inv CLASS CORE ; SIZE 4 BY 10 ; PIN p END p END inv";
const RAM: &str = "COMPONENTS 1 ; - m ram ; END COMPONENTS";

fn library() -> Lef {
    let mut lef = Lef::default();
    lef.read(LEF).unwrap();
    lef
}

fn def(body: &str) -> String {
    format!(
        "DESIGN d ; UNITS DISTANCE MICRONS 1 ; DIEAREA ( 0 0 ) ( 200 100 ) ;\n{body}\nEND DESIGN"
    )
}

struct Chip {
    scaled: ScaledDesign,
    warnings: String,
}

fn chip(body: &str) -> Chip {
    let draft = read_def(&def(body), &library()).unwrap().value.blocks_and_cells().unwrap();
    let warnings = draft.warnings.iter().map(|warning| format!("{warning}\n")).collect();
    Chip { scaled: draft.value.scale([]).unwrap().value, warnings }
}

impl Chip {
    fn die(&self) -> &Polygon {
        let Die::Outline(die) = &self.scaled.constraints.die else { panic!("there is no die") };
        die
    }

    /// The steps and a point.
    fn grid(&self) -> Option<[i64; 4]> {
        self.scaled.constraints.rules.iter().find_map(|rule| match rule {
            PackingRule::Grid { step, origin } => Some([step.x, step.y, origin.x, origin.y]),
            _ => None,
        })
    }

    fn region(&self, name: &str) -> Option<[i64; 4]> {
        self.scaled.constraints.rules.iter().find_map(|rule| match rule {
            PackingRule::Region { block, region } => {
                (self.scaled.design.block(*block)?.name()? == name).then(|| region.corners())
            }
            _ => None,
        })
    }
}

/// A row at each level, with `@` standing for that.
fn rows(pattern: &str, levels: &[i64]) -> String {
    levels.iter().map(|at| format!("ROW r {} ;\n", pattern.replace('@', &at.to_string()))).collect()
}

#[test]
fn the_core_and_the_grid_come_from_the_rows() {
    let (four, plain) = ([15, 25, 35, 45], "unit 11 @ N DO 40 BY 1 STEP 2 0");
    let usual = ([11, 15, 91, 55], [2, 10, 1, 5]);
    for (text, (core, grid)) in [
        (rows(plain, &four), usual),
        (rows("unit 11 @ FS DO 40 BY 1", &four), usual),
        (rows("lost 11 @ N DO 40 BY 1 STEP 2 0 + PROPERTY a 1", &four), usual),
        (rows("unit 11 @ N DO 15 BY 1", &four) + &rows("unit 41 @ N DO 25 BY 1", &four), usual),
        (rows(plain, &four) + &rows("tall 11 @ N DO 40 BY 1", &[15, 35]), usual),
        (rows(plain, &four) + &rows("io 0 @ N DO 200 BY 1", &[70]), usual),
        (rows("unit 11 @ N DO 40 BY 4 STEP 2 10", &[15]), usual),
        (rows("unit @ 11 E DO 1 BY 40 STEP 0 2", &four), ([15, 11, 55, 91], [10, 2, 5, 1])),
        (rows("unit 11 @ N DO 400 BY 1", &four), ([11, 15, 200, 55], usual.1)),
        // Only every third site of the first rows is one of the last row too.
        (
            rows(plain, &four[..3]) + &rows("unit 11 @ N DO 27 BY 1 STEP 3 0", &[45]),
            (usual.0, [6, 10, 5, 5]),
        ),
    ] {
        let chip = chip(&(text.clone() + RAM));
        let found = (chip.die().rectangles(), chip.grid(), &*chip.warnings);
        assert_eq!(found, (vec![core.into()], Some(grid), ""), "{text}");
    }
}

#[test]
fn rows_that_are_not_honoured_give_a_warning() {
    let (plain, die) = ("unit 0 @ N DO 40 BY 1", [0, 0, 200, 100]);
    for (text, core, grid, warning) in [
        (rows("lost 0 @ N DO 40 BY 1 STEP 2 0", &[0]), die, None, "cannot be told"),
        (rows("lost 0 @ N DO 40 BY 1", &[0, 10, 20]), die, None, "cannot be told"),
        (rows("unit 0 @ N DO 1e11 BY 1 STEP 1e11 0", &[0]), die, None, "cannot be told"),
        (rows(plain, &[0]), die, None, "cannot hold one of the macros"),
        (rows("unit 0 @ N DO many", &[0]), die, None, "line 2: this row is ignored"),
        (rows(plain, &[0, 12, 24]), [0, 0, 80, 34], Some([2, 12, 0, 0]), "may cover the gaps"),
        (rows(plain, &[0, 10, 23, 33]), [0, 0, 80, 43], Some([2, 23, 0, 0]), ""),
        (
            rows(plain, &[0, 10]) + "ROW r unit 1 20 N DO 39 BY 1 ;",
            [0, 0, 80, 30],
            Some([2, 10, 0, 0]),
            "1 rows are off",
        ),
    ] {
        let chip = chip(&(text.clone() + RAM));
        assert_eq!((chip.die().bounding_box().corners(), chip.grid()), (core, grid), "{text}");
        assert!(chip.warnings.contains(warning), "{text}{}", chip.warnings);
        assert_eq!(chip.warnings.is_empty(), warning.is_empty(), "{text}{}", chip.warnings);
    }
}

#[test]
fn a_gap_is_kept_free_unless_it_was_cut_for_a_movable_macro() {
    let cut = rows("unit 0 @ N DO 50 BY 1", &[0, 10, 40])
        + &rows("unit 0 @ N DO 10 BY 1", &[20, 30])
        + &rows("unit 44 @ N DO 28 BY 1", &[20, 30])
        + &rows("unit 0 @ N DO 25 BY 1", &[50]);
    let kept = chip(&(cut.clone() + RAM));
    assert_eq!((kept.die().area(), kept.die().corners().len()), (5500, 6));
    assert_eq!(kept.scaled.constraints.keep_outs, [Rect::new(20, 20, 44, 40)]);
    let filled = chip(&(cut + &RAM.replace("ram", "ram + PLACED ( 22 20 ) N")));
    assert_eq!((filled.die(), filled.scaled.constraints.keep_outs.len()), (kept.die(), 0));
    assert!(filled.warnings.contains("cut them anew"));
}

#[test]
fn halos_are_read_for_macros_and_for_cells() {
    let chip = chip(
        "COMPONENTS 5 ; - a ram + HALO 1 2 3 4 ; - b ram + HALO SOFT 5 5 0 0 + ROUTEHALO 9 m1 m2 ;
         - c ram + HALO 1 -2 3 4 ; - t inv + FIXED ( 50 50 ) FN + HALO 1 0 0 2 ; - u inv + HALO 1 0 1 0 ;
         END COMPONENTS",
    );
    let halo = |block: usize, margins| PackingRule::Halo { block: block.into(), margins };
    assert_eq!(chip.scaled.constraints.rules, [halo(0, [1, 2, 3, 4]), halo(1, [5, 5, 0, 0])]);
    assert_eq!(chip.scaled.constraints.keep_outs, [Rect::new(50, 50, 55, 62)]);
    assert_eq!(chip.scaled.design.blocks()[3].area(), 60);
    assert_eq!(chip.warnings, "line 3: this halo is ignored: a margin is negative\n");
}

#[test]
fn each_class_has_its_part() {
    let chip = chip(
        "COMPONENTS 6 ; - u inv ; - r seal ; - frame seal + FIXED ( 0 0 ) N ; - m ram ;
         - in bond + PLACED ( 0 90 ) N ; - out bond ; END COMPONENTS",
    );
    let names = chip.scaled.design.blocks().iter().filter_map(|block| block.name());
    assert_eq!(Vec::from_iter(names), ["r", "m", "u"]);
    assert_eq!(Vec::from_iter(chip.scaled.cells()), [2.into()]);
    assert_eq!(chip.scaled.constraints.keep_outs, [Rect::new(0, 90, 5, 95)]);
    assert!(chip.warnings.starts_with("1 unplaced pads"));
}

#[test]
fn regions_are_given_by_components_and_by_groups() {
    let chip = chip(
        "GROUPS 4 ; - g core/* lost + REGION east ; - h io% + REGION ( 0 0 ) ( 50 50 ) ;
           - idle other ; - k other + REGION nowhere ; END GROUPS
         COMPONENTS 6 ; - core/a ram ; - core/b ram + REGION west ; - core/u inv ; - io1 ram ; - io12 ram ;
           - other ram ; END COMPONENTS
         REGIONS 2 ; - east ( 100 0 ) ( 200 50 ) ( 100 50 ) ( 200 100 ) ;
           - west ( 0 0 ) ( 100 100 ) + TYPE GUIDE ; END REGIONS",
    );
    let (east, west) = (Some([100, 0, 200, 100]), Some([0, 0, 100, 100]));
    let regions =
        ["core/a", "core/b", "core/u", "io1", "io12", "other"].map(|name| chip.region(name));
    assert_eq!(regions, [east, west, east, Some([0, 0, 50, 50]), None, None]);
    for warning in
        ["\"core/b\" keep the region", "no component matches \"lost\"", "no region \"nowhere\""]
    {
        assert!(chip.warnings.contains(warning), "{}", chip.warnings);
    }
}

#[test]
fn a_fence_keeps_others_out_and_a_guide_gives_way() {
    let with = |kind: &str, corner: &str, member: &str| {
        chip(&format!(
            "REGIONS 1 ; - r ( 0 0 ) ( {corner} ) + TYPE {kind} ; END REGIONS
             COMPONENTS 2 ; - in {member} + REGION r ; - out ram ; END COMPONENTS
             NETS 1 ; - n ( in p ) ( out p ) ; END NETS"
        ))
    };
    let fenced = with("FENCE", "60 100", "ram");
    assert_eq!(
        ["in", "out"].map(|it| fenced.region(it)),
        [Some([0, 0, 60, 100]), Some([60, 0, 200, 100])]
    );
    let ScaledDesign { design, constraints, .. } = with("FENCE", "60 100", "inv").scaled;
    assert_eq!(
        (constraints.keep_outs, constraints.rules),
        (vec![Rect::new(0, 0, 60, 100)], vec![])
    );
    assert_eq!((design.nets().len(), design.pads()[0].position()), (1, Point::new(30, 50)));
    let guided = with("GUIDE", "15 100", "ram");
    assert!(guided.region("in").is_none() && guided.warnings.contains("no room for 1"));
}

#[test]
fn regions_past_the_limit_give_a_warning() {
    let rects = "( 0 0 ) ( 50 50 ) ".repeat(1025);
    let chip = chip(&format!(
        "REGIONS 1 ; - r {rects}; END REGIONS {}",
        RAM.replace("ram", "ram + REGION r")
    ));
    assert!(chip.region("m").is_none() && chip.warnings.contains("all regions are ignored"));
}

fn shared_area(a: Rect, b: Rect) -> i64 {
    (a.x1().min(b.x1()) - a.x0().max(b.x0())).max(0)
        * (a.y1().min(b.y1()) - a.y0().max(b.y0())).max(0)
}

/// The squares of 10 by 10 in the die.
fn tiles() -> impl Iterator<Item = Rect> {
    (0..200).map(|at| (at % 20 * 10, at / 20 * 10)).map(|(x, y)| Rect::new(x, y, x + 10, y + 10))
}

fn rects() -> impl Strategy<Value = Vec<Rect>> {
    let rect = (0..15_i64, 0..7_i64, 2..6_i64, 2..4_i64);
    let rect = rect.prop_map(|(x, y, w, h)| Rect::new(10 * x, 10 * y, 10 * (x + w), 10 * (y + h)));
    prop::collection::vec(rect, 1..6)
}

fn covers(rects: &[Rect], tile: Rect) -> bool {
    rects.iter().any(|&rect| shared_area(rect, tile) > 0)
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 128,
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn macros_may_lie_just_where_the_rows_are(patches in rects()) {
        let patch = |rect: &Rect| {
            let levels = Vec::from_iter((rect.y0()..rect.y1()).step_by(10));
            rows(&format!("unit {} @ N DO {} BY 1", rect.x0(), rect.width() / 2), &levels)
        };
        let chip = chip(&(patches.iter().map(patch).collect::<String>() + RAM));
        for tile in tiles() {
            let is_open = covers(&chip.die().rectangles(), tile) && !covers(&chip.scaled.constraints.keep_outs, tile);
            prop_assert_eq!(is_open, covers(&patches, tile), "{:?}", tile);
        }
    }

    #[test]
    fn members_stay_within_a_fence_and_others_outside(fence in rects()) {
        let corners: String = fence.iter().map(|r| format!("( {} {} ) ( {} {} ) ", r.x0(), r.y0(), r.x1(), r.y1())).collect();
        let chip = chip(&format!(
            "REGIONS 1 ; - f {corners}+ TYPE FENCE ; END REGIONS GROUPS 1 ; - g in* + REGION f ; END GROUPS
             COMPONENTS 6 ; - in0 ram ; - in1 ram ; - in2 inv ; - out0 ram ; - out1 ram ; - out2 inv ; END COMPONENTS"
        ));
        for name in ["in0", "in1", "in2", "out0", "out1", "out2"] {
            let own = Rect::from(chip.region(name).unwrap());
            let least = if name.ends_with('2') { 10 } else { 20 };
            prop_assert!(own.width().min(own.height()) >= least);
            for tile in tiles().filter(|&tile| covers(&[own], tile)) {
                prop_assert_eq!(covers(&fence, tile), name.starts_with("in"), "{} in {:?}", name, own);
            }
        }
    }

    #[test]
    fn the_box_of_an_inset_outline_lies_on_the_sites(site in 0..30_i64, row in 0..4_i64, turn in 0..4_usize) {
        let body = rows("unit 1 @ N DO 90 BY 1", &[5, 15, 25, 35]) + &RAM.replace("ram", "inset");
        let (lef, text, chip) = (library(), def(&body), chip(&body));
        let orientation = [Orientation::N, Orientation::S, Orientation::FN, Orientation::FS][turn];
        let placed = PlacedBlock::at((1 + 2 * site, 5 + 10 * row)).with_orientation(orientation);
        let placement = Placement::new([placed]);
        let written = read_def(&text, &lef)?.value.write_placement(&chip.scaled, &placement)?;
        let numbers = written.split("PLACED (").nth(1).unwrap().split(' ').filter_map(|it| it.parse().ok());
        let [x, y] = Vec::<i64>::from_iter(numbers)[..] else { panic!("{written}") };
        prop_assert_eq!((x.rem_euclid(2), y.rem_euclid(10)), (1, 5));

        let def = read_def(&written, &lef)?.value;
        prop_assert_eq!(def.to_hint().placed(&chip.scaled)?.value, [(0.into(), placed)]);
        // The widened outline holds the real one, which a fixed macro keeps.
        let fixed = read_def(&written.replace("PLACED", "FIXED"), &lef)?.value.blocks()?.value.scale([])?.value;
        let real = fixed.design.outlines(&fixed.constraints.fixed.values().copied().collect())?[0].bounding_box();
        let widened = chip.scaled.design.outlines(&placement)?[0].bounding_box();
        prop_assert_eq!((real.area(), widened.hull(real)), (230, widened));
    }
}
