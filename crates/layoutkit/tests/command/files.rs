//! What every subcommand shares: reading, writing and the terminal.

use std::fs::File;
use std::process::Stdio;

use crate::folder::Folder;

const PATH: &str = "2 3\n1 2\n2 3\n";

#[test]
fn an_error_has_the_file_the_line_and_the_cause() {
    let refused = Folder::with(&[("bad.hgr", "1 2\r\n\r\n1 7\r\n")]).run("cutwidth bad.hgr");
    assert_eq!(refused.code, Some(2));
    assert!(refused.err.starts_with("error: bad.hgr:3: there is no cell 7"), "{}", refused.err);
    assert!(refused.err.ends_with("  | 1 7\n"));
}

#[test]
fn an_input_is_never_written_over() {
    let folder = Folder::with(&[("path.hgr", PATH)]);
    for flags in ["-o ./path.hgr", "--svg path.hgr", "-o a --svg ./a", "-o no/such", "-o ."] {
        assert_eq!(folder.run(&format!("cutwidth path.hgr {flags}")).code, Some(2), "{flags}");
    }
    assert_eq!(folder.read("path.hgr"), PATH);
    assert_eq!(std::fs::read_dir(folder.path("")).unwrap().count(), 1);
}

#[test]
fn the_ending_decides_an_outputs_form() {
    let folder = Folder::with(&[("path.hgr", PATH)]);
    let printed = folder.run("cutwidth path.hgr --json -o a.JSON -o b.svg -o c.txt").out;
    assert_eq!(folder.read("a.JSON"), printed);
    assert!(folder.read("b.svg").starts_with("<svg"));
    assert_eq!(folder.read("c.txt").lines().nth(1), Some("2"));
}

#[test]
fn standard_input_is_read_and_a_closed_pipe_is_no_error() {
    let folder = Folder::with(&[("path", PATH)]);
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut command = folder.command("cutwidth - --format hmetis");
    command.stdin(File::open(folder.path("path")).unwrap()).stdout(writer).stderr(Stdio::piped());
    let finished = command.output().unwrap();
    assert_eq!((finished.status.code(), finished.stderr), (Some(0), Vec::new()));
}

#[test]
fn names_stay_text() {
    let folder = Folder::with(&[("odd.bench", "INPUT(a)\n<b>&\u{1b}[2J = NOT(a)\n")]);
    let report = folder.run("cutwidth odd.bench --svg odd.svg").out;
    assert!(report.contains("<b>&\\u{1b}[2J") && !report.contains('\u{1b}'));
    assert!(folder.read("odd.svg").contains("&lt;b&gt;&amp;\\u{1b}[2J"));
    assert_eq!(folder.json("cutwidth odd.bench")["order"][0], "<b>&\u{1b}[2J");
}

#[test]
fn every_command_has_examples_and_completions() {
    let folder = Folder::with(&[]);
    let script = folder.run("completions bash").out;
    for command in ["demo", "cutwidth", "gates", "pack", "route", "mosaic", "check"] {
        assert!(folder.run(&format!("{command} --help")).out.contains("Example"), "{command}");
        assert!(script.contains(&format!("layoutkit,{command})")), "{command}");
    }
}
