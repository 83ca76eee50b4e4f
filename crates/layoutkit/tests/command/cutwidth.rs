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
