//! `layoutkit route` in a placer's loop: hints, hot spots, weighted cuts and lanes.

use serde_json::{Value, json};

use crate::folder::Folder;

/// A grid with one track on each edge, and nets between two cells.
fn grid(nets: &[(&str, [u32; 4])]) -> String {
    let net = |(at, (name, [x0, y0, x1, y1])): (usize, (&str, [u32; 4]))| {
        format!("{name} {at} 2\n{x0} {y0}\n{x1} {y1}\n")
    };
    let text: String = nets.iter().copied().enumerate().map(net).collect();
    format!("grid 5 3\nvertical capacity 1\nhorizontal capacity 1\nnum net {}\n{text}", nets.len())
}

const MIDDLE: [u32; 4] = [1, 1, 3, 1];

fn folder() -> Folder {
    Folder::with(&[
        ("before.txt", &grid(&[("a", MIDDLE), ("b", MIDDLE), ("<c>", MIDDLE)])),
        ("after.txt", &grid(&[("new", [0, 0, 0, 2]), ("<c>", MIDDLE), ("b", MIDDLE)])),
    ])
}

fn passes(folder: &Folder, result: &Value) -> bool {
    folder.write("out.json", result.to_string());
    folder.run("check before.txt out.json --strict").code == Some(0)
}

#[test]
fn a_hint_is_matched_by_name_or_else_by_position() {
    let folder = folder();
    let mut before = folder.json("route before.txt --work 1e8 -o hint.json -o hint.txt");
    for hint in ["hint.json", "hint.txt"] {
        let after = folder.json(&format!("route after.txt --hint {hint}"));
        assert_eq!(
            [&after["routes"][1], &after["routes"][2]],
            [&before["routes"][2], &before["routes"][1]]
        );
        assert_eq!([&after["verdict"], &after["stop"]], ["routable", "finished"]);
    }
    before.as_object_mut().unwrap().remove("net_names");
    folder.write("hint.json", before.to_string());
    assert_eq!(folder.json("route after.txt --hint hint.json")["routes"][1], before["routes"][1]);
    folder.write("other.txt", "z 0 1\n(0,0)-(1,0)\n!\n");
    let warned = folder.run("route after.txt --hint other.txt --target 0");
    assert!(warned.code == Some(0) && warned.err.contains("wire for no net"), "{}", warned.err);
}

#[test]
fn detours_hot_spots_and_lanes_are_saved_and_checked() {
    let folder = folder();
    let result = folder.json("route before.txt --work 1e8 --lanes 3 --hot-spots 1x1 --svg out.svg");
    let keys = ["format_version", "lanes", "wirelength", "wirelength_lower_bound"];
    assert_eq!(keys.map(|key| &result[key]), [2, 3, 10, 10]);
    let spot =
        json!({"window": [1, 1, 1, 1], "overflow": 0, "use": 3, "capacity": 4, "nets": [0, 1, 2]});
    assert_eq!(result["hot_spots"][0], spot);
    assert!(
        folder.read("out.svg").contains("3 nets take 3 of 4 tracks") && passes(&folder, &result)
    );
    let forgeries = [
        ("/hot_spots/1/use", json!(9)),
        ("/hot_spots/0/window", json!([0, 0, u32::MAX, 0])),
        ("/certificate/weights", json!([])),
        ("/wirelength_lower_bound", json!(6)),
        ("/net_names/0", json!("b")),
    ];
    for (place, value) in forgeries {
        let mut forged = result.clone();
        *forged.pointer_mut(place).unwrap() = value;
        assert!(!passes(&folder, &forged), "{place}");
    }
    let report = folder.run("route before.txt --work 1e8 --lanes 3 --hot-spots 1x1").out;
    assert!(report.contains("y 1..1: a b <c>") && report.contains("--lanes 3)"), "{report}");
    for flags in ["--lanes 0", "--lanes 257", "--hot-spots 0x2", "--hot-spots 2 --algorithm bounds"]
    {
        assert_eq!(folder.run(&format!("route before.txt {flags}")).code, Some(2), "{flags}");
    }
}
