use std::collections::HashSet;

use layout_formats::{FloorplanRecord, Saved};
use mosaic_sample::{Floorplan, Mosaic};

use crate::folder::Folder;

fn read(lines: &str) -> Vec<Floorplan> {
    let read = |line| Saved::<FloorplanRecord>::from_json(line).unwrap().record.faces;
    lines.lines().map(read).collect()
}

fn mosaics(arguments: &str) -> Vec<Mosaic> {
    let finished = Folder::with(&[]).run(&format!("mosaic {arguments} --json"));
    assert_eq!(finished.code, Some(0), "{}", finished.err);
    read(&finished.out).iter().map(|plan| Mosaic::from_floorplan(plan).unwrap()).collect()
}

#[test]
fn counts_are_decimal_strings() {
    let count = |flags| Folder::with(&[]).json(&format!("mosaic {flags} --count"))["count"].clone();
    assert_eq!(count("20"), "29949238543316");
    assert_eq!(count("6 --north 3 --west 2 --algorithm tree"), "43");
    assert_eq!(count("6 --vertical-segments 2"), "175");
    assert_eq!(count("6 --class drawing"), "642");
}

#[test]
fn each_sample_is_a_line_and_in_the_class() {
    for algorithm in ["auto", "tree"] {
        let samples =
            mosaics(&format!("30 --north 4 --west 7 --samples 300 --algorithm {algorithm}"));
        assert!(samples.iter().all(|m| (m.faces(), m.north(), m.west()) == (30, 4, 7)));
        assert_eq!(samples.iter().collect::<HashSet<_>>().len(), 300);
    }
}

#[test]
fn the_structure_depends_on_the_seed_and_not_on_the_box() {
    for class in ["mosaic", "drawing"] {
        let sample = |flags| mosaics(&format!("25 --samples 3 --class {class} {flags}"));
        assert_eq!(
            sample("--seed 4"),
            sample("--seed 4 --box 900x500 --least-side 9 --sizes random")
        );
        assert_ne!(sample("--seed 4"), sample("--seed 5"));
    }
}

#[test]
fn a_rank_is_a_place_in_the_list() {
    let all = mosaics("5 --all");
    assert_eq!((all.len(), &all[37..38]), (92, &mosaics("5 --rank 37")[..]));
}

#[test]
fn one_run_saves_the_faces_the_picture_and_the_blocks() {
    let folder = Folder::with(&[]);
    let finished = folder
        .run("mosaic 30 --box 600x400 --sizes random --merges 5 -o a.json -o a.blocks --svg a.svg");
    assert!(finished.out.contains("30 in a box of 600 x 400"), "{}", finished.err);
    assert_eq!(read(&folder.read("a.json"))[0].bounding_box().corners(), [0, 0, 600, 400]);
    assert!(folder.read("a.svg").contains("30 faces in 600 x 400"));
    let blocks = folder.read("a.blocks");
    assert_eq!(blocks.matches(" hardrectilinear ").count(), 25);
    assert_eq!(blocks.matches(" hardrectilinear 4 ").count(), 20);
}

#[test]
fn what_cannot_be_done_is_refused_with_its_cause() {
    let folder = Folder::with(&[]);
    for (flags, cause) in [
        ("0", "at least one face"),
        ("1000000000000000", "too many"),
        ("5 --north 4 --west 4", "between 3 and 6"),
        ("5 --north 3 --vertical-segments 1", "from 2 to 3"),
        ("5 --class drawing --west 2", "--west is for mosaic"),
        ("200 --algorithm tree", "128"),
        ("5 --rank 92", "rank"),
        ("50 --box 5x5", "too small"),
        ("5 --samples 2 --svg a.svg", "one floorplan"),
        ("5 --merges 2", "NAME.blocks"),
        ("50 --all --output a.json", "--json prints any number"),
    ] {
        let finished = folder.run(&format!("mosaic {flags}"));
        assert!(
            finished.code == Some(2) && finished.err.contains(cause),
            "{flags}: {}",
            finished.err
        );
    }
    assert!(!folder.path("a.svg").exists() && !folder.path("a.json").exists());
}

#[test]
fn a_json_file_holds_every_sample() {
    let folder = Folder::with(&[]);
    let printed = folder.run("mosaic 9 --samples 3 --json -o a.json -o a.jsonl").out;
    assert_eq!(read(&printed).len(), 3);
    assert_eq!([folder.read("a.json"), folder.read("a.jsonl")], [printed.as_str(); 2]);
}
