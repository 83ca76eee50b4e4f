use serde_json::{Value, json};

use crate::folder::Folder;

const CHIP: &str = include_str!("../../designs/chip.blocks");
const PAIR: &str = "a hardrectilinear 4 (0,0) (0,2) (1.5,2) (1.5,0)\n\
                    b hardrectilinear 4 (0,0) (0,2) (2.5,2) (2.5,0)\np terminal\n";

fn wired_pair() -> Folder {
    let nets = "NetDegree : 2 n\nb B\np B\n";
    Folder::with(&[
        ("two.blocks", PAIR),
        ("two.nets", nets),
        ("two.pl", "p 0 1\n"),
        ("two.wts", "n 0.5\n"),
    ])
}

#[test]
fn companions_are_found_and_figures_are_in_the_files_units() {
    let folder = wired_pair();
    let result = folder.json(
        "pack two.blocks --objective wirelength --outline 4x2 --orientations fixed -o out.pl",
    );
    assert_eq!((&result["hpwl"], &result["area"]), (&json!(0.625), &json!(8)));
    assert_eq!(result["blocks"][0]["outline"], json!([[2.5, 0], [4, 0], [4, 2], [2.5, 2]]));
    assert_eq!(folder.read("out.pl"), "UCLA pl 1.0\n\na 2.5 0 : N\nb 0 0 : N\np 0 1 : N\n");
    assert_eq!(folder.run("pack two.blocks -o two.pl").code, Some(2));
}

#[test]
fn check_passes_every_objective_and_rejects_every_forgery() {
    let folder = wired_pair();
    folder.write("c.json", r#"{"fixed": {"a": [0.25, 0]}, "spacing": 1}"#);
    let check = |result: &Value| {
        folder.write("out.json", result.to_string());
        folder.run("check two.blocks out.json").code
    };
    for objective in ["area", "wirelength", "mixed"] {
        let honest =
            folder.json(&format!("pack two.blocks --constraints c.json --objective {objective}"));
        assert_eq!(
            (check(&honest), &honest["blocks"][0]["outline"][0]),
            (Some(0), &json!([0.25, 0]))
        );
        for (key, forged) in [
            ("/width", json!(1)),
            ("/hpwl", json!(0)),
            ("/lower_bound", json!(1e15)),
            ("/blocks/1/outline/0/0", json!(-1)),
            ("/blocks/1/name", json!("c")),
            ("/constraints/spacing", json!(9)),
            ("/certificate", json!("no_room")),
            ("/fits", json!(false)),
        ] {
            let mut result = honest.clone();
            *result.pointer_mut(key).unwrap() = forged;
            assert_eq!(check(&result), Some(1), "{objective} {key}");
        }
    }
}

#[test]
fn when_nothing_fits_the_nearest_miss_comes_with_the_reason() {
    let folder = wired_pair();
    let finished = folder.run("pack two.blocks --outline 3x3 -o out.json");
    assert_eq!(
        (finished.code, &*finished.err),
        (Some(1), "nothing fits: every arrangement was tried\n")
    );
    assert!(finished.out.starts_with("nearest miss"));
    assert_eq!(folder.run("check two.blocks out.json").code, Some(0));
    assert!(
        folder.run("pack two.blocks --outline 1.9x9").err.contains("the block \"b\" is too large")
    );
}

#[test]
fn many_blocks_are_kept_from_a_sliver_and_a_start_is_kept() {
    let folder = Folder::with(&[("chip.blocks", CHIP)]);
    let first = folder.json("pack chip.blocks --work 3e7 -o out.json");
    assert_eq!(first["constraints"], json!({"max_aspect": 2}));
    let resumed = folder.json("pack chip.blocks --work 0 --start out.json --algorithm multi-bsg");
    assert_eq!(resumed["blocks"], first["blocks"]);
    assert_eq!(folder.json("pack chip.blocks --work 0 --max-aspect inf")["constraints"], json!({}));
}

#[test]
fn what_cannot_be_honoured_is_refused_by_name() {
    let folder = wired_pair();
    for (constraints, flags, message) in [
        (r#"{"fixed": {"z": [0, 0]}}"#, "", "c.json: there is no block \"z\""),
        (r#"{"keepouts": []}"#, "", "c.json:1: unknown field `keepouts`"),
        (r#"{"fixed": {"a": [0, 0]}}"#, " --algorithm multi-bsg", "cannot honour fixed blocks"),
    ] {
        folder.write("c.json", constraints);
        let finished = folder.run(&format!("pack two.blocks --constraints c.json{flags}"));
        assert!(finished.code == Some(2) && finished.err.contains(message), "{}", finished.err);
    }
}

#[test]
fn a_name_is_text_in_the_picture() {
    let folder = Folder::with(&[("one.txt", "<b>&\n(0,0)(0,1)(1,1)(1,0)\n")]);
    assert_eq!(folder.json("pack one.txt --svg one.svg")["blocks"][0]["name"], "<b>&");
    assert!(folder.read("one.svg").contains("&lt;b&gt;&amp;"));
}
