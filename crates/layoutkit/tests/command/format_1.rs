//! Results that were saved in format version 1, which every later release must open.
//!
//! The files in `tests/format-1` stand for users' files: add to them, and never change them.

use layout_formats::{
    CutwidthRecord, FloorplanCountRecord, FloorplanRecord, GatesRecord, PackRecord, Record,
    RouteRecord, Run, Saved, ScaledDesign, write_blocks,
};
use serde_json::Value;

use crate::folder::Folder;

/// A folder with a copy of every fixture.
fn folder() -> Folder {
    let folder = Folder::with(&[]);
    for entry in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/format-1")).unwrap()
    {
        let entry = entry.unwrap();
        folder.write(entry.file_name().to_str().unwrap(), std::fs::read(entry.path()).unwrap());
    }
    folder
}

/// Whether `new` has all that `old` has. A later release may add keys.
fn keeps(new: &Value, old: &Value) -> bool {
    match (new, old) {
        (Value::Object(new), Value::Object(old)) => {
            old.iter().all(|(key, old)| new.get(key).is_some_and(|new| keeps(new, old)))
        }
        (Value::Array(new), Value::Array(old)) => {
            new.len() == old.len() && new.iter().zip(old).all(|(new, old)| keeps(new, old))
        }
        _ => new == old,
    }
}

fn open_whole<R: Record>(folder: &Folder, name: &str) -> R {
    let text = folder.read(name);
    let saved = Saved::<R>::from_json(&text).unwrap();
    let [old, mut new] =
        [text, saved.to_json().unwrap()].map(|json| serde_json::from_str::<Value>(&json).unwrap());
    assert_eq!(old["format_version"], 1, "{name}");
    new["format_version"] = 1.into();
    assert!(keeps(&new, &old), "{name} became {new}");
    saved.record
}

#[test]
fn each_kind_opens_whole() {
    let folder = folder();
    let flow: CutwidthRecord = open_whole(&folder, "cutwidth-flow.json");
    assert!(matches!(flow.certificate, cutwidth_gs::Certificate::Flow(_)));
    assert_eq!(open_whole::<CutwidthRecord>(&folder, "cutwidth-pins.json").pin_orders.len(), 5);
    assert_eq!(open_whole::<GatesRecord>(&folder, "gates.json").constraints.max_tracks, Some(9));
    assert_eq!(open_whole::<PackRecord>(&folder, "pack.json").blocks.len(), 4);
    assert_eq!(open_whole::<RouteRecord>(&folder, "route.json").routes.unwrap().net_count(), 4);
    assert_eq!(open_whole::<FloorplanRecord>(&folder, "mosaic.json").faces.faces().len(), 6);
    let count = mosaic_sample::Class::new(40).unwrap().count().unwrap().to_string();
    assert_eq!(open_whole::<FloorplanCountRecord>(&folder, "mosaic-count.json").count, count);
}

#[test]
fn check_passes_each_solvers_result() {
    let folder = folder();
    for files in [
        "ring.edges cutwidth-flow.json",
        "half-adder.bench cutwidth-pins.json",
        "full-adder.csv gates.json",
        "chip.blocks pack.json",
        "grid.txt route.json",
    ] {
        let finished = folder.run(&format!("check {files} --strict"));
        assert_eq!(finished.code, Some(0), "{files}: {}", finished.err);
    }
}

#[test]
fn check_passes_a_packing_that_a_program_saved() {
    use multibsg::{Block, BlockDesign, Effort, Options, Problem, check, solve};

    let design =
        BlockDesign::new([3, 4, 5].map(|side| Block::rectangle(side, 2).unwrap())).unwrap();
    let problem = Problem::new(&design).unwrap();
    let options = Options::default().with_effort(Effort::Quick);
    let outcome = solve(&problem, &options).unwrap();
    let measures = check(&problem, outcome.best().unwrap()).unwrap();
    let scaled = ScaledDesign::new(&design, problem.constraints());
    let record = PackRecord::new(&scaled, problem.objective(), &outcome, &measures).unwrap();
    assert_eq!(record.bound(&scaled).unwrap(), outcome.lower_bound());
    let in_a_row = multibsg::Placement::new([0, 10, 20].map(|x| multibsg::PlacedBlock::at((x, 0))));
    let other = check(&problem, &in_a_row).unwrap();
    let refused = PackRecord::new(&scaled, problem.objective(), &outcome, &other);
    assert_eq!(refused, Err(layout_formats::WriteError::OtherMeasures));
    let folder = Folder::with(&[
        ("own.blocks", &write_blocks(&design, scaled.units.scale()).unwrap()),
        ("own.json", &Saved::new(Run::new(&options, &outcome), record).to_json().unwrap()),
    ]);
    let finished = folder.run("check own.blocks own.json");
    assert_eq!(finished.code, Some(0), "{}", finished.err);
}

#[test]
fn a_routing_is_recorded_only_with_its_own_measures() {
    use quadroute_bound::{Grid, Options, Problem, RoutingDesign, check, solve};

    let [(one, own), (_, other)] = [1, 2].map(|nets| {
        let design = RoutingDesign::new(Grid::new(2, 1).unwrap(), vec![[(0, 0), (1, 0)]; nets]);
        let problem = Problem::new(&design.unwrap()).unwrap();
        let outcome = solve(&problem, &Options::default()).unwrap();
        let measures = check(&problem, outcome.best().unwrap()).unwrap();
        (outcome, measures)
    });
    let record =
        |measures| RouteRecord::new(quadroute_bound::Objective::Density, &one, Some(measures));
    assert_eq!(record(&own).unwrap().density, Some(1));
    assert_eq!(record(&other), Err(layout_formats::WriteError::OtherMeasures));
}

#[test]
fn a_routing_needs_no_estimates_but_must_hold_something() {
    let folder = folder();
    let mut saved = Saved::<RouteRecord>::from_json(&folder.read("route.json")).unwrap();
    saved.record.quadtree = None;
    for (saved, code) in [(saved, 0), (Saved::new(None, RouteRecord::default()), 1)] {
        folder.write("own.json", saved.to_json().unwrap());
        assert_eq!(folder.run("check grid.txt own.json").code, Some(code));
    }
}
