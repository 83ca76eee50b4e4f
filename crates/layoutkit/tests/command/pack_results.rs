//! A saved packing always passes `check`, and a run from it is never worse.

use layout_testkit::proptest::prelude::*;
use layout_testkit::proptest::test_runner::{Config, RngSeed};
use serde_json::{Value, json};

use crate::folder::Folder;

const SOFT: &str = "a softrectangular 1000 0.5 2\nb softrectangular 700 0.5 2\n";
const OFFSET_NET: &str = "NetDegree : 2\na B : 1 1\nb B : %12.5 %-50\n";

/// A positive number with up to two places.
fn length() -> impl Strategy<Value = f64> {
    (1..400_u32, 0..3_i32).prop_map(|(digits, places)| f64::from(digits) / 10_f64.powi(places))
}

/// What follows a block's name in a `.blocks` file.
fn block() -> impl Strategy<Value = String> {
    prop_oneof![
        (length(), length())
            .prop_map(|(w, h)| format!("hardrectilinear 4 (0,0) (0,{h}) ({w},{h}) ({w},0)")),
        (length(), 1..4_u32).prop_map(|(area, most)| format!("softrectangular {area} 0.5 {most}")),
    ]
}

/// What follows a block's name in a `.nets` file.
fn pin() -> impl Strategy<Value = String> {
    prop_oneof![
        Just("B".to_string()),
        (0..20_u32).prop_map(|x| format!("B : {} 0.1", f64::from(x) / 100.0)),
        (0..50_000_u32).prop_map(|x| format!("B : %{} %-50", f64::from(x) / 1000.0)),
    ]
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

proptest! {
    #![proptest_config(Config { cases: 40, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn any_design_passes_its_check_and_resumes_no_worse(
        blocks in prop::collection::vec((block(), pin()), 2..5),
        pad in (length(), length()),
        spacing in prop::option::of(length()),
        objective in prop::sample::select(&["area", "wirelength", "mixed"][..]),
    ) {
        let lines = |part: fn(&(String, String)) -> &String| -> String {
            blocks.iter().enumerate().map(|(index, block)| format!("b{index} {}\n", part(block))).collect()
        };
        let folder = Folder::with(&[
            ("d.blocks", &(lines(|block| &block.0) + "p terminal\n")),
            ("d.nets", &format!("NetDegree : {}\n{}p B\n", blocks.len() + 1, lines(|block| &block.1))),
            ("d.pl", &format!("p {} {}\n", pad.0, pad.1)),
            ("c.json", &json!({"spacing": spacing}).to_string()),
        ]);
        let pack = format!("pack d.blocks --constraints c.json --objective {objective} --work 1e6 -o r.json");
        let mut last = folder.json(&pack);
        for seed in 1..3 {
            prop_assert_eq!(folder.run("check d.blocks r.json").err, "");
            let next = folder.json(&format!("{pack} --start r.json --seed {seed}"));
            prop_assert!(number(&next["value"]) <= number(&last["value"]));
            prop_assert_eq!((&next["objective"], &next["resolution"]), (&last["objective"], &last["resolution"]));
            last = next;
        }
    }
}

/// The result as a release without the key `resolution` would have saved it.
fn without_resolution(text: &str) -> String {
    let (before, rest) = text.split_once("\"resolution\":").unwrap();
    format!("{before}{}", rest.split_once(',').unwrap().1)
}

#[test]
fn a_result_that_does_not_name_its_units_opens_in_the_right_ones() {
    let hard = "a hardrectilinear 4 (0,0) (0,3) (5,3) (5,0)\nb hardrectilinear 4 (0,0) (0,3) (1,3) (1,0)\n";
    for blocks in [SOFT, hard] {
        let folder = Folder::with(&[("d.blocks", blocks), ("d.nets", OFFSET_NET)]);
        let pack = "pack d.blocks --objective mixed --work 1e6";
        // A start with a finer resolution gives units that nothing in the design asks for.
        let mut finer = folder.json(pack);
        finer["resolution"] = json!(0.000001);
        folder.write("finer.json", finer.to_string());
        for start in ["", " --start finer.json"] {
            let first = folder.json(&format!("{pack}{start} -o r.json"));
            folder.write("old.json", without_resolution(&folder.read("r.json")));
            assert_eq!(folder.run("check d.blocks old.json").err, "");
            let resumed = folder.json(&format!("{pack} --start old.json"));
            assert_eq!(resumed["resolution"], first["resolution"]);
            assert!(number(&resumed["value"]) <= number(&first["value"]));
        }
    }
}

#[test]
fn dims_are_the_size_after_the_turn_except_for_a_result_from_before_that() {
    let folder = Folder::with(&[
        ("d.blocks", "s softrectangular 12 0.25 4\n"),
        ("d.pl", "UMICH blocks 1.0\n\n\ns\t0\t0\tDIMS = (6, 2)\t: W /FIXED\n"),
    ]);
    let result = folder.json("pack d.blocks -o r.json -o out.pl");
    assert_eq!((&result["width"], &result["height"]), (&json!(6), &json!(2)));
    assert!(folder.read("out.pl").ends_with("s 0 0 DIMS = (6, 2) : W /FIXED\n"));
    folder.write("d.pl", "s 0 0 DIMS = (2, 6) : W /FIXED\n");
    folder.write("old.json", without_resolution(&folder.read("r.json")));
    let check = |result| folder.run(&format!("check d.blocks {result}")).code;
    assert_eq!((check("old.json"), check("r.json")), (Some(0), Some(1)));
}

#[test]
fn soft_blocks_resume_in_finer_units() {
    let folder = Folder::with(&[
        ("d.blocks", SOFT),
        ("c.json", r#"{"keep_outs": [[900, 900, 901, 900.00001]]}"#),
    ]);
    let first = folder.json("pack d.blocks --work 1e6 -o r.json");
    let resumed = folder.json("pack d.blocks --work 0 --start r.json --constraints c.json");
    assert_eq!((&first["resolution"], &resumed["resolution"]), (&json!(0.001), &json!(0.00001)));
    assert!(number(&resumed["area"]) <= number(&first["area"]));
}

#[test]
fn an_optimum_names_the_grid_on_which_it_holds() {
    let folder = Folder::with(&[("d.txt", "(0,0)(0,1)(5,1)(5,0)\n")]);
    for (ratio, extra, area, grid) in
        [("2", "", "15", "1"), ("2", " --outline 9.5x9", "12.5", "0.1")]
    {
        let report = folder.run(&format!("pack d.txt --max-aspect {ratio}{extra}")).out;
        assert!(
            report.contains(&format!("area {area}, with corners on multiples of {grid}\n")),
            "{report}"
        );
    }
}

#[test]
fn a_report_has_short_numbers_in_the_files_units() {
    let folder = Folder::with(&[("d.blocks", SOFT), ("d.nets", OFFSET_NET)]);
    let pack = "pack d.blocks --objective mixed --work 1e6 -o r.json";
    let (result, report) =
        (folder.json(pack), folder.run(pack).out + &folder.run("check d.blocks r.json").out);
    let digits = |word: &str| word.bytes().filter(u8::is_ascii_digit).count();
    assert!(report.split_whitespace().all(|word| digits(word) <= 8), "{report}");
    let line = report.lines().find_map(|line| line.strip_prefix("mixed cost")).unwrap();
    let [cost, weight] =
        [0, 3].map(|at| line.split_whitespace().nth(at).unwrap().parse::<f64>().unwrap());
    let sum = number(&result["area"]) + weight * number(&result["hpwl"]);
    assert!((cost / sum - 1.0).abs() < 1e-3, "{line}");
}

#[test]
fn a_run_without_even_a_nearest_miss_replaces_every_output() {
    // No box that holds the fixed block is square, and nothing can stretch it.
    let folder = Folder::with(&[
        ("d.blocks", "a hardrectilinear 4 (0,0) (0,1) (5,1) (5,0)\n"),
        ("c.json", r#"{"fixed": {"a": [0, 0]}, "max_aspect": 1}"#),
    ]);
    let outputs = ["r.json", "r.pl", "r.svg"];
    outputs.iter().for_each(|name| folder.write(name, "earlier"));
    let finished =
        folder.run("pack d.blocks --constraints c.json --json -o r.json -o r.pl -o r.svg");
    let result: Value = serde_json::from_str(&finished.out).unwrap();
    assert_eq!(
        (finished.code, &result["fits"], &result["blocks"]),
        (Some(1), &json!(false), &json!([]))
    );
    assert!(outputs.iter().all(|name| !folder.read(name).contains("earlier")));
    assert_eq!(folder.read("r.json"), finished.out);
}

#[test]
fn constraints_are_read_as_scripts_write_them() {
    let folder = Folder::with(&[("chip.blocks", include_str!("../../designs/chip.blocks"))]);
    for (given, meant, warning) in [
        (
            r#"{"spacing": 0.30000000000000004, "width": 4.0e2}"#,
            json!({"spacing": 0.3, "width": 400}),
            "",
        ),
        (r#"{"max_aspect": "inf"}"#, json!({}), ""),
        (
            r#"{"max_aspect": Infinity, "spacing": 0.3333333333333333}"#,
            json!({"spacing": 0.333333}),
            "rounded to 6 places",
        ),
    ] {
        folder.write("c.json", given);
        let finished = folder.run("pack chip.blocks --constraints c.json --work 0 --json");
        assert_eq!(serde_json::from_str::<Value>(&finished.out).unwrap()["constraints"], meant);
        assert!(finished.err.contains(warning) && finished.err.is_empty() == warning.is_empty());
    }
    for twice in
        [r#"{"fixed": {"a": [0, 0], "\u0061": [9, 9]}}"#, r#"{"spacing": 1, "spacing": 2}"#]
    {
        folder.write("c.json", twice);
        assert!(
            folder.run("pack chip.blocks --constraints c.json").err.contains("c.json:1: the name")
        );
    }
}

#[test]
fn a_fault_is_blamed_on_its_own_file() {
    let folder = Folder::with(&[("d.blocks", SOFT), ("c.json", r#"{"spacing": 1}"#)]);
    for (positions, constraints, message) in [
        (
            "a 0 0 DIMS = (1.5, 9) /FIXED\n",
            "{}",
            "d.pl: the block \"a\" cannot take a width of 1.5",
        ),
        (
            "a 0 0 /FIXED\n",
            r#"{"regions": {"a": [5, 5, 50, 50]}}"#,
            "c.json: the region of the block \"a\"",
        ),
        (
            "a 0 0\n",
            r#"{"block_orientations": {"b": []}}"#,
            "c.json: the block \"b\" is left with no",
        ),
        ("a 0 0\n", r#"{"spacing": 0.000000000001}"#, "c.json: lengths of up to"),
    ] {
        folder.write("d.pl", positions);
        folder.write("c.json", constraints);
        let finished = folder.run("pack d.blocks --constraints c.json");
        assert!(finished.code == Some(2) && finished.err.contains(message), "{}", finished.err);
    }
}

#[test]
fn a_packings_search_is_replayed() {
    let blocks = "a hardrectilinear 4 (0, 0) (0, 3) (3, 3) (3, 0)\n\
                  b hardrectilinear 4 (0, 0) (0, 2) (2, 2) (2, 0)\n";
    let folder = Folder::with(&[("squares.blocks", blocks)]);
    let check = |result: &serde_json::Value, flags: &str| {
        folder.write("result.json", result.to_string());
        folder.run(&format!("check squares.blocks result.json --strict{flags}"))
    };
    let (least, no_fit) = ("pack squares.blocks", "pack squares.blocks --outline 4x4 -o none.json");
    assert_eq!(folder.run(no_fit).code, Some(1));
    let none: serde_json::Value = serde_json::from_str(&folder.read("none.json")).unwrap();
    for result in [&folder.json(least), &none] {
        assert_eq!(result["certificate"], "search");
        assert_eq!([check(result, "").code, check(result, " --work 0").code], [Some(0), Some(3)]);
    }
    // The same claim for a die that has room, without a packing that would give it away.
    let mut forged = none;
    forged["constraints"]["die"] = serde_json::json!([[0, 0], [5, 0], [5, 4], [0, 4]]);
    forged["blocks"] = serde_json::json!([]);
    let refused = check(&forged, "");
    assert!(refused.code == Some(1) && refused.err.contains("a packing fits"), "{}", refused.err);
}

#[test]
fn a_cost_of_the_callers_is_saved_even_where_it_is_zero() {
    use layout_formats::{BlockFormat, PackRecord, Run, Saved, read_blocks};
    use multibsg::{Cost, Objective, Options, Placement, Problem, check, solve};

    /// Only a packing with the second block at (3, 3) is free, and that wastes area.
    struct Diagonal;
    impl Cost for Diagonal {
        fn cost(&self, placement: &Placement) -> u128 {
            if placement.blocks()[1].position == (3, 3).into() { 0 } else { 100 }
        }
    }
    let text = "NumBlocks: 2\nNumTerminals: 0\na 3 3\nb 1 1\n";
    let scaled = read_blocks(text, BlockFormat::Course).unwrap().value.scale([]).unwrap().value;
    let problem = Problem::new(&scaled.design).unwrap().with_cost(Diagonal).unwrap();
    let options = Options::default().with_work(50_000_000);
    let outcome = solve(&problem, &options).unwrap();
    let measures = check(&problem, outcome.best().unwrap()).unwrap();
    assert_eq!((measures.own_cost, outcome.lower_bound()), (Some(0), 16));
    let record = PackRecord::new(&scaled, Objective::Area, &outcome, &measures).unwrap();
    let saved = Saved::new(Run::new(&options, &outcome), record).to_json().unwrap();
    // Without the cost, an area of 12 would refute the bound.
    let checked =
        Folder::with(&[("two.block", text), ("out.json", &saved)]).run("check two.block out.json");
    assert_eq!(checked.code, Some(0), "{}", checked.err);
    assert!(checked.out.contains("it cannot be replayed"), "{}", checked.out);
}
