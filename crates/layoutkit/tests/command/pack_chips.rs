//! Placing the macros of a chip among its rows and standard cells.

use serde_json::{Value, json};

use crate::folder::Folder;

const LEF: &str = "SITE unit SIZE 0.2 BY 1 ; END unit
    MACRO ram CLASS BLOCK ; SIZE 6 BY 4 ; PIN p END p END ram
    MACRO inv CLASS CORE ; SIZE 0.6 BY 1 ; PIN p END p END inv";
const PACK: &str = "pack chip.def --lef chip.lef --objective wirelength --work 2e7";
const CELLS: usize = 90;

/// A chain of cells joins the west pin to the macro `a`. The macro `b` hangs on the east pin.
fn folder() -> Folder {
    let rows = (1..15).map(|y| format!("ROW r{y} unit 1100 {y}000 N DO 140 BY 1 STEP 200 0 ;\n"));
    let cells = (0..CELLS).map(|cell| format!("- u{cell} inv ;\n"));
    let chain = (1..CELLS).map(|cell| format!("- n{cell} ( u{} p ) ( u{cell} p ) ;\n", cell - 1));
    let def = format!(
        "DESIGN chip ; UNITS DISTANCE MICRONS 1000 ; DIEAREA ( 0 0 ) ( 30000 16000 ) ;\n{}\
         COMPONENTS ;\n- a ram ;\n{}- b ram + HALO 200 0 200 0 ;\nEND COMPONENTS\n\
         PINS 2 ; - west + FIXED ( 0 8000 ) N ; - east + FIXED ( 30000 8000 ) N ; END PINS\n\
         NETS ; - w ( PIN west ) ( u0 p ) ; - m ( u89 p ) ( a p ) ; - e ( PIN east ) ( b p ) ( u5 p ) ;\n\
         {}END NETS END DESIGN\n",
        String::from_iter(rows),
        String::from_iter(cells),
        String::from_iter(chain),
    );
    Folder::with(&[("chip.lef", LEF), ("chip.def", &def)])
}

/// The left, bottom, right and top of a block or a cluster.
fn bounds(block: &Value) -> [i64; 4] {
    [(0, 0), (0, 1), (2, 0), (2, 1)]
        .map(|(corner, axis)| block["outline"][corner][axis].as_i64().unwrap())
}

fn check(folder: &Folder, result: &Value) -> (Option<i32>, String) {
    folder.write("checked.json", result.to_string());
    let finished = folder.run("check chip.def checked.json --lef chip.lef");
    (finished.code, finished.err)
}

#[test]
fn only_results_that_version_1_cannot_hold_have_version_2() {
    let folder = folder();
    folder.write("two.blocks", "a hardrectilinear 4 (0,0) (0,3) (4,3) (4,0)\n");
    let version =
        |flags: &str| folder.json(&format!("pack {flags} --work 1e5"))["format_version"].clone();
    assert_eq!(version("two.blocks --outline 9x9 -o plain.json"), 1);
    assert_eq!(version("two.blocks --hint plain.json"), 1);
    assert_eq!(version("two.blocks --hint plain.json --objective displacement"), 2);
    assert_eq!(version("two.blocks --halo 1"), 2);
    assert_eq!(version("chip.def --lef chip.lef"), 2);
}

#[test]
fn cells_are_clustered_and_only_the_macros_are_written() {
    let folder = folder();
    let result = folder.json(&format!("{PACK} --halo 500x1000 -o out.def --svg out.svg"));
    let (blocks, clusters) =
        (result["blocks"].as_array().unwrap(), result["clusters"].as_array().unwrap());
    let cells: usize =
        clusters.iter().map(|cluster| cluster["cells"].as_array().unwrap().len()).sum();
    assert_eq!((blocks.len(), cells, &result["block_area"]), (2, CELLS, &json!(48_000_000)));
    assert_eq!(result["constraints"], json!({"halo": [500, 1000]}));
    let mut expected = folder.read("chip.def");
    for (block, [across, up]) in blocks.iter().zip([[500, 1000], [200, 0]]) {
        let [x0, y0, x1, y1] = bounds(block);
        assert!(x0 % 200 == 100 && y0 % 1000 == 0);
        assert!(x0 - across >= 1100 && y0 - up >= 1000 && x1 + across <= 29100 && y1 + up <= 15000);
        let line = expected
            .lines()
            .find(|it| it.starts_with(&format!("- {} ", block["name"].as_str().unwrap())));
        let line = line.unwrap().to_string();
        expected =
            expected.replace(&line, &line.replace(';', &format!("+ PLACED ( {x0} {y0} ) N ;")));
    }
    assert_eq!(folder.read("out.def"), expected);
    assert_eq!(folder.read("out.svg").matches(" cells</title>").count(), clusters.len());

    // Without its cells, only the net from `b` to the east pin has a length.
    let [x0, y0, ..] = bounds(&blocks[1]);
    assert_eq!(result["hpwl"], 30000 - (x0 + 3000) + (y0 + 2000 - 8000).abs());
    assert!(result["value"].as_f64() > result["hpwl"].as_f64());
    assert_eq!(check(&folder, &result), (Some(0), String::new()));
}

#[test]
fn check_recounts_the_clusters() {
    let folder = folder();
    let result = folder.json(PACK);
    type Change = fn(&mut Value);
    let changes: [(Change, &str); 7] = [
        (|it| it["clusters"][0]["outline"] = it["clusters"][1]["outline"].clone(), "cluster 0"),
        (|it| it["clusters"][0]["cells"][0] = json!("a"), "there is no cell \"a\""),
        (|it| it["clusters"][0]["cells"] = it["clusters"][1]["cells"].clone(), "twice"),
        (|it| drop(it["clusters"].as_array_mut().unwrap().pop()), "is in no cluster"),
        (|it| it["value"] = it["hpwl"].clone(), "the objective is given as"),
        (|it| it["hpwl"] = it["value"].clone(), "the HPWL is given as"),
        (|it| it["model"] = json!(3), "model 3"),
    ];
    for (change, cause) in changes {
        let mut changed = result.clone();
        change(&mut changed);
        let (code, message) = check(&folder, &changed);
        assert!(code == Some(1) && message.contains(cause), "{cause}: {message}");
    }
}

#[test]
fn a_run_goes_on_from_a_result_with_clusters_or_without() {
    let folder = folder();
    let first = folder.json(&format!("{PACK} -o first.json"));
    let at_once = PACK.replace("2e7", "0");
    for flag in ["--start", "--hint"] {
        let again = folder.json(&format!("{at_once} {flag} first.json"));
        assert!(again["value"].as_f64() <= first["value"].as_f64(), "{flag}");
        assert_eq!(check(&folder, &again).0, Some(0));
    }
    let alone =
        folder.json(&format!("{at_once} --start first.json --standard-cells ignore -o alone.json"));
    assert!(alone["clusters"].is_null() && alone["value"].as_f64() <= first["hpwl"].as_f64());
    let resumed = folder.run(&format!("{PACK} --start alone.json"));
    assert!(resumed.code == Some(0) && resumed.err.contains("taken as a hint"), "{}", resumed.err);
    assert!(folder.json("pack chip.def --lef chip.lef --work 1e6")["clusters"].is_null());
}

#[test]
fn a_result_without_a_model_checks_without_rows_and_becomes_a_hint() {
    let folder = folder();
    let def = folder.read("chip.def");
    let plain: Vec<_> = def.lines().filter(|line| !line.starts_with("ROW")).collect();
    folder.write("plain.def", plain.join("\n").replace("+ HALO 200 0 200 0", ""));
    let mut old = folder.json("pack plain.def --lef chip.lef --work 1e6");
    assert_eq!(check(&folder, &old).0, Some(1));
    assert_eq!(old.as_object_mut().unwrap().remove("model"), Some(json!(2)));
    assert_eq!(check(&folder, &old).0, Some(0));
    let resumed = folder.run("pack chip.def --lef chip.lef --work 2e7 --start checked.json");
    assert!(
        resumed.code == Some(0) && resumed.err.contains("without the DEF's rows"),
        "{}",
        resumed.err
    );
}

#[test]
fn constraints_replace_those_of_the_def() {
    let folder = folder();
    folder.write("c.json", r#"{"halo": 0.5, "grid": [50, 50], "halos": {"b": [0, 0, 0, 0]}}"#);
    let result = folder.json("pack chip.def --lef chip.lef --constraints c.json --work 2e7");
    assert_eq!(result["constraints"]["halo"], json!([0.5, 0.5]));
    // The core starts at x = 1100, where the halo of the DEF would not let `b` lie.
    assert_eq!(bounds(&result["blocks"][1])[0], 1100);

    let with_region = "- a ram + REGION ( 1000 1000 ) ( 9000 9000 )";
    folder.write("chip.def", folder.read("chip.def").replace("- a ram", with_region));
    for key in
        [r#""fixed": {"a": [20100, 9000]}"#, r#""regions": {"a": [20100, 9000, 26100, 13000]}"#]
    {
        folder.write("c.json", format!("{{{key}}}"));
        let result = folder.json("pack chip.def --lef chip.lef --constraints c.json --work 2e7");
        assert_eq!(bounds(&result["blocks"][0]), [20100, 9000, 26100, 13000]);
    }
    assert!(folder.run(&format!("{PACK} --halo=-1")).err.contains("a length of 0 or more"));
}

#[test]
fn a_mixed_size_bookshelf_design_is_packed_and_written_back() {
    let row = |y| {
        format!(
            "CoreRow Horizontal\nCoordinate : {y}\nHeight : 4\nSitewidth : 2\nSubrowOrigin : 1 NumSites : 20\nEnd\n"
        )
    };
    let folder = Folder::with(&[
        ("chip.aux", "RowBasedPlacement : chip.nodes chip.nets chip.wts chip.pl chip.scl\n"),
        (
            "chip.nodes",
            "u 2 4\nram 10 8\nrom 8 8 terminal\nv 2 4\ntie 2 4\nin 1 1 terminal\nbump 9 9 terminal_NI\n",
        ),
        (
            "chip.nets",
            "NetDegree : 2 a\nin O\nu I\nNetDegree : 2 b\nu O\nram I : 5 0\nNetDegree : 2 c\nram O\ntie I\n",
        ),
        ("chip.wts", "u 7\nc 3\n"),
        ("chip.pl", "u 3 4 : FS\nrom -3 0 : N\ntie 39 12 : N /FIXED\nin 50 5.5\nbump 25 5\n"),
        ("chip.scl", &[0, 4, 8, 12].map(row).concat()),
    ]);
    let alone =
        folder.json("pack chip.nodes --objective wirelength --standard-cells ignore --work 2e7");
    // The ram lies beside or under the fixed cell, whose centre is at (40, 14), on a net of weight 3.
    assert_eq!((bounds(&alone["blocks"][0]), &alone["hpwl"]), ([29, 8, 39, 16], &json!(24)));

    let result =
        folder.json("pack chip.aux --objective wirelength --work 2e7 -o out.pl -o out.json");
    assert_eq!(result["clusters"].as_array().unwrap().len(), 2);
    let ([x, y, ..], turn) =
        (bounds(&result["blocks"][0]), result["blocks"][0]["orientation"].as_str().unwrap());
    let expected = format!(
        "UCLA pl 1.0\n\nu 3 4 : FS\nram {x} {y} : {turn}\nrom -3 0 : N /FIXED\nv 0 0 : N\n\
         tie 39 12 : N /FIXED\nin 50 5.5 : N /FIXED\nbump 25 5 : N /FIXED_NI\n"
    );
    assert_eq!(folder.read("out.pl"), expected);
    assert_eq!(folder.run("check chip.aux out.json").code, Some(0));
    assert_eq!(
        folder.json("pack chip.aux --hint out.pl --objective displacement --work 1e6")["value"],
        0
    );

    folder.write("chip.nodes", folder.read("chip.nodes").replace(" 8", " 4"));
    assert!(folder.run("pack chip.aux").err.contains("chip.nodes: no node is taller than a row"));
}
