//! `layoutkit check`: the replay, its budget, and the caller's constraints.

use serde_json::{Value, json};

use crate::folder::{Finished, Folder};

const ADDER: &str = include_str!("../../designs/adder.bench");
const MATRIX: &str = include_str!("../../designs/full_adder.csv");
const BLOCKS: &str = "a hardrectilinear 4 (0, 0) (0, 2) (3, 2) (3, 0)\n\
                      b hardrectilinear 4 (0, 0) (0, 2) (3, 2) (3, 0)\n";
const GRID: &str = include_str!("../format-1/grid.txt");

fn folder() -> Folder {
    // Each of 70 gates has a net to each of the next three, which leaves the wire to groups of nets.
    let band: String =
        (0..210).map(|net| format!("{} {}\n", net / 3 + 1, net / 3 + net % 3 + 2)).collect();
    let band = format!("210 73\n{band}");
    let files = [("adder.bench", ADDER), ("matrix.csv", MATRIX), ("two.blocks", BLOCKS)];
    Folder::with(&[&files[..], &[("grid.txt", GRID), ("band.hgr", &band)]].concat())
}

fn check(folder: &Folder, file: &str, result: &Value, flags: &str) -> Finished {
    folder.write("result.json", result.to_string());
    folder.run(format!("check {file} result.json {flags}").trim_end())
}

#[test]
fn a_search_is_replayed_unless_the_budget_ends_first() {
    let folder = folder();
    for (command, file) in [("cutwidth --algorithm gs", "adder.bench"), ("gates", "matrix.csv")] {
        let result = folder.json(&format!("{command} {file}"));
        let confirmed = check(&folder, file, &result, "--strict");
        assert!(
            confirmed.code == Some(0) && confirmed.out.contains(", confirmed"),
            "{}",
            confirmed.err
        );
        for (flags, code) in
            [("--work 0", 0), ("--work 0 --strict", 3), ("--time-limit 0 --strict", 3)]
        {
            let cut_short = check(&folder, file, &result, flags);
            assert_eq!(cut_short.code, Some(code), "{}", cut_short.err);
            assert!(cut_short.out.contains("passed, but the bound is not confirmed"));
        }
    }
}

#[test]
fn a_poor_layout_cannot_borrow_the_word_of_a_search() {
    let folder = folder();
    let mut result = folder.json("cutwidth adder.bench --algorithm kang");
    assert!(result["width"].as_u64() > folder.json("cutwidth adder.bench")["width"].as_u64());
    (result["lower_bound"], result["status"]) = (result["width"].clone(), json!("optimal"));
    (result["certificate"], result["stop"]) = (json!({"argument": "search"}), json!("proved"));
    let refuted = check(&folder, "adder.bench", &result, "");
    assert!(refuted.code == Some(1) && refuted.err.contains("does not prove"), "{}", refuted.err);
}

#[test]
fn a_wire_bound_without_its_groups_is_confirmed_and_a_false_one_is_not() {
    let folder = folder();
    let mut result = folder.json("gates band.hgr --work 2e7");
    let certificate = result["certificate"].as_object_mut().unwrap();
    assert!(
        certificate.remove("wire_groups").is_some() && certificate.remove("wire_tracks").is_some()
    );
    assert_eq!(check(&folder, "band.hgr", &result, "--strict").code, Some(0));

    // The claim would hold within one track, where no layout is.
    let mut forged = folder.json("gates matrix.csv --work 0");
    assert!(
        forged["wire_length"].as_u64() > folder.json("gates matrix.csv")["wire_length"].as_u64()
    );
    let wire = forged["wire_length"].clone();
    (forged["wire_lower_bound"], forged["certificate"]["wire_bound"]) = (wire.clone(), wire);
    (forged["certificate"]["wire_argument"], forged["certificate"]["wire_tracks"]) =
        (json!("search"), json!(1));
    let refuted = check(&folder, "matrix.csv", &forged, "");
    assert!(refuted.code == Some(1) && refuted.err.contains("exists"), "{}", refuted.err);
}

#[test]
fn a_stop_that_the_status_contradicts_is_refused_in_every_kind() {
    let folder = folder();
    for (command, file) in [
        ("cutwidth", "adder.bench"),
        ("gates", "matrix.csv"),
        ("pack", "two.blocks"),
        ("route", "grid.txt"),
    ] {
        let mut result = folder.json(&format!("{command} {file} --work 0"));
        assert_eq!(check(&folder, file, &result, "").code, Some(0));
        let contradiction = if result["status"] == "optimal" { "finished" } else { "proved" };
        for stop in [contradiction, "memory_limit"] {
            result["stop"] = json!(stop);
            let refused = check(&folder, file, &result, "");
            assert!(
                refused.code == Some(1) && refused.err.contains("no run ends"),
                "{}",
                refused.err
            );
        }
    }
}

#[test]
fn nothing_fits_is_refused_beside_a_packing_that_fits() {
    let folder = folder();
    let mut result = folder.json("pack two.blocks --outline 100x100");
    (result["status"], result["fits"], result["certificate"]) =
        (json!("infeasible"), json!(false), json!("search"));
    let refused = check(&folder, "two.blocks", &result, "");
    assert!(refused.code == Some(1) && refused.err.contains("and it does"), "{}", refused.err);
}

#[test]
fn a_result_is_held_to_the_callers_constraints_and_lists_its_own() {
    let folder = folder();
    let row = folder.json("cutwidth adder.bench --ignore-nets a0");
    let (matrix, packing) = (folder.json("gates matrix.csv"), folder.json("pack two.blocks"));
    let (cell, tracks) = (row["order"][0].as_str().unwrap(), matrix["tracks"].as_u64().unwrap());
    for (file, result, kept, broken) in [
        ("adder.bench", &row, json!({"fixed": {cell: 0}}), json!({"fixed": {cell: 1}})),
        (
            "adder.bench",
            &row,
            json!({"ignored_nets": ["a0", "b0"]}),
            json!({"ignored_nets": ["b0"]}),
        ),
        (
            "matrix.csv",
            &matrix,
            json!({"left": [matrix["order"][0]]}),
            json!({"left": [matrix["order"][1]]}),
        ),
        ("matrix.csv", &matrix, json!({"max_tracks": tracks}), json!({"max_tracks": tracks - 1})),
        ("two.blocks", &packing, json!({"keep_outs": [[7.5, 7, 9, 9]]}), json!({"spacing": 0.5})),
    ] {
        for (rules, code) in [(kept, 0), (broken, 1), (json!({"no such key": 1}), 2)] {
            folder.write("rules.json", rules.to_string());
            let held = check(&folder, file, result, "--constraints rules.json");
            assert_eq!(held.code, Some(code), "{rules}: {}", held.err);
            assert!(held.out.contains("also held to") || held.err.contains("rules.json"));
        }
    }
    let report = check(&folder, "adder.bench", &row, "").out;
    assert!(
        report.contains("terminals    sides\nconstraints  ignored_nets [\"a0\"]\n"),
        "{report}"
    );
}
