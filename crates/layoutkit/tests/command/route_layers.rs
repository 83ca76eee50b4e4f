//! `layoutkit route` on layers: its outputs, other routers' results, the headroom, and `check`.

use serde_json::{Value, json};

use crate::folder::Folder;

const LEF: &str = "LAYER m1 TYPE ROUTING ; DIRECTION HORIZONTAL ; PITCH 1 ; WIDTH 0.2 ; END m1
LAYER m2 TYPE ROUTING ; DIRECTION VERTICAL ; PITCH 1 ; WIDTH 0.2 ; END m2
LAYER m3 TYPE ROUTING ; DIRECTION HORIZONTAL ; PITCH 1.5 ; WIDTH 0.2 ; END m3
MACRO gate SIZE 2 BY 2 ; PIN a PORT LAYER m1 ; RECT 0 0 2 1 ; END END a END gate
MACRO ram CLASS BLOCK ; SIZE 20 BY 20 ;
  PIN d PORT LAYER m3 ; RECT 0 2 1 3 ; RECT 0 2 1 19 ; END END d
  OBS LAYER m1 ; RECT 1 0 20 20 ; LAYER m2 ; RECT 1 0 20 20 ; LAYER m3 ; RECT 1 0 20 20 ; END END ram";
/// A grid of 4 x 3 cells. The net `long` ends at the macro's side, and `local` stays in one cell.
const DEF: &str = "DESIGN chip ; UNITS DISTANCE MICRONS 100 ; DIEAREA ( 0 0 ) ( 6000 4500 ) ;
GCELLGRID X 0 DO 4 STEP 1500 ; GCELLGRID Y 0 DO 3 STEP 1500 ;
COMPONENTS 6 ; - g0 gate + PLACED ( 100 4000 ) N ; - g1 gate + PLACED ( 1400 100 ) N ; - g2 gate + PLACED ( 500 500 ) N ;
- g3 gate + PLACED ( 900 500 ) N ; - g4 gate + PLACED ( 5000 4000 ) N ; - u ram + FIXED ( 3200 0 ) N ; END COMPONENTS
NETS 3 ; - long ( g1 a ) ( u d ) ; - local ( g2 a ) ( g3 a ) ; - across ( g0 a ) ( g4 a ) ; END NETS END DESIGN";
const ROUTE: &str = "route chip.def --lef cells.lef";
const CHECK: &str = "check chip.def out.json --lef cells.lef --strict";

fn folder() -> Folder {
    Folder::with(&[("cells.lef", LEF), ("chip.def", DEF), ("grid.txt", "grid 2 2\nnum net 0\n")])
}

fn measures(result: &Value) -> [&Value; 3] {
    ["overflow", "wirelength", "vias"].map(|key| &result[key])
}

#[test]
fn guides_imply_layers_and_every_form_scores_the_same_again() {
    let folder = folder();
    let result = folder.json(&format!("{ROUTE} --work 2e7 -o out.json -o out.guide -o out.txt"));
    assert_eq!(measures(&result), [0, 3, 6]);
    assert_eq!([&result["format_version"], &result["certificate"]["score"]], [2, 7]);
    assert_eq!(result["layers"][1], json!({"name": "m3", "capacity": 64, "use": 3, "overflow": 0}));
    assert_eq!(folder.run(CHECK).code, Some(0));
    let guides = folder.read("out.guide");
    assert!(guides.contains("local\n(\n0 0 1500 1500 m1\n0 0 1500 1500 m2\n)\n"), "{guides}");
    assert!(guides.contains("3000 0 4500 1500 m3\n"), "the macro's pin is not covered in {guides}");
    for start in ["out.json", "out.guide", "out.txt"] {
        let scored = folder.json(&format!("{ROUTE} --layers auto --start {start} --work 0"));
        assert_eq!(measures(&scored), measures(&result), "{start}");
    }
}

#[test]
fn every_form_is_a_hint_after_a_net_is_renamed() {
    let folder = folder();
    let before = folder.json(&format!("{ROUTE} --work 2e7 -o out.json -o out.guide -o out.txt"));
    folder.write("chip.def", DEF.replace("- long", "- renamed"));
    for hint in ["out.json", "out.guide", "out.txt"] {
        let after = folder.json(&format!("{ROUTE} --layers auto --hint {hint}"));
        assert_eq!(after["layered_routes"][2], before["layered_routes"][2], "{hint}");
        assert_eq!(measures(&after), measures(&before), "{hint}");
    }
    let refused = folder.run(&format!("{ROUTE} --layers auto --start out.guide"));
    assert!(refused.code == Some(2) && refused.err.contains("long"), "{}", refused.err);
}

#[test]
fn the_report_has_a_table_of_layers_or_points_to_the_flag() {
    let folder = folder();
    assert!(folder.run(&format!("{ROUTE} --work 2e7")).out.contains("--layers auto leaves it out"));
    let layered =
        format!("{ROUTE} --layers m2:m3 --work 2e7 --show-layer m3 --svg m3.svg -o m3.csv");
    let report = folder.run(&layered).out;
    let row = report.lines().find(|line| line.trim_start().starts_with("m3 ")).unwrap();
    assert_eq!(row.split_whitespace().collect::<Vec<_>>(), ["m3", "64", "3", "4.7%", "0"]);
    assert!(!report.contains("--layers") && folder.read("m3.svg").contains("Layer m3"));
    assert!(folder.read("m3.csv").contains("\n0,2,horizontal,1,10\n"));
}

#[test]
fn check_confirms_the_headroom_and_rejects_each_forged_figure() {
    let folder = folder();
    let result = folder.json(&format!(
        "{ROUTE} --layers auto --derate 0.5,m2=0.1 --headroom --work 2e8 -o out.json"
    ));
    assert_eq!([&result["headroom"]["routable"], &result["headroom"]["unroutable"]], [0.99, 1.0]);
    let report = folder.run(CHECK).out;
    assert!(report.contains("routes with 99% of the tracks held back"));
    assert!(
        report.contains(r#""derating":0.5"#) && report.contains(r#""range":"auto""#),
        "{report}"
    );
    for (key, value) in [
        ("/vias", json!(5)),
        ("/score", json!(8)),
        ("/certificate/score", json!(10)),
        ("/layers/1/use", json!(2)),
        ("/layer_settings/derating", json!(0.2)),
        ("/routes/2/0/2", json!(2)),
        ("/layered_routes/2", json!([])),
        ("/headroom/routable", json!(1.0)),
        ("/headroom/unroutable", json!(0.9)),
    ] {
        let mut forged = result.clone();
        *forged.pointer_mut(key).unwrap() = value;
        folder.write("out.json", forged.to_string());
        assert_eq!(folder.run(CHECK).code, Some(1), "{key}");
    }
}

#[test]
fn a_result_of_the_coarse_model_is_checked_under_it_and_serves_as_a_hint() {
    use layout_formats::{GridSettings, Lef, RouteRecord, Saved, read_def};
    use quadroute_bound::{Options, Problem, check, solve};
    let (folder, mut lef) = (folder(), Lef::default());
    lef.read(LEF).unwrap();
    let file = read_def(DEF, &lef).unwrap().value.routing_at_centres(&GridSettings::default());
    let problem = Problem::new(&file.unwrap().value.design).unwrap();
    let outcome = solve(&problem, &Options::default().with_target(0)).unwrap();
    let measures = check(&problem, outcome.best().unwrap()).unwrap();
    let mut record = RouteRecord::new(problem.objective(), &outcome, Some(&measures)).unwrap();
    record.summed_layers = Some(3);
    folder.write("out.json", Saved::new(None, record).to_json().unwrap());
    assert_eq!(folder.run(CHECK).code, Some(0));
    let resumed = folder.run(&format!("{ROUTE} --layers auto --start out.json --work 2e7"));
    assert!(resumed.code == Some(0) && resumed.err.contains("taken as a hint"), "{}", resumed.err);
}

#[test]
fn flags_that_do_not_fit_the_design_are_refused() {
    let folder = folder();
    folder.json(&format!("{ROUTE} --work 2e7 -o out.guide"));
    for (arguments, cause) in [
        ("route grid.txt --layers all".into(), "it has no layers"),
        ("route grid.txt --derate 0.3".into(), "no capacities"),
        (format!("{ROUTE} --derate 1.5"), "from 0 to 1"),
        (format!("{ROUTE} --derate m7=0.5"), "no routing layer \"m7\""),
        (format!("{ROUTE} --show-layer m2"), "without layers"),
        (format!("{ROUTE} --start out.guide"), "need --layers"),
        (format!("{ROUTE} --hint out.guide"), "need --layers"),
        (format!("{ROUTE} --layers all --objective density"), "without layers"),
        (format!("{ROUTE} --headroom --algorithm bounds"), "--algorithm auto"),
    ] {
        let refused = folder.run(&arguments);
        assert!(
            refused.code == Some(2) && refused.err.contains(cause),
            "{arguments}: {}",
            refused.err
        );
    }
}
