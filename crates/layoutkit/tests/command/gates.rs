use serde_json::json;

use crate::folder::Folder;

const ADDER: &str = include_str!("../../designs/full_adder.csv");
const PATH: &str = "3 4\n1 0 1 0\n0 1 1 0\n0 1 0 1\n";

#[test]
fn the_adder_is_proved_checked_drawn_and_listed() {
    let folder = Folder::with(&[("adder.csv", ADDER)]);
    let result = folder.json("gates adder.csv --svg adder.svg -o order.txt");
    assert_eq!(result["status"], "optimal");
    assert_eq!(result["wire_length"], result["wire_lower_bound"]);
    assert_eq!(json!(folder.read("order.txt").lines().collect::<Vec<_>>()), result["order"]);
    assert!(folder.read("adder.svg").contains("CoutN"));
    folder.write("out.json", result.to_string());
    assert_eq!(folder.run("check adder.csv out.json").code, Some(0));
    let genetic = folder.json("gates adder.csv --algorithm cga --work 20000000");
    assert_eq!(genetic["tracks"], result["tracks"]);
}

#[test]
fn the_report_says_how_a_matrix_was_read_and_check_reads_it_the_same_way() {
    let folder = Folder::with(&[("path.txt", PATH)]);
    assert!(folder.run("gates path.txt").out.contains("3 rows as nets, 4 columns as gates"));
    let turned = folder.run("gates path.txt --transpose -o out.json");
    assert!(turned.out.contains("3 rows as gates, 4 columns as nets"));
    assert_eq!(folder.run("check path.txt out.json").code, Some(0));
}

#[test]
fn a_netlist_gives_its_cells_as_gates() {
    let bench = "INPUT(a)\nOUTPUT(y)\ny = NOT(b)\nb = NOT(a)\n";
    let folder = Folder::with(&[("two.bench", bench), ("bus.hgr", "2 3 1\n5 1 2\n2 2 3\n")]);
    let result = folder.json("gates two.bench");
    assert_eq!((&result["order"], &result["wire_length"]), (&json!(["b", "y"]), &json!(4)));
    assert_eq!(folder.json("gates bus.hgr")["tracks"], 7);
    assert_eq!(folder.run("gates bus.hgr --transpose").code, Some(2));
}

#[test]
fn boundary_gates_stay_and_check_knows_it() {
    let ends = r#"{"left": ["2"], "right": ["3"]}"#;
    let folder = Folder::with(&[("path.txt", PATH), ("ends.json", ends)]);
    let mut result = folder.json("gates path.txt --constraints ends.json -o out.json");
    assert_eq!(result["order"], json!(["2", "4", "1", "3"]));
    assert_eq!(folder.run("check path.txt out.json").code, Some(0));
    result["constraints"]["left"] = json!(["4"]);
    folder.write("out.json", result.to_string());
    assert_eq!(folder.run("check path.txt out.json").code, Some(1));
}

#[test]
fn a_track_limit_is_kept_or_refuted() {
    let limits = [("1.json", r#"{"max_tracks": 1}"#), ("3.json", r#"{"max_tracks": 3}"#)];
    let folder = Folder::with(&[("path.txt", PATH), limits[0], limits[1]]);
    assert_eq!(folder.json("gates path.txt --constraints 3.json -o out.json")["wire_length"], 6);
    assert_eq!(folder.run("check path.txt out.json").code, Some(0));
    let refuted = folder.run("gates path.txt --constraints 1.json");
    assert!(refuted.code == Some(1) && refuted.err.contains("2 are needed"), "{}", refuted.err);
}

#[test]
fn bad_files_are_named() {
    for text in [r#"{"left": ["9"]}"#, r#"{"left": ["1"], "right": ["1"]}"#, r#"{"lft": []}"#] {
        let folder = Folder::with(&[("path.txt", PATH), ("bad.json", text)]);
        let refused = folder.run("gates path.txt --constraints bad.json");
        assert!(refused.code == Some(2) && refused.err.contains("bad.json"), "{}", refused.err);
    }
    for text in ["", "2 3\n1 0 1\n1 0\n", "900000000 900000000\n1 0\n"] {
        let refused = Folder::with(&[("bad.txt", text)]).run("gates bad.txt");
        assert!(refused.code == Some(2) && refused.err.contains("bad.txt"), "{}", refused.err);
    }
}

#[test]
fn check_rejects_each_forged_key() {
    let folder = Folder::with(&[("path.txt", PATH)]);
    let honest = folder.json("gates path.txt");
    for (key, value) in [
        ("tracks", json!(1)),
        ("lower_bound", json!(3)),
        ("wire_length", json!(5)),
        ("wire_lower_bound", json!(7)),
        ("status", json!("feasible")),
        ("order", json!(["1", "2", "3", "4"])),
        ("net_tracks", json!([[], [], []])),
    ] {
        let mut forged = honest.clone();
        forged[key] = value;
        folder.write("forged.json", forged.to_string());
        assert_eq!(folder.run("check path.txt forged.json").code, Some(1), "{key}");
    }
}

#[test]
fn a_run_resumes_in_place() {
    let folder = Folder::with(&[("adder.csv", ADDER)]);
    let first = folder.json("gates adder.csv -o out.json");
    let second = folder.json("gates adder.csv --start out.json --work 0 -o out.json");
    assert_eq!(second["wire_length"], first["wire_length"]);
}

#[test]
fn a_row_of_a_matrix_is_ignored_by_its_name_or_number() {
    let folder = Folder::with(&[("path.txt", PATH), ("a.csv", ",A,B\nVDD,1,1\nn,1,1\n")]);
    assert_eq!(folder.json("gates path.txt --ignore-nets 2")["tracks"], 1);
    assert!(folder.run("gates a.csv").err.contains("--ignore-nets VDD"));
    assert_eq!(folder.json("gates a.csv --ignore-nets VDD")["tracks"], 1);
}

#[test]
fn messages_name_gates_and_the_file_at_fault() {
    let folder = Folder::with(&[("path.txt", PATH)]);
    let mut start = folder.json("gates path.txt");
    start["order"] = json!(["1", "2", "3"]);
    folder.write("start.json", start.to_string());
    for (constraints, message) in [
        (r#"{"left": ["9"]}"#, "c.json: there is no gate \"9\""),
        (r#"{"right": ["2", "2"]}"#, "c.json: the gate \"2\" is fixed twice"),
        (r#"{"left": ["1", "2", "3", "4", "1"]}"#, "c.json: the gate \"1\" is fixed twice"),
        (r#"{"ignored_nets": ["1", "1"]}"#, "c.json: the net \"1\" is listed twice"),
        ("{}", "start.json: the order lacks the gate \"4\""),
    ] {
        folder.write("c.json", constraints);
        let refused = folder.run("gates path.txt --constraints c.json --start start.json");
        assert!(refused.code == Some(2) && refused.err.contains(message), "{}", refused.err);
    }
}

/// Three nets that meet in pairs need three tracks.
const TRIANGLE: &str = "3 3\n1 1 0\n0 1 1\n1 0 1\n";

#[test]
fn a_run_without_an_order_gives_its_proof_and_replaces_old_outputs() {
    let folder = Folder::with(&[("t.txt", TRIANGLE), ("2.json", r#"{"max_tracks": 2}"#)]);
    let outputs = "-o out.json -o order.txt --svg out.svg";
    folder.json(&format!("gates t.txt {outputs}"));
    let refuted = folder.run(&format!("gates t.txt --constraints 2.json --json {outputs}"));
    let result: serde_json::Value = serde_json::from_str(&refuted.out).unwrap();
    assert_eq!((refuted.code, &result["status"]), (Some(1), &json!("infeasible")));
    assert_eq!((&result["lower_bound"], result.get("order")), (&json!(3), None));
    assert_eq!(folder.read("out.json"), refuted.out);
    assert!(folder.read("order.txt").starts_with("# no order fits in 2 tracks"));
    assert!(folder.read("out.svg").contains("No solution"));
    assert_eq!(folder.run("check t.txt out.json").code, Some(0));
    let refused = folder.run("gates t.txt --start out.json");
    assert!(refused.code == Some(2) && refused.err.contains("out.json: its run found no order"));
}

#[test]
fn check_rejects_a_forged_proof_that_no_order_fits() {
    let folder = Folder::with(&[("t.txt", TRIANGLE), ("2.json", r#"{"max_tracks": 2}"#)]);
    let honest = folder.run("gates t.txt --constraints 2.json --json").out;
    let check = |status: &str, limit: u64, bound: u64, argument: &str| {
        let mut result: serde_json::Value = serde_json::from_str(&honest).unwrap();
        result["status"] = json!(status);
        result["constraints"]["max_tracks"] = json!(limit);
        result["objective"]["wire_within"] = json!(limit);
        result["lower_bound"] = json!(bound);
        result["certificate"]["track_bound"] = json!(bound);
        result["certificate"]["track_argument"] = json!(argument);
        folder.write("out.json", result.to_string());
        folder.run("check t.txt out.json").code
    };
    assert_eq!(check("infeasible", 2, 3, "search"), Some(0));
    assert_eq!(check("infeasible", 2, 3, "column"), Some(1));
    assert_eq!(check("infeasible", 3, 3, "search"), Some(1));
    assert_eq!(check("infeasible", 3, 4, "search"), Some(1));
    assert_eq!(check("unknown", 2, 2, "column"), Some(1));
}

#[test]
fn a_transposed_graph_gives_a_path_decomposition_that_check_holds_it_to() {
    let folder = Folder::with(&[("ring.gr", "p tw 5 4\n1 2\n2 3\n3 4\n4 1\n")]);
    let result = folder.json("gates ring.gr --transpose --objective tracks -o out.json");
    assert_eq!((&result["tracks"], &result["pathwidth"]), (&json!(3), &json!(2)));
    assert_eq!((&result["vertex_bags"][4], &result["format_version"]), (&json!([2, 3]), &json!(2)));
    assert_eq!(folder.run("check ring.gr out.json --strict").code, Some(0));
    for (key, value) in [("pathwidth", json!(1)), ("vertex_bags", json!([[0, 1]]))] {
        let mut forged = result.clone();
        forged[key] = value;
        folder.write("forged.json", forged.to_string());
        assert_eq!(folder.run("check ring.gr forged.json").code, Some(1));
    }
}

#[test]
fn the_bound_of_a_tree_is_saved_in_version_2_and_recounted() {
    // A net for each vertex of a ternary tree. Gate v is the edge from vertex v to its parent.
    let net = |vertex: usize| {
        let gates = [vertex, 3 * vertex + 1, 3 * vertex + 2, 3 * vertex + 3];
        let gates = gates.iter().filter(|gate| (1..364).contains(*gate));
        gates.map(|gate| format!("{gate} ")).collect::<String>() + "\n"
    };
    let text = format!("364 363\n{}", (0..364).map(net).collect::<String>());
    let folder = Folder::with(&[("tree.hgr", &text)]);
    let mut result = folder.json("gates tree.hgr --objective tracks -o out.json");
    assert_eq!((&result["lower_bound"], &result["format_version"]), (&json!(6), &json!(2)));
    assert_eq!(folder.run("check tree.hgr out.json --strict").code, Some(0));
    result["certificate"]["track_argument"]["tree"].as_array_mut().unwrap().swap(0, 100);
    folder.write("out.json", result.to_string());
    assert_eq!(folder.run("check tree.hgr out.json --strict").code, Some(1));
}
