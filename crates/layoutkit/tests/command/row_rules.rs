use serde_json::json;

use crate::folder::Folder;

const PATH: &str = "3 4\n1 2\n2 3\n3 4\n";

#[test]
fn rules_are_kept_saved_checked_and_repair_a_hint() {
    let rules = r#"{"adjacent": [["1", "4"]], "before": [["3", "2"]]}"#;
    for (command, key) in [("cutwidth", "width"), ("gates", "tracks")] {
        let cycle = r#"{"adjacent": [["1", "2"]], "before": [["1", "3"], ["3", "2"]]}"#;
        let folder = Folder::with(&[("p.hgr", PATH), ("rules.json", rules), ("cycle.json", cycle)]);
        let run = |flags: &str| format!("{command} p.hgr --work 20000000 {flags}");
        folder.json(&run("-o free.json"));
        let result = folder.json(&run("--constraints rules.json --hint free.json -o out.json"));
        assert_eq!([&result[key], &result["lower_bound"]], [&json!(2); 2]);
        assert_eq!(result["format_version"], 2);
        assert_eq!(folder.run("check p.hgr out.json --strict").code, Some(0));
        assert_eq!(folder.run("check p.hgr free.json --constraints rules.json").code, Some(1));
        assert_eq!(folder.run(&run("--constraints rules.json --start free.json")).code, Some(2));
        assert!(folder.run(&run("--constraints cycle.json")).err.contains("before itself"));
    }
}

#[test]
fn widths_give_coordinates_that_check_recounts() {
    let widths = r#"{"widths": {"2": 40}}"#;
    let folder = Folder::with(&[("star.hgr", "3 4\n1 2\n1 3\n1 4\n"), ("w.json", widths)]);
    let mut result = folder.json("cutwidth star.hgr --constraints w.json -o out.json");
    assert!([json!([0, 40, 41, 42]), json!([0, 1, 2, 3])].contains(&result["x"]));
    assert_eq!(folder.run("check star.hgr out.json").code, Some(0));
    result["x"][1] = json!(7);
    folder.write("forged.json", result.to_string());
    assert_eq!(folder.run("check star.hgr forged.json").code, Some(1));
}
