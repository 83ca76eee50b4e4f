use serde_json::json;

use crate::folder::Folder;

const ADDER: &str = include_str!("../../designs/adder.bench");
const PATH: &str = "2 3\n1 2\n2 3\n";

#[test]
fn the_exact_algorithms_agree_and_the_others_are_no_narrower() {
    let folder = Folder::with(&[("adder.bench", ADDER)]);
    let run = |algorithm| folder.json(&format!("cutwidth adder.bench --algorithm {algorithm}"));
    let width = run("gs")["width"].as_u64();
    for result in ["auto", "gs", "heuristic-check"].map(run) {
        assert_eq!((result["width"].as_u64(), &result["status"]), (width, &json!("optimal")));
    }
    assert!(["heuristic", "kang"].map(run).iter().all(|result| result["width"].as_u64() >= width));
}

#[test]
fn pads_are_cells_of_the_order() {
    let folder = Folder::with(&[("not.bench", "INPUT(a)\nOUTPUT(y)\ny = NOT(a)\n")]);
    let result = folder.json("cutwidth not.bench --terminals pads");
    assert_eq!((&result["order"][1], &result["width"]), (&json!("y"), &json!(1)));
    assert_eq!(folder.json("cutwidth not.bench --terminals none")["width"], 0);
}

#[test]
fn a_fixed_cell_stays_and_check_knows_it() {
    let folder = Folder::with(&[("path.hgr", PATH), ("fix.json", r#"{"fixed": {"2": 0}}"#)]);
    let mut result = folder.json("cutwidth path.hgr --constraints fix.json -o out.json");
    assert_eq!((&result["order"][0], &result["lower_bound"]), (&json!("2"), &json!(2)));
    assert_eq!(folder.run("check path.hgr out.json").code, Some(0));
    result["constraints"]["fixed"]["2"] = json!(1);
    folder.write("out.json", result.to_string());
    assert_eq!(folder.run("check path.hgr out.json").code, Some(1));
}

#[test]
fn bad_constraints_name_their_file() {
    for text in [r#"{"fixed": {"9": 0}}"#, r#"{"fixed": {"1": 3}}"#, r#"{"fixd": {}}"#, "{"] {
        let folder = Folder::with(&[("path.hgr", PATH), ("fix.json", text)]);
        let refused = folder.run("cutwidth path.hgr --constraints fix.json");
        assert!(refused.code == Some(2) && refused.err.contains("fix.json"), "{}", refused.err);
    }
}

#[test]
fn check_rejects_each_forged_key() {
    let folder = Folder::with(&[("path.hgr", PATH)]);
    let honest = folder.json("cutwidth path.hgr");
    for (key, value) in [
        ("width", json!(0)),
        ("lower_bound", json!(2)),
        ("status", json!("feasible")),
        ("order", json!(["2", "1", "3"])),
        ("order", json!(["1", "2"])),
        ("net_tracks", json!([[], []])),
    ] {
        let mut forged = honest.clone();
        forged[key] = value;
        folder.write("forged.json", forged.to_string());
        assert_eq!(folder.run("check path.hgr forged.json").code, Some(1), "{key}");
    }
}

#[test]
fn a_run_resumes_in_place() {
    let folder = Folder::with(&[("adder.bench", ADDER)]);
    let first = folder.json("cutwidth adder.bench -o out.json");
    let second = folder.json("cutwidth adder.bench --start out.json --work 0 -o out.json");
    assert_eq!(second["width"], first["width"]);
}

#[test]
fn a_cell_description_gives_physical_tracks_and_travels_with_the_result() {
    let gate = "INPUT(a)\nINPUT(b)\nOUTPUT(y)\ny = NAND(a, b)\n";
    let folder =
        Folder::with(&[("gate.bench", gate), ("a.cells", "cell NAND out 1 2\nnomirror\n")]);
    assert_eq!(folder.json("cutwidth gate.bench")["width"], 2);
    assert_eq!(folder.json("cutwidth gate.bench --cells a.cells -o out.json")["width"], 3);
    assert_eq!(folder.run("check gate.bench out.json").code, Some(0));
}

#[test]
fn a_guess_between_bare_formats_is_reported() {
    let folder = Folder::with(&[("path.txt", PATH), ("path.hgr", PATH)]);
    assert!(folder.run("cutwidth path.txt").err.contains("read as hmetis"));
    assert_eq!(folder.run("cutwidth path.hgr").err, "");
}

#[test]
fn a_metis_graph_without_its_ending_names_the_other_reading() {
    let square = "4 4\n2 4\n1 3\n2 4\n1 3\n";
    let folder = Folder::with(&[("square.txt", square), ("square.graph", square)]);
    for command in ["cutwidth", "gates"] {
        let warning = folder.run(&format!("{command} square.txt")).err;
        assert!(warning.contains("read as metis, though it is valid hmetis"), "{warning}");
        assert_eq!(folder.run(&format!("{command} square.graph")).err, "");
    }
}

const POWERED: &str = "module m(input VDD, VSS, a, output y);
    INV g(.A(a), .Y(n), .P(VDD), .G(VSS)); INV h(.A(n), .Y(y), .P(VDD), .G(VSS)); endmodule";

#[test]
fn ignored_nets_take_no_track_and_travel_with_the_result() {
    let listed = r#"{"ignored_nets": ["VSS"]}"#;
    let folder = Folder::with(&[("m.v", POWERED), ("vss.json", listed)]);
    for (command, key, signals) in [("cutwidth", "width", 1), ("gates", "tracks", 2)] {
        let run = |flags: &str| folder.run(format!("{command} m.v {flags}").trim_end());
        let tracks = |flags: &str| folder.json(&format!("{command} m.v {flags}"))[key].clone();
        assert!(run("").err.contains("--ignore-nets VDD,VSS"));
        assert_eq!(run("--ignore-nets VSS,VDD -o out.json").err, "");
        assert_eq!(folder.run("check m.v out.json").code, Some(0));
        assert_eq!(tracks("--start out.json"), signals);
        assert_eq!(tracks("--start out.json --ignore-nets VDD"), signals + 1);
        assert_eq!(tracks("--start out.json --ignore-nets="), signals + 2);
        assert_eq!(tracks("--constraints vss.json --ignore-nets VDD"), signals);
        for (names, cause) in [("VDD,VCC", "no net \"VCC\""), ("VDD,VDD", "listed twice")] {
            let refused = run(&format!("--ignore-nets {names}"));
            assert!(refused.code == Some(2) && refused.err.contains(cause), "{}", refused.err);
        }
        folder.write("forged.json", folder.read("out.json").replace("\"VDD\",", ""));
        let failed = folder.run("check m.v forged.json");
        assert!(failed.code == Some(1) && failed.err.contains("net \"VDD\""), "{}", failed.err);
    }
}

#[test]
fn a_cell_description_need_not_have_the_pins_of_ignored_nets() {
    let folder = Folder::with(&[("m.v", POWERED), ("a.cells", "cell INV A Y\n")]);
    let result = folder.json("cutwidth m.v --cells a.cells --ignore-nets VDD,VSS -o out.json");
    assert_eq!(result["width"], 1);
    assert_eq!(folder.run("check m.v out.json").code, Some(0));
}

#[test]
fn messages_name_cells_and_the_file_at_fault() {
    let wide = "y = AND(a, b, c, d, e, f, g, h, i, a)\n";
    let pins = "cell AND 1 2 3 4 5 6 7 8 9 out 10\ncommute 1 2 3 4 5 6 7 8 9\n";
    let folder = Folder::with(&[("m.v", POWERED), ("wide.bench", wide), ("a.cells", pins)]);
    let saved = folder.json("cutwidth m.v");
    for (order, fixed, message) in [
        (json!(["g", "h"]), json!({"g": 0, "h": 0}), "fix.json: the cell \"g\" and the cell \"h\""),
        (json!(["g", "h"]), json!({"h": 2}), "fix.json: the cell \"h\" cannot lie"),
        (json!(["g", "h"]), json!({"h": 0}), "start.json: the order moves the fixed cell \"h\""),
        (json!(["g"]), json!({}), "start.json: the order lacks the cell \"h\""),
        (json!(["g", "g"]), json!({}), "start.json: the order has the cell \"g\" twice"),
    ] {
        let mut start = saved.clone();
        start["order"] = order;
        folder.write("start.json", start.to_string());
        folder.write("fix.json", json!({"fixed": fixed}).to_string());
        let refused = folder.run("cutwidth m.v --constraints fix.json --start start.json");
        assert!(refused.code == Some(2) && refused.err.contains(message), "{}", refused.err);
    }
    let refused = folder.run("cutwidth wide.bench --cells a.cells").err;
    assert!(refused.contains("a.cells: the cell \"y\" repeats a net"), "{refused}");
}

#[test]
fn an_eigenvalue_bound_is_shown_saved_in_version_2_and_confirmed() {
    let pairs = (1..=60_u32).flat_map(|a| (1..a).map(move |b| (a, b)));
    let edges = pairs.filter(|(a, b)| (a * a * b + 7 * b * b + a) % 1009 % 2 == 0);
    let edges: Vec<String> = edges.map(|(a, b)| format!("{a} {b}\n")).collect();
    let folder = Folder::with(&[("dense.hgr", &format!("{} 60\n{}", edges.len(), edges.concat()))]);
    let mut result = folder.json("cutwidth dense.hgr --work 2e8 -o out.json");
    assert_eq!(result["certificate"]["argument"], "eigenvalue");
    assert_eq!(result["format_version"], 2);
    assert!(folder.run("cutwidth dense.hgr --work 2e8").out.contains("by an eigenvalue of 60"));
    assert_eq!(folder.run("check dense.hgr out.json --strict").code, Some(0));
    result["certificate"]["diagonal"][0] = json!(1_000_000);
    folder.write("out.json", result.to_string());
    assert_eq!(folder.run("check dense.hgr out.json --strict").code, Some(1));
}
